//! Timing is judged as finely as the capture allows, and no finer. The VSP2265 wants a clock period
//! of 100 ns, pulses of 40 ns, and 30 ns of setup and hold.

use crate::analyser::{FORMATS, Recording, ti_frame};
use crate::captures::text;
use crate::run::decode;

fn clocked(megahertz: u64, half_clock: u64) -> Recording {
    Recording::new(megahertz, half_clock, 50, &[ti_frame(0x01, 0x155), ti_frame(0x01, 0x2AA)])
}

#[test]
fn a_clock_of_25_mhz_is_too_fast_in_every_format() {
    for (name, save) in FORMATS {
        let outcome = decode("vsp2265", save(&clocked(100, 2)));
        assert!(outcome.err.contains("clock period is 40 ns; the minimum is 100 ns"), "{name}");
        assert_eq!((outcome.status, outcome.words().len()), (1, 2));
    }
}

#[test]
fn what_the_sample_period_could_explain_is_not_reported() {
    // Sampled at 24 MHz, some periods of a legal 10 MHz clock measure 83 ns.
    for (name, save) in FORMATS {
        assert_eq!(decode("vsp2265", save(&clocked(24, 1))).err, "", "{name}");
    }
}

#[test]
fn a_saleae_rate_is_worked_out_from_the_times() {
    // No gap is under three samples, but the pause of 50 is no multiple of three.
    let resolution =
        decode("vsp2265", clocked(24, 3).saleae_csv()).json()["resolution_ps"].as_u64();
    assert!((41_667..62_500).contains(&resolution.unwrap()), "{resolution:?}");
}

#[test]
fn a_vcd_with_no_rate_is_exact_unless_one_is_given() {
    let vcd = text(clocked(24, 1).vcd()).replace("Acquisition", "");
    assert_eq!(decode("vsp2265", &vcd).each("finding", "kind"), ["timing", "timing"]);
    assert_eq!(decode("vsp2265 --sample-rate 24MHz", &vcd).err, "");
}

#[test]
fn sigroks_rounded_period_does_not_shorten_the_clock() {
    // At 400 MHz, libsigrok 0.5 counts 2 ns for each sample of 2.5 ns.
    let csv = text(clocked(400, 20).sigrok_csv());
    let (comments, rows) = csv.split_once("logic,logic,logic\n").unwrap();
    let rows: String =
        (1..).zip(rows.lines()).map(|(n, row)| format!("{},{row}\n", 2 * n)).collect();
    let outcome = decode("vsp2265", format!("{comments}nanoseconds,logic,logic,logic\n{rows}"));
    assert_eq!(outcome.each("write", "time_ps")[0], 1_700_000);
    assert_eq!(outcome.err, "");
}

#[test]
fn without_times_only_the_words_are_judged() {
    let outcome = decode("vsp2265", text(clocked(100, 2).sigrok_csv()).replace("Samplerate", ""));
    assert_eq!((outcome.status, outcome.words().len()), (0, 2));
    assert!(
        outcome.err.contains("timing is not judged") && outcome.json()["resolution_ps"].is_null()
    );
}
