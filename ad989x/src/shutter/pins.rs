//! When VSUB, MSHUT and STROBE go on and off.

use core::ops::Range;

use afe_common::internal::adi::NEVER;
use afe_common::internal::check::{self, Unit};
use afe_common::internal::{attempt, change};
use afe_common::{Change, Invalid};

use super::Raster;
use crate::registers::*;
use crate::shadow::Shadow;
use crate::{Ad989x, Driver, ShutterPin};

/// A moment of an exposure. Field 0 is that of its last SUBCK pulse, which the trigger starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Position {
    field: u16,
    line: u16,
    pixel: u16,
}

impl Position {
    /// Each counts from 0, up to 4095.
    pub const fn new(field: u16, line: u16, pixel: u16) -> Self {
        Self { field, line, pixel }
    }

    /// The field of the exposure.
    pub const fn field(self) -> u16 {
        self.field
    }

    /// The line in that field.
    pub const fn line(self) -> u16 {
        self.line
    }

    /// The pixel in that line.
    pub const fn pixel(self) -> u16 {
        self.pixel
    }
}

/// The field, line and pixel at which a pin goes on, and then off, as its six registers have them.
#[derive(Clone, Copy, Debug)]
pub struct Window(pub [u16; 6]);

impl Window {
    #[inline(always)]
    pub const fn new(Range { start: on, end: off }: Range<Position>) -> Self {
        Self([on.field, on.line, on.pixel, off.field, off.line, off.pixel])
    }

    pub const fn positions(&self) -> Range<Position> {
        let [a, b, c, d, e, f] = self.0;
        Position::new(a, b, c)..Position::new(d, e, f)
    }

    /// The rules that hold in any field. `first` is the first of its registers.
    #[inline(always)]
    pub const fn check(&self, first: Register) -> Result<(), Invalid> {
        let [a, b, c, d, e, f] = self.0;
        if a | b | c | d | e | f > NEVER {
            return self.check_each();
        }
        if a > d || a == d && (b > e || b == e && c >= f) {
            let setting = if first.0 == MSHUTON_FD.0 { "MSHUT" } else { "STROBE" };
            return Err(check::broken_rule(setting, "a pulse must go on before it goes off"));
        }
        Ok(())
    }

    #[cold]
    const fn check_each(&self) -> Result<(), Invalid> {
        let mut n = 0;
        while n < self.0.len() {
            attempt!(check::at_most([FIELD, LINE, PIXEL][n % 3], self.0[n], NEVER));
            n += 1;
        }
        Ok(())
    }

    /// Whether a pulse that has passed `check` lies within an exposure.
    #[inline(always)]
    fn check_in(&self, raster: &Raster, last_field: u16) -> Result<(), Invalid> {
        let [_, on_line, on_pixel, field, off_line, off_pixel] = self.0;
        check::at_most(FIELD, field, last_field)?;
        for (line, pixel) in [(on_line, on_pixel), (off_line, off_pixel)] {
            let pixels = raster.line(line).pixels;
            if pixel >= pixels {
                check::at_most(LINE, line, raster.lines.saturating_sub(1))?;
                check::range(PIXEL, pixel.into(), 0, i64::from(pixels) - 1, Unit::Pixels)?;
            }
        }
        Ok(())
    }
}

const FIELD: &str = "field of a pulse";
const LINE: &str = "line of a pulse";
const PIXEL: &str = "pixel of a pulse";
pub const VSUB_LINE: &str = "VSUB's line";

/// # VSUB, MSHUT and STROBE
///
/// Each takes effect at VD, as the [`Builder`](crate::Builder)'s setting of the same name does.
impl<P: Ad989x, T> Driver<P, T> {
    /// Turns a pin on or off by hand.
    #[doc(alias("VSUB_MAN", "MSHUT_MAN", "STROBE_MAN"))]
    pub fn set_pin_on(&mut self, pin: ShutterPin, is_on: bool) -> Change<'_, Self> {
        let shadow = &mut self.link.shadow;
        let outcome = shadow.still.refuse_if_under_way("pin");
        let outcome = outcome.and_then(|()| shadow.set(pin.manual(), is_on.into()));
        change(self, outcome)
    }

    /// Sets when [`Trigger::strobe`](crate::Trigger::strobe) has STROBE on.
    #[doc(alias("STROBEON", "STROBEOFF"))]
    pub fn set_strobe_pulse(&mut self, positions: Range<Position>) -> Change<'_, Self> {
        let outcome = self.link.shadow.set_window(STROBEON_FD, &Window::new(positions));
        change(self, outcome)
    }

    /// Sets when [`Trigger::mechanical_shutter`](crate::Trigger::mechanical_shutter) has MSHUT on.
    #[doc(alias("MSHUTON", "MSHUTOFF"))]
    pub fn set_mechanical_shutter_pulse(&mut self, positions: Range<Position>) -> Change<'_, Self> {
        let outcome = self.link.shadow.set_window(MSHUTON_FD, &Window::new(positions));
        change(self, outcome)
    }

    /// Sets the line in which [`Trigger::vsub`](crate::Trigger::vsub) turns VSUB on.
    #[doc(alias = "VSUBON_LN")]
    pub fn set_vsub_line(&mut self, line: u16) -> Change<'_, Self> {
        let shadow = &mut self.link.shadow;
        let outcome = shadow.still.refuse_if_under_way("pin");
        let outcome = outcome.and_then(|()| check::at_most(VSUB_LINE, line, NEVER));
        let outcome = outcome.and_then(|line| shadow.set(VSUBON_LN, line));
        change(self, outcome)
    }
}

impl<P: Ad989x> Shadow<P> {
    #[inline(always)]
    fn set_window(&mut self, first: Register, window: &Window) -> Result<(), Invalid> {
        self.still.refuse_if_under_way("pin")?;
        self.admit_window(first, window)?;
        self.put_window(first, window);
        self.words.end_group();
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn admit_window(&self, first: Register, window: &Window) -> Result<(), Invalid> {
        window.check(first)?;
        (0..window.0.len()).try_for_each(|n| self.check_mapped(first.nth(n)))
    }

    #[inline(always)]
    pub(crate) fn put_window(&mut self, first: Register, window: &Window) {
        // Not a loop, so that the compiler knows each register.
        self.put_wide(first, window.0[0]);
        self.put_wide(first.nth(1), window.0[1]);
        self.put_wide(first.nth(2), window.0[2]);
        self.put_wide(first.nth(3), window.0[3]);
        self.put_wide(first.nth(4), window.0[4]);
        self.put_wide(first.nth(5), window.0[5]);
    }

    /// Refuses a pulse that an exposure with this last field would not show whole.
    #[inline(always)]
    pub(super) fn check_window(&self, first: Register, last_field: u16) -> Result<(), Invalid> {
        let mut window = Window([0; 6]);
        for (n, value) in window.0.iter_mut().enumerate() {
            *value = self.require_wide(first.nth(n))?;
        }
        window.check(first)?;
        window.check_in(&self.timing.raster, last_field)
    }
}
