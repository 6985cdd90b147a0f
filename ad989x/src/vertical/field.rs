//! A whole field, from VD to VD.

use afe_common::adi::Blanking;
use afe_common::internal::adi::{NEVER, edge};
use afe_common::internal::attempt;
use afe_common::internal::check::{self, Unit};
use afe_common::{Hertz, Invalid, Level, Nanos};

use super::gates::GateLine;
use super::pool::Pool;
use super::region::{self, Area};
use super::sequence::pixels;
use super::slots::Slots;
use super::{Region, SensorGates, Sequence};
use crate::builder::Draft;
use crate::registers::*;

const AREAS: usize = 8;
const REGIONS: usize = 5;
const BLANKINGS: usize = 4;
const UNUSED_REGION: Region = Region::new(NEVER, [Sequence::steady(Level::Low); 4]);

/// The vertical timing from one VD to the next, for [`Builder::field`](crate::Builder::field).
///
/// You describe it in values. The builder gives each different sequence, region, blanking and gate
/// pulse one of the chip's slots, and refuses a field that needs too many or does not fit its
/// lines. A refusal's index is the area, from 0, or the sensor gate, from 1.
///
/// ```
/// # use ad989x::*;
/// const PULSE: Sequence = Sequence::low(0..80);
/// const READOUT: Region = Region::new(
///     780,
///     [PULSE, PULSE.starting_at(40), PULSE.inverted(), PULSE.starting_at(40).inverted()],
/// );
/// const IDLE: Region = Region::new(780, [Sequence::steady(Level::High); 4]);
/// const FIELD: Field = Field::new(525, &[(0, IDLE), (20, READOUT), (514, IDLE)])
///     .sensor_gates(SensorGates::on_line(18).pulse(1, 300..360, Polarity::ActiveLow));
///
/// assert_eq!(FIELD.pixels(), Ok(409_500));
/// assert_eq!(FIELD.rate_millihertz(Hertz::khz(12_285)), Ok(30_000));
/// ```
#[doc(alias("VTPRCP", "VTPREGPTR"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Field<'a> {
    lines: u16,
    areas: &'a [(u16, Region)],
    last_line_pixels: Option<u16>,
    gates: Option<SensorGates>,
    frame_transfer: bool,
}

impl<'a> Field<'a> {
    /// A field of `lines`, 1 to 4095, in up to eight areas. Each is its first line and its region;
    /// the first starts at line 0 and the rest follow in order.
    ///
    /// A [master](crate::Builder::master) makes its fields that long. For a slave, your VD must.
    #[doc(alias = "VDLEN")]
    pub const fn new(lines: u16, areas: &'a [(u16, Region)]) -> Self {
        Self { lines, areas, last_line_pixels: None, gates: None, frame_transfer: false }
    }

    /// Gives the last line its own length, 1 to 4095. Its vertical pulses must fit, but its
    /// blanking or a freeze may be cut short.
    #[doc(alias = "HDLASTLEN")]
    pub const fn last_line(self, pixels: u16) -> Self {
        Self { last_line_pixels: Some(pixels), ..self }
    }

    /// Opens the sensor gates on one line. Without this they are all masked, and keep the idle
    /// levels that they had.
    pub const fn sensor_gates(self, gates: SensorGates) -> Self {
        Self { gates: Some(gates), ..self }
    }

    /// For a frame-transfer CCD: the pins of VSG1 to VSG4 become V5 to V8, and copy V1 to V4
    /// except where a region [freezes](Region::freeze_image) either group.
    #[doc(alias = "FTCCD")]
    pub const fn frame_transfer(self) -> Self {
        Self { frame_transfer: true, ..self }
    }

    /// The number of lines.
    pub const fn lines(&self) -> u16 {
        self.lines
    }

    /// The length in pixel clocks. It fails if the areas or their clocks do not fit.
    pub const fn pixels(&self) -> Result<u32, Invalid> {
        attempt!(self.check());
        let (mut total, mut areas) = (0, self.areas);
        while let [(first_line, region), rest @ ..] = areas {
            total += region.pixels(self.area(*first_line, region, rest));
            areas = rest;
        }
        Ok(total)
    }

