//! Making an [`Invalid`].

pub use crate::error::invalid::Bounds;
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
        Err(invalid(Cause::Range(setting, [value.1, min.1, max.1]), unit, high))
    }
}

/// As [`range`], for a setting that firmware changes often. A gain is given as its bits.
#[inline(always)]
pub(crate) const fn within(bounds: &'static Bounds, value: u32) -> Result<(), Invalid> {
    if value.wrapping_sub(bounds.min as u32) <= (bounds.max as i32 - bounds.min as i32) as u32 {
        Ok(())
    } else {
        Err(Invalid { cause: Cause::Outside(bounds, value), rest: 0 })
    }
}

/// Refuses a value below `bounds`, whose top is `max` instead.
#[inline(always)]
pub(crate) const fn too_low(bounds: &'static Bounds, value: u32, max: u32) -> Invalid {
    Invalid { cause: Cause::OutsideUpTo(bounds, value, max), rest: 0 }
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
    invalid(Cause::Value(setting, low, rule), unit, high)
}

/// Refuses a combination.
pub const fn broken_rule(setting: &'static str, rule: &'static str) -> Invalid {
    invalid(Cause::Rule(setting, rule), Unit::Count, 0)
}

/// Refuses a setting because of another, whose name ends the sentence that `rule` begins.
pub const fn clash(setting: &'static str, rule: &'static &str, other: &'static str) -> Invalid {
    invalid(Cause::Clash(setting, rule, other), Unit::Count, 0)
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
const fn invalid(cause: Cause, unit: Unit, high: u32) -> Invalid {
    Invalid { cause, rest: (unit as u32) << 12 | high }
}
