//! What a chip reports about its traffic.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::glossary::Glossary;
use super::system::System;

/// One thing that happened on the serial port. It prints as one line, without its time.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Event {
    /// The chip took a word.
    Write(Write),
    /// The traffic broke a rule of the chip.
    Finding(Finding),
    /// Something worth knowing that breaks no rule.
    Note(Note),
}

impl Event {
    /// When it happened, in picoseconds, if the traffic came with times.
    pub fn time_ps(&self) -> Option<u64> {
        match self {
            Self::Write(write) => write.time_ps,
            Self::Finding(finding) => finding.time_ps,
            Self::Note(note) => note.time_ps,
        }
    }
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Write(write) => write.fmt(f),
            Self::Finding(finding) => write!(f, "broken rule: {finding}"),
            Self::Note(note) => write!(f, "note: {note}"),
        }
    }
}

/// What a word did to its register.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Effect {
    Unlisted,
    LowHalf,
    LoneHighHalf,
    Stored { slot: usize, bits: u32 },
}

/// A word that the chip took. It prints as address, data, register and meaning.
#[derive(Clone)]
pub struct Write {
    pub(crate) time_ps: Option<u64>,
    pub(crate) address: u16,
    pub(crate) data: u16,
    pub(crate) effect: Effect,
    // Kept so that the meaning is put into words only for a reader who asks.
    pub(crate) model: Arc<dyn Glossary>,
    pub(crate) system: System,
}

impl Write {
    /// When the chip took it, in picoseconds, if the traffic came with times.
    pub fn time_ps(&self) -> Option<u64> {
        self.time_ps
    }

    /// The word's address.
    pub fn address(&self) -> u16 {
        self.address
    }

    /// The word's data bits.
    pub fn data(&self) -> u16 {
        self.data
    }

    /// The datasheet's name for the register, or `None` at a reserved or unknown address.
    /// Registers that share the address are joined by commas.
    pub fn register(&self) -> Option<&str> {
        let layout = self.model.layout();
        Some(&layout.slots[layout.slot_at(self.address)?].name)
    }

    /// What the value means, in physical units. The high half of a double-wide register carries
    /// the meaning of both halves. The wording is for people and may change.
    pub fn meaning(&self) -> String {
        let layout = self.model.layout();
        match self.effect {
            Effect::Unlisted if layout.is_complete => "reserved address".into(),
            Effect::Unlisted => "unknown: not in the register map".into(),
            Effect::LowHalf => "low half".into(),
            Effect::LoneHighHalf => "high half alone".into(),
            Effect::Stored { slot, bits } => {
                let meanings = layout.split(slot, bits);
                let meanings =
                    meanings.map(|(r, value)| self.model.meaning(r, value, &self.system));
                meanings.collect::<Vec<_>>().join("; ")
            }
        }
    }
}

impl fmt::Display for Write {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.register().unwrap_or("?");
        write!(f, "0x{:03X} 0x{:03X}  {name:<16} {}", self.address, self.data, self.meaning())
    }
}

/// Two writes are equal if the same word came at the same time, to a register of the same name.
impl PartialEq for Write {
    fn eq(&self, other: &Self) -> bool {
        (self.time_ps, self.address, self.data, self.register())
            == (other.time_ps, other.address, other.data, other.register())
    }
}

impl Eq for Write {}

impl Hash for Write {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.time_ps, self.address, self.data).hash(state);
    }
}

impl fmt::Debug for Write {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Write")
            .field("time_ps", &self.time_ps)
            .field("address", &self.address)
            .field("data", &self.data)
            .field("register", &self.register())
            .finish()
    }
}

/// The rule that a [`Finding`] is about. It prints as a few words in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// An interval is under the minimum in the serial timing table. Reported once a frame for each.
    Timing,
    /// The latch rose in the middle of a word, and the model drops those bits. What a VSP226x does
    /// with fewer than 16 is not documented: it may load them together with bits of the frame before.
    ShortFrame,
    /// A frame has more bits than the part defines.
    LongFrame,
    /// A write to an address that is reserved or does not exist.
    ReservedAddress,
    /// One half of a double-wide register came without the other.
    HalfRegister,
    /// A bit differs from the value that the datasheet fixes for it.
    FixedBits,
    /// A bit is set beyond the register's width.
    ExcessBits,
    /// A value that the register does not define.
    IllegalCode,
    /// Values that are legal alone but not together. If they are in different registers, they are
    /// judged at VD and at the end of traffic.
    IllegalCombination,
    /// The zeros that fill a frame's last byte made a whole word, and it landed where no write can
    /// have been meant. See also [`NoteKind::PossiblePadding`].
    Padding,
}

