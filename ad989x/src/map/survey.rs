//! Gathering a map's entries and checking them against each other.

use afe_common::Invalid;
use afe_common::internal::burst::Slot;
use afe_common::internal::{attempt, check};

use super::entry::{ADDRESSES, Entry, Stage, WORD_BITS};
use crate::registers::*;

/// The AD9848's power-up sequence, with a [`Stage`] between each two of its steps.
#[derive(Clone, Copy)]
pub enum Step {
    First,
    Reset,
    AfterReset,
    Hold,
    Configure,
    AfterConfigure,
    Enable,
    AfterEnable,
    Release,
    Last,
}

pub const STEPS: usize = Step::Last as usize + 1;
/// The stage of a user's register in each step. One that shares OUT_CONT's word is `Configure`.
pub const STAGES: [Stage; STEPS] = {
    use Stage::*;
    [
        First,
        First,
        AfterReset,
        AfterReset,
        Configure,
        AfterConfigure,
        Configure,
        AfterEnable,
        Last,
        Last,
    ]
};

impl Step {
    pub const fn of(register: Register, stage: Option<Stage>) -> Self {
        match (register, stage) {
            // A chip that was left in power-down 3 has no clock for its timing core to start on.
            (OPRMODE, _) | (_, Some(Stage::First)) => Self::First,
            (TGCORE_RSTB, _) => Self::Reset,
            (_, Some(Stage::AfterReset)) => Self::AfterReset,
            (PREVENTUPDATE, _) => Self::Hold,
            (OUT_CONT, _) => Self::Enable,
            (_, None | Some(Stage::Configure)) => Self::Configure,
            (_, Some(Stage::AfterConfigure)) => Self::AfterConfigure,
            (_, Some(Stage::AfterEnable)) => Self::AfterEnable,
            (_, Some(Stage::Last)) => Self::Last,
        }
    }
}

/// What the entries say of one address.
#[derive(Clone, Copy)]
pub struct Word {
    pub used_bits: u8,
    trigger_bits: u8,
    pub step: Step,
    pub is_lower_half: bool,
    pub is_upper_half: bool,
    /// Those of its [`Slot`].
    pub flags: u16,
}

pub struct Survey {
    pub entries: [Option<Entry>; REGISTERS],
    pub words: [Word; ADDRESSES],
}

impl Survey {
    pub const fn new() -> Self {
        let word = Word {
            used_bits: 0,
            trigger_bits: 0,
            step: Step::First,
            is_lower_half: false,
            is_upper_half: false,
            flags: 0,
        };
        Self { entries: [None; REGISTERS], words: [word; ADDRESSES] }
    }

    /// An entry replaces one from an earlier list, and keeps its default if it brings none.
    pub const fn add(&mut self, mut list: &[Entry]) -> Result<(), Invalid> {
        let mut listed = RegisterSet::EMPTY;
        while let [entry, rest @ ..] = list {
            let register = attempt!(self.register_for(entry));
            if listed.contains(register) {
                return Err(entry.refusal("it is in the map twice"));
            }
            listed.insert(register);
            attempt!(entry.check(register));
            let place = &mut self.entries[register.0 % REGISTERS];
            let inherited = if let Some(earlier) = place { earlier.default_value() } else { None };
            *place = Some(match (entry.default_value(), inherited) {
                (None, Some(value)) => entry.with_default(value),
                _ => *entry,
            });
            list = rest;
        }
        Ok(())
    }

    const fn register_for(&self, entry: &Entry) -> Result<Register, Invalid> {
        match (Register::named(entry.name()), entry.stage()) {
            (Some(register), None) => Ok(register),
            (Some(register), Some(_)) if !register.is_of_shutter() => {
                Err(entry.refusal("the driver uses it, so it cannot be custom"))
            }
            (None, None) => Err(entry.refusal("not one of `Map::REGISTERS`, and not custom")),
            (None, Some(_)) if entry.name().is_empty() => {
                Err(check::broken_rule("custom register", "it has no name"))
            }
            (_, Some(_)) => {
                let mut index = KNOWN;
                while index < REGISTERS {
                    match &self.entries[index] {
                        Some(other) if !same_name(other.name(), entry.name()) => index += 1,
                        _ => return Ok(Register(index)),
                    }
                }
                Err(entry.refusal("the map has room for only 96 custom registers"))
            }
        }
    }

