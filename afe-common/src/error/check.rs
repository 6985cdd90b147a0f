//! Making an [`Invalid`].

use crate::error::invalid::{Cause, HAS_INDEX, High, Invalid};
pub use crate::error::text::Unit;

/// `?` for `const fn`.
#[doc(hidden)]
#[macro_export]
macro_rules! __attempt {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(invalid) => return Err(invalid),
        }
    };
}

/// Refuses `value` unless it is in `min..=max`.
#[inline(always)]
pub const fn range(
    setting: &'static str,
    value: i64,
    min: i64,
    max: i64,
    unit: Unit,
) -> Result<(), Invalid> {
    if min <= value && value <= max {
        Ok(())
    } else {
        let (value, min, max) =
            (High::VALUE.split(value), High::MIN.split(min), High::MAX.split(max));
        let high = value.0 | min.0 | max.0;
        Err(invalid(setting, Cause::Range([value.1, min.1, max.1]), unit, high))
    }
}

/// Passes a plain number through if it is at most `max`.
#[inline]
pub const fn at_most(setting: &'static str, value: u16, max: u16) -> Result<u16, Invalid> {
    crate::__attempt!(range(setting, value as i64, 0, max as i64, Unit::Count));
    Ok(value)
}

/// Refuses a value for a reason other than its range.
#[inline(always)]
pub const fn bad_value(
    setting: &'static str,
    value: i64,
    unit: Unit,
    rule: &'static str,
) -> Invalid {
    let (high, low) = High::VALUE.split(value);
    invalid(setting, Cause::Value(low, rule), unit, high)
}

/// Refuses a combination.
pub const fn broken_rule(setting: &'static str, rule: &'static str) -> Invalid {
    invalid(setting, Cause::Rule(rule), Unit::Count, 0)
}

/// Refuses a setting because of another, whose name ends the sentence that `rule` begins.
pub const fn clash(setting: &'static str, rule: &'static &str, other: &'static str) -> Invalid {
    invalid(setting, Cause::Clash(rule, other), Unit::Count, 0)
}

/// Says which of several settings of one name a refusal is about.
pub const fn indexed<T: Copy>(result: Result<T, Invalid>, index: usize) -> Result<T, Invalid> {
    match result {
        Ok(value) => Ok(value),
        Err(invalid) => {
            let index =
                if index > u16::MAX as usize { 0 } else { (index as u32) << 16 | HAS_INDEX };
            Err(Invalid { rest: index | invalid.rest & 0xFFFF & !HAS_INDEX, ..invalid })
        }
    }
}

#[inline(always)]
const fn invalid(setting: &'static str, cause: Cause, unit: Unit, high: u32) -> Invalid {
    Invalid { setting, cause, rest: (unit as u32) << 12 | high }
}
