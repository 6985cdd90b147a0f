//! Frames over an `SpiDevice`.

use core::num::NonZeroU8;

use embedded_hal::delay::DelayNs;
use embedded_hal::spi::SpiDevice;

use crate::{Frame, Limits, Nanos, Transport};

/// A transport over an `SpiDevice`, blocking or async, whose select line drives the chip's latch.
///
/// Set the controller to 8-bit words, MSB first, [`SPI_MODE`](crate::Part::SPI_MODE) and at most
/// [`MAX_SPI_CLOCK`](crate::Part::MAX_SPI_CLOCK). Use a GPIO for select: many controllers pulse
/// their own select pin between bytes. A frame is one `write` of one buffer.
///
/// # Latch times
///
/// The device must keep select low for this long before the first clock edge and after the last:
///
/// | Part | Setup | Hold |
/// |---|--:|--:|
/// | AD9848, AD9849, AD9891, AD9895 | 10 ns | 10 ns |
/// | VSP2264, VSP2265 | 30 ns | 30 ns |
/// | TLV990-40 | 0 | 5 ns |
///
/// A GPIO that software moves round the transfer nearly always does. Where the controller times
/// select, set its delays. No datasheet gives a least high time between frames: allow one clock period.
///
/// # Dropped futures
///
/// The send after an error or a dropped future begins with an empty transaction, to leave select
/// high. What else you must see to depends on the device:
///
/// | Device | When a future is dropped in mid-frame |
/// |---|---|
/// | embedded-hal-bus 0.3's `ExclusiveDevice`, and any other with no guard | Select stays low until that next send. On a shared bus, the chip takes all traffic until then for more of the frame |
/// | embassy-embedded-hal 0.6's shared devices | Select rises at once, so the chip ignores other traffic. The bus is handed on without a flush, so the next device can get the frame's last bytes |
/// | Either, on a controller whose `flush` does not wait, such as Embassy's for the STM32 | Bytes go on leaving the FIFO. A retry that selects the chip among them **writes to a wrong address** |
///
/// So if a send can be cancelled, by a timeout or a `select`, or can fail in mid-frame, use
/// [`with_recovery_pause`](Self::with_recovery_pause) or [`LatchedSpi`](crate::LatchedSpi). Both
/// also keep the latch high for a known time before the retry, which this transport cannot.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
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

    /// After a broken frame, and only then, waits for `pause` before select next moves, and again
    /// with select high.
    ///
    /// Allow for the controller's FIFO to empty: 64 clock periods if it holds eight bytes.
    ///
    /// ```
    /// # use afe_common::{Nanos, Spi};
    /// # fn wrap<D, Delay>(device: D, delay: Delay) {
    /// // Eight bytes at 1 MHz.
    /// let transport = Spi::new(device).with_recovery_pause(delay, Nanos::us(64));
    /// # }
    /// ```
    pub const fn with_recovery_pause<Delay>(
        self,
        delay: Delay,
        pause: Nanos,
    ) -> PausingSpi<D, Delay> {
        // Some delays hang on zero.
        let pause_ns = if pause.get() == 0 { 1 } else { pause.get() };
        PausingSpi { spi: self, delay, pause_ns }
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

/// An [`Spi`] that lets a broken frame's bytes leave before it retries. It comes from
/// [`Spi::with_recovery_pause`].
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct PausingSpi<D, Delay> {
    spi: Spi<D>,
    delay: Delay,
    pause_ns: u32,
}

impl<D, Delay> PausingSpi<D, Delay> {
    /// Gives the device and the delay back.
    pub fn release(self) -> (D, Delay) {
        (self.spi.device, self.delay)
    }
}

impl<D: SpiDevice, Delay: DelayNs> Transport for PausingSpi<D, Delay> {
    type Error = D::Error;

    fn send(&mut self, frame: Frame<'_>) -> Result<(), D::Error> {
        if self.spi.mid_frame {
            self.delay.delay_ns(self.pause_ns);
            self.spi.device.transaction(&mut [])?;
            self.delay.delay_ns(self.pause_ns);
            self.spi.mid_frame = false;
        }
        self.spi.send(frame)
    }

    fn limits(&self) -> Limits {
        self.spi.limits
    }
}

#[cfg(feature = "async")]
impl<D, Delay> crate::AsyncTransport for PausingSpi<D, Delay>
where
    D: embedded_hal_async::spi::SpiDevice,
    Delay: embedded_hal_async::delay::DelayNs,
{
    type Error = D::Error;

    async fn send_async(&mut self, frame: Frame<'_>) -> Result<(), D::Error> {
        if self.spi.mid_frame {
            self.delay.delay_ns(self.pause_ns).await;
            self.spi.device.transaction(&mut []).await?;
            self.delay.delay_ns(self.pause_ns).await;
            self.spi.mid_frame = false;
        }
        self.spi.send_async(frame).await
    }

    fn limits_async(&self) -> Limits {
        self.spi.limits
    }
}
