//! The VD and HD that the user's system supplies.

use core::ops::RangeInclusive;

use afe_common::internal::attempt;
use afe_common::internal::check::{self, Unit};
use afe_common::{Hertz, Invalid, Nanos};

use crate::Vsp226x;

/// "Still Function", last note: a field has more than 90 lines.
const MIN_LINES: i64 = 91;
/// Figure 2-2: the reach of the line and pixel counters.
const MAX_LINES: i64 = 2047;
const MAX_LINE_NANOPIXELS: u64 = 4095 * 1_000_000_000;
/// "VD-HD Relation": a line holds at least its HD pulse.
const MIN_LINE_NS: u32 = 1000;

/// The VD and HD that your system gives the chip. The driver checks every count of lines against
/// it, and works out exposure times from it. Nothing of it is sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct FieldTiming {
    lines: u16,
    line_time: Nanos,
}

impl FieldTiming {
    /// A field of `lines` HD pulses (the data manuals' A), `line_time` apart. The builder takes
    /// 91 to 2047 lines, each from 1 µs to 4095 pixels long.
    pub const fn new(lines: u16, line_time: Nanos) -> Self {
        Self { lines, line_time }
    }

    /// The lines from one VD to the next.
    pub const fn lines(self) -> u16 {
        self.lines
    }

    /// The time from one HD to the next.
    pub const fn line_time(self) -> Nanos {
        self.line_time
    }

    /// Checks the field, and the pixel rate that goes with it.
    pub(crate) const fn check<P: Vsp226x>(self, pixel_clock: Hertz) -> Result<(), Invalid> {
        let (rate, min, max) = (pixel_clock.get(), P::MIN_PIXEL_CLOCK, P::MAX_PIXEL_CLOCK);
        let (min, max) = (min.get() as i64, max.get() as i64);
        attempt!(check::range("pixel clock", rate as i64, min, max, Unit::Hertz));
        let lines = self.lines as i64;
        attempt!(check::range("field length", lines, MIN_LINES, MAX_LINES, Unit::Lines));
        // Only a refusal needs the division.
        let line = self.line_time.get();
        if line >= MIN_LINE_NS && line as u64 * rate as u64 <= MAX_LINE_NANOPIXELS {
            return Ok(());
        }
        let longest = quotient::<20>(MAX_LINE_NANOPIXELS, rate) as i64;
        check::range("line time", line as i64, MIN_LINE_NS as i64, longest, Unit::Nanos)
    }

    /// The same lines of the same pixels at another rate. The time is rounded down.
    pub(crate) const fn rescaled(self, from: Hertz, to: Hertz) -> Self {
        let nanopixels = self.line_time.get() as u64 * from.get() as u64;
        Self { line_time: Nanos::new(quotient::<20>(nanopixels, to.get())), ..self }
    }

    /// It wraps only for a field that [`check`](Self::check) refuses.
    pub(crate) const fn duration(self, lines: u16) -> Nanos {
        Nanos::new(self.line_time.get().wrapping_mul(lines as u32))
    }

    /// Turns a shutter count n into lines of integration, A - n - 1, and those back into n.
    pub(crate) const fn complement(self, lines: u16) -> u16 {
        self.lines.saturating_sub(lines).saturating_sub(1)
    }

    /// The most SUB pulses: A - 3, or what the register holds.
    const fn max_shutter_count<P: Vsp226x>(self) -> u16 {
        P::MAX_SHUTTER_COUNT - P::MAX_SHUTTER_COUNT.saturating_sub(self.lines.saturating_sub(3))
    }

    pub(crate) const fn exposure_lines_range<P: Vsp226x>(self) -> RangeInclusive<u16> {
        self.complement(self.max_shutter_count::<P>())..=self.complement(0)
    }

    #[inline]
    pub(crate) const fn check_count<P: Vsp226x>(self, count: u16) -> Result<u16, Invalid> {
        check::at_most("shutter count", count, self.max_shutter_count::<P>())
    }

    /// The shutter count that leaves `lines` of integration.
    #[inline]
    pub(crate) const fn count_for_lines<P: Vsp226x>(self, lines: u16) -> Result<u16, Invalid> {
        let allowed = self.exposure_lines_range::<P>();
        let (min, max) = (*allowed.start() as i64, *allowed.end() as i64);
        attempt!(check::range("exposure", lines as i64, min, max, Unit::Lines));
        Ok(self.complement(lines))
    }

    /// The shutter count that comes nearest to `time`.
    #[inline]
    pub(crate) const fn count_for_time<P: Vsp226x>(self, time: Nanos) -> Result<u16, Invalid> {
        let allowed = self.exposure_lines_range::<P>();
        let (min, max) = (self.duration(*allowed.start()), self.duration(*allowed.end()));
        let (time, line) = (time.get(), self.line_time.get());
        let (min, max) = (min.get() as i64, max.get() as i64);
        attempt!(check::range("exposure", time as i64, min, max, Unit::Nanos));
        Ok(self.complement(quotient::<11>(time as u64 + line as u64 / 2, line) as u16))
    }
}

/// `dividend / divisor`, or the most that `BITS` hold: 20 for a line's nanoseconds, 11 for lines.
/// The library's 64-bit division is a kilobyte on a Cortex-M0.
const fn quotient<const BITS: u32>(dividend: u64, divisor: u32) -> u32 {
    if dividend >> BITS >= divisor as u64 {
        return (1 << BITS) - 1;
    }
    // The bits of the quotient move into `low` as those of the dividend leave it.
    let (mut rest, mut low) = ((dividend >> BITS) as u32, (dividend as u32) << (32 - BITS));
    let mut left = BITS;
    while left > 0 {
        (rest, low, left) = (rest << 1 | low >> 31, low << 1, left - 1);
        if rest >= divisor {
            (rest, low) = (rest - divisor, low + 1);
        }
    }
    low
}
