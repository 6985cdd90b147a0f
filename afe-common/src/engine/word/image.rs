//! Fields of a register, and a value for every register.

use crate::Invalid;
use crate::error::index::{at, at_mut};

/// Some neighbouring bits of one register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    address: u8,
    shift: u8,
    max: u16,
}

/// Bits D`high` to D`low` of a register.
pub const fn bits(address: u8, high: u8, low: u8) -> Field {
    Field { address, shift: low, max: (2 << (high - low)) - 1 }
}

/// Bit D`bit` of a register.
pub const fn bit(address: u8, bit: u8) -> Field {
    bits(address, bit, bit)
}

/// All of a register.
pub const fn word(address: u8) -> Field {
    bits(address, 9, 0)
}

impl Field {
    /// The register's address.
    pub const fn address(self) -> u8 {
        self.address
    }

    /// The set of just this register.
    pub const fn register(self) -> u32 {
        1 << self.address
    }

    /// The largest value that fits.
    pub const fn max(self) -> u16 {
        self.max
    }

    /// The field's value in a word.
    pub const fn of(self, word: u16) -> u16 {
        word >> self.shift & self.max
    }

    /// `word` with the field replaced by the low bits of `value`.
    pub const fn put(self, word: u16, value: u16) -> u16 {
        word ^ ((self.of(word) ^ value) & self.max) << self.shift
    }
}

/// A value for every register. A reserved address holds zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(align(4))] // So that it is copied by words.
pub struct Image<const N: usize>(pub(super) [u16; N]);

impl<const N: usize> Image<N> {
    /// The value of a field.
    #[inline]
    pub const fn get(&self, field: Field) -> u16 {
        match at(&self.0, field.address as usize) {
            Some(word) => field.of(*word),
            None => 0,
        }
    }

    /// Replaces a field.
    #[inline]
    pub const fn set(&mut self, field: Field, value: u16) {
        if let Some(word) = at_mut(&mut self.0, field.address as usize) {
            *word = field.put(*word, value);
        }
    }

    /// A builder's step: replaces a field, or keeps the refusal if it is the `first`.
    #[inline(always)]
    pub const fn put(
        &mut self,
        field: Field,
        value: Result<u16, Invalid>,
        first: &mut Option<Invalid>,
    ) {
        match value {
            Ok(value) => self.set(field, value),
            Err(invalid) if first.is_none() => *first = Some(invalid),
            Err(_) => {}
        }
    }
}
