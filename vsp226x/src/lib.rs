//! Driver for the Texas Instruments VSP2264 and VSP2265 CCD signal processors and timing
//! generators, after their data manuals (the VSP2264's is SLES059). It has been checked against
//! mocks, a chip model and an emulated Cortex-M0, but not yet on silicon.
//!
//! # Wiring
//!
//! | Chip pin | Connect to |
//! |---|---|
//! | SCLK (H2) | The SPI clock: mode 0, 8-bit words, MSB first, up to 10 MHz |
//! | SDATA (H1) | The controller's data out |
//! | SLOAD (G3) | A GPIO, as the `SpiDevice`'s select |
//! | MCLK (C6) | A clock of twice the pixel rate |
//! | VD (K8), HD (H7) | Your sync generator. Describe it to the driver with a [`FieldTiming`] |
//!
//! Or use any three GPIOs with [`BitBang`]. The driver needs neither SYSRST nor SOUT, since a
//! power-up writes every register.
//!
//! # Example
//!
//! ```
//! use embedded_hal::spi::SpiDevice;
//! use vsp226x::*;
//!
//! const FIELD: FieldTiming = FieldTiming::new(1037, Nanos::new(124_800));
//!
//! // A bad value here is a compile error.
//! const CONFIG: Config<Vsp2264> = checked!(
//!     Config::builder(Hertz::mhz(25), FIELD)
//!         .drive_mode(DriveMode::FRAME)
//!         .gain(Gain::from_db(6))
//!         .edge_offset(Edge::Shd, Picos::new(-1200))
//!         .build()
//! );
//!
//! fn run<D: SpiDevice>(device: D) -> Result<(), Error<D::Error>> {
//!     let mut afe = Driver::new(Spi::new(device), CONFIG);
//!     afe.power_up().send()?;
//!
//!     afe.set_gain(Gain::from_db(20)).send()?;
//!     let achieved = afe.set_exposure(Nanos::ms(10)).send()?;
//!     assert_eq!(achieved, Nanos::us(9984));
//!
//!     afe.update(|c| c.drive_mode(DriveMode::MONITOR).black_level(Lsb::new(66))).send()
//! }
//! # use embedded_hal_mock::eh1::spi::{Mock, Transaction as T};
//! # let words = [0x0100_u16, 0x04FF, 0x0C00, 0x1034, 0x1DD9, 0x200C, 0x2400, 0x3007, 0x3C07, 0x4400,
//! #     0x4908, 0x5106, 0x5904, 0x5D00, 0x6000, 0x1410, 0x2800, 0x0620, 0x1FBC, 0x0080, 0x1074];
//! # let frame = |w: u16| [T::transaction_start(), T::write_vec(w.to_be_bytes().into()), T::transaction_end()];
//! # let mut device = Mock::new(words.map(frame).as_flattened());
//! # run(&mut device).unwrap();
//! # device.done();
//! ```
//!
//! [`Builder`] has every setting. [`FrontEnd`] has the calls that all parts share, and [`Driver`]
//! adds this family's. Each returns a [`Change`] to finish with `.send()`, `.send_async().await`
//! or `.queue()`. [`stream!`] encodes a config's power-up at compile time.
//!
//! # In a running camera
//!
//! | For | Use |
//! |---|---|
//! | Changes from an interrupt | [`Change::queue`], then [`FrontEnd::poll`] |
//! | Auto exposure | [`Gain::retarget`] and [`Exposure::split`], then [`Driver::set_exposure_lines`] |
//! | Reading a setting back | [`FrontEnd::config`], and the getters of [`Config`] |
//! | Calibration kept in flash | [`FrontEnd::save`] and [`FrontEnd::restore`] |
//! | A console | [`FrontEnd::registers`], [`FrontEnd::write_named`], and `parse` for each unit |
//! | Two chips that change together | [`FrontEnd::hold_updates`] and [`FrontEnd::release_updates`] |
//! | Another pixel rate | [`Driver::set_pixel_clock`] |
//!
//! # When a change takes effect
//!
//! The front end's settings act *at once*, on the next ADCCK edge. The timing generator takes its
//! own *at readout*: one line before the CCD is next read out. It has no way to hold a group of
//! words back, so send changes that belong together just after a readout. If one does fall
//! between two words, the driver's write order keeps that field within the data manual's limits,
//! in a recovery too.
//!
//! However fast changes come, each is on the chip within 44 polls, and within two for each register
//! that is changing. A bus error starts the count again, with all of them changing.
//!
//! # Still capture
//!
//! Call [`Driver::start_still`], then [`Driver::report_vd`] at each VD until it gives
//! [`StillStep::Complete`]. On the VSP2265, [`Driver::start_triggered_still`] times the capture by
//! the TRG pin. [`StillStep`] describes the sequence. If the readout comes soon after VD, call
//! [`Driver::report_readout`] too.
//!
//! # Power
//!
//! [`standby`](FrontEnd::standby) puts the front end in standby and stops the clocks, with
//! [`PowerSave::Mode1`] unless a mode is already set. [`wake`](FrontEnd::wake) undoes both and
//! waits 300 ms for the bypass capacitors. The clocks restart at the next readout, so discard one
//! more field after that.
//!
//! # Features
//!
//! - `async`: `send_async` over embedded-hal-async.
//! - `defmt`: `defmt::Format` for the public types. Nothing is logged.
//! - `serde`: `Serialize` and `Deserialize` for the units, the enums and [`Config`].
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

mod builder;
mod clamp_loop;
mod config;
mod driver;
mod edge;
mod field_timing;
mod order;
mod part;
mod per_part;
mod registers;
mod rules;
mod saved;
mod settings;
mod shadow;
mod still;

pub use afe_common::Signal;
pub use afe_common::prelude::*;
pub use builder::Builder;
pub use clamp_loop::ClampLoop;
pub use config::Config;
pub use driver::Driver;
pub use edge::Edge;
pub use field_timing::FieldTiming;
pub use part::{Vsp226x, Vsp2264, Vsp2265};
pub use per_part::{Clock, DriveMode};
pub use settings::{
    AdcPhase, CcdModel, FieldSelect, OutputDelay, PowerSave, Routing, SubPosition, Subsw2,
    TestPin1, TestPins,
};
pub use still::{StillStep, TrgRole};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
