//! Lists of words that an analyser has already decoded. 0x06A5 is 0x2A5 to 0x01.

use serde_json::json;

use crate::captures::recording;
use crate::instruments::LISTS;
use crate::run::decode;

const LOGIC1: &str = "Time [s],Packet ID,MOSI,MISO\n";
const LOGIC2: &str = "name,type,start_time,duration,mosi\n";

#[track_caller]
fn assert_gain(options: &str, list: &str) {
    let outcome = decode(&format!("vsp2265 {options}"), list);
    assert_eq!((outcome.words(), outcome.status), (vec![(0x01, 0x2A5)], 0), "{outcome:?}");
}

#[test]
fn timing_is_not_judged() {
    for (name, save, _) in LISTS {
        let outcome = decode("vsp2265", save(&recording()));
        assert!(outcome.err.contains("timing is not judged"), "{name}");
        let json = outcome.json();
        assert_eq!([&json["resolution_ps"], &json["channels"]["sck"]], [&json!(null); 2], "{name}");
    }
}

#[test]
fn a_word_may_have_any_radix_size_and_bit_order() {
    for (options, words) in [
        ("", &["6", "165"][..]),
        ("", &["0b  0000  0110", "0b  1010  0101"]),
        ("", &["'6' (0x06)", "'165' (0xA5)"]),
        ("", &["0x06A5"]),
        ("--word-bits 16", &["1701"]),
        ("--word-bits 4", &["0x0", "0x6", "0xA", "0x5"]),
        ("--lsb-first", &["0x60", "0xA5"]),
    ] {
        let rows: String = words.iter().map(|word| format!("0.1,0,{word},\n")).collect();
        assert_gain(options, &format!("{LOGIC1}{rows}"));
    }
    // An AD9849's 14 bits: the address 0xEF, and 4 above it.
    let outcome = decode("ad9849 --word-bits 14 --lsb-first", format!("{LOGIC1}0.1,0,0x04EF,\n"));
    assert_eq!(outcome.words(), [(0xEF, 4)]);
}

#[test]
fn a_list_with_no_latch_is_cut_into_words_but_not_into_bursts() {
    for list in [
        format!("{LOGIC1}0.1,,0x06,\n0.2,,0xA5,\n"),
        format!("{LOGIC2}SPI,result,0.1,0,0x06\nSPI,result,0.2,0,0xA5\n"),
        "Id,Time[ns],1:SPI: MISO data,1:SPI: MOSI data\n0,1.0,FF,06\n1,2.0,FF,A5\n".into(),
        "10-90 SPI: MOSI data: 06\n90-170 SPI: MOSI data: A5\n".into(),
        "spi-1: 06\nspi-1: A5\n".into(),
    ] {
        assert_gain("", &list);
        assert!(decode("vsp2265", &list).err.contains("cut after every 16 bits"));
        decode("ad9849", &list).is_refused_outright("does not say where each burst ends");
    }
}

#[test]
fn other_lines_around_the_words_change_nothing() {
    assert_gain("", "spi-1: 06 A5\n");
    assert_gain(
        "",
        "SPI>[0x01 0x02]\n0x11(0x00)0x12(0x00)[0x06(0x00)0xA\n5(0x00)]0x13(0x00)\nSPI>",
    );
    let rows = "SPI,result,0,0,0x11\nSPI,disable,1,0,\nUART,data,2,0,\nSPI,enable,3,0,\n\
                SPI,result,4,0,0x06\nSPI,result,5,0,0xA5\nSPI,disable,6,0,\n";
    assert_gain("", &format!("{LOGIC2}{rows}"));
}

#[test]
fn a_list_in_doubt_is_refused_with_its_line() {
    for (list, cause) in [
        (format!("{LOGIC1}0.1,0,A,\n"), "line 2: the word `A` is not a number"),
        (format!("{LOGIC1}0.1,0,1701,\n"), "line 2: the word `1701` has more than 8 bits"),
        (format!("{LOGIC1}0.2,0,1,\n0.1,0,1,\n"), "line 3: the time is earlier"),
        (format!("{LOGIC2}A,enable,0,0,\nB,enable,0,0,\n"), "line 3: the table has `B` beside `A`"),
        (format!("{LOGIC2}A,enable,0,0,\nA,error,0,0,\n"), "line 3: the analyser reports an error"),
        ("spi-1: 06 A5\nspi-2: 06 A5\n".into(), "line 2: it has `spi-2` beside `spi-1`"),
        ("spi-1: 1\nspi-1: 06 A5\n".into(), "line 1: it has single bits"),
        ("[0x06(0x00)\n0xA5]".into(), "line 2: `0xA5` is not a word"),
    ] {
        decode("vsp2265", list).is_refused(cause);
    }
}
