//! What can go wrong: a setting that the chip cannot take, or the bus.

use core::fmt;
use core::ops::RangeInclusive;

use crate::error::text::{Text, Unit};

/// Why a change did not reach the chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E> {
    /// The change was refused. Nothing was sent and the driver is as it was.
    Invalid(Invalid),
    /// The transport failed. The driver keeps the change, and its next send rewrites every
    /// register, since a broken frame can land anywhere.
    Bus(E),
}

impl<E> From<Invalid> for Error<E> {
    fn from(invalid: Invalid) -> Self {
        Self::Invalid(invalid)
    }
}

impl<E: fmt::Debug> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid(invalid) => fmt::Display::fmt(invalid, f),
            Self::Bus(cause) => write!(f, "bus error: {cause:?}"),
        }
    }
}

impl<E: fmt::Debug> core::error::Error for Error<E> {}

/// A setting that the chip cannot take. It prints as, for example,
/// `gain is 40 dB; allowed: -0.4 dB to 36.174 dB`. That wording may change.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Invalid {
    pub(crate) setting: &'static str,
    pub(crate) index: Option<u16>,
    pub(crate) cause: Cause,
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum Cause {
    Range { value: i64, min: i64, max: i64, unit: Unit },
    Value { value: i64, unit: Unit, rule: &'static str },
    Rule(&'static str),
    Clash { rule: &'static str, other: &'static str },
}

impl Invalid {
    /// The name of the setting.
    pub const fn setting(&self) -> &'static str {
        self.setting
    }

    /// Which one, where the setting is one of several: a channel, a region, a word of a script.
    pub const fn index(&self) -> Option<u16> {
        self.index
    }

    /// The refused value, in the smallest unit of its type (millidecibels for a
    /// [`Gain`](crate::Gain)). `None` where a combination was refused.
    pub const fn value(&self) -> Option<i64> {
        match self.cause {
            Cause::Range { value, .. } | Cause::Value { value, .. } => Some(value),
            Cause::Rule(_) | Cause::Clash { .. } => None,
        }
    }

    /// The range that the value missed, in the same unit.
    pub const fn allowed(&self) -> Option<RangeInclusive<i64>> {
        match self.cause {
            Cause::Range { min, max, .. } => Some(min..=max),
            _ => None,
        }
    }

    #[doc(hidden)]
    pub const fn text(&self) -> Text {
        let mut text = Text::new();
        text.push(self.setting);
        if let Some(index) = self.index {
            text.push("[");
            text.push_quantity(index as i64, Unit::Count);
            text.push("]");
        }
        if let Cause::Range { value, unit, .. } | Cause::Value { value, unit, .. } = self.cause {
            text.push(" is ");
            text.push_quantity(value, unit);
        }
        match self.cause {
            Cause::Range { min, max, unit, .. } => {
                text.push("; allowed: ");
                text.push_quantity(min, unit);
                if min != max {
                    text.push(" to ");
                    text.push_quantity(max, unit);
                }
            }
            Cause::Value { rule, .. } | Cause::Rule(rule) => {
                text.push(": ");
                text.push(rule);
            }
            Cause::Clash { rule, other } => {
                text.push(": ");
                text.push(rule);
                text.push(" ");
                text.push(other);
            }
        }
        text
    }
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text().as_str())
    }
}

// `unwrap` and `main` print errors with `Debug`, so it gives the message too.
impl fmt::Debug for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for Invalid {}

/// Evaluates a `Result<T, Invalid>` at compile time and gives the `T`. A refusal becomes a
/// compile error with the message that it would have at run time.
///
/// ```
/// # use afe_common::{Gain, checked};
/// const DOUBLE: Gain = checked!(Gain::from_ratio(2, 1));
/// assert_eq!(DOUBLE.millidb(), 6021);
/// ```
///
/// ```compile_fail,E0080
/// # use afe_common::{Gain, checked};
/// const NOTHING: Gain = checked!(Gain::from_ratio(0, 1));
/// ```
#[macro_export]
macro_rules! checked {
    ($result:expr $(,)?) => {
        const {
            let result: ::core::result::Result<_, $crate::Invalid> = $result;
            match result {
                ::core::result::Result::Ok(value) => value,
                ::core::result::Result::Err(invalid) => {
                    ::core::panic!("{}", $crate::Invalid::text(&invalid).as_str())
                }
            }
        }
    };
}
