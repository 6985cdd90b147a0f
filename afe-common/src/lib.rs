//! What the CCD front-end drivers share: units, gain maths, transports, and [`FrontEnd`], the
//! trait over all parts.
//!
//! Each driver crate (`ad984x`, `ad989x`, `tlv990`, `vsp226x`) re-exports what its users need, so
//! depend on this one directly only to write code that is generic over the part:
//!
//! ```
//! use afe_common::{Error, FrontEnd, Gain, Transport};
//!
//! /// Raises the gain of any part by 3 dB, or as far as it goes.
//! fn brighten<T: Transport>(
//!     afe: &mut impl FrontEnd<Transport = T>,
//! ) -> Result<Gain, Error<T::Error>> {
//!     let wanted = afe.gain()?.saturating_add(Gain::from_db(3));
//!     afe.set_gain_saturating(wanted).send()
//! }
//! ```
//!
//! # Three ways to send
//!
//! Every setter returns a [`Change`], which you finish in the way that suits the caller:
//!
//! | Caller | Finish with |
//! |---|---|
//! | Blocking | `.send()?` |
//! | Async (feature `async`) | `.send_async().await?` |
//! | Interrupt handler, blanking window | `.queue()?`, then [`FrontEnd::poll`] once per frame |
//!
//! # Wiring
//!
//! | You have | Transport |
//! |---|---|
//! | An `SpiDevice` whose select is a GPIO on the chip's latch pin | [`Spi`] |
//! | An `SpiBus` of its own and a GPIO | [`LatchedSpi`] |
//! | Three GPIOs and a delay | [`BitBang`] |
//! | Something else | Implement [`Transport`] |
//!
//! # Features
//!
//! - `async`: `send_async` and `AsyncTransport`.
//! - `defmt`: `defmt::Format` for the public types. Nothing is logged.
#![no_std]

pub mod adi;
mod black_level;
mod change;
mod error;
mod exposure;
mod frame;
mod front_end;
mod gain;
#[doc(hidden)]
pub mod internal;
mod logic;
mod part;
mod script;
mod signal;
mod stream;
mod text;
mod transport;
mod units;
mod wake;

pub use prelude::*;
pub use signal::Signal;

/// Everything that the driver crates re-export.
pub mod prelude {
    pub use crate::black_level::BlackLevelScale;
    pub use crate::change::Change;
    pub use crate::error::{Error, Invalid};
    pub use crate::exposure::Exposure;
    pub use crate::frame::{Frame, Limits};
    pub use crate::front_end::FrontEnd;
    pub use crate::gain::{Gain, GainLaw};
    pub use crate::logic::{Level, Polarity};
    pub use crate::part::Part;
    pub use crate::script::Script;
    pub use crate::stream::Stream;
    #[cfg(feature = "async")]
    pub use crate::transport::AsyncTransport;
    pub use crate::transport::{BitBang, LatchedSpi, LatchedSpiError, Spi, Transport};
    pub use crate::units::{Hertz, Lsb, Microamps, Millivolts, Nanos, Picofarads, Picos};
    pub use crate::wake::{Settling, Wake};
    pub use crate::{checked, stream};
    pub use nb;
}
