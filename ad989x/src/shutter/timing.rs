//! From an exposure to SUBCK's registers and back. The builder and the live setters share it.
//!
//! Lines and pixels count from the VD of the field whose sensor gates start the train of SUBCK
//! pulses, and run on through the next field. An exposure starts where the last pulse ends, or
//! with no pulse where the gate's does.

use core::ops::RangeInclusive;

use afe_common::internal::adi::NEVER;
use afe_common::internal::attempt;
use afe_common::internal::check::{self, Unit};
use afe_common::{Hertz, Invalid, Micros, Nanos};

use super::raster::{Line, Raster};
use super::scale::{Scale, micros_of, pixels_in};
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

    pub const fn values(&self) -> [(Register, u16); 4] {
        let Self { count, extra: [first, second], fields } = *self;
        [(SUBCKNUM, count), (SUBCK2TOG1, first), (SUBCK2TOG2, second), (EXPOSURE, fields)]
    }
}

/// All that an exposure depends on.
#[derive(Clone, Copy, Debug)]
#[repr(C)] // Small fields first, which Thumb code reaches in one instruction.
pub struct Timing {
    /// Whether [`require_train`](Self::require_train) passes.
    pub has_train: bool,
    /// Whether the present shutter is known to be [plain](Shutter::is_plain).
    pub is_plain: bool,
    /// The line of the first pulse, and the first line that cannot have one.
    first: u16,
    end: u16,
    pulse: [u16; 2],
    pub raster: Raster,
    scale: Scale,
}

impl Timing {
    /// Not worked out yet.
    pub const UNKNOWN: Self = Self {
        has_train: false,
        is_plain: false,
        first: 0,
        end: 0,
        pulse: [0; 2],
        raster: Raster::EMPTY,
        scale: Scale::EMPTY,
    };

    pub const fn of(view: &View<'_>, rate: Hertz) -> Result<Self, Invalid> {
        let raster = attempt!(Raster::of(view));
        let mut timing = Self {
            has_train: Self::require_train(view, &raster).is_ok(),
            is_plain: Shutter::of(view).is_plain(),
            first: raster.gate_line + view.value_or(SUBCKSUPPRESS, 0) + 1,
            end: 0,
            pulse: [view.value_or(SUBCK1TOG1, 0), view.value_or(SUBCK1TOG2, 0)],
            raster,
            scale: Scale::new(rate),
        };
        timing.end = timing.end_in(&raster, raster.gate_line);
        Ok(timing)
    }

    /// For a change that no hook has seen.
    #[inline(always)]
    pub const fn invalidate(&mut self) {
        (self.has_train, self.is_plain, self.raster.lines) = (false, false, 0);
    }

    /// As [`of`](Self::of), for settings that can have an exposure.
    pub const fn with_train(view: &View<'_>, rate: Hertz) -> Result<Self, Invalid> {
        let timing = attempt!(Self::of(view, rate));
        attempt!(Self::require_train(view, &timing.raster));
        Ok(timing)
    }

    const fn require_train(view: &View<'_>, raster: &Raster) -> Result<(), Invalid> {
        attempt!(view.get(SUBCKNUM));
        let (start, end) = (attempt!(view.get(SUBCK1TOG1)), attempt!(view.get(SUBCK1TOG2)));
        attempt!(Self::check_pulse(start, end));
        if !raster.has_gates() {
            return Err(check::broken_rule("exposure", "the field has no sensor gates to end it"));
        }
        Ok(())
    }

    pub const fn check_pulse(start: u16, end: u16) -> Result<(), Invalid> {
        attempt!(check::range("SUBCK start", start as i64, 0, NEVER as i64 - 2, Unit::Pixels));
        check::range("SUBCK end", end as i64, start as i64 + 1, NEVER as i64 - 1, Unit::Pixels)
    }

    /// Where the train must end if it runs on into `next`: at `limit` there, or at a short line.
    const fn end_in(&self, next: &Raster, limit: u16) -> u16 {
        let lines = self.raster.lines;
        let mut end = self.raster.first_without(self.pulse[1], self.first);
        if end == lines {
            end += min(limit, next.first_without(self.pulse[1], self.first.saturating_sub(lines)));
        }
        if end < self.first { self.first } else { end }
    }

