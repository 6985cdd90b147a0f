//! The VD and HD that the user's system supplies.

use afe_common::internal::attempt;
use afe_common::internal::check::{self, Unit};
use afe_common::{Hertz, Invalid, Nanos};

/// "Still Function", last note: a field has more than 90 lines.
const MIN_LINES: i64 = 91;
/// Figure 2-2: the reach of the line and pixel counters.
const MAX_LINES: i64 = 2047;
const MAX_LINE_PIXELS: u64 = 4095;
/// "VD-HD Relation": a line holds at least its HD pulse.
const MIN_LINE_NS: i64 = 1000;

/// The VD and HD that your system gives the chip. The driver checks every count of lines against
/// it, and works out exposure times from it. Nothing of it is sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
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

    pub(crate) const fn check(self, pixel_clock: Hertz) -> Result<(), Invalid> {
        let lines = self.lines as i64;
        attempt!(check::range("field length", lines, MIN_LINES, MAX_LINES, Unit::Lines));
        let longest = match (MAX_LINE_PIXELS * 1_000_000_000).checked_div(pixel_clock.get() as u64)
        {
            Some(nanos) => nanos as i64,
            None => 0,
        };
        check::range("line time", self.line_time.get() as i64, MIN_LINE_NS, longest, Unit::Nanos)
    }

    pub(crate) const fn duration(self, lines: u16) -> Nanos {
        Nanos::new(self.line_time.get().saturating_mul(lines as u32))
    }

    /// The whole lines nearest to a time within the field.
    pub(crate) const fn nearest_lines(self, time: Nanos) -> u16 {
        let line = self.line_time.get();
        match time.get().saturating_add(line / 2).checked_div(line) {
            Some(lines) => lines as u16,
            None => 0,
        }
    }

    /// Turns a shutter count n into lines of integration, A - n - 1, and those back into n.
    pub(crate) const fn complement(self, lines: u16) -> u16 {
        self.lines.saturating_sub(lines).saturating_sub(1)
    }

    /// The most SUB pulses: A - 3, or what the register holds.
    pub(crate) const fn max_shutter_count(self, register_max: u16) -> u16 {
        let in_field = self.lines.saturating_sub(3);
        register_max - register_max.saturating_sub(in_field)
    }
}
