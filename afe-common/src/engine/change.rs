//! A staged change, and the three ways to send it.

use crate::{Error, FrontEnd, Invalid, Transport};

/// What every setter returns: a change that is checked and staged, but not yet on the wire.
///
/// Finish it with [`send`](Self::send), `send_async` or [`queue`](Self::queue). Each gives `V`,
/// the value achieved, or the reason why the change was refused. If you drop it instead, the
/// compiler warns, and the change goes out with the next one.
#[must_use = "nothing is sent until you call `.send()`, `.send_async().await` or `.queue()`"]
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Change<'a, A, V = ()> {
    pub(crate) afe: &'a mut A,
    pub(crate) outcome: Result<V, Invalid>,
}

impl<A: FrontEnd, V> Change<'_, A, V> {
    /// Sends the change, and any that were queued before it.
    #[inline]
    pub fn send(self) -> Result<V, Error<<A::Transport as Transport>::Error>>
    where
        A::Transport: Transport,
    {
        let achieved = self.outcome?;
        self.afe.link_mut().send().map_err(Error::Bus)?;
        Ok(achieved)
    }

    /// As [`send`](Self::send). If the future is dropped in mid-frame, the next send rewrites
    /// every register.
    #[cfg(feature = "async")]
    pub async fn send_async(
        self,
    ) -> Result<V, Error<<A::Transport as crate::AsyncTransport>::Error>>
    where
        A::Transport: crate::AsyncTransport,
    {
        let achieved = self.outcome?;
        while self.afe.link_mut().send_one_async().await.map_err(Error::Bus)? {}
        Ok(achieved)
    }

    /// Leaves the change for [`FrontEnd::poll`] or the next send.
    pub fn queue(self) -> Result<V, Invalid> {
        self.outcome
    }
}

/// What a setter returns once it has staged its change, or refused it.
pub fn change<A: FrontEnd, V>(afe: &mut A, outcome: Result<V, Invalid>) -> Change<'_, A, V> {
    Change { afe, outcome }
}
