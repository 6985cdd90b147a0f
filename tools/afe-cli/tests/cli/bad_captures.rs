//! A capture that cannot be read is refused with its cause.

use crate::analyser::archive;
use crate::captures::{recording, text};
use crate::run::{afe, decode};

#[track_caller]
fn assert_refused(capture: impl AsRef<[u8]>, cause: &str) {
    decode("vsp2265", capture).is_refused(cause);
}

fn session(more_metadata: &str, chunks: &[(&str, &[u8])]) -> Vec<u8> {
    let metadata = format!(
        "[device 1]\ncapturefile=logic-1\nunitsize=1\n\
         probe1=SCK\nprobe2=SDATA\nprobe3=SL\n{more_metadata}"
    );
    let chunks = chunks.iter().map(|&(name, bytes)| (name.into(), bytes.into()));
    archive(chunks.chain([("metadata".into(), metadata.into())]))
}

#[test]
fn other_files_are_not_captures() {
    afe("decode --part vsp2265 absent.sr", "").is_refused_outright("error: absent.sr: ");
    assert_refused("", "the file is empty");
    assert_refused("0x02 0x16\n", "this is not a capture");
    assert_refused(b"\x1f\x8b\x08\0\0\0", "neither UTF-8 nor UTF-16");
    assert_refused(archive([]), "not a sigrok session");
}

#[test]
fn a_bad_row_is_named_by_its_line() {
    for (row, cause) in [
        ("0.2,1,2,0", "the level `2` is not 0 or 1"),
        ("0.2,1,,0", "the level `` is not 0 or 1"),
        ("0,2,1,1,0", "the row has 5 cells, not 4"),
        ("0.2,1,1", "the row has 3 cells, not 4"),
        ("0.05,1,1,0", "the time is earlier than in the row before"),
        ("12:00,1,1,0", "the time `12:00` is not a number"),
        ("1e99,1,1,0", "the time `1e99` is not a number, or is too large"),
    ] {
        let csv = format!("Time [s],SCK,SDATA,SL\r\n0.1,0,0,1\r\n\r\n{row}\r\n");
        assert_refused(csv, &format!("standard input: line 4: {cause}"));
    }
}

#[test]
fn a_bad_first_row_is_not_taken_for_the_header() {
    for time in ["n/a", "", "2026-13-01T12:00:00.000000000+00:00"] {
        let csv = format!("Time [s],SCK,SDATA,SL\n{time},0,0,1\n0.1,0,0,1\n");
        assert_refused(csv, &format!("line 2: the time `{time}` is not a number"));
    }
}

#[test]
fn columns_that_no_longer_match_sigroks_list_are_refused() {
    for table in ["logic,logic,logic\n0,0,1", "logic,logic,logic,logic,nanoseconds\n0,0,0,1,25"] {
        assert_refused(format!("; Channels (4/8): D0, CLK, MOSI, CS\n{table}"), "moved or removed");
    }
}

#[test]
fn a_bad_vcd_is_named_by_its_line() {
    let vcd = text(recording().vcd());
    for (old, new, cause) in [
        ("1 ns", "1 fortnight", "line 4: `1fortnight` is not a timescale"),
        ("1 ns", "0 ns", "line 4: `0ns` is not a timescale"),
        ("#1000 ", "#400 ", "line 13: time goes back from #500 to #400"),
        ("#1000 1!", "#1000 ?!", "line 13: unexpected character"),
        (
            "#1000 1! 0\"",
            "#1000 1! x\"",
            "line 14: the clock or data is x or z in a frame, at #1000",
        ),
        ("#35500 ", "#18446744073709551615 ", "over the limit of 100 days"),
    ] {
        assert_refused(vcd.replacen(old, new, 1), cause);
    }
    assert_refused("$var wire 1 ! sck $end", "ends before `$enddefinitions $end`");
}

#[test]
fn a_damaged_session_is_refused() {
    let whole = recording().session();
    assert_refused(&whole[..whole.len() - 30], "the archive is damaged");
    let mut flipped = whole.clone();
    let data = whole.windows(9).position(|name| name == b"logic-1-1").unwrap() + 12;
    flipped[data] ^= 0x10;
    assert_refused(flipped, "chunk 1 of the samples is damaged");

    let one = [("logic-1-1", &[4_u8, 4, 4][..])];
    assert_refused(session("", &[one[0], ("logic-1-3", &[4])]), "lacks the samples `logic-1-2`");
    assert_refused(session("unitsize=2", &one), "ends inside a sample of 2 bytes");
    assert_refused(session("unitsize=0", &one), "`unitsize` must be 1 to 128");
    assert_refused(session("samplerate=fast", &one), "`fast` is not a frequency");
}

#[test]
fn a_session_that_claims_too_much_is_refused_before_it_is_unpacked() {
    let names: Vec<_> = (1..=17).map(|number| format!("logic-1-{number}")).collect();
    let mut bomb =
        session("", &names.iter().map(|name| (&**name, &[4_u8][..])).collect::<Vec<_>>());
    for at in 0..bomb.len() - 50 {
        // In the zip's index, an entry has its unpacked size at byte 24 and its name at byte 46.
        if bomb[at..].starts_with(b"PK\x01\x02") && bomb[at + 46..].starts_with(b"logic") {
            bomb[at + 24..at + 28].copy_from_slice(&0xFFFF_FFF0_u32.to_le_bytes());
        }
    }
    decode("vsp2265", bomb).is_refused_outright("over the limit of 64 GiB");
    assert_refused(session(&"\n".repeat(1 << 20), &[]), "metadata is over the limit of 1 MiB");
}

#[test]
fn no_line_quote_or_comment_grows_without_end() {
    let (csv, vcd) = (text(recording().saleae_csv()), text(recording().vcd()));
    let (long, many) = ("1".repeat(1_100_000), "1\n".repeat(550_000));
    for capture in [
        format!("{csv}{long}"),
        format!("{csv}\"{many}"),
        format!("$comment {many}"),
        format!("{vcd}b{long}"),
    ] {
        assert_refused(capture, "over the limit of 1 MiB");
    }
    assert_refused(format!("{}\n{csv}", "a,".repeat(20_000)), "over the limit of 16384 cells");
    let scope = format!("$scope module {} $end\n", "m".repeat(100_000));
    assert_refused(scope + &"$var wire 1 ! a $end\n".repeat(200), "over the limit of 16 MiB");
}

#[test]
fn names_cannot_steer_the_terminal() {
    assert_refused("a\x1b[2J,b,c\n0,0,1\n", r"`a\u{1b}[2J`");
}
