//! Gathering a map's entries and checking them against each other.

use afe_common::Invalid;
use afe_common::internal::{attempt, check};

use super::entry::{ADDRESSES, Entry, Stage, WORD_BITS};
use super::order::Step;
use crate::registers::{KNOWN, REGISTERS, Register, RegisterSet, same_name};

/// What the entries say of one address.
#[derive(Clone, Copy)]
pub struct Word {
    pub used_bits: u8,
    pub step: Step,
    pub is_lower_half: bool,
    pub is_upper_half: bool,
    pub waits_for_vd: bool,
    /// Whether rewriting the same value might do something.
    pub may_act_again: bool,
    is_sequenced: bool,
}

pub struct Survey {
    pub entries: [Option<Entry>; REGISTERS],
    pub words: [Word; ADDRESSES],
}

impl Survey {
    pub const fn new() -> Self {
        let word = Word {
            used_bits: 0,
            step: Step::First,
            is_lower_half: false,
            is_upper_half: false,
            waits_for_vd: false,
            may_act_again: false,
            is_sequenced: false,
        };
        Self { entries: [None; _], words: [word; _] }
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
            *place = Some(match (entry.default_value(), &*place) {
                (None, Some(earlier)) if let Some(value) = earlier.default_value() => {
                    entry.with_default(value)
                }
                _ => *entry,
            });
            list = rest;
        }
        Ok(())
    }

    const fn register_for(&self, entry: &Entry) -> Result<Register, Invalid> {
        match (Register::named(entry.name()), entry.stage()) {
            (Some(register), None) => Ok(register),
            (Some(_), Some(_)) => Err(entry.refusal("the driver uses it, so it cannot be custom")),
            (None, None) => Err(entry.refusal("not one of `Map::REGISTERS`, and not custom")),
            (None, Some(_)) if entry.name().is_empty() => {
                Err(check::broken_rule("custom register", "it has no name"))
            }
            (None, Some(_)) => {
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
                attempt!(self.occupy(Register(index), &entry));
            }
            index += 1;
        }
        Ok(())
    }

    /// The first entry with a bit in common, which comes before `entry` if any does.
    const fn overlapped_by(&self, entry: &Entry) -> &'static str {
        let mut entries = self.entries.as_slice();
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
        let mut half = 0;
        while half <= entry.is_double_wide() as u8 {
            let word = &mut self.words[(entry.address() as usize + half as usize) % ADDRESSES];
            let bits = (bits >> (WORD_BITS * half)) as u8 % (1 << WORD_BITS);
            if word.used_bits & bits != 0 {
                return Err(check::clash(entry.name(), "it overlaps", self.overlapped_by(entry)));
            }
            if word.is_sequenced || register.is_sequenced() && word.used_bits != 0 {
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
            word.waits_for_vd |= is_held && !register.acts_at_latch();
            word.may_act_again |= entry.stage().is_some() || register.is_sequenced();
            word.is_sequenced = register.is_sequenced();
            half += 1;
        }
        Ok(())
    }
}
