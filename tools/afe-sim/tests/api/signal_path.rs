//! From a CCD's signal to codes.

use afe_sim::{Ad989xMap, Chip, PartId};

use crate::support::{set, set_all, ti};

/// VGA code 566 is 19.996 dB. The PxGA's codes are 4 dB, 10 dB, -2 dB and 4 dB.
fn ad9849(ctlmode: u32) -> Chip {
    let mut chip = Chip::new(PartId::Ad9849);
    set_all(&mut chip, &[("tgcore_rstb", 1), ("out_cont", 1), ("ccdgain", 566), ("refblack", 100)]);
    set_all(&mut chip, &[("ctlmode", ctlmode), ("pxga gain1", 31), ("pxga gain2", 32)]);
    chip.vd();
    chip
}

/// Two lines of two pixels, each of 10 mV.
fn tile(chip: &Chip) -> [u16; 4] {
    let path = chip.signal_path().unwrap();
    [(2, 4), (3, 4), (2, 5), (3, 5)].map(|(column, line)| path.code(column, line, 0.01))
}

fn reason(chip: &Chip) -> String {
    chip.signal_path().unwrap_err().to_string()
}

// 10 mV x 9.996 x 4096 / 2 V is 204.7 LSB, before the PxGA.
const AT_4_DB: u16 = 100 + 324;
const AT_10_DB: u16 = 100 + 647;
const AT_MINUS_2_DB: u16 = 100 + 163;

#[test]
fn mosaic_separate_steers_the_four_gains_as_figure_18a() {
    assert_eq!(tile(&ad9849(0b1001)), [AT_4_DB, AT_10_DB, AT_MINUS_2_DB, AT_4_DB]);
    assert_eq!(tile(&ad9849(0b0001)), [AT_4_DB; 4]);
}

#[test]
fn vd_selected_steers_by_the_field_as_figure_18b() {
    let mut chip = ad9849(0b1010);
    assert_eq!(tile(&chip), [AT_4_DB, AT_10_DB, AT_4_DB, AT_10_DB]);
    chip.vd();
    assert_eq!(tile(&chip), [AT_MINUS_2_DB, AT_4_DB, AT_MINUS_2_DB, AT_4_DB]);
}

#[test]
fn what_stops_the_picture_or_is_not_documented_is_named() {
    assert!(reason(&ad9849(0b1100)).contains("steering mode 4"));
    assert!(reason(&ad9849(0b10_0000)).contains("three-states"));
    for (name, value, cause) in
        [("out_cont", 0, "OUT_CONT"), ("tgcore_rstb", 0, "TGCORE_RSTB"), ("oprmode", 0x11, "awake")]
    {
        let mut chip = ad9849(0);
        set(&mut chip, name, value);
        chip.vd();
        assert!(reason(&chip).contains(cause), "{name}");
    }
}

#[test]
fn each_stage_clips_at_its_own_range() {
    let mut chip = ad9849(0b1001);
    assert_eq!([1.0, -1.0].map(|volts| chip.signal_path().unwrap().code(0, 0, volts)), [4095, 0]);

    // VGA code 0 is -0.4 dB, or 1955.8 LSB a volt. The PxGA ends at 1.6 V, and the input at 1 V.
    set(&mut chip, "ccdgain", 0);
    chip.vd();
    let path = chip.signal_path().unwrap();
    assert_eq!([path.code(1, 0, 0.9), path.code(0, 1, 3.0)], [100 + 3129, 100 + 1554]);

    // The VSP226x's gain is digital, so -6 dB never fills the output. Its black level resets to 32.
    assert_eq!(ti(PartId::Vsp2265, &[(1, 0)]).signal_path().unwrap().code(0, 0, 3.0), 32 + 512);
}

