//! Leaving standby, which takes time on some parts.

use embedded_hal::delay::DelayNs;

use super::link::Shadow;
use crate::{Change, Error, FrontEnd, Invalid, Nanos, Part, Transport};

/// What [`FrontEnd::wake`] returns: a [`Change`], followed by a wait of [`Part::WAKE_TIME`].
#[must_use = "nothing is sent until you call `.send(..)`, `.send_async(..).await` or `.queue()`"]
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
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
        self.0.outcome?;
        while let Err(more) = self.0.afe.poll() {
            if let nb::Error::Other(error) = more {
                return Err(error);
            }
            if let Some(pause) = self.0.afe.link().shadow.pause() {
                delay.delay_ns(pause.get());
            }
        }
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
        self.0.outcome?;
        let link = self.0.afe.link_mut();
        while link.send_one_async().await.map_err(Error::Bus)? {
            if let Some(pause) = link.shadow.pause() {
                delay.delay_ns(pause.get()).await;
            }
        }
        if let Some(wait) = Self::WAIT_NS {
            delay.delay_ns(wait).await;
        }
        Ok(())
    }

    /// Leaves the frames and the wait for [`Settling::poll`].
    pub fn queue(self) -> Result<Settling, Invalid> {
        self.0.queue()?;
        Ok(Settling { sent: false, has_clock: false, left_ns: 0 })
    }
}

/// A queued wake that has yet to finish.
#[must_use = "the picture is not valid until `poll` returns `Ok`"]
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Settling {
    sent: bool,
    has_clock: bool,
    left_ns: u32,
}

impl Settling {
    /// Counts `elapsed`, the time since the last call, toward any wait that the chip needs, or else
    /// sends one serial frame of the wake. `Ok` means that the chip has settled.
    ///
    /// An AD989x that leaves power-down 3 needs 500 µs between two of those frames. A caller that
    /// has given nothing but zero for `elapsed` is taken to have no clock, and is not kept waiting.
    pub fn poll<T: Transport>(
        &mut self,
        afe: &mut impl FrontEnd<Transport = T>,
        elapsed: Nanos,
    ) -> nb::Result<(), Error<T::Error>> {
        self.left_ns = self.left_ns.saturating_sub(elapsed.get());
        self.has_clock |= elapsed.get() != 0;
        if !self.sent && (self.left_ns == 0 || !self.has_clock) {
            let polled = afe.poll();
            self.left_ns = afe.link().shadow.pause().map_or(0, Nanos::get);
            polled?;
            (self.sent, self.left_ns) = (true, wake_time(afe).get());
        }
        if self.sent && self.left_ns == 0 { Ok(()) } else { Err(nb::Error::WouldBlock) }
    }
}

const fn wake_time<A: FrontEnd>(_: &A) -> Nanos {
    A::Part::WAKE_TIME
}
