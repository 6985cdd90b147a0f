//! Where the registers are.

mod entry;
mod order;
mod shipped;
mod survey;

use core::fmt;

use afe_common::Invalid;
use afe_common::internal::burst::{Field, Layout};
use afe_common::internal::check::{self, Unit};
use afe_common::internal::{at, attempt};

pub use self::entry::{Entry, Stage, WORD_BITS};
use self::survey::Survey;
use crate::registers::{self, KNOWN, MAX_CUSTOM, REGISTERS, Register, same_name};
use crate::values::Values;

/// Room for each register at bit 0 of its own address, the user's all double-wide, and a
/// second word each for TGCORE_RSTB and PREVENTUPDATE.
pub const WORDS: usize = {
    let (mut words, mut registers) = (2 * MAX_CUSTOM + 2, Map::REGISTERS);
    while let [(_, width), rest @ ..] = registers {
        words += width.div_ceil(WORD_BITS) as usize;
        registers = rest;
    }
    words
};

/// The addresses of an AD9891's or AD9895's registers.
///
/// A map starts with the 14 addresses that this crate ships, and you add the rest from your
/// datasheet. Keep it in a `static`, where [`checked!`](crate::checked) makes a wrong name or
/// width, or an overlap, a compile error:
///
/// ```compile_fail,E0080
/// # use ad989x::*;
/// // DOUTPHASE: it overlaps OUT_CONT
/// static MAP: Map = checked!(Map::new(&[Entry::new("OUT_CONT", 0x01D, 0, 1)]));
/// ```
///
/// `afe map --template` prints a table to fill in, and `afe map FILE` turns that into Rust.
#[derive(Clone, PartialEq, Eq)]
pub struct Map {
    pub(crate) layout: Layout<WORDS>,
    /// Of width zero where the map lacks a register.
    fields: [Field; REGISTERS],
    pub(crate) defaults: Values,
    custom_names: [&'static str; MAX_CUSTOM],
    custom_stages: [Stage; MAX_CUSTOM],
    assumes_ad9848: bool,
}

impl Map {
    /// The name and width of each register that the driver can use. The three `VTPTOG` families
    /// may also be 12 bits wide.
    pub const REGISTERS: &'static [(&'static str, u8)] = &registers::NAMES_AND_WIDTHS;

    /// The shipped addresses and `entries`. An entry for a shipped register replaces ours.
    ///
    /// Registers may share an address but not a bit. Up to 96 may be [`custom`](Entry::custom).
    pub const fn new(entries: &[Entry]) -> Result<Self, Invalid> {
        Self::from_lists(&[], entries)
    }

    /// As [`new`](Self::new), and **assumes** that the front end is the AD9848's: gain, black
    /// level, CTLMODE and PxGA at 0x002 to 0x00A, and the same bits in OPRMODE and CTLMODE.
    ///
    /// The two parts' figures match and OPRMODE is in the same place, but we have not seen these
    /// addresses. Check them against your datasheet.
    pub const fn assuming_ad9848_front_end(entries: &[Entry]) -> Result<Self, Invalid> {
        Self::from_lists(shipped::AD9848_FRONT_END, entries)
    }

    /// Whether it came from [`assuming_ad9848_front_end`](Self::assuming_ad9848_front_end).
    pub const fn assumes_ad9848_front_end(&self) -> bool {
        self.assumes_ad9848
    }

    /// Every register that the map has, the shipped ones too, with the values that a config starts
    /// from as their defaults.
    pub fn entries(&self) -> impl Iterator<Item = Entry> + '_ {
        (0..REGISTERS).map(Register).filter_map(|register| {
            let (name, field) = (self.name(register), self.field(register)?);
            let (address, Field { shift, width, .. }) = (self.address(field), field);
            let entry = match register.0.checked_sub(KNOWN) {
                Some(n) => Entry::custom(name, address, shift, width, *self.custom_stages.get(n)?),
                None => Entry::new(name, address, shift, width),
            };
            Some(self.defaults.get(self, register).map_or(entry, |value| entry.with_default(value)))
        })
    }
}

impl Map {
    const fn from_lists(assumed: &[Entry], given: &[Entry]) -> Result<Self, Invalid> {
        let mut survey = Survey::new();
        attempt!(survey.add(shipped::SEEN));
        attempt!(survey.add(assumed));
        attempt!(survey.add(given));
        attempt!(survey.occupy_words());
        order::arrange(&survey, !assumed.is_empty())
    }

