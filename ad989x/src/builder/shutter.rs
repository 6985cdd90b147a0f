//! The electronic shutter, and the levels of VSUB, MSHUT and STROBE.

use core::ops::Range;

use afe_common::internal::adi::NEVER;
use afe_common::internal::check;
use afe_common::{Invalid, Micros, Nanos, Polarity};

use super::Notes;
use crate::registers::*;
use crate::shutter::{Hook, Shutter, Timing, VSUB_LINE, Window, on_event};
use crate::{Ad989x, Builder, Position, ShutterPin};

const NO_TRAIN: &str = "it needs a field with sensor gates, and a shutter pulse";

/// Gives `$timing` to a calculation of the shutter, once the settings so far allow one.
macro_rules! expose {
    ($builder:expr, |$timing:ident| $shutter:expr) => {{
        let builder = $builder;
        match builder.timing() {
            Ok(ref $timing) => builder.put_shutter($shutter),
            // What the map lacks is the better reason, and `build` gives it.
            Err(_) if builder.notes.is_none() && { builder.missing }.first().is_some() => builder,
            Err(invalid) => builder.put_shutter(Err(invalid)),
        }
    }};
}

/// The electronic shutter, which is **derived** from related parts. SUBCK pulses once a line from
/// the line after the sensor gates, and the exposure runs from the end of the last pulse to the end
/// of the first unmasked gate's. These settings load at the end of the sensor-gate line.
///
/// An exposure is worked out when you call it, from the real lengths of the lines. So give the
/// [`field`](Self::field), the [`shutter_pulse`](Self::shutter_pulse) and any suppression first. A
/// later field keeps the count of pulses, and is refused if they do not fit it.
impl<P: Ad989x> Builder<P> {
    /// Asserts SUBCK during `pixels` of each line that has a pulse. Until an exposure is set there
    /// are none, and the sensor integrates for a whole field.
    #[doc(alias("SUBCK", "SUBCKPOL", "SUBCK1TOG"))]
    pub const fn shutter_pulse(self, pixels: Range<u16>, polarity: Polarity) -> Self {
        let rests_high = matches!(polarity, Polarity::ActiveLow);
        let mut builder = self
            .accept(Timing::check_pulse(pixels.start, pixels.end))
            .put_ruled(SUBCKPOL, rests_high as u16)
            .put_ruled(SUBCK1TOG1, pixels.start)
            .put_ruled(SUBCK1TOG2, pixels.end);
        builder.draft().require(SUBCKNUM);
        builder
            .put_first(&[SUBCKNUM, SUBCKSUPPRESS, EXPOSURE, READOUT, VDHDOFF], 0)
            .put_first(&[SUBCK2TOG1, SUBCK2TOG2], NEVER)
    }

    /// Starts the pulses so many lines later: up to 1 or 4095, by the register's width in the map.
    #[doc(alias = "SUBCKSUPPRESS")]
    pub const fn shutter_suppression(self, lines: u16) -> Self {
        self.put_number("shutter suppression", SUBCKSUPPRESS, lines)
    }

    /// The exposure, to the nearest line, up to one field.
    #[inline(always)]
    pub const fn exposure(self, time: Nanos) -> Self {
        expose!(self, |timing| untimed(timing.for_time(time, false)))
    }

    /// The exposure in lines, from the last pulse's to the sensor gates': see
    /// [`Config::exposure_lines_range`](crate::Config::exposure_lines_range).
    #[inline(always)]
    pub const fn exposure_lines(self, lines: u16) -> Self {
        expose!(self, |timing| timing.for_lines(lines))
    }

    /// The number of pulses. All must come before the next sensor-gate line, in lines that are long
    /// enough for them.
    #[doc(alias = "SUBCKNUM")]
    #[inline(always)]
    pub const fn shutter_count(self, count: u16) -> Self {
        expose!(self, |timing| timing.for_count(count))
    }

    /// The exposure to the nearest pixel at which one more pulse can end, in the last line that has
    /// one. That pulse may fall among active pixels and show in the picture being read out.
    #[doc(alias("SUBCK2TOG", "high precision"))]
    pub const fn precise_exposure(self, time: Nanos) -> Self {
        let builder = self.needing(SUBCK2TOG1).needing(SUBCK2TOG2);
        expose!(builder, |timing| untimed(timing.for_time(time, true)))
    }

    /// An exposure of up to 4,096 fields, to the nearest line. Each
    /// [`Trigger::exposure`](crate::Trigger::exposure) gives one. Between those, the whole fields
    /// are left out of it. A change to them loads at VD, and acts on an exposure that is running.
    #[doc(alias("EXPOSURE", "low speed"))]
    pub const fn long_exposure(self, time: Micros) -> Self {
        expose!(self.needing(EXPOSURE), |timing| {
            match timing.for_long_time(time) {
                Ok((shutter, ..)) => Ok(shutter),
                Err(invalid) => Err(invalid),
            }
        })
    }

    /// As [`long_exposure`](Self::long_exposure), in lines.
    pub const fn long_exposure_lines(self, lines: u32) -> Self {
        expose!(self.needing(EXPOSURE), |timing| timing.for_long_lines(lines))
    }

