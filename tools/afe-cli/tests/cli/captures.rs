//! Every format, and every way of saving it, gives the same writes.

use crate::analyser::{FORMATS, Recording, archive, ti_frame};
use crate::run::{Folder, decode, resaved};

pub const WORDS: [(u16, u16); 2] = [(0x01, 0x2A5), (0x07, 0x064)];

/// A 1 MHz clock, sampled at 2 MHz.
pub fn recording() -> Recording {
    Recording::new(2, 1, 4, &WORDS.map(|(address, data)| ti_frame(address, data)))
}

pub fn text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap()
}

#[track_caller]
pub fn assert_reads(options: &str, capture: impl AsRef<[u8]>) {
    let outcome = decode(&format!("vsp2265 {options}"), capture);
    assert_eq!((outcome.words(), outcome.status), (WORDS.to_vec(), 0), "{outcome:?}");
    assert_eq!(outcome.each("write", "time_ps"), [17_000_000, 35_500_000]);
}

#[test]
fn the_content_tells_the_format_of_a_file_or_a_pipe() {
    for (_, save) in FORMATS {
        let capture = save(&recording());
        assert_reads("", &capture);
        let from_file = Folder::with(&[("a.txt", &capture)])
            .afe("decode --part vsp2265 --format json a.txt", "");
        assert_eq!(from_file, decode("vsp2265", &capture));
    }
}

#[test]
fn encoding_line_ends_and_letter_case_change_nothing() {
    for (_, save) in &FORMATS[1..] {
        for capture in resaved(&text(save(&recording()))) {
            assert_reads("", capture);
        }
    }
}

#[test]
fn a_spreadsheet_may_have_saved_a_csv() {
    let quoted =
        |csv: &str| csv.lines().map(|l| format!("\"{}\"\n", l.replace(',', "\",\""))).collect();
    for csv in [recording().saleae_csv(), recording().sigrok_csv()].map(text) {
        let variants: [String; 6] = [
            csv.replace(',', ";").replace('.', ","),
            csv.replace(',', "\t"),
            csv.replace(',', ", "),
            format!("sep=,\nCamera 2, first boot,,\n,,,\n{}", csv.replace('\n', ",,\n")),
            csv.lines().map(|line| format!(",{line}\n")).collect(),
            quoted(&csv),
        ];
        variants.iter().for_each(|variant| assert_reads("", variant));
    }
    assert_reads("", text(recording().saleae_csv()).replace("0.000017000", "1.7E-05"));
}

#[test]
fn times_before_the_trigger_are_negative() {
    let rows = text(recording().saleae_csv());
    let rows = rows.lines().skip(1).map(|row| {
        let nanos = row[2..11].parse::<i32>().unwrap() - 20_000;
        format!("{:.9}{}\n", f64::from(nanos) / 1e9, &row[11..])
    });
    let outcome =
        decode("vsp2265", format!("Time[s], SCK, SDATA, SL\n{}", rows.collect::<String>()));
    assert_eq!(outcome.each("write", "time_ps"), [-3_000_000, 15_500_000]);
}

#[test]
fn sigrok_may_label_and_time_its_columns() {
    let csv = text(recording().sigrok_csv());
    let (comments, rows) = csv.split_once("logic,logic,logic\n").unwrap();
    let timed = |first: usize| -> String {
        rows.lines().enumerate().map(|(n, row)| format!("{},{row}\n", 500 * (first + n))).collect()
    };
    for header in ["nanoseconds,logic,logic,logic\n", "Time,CLK,MOSI,CS#\n"] {
        assert_reads("", format!("{comments}{header}{}", timed(0)));
        assert_reads("", format!("{comments}{header}{}", timed(1)));
        assert_reads("", format!("{comments}{header}{}", timed(1).replace("00,", "00.0,")));
    }
    assert_reads("", format!("{comments}{rows}"));
    assert_reads("", format!("{comments}{}", timed(1)));
    let with_trigger = format!("{comments}{}", rows.replace('\n', ",0\n"));
    decode("vsp2265", with_trigger).is_refused_outright("line 4: with no header, the first column");
    assert_reads("", format!("META samplerate: 2000000\nCLK,MOSI,CS#\n{rows}"));
    let numbered = "--sck 0 --sdata 1 --sl 2 --sample-rate 2MHz";
    assert_reads(numbered, rows);
    assert_reads(numbered, format!("; Channels (3/8): 0, 1, 2\n0,1,2\n{rows}"));
}

