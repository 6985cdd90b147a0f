//! Frames over an `SpiBus` and a latch pin.

use core::num::NonZeroU8;

use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiBus;

use crate::{Frame, Limits, Transport};

/// A transport over an `SpiBus` of its own, blocking or async, and a GPIO on the chip's latch.
///
/// Set the controller up as for [`Spi`](crate::Spi). The latch rises only after the bus has been
/// flushed.
#[derive(Debug)]
pub struct LatchedSpi<Bus, Latch> {
    bus: Bus,
    latch: Latch,
    limits: Limits,
    /// The bus is known to be empty and the latch high.
    parked: bool,
}

/// Which half of a [`LatchedSpi`] failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum LatchedSpiError<Bus, Latch> {
    /// The SPI bus.
    Bus(Bus),
    /// The latch pin.
    Latch(Latch),
}

impl<Bus, Latch> LatchedSpi<Bus, Latch> {
    /// Wraps a bus and a pin, or a `&mut` to each. The pin may be at either level.
    pub const fn new(bus: Bus, latch: Latch) -> Self {
        Self { bus, latch, limits: Limits::WHOLE_BYTES, parked: false }
    }

    /// Sends at most `words` register words in a frame. `NonZeroU8::MIN` turns bursts off.
    #[must_use]
    pub const fn with_max_burst(mut self, words: NonZeroU8) -> Self {
        self.limits = self.limits.with_max_burst(words);
        self
    }

    /// Gives the bus and the pin back.
    pub fn release(self) -> (Bus, Latch) {
        (self.bus, self.latch)
    }
}

impl<Bus, Latch: OutputPin> LatchedSpi<Bus, Latch> {
    fn open<E>(&mut self) -> Result<(), LatchedSpiError<E, Latch::Error>> {
        self.parked = false;
        self.latch.set_low().map_err(LatchedSpiError::Latch)
    }

    fn close<E>(&mut self, flushed: Result<(), E>) -> Result<(), LatchedSpiError<E, Latch::Error>> {
        flushed.map_err(LatchedSpiError::Bus)?;
        self.latch.set_high().map_err(LatchedSpiError::Latch)?;
        self.parked = true;
        Ok(())
    }
}

impl<Bus: SpiBus, Latch: OutputPin> Transport for LatchedSpi<Bus, Latch> {
    type Error = LatchedSpiError<Bus::Error, Latch::Error>;

    fn send(&mut self, frame: Frame<'_>) -> Result<(), Self::Error> {
        if !self.parked {
            let flushed = self.bus.flush();
            self.close(flushed)?;
        }
        self.open()?;
        self.bus.write(frame.bytes()).map_err(LatchedSpiError::Bus)?;
        let flushed = self.bus.flush();
        self.close(flushed)
    }

    fn limits(&self) -> Limits {
        self.limits
    }
}

#[cfg(feature = "async")]
impl<Bus, Latch> crate::AsyncTransport for LatchedSpi<Bus, Latch>
where
    Bus: embedded_hal_async::spi::SpiBus,
    Latch: OutputPin,
{
    type Error = LatchedSpiError<Bus::Error, Latch::Error>;

    async fn send_async(&mut self, frame: Frame<'_>) -> Result<(), Self::Error> {
        if !self.parked {
            let flushed = self.bus.flush().await;
            self.close(flushed)?;
        }
        self.open()?;
        self.bus.write(frame.bytes()).await.map_err(LatchedSpiError::Bus)?;
        let flushed = self.bus.flush().await;
        self.close(flushed)
    }

    fn limits_async(&self) -> Limits {
        self.limits
    }
}
