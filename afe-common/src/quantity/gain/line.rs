//! A gain law that is straight in decibels, without a run-time division.

/// Fraction bits of a slope.
const FRACTION: u32 = 16;
/// Fraction bits of its reciprocal.
const RECIPROCAL_FRACTION: u32 = 20;

/// A line through zero. It holds for up to 60 dB, at 20 millidecibels a step or more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Line {
    slope: u32,
    reciprocal: u32,
}

impl Line {
    /// The line that rises by `millidb` in `steps`.
    pub const fn new(millidb: u32, steps: u32) -> Self {
        Self {
            slope: (millidb << FRACTION).div_ceil(steps),
            reciprocal: (steps << RECIPROCAL_FRACTION) / millidb,
        }
    }

    pub const fn millidb(self, steps: u32) -> i32 {
        ((steps * self.slope + (1 << FRACTION) / 2) >> FRACTION) as i32
    }

    pub const fn nearest(self, millidb: u32) -> u32 {
        // At most a sixteenth of a step low, so the answer is this or the next.
        let below = (millidb * self.reciprocal) >> RECIPROCAL_FRACTION;
        let midpoint = below * self.slope + self.slope / 2;
        below + (millidb << FRACTION > midpoint) as u32
    }
}