#[test]
fn a_channel_may_have_a_name_like_a_time_columns() {
    let csv = text(recording().sigrok_csv()).replace("logic,logic,logic", "CLK,MOSI,CS#");
    assert_reads(
        "--sck Timer --sdata Sample",
        csv.replace("CLK", "Timer").replace("MOSI", "Sample"),
    );
}

#[test]
fn a_no_break_space_does_not_hide_the_sample_rate() {
    for capture in [recording().vcd(), recording().sigrok_csv()].map(text) {
        let capture = capture.replace(" 2 MHz", "\u{a0}2\u{a0}MHz").replace("; ", ";\u{a0}");
        assert_eq!(decode("vsp2265", capture).json()["resolution_ps"], 500_000);
    }
}

#[test]
fn wide_samples_may_straddle_chunks_in_any_order() {
    let levels = recording().runs.into_iter().flat_map(|(levels, n)| vec![levels; n as usize]);
    // The clock is probe 8, data probe 9 and select probe 24. Probe 1 is busy.
    let samples =
        levels.enumerate().flat_map(|(n, l)| [l << 7 | n as u8 & 1, l >> 1 & 1, l >> 2 << 7]);
    let samples: Vec<_> = samples.collect();
    let chunks = samples.chunks(20).enumerate().rev();
    let chunks = chunks.map(|(n, chunk)| (format!("logic-1-{}", n + 1), chunk.to_vec()));
    let metadata = "[global]\nunitsize=1\n[device 1]\ncapturefile = logic-1\nsamplerate=2000000\n\
                    probe1=CLK\nprobe8=SCLK\nprobe9=SDIN\nprobe24=CS\nunitsize=3\n";
    let metadata = || ("metadata".to_owned(), metadata.into());
    assert_reads("", archive(chunks.chain([metadata()])));
    assert_reads("", archive([metadata(), ("logic-1".into(), samples)]));
}

#[test]
fn a_simulator_may_nest_alias_and_leave_wires_undriven() {
    let vcd = text(recording().vcd());
    let (_, changes) = vcd.split_once("#500 ").unwrap();
    let header = "$timescale 1ns $end $scope module tb $end $var logic 1 ! SPI CLK $end \
                  $var wire 8 % data [7:0] $end $scope module afe $end $var wire 1 ! clk $end \
                  $var reg 1 \" din $end $var reg 1 # cs_n $end $upscope $end $upscope $end \
                  $enddefinitions $end #0 $dumpvars x! z\" x# bx % $end #1 0! b1 # b101 % #500 ";
    assert_reads("", format!("{header}{changes}#40000 z\" z!"));
}

#[test]
fn wires_are_named_where_no_usual_name_settles_it() {
    let renamed = |names| text(recording().saleae_csv()).replace("CLK,MOSI,CS#", names);
    let plain = renamed("Channel 0,Channel 1,Enable");
    decode("vsp2265", &plain).is_refused_outright(
        "no channel has a usual name for the data. The channels are `Channel 0`, `Channel 1`, \
         `Enable`. Choose with --sck NAME --sdata NAME",
    );
    assert_reads("--sck channel0 --sdata Channel_1", &plain);
    decode("vsp2265 --sck D7", &plain).is_refused_outright("no channel is named `D7`");
    decode("vsp2265 --sck enable --sdata channel1", &plain)
        .is_refused("cannot be two of the wires");
    decode("vsp2265", renamed("CLK,MOSI,DATA")).is_refused("could be any of `MOSI`, `DATA`");
}

#[test]
fn a_capture_may_start_and_end_inside_a_frame() {
    let mut cut = Recording::new(2, 1, 4, &["10101", &ti_frame(0x01, 0x2A5), "000"]);
    cut.runs.remove(0);
    cut.runs.pop();
    for (_, save) in FORMATS {
        let outcome = decode("vsp2265", save(&cut));
        assert_eq!((outcome.words(), outcome.status), (vec![(0x01, 0x2A5)], 0));
        assert_eq!(outcome.each("note", "kind"), ["started_mid_frame", "ended_mid_frame"]);
    }
}

#[test]
fn a_capture_with_no_frame_says_so() {
    let outcome = decode("vsp2265", "SCK,SDATA,SL\n0,0,1\n1,0,1\n");
    assert_eq!(outcome.err, "standard input: note: `SCK` never rises while `SL` is low\n");
}
