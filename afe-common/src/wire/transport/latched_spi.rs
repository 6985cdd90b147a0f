//! Frames over an `SpiBus` and a latch pin.

use core::fmt;
use core::num::NonZeroU8;

use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiBus;

use crate::{Frame, Limits, Transport};

/// A transport over an `SpiBus` of its own, blocking or async, and a GPIO on the chip's latch.
///
/// Set the controller up as for [`Spi`](crate::Spi). The latch falls before the `write` and rises
/// after the `flush`, so the [latch times](crate::Spi#latch-times) are met if half a clock period
/// covers them, as it does at each part's fastest clock, and `flush` outlasts the last clock pulse.
/// Between two frames it is high while the driver encodes the next, for some tens of instructions.
///
/// # Dropped futures
///
/// It is safe to retry at once after an error or a dropped future. Bytes of the broken frame may
/// still be leaving then, and the async `flush` of Embassy's STM32 driver does not wait for them.
/// So the next send raises the latch, which cuts that frame short, and writes one byte that the chip
/// ignores. That byte follows the old ones out, and holds the latch high for eight clocks.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct LatchedSpi<Bus, Latch> {
    bus: Bus,
    latch: Latch,
    limits: Limits,
    state: State,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum State {
    /// The latch may be at either level.
    New,
    /// The bus is empty and the latch high.
    Parked,
    /// A frame was begun and not ended.
    Open,
}

/// In RAM, where DMA can reach it: a constant would be in flash.
fn filler() -> [u8; 1] {
    core::hint::black_box([0])
}

/// Which half of a [`LatchedSpi`] failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum LatchedSpiError<Bus, Latch> {
    /// The SPI bus.
    Bus(Bus),
    /// The latch pin.
    Latch(Latch),
}

impl<Bus: fmt::Debug, Latch: fmt::Debug> fmt::Display for LatchedSpiError<Bus, Latch> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(cause) => write!(f, "SPI bus error: {cause:?}"),
            Self::Latch(cause) => write!(f, "latch pin error: {cause:?}"),
        }
    }
}

impl<Bus: fmt::Debug, Latch: fmt::Debug> core::error::Error for LatchedSpiError<Bus, Latch> {}

impl<Bus, Latch> LatchedSpi<Bus, Latch> {
    /// Wraps a bus and a pin, or a `&mut` to each. The pin may be at either level.
    pub const fn new(bus: Bus, latch: Latch) -> Self {
        Self { bus, latch, limits: Limits::WHOLE_BYTES, state: State::New }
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
        self.state = State::Open;
        self.latch.set_low().map_err(LatchedSpiError::Latch)
    }

    fn close<E>(&mut self, flushed: Result<(), E>) -> Result<(), LatchedSpiError<E, Latch::Error>> {
        flushed.map_err(LatchedSpiError::Bus)?;
        self.latch.set_high().map_err(LatchedSpiError::Latch)
    }
}

impl<Bus: SpiBus, Latch: OutputPin> Transport for LatchedSpi<Bus, Latch> {
    type Error = LatchedSpiError<Bus::Error, Latch::Error>;

    fn send(&mut self, frame: Frame<'_>) -> Result<(), Self::Error> {
        if self.state != State::Parked {
            let flushed = self.bus.flush();
            self.close(flushed)?;
        }
        if self.state == State::Open {
            self.bus.write(&filler()).map_err(LatchedSpiError::Bus)?;
            self.bus.flush().map_err(LatchedSpiError::Bus)?;
        }
        self.open()?;
        self.bus.write(frame.bytes()).map_err(LatchedSpiError::Bus)?;
        let flushed = self.bus.flush();
        self.close(flushed)?;
        self.state = State::Parked;
        Ok(())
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
        if self.state != State::Parked {
            let flushed = self.bus.flush().await;
            self.close(flushed)?;
        }
        if self.state == State::Open {
            self.bus.write(&filler()).await.map_err(LatchedSpiError::Bus)?;
            self.bus.flush().await.map_err(LatchedSpiError::Bus)?;
        }
        self.open()?;
        self.bus.write(frame.bytes()).await.map_err(LatchedSpiError::Bus)?;
        let flushed = self.bus.flush().await;
        self.close(flushed)?;
        self.state = State::Parked;
        Ok(())
    }

    fn limits_async(&self) -> Limits {
        self.limits
    }
}
