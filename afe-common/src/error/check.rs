//! Making an [`Invalid`].

use crate::error::invalid::{Cause, Invalid};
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
        Err(invalid(setting, Cause::Range { value, min, max, unit }))
    }
}

/// Passes a plain number through if it is at most `max`.
#[inline]
pub const fn at_most(setting: &'static str, value: u16, max: u16) -> Result<u16, Invalid> {
    crate::__attempt!(range(setting, value as i64, 0, max as i64, Unit::Count));
    Ok(value)
}

/// Refuses a value for a reason other than its range.
pub const fn bad_value(
    setting: &'static str,
    value: i64,
    unit: Unit,
    rule: &'static str,
) -> Invalid {
    invalid(setting, Cause::Value { value, unit, rule })
}

/// Refuses a combination.
pub const fn broken_rule(setting: &'static str, rule: &'static str) -> Invalid {
    invalid(setting, Cause::Rule(rule))
}

/// Refuses a setting because of another, whose name ends the sentence that `rule` begins.
pub const fn clash(setting: &'static str, rule: &'static str, other: &'static str) -> Invalid {
    invalid(setting, Cause::Clash { rule, other })
}

/// Says which of several settings of one name a refusal is about.
pub const fn indexed<T: Copy>(result: Result<T, Invalid>, index: usize) -> Result<T, Invalid> {
    match result {
        Ok(value) => Ok(value),
        Err(invalid) => {
            let index = if index > u16::MAX as usize { None } else { Some(index as u16) };
            Err(Invalid { index, ..invalid })
        }
    }
}

const fn invalid(setting: &'static str, cause: Cause) -> Invalid {
    Invalid { setting, index: None, cause }
}
