//! Leaving standby, which takes time on some parts.

use embedded_hal::delay::DelayNs;

use crate::{Change, Error, FrontEnd, Invalid, Nanos, Part, Transport};

/// What [`FrontEnd::wake`] returns: a [`Change`], followed by a wait of [`Part::WAKE_TIME`].
#[must_use = "nothing is sent until you call `.send(..)`, `.send_async(..).await` or `.queue()`"]
#[derive(Debug)]
pub struct Wake<'a, A>(pub(crate) Change<'a, A>);

impl<A: FrontEnd> Wake<'_, A> {
    /// `None` for no wait, since some HALs hang on a delay of zero.
    const WAIT_NS: Option<u32> = match A::Part::WAKE_TIME.get() {
        0 => None,
        wait => Some(wait),
    };

    /// Wakes the chip and waits until it has settled.
    pub fn send(
        self,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<<A::Transport as Transport>::Error>>
    where
        A::Transport: Transport,
    {
        self.0.send()?;
        if let Some(wait) = Self::WAIT_NS {
            delay.delay_ns(wait);
        }
        Ok(())
    }

    /// As [`send`](Self::send), without blocking.
    #[cfg(feature = "async")]
    pub async fn send_async(
        self,
        delay: &mut impl embedded_hal_async::delay::DelayNs,
    ) -> Result<(), Error<<A::Transport as crate::AsyncTransport>::Error>>
    where
        A::Transport: crate::AsyncTransport,
    {
        self.0.send_async().await?;
        if let Some(wait) = Self::WAIT_NS {
            delay.delay_ns(wait).await;
        }
        Ok(())
    }

    /// Leaves the frames and the wait for [`Settling::poll`].
    pub fn queue(self) -> Result<Settling, Invalid> {
        self.0.queue()?;
        Ok(Settling { sent: false, left_ns: A::Part::WAKE_TIME.get() })
    }
}

/// A queued wake that has yet to finish.
#[must_use = "the picture is not valid until `poll` returns `Ok`"]
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Settling {
    sent: bool,
    left_ns: u32,
}

impl Settling {
    /// Sends one frame of the wake or, once they are all out, counts `elapsed`, the time since the
    /// last call, toward the wait. `Ok` means that the chip has settled.
    pub fn poll<T: Transport>(
        &mut self,
        afe: &mut impl FrontEnd<Transport = T>,
        elapsed: Nanos,
    ) -> nb::Result<(), Error<T::Error>> {
        if self.sent {
            self.left_ns = self.left_ns.saturating_sub(elapsed.get());
        } else {
            afe.poll()?;
            self.sent = true;
        }
        if self.left_ns == 0 { Ok(()) } else { Err(nb::Error::WouldBlock) }
    }
}
