//! Checked settings.

use core::marker::PhantomData;
use core::ops::RangeInclusive;

use afe_common::internal::check::{self, Unit};
use afe_common::internal::word::Image;
use afe_common::internal::{Recording, attempt, gain_of, level_of};
use afe_common::{Gain, Hertz, Invalid, Lsb, Nanos, Picos};

use crate::registers::*;
use crate::{Builder, CcdModel, Edge, FieldTiming, Vsp226x};

/// A checked value for every register of the part `P`.
///
/// Wrap the builder in [`checked!`](crate::checked) and a bad value or combination does not
/// compile:
///
/// ```compile_fail,E0080
/// # use vsp226x::*;
/// const FIELD: FieldTiming = FieldTiming::new(525, Nanos::us(64));
/// // shutter count is 523; allowed: 0 to 522
/// const CONFIG: Config<Vsp2265> =
///     checked!(Config::builder(Hertz::mhz(18), FIELD).shutter_count(523).build());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Config<P> {
    pub(crate) image: Image<WORDS>,
    pub(crate) pixel_clock: Hertz,
    pub(crate) field: FieldTiming,
    pub(crate) part: PhantomData<P>,
}

impl<P: Vsp226x> Config<P> {
    /// Starts from the reset values, for a `pixel_clock` (half of MCLK) of 12 MHz to 25 MHz.
    ///
    /// The shutter count resets to 473, so a field of fewer than 476 lines needs an
    /// [`exposure`](Builder::exposure) of its own.
    pub const fn builder(pixel_clock: Hertz, field: FieldTiming) -> Builder<P> {
        Self { image: P::TABLE.defaults, pixel_clock, field, part: PhantomData }.to_builder()
    }

    /// Starts from these settings.
    pub const fn to_builder(self) -> Builder<P> {
        Builder::new(self)
    }

    /// The pixel rate.
    pub const fn pixel_clock(&self) -> Hertz {
        self.pixel_clock
    }

    /// The VD and HD that these settings were checked against.
    pub const fn field_timing(&self) -> FieldTiming {
        self.field
    }

    /// The PGA's gain.
    pub const fn gain(&self) -> Gain {
        gain_of(P::GAIN, self.image.get(GAIN))
    }

    /// The output for a black pixel.
    pub const fn black_level(&self) -> Lsb {
        level_of(P::BLACK_LEVEL, self.image.get(OB_LEVEL))
    }

    /// The electronic shutter's count of SUB pulses.
    pub const fn shutter_count(&self) -> u16 {
        (self.image.get(ES10) << 10) + self.image.get(ES)
    }

    /// The lines for which the shutter lets the sensor integrate. Long integration adds to that.
    pub const fn exposure_lines(&self) -> u16 {
        self.field.complement(self.shutter_count())
    }

    /// The same as a time.
    pub const fn exposure(&self) -> Nanos {
        self.field.duration(self.exposure_lines())
    }

    /// The exposures that the shutter can give in this field, as
    /// [`Exposure::split`](crate::Exposure::split) takes them.
    pub const fn exposure_lines_range(&self) -> RangeInclusive<u16> {
        exposure_lines_range::<P>(self.field)
    }

    /// An edge's register code.
    pub const fn edge_code(&self, edge: Edge) -> u16 {
        self.image.get(edge.field())
    }

    /// An edge's offset from its typical position.
    pub const fn edge_offset(&self, edge: Edge) -> Picos {
        edge.offset(self.image.get(edge.field()))
    }

    /// The rules that span settings. What a part lacks reads as zero, and passes.
    pub(crate) const fn check(&self) -> Result<(), Invalid> {
        let max_count = self.field.max_shutter_count(P::MAX_SHUTTER_COUNT);
        attempt!(check::at_most("shutter count", self.shutter_count(), max_count));

        let (subsw, strobe) = (self.image.get(SUBSW), self.image.get(ST));
        if let Some(margin) = P::FAST_TRANSFER_LINES {
            let start = subsw + self.image.get(STVV);
            attempt!(self.check_line("SUBSW position + fast transfer delay", start, margin));
        }
        attempt!(self.check_line("SUBSW position", subsw, 2));
        attempt!(self.check_line("strobe position", strobe, 2));
        // Position 0 is two lines after one readout, and STO must be low two before the next.
        if let width @ 1.. = self.image.get(SWT) {
            attempt!(self.check_line("strobe position + width", strobe + width, 4));
        }
        self.check_zoom()
    }

    /// Refuses a line that leaves less than `margin` of the field.
    const fn check_line(&self, name: &'static str, line: u16, margin: u16) -> Result<(), Invalid> {
        check::range(name, line as i64, 0, self.field.lines() as i64 - margin as i64, Unit::Lines)
    }

    /// "Electronic Zoom Function", note 4.
    const fn check_zoom(&self) -> Result<(), Invalid> {
        let stages = self.image.get(EZ);
        let (max, is_on_step, rule) = if self.image.get(CCD) == CcdModel::Ccd2B as u16 {
            (610, stages.is_multiple_of(5), "a 2B CCD needs a multiple of 5")
        } else {
            (640, stages.is_multiple_of(2), "a 2A CCD needs a multiple of 2")
        };
        attempt!(check::at_most("zoom", stages, max));
        if is_on_step {
            Ok(())
        } else {
            Err(check::bad_value("zoom", stages as i64, Unit::Count, rule))
        }
    }

    #[doc(hidden)]
    pub const fn record<const SIZE: usize>(&self, recording: Recording<SIZE>) -> Recording<SIZE> {
        P::TABLE.record(&self.image, recording)
    }
}

pub const fn exposure_lines_range<P: Vsp226x>(field: FieldTiming) -> RangeInclusive<u16> {
    field.complement(field.max_shutter_count(P::MAX_SHUTTER_COUNT))..=field.complement(0)
}
