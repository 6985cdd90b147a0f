//! The dialects of VCD.

use crate::captures::{WORDS, assert_reads, recording};
use crate::run::decode;

const WIRES: &str = "$var reg 1 c sclk $end $var reg 1 d sdata $end $var reg 1 s sload $end";

/// `change` gets the nanoseconds, and the levels of clock, data and latch.
fn dump(header: &str, change: impl Fn(u64, [u8; 3]) -> String) -> String {
    let changes = recording()
        .changes()
        .map(|(nanos, levels)| change(nanos, levels) + "\n")
        .collect::<String>();
    format!("{header}\n$enddefinitions $end\n{changes}")
}

fn plain(nanos: u64, [c, d, s]: [u8; 3]) -> String {
    format!("#{nanos} {c}c {d}d {s}s")
}

#[test]
fn logic_may_have_nine_values() {
    let header =
        format!("$timescale 1 fs $end {WIRES} $var reg 4 p pixel[3:0] $end $var real 64 v v $end");
    let vcd = dump(&header, |nanos, levels| {
        let [c, d, s] = levels.map(|level| ["L", "H"][usize::from(level)]);
        format!("#{nanos}000000 Uc Wd -s bUW-Z p r1.5 v $comment 0s $end {c}c {d}d {s}s")
    });
    assert_reads("", vcd);
}

#[test]
fn wires_may_be_bits_of_a_vector_that_counts_either_way() {
    let vcd = |range| {
        let header = format!("$timescale 1ns $end $var wire 4 ! afe {range} $end");
        dump(&header, |nanos, [c, d, s]| format!("#{nanos} b{:b} !", s << 2 | d << 1 | c))
    };
    assert_reads("--sck afe[0] --sdata afe[1] --sl afe[2]", vcd("[3:0]"));
    assert_reads("--sck afe[0] --sdata afe[1] --sl afe[2]", vcd(""));
    assert_reads("--sck afe(7) --sdata afe(6) --sl afe(5)", vcd("[4:7]"));
    decode("vsp2265 --sck afe[4]", vcd("[3:0]")).is_refused_outright("channels are `afe[3:0]`");
}

#[test]
fn times_may_have_decimals_or_no_unit() {
    let micros = |nanos, [c, d, s]: [u8; 3]| format!("#{:.1} {c}c {d}d {s}s", nanos as f64 / 1e3);
    assert_reads("", dump(&format!("$timescale 1us $end {WIRES}"), micros));
    let outcome = decode("vsp2265", dump(WIRES, micros).replace("$enddefinitions", "$dumpvars"));
    assert!(outcome.words() == WORDS && outcome.err.contains("timing is not judged"));
}

#[test]
fn an_ila_counts_samples_whatever_its_timescale_says() {
    let header = format!("$timescale 1ps $end {WIRES} $var reg 1 t _TRIGGER $end");
    let vcd = dump(&header, |nanos, levels| plain(nanos / 500, levels));
    assert_eq!(decode("vsp2265", &vcd).status, 0);
    assert_reads("--sample-rate 2MHz", vcd);
}

#[test]
fn a_name_in_two_scopes_is_one_wire_if_the_two_agree() {
    let header = format!(
        "$timescale 1ns $end $scope module host $end {WIRES} $upscope $end \
         $scope module afe $end $var wire 1 k sclk $end $upscope $end"
    );
    let vcd = |twin: fn(u8) -> u8| {
        dump(&header, |nanos, levels| format!("{} {}k", plain(nanos, levels), twin(levels[0])))
    };
    assert_reads("", vcd(|clock| clock));
    decode("vsp2265", vcd(|_| 0)).is_refused("could be any of `host.sclk`, `afe.sclk`");
    assert_reads("--sck host.sclk", vcd(|_| 0));
}

#[test]
fn a_system_clock_is_not_the_serial_clock() {
    for name in ["sck", "o_sclk", "spi_clk", "ccd_sclk_r", "spi_clk_o"] {
        let header =
            format!("$timescale 1ns $end $var wire 1 k clk $end {}", WIRES.replace("sclk", name));
        assert_reads("", dump(&header, plain));
    }
    assert_reads("", dump(&format!("$timescale 1ns $end {}", WIRES.replace("sclk", "clk")), plain));
}
