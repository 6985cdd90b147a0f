//! From an exposure to SUBCK's registers and back. The builder and the live setters share it.
//!
//! Lines and pixels count from the VD of the field whose sensor gates start the train of SUBCK
//! pulses, and run on through the next field. An exposure starts where the last pulse ends, or
//! with no pulse where the gate's does.

use core::ops::RangeInclusive;

use afe_common::internal::adi::NEVER;
use afe_common::internal::attempt;
use afe_common::internal::check::{self, Unit};
use afe_common::{Hertz, Invalid};

use super::Raster;
use super::scale::{Scale, fields_in};
use super::train::Train;
use crate::map::View;
use crate::registers::*;

/// The registers that set an exposure.
#[derive(Clone, Copy, Debug)]
pub struct Shutter {
    pub count: u16,
    /// The toggles of the high-precision pulse.
    pub extra: [u16; 2],
    /// The whole fields that a trigger adds.
    pub fields: u16,
}

impl Shutter {
    pub const REGISTERS: [Register; 4] = [SUBCKNUM, SUBCK2TOG1, SUBCK2TOG2, EXPOSURE];

    pub const fn plain(count: u16) -> Self {
        Self { count, extra: [NEVER; 2], fields: 0 }
    }

    pub const fn of(view: &View<'_>) -> Self {
        Self {
            count: view.value_or(SUBCKNUM, 0),
            extra: [view.value_or(SUBCK2TOG1, NEVER), view.value_or(SUBCK2TOG2, NEVER)],
            fields: view.value_or(EXPOSURE, 0),
        }
    }

    pub const fn has_extra(&self) -> bool {
        self.extra[0] & self.extra[1] != NEVER
    }

    pub const fn is_plain(&self) -> bool {
        !self.has_extra() && self.fields == 0
    }

    /// In the order of [`REGISTERS`](Self::REGISTERS).
    pub const fn values(&self) -> [u16; 4] {
        [self.count, self.extra[0], self.extra[1], self.fields]
    }
}

/// All that an exposure depends on.
#[derive(Clone, Copy, Debug)]
#[repr(C)] // Small fields first, which Thumb code reaches in one instruction.
pub struct Timing {
    /// Whether the field has sensor gates and SUBCK a pulse, so that there can be an exposure.
    pub has_train: bool,
    /// Whether the present shutter is known to be [plain](Shutter::is_plain).
    pub is_plain: bool,
    /// Whether a [`measure`](Self::measure) has seen the present registers, even if it failed.
    pub is_current: bool,
    /// The line of the first pulse, and the first line that cannot have one.
    pub(super) first: u16,
    pub(super) end: u16,
    pub(super) pulse: [u16; 2],
    pub raster: Raster,
    pub scale: Scale,
}

impl Timing {
    /// Not worked out yet.
    pub const UNKNOWN: Self = Self {
        has_train: false,
        is_plain: false,
        is_current: false,
        first: 0,
        end: 0,
        pulse: [0; 2],
        raster: Raster::EMPTY,
        scale: Scale::EMPTY,
    };

    /// Works it out afresh, in place, and returns the present shutter. A failure leaves it
    /// not [known](Self::is_known).
    pub const fn measure(&mut self, view: &View<'_>, rate: Hertz) -> Result<Shutter, Invalid> {
        self.invalidate();
        self.is_current = true;
        attempt!(self.raster.measure(view));
        if self.scale.rate.get() != rate.get() {
            self.scale = Scale::new(rate);
        }
        self.first = self.raster.gate_line + view.value_or(SUBCKSUPPRESS, 0) + 1;
        self.pulse = [view.value_or(SUBCK1TOG1, NEVER), view.value_or(SUBCK1TOG2, 0)];
        self.end = self.end_in(&self.raster, self.raster.gate_line);
        self.has_train = self.raster.has_gates()
            && view.value(SUBCKNUM).is_some()
            && Self::check_pulse(self.pulse[0], self.pulse[1]).is_ok();
        let shutter = Shutter::of(view);
        self.is_plain = shutter.is_plain();
        Ok(shutter)
    }

    #[inline(always)]
    pub const fn is_known(&self) -> bool {
        self.raster.lines > 0
    }

    /// For a change that no hook has seen.
    #[inline(always)]
    pub const fn invalidate(&mut self) {
        (self.has_train, self.is_plain, self.is_current) = (false, false, false);
        self.raster.lines = 0;
    }