impl FindingKind {
    /// A name for programs to read, such as `short_frame`. It never changes.
    pub const fn id(self) -> &'static str {
        match self {
            Self::Timing => "timing",
            Self::ShortFrame => "short_frame",
            Self::LongFrame => "long_frame",
            Self::ReservedAddress => "reserved_address",
            Self::HalfRegister => "half_register",
            Self::FixedBits => "fixed_bits",
            Self::ExcessBits => "excess_bits",
            Self::IllegalCode => "illegal_code",
            Self::IllegalCombination => "illegal_combination",
            Self::Padding => "padding",
        }
    }
}

impl fmt::Display for FindingKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::HalfRegister => f.pad("half a double-wide register"),
            _ => f.pad(&self.id().replace('_', " ")),
        }
    }
}

/// A broken rule. It prints as its kind and its message.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Finding {
    time_ps: Option<u64>,
    kind: FindingKind,
    message: String,
}

impl Finding {
    /// When it came to light, in picoseconds, if the traffic came with times.
    pub fn time_ps(&self) -> Option<u64> {
        self.time_ps
    }

    /// Which rule is broken.
    pub fn kind(&self) -> FindingKind {
        self.kind
    }

    /// What was seen and what the datasheet asks. The wording is for people and may change.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.kind, self.message)
    }
}

/// What a [`Note`] is about. It prints as a few words in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum NoteKind {
    /// The start of a frame was not seen, so its bits were skipped.
    StartedMidFrame,
    /// The traffic ended with the latch low and bits clocked in.
    EndedMidFrame,
    /// A burst filled its last byte with a zero word that cleared a register. On the wire, padding
    /// that spills and a zero that is meant look the same.
    PossiblePadding,
    /// The traffic ended with PREVENTUPDATE set, so pending values never become active.
    UpdatesHeld,
    /// TRG changed while STILL was pending, so the chip did not act on it.
    EarlyTrigger,
    /// VD came less than a field after TRG started a still's first field. Judged for
    /// [`Bench::vd`](crate::Bench::vd), given the pixel clock and the field's size.
    EarlyVd,
    /// The strobe fires while SUB still drains the sensor.
    EarlyStrobe,
    /// Long integration kept the sensor from being read out in a field of a still capture.
    StillWithoutReadout,
    /// Two signals are routed to one test pin, for which the data manuals give no rule.
    SharedTestPin,
    /// CLIDIVIDE changed the clock of a running timing core, which was not reset afterwards.
    LateClockDivider,
}

impl NoteKind {
    /// A name for programs to read, such as `updates_held`. It never changes.
    pub const fn id(self) -> &'static str {
        match self {
            Self::StartedMidFrame => "started_mid_frame",
            Self::EndedMidFrame => "ended_mid_frame",
            Self::PossiblePadding => "possible_padding",
            Self::UpdatesHeld => "updates_held",
            Self::EarlyTrigger => "early_trigger",
            Self::EarlyVd => "early_vd",
            Self::EarlyStrobe => "early_strobe",
            Self::StillWithoutReadout => "still_without_readout",
            Self::SharedTestPin => "shared_test_pin",
            Self::LateClockDivider => "late_clock_divider",
        }
    }
}

impl fmt::Display for NoteKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.id().replace('_', " "))
    }
}

/// Something worth knowing that breaks no rule. It prints as a sentence.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Note {
    time_ps: Option<u64>,
    kind: NoteKind,
    message: String,
}

impl Note {
    /// When it came to light, in picoseconds, if the traffic came with times.
    pub fn time_ps(&self) -> Option<u64> {
        self.time_ps
    }

    /// What it is about.
    pub fn kind(&self) -> NoteKind {
        self.kind
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// Collects events and stamps them with the present time.
#[derive(Clone, Debug, Default)]
pub(crate) struct Log {
    pub now: Option<u64>,
    pub events: Vec<Event>,
}

impl Log {
    pub fn broken(&mut self, kind: FindingKind, message: impl Into<String>) {
        let (time_ps, message) = (self.now, message.into());
        self.events.push(Event::Finding(Finding { time_ps, kind, message }));
    }

    pub fn note(&mut self, kind: NoteKind, message: impl Into<String>) {
        let (time_ps, message) = (self.now, message.into());
        self.events.push(Event::Note(Note { time_ps, kind, message }));
    }
}
