//! What `afe decode` reports, in each format.

use std::io::Read;

use afe_common::{Script, Spi};
use afe_sim::{Bench, PartId};
use serde_json::json;

use crate::analyser::{Recording, ti_frame};
use crate::run::{Folder, afe, decode};

include!("../data/writes.rs");

fn vcd(frames: &[impl AsRef<str>]) -> Vec<u8> {
    Recording::new(2, 1, 4, frames).vcd()
}

/// An AD9849's gain code 600, which is 0x18 at 0x02 and 0x09 at 0x03, and RGDRV = 4 at 0xEF.
/// Each is LSB first.
fn boot() -> Vec<u8> {
    vcd(&["01000000 000110 100100", "11110111 001000"])
}

#[test]
fn the_table_has_each_write_and_then_the_state() {
    let table = afe("decode --part ad9849 -", boot()).clean();
    let lines: Vec<_> =
        table.lines().map(|l| l.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    let at = |start: &str| lines.iter().position(|line| line.starts_with(start)).expect(&table);
    let order = [
        "AD9849: clock CLK, data MOSI, latch CS#",
        "0.000020000 0x03 0x09 ccdgain",
        "0.000036500 0xEF 0x04 rgdrv 14 mA",
        // 0.0354 dB x 600 - 0.04 dB
        "AD9849: awake, gain 21.200 dB",
        "Writes: 3. Frames: 2. Broken rules: 0. Timing judged to 500 ns.",
    ];
    assert!(order.map(at).is_sorted());
}

#[test]
fn the_script_has_each_word_with_its_meaning() {
    let script = afe("decode --part ad9849 --format script -", boot()).clean();
    let lines: Vec<_> = script.lines().collect();
    assert_eq!((lines.len(), lines[0]), (3, "0x02 0x18  # ccdgain: low half"));
    assert_eq!(lines[2], "0xEF 0x04  # rgdrv: 14 mA");
}

#[test]
fn the_json_keeps_its_keys() {
    let json = decode("ad9849", vcd(&["11110111 001000", "1"])).json();
    let write = json!({
        "type": "write", "time_ps": 14_000_000, "address": 0xEF, "data": 4,
        "register": "rgdrv", "meaning": "14 mA",
    });
    let finding = json!({
        "type": "finding", "time_ps": 18_500_000, "kind": "short_frame",
        "message": "the latch rose after 1 of the 14 bits of a write",
    });
    assert_eq!(json["part"], "ad9849");
    assert_eq!(json["channels"], json!({"sck": "CLK", "sdata": "MOSI", "sl": "CS#"}));
    assert_eq!(json["events"], json!([write, finding]));
    assert_eq!(json["resolution_ps"], 500_000);

    // 20 log((658 + 150) / (658 - 150)) - 0.4, at the reset code of 150.
    assert_eq!(json["state"]["gain_db"], 3.631);
    assert_eq!(json["state"]["black_level_lsb"], 128.0);
    let registers = json["state"]["registers"].as_array().unwrap();
    let written: Vec<_> = registers.iter().filter(|register| register["written"] == true).collect();
    let rgdrv =
        json!({"name": "rgdrv", "address": 0xEF, "value": 4, "meaning": "14 mA", "written": true});
    assert_eq!(written, [&rgdrv]);
}

#[test]
fn a_channels_name_stays_text_in_json() {
    let name = "\"}]\\\u{1}";
    let vcd = String::from_utf8(boot()).unwrap().replace("CLK", name);
    assert_eq!(decode(&format!("ad9849 --sck {name}"), vcd).json()["channels"]["sck"], name);
}

#[test]
fn the_rust_constant_compiles_and_replays() {
    let rust = afe("decode --part ad9849 --format rust -", boot()).clean();
    assert_eq!(rust, include_str!("../data/writes.rs"));

    let bench = Bench::new(PartId::Ad9849);
    Script::new::<ad984x::Ad9849>(WRITES).unwrap().send(&mut Spi::new(bench.spi())).unwrap();
    assert_eq!(["ccdgain", "rgdrv"].map(|name| bench.chip().pending(name)), [Some(600), Some(4)]);
}

#[test]
fn each_broken_rule_is_reported_beside_the_writes() {
    for (part, frame, kind, writes) in [
        ("vsp2265", "00001011", "short_frame", 0),
        ("tlv990", "00 0001 0000000000 0", "long_frame", 1),
        ("vsp2264", "000110 0000000000", "reserved_address", 1),
        // D3 of 0x08 must be 1.
        ("vsp2265", "001000 0000000000", "fixed_bits", 1),
        // The last gain code is 767.
        ("tlv990", "00 0001 1100000000", "illegal_code", 1),
        // The fine offset by hand, with the coarse one automatic.
        ("tlv990", "00 0000 0000100000", "illegal_combination", 1),
        ("ad9849", "01000000 000110", "half_register", 1),
        // RGDRV has three bits.
        ("ad9849", "11110111 000100", "excess_bits", 1),
        // Three words from 0x08, in whole bytes, reach the reserved 0x0B.
        ("ad9849", "00010000 100000 100000 100000 000000", "padding", 4),
    ] {
        let outcome = decode(part, vcd(&[frame]));
        assert_eq!(outcome.each("finding", "kind").last().expect(frame), kind);
        assert_eq!((outcome.status, outcome.words().len()), (1, writes), "{kind}");
        assert!(
            outcome.err.starts_with("standard input: 0.0000")
                && outcome.err.contains("broken rule")
        );
    }
}

#[test]
fn a_vsp2265_takes_the_last_16_bits() {
    assert_eq!(decode("vsp2265", vcd(&["00001010 00000110 00001011"])).words(), [(0x01, 0x20B)]);
}

#[test]
fn a_pixel_clock_brings_the_rules_that_need_it() {
    assert_eq!(decode("ad9848", boot()).status, 0);
    let outcome = decode("ad9848 --pixel-clock 21MHz", boot());
    assert!(outcome.status == 1 && outcome.err.contains("the maximum is 20 MHz"));
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let folder = Folder::with(&[("long.vcd", &vcd(&vec![ti_frame(0x01, 0); 4000]))]);
    let mut child = folder.command("decode --part vsp2265 --format json long.vcd").spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}