    /// As [`measure`](Self::measure), for settings that can have an exposure.
    pub const fn measure_train(&mut self, view: &View<'_>, rate: Hertz) -> Result<(), Invalid> {
        attempt!(self.measure(view, rate));
        if self.has_train {
            return Ok(());
        }
        attempt!(view.get(SUBCKNUM));
        attempt!(Self::check_pulse(attempt!(view.get(SUBCK1TOG1)), attempt!(view.get(SUBCK1TOG2))));
        Err(check::broken_rule("exposure", "the field has no sensor gates to end it"))
    }

    pub const fn check_pulse(start: u16, end: u16) -> Result<(), Invalid> {
        attempt!(check::range("SUBCK start", start as i64, 0, NEVER as i64 - 2, Unit::Pixels));
        check::range("SUBCK end", end as i64, start as i64 + 1, NEVER as i64 - 1, Unit::Pixels)
    }

    /// Where the train must end if it runs on into `next`: at `limit` there, or at a short line.
    pub(super) const fn end_in(&self, next: &Raster, limit: u16) -> u16 {
        let lines = self.raster.lines;
        let mut end = self.raster.first_without(self.pulse[1], self.first);
        if end == lines {
            end += min(limit, next.first_without(self.pulse[1], self.first.saturating_sub(lines)));
        }
        if end < self.first { self.first } else { end }
    }

    pub(super) const fn train(&self) -> Train<'_> {
        Train { timing: self, next: &self.raster, end: self.end }
    }

    /// Checks registers that have come some other way.
    pub const fn check(&self, shutter: &Shutter) -> Result<(), Invalid> {
        attempt!(self.for_count(shutter.count));
        if shutter.count == 0 || !shutter.has_extra() {
            return Ok(());
        }
        let last = self.train().line(self.first + shutter.count - 1).pixels as i64 - 1;
        let (start, end) = (shutter.extra[0] as i64, shutter.extra[1] as i64);
        attempt!(check::range("SUBCK2TOG1", start, self.pulse[1] as i64 + 1, last, Unit::Pixels));
        check::range("SUBCK2TOG2", end, start + 1, last, Unit::Pixels)
    }
}

/// Counting lines.
impl Timing {
    #[inline]
    pub const fn for_count(&self, count: u16) -> Result<Shutter, Invalid> {
        Ok(Shutter::plain(attempt!(check::at_most("shutter count", count, self.end - self.first))))
    }

    /// The lines from the last pulse's to the sensor gates'.
    pub const fn lines(&self, count: u16) -> u16 {
        match count {
            0 => self.raster.lines,
            _ => (self.raster.lines + self.raster.gate_line + 1).saturating_sub(self.first + count),
        }
    }

    /// Suppression leaves a gap between this and the whole field.
    pub const fn lines_range(&self) -> RangeInclusive<u16> {
        let has_gap = self.first > self.raster.gate_line + 1 && self.end > self.first;
        self.lines(self.end - self.first)..=self.lines(has_gap as u16)
    }

    #[inline]
    pub const fn for_lines(&self, lines: u16) -> Result<Shutter, Invalid> {
        if lines == self.raster.lines {
            return Ok(Shutter::plain(0));
        }
        let range = self.lines_range();
        let (min, max) = (*range.start() as i64, *range.end() as i64);
        attempt!(check::range("exposure", lines as i64, min, max, Unit::Lines));
        Ok(Shutter::plain(self.lines(1) + 1 - lines))
    }

    /// Lines that the shutter cannot give in a field go to the nearest that it can.
    pub const fn for_long_lines(&self, lines: u32) -> Result<Shutter, Invalid> {
        let (range, field) = (self.lines_range(), self.raster.lines as u32);
        let (min, max) = (*range.start() as u32, *range.end() as u32);
        let longest = (NEVER as u32 + 1) * field;
        attempt!(check::range("exposure", lines as i64, min as i64, longest as i64, Unit::Lines));
        let (fields, rest) = fields_in(lines.saturating_sub(1) as u64, field);
        let (fields, rest) = match rest + 1 {
            rest if 2 * rest < min => (fields - 1, field),
            rest if rest < min => (fields, min),
            rest if 2 * rest > max + field => (fields, field),
            rest if rest > max => (fields, max),
            rest => (fields, rest),
        };
        Ok(Shutter { fields, ..attempt!(self.for_lines(rest as u16)) })
    }
}

pub(super) const fn min(a: u16, b: u16) -> u16 {
    if a < b { a } else { b }
}
