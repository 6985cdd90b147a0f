//! From frames to pins.

mod bit_bang;
mod latched_spi;
mod spi;

pub use bit_bang::{BitBang, NoPause};
pub use latched_spi::{LatchedSpi, LatchedSpiError};
pub use spi::{PausingSpi, Spi};

use crate::{Frame, Limits};

/// Carries frames to the chip. [`Spi`], [`LatchedSpi`] and [`BitBang`] are ready-made.
///
/// ```
/// use afe_common::{Frame, Transport};
///
/// /// Keeps the frames, as a unit test might.
/// struct Recorder(Vec<Vec<u8>>);
///
/// impl Transport for Recorder {
///     type Error = core::convert::Infallible;
///
///     fn send(&mut self, frame: Frame<'_>) -> Result<(), Self::Error> {
///         self.0.push(frame.bytes().to_vec());
///         Ok(())
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a blocking transport",
    note = "wrap an `SpiDevice` in `Spi::new`, or see `LatchedSpi` and `BitBang`"
)]
pub trait Transport {
    /// What comes back in [`Error::Bus`](crate::Error::Bus).
    type Error: core::fmt::Debug;

    /// Lowers the latch, clocks `frame` out, and raises the latch after the last bit has left.
    ///
    /// If the call before did not finish, the latch may still be low. Raise it first, or the chip
    /// takes this frame for more of the broken one, and lower it only when none of that frame's bits
    /// are left in the controller. [`Spi`](Spi#latch-times) lists the times to keep.
    fn send(&mut self, frame: Frame<'_>) -> Result<(), Self::Error>;

    /// What this transport can carry. It must not change between calls.
    fn limits(&self) -> Limits {
        Limits::WHOLE_BYTES
    }
}

impl<T: Transport + ?Sized> Transport for &mut T {
    type Error = T::Error;

    fn send(&mut self, frame: Frame<'_>) -> Result<(), Self::Error> {
        T::send(self, frame)
    }

    fn limits(&self) -> Limits {
        T::limits(self)
    }
}

/// [`Transport`] for async code.
#[cfg(feature = "async")]
#[allow(async_fn_in_trait, reason = "as in embedded-hal-async, futures need not be `Send`")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an async transport",
    note = "wrap an async `SpiDevice` in `Spi::new`, or see `LatchedSpi` and `BitBang`"
)]
pub trait AsyncTransport {
    /// What comes back in [`Error::Bus`](crate::Error::Bus).
    type Error: core::fmt::Debug;

    /// As [`Transport::send`]. A dropped future is a call that did not finish.
    async fn send_async(&mut self, frame: Frame<'_>) -> Result<(), Self::Error>;

    /// As [`Transport::limits`].
    fn limits_async(&self) -> Limits {
        Limits::WHOLE_BYTES
    }
}

#[cfg(feature = "async")]
impl<T: AsyncTransport + ?Sized> AsyncTransport for &mut T {
    type Error = T::Error;

    async fn send_async(&mut self, frame: Frame<'_>) -> Result<(), Self::Error> {
        T::send_async(self, frame).await
    }

    fn limits_async(&self) -> Limits {
        T::limits_async(self)
    }
}
