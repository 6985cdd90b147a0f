//! Reading the shutter's and the sync generator's settings back.

use core::ops::{Range, RangeInclusive};

use afe_common::internal::attempt;
use afe_common::{Invalid, Micros, Nanos, Polarity};

use super::{Position, Raster, Shutter, Timing, Window};
use crate::registers::*;
use crate::{Ad989x, Config, Designator, ShutterPin};

/// The shutter and the sync generator. Each getter has the name of the
/// [`Builder`](crate::Builder)'s setter, and fails for a register without a value.
impl<P: Ad989x> Config<P> {
    /// The pixels of each SUBCK pulse, and its polarity.
    pub const fn shutter_pulse(&self) -> Result<(Range<u16>, Polarity), Invalid> {
        let pixels = attempt!(self.get(SUBCK1TOG1))..attempt!(self.get(SUBCK1TOG2));
        Ok((pixels, polarity(attempt!(self.get(SUBCKPOL)) == 0)))
    }

    /// The lines by which the SUBCK pulses start later.
    pub const fn shutter_suppression(&self) -> Result<u16, Invalid> {
        self.get(SUBCKSUPPRESS)
    }

    /// The number of SUBCK pulses in a field.
    pub const fn shutter_count(&self) -> Result<u16, Invalid> {
        self.get(SUBCKNUM)
    }

    /// The lines for which the shutter lets the sensor integrate. A long exposure adds to that.
    pub const fn exposure_lines(&self) -> Result<u16, Invalid> {
        Ok(attempt!(self.timing()).lines(attempt!(self.shutter_count())))
    }

    /// The exposures that the shutter can give in this field, as
    /// [`Exposure::split`](crate::Exposure::split) takes them. With suppression it can also give
    /// the whole field, which this then leaves out.
    pub const fn exposure_lines_range(&self) -> Result<RangeInclusive<u16>, Invalid> {
        Ok(attempt!(self.timing()).lines_range())
    }

    /// The time from the end of the last SUBCK pulse to the end of the sensor gate's, as far as
    /// 4.29 s. A long exposure adds to that.
    #[doc(alias = "precise_exposure")]
    pub const fn exposure(&self) -> Result<Nanos, Invalid> {
        Ok(attempt!(self.timing()).time(&Shutter::of(&self.view())))
    }

    /// The exposure that a trigger gives.
    pub const fn long_exposure(&self) -> Result<Micros, Invalid> {
        Ok(attempt!(self.timing()).long_time(&Shutter::of(&self.view())))
    }

    /// The same in lines.
    pub const fn long_exposure_lines(&self) -> Result<u32, Invalid> {
        let (timing, shutter) = (attempt!(self.timing()), Shutter::of(&self.view()));
        Ok(shutter.fields as u32 * timing.raster.lines as u32 + timing.lines(shutter.count) as u32)
    }

    /// Whether VD and HD rest during a long exposure.
    pub const fn long_exposure_stops_sync(&self) -> Result<bool, Invalid> {
        Ok(attempt!(self.get(VDHDOFF)) == 1)
    }

    /// The level of VSUB, MSHUT or STROBE while it is on.
    pub const fn pin_polarity(&self, pin: ShutterPin) -> Result<Polarity, Invalid> {
        Ok(polarity(attempt!(self.get(pin.polarity())) == 1))
    }

    /// Whether it is turned on by hand.
    pub const fn pin_on(&self, pin: ShutterPin) -> Result<bool, Invalid> {
        Ok(attempt!(self.get(pin.manual())) == 1)
    }

    /// When a trigger has STROBE on.
    pub const fn strobe_pulse(&self) -> Result<Range<Position>, Invalid> {
        self.window(STROBEON_FD)
    }

    /// When a trigger has MSHUT on.
    pub const fn mechanical_shutter_pulse(&self) -> Result<Range<Position>, Invalid> {
        self.window(MSHUTON_FD)
    }

    /// The line in which a trigger turns VSUB on.
    pub const fn vsub_line(&self) -> Result<u16, Invalid> {
        self.get(VSUBON_LN)
    }

    /// A master's widths of VD in lines and of HD in pixels. `None` for a slave.
    #[doc(alias = "slave")]
    pub const fn master(&self) -> Result<Option<(u16, u16)>, Invalid> {
        if attempt!(self.get(MASTER)) == 0 {
            return Ok(None);
        }
        Ok(Some((attempt!(self.get(VDRISE)), attempt!(self.get(HDRISE)))))
    }

    /// The lines from one VD to the next.
    pub const fn field_lines(&self) -> Result<u16, Invalid> {
        Raster::lines_of(&self.view())
    }

    /// The polarity of VD and HD.
    pub const fn vd_hd_polarity(&self) -> Result<Polarity, Invalid> {
        Ok(polarity(attempt!(self.get(VDHDPOL)) == 1))
    }

    /// What the LD/FD pin shows.
    pub const fn designator(&self) -> Result<Designator, Invalid> {
        Ok(if attempt!(self.get(LDFD_SEL)) == 1 { Designator::Field } else { Designator::Line })
    }

    const fn window(&self, first: Register) -> Result<Range<Position>, Invalid> {
        let (mut window, mut n) = (Window([0; 6]), 0);
        while n < window.0.len() {
            (window.0[n], n) = (attempt!(self.get(first.nth(n))), n + 1);
        }
        Ok(window.positions())
    }

    pub(crate) const fn timing(&self) -> Result<Timing, Invalid> {
        let mut timing = Timing::UNKNOWN;
        attempt!(timing.measure_train(&self.view(), self.pixel_clock()));
        Ok(timing)
    }
}

const fn polarity(is_high: bool) -> Polarity {
    if is_high { Polarity::ActiveHigh } else { Polarity::ActiveLow }
}
