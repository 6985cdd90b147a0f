//! The registers that have a value, and those values.

use afe_common::internal::burst::{Field, Image};

use super::places::{Places, WORDS};
use crate::registers::{PREVENTUPDATE, Register, RegisterSet, TGCORE_RSTB};

#[derive(Clone, Copy, Eq)]
#[repr(C)] // Small fields first, which Thumb code reaches in one instruction.
pub struct Values {
    /// Whether SINGLE_CLAMP was set, and is not just the default. No part of equality.
    pub gives_single_clamp: bool,
    /// Whether these are a driver's own values, with no change yet to the clamps, the field or the
    /// shutter, whose rules then need no check. No part of equality.
    pub keeps_timing: bool,
    /// The lines of a field, which a slave has in no register. Zero if unknown. No part of equality.
    pub lines: u16,
    /// The image tracks whole words, but a word can hold several registers.
    pub known: RegisterSet,
    pub image: Image<WORDS>,
}

impl PartialEq for Values {
    fn eq(&self, other: &Self) -> bool {
        self.known == other.known && self.image == other.image
    }
}

impl Values {
    /// What every config starts from: the map's defaults, and the words of the power-up sequence.
    pub const fn defaults(places: &Places) -> Self {
        let mut values = Self {
            gives_single_clamp: false,
            keeps_timing: false,
            lines: 0,
            image: Image::UNSET,
            known: RegisterSet::EMPTY,
        };
        let mut next = 0;
        while let Some((register, field)) = places.next_placed(&mut next) {
            match (register, places.default(register)) {
                (TGCORE_RSTB, _) => {
                    values.image.set(field, 0);
                    values.image.set(Field { slot: field.slot + 1, ..field }, 1);
                }
                (PREVENTUPDATE, _) => values.image.keep(field.slot as usize, 1 << field.shift),
                (_, Some(value)) => values.set(register, field, value),
                (_, None) => {}
            }
        }
        values
    }

    /// Drops what ties them to the driver that they were copied from.
    pub const fn detach(&mut self) {
        (self.keeps_timing, self.image) = (false, self.image.unmarked());
    }

    pub const fn get(&self, places: &Places, register: Register) -> Option<u16> {
        match places.field(register) {
            Some(field) if self.known.contains(register) => Some(self.image.get(field)),
            _ => None,
        }
    }

    #[inline(always)]
    pub const fn set(&mut self, register: Register, field: Field, value: u16) {
        self.image.set(field, value);
        self.known.insert(register);
    }

    /// Sets one word, which gives a value to each register that it completes.
    pub const fn set_word(&mut self, places: &Places, word: Field, data: u16) {
        self.image.set(word, data);
        let mut next = 0;
        while let Some((register, field)) = places.next_placed(&mut next) {
            if field.touches(word)
                && !register.is_trigger()
                && self.image.is_set(field.slot as usize)
                && self.image.is_set(field.last_slot() as usize)
            {
                self.known.insert(register);
            }
        }
    }

    /// A register whose bits would be made up, since it has no value but goes out with a word that
    /// has.
    pub const fn first_made_up(&self, places: &Places) -> Option<Register> {
        let mut next = 0;
        while let Some((register, field)) = places.next_placed(&mut next) {
            if !self.known.contains(register) && !register.is_command() {
                let (lower, upper) = places.layout.span(field.slot as usize);
                if self.image.is_set(lower) || self.image.is_set(upper) {
                    return Some(register);
                }
            }
        }
        None
    }
}
