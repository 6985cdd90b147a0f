//! Quantities from text, and through `serde`.

use std::fmt::{Debug, Display};
use std::str::FromStr;

use afe_common::*;
use proptest::prelude::*;

fn reads<T: FromStr<Err = Invalid> + PartialEq + Debug>(value: T, spellings: &[&str]) {
    for text in spellings {
        assert_eq!(text.parse().as_ref(), Ok(&value), "{text}");
    }
}

fn refusal<T: FromStr<Err = Invalid> + Debug>(text: &str) -> String {
    text.parse::<T>().unwrap_err().to_string()
}

#[test]
fn what_people_type_is_understood() {
    reads(Gain::from_millidb(7250), &["7.25 dB", "7,25", "+7.2495db", "725e-2\u{A0}dB\r\n"]);
    reads(Gain::from_db(-3), &["-3DB", "−3", " -3. ", "-.3E+1", "-3.00049999999999999999999999"]);
    reads(Gain::from_db(0), &["0", "-0", "0e9999", "5e-5", "0000000000000000000000000"]);
    reads(Hertz::khz(28_636), &["28.636mhz", "28636 kHz", "28636000", "28,636M", "0.028636 GHz"]);
    reads(Nanos::us(16_500), &["16.5 ms", "16500us", "16500 µs", "16500 μs", ".0165 S"]);
    reads(Micros::secs(5000), &["5000 s", "5e6ms"]);
    reads(Picos::new(-1500), &["-1.5 ns", "-1500ps"]);
    reads(Microamps::new(10_500), &["10.5 mA", "10500uA"]);
    reads(Millivolts::new(3300), &["3.3V", "3300 mv"]);
    reads(Picofarads::nf(100), &["0.1 uF", "100nF", "100000 pF"]);
    reads(Lsb::from_quarters(255), &["63.75", "63.7 LSB", "63.874lsb"]);
}

#[test]
fn a_refusal_says_why() {
    assert_eq!(refusal::<Gain>(" "), "gain: the text is empty");
    assert_eq!(refusal::<Gain>("3 ms"), "gain: wrong unit; it takes dB");
    assert_eq!(refusal::<Nanos>("3 m"), "time: wrong unit; it takes ps, ns, us, ms or s");
    assert_eq!(refusal::<Nanos>("16.5"), "time: it needs a unit: ps, ns, us, ms or s");
    assert_eq!(refusal::<Nanos>("4.3 s"), "time: the number is too large");
    assert_eq!(refusal::<Micros>("18446744073709551615.5 us"), "time: the number is too large");
    assert_eq!(refusal::<Gain>("-2147483.649"), "gain: the number is too large");
    assert_eq!(refusal::<Lsb>("1073741824"), "level: the number is too large");
    assert_eq!(refusal::<Lsb>("-1"), "level: it cannot be negative");
    assert_eq!(refusal::<Hertz>("-1 Hz"), "frequency: it cannot be negative");
    for text in ["dB", "-", ".", "NaN", "1.2.3", "1,000.5", "1 2", "--3", "+-3", "0x10", "e3"] {
        assert_eq!(refusal::<Gain>(text), "gain: the text is not a number", "{text}");
    }
}

fn round_trip<T: FromStr<Err = Invalid> + Display + PartialEq + Debug + Copy>(value: T) {
    reads(value, &[&value.to_string()]);
}

proptest! {
    #![proptest_config(crate::seeded(1000))]

    #[test]
    fn what_is_printed_parses_back(
        bits in prop_oneof![any::<u64>(), Just(u64::MAX), Just(1 << 31)],
        shift in prop_oneof![0..64, Just(0)],
    ) {
        let long: u64 = bits >> shift;
        let (unsigned, signed) = (long as u32, long as i32);
        round_trip(Gain::from_millidb(signed));
        round_trip(Picos::new(signed));
        round_trip(Micros::new(long));
        round_trip(Hertz::new(unsigned));
        round_trip(Nanos::new(unsigned));
        round_trip(Microamps::new(unsigned));
        round_trip(Millivolts::new(unsigned));
        round_trip(Picofarads::new(unsigned));
        round_trip(Lsb::from_quarters(unsigned));
    }
}

#[cfg(feature = "serde")]
#[test]
fn the_serde_forms_are_fixed() {
    let exposure = Exposure::new(100, Gain::from_db(-3));
    let values = (exposure, Lsb::new(2), Hertz::khz(1), Level::High, adi::Steering::FourColor);
    let json = r#"[{"lines":100,"gain":{"millidb":-3000}},{"quarters":8},1000,"High","FourColor"]"#;
    assert_eq!(serde_json::to_string(&values).unwrap(), json);
    assert_eq!(serde_json::from_str(json).ok(), Some(values));
}
