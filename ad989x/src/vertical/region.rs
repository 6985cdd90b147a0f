//! What the four vertical clocks do in a run of lines.

use core::ops::Range;

use afe_common::adi::Blanking;
use afe_common::internal::adi::NEVER;
use afe_common::internal::attempt;
use afe_common::internal::check::{self, Unit};
use afe_common::{Invalid, Level, checked};

use super::plan::{Bank, needed_if};
use super::sequence::pixels;
use super::shapes::Shapes;
use super::{OUTPUTS, Sequence};
use crate::registers::*;

/// A kind of line: its length, what V1 to V4 do in it, and its HBLK.
///
/// The chip holds 5 different regions and 4 different blankings. Regions that differ only in their
/// blanking count as one.
#[doc(alias("HDLEN", "VxSPTRFIRST", "VxINVFIRST"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Region {
    pub(super) line_pixels: u16,
    first: [Sequence; OUTPUTS],
    second: Option<[Sequence; OUTPUTS]>,
    is_sweep: bool,
    /// FREEZE and RESUME for V1 to V4, then for V5 to V8.
    frozen: [Option<(u16, u16)>; 2],
    pub(super) blanking: Blanking,
}

impl Region {
    /// Lines of `line_pixels`, 1 to 4095, in each of which V1 to V4 play `clocks`. The horizontal
    /// clocks never stop unless you add [`blanking`](Self::blanking).
    pub const fn new(line_pixels: u16, clocks: [Sequence; 4]) -> Self {
        Self {
            line_pixels,
            first: clocks,
            second: None,
            is_sweep: false,
            frozen: [None; 2],
            blanking: Blanking::NEVER,
        }
    }

    /// Plays `clocks` instead on every second line. An output has one start for both.
    #[doc(alias("VTPALT", "VxSPTRSECOND", "VxINVSECOND"))]
    pub const fn alternating_with(self, clocks: [Sequence; 4]) -> Self {
        Self { second: Some(clocks), ..self }
    }

    /// Plays the clocks once across all the lines of an area, instead of once in each.
    #[doc(alias = "SWEEP")]
    pub const fn sweep(self) -> Self {
        Self { is_sweep: true, ..self }
    }

    /// Stops the horizontal clocks for part of each line.
    #[doc(alias("HBLK", "HBLKSPTR"))]
    pub const fn blanking(self, blanking: Blanking) -> Self {
        Self { blanking, ..self }
    }

    /// In a [frame-transfer](crate::Field::frame_transfer) field, holds V1 to V4, which clock the
    /// image area, during `pixels` of each line.
    #[doc(alias("FREEZE", "RESUME"))]
    pub const fn freeze_image(mut self, pixels: Range<u16>) -> Self {
        self.frozen[0] = Some((pixels.start, pixels.end));
        self
    }

    /// As [`freeze_image`](Self::freeze_image), for V5 to V8, which clock the storage area.
    pub const fn freeze_storage(mut self, pixels: Range<u16>) -> Self {
        self.frozen[1] = Some((pixels.start, pixels.end));
        self
    }
}

/// The lines of a field in which a region plays.
#[derive(Clone, Copy)]
pub struct Area {
    pub lines: u16,
    pub last_line_pixels: u16,
}

/// The registers of the whole region and its freezes, then those of each output.
#[rustfmt::skip]
pub const REGIONS: Bank = Bank {
    families: &[
        HDLEN, VTPALT, SWEEP, MULTI, FREEZE_V14, RESUME_V14, FREEZE_V58, RESUME_V58,
        V1START, V1SPTRFIRST, V1INVFIRST, V1SPTRSECOND, V1INVSECOND,
        V2START, V2SPTRFIRST, V2INVFIRST, V2SPTRSECOND, V2INVSECOND,
        V3START, V3SPTRFIRST, V3INVFIRST, V3SPTRSECOND, V3INVSECOND,
        V4START, V4SPTRFIRST, V4INVFIRST, V4SPTRSECOND, V4INVSECOND,
    ],
    slots: 5,
    unused: &checked!(UNUSED.cells(&mut { Shapes::NONE }, false)),
    setting: "vertical regions",
    when_full: "more than 5 are different",
};
const UNUSED: Region = Region::new(NEVER, [Sequence::steady(Level::Low); OUTPUTS]);

impl Region {
    pub(super) const fn pixels(&self, area: Area) -> u32 {
        (area.lines as u32 - 1) * self.line_pixels as u32 + area.last_line_pixels as u32
    }

    const fn second_or_first(&self) -> &[Sequence; OUTPUTS] {
        match &self.second {
            Some(second) => second,
            None => &self.first,
        }
    }

    /// The clocks of an area's line number `nth`, from 0.
    pub(super) const fn clocks_in(&self, nth: u16) -> &[Sequence; OUTPUTS] {
        if nth % 2 == 0 { &self.first } else { self.second_or_first() }
    }

    /// Where in that line each clock toggles last, if it keeps to plain lines.
    pub(super) const fn clock_ends(&self, nth: u16) -> Option<[u16; OUTPUTS]> {
        if self.is_sweep || self.is_multiplied() {
            return None;
        }
        let [v1, v2, v3, v4] = self.clocks_in(nth);
        Some([v1.end() as u16, v2.end() as u16, v3.end() as u16, v4.end() as u16])
    }