    pub(crate) const fn field(&self, Register(index): Register) -> Option<Field> {
        match at(&self.fields, index) {
            Some(field @ Field { width: 1.., .. }) => Some(*field),
            _ => None,
        }
    }

    /// A `const` iterator: the first register in the map from `next` on, which moves past it.
    pub(crate) const fn next_placed(&self, next: &mut usize) -> Option<(Register, Field)> {
        while at(&self.fields, *next).is_some() {
            let register = Register(*next);
            *next += 1;
            if let Some(field) = self.field(register) {
                return Some((register, field));
            }
        }
        None
    }

    pub(crate) const fn name(&self, register: Register) -> &'static str {
        match register.0.checked_sub(KNOWN) {
            Some(n) if let Some(name) = at(&self.custom_names, n) => name,
            _ => register.name(),
        }
    }

    const fn address(&self, field: Field) -> u16 {
        self.layout.slot(field.slot as usize).address()
    }

    /// The first and last slot of the words that go out whenever `field` does.
    pub(crate) const fn span(&self, field: Field) -> (usize, usize) {
        let slot = field.slot as usize;
        let lower = slot - self.layout.slot(slot).is_upper_half() as usize;
        (lower, lower + self.layout.slot(lower + 1).is_upper_half() as usize)
    }

    /// The register of this name, if it is a setting.
    pub(crate) const fn setting(&self, name: &'static str) -> Result<Register, Invalid> {
        match Register::named(name) {
            Some(register) if register.is_sequenced() => Err(check::broken_rule(name, SEQUENCED)),
            Some(register) => Ok(register),
            None => {
                let mut next = KNOWN;
                while let Some((custom, _)) = self.next_placed(&mut next) {
                    if same_name(self.name(custom), name) {
                        return Ok(custom);
                    }
                }
                Err(check::broken_rule(name, NOT_IN_MAP))
            }
        }
    }

    /// Whether another register goes out whenever this one does.
    pub(crate) fn shares_words(&self, register: Register) -> bool {
        let span = |register| self.field(register).map(|field| self.span(field));
        (0..REGISTERS).map(Register).any(|other| other != register && span(other) == span(register))
    }

    /// The word to which a raw write goes.
    pub(crate) fn writable(&self, address: u16, data: u16) -> Result<Word, Invalid> {
        let refusal = |rule| check::bad_value("address", address.into(), Unit::Hex, rule);
        match self.word_at(address) {
            None => Err(refusal(NOT_IN_MAP)),
            Some(word) if word.is_sequenced => Err(refusal(SEQUENCED)),
            Some(word) if data & !word.bits != 0 => {
                let rule = "it sets a bit that is in no register";
                Err(check::bad_value("register data", data.into(), Unit::Hex, rule))
            }
            Some(word) => Ok(word),
        }
    }

    /// The word at an address, if a register has bits there.
    pub(crate) const fn word_at(&self, address: u16) -> Option<Word> {
        let (mut word, mut next) = (Word { slot: 0, bits: 0, is_sequenced: false }, 0);
        while let Some((register, field)) = self.next_placed(&mut next) {
            let bits = field.max() << field.shift;
            let (slot, bits) = match address.wrapping_sub(self.address(field)) {
                0 => (field.slot, bits % WORD_VALUES),
                1 if field.is_double_wide() => (field.slot + 1, bits / WORD_VALUES),
                _ => continue,
            };
            word = Word { slot, bits: word.bits + bits, is_sequenced: register.is_sequenced() };
        }
        if word.bits == 0 { None } else { Some(word) }
    }
}

/// One address of a map.
#[derive(Clone, Copy)]
pub struct Word {
    pub slot: u16,
    /// Those that belong to a register.
    bits: u16,
    pub is_sequenced: bool,
}

impl Word {
    pub const fn field(self) -> Field {
        Field { slot: self.slot, shift: 0, width: WORD_BITS }
    }
}

const WORD_VALUES: u16 = 1 << WORD_BITS;
pub const NOT_IN_MAP: &str = "not in the register map";
const SEQUENCED: &str = "part of the power-up sequence";

impl fmt::Debug for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.entries()).finish()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Map {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Map of {=usize} registers", self.entries().count());
    }
}
