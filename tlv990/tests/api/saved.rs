//! Saved settings, registers by name, and serde.

use tlv990::*;

use crate::bus::*;

const V1: &[u8] = include_bytes!("../data/tlv990-v1.bin");
const CALIBRATED: Config = checked!(
    Config::builder(Hertz::mhz(40))
        .gain_code(267)
        .offset_correction(OffsetCorrection::FineOnly { coarse: -7 })
        .build()
);

#[test]
fn the_file_of_version_1_opens_whole() {
    assert_eq!(Config::from_bytes(V1), Ok(CALIBRATED));
    assert_eq!((&CALIBRATED.to_bytes()[..], Config::SAVED_LEN), (V1, 48));
    assert_sends(&[(0x0, 1 << 6), (0x1, 267), (0x4, 0x107), (0xE, 0b1011 << 6)], |afe| {
        afe.restore(V1).send().unwrap();
    });
}

#[test]
fn a_refused_record_sends_nothing() {
    assert_sends(&[], |afe| {
        let mut torn = V1.to_vec();
        torn[20..].fill(0xFF);
        for (bytes, setting) in [(&[0xFF; 48][..], "saved settings"), (&torn, "saved checksum")] {
            assert_eq!(afe.restore(bytes).queue().unwrap_err().setting(), setting);
        }
    });
}

#[test]
fn a_record_holds_no_queued_command() {
    assert_sends(&[(0xA, 0x207), (0xA, 7)], |afe| {
        afe.start_frame().queue().unwrap();
        assert_eq!(afe.save(), Ok(CONFIG.to_bytes()));
    });
}

#[test]
fn a_raw_word_past_a_limit_comes_back_only_leniently() {
    assert_sends(&[(0x1, 800), (0x6, 9)], |afe| {
        afe.write_register(0x1, 800).send().unwrap();
        assert_eq!(afe.save().unwrap_err().setting(), "gain code");
        assert_eq!(Config::from_bytes_lenient(&afe.config().to_bytes()), Ok(afe.config()));
        afe.write_named("Digital Vb", 9).send().unwrap();
    });
}

#[test]
fn a_write_by_name_may_keep_or_undo_a_reserved_bit_that_a_raw_write_set() {
    assert_sends(&[(0xE, 0x181), (0xE, 0x189), (0xE, 0x188)], |afe| {
        afe.write_register(0xE, 0x181).send().unwrap();
        afe.write_named("Test", 0x189).send().unwrap();
        afe.write_named("Test", 0x188).send().unwrap();
        assert_eq!(afe.write_named("Test", 0x189).queue().unwrap_err().setting(), "Test");
    });
}

#[test]
fn registers_are_listed_read_and_set_by_name() {
    assert_sends(&[(0x2, 99)], |afe| {
        let listed = afe.registers().map(|r| (r.address() as u8, r.value().unwrap()));
        assert!(listed.eq(RESET_VALUES));
        assert_eq!(afe.read_named("digital_vb"), Ok(0x40));
        afe.write_named("USER DAC1", 99).send().unwrap();
        for (name, value, setting) in [
            ("PGA gain", 768, "gain code"),
            ("User DAC1", 256, "User DAC1"),
            ("Control1", 0b01, "Control1"),
            ("Control1", 1 << 5, "AFD"),
            ("Control2", 0x207, "Control2"),
            ("Control2", 9, "WT"),
            ("Optical black setup", 7, "PN"),
        ] {
            assert_eq!(afe.write_named(name, value).queue().unwrap_err().setting(), setting);
        }
    });
}

#[cfg(feature = "serde")]
#[test]
fn serde_goes_through_the_checks() {
    use serde_json::{from_str, to_string};
    let json = to_string(&CALIBRATED).unwrap();
    assert_eq!(from_str::<Config>(&json).unwrap(), CALIBRATED);
    assert!(from_str::<Config>("[1, 2, 3]").is_err());
    let mode = to_string(&CALIBRATED.offset_correction()).unwrap();
    assert_eq!(mode, r#"{"FineOnly":{"coarse":-7}}"#);
}
