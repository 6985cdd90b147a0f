//! `decode --format config`. Each expected output is compiled here, and powers a model up.

use afe_common::{FrontEnd, Spi};
use afe_sim::{Bench, Chip, PartId};

use crate::run::{Folder, Outcome, afe};

const MAP: &str = include_str!("../data/config/map.csv");

fn run(command: &str, options: &str, input: &str) -> Outcome {
    Folder::with(&[("map.csv", MAP.as_bytes())])
        .afe(&format!("{command} --part {options} -"), input)
}

fn config(options: &str, input: &str) -> Outcome {
    run("decode --format config", options, input)
}

/// `differences` are the words that a power-up leaves otherwise, since they hold a command.
fn check(options: &str, script: &str, expected: &str, cloned: &Chip, differences: &[(u16, u16)]) {
    let capture = run("encode --format vcd --via bitbang", options, script).out;
    assert_eq!(config(options, script).out, expected);
    assert_eq!(config(options, &capture).out, expected);

    let mut captured = cloned.clone();
    captured.reset();
    for (address, data) in run("decode --format json", options, &capture).words() {
        captured.write(address, data);
    }
    let differs = |address| {
        let found = cloned.pending_word(address);
        let wanted = captured.pending_word(address)?;
        (found != Some(wanted)).then(|| (address, found.unwrap_or(0)))
    };
    assert_eq!((0..0x400).filter_map(differs).collect::<Vec<_>>(), differences);
}

macro_rules! case {
    ($name:ident, $driver:ident, $options:literal, $chip:expr, $differences:expr) => {
        #[deny(warnings)]
        mod $name {
            include!(concat!("../data/config/", stringify!($name), ".rs"));
        }

        #[test]
        fn $name() {
            let bench = Bench::new($chip);
            ::$driver::Driver::new(Spi::new(bench.spi()), $name::CONFIG).power_up().send().unwrap();
            let options = concat!(stringify!($name), " --pixel-clock ", $options);
            let script = include_str!(concat!("../data/config/", stringify!($name), ".txt"));
            let expected = include_str!(concat!("../data/config/", stringify!($name), ".rs"));
            check(options, script, expected, &bench.chip(), &$differences);
        }
    };
}

case!(vsp2264, vsp226x, "24.5454MHz", PartId::Vsp2264, []);
case!(
    vsp2265,
    vsp226x,
    "18MHz --field-lines 263 --line-pixels 1144",
    PartId::Vsp2265,
    [(0x05, 0x092)]
);
case!(tlv990, tlv990, "40MHz", PartId::Tlv990, [(0x0, 0x164)]);
case!(ad9848, ad984x, "20MHz", PartId::Ad9848, [(0x26, 1)]);
case!(ad9849, ad984x, "30MHz", PartId::Ad9849, []);
case!(ad9891, ad989x, "20MHz", PartId::Ad9891, []);
case!(
    ad9895,
    ad989x,
    "30MHz --map map.csv",
    Chip::with_map(PartId::Ad9895, &(&ad9895::MAP).into()).unwrap(),
    [(0x30B, 0)]
);

#[test]
fn a_drivers_own_power_up_gives_only_the_call_that_was_made() {
    for (part, script, call) in [
        ("vsp2264", "PGA gain = 12 dB", "Gain::from_db(12)"),
        ("vsp2265", "PGA gain = 12 dB", "Gain::from_db(12)"),
        ("tlv990", "PGA gain = 9 dB", "Gain::from_db(9)"),
        ("ad9848", "ccdgain = 12 dB", "Gain::from_db(12)"),
        ("ad9849", "ccdgain = 12 dB", "Gain::from_db(12)"),
    ] {
        let capture = run("encode --power-up --format vcd", part, script).clean();
        let rate = if part == "tlv990" { "40MHz" } else { "20MHz" };
        let module = config(&format!("{part} --pixel-clock {rate}"), &capture).clean();
        let calls: Vec<_> = module.lines().map(str::trim).filter(|l| l.starts_with('.')).collect();
        assert_eq!(calls, [&format!(".gain({call})"), ".build()"], "{part}");
    }
}

#[test]
fn a_long_run_of_unmapped_writes_leaves_the_last_to_each_address() {
    let script = "0x101 1\n0x100 2\n".repeat(3000) + "0x101 3";
    let module = config("ad9891 --pixel-clock 20MHz", &script).clean();
    assert!(module.contains("&[\n    (0x100, 0x02), (0x101, 0x03),\n];"), "{module}");
}

#[test]
fn defaults_that_fill_only_part_of_a_word_are_left_out_of_the_map() {
    let map = "register,address,offset,width,default\nSWEEP_0,0x300,0,1,1\nMULTI_0,0x300,1,1,";
    let folder = Folder::with(&[("map.csv", map.as_bytes())]);
    let command = "decode --format config --part ad9891 --pixel-clock 20MHz --map map.csv -";
    let module = folder.afe(command, "H1DRV = 1").clean();
    assert!(
        module.contains("without its defaults") && !module.contains(".with_default"),
        "{module}"
    );
    let module = folder.afe(command, "0x300 3").clean();
    assert!(module.contains(".with_default(1)") && module.contains(".register(\"MULTI_0\", 1)"));
}

#[test]
fn a_camera_that_the_part_cannot_have_is_refused() {
    afe("decode --format config --part ad9848 -", "0 0").is_refused_outright("--pixel-clock");
    config("ad9848 --pixel-clock 30MHz", "0xE8 1").is_refused_outright("pixel clock is 30 MHz");
    config("vsp2265 --pixel-clock 18MHz --field-lines 90", "1 1").is_refused_outright("90 lines");
}