    pub const fn occupy_words(&mut self) -> Result<(), Invalid> {
        let mut index = 0;
        while index < REGISTERS {
            if let Some(entry) = self.entries[index] {
                if let (Some(_), Some(ours)) = (entry.stage(), Register::named(entry.name())) {
                    if self.entries[ours.0 % REGISTERS].is_some() {
                        return Err(entry.refusal("it is in the map twice"));
                    }
                }
                attempt!(self.occupy(Register(index), &entry));
            }
            index += 1;
        }
        // CLIDIVIDE changes the timing core's clock, so it goes before the reset, unless that would
        // take a setting out of the hold.
        if let Some(entry) = self.entries[CLIDIVIDE.0] {
            if self.is_alone(&entry) {
                let word = &mut self.words[entry.address() as usize % ADDRESSES];
                (word.step, word.flags) = (Step::First, 0);
            }
        }
        Ok(())
    }

    /// Whether no other register goes out with this one.
    pub const fn is_alone(&self, entry: &Entry) -> bool {
        let address = entry.address() as usize;
        let (lower, upper) =
            (self.words[address % ADDRESSES], self.words[(address + 1) % ADDRESSES]);
        let upper_bits = if lower.is_lower_half { upper.used_bits.count_ones() } else { 0 };
        !lower.is_upper_half && lower.used_bits.count_ones() + upper_bits == entry.width() as u32
    }

    /// See [`Places::triggers_only`](super::Places::triggers_only).
    pub const fn triggers_only(&self) -> u8 {
        const TRIGGERS: usize = TRIGGER_STROBE.0 + 1 - TRIGGER_EXPOSURE.0;
        let (mut bits, mut n) = (0, 0);
        while n < TRIGGERS {
            if let Some(entry) = &self.entries[TRIGGER_EXPOSURE.0 + n] {
                let word = &self.words[entry.address() as usize % ADDRESSES];
                bits |= ((word.used_bits == word.trigger_bits) as u8) << n;
            }
            n += 1;
        }
        bits
    }

    /// The first entry with a bit in common, which comes before `entry` if any does.
    const fn overlapped_by(&self, entry: &Entry) -> &'static str {
        let mut entries: &[Option<Entry>] = &self.entries;
        while let [other, rest @ ..] = entries {
            match other {
                Some(other) if other.overlaps(entry) => return other.name(),
                _ => entries = rest,
            }
        }
        ""
    }

    const fn occupy(&mut self, register: Register, entry: &Entry) -> Result<(), Invalid> {
        let bits = ((1_u16 << entry.width()) - 1) << entry.offset();
        let step = Step::of(register, entry.stage());
        let is_held = matches!(
            entry.stage(),
            None | Some(Stage::Configure | Stage::AfterConfigure | Stage::AfterEnable)
        );
        let flags = (is_held && !register.acts_at_latch()) as u16 * Slot::WAITS_FOR_VD
            + (entry.stage().is_some() || register.is_trigger()) as u16 * Slot::ACTS_AGAIN
            + register.is_sequenced() as u16 * Slot::STEP;
        let mut half = 0;
        while half <= entry.is_double_wide() as u8 {
            let word = &mut self.words[(entry.address() as usize + half as usize) % ADDRESSES];
            let bits = (bits >> (WORD_BITS * half)) as u8 % (1 << WORD_BITS);
            if word.used_bits & bits != 0 {
                return Err(check::clash(entry.name(), &"it overlaps", self.overlapped_by(entry)));
            }
            if word.flags & Slot::STEP != 0 || register.is_sequenced() && word.used_bits != 0 {
                return Err(entry.refusal("TGCORE_RSTB and PREVENTUPDATE cannot share an address"));
            }
            word.is_lower_half |= half == 0 && entry.is_double_wide();
            word.is_upper_half |= half == 1;
            if word.is_lower_half && word.is_upper_half {
                return Err(entry.refusal("one word cannot be a half of two double-wide registers"));
            }
            word.step = match (word.step, step) {
                _ if word.used_bits == 0 || word.step as u8 == step as u8 => step,
                // Both are within the hold, where their order makes no difference.
                (Step::Configure, Step::Enable) | (Step::Enable, Step::Configure) => Step::Enable,
                _ => return Err(entry.refusal("it shares an address across power-up stages")),
            };
            word.used_bits += bits;
            word.trigger_bits += bits * register.is_trigger() as u8;
            word.flags |= flags;
            half += 1;
        }
        Ok(())
    }
}
