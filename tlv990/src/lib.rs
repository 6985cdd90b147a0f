//! Driver for the Texas Instruments TLV990-40, after "3-V, 10-Bit, 40-MSPS Area CCD Analog
//! Front-End", SLAS326A. It has been checked against mocks, a chip model and an emulated
//! Cortex-M0, but not yet on silicon.
//!
//! # Wiring
//!
//! | Chip pin | Connect to |
//! |---|---|
//! | SCLK (26) | The SPI clock: mode 0, 8-bit words, MSB first, up to 40 MHz |
//! | SDIN (27) | The controller's data out |
//! | CS (28) | A GPIO, as the `SpiDevice`'s select |
//! | SCKP (23) | High. If it is low, see [`Tlv990::spi_mode`] |
//! | RESET (29) | High, or a GPIO for [`Driver::hold_reset`] |
//! | STBY (30) | High, or a GPIO for [`StandbyPin`] |
//!
//! Or use any three GPIOs with [`BitBang`]. Your timing generator supplies ADCCLK, SR, SV, CLCCD,
//! OBCLP and BLKG.
//!
//! # Example
//!
//! ```
//! use embedded_hal::spi::SpiDevice;
//! use tlv990::*;
//!
//! // A bad value here is a compile error.
//! const CONFIG: Config = checked!(
//!     Config::builder(Hertz::mhz(40)).black_level(Lsb::new(32)).ob_pixels(24).build()
//! );
//!
//! fn run<D: SpiDevice>(device: D) -> Result<(), Error<D::Error>> {
//!     let mut afe = Driver::new(Spi::new(device), CONFIG);
//!     afe.power_up().send()?;
//!
//!     let achieved = afe.set_gain(Gain::from_db(12)).queue()?;
//!     assert_eq!(achieved.millidb(), 12_015);
//!
//!     // Sends the gain, then has the black level settle in one line.
//!     afe.start_frame().send()
//! }
//! # use embedded_hal_mock::eh1::spi::{Mock, Transaction as T};
//! # let words = [0x0000_u16, 0x0400, 0x0800, 0x0C00, 0x1000, 0x1400, 0x1820, 0x1C0B, 0x2001, 0x2807,
//! #     0x2C00, 0x3000, 0x3400, 0x3AC0, 0x050B, 0x2A07, 0x2807];
//! # let frame = |w: u16| [T::transaction_start(), T::write_vec(w.to_be_bytes().into()), T::transaction_end()];
//! # let mut device = Mock::new(words.map(frame).as_flattened());
//! # run(&mut device).unwrap();
//! # device.done();
//! ```
//!
//! [`Builder`] has every setting. [`FrontEnd`] has the calls that all parts share, and [`Driver`]
//! adds this part's. Each returns a [`Change`] to finish with `.send()`, `.send_async().await`
//! or `.queue()`. [`stream!`] encodes a config's power-up at compile time.
//!
//! The chip knows nothing of fields, so every change takes effect at once, when CS rises. Send in
//! vertical blanking to keep it out of the picture. [`standby`](FrontEnd::standby) sets the STBY
//! bit, and the registers can still be written.
//!
//! However fast changes come, each is on the chip within 36 polls, and within two for each register
//! that is changing. A command counts as two registers, and a reset or a bus error starts the count
//! again, with all of them changing.
//!
//! # In a running camera
//!
//! | For | Use |
//! |---|---|
//! | Changes from an interrupt | [`Change::queue`], then [`FrontEnd::poll`] |
//! | Auto exposure | [`Gain::retarget`] and [`Exposure::split`], with your own shutter |
//! | Reading a setting back | [`FrontEnd::config`], and the getters of [`Config`] |
//! | Calibration kept in flash | [`FrontEnd::save`] and [`FrontEnd::restore`] |
//! | A console | [`FrontEnd::registers`], [`FrontEnd::write_named`], and `parse` for each unit |
//! | Two chips that change together | [`FrontEnd::hold_updates`] and [`FrontEnd::release_updates`] |
//! | Another pixel rate | [`Driver::set_pixel_clock`] |
//!
//! # Features
//!
//! - `async`: `send_async` over embedded-hal-async.
//! - `defmt`: `defmt::Format` for the public types. Nothing is logged.
//! - `serde`: `Serialize` and `Deserialize` for the units, the enums and [`Config`].
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

mod builder;
mod clock;
mod config;
mod driver;
mod offset;
mod part;
mod pins;
mod registers;
mod saved;
mod scale;
mod settings;
mod shadow;

pub use afe_common::prelude::*;
pub use builder::Builder;
pub use config::Config;
pub use driver::Driver;
pub use offset::{DacReading, OffsetCorrection, OffsetDac};
pub use part::Tlv990;
pub use pins::{InReset, StandbyPin};
pub use settings::{BlankingData, Edge, OutputMux, UserDac};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
