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
//! | Interrupt handler, blanking window | `.queue()?`, then [`FrontEnd::poll`] for each serial frame |
//!
//! # In a running camera
//!
//! | For | Use |
//! |---|---|
//! | Auto exposure | [`Gain::retarget`], then [`Exposure::split`] or [`LongExposure::split`] |
//! | Calibration kept in flash | [`FrontEnd::save`] and [`FrontEnd::restore`] |
//! | A console | [`FrontEnd::registers`], [`FrontEnd::write_named`], and `parse` for each unit |
//! | Two chips that change in one field | [`FrontEnd::hold_updates`] and [`FrontEnd::release_updates`] |
//!
//! # Wiring
//!
//! | You have | Transport |
//! |---|---|
//! | An `SpiDevice` whose select is a GPIO on the chip's latch pin | [`Spi`] |
//! | The same, where a send can be cancelled | [`Spi::with_recovery_pause`] |
//! | An `SpiBus` of its own and a GPIO | [`LatchedSpi`] |
//! | Three GPIOs and a delay | [`BitBang`] |
//! | Something else | Implement [`Transport`] |
//!
//! # Text
//!
//! Every unit type parses from what it prints and from what people type, to the nearest value that
//! it can hold. A comma is a decimal point, and letter case is ignored, so `m` is mega in a
//! frequency and milli elsewhere. A gain, a level and a frequency in hertz may go without a unit.
//!
//! ```
//! # use afe_common::*;
//! assert_eq!(" 18,5 ".parse(), Ok(Gain::from_millidb(18_500)));
//! assert_eq!("28.636mhz".parse(), Ok(Hertz::khz(28_636)));
//! assert_eq!("16.5 ms".parse(), Ok(Nanos::us(16_500)));
//! assert_eq!("3 ms".parse::<Gain>().unwrap_err().to_string(), "gain: wrong unit; it takes dB");
//! ```
//!
//! # Features
//!
//! - `async`: `send_async` and `AsyncTransport`.
//! - `defmt`: `defmt::Format` for the public types. Nothing is logged.
//! - `serde`: `Serialize` and `Deserialize` for the units and the enums.
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

pub mod adi;
mod config;
mod engine;
mod error;
#[doc(hidden)]
pub mod internal;
mod quantity;
mod wire;

pub use prelude::*;
pub use quantity::signal::Signal;

/// Everything that the driver crates re-export.
pub mod prelude {
    pub use crate::config::named::NamedRegister;
    pub use crate::engine::change::Change;
    pub use crate::engine::front_end::FrontEnd;
    pub use crate::engine::wake::{Settling, Wake};
    pub use crate::error::invalid::{Error, Invalid};
    pub use crate::quantity::black_level::BlackLevelScale;
    pub use crate::quantity::exposure::{Exposure, LongExposure};
    pub use crate::quantity::gain::{Gain, GainLaw};
    pub use crate::quantity::logic::{Level, Polarity};
    pub use crate::quantity::units::{
        Hertz, Lsb, Microamps, Micros, Millivolts, Nanos, Picofarads, Picos,
    };
    pub use crate::wire::frame::{Frame, Limits};
    pub use crate::wire::part::Part;
    pub use crate::wire::script::Script;
    pub use crate::wire::stream::Stream;
    #[cfg(feature = "async")]
    pub use crate::wire::transport::AsyncTransport;
    pub use crate::wire::transport::{
        BitBang, LatchedSpi, LatchedSpiError, NoPause, PausingSpi, Spi, Transport,
    };
    pub use crate::{checked, stream};
    pub use nb;
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
