//! How quantities and errors print.

use afe_common::internal::check::{self, Unit};
use afe_common::{Error, Gain, Hertz, Lsb, Microamps, Nanos, Picos};

#[test]
fn quantities_print_exactly_in_their_usual_unit() {
    assert_eq!(Gain::from_millidb(-400).to_string(), "-0.4 dB");
    assert_eq!(Gain::from_millidb(100_001).to_string(), "100.001 dB");
    assert_eq!(Gain::from_db(0).to_string(), "0 dB");
    assert_eq!(Hertz::khz(24_545).to_string(), "24.545 MHz");
    assert_eq!(Picos::ns(-10).to_string(), "-10 ns");
    assert_eq!(Nanos::us(300).to_string(), "300 us");
    assert_eq!(Nanos::ms(2).get(), 2_000_000);
    assert_eq!(Microamps::new(10_500).to_string(), "10.5 mA");
    assert_eq!(format!("{:>10}", Lsb::from_quarters(255)), " 63.75 LSB");
}

#[test]
fn quantities_saturate_at_the_ends_of_their_types() {
    assert_eq!(Hertz::mhz(u32::MAX).to_string(), "4294.967295 MHz");
    assert_eq!(Picos::ns(i32::MIN).to_string(), "-2147483.648 ns");
    assert_eq!((Nanos::ms(u32::MAX).get(), Microamps::ma(u32::MAX).get()), (u32::MAX, u32::MAX));
    assert_eq!(Lsb::new(u16::MAX).get(), 65_535);
}

#[test]
fn a_refusal_names_setting_value_and_range() {
    let invalid = check::indexed(check::range("width", -1, 2, 4095, Unit::Pixels), 3).unwrap_err();
    assert_eq!(invalid.to_string(), "width[3] is -1 px; allowed: 2 px to 4095 px");
    assert_eq!((invalid.setting(), invalid.index()), ("width", Some(3)));
    assert_eq!((invalid.value(), invalid.allowed()), (Some(-1), Some(2..=4095)));
    assert_eq!(Error::<()>::from(invalid).to_string(), format!("{invalid:?}"));

    let index = |index| check::indexed(Err::<(), _>(invalid), index).unwrap_err().index();
    assert_eq!((index(65_535), index(65_536)), (Some(65_535), None));
}

#[test]
fn a_refusal_can_name_a_rule_instead() {
    let invalid = check::bad_value("address", 0x1A0, Unit::Hex, "reserved");
    assert_eq!(invalid.to_string(), "address is 0x1A0: reserved");
    assert_eq!((invalid.value(), invalid.allowed()), (Some(0x1A0), None));

    let invalid = check::broken_rule("zoom", "not in still mode");
    assert_eq!((invalid.to_string().as_str(), invalid.value()), ("zoom: not in still mode", None));
}

#[test]
fn a_long_message_is_cut_between_characters() {
    let name = format!("x{}", "é".repeat(200)).leak();
    let message = check::broken_rule(name, "too long").to_string();
    assert!(message.len() > 150 && name.starts_with(&message));
}