    pub(super) const fn check(&self, area: Area, frame_transfer: bool) -> Result<(), Invalid> {
        attempt!(pixels("line length", self.line_pixels, 1, NEVER));
        attempt!(self.blanking.sequence());
        attempt!(pixels("HBLK toggle", self.blanking.end(), 0, self.line_pixels));
        attempt!(self.check_freeze(0, frame_transfer));
        attempt!(self.check_freeze(1, frame_transfer));

        if self.is_sweep {
            if self.second.is_some() {
                return Err(check::broken_rule("sweep", "it ignores HD, so it cannot alternate"));
            }
            attempt!(check_clocks(&self.first, &SWEEP_ENDS, self.pixels(area)));
        } else {
            let last = area.last_line_pixels as u32;
            let others = if area.lines == 1 { last } else { self.line_pixels as u32 };
            attempt!(check_clocks(&self.first, &LINE_ENDS, others));
            attempt!(check_clocks(self.second_or_first(), &LINE_ENDS, others));
            attempt!(check_clocks(self.clocks_in(area.lines - 1), &LINE_ENDS, last));
        }

        let (mut x, is_multiplied) = (0, self.is_multiplied());
        while x < OUTPUTS {
            let (first, second) = (&self.first[x], &self.second_or_first()[x]);
            if !first.is_steady() && !second.is_steady() {
                attempt!(pixels(
                    "start of the second line",
                    second.start,
                    first.start,
                    first.start
                ));
            }
            if is_multiplied && !(can_multiply(first) && can_multiply(second)) {
                let rule = "every clock of its region must be multiplied or steady";
                return Err(check::broken_rule("multiplier mode", rule));
            }
            x += 1;
        }
        Ok(())
    }

    const fn check_freeze(&self, group: usize, frame_transfer: bool) -> Result<(), Invalid> {
        match self.frozen[group % 2] {
            None => Ok(()),
            Some(_) if !frame_transfer => {
                Err(check::broken_rule("freeze", "it needs a frame-transfer field"))
            }
            Some((freeze, resume)) => {
                attempt!(pixels("freeze", freeze, 0, self.line_pixels - 1));
                pixels("resume", resume, freeze + 1, self.line_pixels)
            }
        }
    }

    const fn is_multiplied(&self) -> bool {
        any_is_multiplied(&self.first) || any_is_multiplied(self.second_or_first())
    }

    /// In the order of [`REGIONS`].
    pub(super) const fn cells(
        &self,
        shapes: &mut Shapes,
        frame_transfer: bool,
    ) -> Result<[u16; 28], Invalid> {
        let (mut cells, alternates) = ([0; 28], self.second.is_some());
        [cells[0], cells[1]] = [self.line_pixels, alternates as u16];
        [cells[2], cells[3]] = [self.is_sweep as u16, self.is_multiplied() as u16];
        [cells[4], cells[5]] = freeze_cells(self.frozen[0], frame_transfer);
        [cells[6], cells[7]] = freeze_cells(self.frozen[1], frame_transfer);
        let mut x = 0;
        while x < OUTPUTS {
            let (first, second, at) = (&self.first[x], &self.second_or_first()[x], 8 + 5 * x);
            // A steady clock has no use for the start that it shares with its other line.
            cells[at] = if first.is_steady() { second.start } else { first.start };
            [cells[at + 1], cells[at + 2]] = attempt!(shapes.pointer(first));
            let [pointer, invert] = attempt!(shapes.pointer(second));
            cells[at + 3] = needed_if(alternates, pointer);
            cells[at + 4] = needed_if(alternates, invert);
            x += 1;
        }
        Ok(cells)
    }
}

const fn freeze_cells(frozen: Option<(u16, u16)>, frame_transfer: bool) -> [u16; 2] {
    match frozen {
        Some((freeze, resume)) => [freeze, resume],
        None => [needed_if(frame_transfer, NEVER); 2],
    }
}

const LINE_ENDS: [&str; OUTPUTS] = [
    "V1's last toggle in a line",
    "V2's last toggle in a line",
    "V3's last toggle in a line",
    "V4's last toggle in a line",
];
const SWEEP_ENDS: [&str; OUTPUTS] = [
    "V1's last toggle in a sweep",
    "V2's last toggle in a sweep",
    "V3's last toggle in a sweep",
    "V4's last toggle in a sweep",
];

/// Checks each clock, and that it ends within `room` pixels.
pub const fn check_clocks(
    clocks: &[Sequence; OUTPUTS],
    names: &[&'static str; OUTPUTS],
    room: u32,
) -> Result<(), Invalid> {
    let mut x = 0;
    while x < OUTPUTS {
        attempt!(clocks[x].check());
        attempt!(check::range(names[x], clocks[x].end() as i64, 0, room as i64, Unit::Pixels));
        x += 1;
    }
    Ok(())
}

pub const fn any_is_multiplied(clocks: &[Sequence; OUTPUTS]) -> bool {
    let mut x = 0;
    while x < OUTPUTS && (clocks[x].is_steady() || !clocks[x].is_multiplied()) {
        x += 1;
    }
    x < OUTPUTS
}

const fn can_multiply(clock: &Sequence) -> bool {
    clock.is_multiplied() || clock.is_steady()
}
