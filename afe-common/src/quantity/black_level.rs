//! Black level in output LSBs.

use crate::error::attempt;
use crate::error::check::{self, Unit};
use crate::{Invalid, Lsb};

/// How a part's clamp register maps to the black level at its output. See
/// [`Part::BLACK_LEVEL`](crate::Part::BLACK_LEVEL).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct BlackLevelScale {
    min: Lsb,
    /// A step is a power of two quarters on every part, which spares a division.
    step_log2: u32,
    max_code: u16,
}

/// The scale `min` + `step` × code.
pub const fn black_level_scale(min: Lsb, step: Lsb, max_code: u16) -> BlackLevelScale {
    BlackLevelScale { min, step_log2: step.quarters().trailing_zeros(), max_code }
}

/// The level of a code that is known to be in range.
pub const fn level_of(scale: BlackLevelScale, code: u16) -> Lsb {
    Lsb::from_quarters(scale.min.quarters() + ((code as u32) << scale.step_log2))
}

impl BlackLevelScale {
    /// The lowest level.
    pub const fn min(self) -> Lsb {
        self.min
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
        let (level, min, max) = (level.quarters(), self.min.quarters(), self.max().quarters());
        attempt!(check::range(
            "black level",
            level as i64,
            min as i64,
            max as i64,
            Unit::QuarterLsb
        ));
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
