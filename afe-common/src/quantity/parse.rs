//! Quantities as people type them, without floats.

use crate::Invalid;
use crate::error::check;

/// The units in which a quantity may be typed.
#[derive(Debug)]
pub struct Notation {
    name: &'static str,
    /// The unprefixed symbol, in lower case.
    symbol: &'static str,
    /// Each prefix with its power of ten in the stored unit.
    prefixes: &'static [(&'static str, i8)],
    /// Whether the symbol may be left out. A bare time or current could mean several things.
    may_be_bare: bool,
    /// The units, for a message.
    units: &'static str,
}

macro_rules! notations {
    ($($id:ident: $name:literal, $symbol:literal, $bare:literal, $units:literal, $prefixes:expr;)*) => {$(
        #[doc = concat!("A ", $name, " in ", $units, ".")]
        pub const $id: Notation = Notation {
            name: $name, symbol: $symbol, prefixes: &$prefixes, may_be_bare: $bare, units: $units,
        };
    )*};
}

notations! {
    MILLIDB: "gain", "db", true, "dB", [("", 3)];
    MILLI_LSB: "level", "lsb", true, "LSB", [("", 3)];
    HERTZ: "frequency", "hz", true, "Hz, kHz, MHz or GHz", [("", 0), ("k", 3), ("m", 6), ("g", 9)];
    PICOS: "time", "s", false, "ps, ns, us, ms or s", small(12);
    NANOS: "time", "s", false, "ps, ns, us, ms or s", small(9);
    MICROS: "time", "s", false, "ps, ns, us, ms or s", small(6);
    MICROAMPS: "current", "a", false, "uA, mA or A", small(6);
    MILLIVOLTS: "voltage", "v", false, "mV or V", small(3);
    PICOFARADS: "capacitance", "f", false, "pF, nF or uF", small(12);
}

/// The prefixes of a quantity that is stored in 10^-`power` of its unit. Micro has three spellings.
const fn small(power: i8) -> [(&'static str, i8); 7] {
    let (milli, micro, nano, pico) = (power - 3, power - 6, power - 9, power - 12);
    [
        ("", power),
        ("m", milli),
        ("u", micro),
        ("\u{B5}", micro),
        ("\u{3BC}", micro),
        ("n", nano),
        ("p", pico),
    ]
}

impl Notation {
    /// The number of stored units nearest to `text`.
    #[inline]
    pub fn parse<T: TryFrom<i128>>(&self, text: &str) -> Result<T, Invalid> {
        let (is_negative, magnitude) = self.signed(text)?;
        self.fit(if is_negative { -i128::from(magnitude) } else { magnitude.into() })
    }

    #[inline]
    pub(crate) fn fit<T: TryFrom<i128>>(&self, value: i128) -> Result<T, Invalid> {
        let is_unsigned = T::try_from(-1).is_err();
        let rule = if is_unsigned && value < 0 { "it cannot be negative" } else { TOO_LARGE };
        T::try_from(value).map_err(|_| check::broken_rule(self.name, rule))
    }

    fn signed(&self, text: &str) -> Result<(bool, u64), Invalid> {
        let refusal = |rule| check::broken_rule(self.name, rule);
        if text.trim().is_empty() {
            return Err(refusal("the text is empty"));
        }
        let (number, unit) = split_unit(text);
        let power = self.prefixes.iter().find_map(|&(prefix, power)| {
            let (start, symbol) = unit.split_at_checked(prefix.len())?;
            let is_ours =
                symbol.eq_ignore_ascii_case(self.symbol) || (self.may_be_bare && symbol.is_empty());
            (is_ours && start.eq_ignore_ascii_case(prefix)).then_some(power)
        });
        match (decimal(number, power.unwrap_or(0).into()), power) {
            (Err(NOT_A_NUMBER), _) => Err(refusal(NOT_A_NUMBER)),
            (outcome, Some(_)) => outcome.map_err(refusal),
            _ if unit.is_empty() => Err(check::clash(self.name, &"it needs a unit:", self.units)),
            _ => Err(check::clash(self.name, &"wrong unit; it takes", self.units)),
        }
    }
}

const NOT_A_NUMBER: &str = "the text is not a number";
const TOO_LARGE: &str = "the number is too large";

/// Splits `12 dB` into its number and its unit.
pub fn split_unit(text: &str) -> (&str, &str) {
    let number = text.trim_end_matches(|c| !matches!(c, '0'..='9' | '.' | ','));
    (number.trim(), text.get(number.len()..).unwrap_or_default().trim())
}

/// Reads `-1.5`, `−1,5` or `-15E-1`, times ten to the `power`, to the nearest integer. It gives
/// whether that is negative, and its magnitude.
pub fn decimal(text: &str, power: i32) -> Result<(bool, u64), &'static str> {
    let unsigned = text.strip_prefix(['-', '−']);
    let text = unsigned.or(text.strip_prefix('+')).unwrap_or(text);
    let (text, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    let mut digits = whole.bytes().chain(fraction.bytes()).map(|digit| digit.wrapping_sub(b'0'));
    let exponent = exponent.parse::<i16>().map_err(|_| NOT_A_NUMBER)?;
    if digits.clone().max().is_none_or(|digit| digit > 9) {
        return Err(NOT_A_NUMBER);
    }

    let before_point = (power + i32::from(exponent)).saturating_add_unsigned(whole.len() as u32);
    let mut value = 0_u64;
    for _ in 0..before_point {
        let digit = digits.next().unwrap_or(0).into();
        value = value.checked_mul(10).and_then(|tens| tens.checked_add(digit)).ok_or(TOO_LARGE)?;
    }
    let rounds_up = before_point >= 0 && digits.next() >= Some(5);
    Ok((unsigned.is_some(), value.checked_add(rounds_up.into()).ok_or(TOO_LARGE)?))
}
