//! What can go wrong: a setting that the chip cannot take, or the bus.

use core::fmt;
use core::ops::RangeInclusive;

use crate::error::text::{Text, Unit};

/// Why a change did not reach the chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
// Every setter builds and returns one, so its size is much of a driver's flash. It is whole words,
// because the compiler moves anything smaller by calls to `memcpy`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Invalid {
    pub(crate) cause: Cause,
    /// From the top: the index (16 bits), the unit (4), whether there is an index (1), and the
    /// [`High`] bits of the cause's numbers.
    pub(crate) rest: u32,
}

pub(crate) const HAS_INDEX: u32 = 1 << 11;

/// Where a signed number's bits above its low 32 are kept: their place and width.
#[derive(Clone, Copy)]
pub(crate) struct High(u32, u32);

impl High {
    pub(crate) const VALUE: Self = Self(0, 6);
    pub(crate) const MIN: Self = Self(6, 2);
    pub(crate) const MAX: Self = Self(8, 3);

    /// A number's bits in `rest`, and its low 32. It saturates, though no limit comes near that.
    #[inline(always)]
    pub(crate) const fn split(self, number: i64) -> (u32, u32) {
        let top = (1 << (31 + self.1)) - 1;
        let number = if number > top {
            top
        } else if number < !top {
            !top
        } else {
            number
        };
        (((number >> 32) as u32 % (1 << self.1)) << self.0, number as u32)
    }

    const fn join(self, rest: u32, low: u32) -> i64 {
        let high = (rest << (32 - self.0 - self.1)) as i32 >> (32 - self.1);
        ((high as i64) << 32) + low as i64
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(u32)]
pub(crate) enum Cause {
    /// The value, the least and the most. Each cause starts with the setting's name.
    Range(&'static str, [u32; 3]),
    /// A range that is known beforehand, which takes less code at each check, and the value.
    Outside(&'static Bounds, u32),
    /// The same, with a top that is known only now.
    OutsideUpTo(&'static Bounds, u32, u32),
    Value(&'static str, u32, &'static str),
    Rule(&'static str, &'static str),
    Clash(&'static str, &'static &'static str, &'static str),
}

/// A setting's fixed range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Bounds {
    pub(crate) setting: &'static str,
    pub(crate) min: i16,
    pub(crate) max: u16,
    /// The value is signed if it is a gain.
    pub(crate) unit: Unit,
}

impl Invalid {
    /// The name of the setting.
    pub const fn setting(&self) -> &'static str {
        match self.cause {
            Cause::Outside(&Bounds { setting, .. }, _)
            | Cause::OutsideUpTo(&Bounds { setting, .. }, ..)
            | Cause::Range(setting, _)
            | Cause::Value(setting, ..)
            | Cause::Rule(setting, _)
            | Cause::Clash(setting, ..) => setting,
        }
    }

    /// Which one, where the setting is one of several: a channel, a region, a word of a script.
    pub const fn index(&self) -> Option<u16> {
        if self.rest & HAS_INDEX != 0 { Some((self.rest >> 16) as u16) } else { None }
    }

    /// The refused value, in the smallest unit of its type (millidecibels for a
    /// [`Gain`](crate::Gain)). `None` where a combination was refused.
    pub const fn value(&self) -> Option<i64> {
        match self.cause {
            Cause::Range(_, [low, ..]) | Cause::Value(_, low, _) => {
                Some(High::VALUE.join(self.rest, low))
            }
            Cause::Outside(Bounds { unit: Unit::Millidb, .. }, value) => Some(value as i32 as i64),
            Cause::Outside(_, value) | Cause::OutsideUpTo(_, value, _) => Some(value as i64),
            Cause::Rule(..) | Cause::Clash(..) => None,
        }
    }

    /// The range that the value missed, in the same unit.
    pub const fn allowed(&self) -> Option<RangeInclusive<i64>> {
        match self.cause {
            Cause::Range(_, [_, min, max]) => {
                Some(High::MIN.join(self.rest, min)..=High::MAX.join(self.rest, max))
            }
            Cause::Outside(bounds, _) => Some(bounds.min as i64..=bounds.max as i64),
            Cause::OutsideUpTo(bounds, _, max) => Some(bounds.min as i64..=max as i64),
            _ => None,
        }
    }

    #[doc(hidden)]
    pub const fn text(&self) -> Text {
        let mut text = Text::new();
        text.push(self.setting());
        if let Some(index) = self.index() {
            text.push("[");
            text.push_quantity(index as i64, Unit::Count);
            text.push("]");
        }
        let unit = match self.cause {
            Cause::Outside(bounds, _) | Cause::OutsideUpTo(bounds, ..) => bounds.unit,
            _ => Unit::ALL[(self.rest >> 12) as usize % 16 % Unit::ALL.len()],
        };
        if let Some(value) = self.value() {
            text.push(" is ");
            text.push_quantity(value, unit);
        }
        if let Some(allowed) = self.allowed() {
            text.push("; allowed: ");
            text.push_quantity(*allowed.start(), unit);
            if *allowed.start() != *allowed.end() {
                text.push(" to ");
                text.push_quantity(*allowed.end(), unit);
            }
        }
        match self.cause {
            Cause::Range(..) | Cause::Outside(..) | Cause::OutsideUpTo(..) => {}
            Cause::Value(_, _, rule) | Cause::Rule(_, rule) => {
                text.push(": ");
                text.push(rule);
            }
            Cause::Clash(_, rule, other) => {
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

#[cfg(feature = "defmt")]
impl defmt::Format for Invalid {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "{=str}", self.text().as_str());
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
