//! Driver for the Analog Devices AD9891 and AD9895 CCD signal processors and their timing
//! generator, after the datasheet's Rev. A. It has been checked against mocks, a chip model and an
//! emulated Cortex-M0, but not yet on silicon.
//!
//! # You supply most of the addresses
//!
//! We had the datasheet's description of the chip, but not its register listing. So the driver
//! knows what each register means, and a [`Map`] says where it is. Only these 14 addresses ship:
//!
//! | Address | Register | Address | Register |
//! |---|---|---|---|
//! | 0x000, 0x001 | OPRMODE | 0x026 | SYNCSUSPEND |
//! | 0x01D | DOUTPHASE | 0x031 | SINGLE_CLAMP |
//! | 0x01E | DCLKMODE | 0x032 | DOUT_DELAY |
//! | 0x01F | CLIDIVIDE | 0x0E1 to 0x0E4 | H1DRV to H4DRV |
//! | 0x025 | SYNCPOL | 0x0E8 | RGDRV |
//!
//! They are not enough for a picture. Take the rest from the "Complete Register Listing" of your
//! datasheet, once:
//!
//! 1. Run `afe map --template > map.csv`, fill it in, and paste the output of `afe map map.csv`
//!    into your firmware. Or list each [`Entry`] by hand, with the [`names`] that the compiler
//!    checks.
//! 2. Add any register that we know nothing of as an [`Entry::custom`].
//! 3. A setting whose register the map lacks is refused by name, before any pin moves.
//!    [`Builder::missing`] lists all of those at once.
//!
//! Gain, black level and PxGA probably sit where they do on the AD9848.
//! [`Map::assuming_ad9848_front_end`] opts in to that. If you have a working board, you can also
//! [clone its boot sequence](Builder::boot_script) without knowing any address.
//!
//! # Wiring
//!
//! | Chip pin | Connect to |
//! |---|---|
//! | SCK (B4) | The SPI clock: mode 0, 8-bit words, MSB first, up to 10 MHz |
//! | SDI (A4) | The controller's data out |
//! | SL (B5) | A GPIO, as the `SpiDevice`'s select |
//!
//! Or use any three GPIOs with [`BitBang`]. Start CLI before you power the chip up.
//!
//! # Example
//!
//! ```
//! use ad989x::*;
//! use embedded_hal::spi::SpiDevice;
//!
//! // Your entries go in the brackets, each as `Entry::new(names::HDLEN_0, address, offset, 12)`.
//! static MAP: Map = checked!(Map::assuming_ad9848_front_end(&[]));
//!
//! // A bad value here is a compile error.
//! const CONFIG: Config<Ad9895> = checked!(
//!     Config::builder(Hertz::mhz(24), &MAP)
//!         .gain(Gain::from_db(12))
//!         .black_level(Lsb::new(128))
//!         .drive(Output::Rg, Microamps::ma(7))
//!         .build()
//! );
//!
//! fn run<D: SpiDevice>(device: D) -> Result<(), Error<D::Error>> {
//!     let mut afe = Driver::new(Spi::new(device), CONFIG);
//!     afe.power_up().send()?;
//!
//!     let achieved = afe.set_gain(Gain::from_millidb(18_500)).send()?;
//!     assert_eq!(achieved.millidb(), 18_495);
//!     Ok(())
//! }
//! # struct Bus;
//! # impl embedded_hal::spi::ErrorType for Bus { type Error = core::convert::Infallible; }
//! # impl SpiDevice for Bus {
//! #     fn transaction(&mut self, _: &mut [embedded_hal::spi::Operation<'_, u8>]) -> Result<(), Self::Error> { Ok(()) }
//! # }
//! # run(Bus).unwrap();
//!
//! // What would 2-phase horizontal clocks need?
//! let builder = CONFIG.to_builder().edge(Edge::HRise, 0).edge(Edge::HFall, 24);
//! assert!(builder.missing().eq(["H1POSLOC", "H1NEGLOC", "H3POSLOC", "H3NEGLOC"]));
//! ```
//!
//! [`Builder`] has every setting, and [`Field`] the vertical timing. [`FrontEnd`] has the calls
//! that all parts share, and [`Driver`] adds this family's. Each returns a [`Change`] to finish
//! with `.send()`, `.send_async().await` or `.queue()`. [`standby`](FrontEnd::standby) selects
//! [`PowerMode::PowerDown2`].
//!
//! # In a running camera
//!
//! | For | Use |
//! |---|---|
//! | Changes from an interrupt | [`Change::queue`], then [`FrontEnd::poll`] |
//! | Auto exposure | [`Gain::retarget`] and [`Exposure::split`], then [`Driver::set_exposure_lines`] |
//! | White balance | [`Driver::white_balance`], or [its saturating form](Driver::white_balance_saturating) in a loop |
//! | Reading a setting back | [`FrontEnd::config`], and the getters of [`Config`] |
//! | Calibration kept in flash | [`FrontEnd::save`] and [`FrontEnd::restore`] |
//! | A console | [`FrontEnd::registers`], [`FrontEnd::write_named`], and `parse` for each unit |
//! | Two chips that change in one field | [`FrontEnd::hold_updates`] and [`FrontEnd::release_updates`] |
//! | Another pixel rate | [`Driver::set_pixel_clock`] |
//!
//! # Shutter, sync and stills
//!
//! Our pages end before these chapters, so they are **derived** from the AD9991, AD9995, AD9925 and
//! AD9923A, and partly assumed: check them with a scope. Their registers are
//! [`Map::SHUTTER_REGISTERS`], and a firmware that uses none of this links none of its code.
//!
//! | For | Use |
//! |---|---|
//! | An exposure within a field | [`Builder::shutter_pulse`], then [`Driver::set_exposure`] |
//! | Parts of a line | [`Driver::set_precise_exposure`] |
//! | Up to 4,096 fields | [`Driver::set_long_exposure`], and a [`Trigger`] for each picture |
//! | VD and HD from the chip | [`Builder::master`] |
//! | VSUB, MSHUT and STROBE | [`Builder::pin_polarity`], then [`Driver::set_pin_on`] |
//! | A timed pulse of one of them | [`Driver::set_strobe_pulse`] or the like, and a [`Trigger`] for each pulse |
//! | A still picture, and back to the preview | [`Still`] and [`Driver::start_still`] |
//!
//! ```
//! # use ad989x::*;
//! fn with_shutter(
//!     settings: Builder<Ad9895>,
//!     field: &Field<'_>,
//! ) -> Result<Config<Ad9895>, Invalid> {
//!     settings
//!         .field(field)
//!         .master(9, 60)
//!         .shutter_pulse(40..80, Polarity::ActiveLow)
//!         .exposure(Nanos::ms(10))
//!         .build()
//! }
//! ```
//!
//! # Power-up
//!
//! The order is taken from the AD9848. A step is left out if the map lacks its register, and your
//! own registers go between the steps, each at its [`Stage`].
//!
//! 1. The [boot script](Builder::boot_script), if there is one, then OPRMODE.
//! 2. TGCORE_RSTB = 0, then 1.
//! 3. PREVENTUPDATE = 1.
//! 4. Every other register that has a value.
//! 5. OUT_CONT = 1.
//! 6. PREVENTUPDATE = 0.
//!
//! A register that neither the config nor the map gives a value is never written, and one that a
//! later config leaves out keeps its value. Give each entry its
//! [default](Entry::with_default), and a power-up will leave nothing to chance.
//!
//! # Without the driver
//!
//! [`stream!`] encodes a config's power-up at compile time, which also keeps the map out of flash.
//! [`Script`] replays recorded writes with no map at all.
//!
//! # Features
//!
//! - `async`: `send_async` over embedded-hal-async.
//! - `defmt`: `defmt::Format` for the public types. Nothing is logged.
//! - `serde`: the units, the enums and, as its saved bytes, a [`Config`].
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

mod builder;
mod clamp_rule;
mod config;
mod driver;
mod getters;
mod map;
mod part;
mod registers;
mod saved;
mod settings;
mod shadow;
mod shutter;
mod still;
mod timing_core;
mod vertical;

pub use afe_common::adi::{Blanking, CcdLayout, DataOutput, Output, Pulse, Steering};
pub use afe_common::prelude::*;
pub use builder::Builder;
pub use config::Config;
pub use driver::Driver;
pub use map::{Entry, Map, Stage};
pub use part::{Ad989x, Ad9891, Ad9895};
pub use registers::names;
pub use settings::{Designator, Edge, OutputDelay, PowerMode, ShutterPin};
pub use shutter::{Position, Trigger};
pub use still::{Still, StillStep};
pub use vertical::{Field, Region, SensorGates, Sequence};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