    const fn train(&self) -> Train<'_> {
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
        let Some(fields) = lines.saturating_sub(1).checked_div(field) else {
            return Ok(Shutter::plain(0));
        };
        let (fields, rest) = match lines - fields * field {
            rest if 2 * rest < min => (fields - 1, field),
            rest if rest < min => (fields, min),
            rest if 2 * rest > max + field => (fields, field),
            rest if rest > max => (fields, max),
            rest => (fields, rest),
        };
        Ok(Shutter { fields: fields as u16, ..attempt!(self.for_lines(rest as u16)) })
    }
}

/// Counting time.
impl Timing {
    /// Where an exposure within a field ends.
    const fn next_gate_end(&self) -> u32 {
        self.raster.pixels + self.raster.gate_end
    }

    /// Without the fields that a trigger adds.
    #[inline]
    pub const fn time(&self, shutter: &Shutter) -> Nanos {
        self.time_from(self.train().start(shutter))
    }

    #[inline(never)]
    const fn time_from(&self, start: u32) -> Nanos {
        self.scale.nanos(self.next_gate_end().saturating_sub(start))
    }

    pub const fn long_time(&self, shutter: &Shutter, rate: Hertz) -> Micros {
        let end = shutter.fields as u64 * self.raster.pixels as u64 + self.next_gate_end() as u64;
        micros_of(end.saturating_sub(self.train().start(shutter) as u64), rate)
    }

    /// The nearest exposure within a field, in whole lines unless it `is_precise`.
    #[inline(always)]
    pub const fn for_time(
        &self,
        time: Nanos,
        is_precise: bool,
    ) -> Result<(Shutter, Nanos), Invalid> {
        let (train, pixels) = (self.train(), self.scale.pixels(time));
        let wanted = (self.next_gate_end() as i32).wrapping_sub(pixels as i32);
        let (shutter, start) = train.nearest(wanted, is_precise);
        if train.is_beyond(&shutter, wanted.wrapping_sub(start as i32)) {
            attempt!(self.check_time(time, is_precise));
        }
        Ok((shutter, self.time_from(start)))
    }

    #[cold]
    #[inline(never)]
    const fn check_time(&self, time: Nanos, is_precise: bool) -> Result<(), Invalid> {
        let (_, latest) = self.train().nearest(self.next_gate_end() as i32, is_precise);
        let (min, max) = (self.time_from(latest), self.time_from(self.raster.gate_end));
        check::range("exposure", time.get() as i64, min.get() as i64, max.get() as i64, Unit::Nanos)
    }

    /// The nearest exposure of any length, with its start. It is followed by a field like `next`,
    /// and ends at that field's sensor gates, or if `ends_at_vd` at its start.
    pub const fn for_long_time(
        &self,
        time: Micros,
        rate: Hertz,
        next: &Raster,
        ends_at_vd: bool,
    ) -> Result<(Shutter, u32, Micros), Invalid> {
        let (field, earliest) = (self.raster.pixels as u64, self.raster.gate_end as u64);
        let (tail, limit) = if ends_at_vd { (0, 0) } else { (next.gate_end, next.gate_line) };
        let pixels = pixels_in(time, rate);
        let (mut fields, mut train) = (0, self.train());
        match (pixels + earliest).saturating_sub(tail as u64 + 1).checked_div(field) {
            Some(whole @ 1..) => fields = if whole > NEVER as u64 { NEVER } else { whole as u16 },
            _ => (train.next, train.end) = (next, min(self.end, self.end_in(next, limit))),
        }

        let mut end = (fields as u64 + 1) * field + tail as u64;
        let wanted = end as i64 - pixels as i64;
        let wanted = if wanted < -(field as i64) { -(field as i32) } else { wanted as i32 };
        let (mut shutter, mut start) = train.nearest(wanted, false);
        let miss = wanted - start as i32;
        if fields > 0 && miss > self.next_gate_end() as i32 - wanted {
            (shutter, start, fields, end) =
                (Shutter::plain(0), self.raster.gate_end, fields - 1, end - field);
        } else if train.is_beyond(&shutter, miss) && fields == if miss < 0 { NEVER } else { 0 } {
            let (_, latest) = train.nearest(self.next_gate_end() as i32, false);
            let min = micros_of((field + tail as u64).saturating_sub(latest as u64), rate);
            let max = micros_of((NEVER as u64 + 1) * field + tail as u64 - earliest, rate);
            let value = if time.get() > i64::MAX as u64 { i64::MAX } else { time.get() as i64 };
            attempt!(check::range(
                "exposure",
                value,
                min.get() as i64,
                max.get() as i64,
                Unit::Micros
            ));
        }
        Ok((
            Shutter { fields, ..shutter },
            start,
            micros_of(end.saturating_sub(start as u64), rate),
        ))
    }
}

