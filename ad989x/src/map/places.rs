//! Which words hold each register, and which register's bits each word holds.

use core::ops::Range;

use afe_common::internal::at;
use afe_common::internal::burst::{Field, Layout, Slot};

use super::entry::{Stage, WORD_BITS};
use super::survey::{STAGES, STEPS, Step};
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
    /// The end of each step's slots. Within a step they are in order of address.
    pub ends: [u16; STEPS],
    /// SHP and SHD, if each is a word of its own.
    pub sampling: Option<[Field; 2]>,
    /// CTLMODE's slot, if it and the four PxGA gains are five whole words in a row.
    pub pxga_block: Option<u16>,
    /// A bit for each trigger register whose word has nothing but triggers.
    pub triggers_only: u8,
    /// They take in each word that the shutter's [`Timing`](crate::shutter::Timing) depends on.
    pub timing_slots: Range<u16>,
    /// The registers that go out with another.
    pub shared: RegisterSet,
    pub registers: [Place; REGISTERS],
    pub layout: Layout<WORDS>,
    pub used_bits: UsedBits,
}

impl Places {
    #[inline(always)]
    pub const fn field(&self, Register(index): Register) -> Option<Field> {
        if index < REGISTERS { self.registers[index].field() } else { None }
    }

    /// The value that every config starts from.
    pub const fn default(&self, Register(index): Register) -> Option<u16> {
        if index < REGISTERS { self.registers[index].default() } else { None }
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

    /// The first slot of the driver's own settings, which are most of the words.
    pub const fn settings_start(&self) -> usize {
        self.ends[Step::Configure as usize - 1] as usize
    }

    /// The stage of a register that starts in `slot`.
    pub fn stage(&self, slot: u16) -> Stage {
        let step = self.ends.iter().zip(STAGES).find(|(end, _)| slot < **end);
        step.map_or(Stage::Last, |(_, stage)| stage)
    }

    /// The word at an address, if a register has bits there.
    pub const fn word_at(&self, address: u16) -> Option<Word> {
        let (start, end) = (self.settings_start(), self.ends[Step::Configure as usize] as usize);
        let (mut slot, mut step) = (start, WORDS.next_power_of_two() / 2);
        let last = if end < WORDS { end } else { WORDS };
        while step > 0 {
            if slot + step < last && self.layout.slot(slot + step).address() <= address {
                slot += step;
            }
            step /= 2;
        }
        if slot >= end || self.layout.slot(slot).address() != address {
            slot = self.search(0, start, address);
            if slot == start {
                slot = self.search(end, self.ends[STEPS - 1] as usize, address);
            }
        }
        match self.used_bits.get(slot) {
            bits @ 1.. => {
                let is_sequenced = self.layout.slot(slot).is(Slot::STEP);
                Some(Word { slot: slot as u16, bits, is_sequenced })
            }
            _ => None,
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

    /// The slot in `slot..end` that has an address, or else `end`.
    #[inline(never)]
    const fn search(&self, mut slot: usize, end: usize, address: u16) -> usize {
        while slot < end && slot < WORDS && self.layout.slot(slot).address() != address {
            slot += 1;
        }
        slot
    }
}

/// A register's [`Field`] and default. From the top: slot (10 bits), default (14), shift (4) and
/// width (4).
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Place(u32);

impl Place {
    pub const NOWHERE: Self = Self::new(Field { slot: 0, shift: 0, width: 0 }, None);
    const NO_DEFAULT: u16 = (1 << 14) - 1;

    pub const fn new(Field { slot, shift, width }: Field, default: Option<u16>) -> Self {
        let default = if let Some(value) = default { value } else { Self::NO_DEFAULT };
        Self((slot as u32) << 22 | (default as u32) << 8 | (shift << 4 | width) as u32)
    }

    #[inline(always)]
    pub const fn field(self) -> Option<Field> {
        let (slot, span) = ((self.0 >> 22) as u16, self.0 as u8);
        if span % 16 == 0 { None } else { Some(Field { slot, shift: span / 16, width: span % 16 }) }
    }

    const fn default(self) -> Option<u16> {
        match (self.0 >> 8) as u16 & Self::NO_DEFAULT {
            Self::NO_DEFAULT => None,
            value => Some(value),
        }
    }
}

/// The bits of each word that are in a register, four words to three bytes.
#[derive(Clone, PartialEq, Eq)]
pub struct UsedBits([[u8; 3]; WORDS / 4]);

impl UsedBits {
    pub const NONE: Self = Self([[0; 3]; WORDS / 4]);

    pub const fn insert(&mut self, slot: usize, bits: u8) {
        let [a, b, c] = &mut self.0[slot % WORDS / 4];
        let quad = u32::from_le_bytes([*a, *b, *c, 0]) | (bits as u32) << (slot % 4 * 6);
        [*a, *b, *c, _] = quad.to_le_bytes();
    }

    const fn get(&self, slot: usize) -> u8 {
        let Some(&[a, b, c]) = at(&self.0, slot / 4) else { return 0 };
        (u32::from_le_bytes([a, b, c, 0]) >> (slot % 4 * 6)) as u8 % 64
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
