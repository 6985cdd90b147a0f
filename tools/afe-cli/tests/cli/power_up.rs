//! `afe encode --power-up`.

use crate::run::{Folder, Outcome, afe, decode};

fn powered(part: &str, script: &str) -> Outcome {
    decode(part, afe(&format!("encode --part {part} --power-up --format vcd -"), script).clean())
}

#[test]
fn every_register_is_written_and_ends_as_the_script_alone_leaves_it() {
    for (part, script) in [
        ("vsp2264", "0x01 0x2A5"),
        ("vsp2265", "0x01 0x2A5\n0x07 100"),
        ("tlv990", "0x01 0x2A5"),
        ("ad9848", "oprmode = 0x10\nccdgain = 600\nout_cont = 1"),
        ("ad9849", "oprmode = 0x10\nrgdrv = 4\nout_cont = 1"),
    ] {
        let whole = powered(part, script);
        assert_eq!(whole.status, 0, "{whole:?}");
        let alone = decode(part, afe(&format!("encode --part {part} --format vcd -"), script).out);
        let [whole, alone] =
            [whole, alone].map(|o| o.json()["state"]["registers"].as_array().unwrap().clone());
        for (whole, alone) in whole.iter().zip(alone) {
            assert_eq!(whole["written"], true, "{part}: {whole}");
            assert!(
                alone["written"] == false || whole["value"] == alone["value"],
                "{part}: {whole}"
            );
        }
    }
}

#[test]
fn an_ad984x_gets_the_datasheets_steps_around_the_script() {
    // "Recommended Power-Up Sequence": TGCORE_RSTB to 0 and 1, PREVENTUPDATE to 1, the settings,
    // OUT_CONT to 1, and PREVENTUPDATE to 0.
    let words = powered("ad9849", "0xEF 3\n0x07 1\n0xEF 4").words();
    let steps: Vec<_> =
        words.iter().filter(|word| [0x26, 0x19, 0x16, 0xEF, 0x07].contains(&word.0)).collect();
    let expected =
        [(0x26, 0), (0x26, 1), (0x19, 1), (0xEF, 3), (0x07, 1), (0xEF, 4), (0x16, 1), (0x19, 0)];
    assert_eq!(steps, expected.each_ref());
    assert_eq!(words.last(), Some(&(0x19, 0)));
}

#[test]
fn an_ad989x_gets_the_steps_that_its_map_places() {
    // The addresses from 0x300 are invented.
    let map = "register,address,width,default,stage\nTGCORE_RSTB,0x300\nPREVENTUPDATE,0x302\n\
               OUT_CONT,0x304\nmine,0x306,6,1,last\n";
    let folder = Folder::with(&[("map.csv", map.as_bytes())]);
    let encode = "encode --part ad9895 --map map.csv --power-up --format vcd -";
    let mut words = decode("ad9895", folder.afe(encode, "mine = 5").clean()).words();
    words.retain(|word| word.0 >= 0x300);
    assert_eq!(
        words,
        [(0x300, 0), (0x300, 1), (0x302, 1), (0x306, 5), (0x304, 1), (0x302, 0), (0x306, 5)]
    );

    let unmapped = afe("encode --part ad9895 --power-up -", "h1drv = 3");
    assert!(
        unmapped.err.contains("leaves out TGCORE_RSTB, PREVENTUPDATE, OUT_CONT"),
        "{unmapped:?}"
    );
}

#[test]
fn a_tlv990_gets_the_bias_of_its_pixel_clock() {
    // TB9-TB6 of the test register, 0x0E: 0110 after a reset, and 1011 for 40 MSPS.
    for (flag, bias) in
        [("", 0b1011), ("--pixel-clock 40MHz", 0b1011), ("--pixel-clock 20MHz", 0b0110)]
    {
        let words = powered(&format!("tlv990 {flag}"), "0x01 0x2A5").words();
        let test = words.iter().filter(|word| word.0 == 0x0E).map(|word| word.1 >> 6);
        assert_eq!(test.collect::<Vec<_>>(), [bias], "{flag}");
    }
}
