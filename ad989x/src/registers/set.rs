//! A bit for each register.

use afe_common::internal::{at, at_mut};

use super::{REGISTERS, Register};

const BYTES: usize = REGISTERS.div_ceil(8);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RegisterSet([u8; BYTES]);

impl RegisterSet {
    pub const EMPTY: Self = Self([0; BYTES]);

    pub const fn insert(&mut self, Register(index): Register) {
        if let Some(byte) = at_mut(&mut self.0, index / 8) {
            *byte |= 1 << (index % 8);
        }
    }

    pub const fn contains(&self, Register(index): Register) -> bool {
        matches!(at(&self.0, index / 8), Some(byte) if *byte & 1 << (index % 8) != 0)
    }

    pub fn insert_all(&mut self, other: &Self) {
        for (ours, theirs) in self.0.iter_mut().zip(&other.0) {
            *ours |= theirs;
        }
    }

    pub const fn first(&self) -> Option<Register> {
        let mut byte = 0;
        while byte < BYTES {
            if self.0[byte] != 0 {
                return Some(Register(8 * byte + self.0[byte].trailing_zeros() as usize));
            }
            byte += 1;
        }
        None
    }

    pub fn iter(self) -> impl Iterator<Item = Register> {
        (0..REGISTERS).map(Register).filter(move |&register| self.contains(register))
    }
}