/// The places that the last pulse can have.
struct Train<'a> {
    timing: &'a Timing,
    /// The field into which the train runs on.
    next: &'a Raster,
    /// The first line that cannot have a pulse.
    end: u16,
}

impl Train<'_> {
    const fn line(&self, number: u16) -> Line {
        match number.checked_sub(self.timing.raster.lines) {
            Some(number) => self.of_next(self.next.line(number)),
            None => self.timing.raster.line(number),
        }
    }

    #[inline(always)]
    const fn line_at(&self, pixel: u32) -> Line {
        match pixel.checked_sub(self.timing.raster.pixels) {
            Some(pixel) => self.of_next(self.next.line_at(pixel)),
            None => self.timing.raster.line_at(pixel),
        }
    }

    #[inline(always)]
    const fn of_next(&self, line: Line) -> Line {
        let raster = &self.timing.raster;
        Line { number: line.number + raster.lines, start: line.start + raster.pixels, ..line }
    }

    /// Where the exposure starts.
    const fn start(&self, shutter: &Shutter) -> u32 {
        let timing = self.timing;
        if shutter.count == 0 {
            return timing.raster.gate_end;
        }
        let toggle = if shutter.has_extra() { shutter.extra[1] } else { timing.pulse[1] };
        self.line(timing.first + shutter.count - 1).start + toggle as u32
    }

    /// The shutter whose exposure starts nearest to `wanted`, and that start.
    #[inline(always)]
    const fn nearest(&self, wanted: i32, is_precise: bool) -> (Shutter, u32) {
        let Timing { first, pulse: [on, off], ref raster, .. } = *self.timing;
        let wanted = if wanted < 0 { 0 } else { wanted as u32 };
        let mut line = self.line_at(wanted.saturating_sub(off as u32));
        if line.number >= self.end {
            line = self.line(self.end - 1);
        }
        let (mut shutter, mut start, later) = match line.number.checked_sub(first) {
            Some(before) => {
                let start = line.start + off as u32;
                (Shutter::plain(before + 1), start, start + line.pixels as u32)
            }
            None => (Shutter::plain(0), raster.gate_end, self.line(first).start + off as u32),
        };

        // The extra pulse is as wide as the others, and follows the last by a pixel at least.
        let earliest = 2 * off - on + 1;
        if is_precise && shutter.count > 0 && earliest < line.pixels {
            let end = match wanted - line.start {
                end if end < earliest as u32 => earliest,
                end if end < line.pixels as u32 => end as u16,
                _ => line.pixels - 1,
            };
            if wanted.abs_diff(line.start + end as u32) < wanted - start {
                (shutter.extra, start) = ([end - (off - on), end], line.start + end as u32);
            }
        }
        if first + shutter.count < self.end && wanted.abs_diff(later) < wanted.abs_diff(start) {
            return (Shutter::plain(shutter.count + 1), later);
        }
        (shutter, start)
    }

    /// Whether a wish that `shutter` misses by so many pixels is over half a line out of range.
    #[inline]
    const fn is_beyond(&self, shutter: &Shutter, miss: i32) -> bool {
        let Timing { first, ref raster, .. } = *self.timing;
        let count_at_limit = if miss < 0 { 0 } else { self.end - first };
        shutter.count == count_at_limit
            && miss.unsigned_abs() > raster.first_line_pixels() as u32 / 2
    }
}

const fn min(a: u16, b: u16) -> u16 {
    if a < b { a } else { b }
}