    /// Whether a master's VD and HD rest in the fields that a long exposure adds. At VD.
    #[doc(alias = "VDHDOFF")]
    #[inline(always)]
    pub const fn long_exposure_stops_sync(self, stops: bool) -> Self {
        self.put(VDHDOFF, stops as u16)
    }

    /// The level of VSUB, MSHUT or STROBE while it is on. It starts off. At VD.
    #[doc(alias("VSUBPOL", "MSHUTPOL", "STROBEPOL"))]
    pub const fn pin_polarity(self, pin: ShutterPin, polarity: Polarity) -> Self {
        let is_high = matches!(polarity, Polarity::ActiveHigh);
        let builder = self.put_ruled(pin.polarity(), is_high as u16).put_first(&[pin.manual()], 0);
        if let ShutterPin::Vsub = pin { builder.put_first(&[VSUBMODE], 0) } else { builder }
    }

    /// Turns a pin on by hand, whatever a [`Trigger`](crate::Trigger) does. At VD.
    #[doc(alias("VSUB_MAN", "MSHUT_MAN", "STROBE_MAN"))]
    #[inline(always)]
    pub const fn pin_on(self, pin: ShutterPin, is_on: bool) -> Self {
        self.put(pin.manual(), is_on as u16)
    }

    /// When [`Trigger::strobe`](crate::Trigger::strobe) has STROBE on. The trigger checks that the
    /// field and the exposure have these positions. At VD.
    #[doc(alias("STROBEON", "STROBEOFF"))]
    pub const fn strobe_pulse(self, positions: Range<Position>) -> Self {
        self.put_window(STROBEON_FD, &Window::new(positions))
    }

    /// As [`strobe_pulse`](Self::strobe_pulse), for MSHUT.
    #[doc(alias("MSHUTON", "MSHUTOFF"))]
    pub const fn mechanical_shutter_pulse(self, positions: Range<Position>) -> Self {
        self.put_window(MSHUTON_FD, &Window::new(positions))
    }

    /// The line in which [`Trigger::vsub`](crate::Trigger::vsub) turns VSUB on. At VD.
    #[doc(alias = "VSUBON_LN")]
    pub const fn vsub_line(self, line: u16) -> Self {
        self.put_number(VSUB_LINE, VSUBON_LN, line)
    }
}

impl<P: Ad989x> Builder<P> {
    /// Sets a register, and has the driver keep the shutter's rules from now on.
    pub(super) const fn put_ruled(mut self, register: Register, value: u16) -> Self {
        (self.config.hook, self.config.values.keeps_timing) = (Hook(Some(on_event)), false);
        self.put_drafted(register, value)
    }

    /// As `put_ruled`, for a number whose limit is the register's width in the map.
    pub(super) const fn put_number(
        self,
        name: &'static str,
        register: Register,
        value: u16,
    ) -> Self {
        if let Some(field) = self.config.map.places.field(register) {
            if let Err(invalid) = check::at_most(name, value, field.max()) {
                return self.refuse(invalid);
            }
        }
        self.put_ruled(register, value)
    }

    const fn put_window(mut self, first: Register, window: &Window) -> Self {
        let mut n = 0;
        while n < window.0.len() {
            (self, n) = (self.put_ruled(first.nth(n), window.0[n]), n + 1);
        }
        self.accept(window.check(first))
    }

    pub(super) const fn needing(mut self, register: Register) -> Self {
        self.draft().require(register);
        self
    }

    /// Gives a value to those registers that the map has and that have none yet.
    const fn put_first(mut self, mut registers: &[Register], value: u16) -> Self {
        while let [register, rest @ ..] = registers {
            if self.config.value(*register).is_none() {
                self.draft().put_if(false, *register, value);
            }
            registers = rest;
        }
        self
    }

    /// Calls get copies, as in [`put`](Self::put).
    #[inline(always)]
    const fn timing(&self) -> Result<Timing, Invalid> {
        match (self.notes, self.timing) {
            (Some(_), Some(timing)) if timing.has_train => Ok(timing),
            // The driver gives a better reason.
            (Some(_), _) => Err(check::broken_rule("exposure", NO_TRAIN)),
            (None, _) => { self.config }.timing(),
        }
    }

    #[inline(always)]
    const fn put_shutter(mut self, outcome: Result<Shutter, Invalid>) -> Self {
        self.config.hook = Hook(Some(on_event));
        // A value either way, so that the compiler can follow it. A refusal keeps it from use.
        let (shutter, builder) = match outcome {
            Ok(shutter) => (shutter, self),
            Err(invalid) => (Shutter::plain(0), self.refuse(invalid)),
        };
        match builder.notes {
            Some(notes) => {
                Self { notes: Some(Notes { shutter: Some(shutter), ..notes }), ..builder }
            }
            None => Self { notes: None, ..builder }.put_drafted_shutter(shutter),
        }
    }

    const fn put_drafted_shutter(mut self, shutter: Shutter) -> Self {
        self.draft().put_shutter(&shutter);
        self
    }
}

#[inline(always)]
const fn untimed(outcome: Result<(Shutter, Nanos), Invalid>) -> Result<Shutter, Invalid> {
    match outcome {
        Ok((shutter, _)) => Ok(shutter),
        Err(invalid) => Err(invalid),
    }
}
