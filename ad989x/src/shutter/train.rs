//! The train of SUBCK pulses, and where it can end.

use super::raster::{Line, Raster};
use super::{Shutter, Timing};

/// The places that the last pulse can have.
pub struct Train<'a> {
    pub timing: &'a Timing,
    /// The field into which the train runs on.
    pub next: &'a Raster,
    /// The first line that cannot have a pulse.
    pub end: u16,
}

impl Train<'_> {
    pub const fn line(&self, number: u16) -> Line {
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
    pub const fn start(&self, shutter: &Shutter) -> u32 {
        let timing = self.timing;
        if shutter.count == 0 {
            return timing.raster.gate_end;
        }
        let toggle = if shutter.has_extra() { shutter.extra[1] } else { timing.pulse[1] };
        self.line(timing.first + shutter.count - 1).start + toggle as u32
    }

    /// The shutter whose exposure starts nearest to `wanted`, and that start.
    #[inline(always)]
    pub const fn nearest(&self, wanted: i32, is_precise: bool) -> (Shutter, u32) {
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
    pub const fn is_beyond(&self, shutter: &Shutter, miss: i32) -> bool {
        let Timing { first, ref raster, .. } = *self.timing;
        let count_at_limit = if miss < 0 { 0 } else { self.end - first };
        shutter.count == count_at_limit
            && miss.unsigned_abs() > raster.first_line_pixels() as u32 / 2
    }
}