#[test]
fn an_ad989x_has_the_printed_gain_for_the_whole_chain() {
    for (part, expected) in [(PartId::Ad9891, 10 + 86), (PartId::Ad9895, 40 + 346)] {
        let map = Ad989xMap::new().assume_ad9848_front_end();
        let mut chip = Chip::with_map(part, &map).unwrap();
        set_all(&mut chip, &[("oprmode", 0x10), ("ccdgain", 600), ("refblack", 40)]);
        chip.vd();
        // 0.035 x 600 + 3.55 dB is 16.885 times.
        assert_eq!(tile(&chip), [expected; 4]);

        set(&mut chip, "pxga_gain_3", 5);
        chip.vd();
        assert!(reason(&chip).contains("CTLMODE"));
    }
}

#[test]
fn a_vsp226x_exposes_for_the_time_of_its_shutter() {
    let mut chip = Chip::new(PartId::Vsp2264);
    assert_eq!(chip.signal_path().unwrap().exposed_code(0, 0, 1.0), None);
    chip.set_pixel_clock_hz(25_000_000);
    chip.set_line_pixels(3120);
    chip.set_field_lines(1037);
    // The default is 70.3 ms at 0 dB, above a black level of 130.
    assert_eq!(chip.signal_path().unwrap().exposed_code(0, 0, 1.0), Some(130 + 288));
}

#[test]
fn the_tlv990s_dacs_set_its_black_when_they_are_manual() {
    const ACD: u16 = 1 << 6;
    const AFD: u16 = 1 << 5;
    let black = |mode, gain, coarse, fine, volts| {
        let chip = ti(PartId::Tlv990, &[(0, mode), (1, gain), (4, coarse), (5, fine)]);
        chip.signal_path().unwrap().with_black_volts(volts).code(0, 0, 0.0)
    };
    assert_eq!(black(0, 0, 10, 10, 0.125), 64);
    assert_eq!(black(ACD | AFD, 0, 10, 0x100 | 7, 0.125), 64 + 4 * 10 - 7);
    // A coarse step is 1.5 x 1.393 LSB at code 64, and 1 x 7.943 at code 400.
    assert_eq!([64, 400].map(|gain| black(ACD | AFD, gain, 100, 0, 0.0)), [209, 794]);
    // The fine loop reaches Vb from up to 255 LSB away.
    assert_eq!([79, 100].map(|coarse| black(ACD, 0, coarse, 0, 0.0)), [64, 400 - 255]);

    assert!(reason(&ti(PartId::Tlv990, &[(0, ACD)])).contains("autocalibration"));
    let shown = ti(PartId::Tlv990, &[(0, ACD | AFD), (5, 0x122), (7, 0x300)]);
    assert_eq!(tile(&shown), [0x122; 4]);
}

#[test]
fn digitise_has_the_first_pixels_pxga_gain() {
    // 0.01 x 9.996 x 4096 is 409.4 LSB, and the PxGA's ends are 6 dB from its default.
    let first = |ctlmode, code| {
        let mut chip = ad9849(ctlmode);
        set_all(&mut chip, &[("pxga gain0", code), ("out_cont", 0)]);
        chip.vd();
        chip.digitise(0.01).unwrap() - 100
    };
    assert_eq!([0, 31, 32].map(|code| first(0b1001, code)), [409, 817, 205]);
    assert_eq!([first(0b0001, 31), first(0b1100, 31)], [409; 2]);
}

#[test]
fn digitise_has_the_tlv990s_manual_offsets_and_clips_only_in_the_converter() {
    const ACD: u16 = 1 << 6;
    const AFD: u16 = 1 << 5;
    let code = |mode, coarse, fine, signal| {
        ti(PartId::Tlv990, &[(0, mode), (4, coarse), (5, fine)]).digitise(signal).unwrap()
    };
    assert_eq!([code(0, 10, 10, 0.75), code(ACD | AFD, 0, 0, 0.75)], [64 + 768; 2]);
    assert_eq!(code(ACD | AFD, 10, 0x100 | 7, 0.25), 64 + 256 + 4 * 10 - 7);
    // The fine loop takes back up to 255 LSB.
    assert_eq!([60, 100].map(|coarse| code(ACD, coarse, 0, 0.0)), [64, 64 + 400 - 255]);
}
