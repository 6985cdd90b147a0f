//! The lines of a field and their lengths, as the registers give them.

use afe_common::Invalid;
use afe_common::internal::adi::NEVER;
use afe_common::internal::check::{self, Unit};
use afe_common::internal::{at_mut, attempt};

use crate::map::View;
use crate::registers::*;

const AREAS: usize = 8;
const GATES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C)] // Small fields first, which Thumb code reaches in one instruction.
pub struct Raster {
    pub lines: u16,
    /// Past the last line if the field has no sensor gates.
    pub gate_line: u16,
    /// The pixels from VD to the end of the first gate pulse, which ends an exposure.
    pub gate_end: u32,
    pub pixels: u32,
    /// The last line may be a run of its own.
    runs: [Run; AREAS + 1],
}

/// Lines of one length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct Run {
    /// The line after them.
    end: u16,
    pixels: u16,
    /// At most 2^20 / `pixels`, for a Cortex-M0, which cannot divide.
    reciprocal: u16,
}

impl Run {
    const EMPTY: Self = Self { end: 0, pixels: 0, reciprocal: 0 };

    const fn new(end: u16, pixels: u16) -> Self {
        let reciprocal = if pixels > 16 { ((1 << 20) / pixels as u32) as u16 } else { u16::MAX };
        Self { end, pixels, reciprocal }
    }

    /// The whole lines in fewer `pixels` than the run has.
    #[inline(always)]
    const fn lines_in(&self, mut pixels: u32) -> u32 {
        let mut lines = 0;
        while pixels >= self.pixels as u32 {
            let more =
                ((pixels - self.pixels as u32).wrapping_mul(self.reciprocal as u32) >> 20) + 1;
            (lines, pixels) = (lines + more, pixels - more * self.pixels as u32);
        }
        lines
    }
}

#[derive(Clone, Copy)]
pub struct Line {
    pub number: u16,
    pub pixels: u16,
    /// The pixels from VD to its start.
    pub start: u32,
}

impl Raster {
    pub const EMPTY: Self =
        Self { lines: 0, gate_line: 0, gate_end: 0, pixels: 0, runs: [Run::EMPTY; AREAS + 1] };

    pub const fn of(view: &View<'_>) -> Result<Self, Invalid> {
        let mut raster = Self::EMPTY;
        attempt!(raster.measure(view));
        Ok(raster)
    }

    /// As [`of`](Self::of), in place, which spares the copies. A failure leaves `lines` as it was.
    pub const fn measure(&mut self, view: &View<'_>) -> Result<(), Invalid> {
        let lines = attempt!(Self::lines_of(view));
        self.pixels = 0;
        let (mut area, mut run, mut last) = (0, usize::MAX, (0, 0));
        while last.0 < lines {
            let (mut end, mut length) = (lines, HDLASTLEN);
            if last.0 < lines - 1 {
                let next =
                    if area < AREAS - 1 { view.value_or(VTPRCP.nth(area), end) } else { end };
                end = if next < lines { next } else { lines - 1 };
                length = HDLEN.nth(attempt!(view.get(VTPREGPTR.nth(area))) as usize);
                area += 1;
            }
            if end > last.0 {
                let pixels = attempt!(view.get(length));
                attempt!(check::range("line length", pixels as i64, 1, NEVER as i64, Unit::Pixels));
                self.pixels += (end - last.0) as u32 * pixels as u32;
                (run, last) = (run.wrapping_add((pixels != last.1) as usize), (end, pixels));
                if let Some(run) = at_mut(&mut self.runs, run) {
                    *run = if run.pixels == pixels {
                        Run { end, ..*run }
                    } else {
                        Run::new(end, pixels)
                    };
                }
            }
        }
        while let Some(unused @ Run { end: 1.., .. }) = at_mut(&mut self.runs, run.wrapping_add(1))
        {
            (*unused, run) = (Run::EMPTY, run.wrapping_add(1));
        }
        (self.lines, self.gate_line) = (lines, view.value_or(SGACTLINE, NEVER));
        self.gate_end = self.line(self.gate_line).start + gate_toggle(view) as u32;
        Ok(())
    }

    /// A master's VDLEN, and otherwise what the user has said.
    pub const fn lines_of(view: &View<'_>) -> Result<u16, Invalid> {
        let is_master = view.value_or(MASTER, 0) == 1;
        match if is_master { view.value_or(VDLEN, view.lines) } else { view.lines } {
            0 => Err(check::broken_rule("field length", "no `field` has given it yet")),
            lines => Ok(lines),
        }
    }

    pub const fn has_gates(&self) -> bool {
        self.gate_line < self.lines
    }

    pub const fn first_line_pixels(&self) -> u16 {
        self.runs[0].pixels
    }

    /// Past the end is a line of no pixels.
    pub const fn line(&self, number: u16) -> Line {
        let (mut first, mut start, mut runs) = (0, 0, self.runs.as_slice());
        while let ([Run { end, pixels, .. }, rest @ ..], true) = (runs, first < self.lines) {
            if number < *end {
                start += (number - first) as u32 * *pixels as u32;
                return Line { number, pixels: *pixels, start };
            }
            (start, first, runs) = (start + (*end - first) as u32 * *pixels as u32, *end, rest);
        }
        Line { number, pixels: 0, start }
    }

    /// The line that has this pixel of the field.
    #[inline(always)]
    pub const fn line_at(&self, pixel: u32) -> Line {
        let (mut first, mut start, mut runs) = (0, 0, self.runs.as_slice());
        while let [run @ Run { end, pixels: pixels @ 1.., .. }, rest @ ..] = runs {
            let next = start + (*end - first) as u32 * *pixels as u32;
            if pixel < next {
                let nth = run.lines_in(pixel - start);
                start += nth * *pixels as u32;
                return Line { number: first + nth as u16, pixels: *pixels, start };
            }
            (start, first, runs) = (next, *end, rest);
        }
        Line { number: first, pixels: 0, start }
    }

    /// The first line from `from` on that ends before it has reached `pixel`, or else the end.
    pub const fn first_without(&self, pixel: u16, from: u16) -> u16 {
        let (mut first, mut runs) = (0, self.runs.as_slice());
        while let [Run { end, pixels, .. }, rest @ ..] = runs {
            if from < *end && *pixels <= pixel {
                return if from < first { first } else { from };
            }
            (first, runs) = (*end, rest);
        }
        self.lines
    }
}

/// SGTOG2 of the lowest-numbered gate that is not masked, or of the lowest if all are.
const fn gate_toggle(view: &View<'_>) -> u16 {
    let lowest = view.value_or(FTCCD, 0) as usize * GATES / 2;
    let gate = lowest + (view.value_or(SGMASK, 0) >> lowest).trailing_ones() as usize;
    let pulse = view.value_or(SGSEL.nth(if gate < GATES { gate } else { lowest }), 0);
    view.value_or(SGTOG2.nth(pulse as usize), 0) % NEVER
}
