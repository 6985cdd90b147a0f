//! Checking a field as it was described, and planning its registers.

use afe_common::Invalid;
use afe_common::internal::adi::NEVER;
use afe_common::internal::attempt;
use afe_common::internal::check::{self, Unit};

use super::gates::GateLine;
use super::plan::{Bank, Plan, needed_if};
use super::region::{Area, REGIONS};
use super::sequence::pixels;
use super::{Region, SensorGates};
use crate::registers::*;

const AREAS: usize = 8;
const BLANKINGS: Bank = Bank {
    families: &[HBLKMASK, HBLKTOG1, HBLKTOG2],
    slots: 4,
    unused: &[1, NEVER, NEVER],
    setting: "HBLK sequences",
    when_full: "more than 4 are different",
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Outline<'a> {
    pub lines: u16,
    pub areas: &'a [(u16, Region)],
    pub last_line_pixels: Option<u16>,
    pub gates: Option<SensorGates>,
    pub frame_transfer: bool,
}

impl Outline<'_> {
    /// The area that starts at `first_line` and is followed by `rest`.
    const fn area(&self, first_line: u16, region: &Region, rest: &[(u16, Region)]) -> Area {
        let (end, last_line_pixels) = match (rest, self.last_line_pixels) {
            ([(next, _), ..], _) => (*next, region.line_pixels),
            ([], Some(pixels)) => (self.lines, pixels),
            ([], None) => (self.lines, region.line_pixels),
        };
        Area { lines: end - first_line, last_line_pixels }
    }

    /// One line of a field whose areas have been checked.
    const fn line(&self, line: u16) -> GateLine {
        let (mut areas, frame_transfer) = (self.areas, self.frame_transfer);
        while let [earlier @ .., (first_line, region)] = areas {
            if let Some(nth) = line.checked_sub(*first_line) {
                let pixels = match self.last_line_pixels {
                    Some(pixels) if line == self.lines - 1 => pixels,
                    _ => region.line_pixels,
                };
                return GateLine { pixels, clock_ends: region.clock_ends(nth), frame_transfer };
            }
            areas = earlier;
        }
        GateLine { pixels: 0, clock_ends: None, frame_transfer }
    }

    const fn check(&self) -> Result<(), Invalid> {
        let (lines, count) = (self.lines as i64, self.areas.len());
        attempt!(check::range("field length", lines, 1, NEVER as i64, Unit::Lines));
        attempt!(check::range("number of areas", count as i64, 1, AREAS as i64, Unit::Count));
        if let Some(last) = self.last_line_pixels {
            attempt!(pixels("last line", last, 1, NEVER));
        }

        let (mut i, mut earliest, mut latest) = (0, 0, 0);
        while i < count {
            let line = self.areas[i].0 as i64;
            let in_order = check::range("first line of area", line, earliest, latest, Unit::Count);
            attempt!(check::indexed(in_order, i));
            (i, earliest, latest) = (i + 1, line + 1, lines - 1);
        }
        let mut areas = self.areas;
        while let [(first_line, region), rest @ ..] = areas {
            let fits = region.check(self.area(*first_line, region, rest), self.frame_transfer);
            attempt!(check::indexed(fits, count - areas.len()));
            areas = rest;
        }

        let Some(gates) = &self.gates else {
            return Ok(());
        };
        attempt!(check::at_most("sensor-gate line", gates.line, self.lines - 1));
        gates.check(&self.line(gates.line))
    }

    pub const fn pixels(&self) -> Result<u32, Invalid> {
        attempt!(self.check());
        let (mut total, mut areas) = (0, self.areas);
        while let [(first_line, region), rest @ ..] = areas {
            total += region.pixels(self.area(*first_line, region, rest));
            areas = rest;
        }
        Ok(total)
    }

    pub const fn plan(&self, plan: &mut Plan) -> Result<(), Invalid> {
        attempt!(self.check());
        plan.put(FTCCD, self.frame_transfer as u16);
        plan.put(HDLASTLEN, self.line(self.lines - 1).pixels);

        // Shapes are numbered in order of first use, which starts with the regions'.
        let mut areas = self.areas;
        while let [(_, region), rest @ ..] = areas {
            attempt!(plan.shapes.add(region.clocks_in(0)));
            attempt!(plan.shapes.add(region.clocks_in(1)));
            areas = rest;
        }
        let gates = match &self.gates {
            Some(gates) => gates,
            None => &SensorGates::NONE,
        };
        attempt!(gates.plan(plan, &self.line(gates.line)));
        self.plan_areas(plan)
    }

    /// An unused area starts on a line that never comes, and would carry the last one on.
    const fn plan_areas(&self, plan: &mut Plan) -> Result<(), Invalid> {
        let (mut i, mut region_slot, mut blanking_slot) = (0, 0, 0);
        while i < AREAS {
            let (is_used, mut first_line) = (i < self.areas.len(), NEVER);
            if is_used {
                let (line, region) = &self.areas[i];
                let cells = attempt!(region.cells(&mut plan.shapes, self.frame_transfer));
                let blanking = attempt!(region.blanking.sequence()).values();
                first_line = *line;
                region_slot = attempt!(plan.share(&REGIONS, &cells));
                blanking_slot = attempt!(plan.share(&BLANKINGS, &blanking));
            }
            plan.put(VTPREGPTR.nth(i), needed_if(is_used, region_slot));
            plan.put(HBLKSPTR.nth(i), needed_if(is_used, blanking_slot));
            if i > 0 {
                plan.put(VTPRCP.nth(i - 1), first_line);
            }
            i += 1;
        }
        plan.close(&REGIONS);
        plan.close(&BLANKINGS);
        Ok(())
    }
}
