//! Frames over an `SpiDevice`.

use core::num::NonZeroU8;

use embedded_hal::spi::SpiDevice;

use crate::{Frame, Limits, Transport};

/// A transport over an `SpiDevice`, blocking or async, whose select line drives the chip's latch.
///
/// Set the controller to 8-bit words, MSB first, [`SPI_MODE`](crate::Part::SPI_MODE) and at most
/// [`MAX_SPI_CLOCK`](crate::Part::MAX_SPI_CLOCK). Use a GPIO for select: many controllers pulse
/// their own select pin between bytes. A frame is one `write` of one buffer.
///
/// # Dropped futures
///
/// Most async devices leave select low when a future is dropped in mid-frame, and a driver that
/// holds only an `SpiDevice` cannot raise it then. The next send does, with an empty transaction.
/// Until then the chip takes any other traffic on a shared bus for more of that frame.
#[derive(Debug)]
pub struct Spi<D> {
    device: D,
    limits: Limits,
    mid_frame: bool,
}

impl<D> Spi<D> {
    /// Wraps a device, or a `&mut` to one.
    pub const fn new(device: D) -> Self {
        Self { device, limits: Limits::WHOLE_BYTES, mid_frame: false }
    }

    /// Sends at most `words` register words in a frame. `NonZeroU8::MIN` turns bursts off.
    #[must_use]
    pub const fn with_max_burst(mut self, words: NonZeroU8) -> Self {
        self.limits = self.limits.with_max_burst(words);
        self
    }

    /// Gives the device back.
    pub fn release(self) -> D {
        self.device
    }
}

impl<D: SpiDevice> Transport for Spi<D> {
    type Error = D::Error;

    fn send(&mut self, frame: Frame<'_>) -> Result<(), D::Error> {
        if core::mem::replace(&mut self.mid_frame, true) {
            self.device.transaction(&mut [])?;
        }
        self.device.write(frame.bytes())?;
        self.mid_frame = false;
        Ok(())
    }

    fn limits(&self) -> Limits {
        self.limits
    }
}

#[cfg(feature = "async")]
impl<D: embedded_hal_async::spi::SpiDevice> crate::AsyncTransport for Spi<D> {
    type Error = D::Error;

    async fn send_async(&mut self, frame: Frame<'_>) -> Result<(), D::Error> {
        if core::mem::replace(&mut self.mid_frame, true) {
            self.device.transaction(&mut []).await?;
        }
        self.device.write(frame.bytes()).await?;
        self.mid_frame = false;
        Ok(())
    }

    fn limits_async(&self) -> Limits {
        self.limits
    }
}
