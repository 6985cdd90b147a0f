//! A bit for each register.

use super::{REGISTERS, Register};

const CHUNKS: usize = REGISTERS.div_ceil(32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RegisterSet([u32; CHUNKS]);

impl RegisterSet {
    pub const EMPTY: Self = Self([0; CHUNKS]);

    #[inline(always)]
    pub const fn insert(&mut self, Register(index): Register) {
        if index / 32 < CHUNKS {
            self.0[index / 32] |= 1 << (index % 32);
        }
    }

    #[inline(always)]
    pub const fn contains(&self, Register(index): Register) -> bool {
        index / 32 < CHUNKS && self.0[index / 32] >> (index % 32) & 1 == 1
    }

    pub fn insert_all(&mut self, other: &Self) {
        for (ours, theirs) in self.0.iter_mut().zip(&other.0) {
            *ours |= theirs;
        }
    }

    /// Whether it has a register of `among` that `old` lacks.
    pub fn has_new(&self, old: &Self, among: &Self) -> bool {
        (0..CHUNKS).any(|i| self.0[i] & !old.0[i] & among.0[i] != 0)
    }

    pub const fn first(&self) -> Option<Register> {
        let mut index = 0;
        while index < REGISTERS {
            match self.0[index / 32] >> (index % 32) {
                0 => index += 32,
                bits if bits % 2 == 0 => index += 1,
                _ => return Some(Register(index)),
            }
        }
        None
    }

    pub fn iter(self) -> impl Iterator<Item = Register> {
        (0..REGISTERS).map(Register).filter(move |&register| self.contains(register))
    }
}
