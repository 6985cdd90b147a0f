//! `afe map`, and `--map`.

use ad989x::{Entry, Map, Stage};

use crate::run::{Folder, Outcome, afe, resaved};

include!("../data/map.rs");

const CSV: &str = include_str!("../data/map.csv");
const RUST: &str = include_str!("../data/map.rs");

fn with_map(arguments: &str, input: &str) -> Outcome {
    Folder::with(&[("map.csv", CSV.as_bytes())]).afe(&format!("{arguments} --map map.csv -"), input)
}

fn words(script: &str) -> Vec<(u16, u16)> {
    let vcd = with_map("encode --part ad9891 --format vcd", script).clean();
    with_map("decode --part ad9891 --format json", &vcd).words()
}

#[test]
fn the_template_lists_every_register_and_only_the_known_addresses() {
    let template = afe("map --template", "").clean();
    let rows: Vec<Vec<_>> = template.lines().map(|row| row.split(',').collect()).collect();
    assert_eq!(rows[0], ["register", "address", "offset", "width", "default", "stage"]);
    let registers = Map::REGISTERS.iter().chain(Map::SHUTTER_REGISTERS);
    assert!(rows[2..].iter().map(|row| row[0]).eq(registers.map(|&(name, _)| name)));

    let mut addresses: Vec<_> =
        rows[1..].iter().map(|row| row[1]).filter(|a| !a.is_empty()).collect();
    addresses.sort_unstable();
    let seen = "0x000 0x01D 0x01E 0x01F 0x025 0x026 0x031 0x032 0x0E1 0x0E2 0x0E3 0x0E4 0x0E8";
    assert_eq!(addresses.join(" "), seen);
    assert!(afe("map -", template).clean().contains("ad989x::Map::new(&["));
}

#[test]
fn a_template_filled_to_the_last_row_is_taken() {
    let mut free = (0x034..0x0E0).chain(0x100..).step_by(2);
    let template = afe("map --template", "").clean();
    let rows = template.lines().map(|row| match row.split_once(",,,") {
        Some((name, rest)) if !name.starts_with("ASSUME") => {
            format!("{name},{:#x},0,{rest}\n", free.next().unwrap())
        }
        _ => format!("{row}\n"),
    });
    let csv: String = rows.collect();
    let all = Map::REGISTERS.len() + Map::SHUTTER_REGISTERS.len();
    assert!(
        afe("map -", &csv).clean().starts_with(&format!("/// Places {all} of the driver's {all}"))
    );
    afe("gain --part ad9895 --map - 12", csv).clean();
}

