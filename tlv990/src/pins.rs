//! The optional RESET and STBY pins.

use afe_common::{Change, FrontEnd};
use embedded_hal::digital::OutputPin;

use crate::Driver;

impl<T> Driver<T> {
    /// Pulls RESET low, which returns every register to its reset value. The driver stays borrowed
    /// until you [`release`](InReset::release) it, so no write can be lost meanwhile.
    ///
    /// The datasheet gives no pulse width, so the wait in between is yours.
    ///
    /// ```
    /// # use embedded_hal::digital::OutputPin;
    /// # use tlv990::*;
    /// fn reset<T, P: OutputPin>(
    ///     afe: &mut Driver<T>,
    ///     pin: &mut P,
    ///     wait: impl FnOnce(),
    /// ) -> Result<(), P::Error> {
    ///     let in_reset = afe.hold_reset(pin)?;
    ///     wait();
    ///     let _ = in_reset.release()?.queue();
    ///     Ok(())
    /// }
    /// ```
    #[doc(alias = "RESET")]
    pub fn hold_reset<P: OutputPin>(&mut self, mut pin: P) -> Result<InReset<'_, T, P>, P::Error> {
        // First, since a pin that reports an error may still have moved.
        let _ = self.power_up();
        pin.set_low()?;
        Ok(InReset { afe: self, pin })
    }
}

/// A chip whose RESET pin is low. See [`Driver::hold_reset`].
#[must_use = "the chip ignores every write until you call `.release()`"]
#[derive(Debug)]
pub struct InReset<'a, T, P> {
    afe: &'a mut Driver<T>,
    pin: P,
}

impl<'a, T, P: OutputPin> InReset<'a, T, P> {
    /// Raises RESET, and returns the power-up that restores the wanted settings.
    pub fn release(mut self) -> Result<Change<'a, Driver<T>>, P::Error> {
        self.pin.set_high()?;
        Ok(self.afe.power_up())
    }
}

#[cfg(feature = "defmt")]
impl<T, P> defmt::Format for InReset<'_, T, P> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "InReset({})", self.afe);
    }
}

/// A GPIO on the STBY pin, which powers the chip down with no serial traffic.
///
/// The registers keep their values and can still be written, so the driver need not know. The chip
/// runs only if neither this pin nor [`standby`](FrontEnd::standby) holds it down.
#[doc(alias = "STBY")]
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct StandbyPin<P>(P);

impl<P: OutputPin> StandbyPin<P> {
    /// Wraps a pin, or a `&mut` to one, without moving it.
    pub const fn new(pin: P) -> Self {
        Self(pin)
    }

    /// Powers the chip down, at once.
    pub fn standby(&mut self) -> Result<(), P::Error> {
        self.0.set_low()
    }

    /// Lets it run again. The datasheet gives no settling time.
    pub fn wake(&mut self) -> Result<(), P::Error> {
        self.0.set_high()
    }

    /// Gives the pin back.
    pub fn release(self) -> P {
        self.0
    }
}
