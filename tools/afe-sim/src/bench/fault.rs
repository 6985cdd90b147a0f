//! Faults that a bench can inject, and the error that they cause.

use embedded_hal::{digital, spi};

/// How far an operation gets before a [`Fault`] strikes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Moment {
    /// No pin has moved.
    Before,
    /// This many of its bits are out, or all if it has fewer. A pin write counts as one bit.
    During(u32),
    /// It has landed whole.
    After,
}

/// What goes wrong with one operation. See [`Bench::inject`](crate::Bench::inject).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// It returns [`BusError::Injected`]. An SPI device raises its select first, and an SPI bus
    /// whose flush fails drops the rest of its queue.
    Fail(Moment),
    /// It stops with the pins as they are. An async operation stays pending until it is dropped;
    /// a blocking one returns [`BusError::TimedOut`].
    Hang(Moment),
}

impl Fault {
    pub(super) fn moment(self) -> Moment {
        let (Self::Fail(moment) | Self::Hang(moment)) = self;
        moment
    }

    /// How many of an operation's bits get through.
    pub(super) fn bit_limit(fault: Option<Self>) -> usize {
        match fault.map(Self::moment) {
            Some(Moment::Before) => 0,
            Some(Moment::During(bits)) => bits as usize,
            Some(Moment::After) | None => usize::MAX,
        }
    }

    pub(super) fn outcome(fault: Option<Self>) -> Result<(), BusError> {
        match fault {
            None => Ok(()),
            Some(Self::Fail(_)) => Err(BusError::Injected),
            Some(Self::Hang(_)) => Err(BusError::TimedOut),
        }
    }
}

/// The error of a bench's devices. Like many HALs' errors it is `Debug` but not `Display`, so code
/// that asks for more does not compile against it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BusError {
    /// A [`Fault::Fail`] struck.
    Injected,
    /// A [`Fault::Hang`] struck a blocking operation.
    TimedOut,
    /// A buffer is longer than [`BenchSpi::max_transfer`](crate::BenchSpi::max_transfer). Nothing was sent.
    TooLong,
}

impl spi::Error for BusError {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

impl digital::Error for BusError {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}