#[test]
fn the_rust_compiles_to_the_same_map() {
    assert_eq!(afe("map -", CSV).clean(), RUST);
    let entries: Vec<_> = MAP.entries().collect();
    assert!(MAP.assumes_ad9848_front_end());
    assert!(entries.contains(&Entry::new("HDLEN_0", 0x300, 0, 12).with_default(780)));
    let own = Entry::custom(r#"My "own" */ \"#, 0x305, 2, 7, Stage::AfterEnable);
    assert!(entries.contains(&own.with_default(5)));
}

#[test]
fn a_row_with_a_stage_is_custom_even_under_a_shutter_registers_name() {
    let rows = "register,address,width,stage\nSubckNum,0x300,9,last\nVDLEN,0x302\n";
    let rust = afe("map -", rows).clean();
    assert!(rust.contains(r#"custom("SubckNum", 0x300, 0, 9, ad989x::Stage::Last)"#), "{rust}");
    assert!(rust.contains(r#"new("VDLEN", 0x302, 0, 12)"#), "{rust}");
}

#[test]
fn a_spreadsheet_may_have_saved_it() {
    let plain = "register,address,width\nHDLEN_0,0x300,12\nSWEEP_0,0x31F,1\n";
    let expected = afe("map -", plain).clean();
    let typed = [
        "My board;;\n;;\n Width ; Address ; Register ;\n12,0;300h;hdlen0;\n;;\n;x31f;Sweep 0;\n",
        "register\taddress\tnotes\nHDLEN_0\t0x300\t\"Two\nlines\"\nSWEEP_0\t0x31F\n",
    ];
    for csv in resaved(plain).into_iter().chain(typed.map(Vec::from)) {
        assert_eq!(afe("map -", csv).clean(), expected);
    }
    let slip = afe("map -", "register,address,ofset\nSWEEP_0,0x300,3\n");
    assert_eq!(slip.err, "standard input: note: the column `ofset` is not read\n");
}

#[test]
fn a_wrong_row_is_named_by_its_line() {
    for (row, cause) in [
        ("HDLEN_1,310", "address `310` needs a mark"),
        ("HDLEN_1,0x301", "HDLEN_1: it overlaps HDLEN_0"),
        ("HDLEN_1,0x3FF", "HDLEN_1 is 0x3FF; allowed"),
        ("HDLEN_1,0x10310", "66320 is too large"),
        ("HDLEN_1,0x310,0,10", "HDLEN_1 is 10 bits; allowed"),
        ("HDLEN_1,0x310,6", "HDLEN_1: its offset must be 0 to 5"),
        ("HDLEN_1,0x310,0,12,4096", "HDLEN_1: its default is wider"),
        ("HDLEN_1,,,12,780", "`HDLEN_1` needs an address"),
        ("HDLEN_1,0x310,0,12,1,5,", "HDLEN_1 takes no stage"),
        ("HDLEN_1,0x310,0,12,,,1", "the row has more cells than the header"),
        ("hdlen0,0x310", "`hdlen0` is also on line 2"),
        ("HDLNE_1,0x310", "the driver has no register `HDLNE_1` (did you mean `HDLEN_1`?)"),
        (",0x310", "the register has no name"),
        ("MINE,0x310,0,,,last", "`MINE` needs a width"),
        ("MINE,0x310,0,1,,soon", "the stage `soon` is not one of first, after_reset,"),
        ("A\u{202e}B,0x310,0,1,,last", r"`A\u{202e}B` has a control character"),
        ("ASSUME_AD9848_FRONT_END,yes", "ASSUME_AD9848_FRONT_END takes only `yes` or `no`"),
    ] {
        let csv = format!("register,address,offset,width,default,stage\nHDLEN_0,0x300\n{row}\n");
        afe("map -", csv).is_refused_outright(&format!("standard input: line 3: {cause}"));
    }
    afe("map -", "HDLEN_0,0x300\n").is_refused_outright("no row has the headings");
}

#[test]
fn a_map_gives_scripts_and_captures_their_names() {
    // 780 is 12 x 64 + 12.
    assert_eq!(words("hdlen_0 = 780\nccdgain = 1"), [(0x300, 12), (0x301, 12), (2, 1), (3, 0)]);
    let vcd = afe("encode --part ad9895 --format vcd -", "0x305 0x3C\n0x306 0x07").clean();
    let decoded = with_map("decode --part ad9895 --format json", &vcd);
    assert_eq!(decoded.each("write", "register"), [r#"My "own" */ \"#; 2]);
    afe("encode --part ad9895 -", "hdlen_0 = 1").is_refused_outright("give one with --map");
}

#[test]
fn registers_that_share_an_address_go_out_together() {
    // VTPALT_0, at bit 2, starts from its default.
    let script = "sweep_0 = 1\nmulti_0 = 0\nmulti_0 = 1\n0x302 0\nsweep_0 = 1";
    assert_eq!(words(script), [(0x302, 0b101), (0x302, 0b111), (0x302, 0), (0x302, 0b001)]);
    for script in ["sweep_0 = 1", "sweep_0 = 1\nhdlen_0 = 1", "sweep_0 = 1\n0x302 0"] {
        let outcome = with_map("encode --part ad9891", script);
        outcome.is_refused_outright("SWEEP_0 is written together with MULTI_0");
    }
}

#[test]
fn a_wrong_call_is_refused() {
    with_map("encode --part ad9849", "7 1").is_refused_outright("the AD9849 takes no --map");
    afe("encode --part ad9891 --map - -", CSV).is_refused_outright("only one file");
    afe("map", "").is_refused_outright("required");
    afe("map --template -", "").is_refused_outright("cannot be used with");
}

#[test]
fn a_spreadsheet_may_write_numbers_with_exponents() {
    let saved = |default| CSV.replace("0x300,0,12,780", &format!("0x300,0E+00,1.2E+01,{default}"));
    assert_eq!(afe("map -", saved("7.80E+02")).clean(), RUST);
    afe("map -", saved("7.805E+02")).is_refused_outright("`7.805E+02` is not a whole number");
    afe("map -", saved("1.00E+02")).is_refused_outright("write 0x1E2 or 100");
}
