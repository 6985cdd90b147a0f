//! Pin-level models of CCD front ends, for testing camera firmware on the host.

mod ad984x;
mod ad989x;
mod adi;
mod bank;
mod bench;
mod chip;
mod event;
mod model;
mod part;
mod register;
mod waveform;
mod wire;

pub use ad989x::{Ad989xMap, MapError};
pub use bench::{Bench, BusError, Delay, Fault, Moment, Pin, Spi, SpiBus};
pub use chip::Chip;
pub use event::{Event, Finding, FindingKind, Note, NoteKind, Write};
pub use part::{ParsePartError, Part};
pub use register::Register;
pub use waveform::{Region, Trace, Undefined, Unit, Waveform};
pub use wire::Pins;
