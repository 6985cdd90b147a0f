//! Driver for the Analog Devices AD9848 and AD9849 CCD signal processors, after "CCD Signal
//! Processors with Integrated Timing Driver", Rev. 0. It has been checked against mocks, a chip
//! model and an emulated Cortex-M0, but not yet on silicon.
//!
//! # Wiring
//!
//! | Chip pin | Connect to |
//! |---|---|
//! | SCK (38) | The SPI clock: mode 0, 8-bit words, MSB first, up to 10 MHz |
//! | SDI (37) | The controller's data out |
//! | SL (36) | A GPIO, as the `SpiDevice`'s select |
//!
//! Or use any three GPIOs with [`BitBang`]. Start CLI, VD and HD before you power the chip up.
//!
//! # Example
//!
//! ```
//! use ad984x::*;
//! use embedded_hal::spi::SpiDevice;
//!
//! // A bad value here is a compile error.
//! const CONFIG: Config<Ad9849> = checked!(
//!     Config::builder(Hertz::mhz(24))
//!         .gain(Gain::from_db(12))
//!         .black_level(Lsb::new(128))
//!         .pulse(Signal::ObClamp, Pulse::active(14..43))
//!         .build()
//! );
//!
//! fn run<D: SpiDevice>(device: D) -> Result<(), Error<D::Error>> {
//!     let mut afe = Driver::new(Spi::new(device), CONFIG);
//!     afe.power_up().send()?;
//!
//!     let achieved = afe.set_gain(Gain::from_millidb(18_500)).send()?;
//!     assert_eq!(achieved.millidb(), 18_510);
//!
//!     // These two reach the same field.
//!     afe.update(|c| c.gain(Gain::from_db(6)).black_level(Lsb::new(64))).send()
//! }
//! # struct Bus;
//! # impl embedded_hal::spi::ErrorType for Bus { type Error = core::convert::Infallible; }
//! # impl SpiDevice for Bus {
//! #     fn transaction(&mut self, _: &mut [embedded_hal::spi::Operation<'_, u8>]) -> Result<(), Self::Error> { Ok(()) }
//! # }
//! # run(Bus).unwrap();
//! ```
//!
//! [`Builder`] has every setting, and [`CcdLayout`] places the clamps from a sensor's timing chart.
//! [`FrontEnd`] has the calls that all parts share, and [`Driver`] adds this family's. Each returns a
//! [`Change`] to finish with `.send()`, `.send_async().await` or `.queue()`.
//! [`standby`](FrontEnd::standby) selects [`PowerMode::ReferenceStandby`].
//!
//! # In a running camera
//!
//! | For | Use |
//! |---|---|
//! | Changes from an interrupt | [`Change::queue`], then [`FrontEnd::poll`] |
//! | Auto exposure | [`Gain::retarget`] and [`Exposure::split`], with your own shutter |
//! | White balance | [`Driver::white_balance`], or [its saturating form](Driver::white_balance_saturating) in a loop |
//! | Reading a setting back | [`FrontEnd::config`], and the getters of [`Config`] |
//! | Calibration kept in flash | [`FrontEnd::save`] and [`FrontEnd::restore`] |
//! | A console | [`FrontEnd::registers`], [`FrontEnd::write_named`], and `parse` for each unit |
//! | Two chips that change in one field | [`FrontEnd::hold_updates`] and [`FrontEnd::release_updates`] |
//! | Another pixel rate | [`Driver::set_pixel_clock`] |
//!
//! # Without the driver
//!
//! [`stream!`] encodes a config's power-up at compile time, and [`Script`] replays recorded writes.
//!
//! ```
//! use ad984x::*;
//!
//! const CONFIG: Config<Ad9848> = checked!(Config::builder(Hertz::mhz(20)).build());
//! const POWER_UP: Stream = stream!(CONFIG);
//!
//! fn boot<T: Transport>(transport: &mut T) -> Result<(), Error<T::Error>> {
//!     POWER_UP.send(transport)
//! }
//! ```
//!
//! # Features
//!
//! - `async`: `send_async` over embedded-hal-async.
//! - `defmt`: `defmt::Format` for the public types. Nothing is logged.
//! - `serde`: the units, the enums and, as its saved bytes, a [`Config`].
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

mod builder;
mod config;
mod driver;
mod getters;
mod part;
mod registers;
mod saved;
mod settings;
mod shadow;

pub use afe_common::Signal;
pub use afe_common::adi::*;
pub use afe_common::prelude::*;
pub use builder::Builder;
pub use config::Config;
pub use driver::Driver;
pub use part::{Ad984x, Ad9848, Ad9849};
pub use settings::{Edge, FieldParity, PowerMode};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
