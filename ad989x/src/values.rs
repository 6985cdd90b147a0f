//! The registers that have a value, and those values.

use afe_common::Invalid;
use afe_common::internal::burst::{Field, Image};
use afe_common::internal::check;

use crate::Map;
use crate::map::WORDS;
use crate::registers::{Register, RegisterSet};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Values {
    pub image: Image<WORDS>,
    /// The image tracks whole words, but a word can hold several registers.
    pub known: RegisterSet,
}

impl Values {
    pub const NONE: Self = Self { image: Image::UNSET, known: RegisterSet::EMPTY };

    pub const fn get(&self, map: &Map, register: Register) -> Option<u16> {
        match map.field(register) {
            Some(field) if self.known.contains(register) => Some(self.image.get(field)),
            _ => None,
        }
    }

    pub const fn set(&mut self, register: Register, field: Field, value: u16) {
        self.image.set(field, value);
        self.known.insert(register);
    }

    /// Sets one word, which gives a value to each register that it completes.
    pub const fn set_word(&mut self, map: &Map, word: Field, data: u16) {
        self.image.set(word, data);
        let mut next = 0;
        while let Some((register, field)) = map.next_placed(&mut next) {
            if field.touches(word)
                && self.image.is_set(field.slot as usize)
                && self.image.is_set(field.last_slot() as usize)
            {
                self.known.insert(register);
            }
        }
    }

    /// Refuses to send a word of which some bits would be made up.
    pub const fn check_whole(&self, map: &Map) -> Result<(), Invalid> {
        let mut next = 0;
        while let Some((register, field)) = map.next_placed(&mut next) {
            if register.is_sequenced() || self.known.contains(register) {
                continue;
            }
            let (lower, upper) = map.span(field);
            if self.image.is_set(lower) || self.image.is_set(upper) {
                let rule = "it goes out with a word that is set, so it needs a value too";
                return Err(check::broken_rule(map.name(register), rule));
            }
        }
        Ok(())
    }
}
