//! Gain in decibels, in integers.

mod curve;
pub mod law;
mod line;
pub mod logarithm;

use core::fmt;

pub use law::GainLaw;

use crate::Invalid;
use crate::error::attempt;
use crate::error::check::{self, Unit};
use crate::error::text::Text;

/// An amplitude gain, to a thousandth of a decibel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Gain {
    millidb: i32,
}

impl Gain {
    /// From whole decibels. Saturates at the ends of the type.
    pub const fn from_db(db: i32) -> Self {
        Self::from_millidb(db.saturating_mul(1000))
    }

    /// From thousandths of a decibel.
    pub const fn from_millidb(millidb: i32) -> Self {
        Self { millidb }
    }

    /// The gain that turns an amplitude of `input` into `output`. Neither may be zero.
    ///
    /// ```
    /// # use afe_common::Gain;
    /// assert_eq!(Gain::from_ratio(1000, 100), Ok(Gain::from_db(20)));
    /// ```
    pub const fn from_ratio(output: u32, input: u32) -> Result<Self, Invalid> {
        let smaller = if output < input { output } else { input };
        attempt!(check::range("amplitude", smaller as i64, 1, u32::MAX as i64, Unit::Count));
        let level = logarithm::level(output) - logarithm::level(input);
        Ok(Self::from_millidb(logarithm::to_millidb(level)))
    }

    /// The value in thousandths of a decibel.
    pub const fn millidb(self) -> i32 {
        self.millidb
    }

    /// The amplitude that this gain makes of `input`, or `None` if that overflows. Pass the
    /// value that stands for 1 to get the linear ratio in any fixed-point format.
    ///
    /// ```
    /// # use afe_common::Gain;
    /// assert_eq!(Gain::from_db(6).amplify(1000), Some(1995));
    /// ```
    pub const fn amplify(self, input: u32) -> Option<u32> {
        let output = logarithm::amplify(self.millidb, input, 0);
        if output > u32::MAX as u64 { None } else { Some(output as u32) }
    }

    /// The gain of two stages in a row.
    #[must_use]
    pub const fn saturating_add(self, other: Self) -> Self {
        Self::from_millidb(self.millidb.saturating_add(other.millidb))
    }

    /// The gain that is left without the stage `other`.
    #[must_use]
    pub const fn saturating_sub(self, other: Self) -> Self {
        Self::from_millidb(self.millidb.saturating_sub(other.millidb))
    }
}

impl fmt::Display for Gain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(Text::quantity(self.millidb.into(), Unit::Millidb).as_str())
    }
}

/// See [Text](crate#text).
impl core::str::FromStr for Gain {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        super::parse::MILLIDB.parse(text).map(Self::from_millidb)
    }
}
