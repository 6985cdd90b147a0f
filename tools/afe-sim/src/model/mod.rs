//! What any chip is: a serial port, a register bank, events and waveforms. It names no part.

mod bank;
mod datasheet;
mod event;
mod glossary;
mod memory;
mod register;
mod signal;
mod system;
mod waveform;
mod wire;

pub(crate) use bank::{Bank, Bits, Stage, View};
pub(crate) use datasheet::{Model, Stimulus};
pub(crate) use event::{Effect, Log};
pub use event::{Event, Finding, FindingKind, Note, NoteKind, Write};
pub(crate) use glossary::Glossary;
pub(crate) use memory::Memory;
pub use register::Register;
pub(crate) use register::{Layout, Load, folded};
pub use signal::SignalPath;
pub(crate) use signal::{Black, ratio};
pub(crate) use system::System;
pub use waveform::{LineSpan, Trace, Undefined, Unit, Waveform};
pub use wire::Pins;
pub(crate) use wire::{Framing, NS, Port, Step, Wire, Word};
