//! The arithmetic of an auto-exposure loop.

use core::ops::RangeInclusive;

use crate::error::attempt;
use crate::error::check::{self, Unit};
use crate::quantity::gain::logarithm;
use crate::{Gain, Invalid, Lsb};

/// An integration time in lines together with a gain. The picture's brightness is their product.
///
/// ```
/// use afe_common::{Exposure, Gain, Lsb};
///
/// // 100 lines at 0 dB gave a mean of 72 over a black level of 32. The target is 432.
/// let gain = Gain::from_db(0).retarget(Lsb::new(72), Lsb::new(432), Lsb::new(32))?;
/// assert_eq!(gain, Gain::from_db(20));
///
/// // The shutter takes as much of that as it can.
/// let next = Exposure::new(100, gain).split(2..=500, Gain::from_db(0)..=Gain::from_db(36))?;
/// assert_eq!((next.lines(), next.gain().millidb()), (500, 6021));
/// # Ok::<(), afe_common::Invalid>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Exposure {
    lines: u16,
    gain: Gain,
}

impl Exposure {
    /// The exposure of `lines` at `gain`. Neither need be within a part's range.
    pub const fn new(lines: u16, gain: Gain) -> Self {
        Self { lines, gain }
    }

    /// The integration time in lines.
    pub const fn lines(self) -> u16 {
        self.lines
    }

    /// The gain.
    pub const fn gain(self) -> Gain {
        self.gain
    }

    /// The same brightness with as many lines, and so as little gain and noise, as the ranges
    /// allow. It refuses a brightness that they cannot reach, naming the gain that it would need.
    ///
    /// Start `gains` at 0 dB or more if highlights must reach full scale.
    pub fn split(
        self,
        lines: RangeInclusive<u16>,
        gains: RangeInclusive<Gain>,
    ) -> Result<Self, Invalid> {
        LongExposure::from(self).split(widen(lines), gains).map(Self::narrow)
    }

    /// As [`split`](Self::split), but a brightness out of reach gives the nearest one. It still
    /// refuses zero lines and an empty range.
    pub fn split_saturating(
        self,
        lines: RangeInclusive<u16>,
        gains: RangeInclusive<Gain>,
    ) -> Result<Self, Invalid> {
        LongExposure::from(self).split_saturating(widen(lines), gains).map(Self::narrow)
    }

    fn narrow(split: LongExposure) -> Self {
        Self::new(split.lines as u16, split.gain)
    }
}

fn widen(lines: RangeInclusive<u16>) -> RangeInclusive<u32> {
    (*lines.start()).into()..=(*lines.end()).into()
}

/// An [`Exposure`] that can be longer than 65,535 lines, for a shutter that stays open for many
/// fields.
///
/// ```
/// use afe_common::{Gain, LongExposure};
///
/// let dim = LongExposure::new(50_000, Gain::from_db(26));
/// let next = dim.split(1..=500_000, Gain::from_db(0)..=Gain::from_db(36))?;
/// assert_eq!((next.lines(), next.gain()), (500_000, Gain::from_db(6)));
/// # Ok::<(), afe_common::Invalid>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct LongExposure {
    lines: u32,
    gain: Gain,
}

impl From<Exposure> for LongExposure {
    fn from(exposure: Exposure) -> Self {
        Self::new(exposure.lines.into(), exposure.gain)
    }
}

impl LongExposure {
    /// The exposure of `lines` at `gain`. Neither need be within a part's range.
    pub const fn new(lines: u32, gain: Gain) -> Self {
        Self { lines, gain }
    }

    /// The integration time in lines.
    pub const fn lines(self) -> u32 {
        self.lines
    }

    /// The gain.
    pub const fn gain(self) -> Gain {
        self.gain
    }

    /// As [`Exposure::split`].
    pub fn split(
        self,
        lines: RangeInclusive<u32>,
        gains: RangeInclusive<Gain>,
    ) -> Result<Self, Invalid> {
        let split = self.with_most_lines(lines, &gains)?;
        let [gain, min, max] = [split.gain, *gains.start(), *gains.end()].map(Gain::millidb);
        check::range("gain", gain.into(), min.into(), max.into(), Unit::Millidb).map(|()| split)
    }

    /// As [`Exposure::split_saturating`].
    pub fn split_saturating(
        self,
        lines: RangeInclusive<u32>,
        gains: RangeInclusive<Gain>,
    ) -> Result<Self, Invalid> {
        let Self { lines, gain } = self.with_most_lines(lines, &gains)?;
        Ok(Self { lines, gain: gain.max(*gains.start()).min(*gains.end()) })
    }

    fn with_most_lines(
        self,
        lines: RangeInclusive<u32>,
        gains: &RangeInclusive<Gain>,
    ) -> Result<Self, Invalid> {
        let (fewest, most) = (*lines.start(), *lines.end());
        check::range("exposure", self.lines.into(), 1, u32::MAX.into(), Unit::Lines)?;
        check::range("shortest exposure", fewest.into(), 1, most.into(), Unit::Lines)?;
        if gains.is_empty() {
            return Err(check::broken_rule("gain range", "it is empty"));
        }
        // Sixteen fraction bits, to round down: the gain can only make up for too few lines.
        let spare = self.gain.saturating_sub(*gains.start());
        let wanted = logarithm::amplify(spare.millidb(), self.lines, 16) >> 16;
        let lines = wanted.max(fewest.into()).min(most.into()) as u32;
        let rest = Gain::from_ratio(self.lines, lines)?;
        Ok(Self { lines, gain: self.gain.saturating_add(rest) })
    }
}

impl Gain {
    /// The gain that brings a level to `target`, given that it was `measured` at this gain. Both
    /// are as read at the output, and must be above the `black` level, which gain does not move.
    ///
    /// A clipped measurement understates the excess, so a loop needs more passes from there.
    pub const fn retarget(self, measured: Lsb, target: Lsb, black: Lsb) -> Result<Self, Invalid> {
        let measured = attempt!(above_black("measured level", measured, black));
        let target = attempt!(above_black("target level", target, black));
        Ok(self.saturating_add(attempt!(Self::from_ratio(target, measured))))
    }
}

const fn above_black(setting: &'static str, level: Lsb, black: Lsb) -> Result<u32, Invalid> {
    match level.quarters().saturating_sub(black.quarters()) {
        0 => {
            let rule = "it must be above the black level";
            Err(check::bad_value(setting, level.quarters() as i64, Unit::QuarterLsb, rule))
        }
        signal => Ok(signal),
    }
}
