//! `afe gain`

use crate::run::{Folder, afe};

#[test]
fn each_part_follows_its_datasheet() {
    for (arguments, line) in [
        // The table of gains: unity at 128, and each 128 codes double it.
        ("vsp2264 --code 128", "128\t0.000"),
        ("vsp2265 --code 0", "0\t-6.021"),
        ("vsp2265 42", "1020\t42.007"),
        // 0.045 dB x code
        ("TLV990-40 --code 0x2FF", "767\t34.515"),
        // 20 log((658 + code) / (658 - code)) - 0.4, and from 512 on 0.0354 x code - 0.04
        ("ad9848 --code 0", "0\t-0.400"),
        ("AD9849 21.2", "600\t21.200"),
        // 0.035 x code + 3.55, less the PxGA's 3.5
        ("ad9891 --code 100", "100\t3.550"),
        ("ad9895 35.855", "1023\t35.855"),
    ] {
        assert_eq!(afe(&format!("gain --part {arguments}"), "").clean(), format!("{line}\n"));
    }
}

#[test]
fn a_gain_has_many_spellings() {
    // 20 log((1 + 53 / 128) / 2)
    for gain in ["-3", "-3dB", "-3 dB", "-3,0 DB", "−3.0004", "-.3e1"] {
        assert_eq!(afe(&format!("gain --part vsp2265 {gain}"), "").clean(), "53\t-3.011\n");
        assert_eq!(afe(&format!("gain {gain} --part vsp2265"), "").clean(), "53\t-3.011\n");
    }
    let quoted = Folder::with(&[]).command("gain --part tlv990").arg("+9 dB").output().unwrap();
    assert_eq!(quoted.stdout, b"200\t9.000\n");
}

#[test]
fn the_table_has_every_code() {
    let expected =
        (0..768).map(|code| format!("{code}\t{}.{:03}\n", code * 45 / 1000, code * 45 % 1000));
    assert_eq!(afe("gain --part tlv990 --table", "").clean(), expected.collect::<String>());
}

#[test]
fn a_wrong_call_is_refused() {
    for (arguments, cause) in [
        ("tlv990 35", "gain is 35 dB; allowed: 0 dB to 34.515 dB"),
        ("tlv990 --code 768", "gain code is 768; allowed: 0 to 767"),
        ("tlv990 --code 65536", "gain code is 65536"),
        ("tlv990 2x", "`2x` is not a gain"),
        ("tlv990 NaN", "`NaN` is not a gain"),
        ("tlv990 1e30", "`1e30` is not a gain"),
        ("tlv990 3 --table", "cannot be used with"),
        ("tlv990", "required"),
        ("ad9999 3", "vsp2264, vsp2265, tlv990, ad9848, ad9849, ad9891, ad9895"),
    ] {
        afe(&format!("gain --part {arguments}"), "").is_refused_outright(cause);
    }
}
