//! Scripts as people type them.

use crate::run::{Outcome, afe, resaved};

fn encode(script: impl AsRef<[u8]>) -> Outcome {
    afe("encode --part ad9849 -", script)
}

/// 0x1F to 0x07: 11100000 111110.
const PXGA: &str = "E0 F8\n";

#[test]
fn a_write_has_many_spellings() {
    for line in [
        "0x07 0x1F",
        "07h 1Fh",
        "x007\tx01f",
        "7 31",
        "0X07, 0b01_1111",
        "0x07;31,0;;",
        "\"0x07\",\"0x1F\",\"# Red, or green\"",
        "0x07 = 0x1F",
        "0x07 0x1F\t\t# Green",
        "\u{a0}0x07\u{a0}0x1F#",
        "pxga gain0 = 31",
        "PxGA_Gain_0=1fH",
        "pxga gain0;31",
    ] {
        assert_eq!(encode(line).clean(), PXGA, "{line}");
    }
}

#[test]
fn encoding_line_ends_and_letter_case_change_nothing() {
    for script in resaved("# 5 µs\npxga gain0 = 0x1F\n0x07 0x1F\n") {
        assert_eq!(encode(script).clean(), PXGA.repeat(2));
    }
    assert_eq!(encode(b"0x07 0x1F # 5 \xB5s, in Latin-1").clean(), PXGA);
}

#[test]
fn a_title_and_a_header_are_skipped_with_a_note() {
    let outcome = encode("sep=;\nCCD 2 boot sequence;\n;\nAddress;Data\n0x07;0x1F\n");
    assert_eq!((outcome.status, &*outcome.out), (0, PXGA));
    assert!(outcome.err.ends_with("line 4: note: `Address;Data` is taken for a title\n"));
}

#[test]
fn the_main_gain_may_be_in_db() {
    // 0.0354 dB x 600 - 0.04 dB, and 0.045 dB x 200.
    assert_eq!(encode("ccdgain = 21,2 dB").clean(), encode("ccdgain = 600").clean());
    assert_eq!(afe("encode --part tlv990 -", "pga = 9dB").clean(), "04 C8\n");
    assert_eq!(encode("ccdgain = 0x1DB").clean(), encode("ccdgain = 475").clean());
}

#[test]
fn a_line_in_doubt_is_refused_and_nothing_is_printed() {
    for (line, cause) in [
        ("16 1", "address `16` needs a mark: 0x16 if it is hexadecimal, 0x10 if decimal"),
        ("07 16", "address `07` needs a mark: write 0x07"),
        ("0x07 016", "`016` could be hexadecimal or decimal: write 0x016 or 16"),
        ("0x07 1F", "`1F` needs a mark if it is hexadecimal"),
        ("EF 4", "`EF` needs a mark if it is hexadecimal"),
        ("ccdgain = 1,000", "`1,000` is not a whole number"),
        ("ccdgain = -1", "`-1` is not a whole number"),
        ("ccdgain = 99999999999", "`99999999999` is too large"),
        ("ccdgain =", "a number is missing"),
        ("ccdgain = 1024", "ccdgain is 1024; allowed: 0 to 1023"),
        ("ccdgain = 40 dB", "gain is 40 dB; allowed: "),
        ("refblack = 3 dB", "only ccdgain takes dB"),
        ("ccdgian = 1", "the AD9849 has no register `ccdgian` (did you mean `ccdgain`?)"),
        ("0x100 0", "address 0x100 does not fit the frame; the most is 0xFF"),
        ("0x10007 0", "address 0x10007 does not fit"),
        ("0x07 0x40", "data 0x40 does not fit the frame; the most is 0x3F"),
        ("0x07", "`0x07` is not `ADDRESS DATA` or `NAME = VALUE`"),
        ("0x07 1 2", "`0x07 1 2` is not `ADDRESS DATA`"),
        ("0,1,0", "`0,1,0` is not `ADDRESS DATA`"),
        ("Now the clamps", "`Now the clamps` is not `ADDRESS DATA`"),
    ] {
        let outcome = encode(format!("0x07 1\r\n\r\n{line}\r\n"));
        outcome.is_refused_outright(&format!("error: standard input: line 3: {cause}"));
    }
    encode("ccdgain\n0x07 1").is_refused_outright("line 1: `ccdgain` is not");
    encode("# Nothing\n").is_refused_outright("the script has no write");
}

#[test]
fn a_script_has_limits() {
    encode("#".repeat(1_100_000)).is_refused("line 1: a line, quote or comment is over the limit");
    encode("Not a script\n".repeat(99)).is_refused("line 11: `Not a script` is not");
    encode("7 1\n".repeat(100_001)).is_refused("line 100001: the script is over the limit");
}
