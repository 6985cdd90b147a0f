//! Pin-level models of CCD front ends, for testing camera firmware on the host.
//!
//! The VSP2264, VSP2265, TLV990-40, AD9848, AD9849, AD9891 and AD9895 cannot be read back, and one
//! wrong bit gives a black picture. A [`Chip`] takes the same three wires as the real part, and
//! tells you what each write means, which rules the traffic breaks and what the registers hold.
//!
//! The models are a reading of the datasheets that shares no table or formula with any driver.
//! They have not been compared with silicon. For the AD9891 and AD9895 only 14 register addresses
//! are built in; you supply the rest as an [`Ad989xMap`].
//!
//! # Testing firmware
//!
//! A [`Bench`] hands out embedded-hal 1.0 devices, blocking and async, that are wired to a chip.
//!
//! ```
//! use afe_sim::{Bench, PartId};
//! use embedded_hal::spi::SpiDevice;
//!
//! /// The code under test: sets an AD9849's VGA to code 600.
//! fn brighten<S: SpiDevice>(spi: &mut S) -> Result<(), S::Error> {
//!     spi.write(&[0x40, 0x1A, 0x40])
//! }
//!
//! let bench = Bench::new(PartId::Ad9849);
//! brighten(&mut bench.spi()).unwrap();
//!
//! let mut chip = bench.chip_mut();
//! chip.finish();
//! assert_eq!(chip.findings().next(), None);
//!
//! // The gain waits for the next field.
//! assert_eq!(chip.active("ccdgain"), Some(150));
//! chip.vd();
//! assert_eq!(chip.active("ccdgain"), Some(600));
//! println!("{chip}");
//! ```
//!
//! | To test | Use |
//! |---|---|
//! | Hardware SPI | [`Bench::spi`], or [`Bench::spi_bus`] with [`Bench::sl`] |
//! | Bit-banging | [`Bench::sck`], [`Bench::sdata`], [`Bench::sl`] and [`Bench::delay`] |
//! | Bus errors and time-outs | [`Bench::inject`] |
//! | A brown-out, or a restart of the controller alone | [`Chip::reset`], [`Chip::randomise`] |
//! | That nothing is left to chance | [`Chip::never_written`] |
//! | A dropped DMA write that goes on shifting | [`BenchSpiBus::dma_fifo`], [`BenchSpi::dma_fifo`] |
//! | VD, or a look at the chip, inside a serial frame | [`Bench::watch`], [`Chip::findings_if_loaded`] |
//! | A sensor readout early or late in the field | [`Chip::sensor_gate`] |
//! | Two chips on one bus | [`Bench::attach`] |
//! | Exposure and white-balance loops | [`Chip::signal_path`] |
//! | An ADI part's field flag and timing-core resets | [`Chip::adi`] |
//! | The wires, in PulseView | [`Bench::write_vcd`] |
//! | The CCD's clocks | [`Chip::pixel_waveform`], [`Chip::line_waveform`], [`Chip::field_waveform`] |
//! | The same, as a timing diagram | [`plot`] |
//! | RESET, STBY, SCKP and TRG | [`Bench::control`] |
//! | A still capture, a strobe or a wake on a VSP226x | [`Chip::vsp226x`], [`Bench::is_settled`] |
//! | An exposure or a still capture on an AD989x | [`Chip::ad989x`], [`Chip::vd_edge`] |
//! | Several fields in one VCD | [`Waveform::append`] |
//! | A TLV990-40's commands and DACs | [`Chip::tlv990`] |
//!
//! # Decoding traffic
//!
//! Without a bench, give a chip the samples of a capture with [`Chip::pins`], or words with
//! [`Chip::write`]. Its memory stays bounded if you [drain](Chip::drain_events) the events as you go.
//!
//! ```
//! use afe_sim::{Chip, FindingKind, PartId};
//!
//! let mut chip = Chip::new(PartId::Ad9848);
//! chip.write(0xEF, 4);
//! chip.write(0x02, 0x16); // half of the gain
//! chip.finish();
//!
//! let write = chip.writes().next().unwrap();
//! assert_eq!((write.register(), write.meaning().as_str()), (Some("rgdrv"), "14 mA"));
//! assert_eq!(chip.findings().next().unwrap().kind(), FindingKind::HalfRegister);
//! ```

// Each room imports only from those before it: model, parts, chip, then bench and plot.
mod bench;
mod chip;
mod model;
mod parts;
mod plot;

pub use bench::{
    Bench, BenchDelay, BenchPin, BenchRef, BenchRefMut, BenchSpi, BenchSpiBus, BusError, Every,
    Fault, Moment,
};
pub use chip::{Chip, Control};
pub use model::{
    Event, Finding, FindingKind, LineSpan, Note, NoteKind, Pins, Register, SignalPath, Trace,
    Undefined, Unit, Waveform, Write,
};
pub use parts::ad989x::{Ad989xMap, Ad989xState, CapturePhase, MapError};
pub use parts::tlv990::Tlv990State;
pub use parts::vsp226x::{StillPhase, Vsp226xState};
pub use parts::{AdiState, ParsePartError, PartId};
pub use plot::plot;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
