//! Which words hold each register, and which register's bits each word holds.

use afe_common::internal::at;
use afe_common::internal::burst::{Field, Layout, Slot};

use super::entry::WORD_BITS;
use crate::Map;
use crate::registers::{MAX_CUSTOM, REGISTERS, Register, RegisterSet, TRIGGER_EXPOSURE};

/// Room for each register at bit 0 of its own address, the user's all double-wide, and a
/// second word each for TGCORE_RSTB and PREVENTUPDATE. The shutter's take theirs from the user's.
pub const WORDS: usize = {
    let mut registers = Map::REGISTERS;
    let mut words = 2 * MAX_CUSTOM + 2;
    while let [(_, width), rest @ ..] = registers {
        words += width.div_ceil(WORD_BITS) as usize;
        registers = rest;
    }
    (words + 1).next_multiple_of(4)
};

pub const NOT_IN_MAP: &str = "not in the register map";

#[derive(Clone, PartialEq, Eq)]
#[repr(C)] // Small fields first, which Thumb code reaches in one instruction.
pub struct Places {
    /// The slots of the driver's own settings, which are most and are in order of address.
    pub settings: (u16, u16),
    /// SHP and SHD, if each is a word of its own.
    pub sampling: Option<[Field; 2]>,
    /// A bit for each trigger register whose word has nothing but triggers.
    pub triggers_only: u8,
    /// The registers that go out with another.
    pub shared: RegisterSet,
    /// Each register's shift × 16 + width. Zero where the map lacks it.
    pub spans: [u8; REGISTERS],
    /// The slot of each register's lowest bit.
    pub slots: [u16; REGISTERS],
    pub layout: Layout<WORDS>,
    /// The bits of each word that are in a register.
    pub used_bits: [u8; WORDS],
}

impl Places {
    #[inline(always)]
    pub const fn field(&self, Register(index): Register) -> Option<Field> {
        if index >= REGISTERS || self.spans[index] == 0 {
            return None;
        }
        let span = self.spans[index];
        Some(Field { slot: self.slots[index], shift: span / 16, width: span % 16 })
    }

    /// Where a register is, or why it cannot be given a value beside those that are `known`.
    #[inline(always)]
    pub fn writable(&self, known: &RegisterSet, register: Register) -> Result<Field, &'static str> {
        let field = self.field(register).ok_or(NOT_IN_MAP)?;
        if !known.contains(register) && self.shared.contains(register) {
            return Err("it goes out with a register that has no value");
        }
        Ok(field)
    }

    /// A `const` iterator: the first register in the map from `next` on, which moves past it.
    pub const fn next_placed(&self, next: &mut usize) -> Option<(Register, Field)> {
        while *next < REGISTERS {
            let register = Register(*next);
            *next += 1;
            if let Some(field) = self.field(register) {
                return Some((register, field));
            }
        }
        None
    }

    /// The word at an address, if a register has bits there.
    pub const fn word_at(&self, address: u16) -> Option<Word> {
        let (start, end) = (self.settings.0 as usize, self.settings.1 as usize);
        let (mut low, mut high) = (start, end);
        while low + 1 < high {
            let middle = (low + high) / 2;
            if self.layout.slot(middle).address() <= address { low = middle } else { high = middle }
        }
        if let found @ Some(_) = self.search(low, high, address) {
            return found;
        }
        match self.search(0, start, address) {
            None => self.search(end, WORDS, address),
            found => found,
        }
    }

    /// Whether `data` has a trigger bit of `word` set.
    pub const fn sets_trigger(&self, word: Word, data: u16) -> bool {
        let mut register = TRIGGER_EXPOSURE;
        while register.is_trigger() && self.layout.slot(word.slot as usize).is(Slot::ACTS_AGAIN) {
            match self.field(register) {
                Some(bit) if bit.slot == word.slot && data >> bit.shift & 1 == 1 => return true,
                _ => register = register.nth(1),
            }
        }
        false
    }

    const fn search(&self, mut slot: usize, end: usize, address: u16) -> Option<Word> {
        while let (true, Some(&bits @ 1..)) = (slot < end, at(&self.used_bits, slot)) {
            let word = self.layout.slot(slot);
            if word.address() == address {
                return Some(Word { slot: slot as u16, bits, is_sequenced: word.is(Slot::STEP) });
            }
            slot += 1;
        }
        None
    }
}

/// One address of a map.
#[derive(Clone, Copy)]
pub struct Word {
    pub slot: u16,
    /// Those that belong to a register.
    pub bits: u8,
    pub is_sequenced: bool,
}

impl Word {
    pub const fn field(self) -> Field {
        Field { slot: self.slot, shift: 0, width: WORD_BITS }
    }
}
