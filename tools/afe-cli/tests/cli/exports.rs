//! Every instrument's export of the same traffic gives the same writes.

use crate::analyser::{Recording, archive, ti_frame};
use crate::captures::{WORDS, assert_reads, recording, text};
use crate::instruments::{LEVELS, LISTS, Layout, SCOPES};
use crate::run::{Folder, decode, resaved};

fn layouts() -> impl Iterator<Item = Layout> {
    LEVELS.into_iter().chain(SCOPES).chain(LISTS)
}

#[test]
fn every_layout_gives_a_ti_word_and_its_time() {
    for (name, save, wires) in layouts() {
        let rate = if name.contains("Vivado") || name.contains("Tap") || name == "PulseView" {
            "--sample-rate 2MHz"
        } else {
            ""
        };
        let outcome = decode(&format!("vsp2265 {wires} {rate}"), save(&recording()));
        assert_eq!((outcome.words(), outcome.status), (WORDS.to_vec(), 0), "{name}: {outcome:?}");
        if name != "Bus Pirate" {
            assert_eq!(outcome.each("write", "time_ps"), [17_000_000, 35_500_000], "{name}");
        }
    }
}

#[test]
fn every_layout_gives_an_adi_burst() {
    // 0x18 to 0x02 and 0x09 to 0x03, then 4 to 0xEF: LSB first, and padded to whole bytes.
    let boot = Recording::new(24, 5, 31, &["01000000 000110 100100 0000", "11110111 001000 00"]);
    for (name, save, wires) in layouts() {
        let outcome = decode(&format!("ad9849 {wires}"), save(&boot));
        let words = vec![(0x02, 0x18), (0x03, 0x09), (0xEF, 4)];
        assert_eq!((outcome.words(), outcome.status), (words, 0), "{name}: {outcome:?}");
    }
}

#[test]
fn a_long_session_is_read_across_its_batches() {
    let frames: Vec<_> = (0..400).map(|data| ti_frame(0x01, data)).collect();
    let long = Recording::new(24, 12, 7, &frames);
    for save in [Recording::dsview_session, Recording::analog_session] {
        assert!(
            decode("vsp2265", save(&long)).words().into_iter().eq((0..400).map(|data| (1, data)))
        );
    }
}

#[test]
fn encoding_line_ends_and_letter_case_change_no_export() {
    for (name, save, wires) in layouts().filter(|(name, ..)| !name.contains("session")) {
        for capture in resaved(&text(save(&recording()))) {
            let outcome = decode(&format!("vsp2265 {wires}"), capture);
            assert_eq!(
                (outcome.words(), outcome.status),
                (WORDS.to_vec(), 0),
                "{name}: {outcome:?}"
            );
        }
    }
}

#[test]
fn a_micro_sign_in_a_legacy_code_page_is_still_micro() {
    let csv = text(recording().with_units());
    assert_reads("", csv.chars().map(|c| c as u8).collect::<Vec<_>>());
    let outcome = decode("vsp2265", b"Time [\xB5s],SCK,SDATA,SL\n0,0,0,0\n1,1,0,0\n");
    assert_eq!(outcome.each("note", "time_ps"), [1_000_000]);
}

#[test]
fn an_fpga_capture_is_timed_only_by_a_given_rate() {
    for capture in [recording().vivado(), recording().signal_tap()] {
        assert!(decode("vsp2265", &capture).err.contains("timing is not judged"));
        let fast = decode("vsp2265 --sample-rate 100MHz", &capture);
        assert!(fast.err.contains("clock period is 20 ns"), "{fast:?}");
    }
}

#[test]
fn a_sigrok_csv_may_have_a_column_added_or_moved() {
    let csv = text(recording().sigrok_csv());
    let (comments, rows) = csv.split_once("logic,logic,logic\n").unwrap();
    let edited = |header: &str, edit: fn(usize, [&str; 3]) -> String| {
        let rows = rows
            .lines()
            .enumerate()
            .map(|(n, row)| edit(n, [&row[..1], &row[2..3], &row[4..]]) + "\n");
        format!("{comments}{header}\n{}", rows.collect::<String>())
    };
    for capture in [
        edited("seen,logic,logic,logic", |n, [a, b, c]| format!("{},{a},{b},{c}", n % 2)),
        edited(",logic,logic,logic", |n, [a, b, c]| format!("{n},{a},{b},{c}")),
        edited("notes,logic,logic,logic", |_, [a, b, c]| format!("boot,{a},{b},{c}")),
        edited("logic,notes,logic,logic", |_, [a, b, c]| format!("{a},,{b},{c}")),
        edited("logic,logic,logic,notes", |n, [a, b, c]| {
            format!("{a},{b},{c},{}", ["", "ok"][n % 2])
        }),
        edited("logic,logic,logic,nanoseconds", |n, [a, b, c]| format!("{a},{b},{c},{}", 500 * n)),
        edited("logic,nanoseconds,logic,logic", |n, [a, b, c]| format!("{c},{},{a},{b}", 500 * n)),
        edited("logic,logic,logic", |_, [a, b, c]| format!("{c},{b},{a}")),
        edited("logic,logic,logic", |_, [a, b, c]| format!("{b},{c},{a}")),
        edited("CS#,CLK,MOSI", |_, [a, b, c]| format!("{c},{a},{b}")),
    ] {
        assert_reads("", capture);
    }
    // A spreadsheet splits the comments into cells too.
    let each_row = |edit: fn(Vec<&str>) -> String| {
        csv.lines().map(|row| edit(row.split(',').collect()) + "\n").collect::<String>()
    };
    assert_reads("", each_row(|cells| cells.join(",") + &",".repeat(4 - cells.len()) + "ok"));
    assert_reads("", each_row(|cells| cells.into_iter().rev().collect::<Vec<_>>().join(",")));
}

#[test]
fn channels_with_times_of_their_own_are_refused() {
    let csv = "Time[s], SCK, Time[s], SDATA, Time[s], SL\n0,0,0,0,0,1\n0.2,1,0.3,1,0.1,0\n";
    decode("vsp2265", csv).is_refused("line 3: the row has two times, `0.2` and `0.3`");
}

#[test]
fn a_closed_format_names_its_program_and_its_export() {
    let session = archive([("meta.json".into(), "{}".into())]);
    for (file, bytes, advice) in [
        ("a.sal", &session[..], "in Logic 2, choose File > Export Data"),
        ("a.logicdata", b"\x7f\x01\0\x02", "in Logic 1, choose Options > Export Data"),
        (
            "renamed",
            b"\x7f\x01\x13\x01\x0aData save2\0",
            "in Logic 1, choose Options > Export Data",
        ),
        ("digital_0.bin", b"<SALEAE>\0\0\0\0", "binary export from Saleae Logic 2"),
        ("A.SLA", b";Size: 4096\n;Rate: 1000000\n00000004\n", "SUMP Logic Analyzer"),
    ] {
        let outcome =
            Folder::with(&[(file, bytes)]).afe(&format!("decode --part vsp2265 {file}"), "");
        outcome.is_refused_outright(advice);
    }
}
