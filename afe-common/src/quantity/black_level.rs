//! Black level in output LSBs.

use crate::error::attempt;
use crate::error::check::{self, Bounds, Unit};
use crate::{Invalid, Lsb};

/// How a part's clamp register maps to the black level at its output. See
/// [`Part::BLACK_LEVEL`](crate::Part::BLACK_LEVEL).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct BlackLevelScale {
    levels: &'static Bounds,
    /// A step is a power of two quarters on every part, which spares a division.
    step_log2: u32,
    max_code: u16,
}

/// The black levels from `min` to `max`.
pub const fn black_levels(min: Lsb, max: Lsb) -> Bounds {
    let (min, max) = (min.quarters() as i16, max.quarters() as u16);
    Bounds { setting: "black level", min, max, unit: Unit::QuarterLsb }
}

/// The scale whose codes from 0 to `max_code` span `levels`.
pub const fn black_level_scale(levels: &'static Bounds, max_code: u16) -> BlackLevelScale {
    let step = (levels.max - levels.min as u16) / max_code;
    BlackLevelScale { levels, step_log2: step.trailing_zeros(), max_code }
}

/// The level of a code that is known to be in range.
pub const fn level_of(scale: BlackLevelScale, code: u16) -> Lsb {
    Lsb::from_quarters(scale.levels.min as u32 + ((code as u32) << scale.step_log2))
}

impl BlackLevelScale {
    /// The lowest level.
    pub const fn min(self) -> Lsb {
        level_of(self, 0)
    }

    /// The highest level.
    pub const fn max(self) -> Lsb {
        level_of(self, self.max_code)
    }

    /// The highest code.
    pub const fn max_code(self) -> u16 {
        self.max_code
    }

    /// The code nearest to `level`, which must be in range.
    #[inline]
    pub const fn code(self, level: Lsb) -> Result<u16, Invalid> {
        let (level, min) = (level.quarters(), self.levels.min as u32);
        attempt!(check::within(self.levels, level));
        let half_step = (1 << self.step_log2) / 2;
        Ok(((level - min + half_step) >> self.step_log2) as u16)
    }

    /// The level that `code` gives.
    #[inline]
    pub const fn level(self, code: u16) -> Result<Lsb, Invalid> {
        attempt!(check::at_most("black level code", code, self.max_code));
        Ok(level_of(self, code))
    }
}