    /// The length in time, rounded down. It must be under 4.29 s.
    pub const fn duration(&self, pixel_clock: Hertz) -> Result<Nanos, Invalid> {
        attempt!(edge::check_pixel_clock(pixel_clock, Hertz::new(u32::MAX)));
        let nanos = attempt!(self.pixels()) as u64 * 1_000_000_000 / pixel_clock.get() as u64;
        attempt!(check::range("field duration", nanos as i64, 0, u32::MAX as i64, Unit::Nanos));
        Ok(Nanos::new(nanos as u32))
    }

    /// Fields in 1000 seconds, rounded: the frame rate of a progressive CCD, and twice that of an
    /// interlaced one.
    #[doc(alias("frame rate", "fps"))]
    pub const fn rate_millihertz(&self, pixel_clock: Hertz) -> Result<u64, Invalid> {
        let pixels = attempt!(self.pixels()) as u64;
        Ok(match (pixel_clock.get() as u64 * 1000 + pixels / 2).checked_div(pixels) {
            Some(rate) => rate,
            None => 0,
        })
    }
}

impl Field<'_> {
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

    pub(crate) const fn program(&self, draft: &mut Draft<'_>) -> Result<(), Invalid> {
        attempt!(self.check());
        draft.require(TGCORE_RSTB);
        draft.require(PREVENTUPDATE);
        draft.require(OUT_CONT);
        draft.put_lines(self.lines);
        draft.put(FTCCD, self.frame_transfer as u16);
        draft.put(HDLASTLEN, self.line(self.lines - 1).pixels);

        let gates = match &self.gates {
            Some(gates) => gates,
            None => &SensorGates::NONE,
        };
        let (mut slots, mut areas) = (Slots::new(), self.areas);
        while let [(_, region), rest @ ..] = areas {
            attempt!(region.add_to(&mut slots));
            areas = rest;
        }
        attempt!(gates.add_to(&mut slots));
        attempt!(slots.program(draft));
        attempt!(gates.program(draft, &mut slots, &self.line(gates.line)));
        self.program_areas(draft, &mut slots)
    }

    /// An unused area starts on a line that never comes, and would carry the last one on.
    const fn program_areas(&self, draft: &mut Draft<'_>, slots: &mut Slots) -> Result<(), Invalid> {
        let unused = attempt!(UNUSED_REGION.encode(slots));
        let mut regions = Pool::<REGIONS, { region::REGISTERS_EACH }>::new(
            unused,
            "vertical regions",
            "more than 5 are different",
        );
        let unused = attempt!(Blanking::NEVER.sequence()).values();
        let mut blankings =
            Pool::<BLANKINGS, 3>::new(unused, "HBLK sequences", "more than 4 are different");

        let (mut i, mut pointers) = (0, [0; 2]);
        while i < AREAS {
            let mut first_line = NEVER;
            if i < self.areas.len() {
                let (line, region) = &self.areas[i];
                let blanking = attempt!(region.blanking.sequence()).values();
                first_line = *line;
                pointers[0] = attempt!(regions.share(&attempt!(region.encode(slots)))) as u16;
                pointers[1] = attempt!(blankings.share(&blanking)) as u16;
            }
            draft.put_each(i < self.areas.len(), &[VTPREGPTR, HBLKSPTR], i, &pointers);
            if i > 0 {
                draft.put(VTPRCP.nth(i - 1), first_line);
            }
            i += 1;
        }

        let mut slot = 0;
        while slot < REGIONS {
            let is_used = slot < regions.taken();
            region::program(draft, slot, regions.get(slot), is_used, self.frame_transfer);
            slot += 1;
        }
        let mut slot = 0;
        while slot < BLANKINGS {
            let is_used = slot < blankings.taken();
            draft.put_each(is_used, &[HBLKMASK, HBLKTOG1, HBLKTOG2], slot, blankings.get(slot));
            slot += 1;
        }
        Ok(())
    }
}
