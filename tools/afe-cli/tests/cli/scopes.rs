//! Thresholds, found and given.

use crate::analyser::{Recording, SELECT, archive, ti_frame};
use crate::captures::{WORDS, recording, text};
use crate::run::{Outcome, decode};

/// Data, latch and clock, sampled every 10 ns.
fn csv(volts: impl IntoIterator<Item = [f32; 3]>) -> String {
    let rows = (0..).zip(volts).map(|(n, [a, b, c])| format!("{}e-8,{a:.3},{b:.3},{c:.3}\n", n));
    format!("Time,SDATA,SL,SCK\n{}", rows.collect::<String>())
}

fn slow() -> Vec<[f32; 3]> {
    let frames = WORDS.map(|(address, data)| ti_frame(address, data));
    Recording::new(100, 100, 200, &frames).volts().map(|(_, volts)| volts).collect()
}

fn thresholds(outcome: &Outcome) -> Vec<f32> {
    let rests = outcome.err.split("its threshold is ").skip(1);
    rests.map(|rest| rest.split(' ').next().unwrap().parse().unwrap()).collect()
}

#[track_caller]
fn assert_near(found: &[f32], expected: [f32; 3]) {
    let is_near =
        found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 0.1);
    assert!(found.len() == 3 && is_near, "{found:?}");
}

#[test]
fn each_wire_gets_its_own_threshold_in_volts() {
    let outcome = decode(
        "vsp2265 --sck C --sdata A --sl B",
        Recording::new(24, 6, 9, &[ti_frame(1, 5)]).pico(),
    );
    assert_near(&thresholds(&outcome), [0.9, 2.5, 2.5]);
}

#[test]
fn a_flag_overrides_the_threshold() {
    let capture = recording().tektronix();
    let outcome = decode("vsp2265 --threshold 1.2V --threshold 3 --threshold 900mV", &capture);
    assert_eq!((thresholds(&outcome), outcome.words()), (vec![1.2, 3.0, 0.9], WORDS.to_vec()));
    // The clock never gets there.
    assert_eq!(decode("vsp2265 --threshold 3,0", &capture).words(), []);
    decode("vsp2265 --threshold 1 --threshold 2", &capture)
        .is_refused_outright("once for each wire");
}

#[test]
fn hysteresis_rides_out_noise_on_slow_edges() {
    let (mut random, mut level) = (fastrand::Rng::with_seed(3), [0.0, 5.0, 0.0]);
    let filtered = slow().into_iter().map(|volts| {
        level = [0, 1, 2].map(|wire| level[wire] + 0.04 * (volts[wire] - level[wire]));
        level.map(|volts| volts + 0.24 * (random.f32() - 0.5))
    });
    let outcome = decode("vsp2265", csv(filtered));
    assert_eq!((outcome.words(), outcome.status), (WORDS.to_vec(), 0), "{outcome:?}");
}

#[test]
fn neither_a_spike_nor_a_long_rest_moves_the_threshold() {
    let mut volts = slow();
    volts.extend(std::iter::repeat_n([0.0, 5.0, 0.0], 30_000));
    volts.extend([[40.0, 40.0, -40.0], [0.0, 5.0, 0.0]]);
    let outcome = decode("vsp2265", csv(volts));
    assert_near(&thresholds(&outcome), [0.9, 2.5, 2.5]);
    assert_eq!(outcome.words(), WORDS);
}

#[test]
fn a_wire_that_never_moves_is_not_sliced_into_noise() {
    let outcome = decode("vsp2265", Recording::new(24, 6, 9, &[ti_frame(0, 0)]).tektronix());
    assert!(outcome.err.contains("`SDATA` stays at"), "{outcome:?}");
    assert_eq!(outcome.words(), [(0, 0)]);
    decode("vsp2265", csv([[0.5; 3]; 9])).is_refused_outright("no wire ever changes");
}

#[test]
fn a_session_may_mix_analog_and_logic_wires() {
    let metadata = "[device 1]\ncapturefile=logic-1\nunitsize=1\nsamplerate=2 MHz\n\
                    probe1=CLK\nprobe2=MOSI\nanalog3=SL\n";
    let latch = recording().volts().flat_map(|(_, [_, latch, _])| latch.to_le_bytes()).collect();
    let logic = recording().samples().map(|levels| levels & !SELECT).collect();
    let files = [("metadata", metadata.into()), ("logic-1-1", logic), ("analog-1-3-1", latch)];
    let outcome = decode("vsp2265", archive(files.map(|(name, bytes)| (name.into(), bytes))));
    assert_eq!((outcome.words(), thresholds(&outcome).len()), (WORDS.to_vec(), 1));
}

#[test]
fn a_bad_voltage_is_named_by_its_line() {
    let csv = text(recording().tektronix()) + "1,0.1,#VALUE!,0.1\n";
    let line = csv.lines().count();
    decode("vsp2265", csv).is_refused_outright(&format!("line {line}: the voltage `#VALUE!`"));
}
