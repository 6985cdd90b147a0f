//! A whole field, from VD to VD.

use core::fmt;

use afe_common::internal::adi::edge;
use afe_common::internal::attempt;
use afe_common::internal::check::{self, Unit};
use afe_common::{Hertz, Invalid, Nanos};

use super::outline::Outline;
use super::plan::Plan;
use super::{Region, SensorGates};
use crate::builder::Draft;
use crate::registers::{OUT_CONT, PREVENTUPDATE, TGCORE_RSTB};

/// The vertical timing from one VD to the next, for [`Builder::field`](crate::Builder::field).
///
/// You describe it in values. The builder gives each different sequence, region, blanking and gate
/// pulse one of the chip's slots, and refuses a field that needs too many or does not fit its
/// lines. A refusal's index is the area, from 0, or the sensor gate, from 1.
///
/// Make it a `const` or `static` if you can. [`new`](Self::new) and each method that changes a field
/// check it and work out its registers, so that code stays out of a firmware whose fields are all
/// made at compile time.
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
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[must_use]
pub struct Field<'a> {
    plan: Plan,
    outline: Outline<'a>,
}

impl<'a> Field<'a> {
    /// A field of `lines`, 1 to 4095, in up to eight areas. Each is its first line and its region;
    /// the first starts at line 0 and the rest follow in order.
    ///
    /// A [master](crate::Builder::master) makes its fields that long. For a slave, your VD must.
    #[doc(alias = "VDLEN")]
    pub const fn new(lines: u16, areas: &'a [(u16, Region)]) -> Self {
        let (last_line_pixels, gates) = (None, None);
        Self::of(Outline { lines, areas, last_line_pixels, gates, frame_transfer: false })
    }

    /// Gives the last line its own length, 1 to 4095. Its vertical pulses must fit, but its
    /// blanking or a freeze may be cut short.
    #[doc(alias = "HDLASTLEN")]
    pub const fn last_line(self, pixels: u16) -> Self {
        Self::of(Outline { last_line_pixels: Some(pixels), ..self.outline })
    }

    /// Opens the sensor gates on one line. Without this they are all masked, and keep the idle
    /// levels that they had.
    pub const fn sensor_gates(self, gates: SensorGates) -> Self {
        Self::of(Outline { gates: Some(gates), ..self.outline })
    }

    /// For a frame-transfer CCD: the pins of VSG1 to VSG4 become V5 to V8, and copy V1 to V4
    /// except where a region [freezes](Region::freeze_image) either group.
    #[doc(alias = "FTCCD")]
    pub const fn frame_transfer(self) -> Self {
        Self::of(Outline { frame_transfer: true, ..self.outline })
    }

    /// The number of lines.
    pub const fn lines(&self) -> u16 {
        self.outline.lines
    }

    /// The length in pixel clocks. It fails if the areas or their clocks do not fit.
    pub const fn pixels(&self) -> Result<u32, Invalid> {
        self.outline.pixels()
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

impl<'a> Field<'a> {
    const fn of(outline: Outline<'a>) -> Self {
        let mut field = Self { plan: Plan::EMPTY, outline };
        field.plan.verdict = field.outline.plan(&mut field.plan);
        field
    }

    pub(crate) const fn program(&self, draft: &mut Draft<'_>) -> Result<(), Invalid> {
        attempt!(self.plan.program(draft));
        draft.require(TGCORE_RSTB);
        draft.require(PREVENTUPDATE);
        draft.require(OUT_CONT);
        draft.put_lines(self.outline.lines);
        Ok(())
    }
}

impl fmt::Debug for Field<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Field").field(&self.outline).finish()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Field<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Field({})", self.outline);
    }
}
