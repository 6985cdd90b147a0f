//! What each register should hold, sent in rounds.

use super::{Field, Image, word};
use crate::error::index::{at, at_mut};

/// A flag above a wanted word, which makes it differ from any that is committed.
const FORCED: u16 = 1 << 15;

/// A loop written out. The compiler then sees which registers an `update` leaves alone, and drops
/// their copies and their rules, so that the call costs only what it changes.
macro_rules! for_each_register {
    (|$register:ident| $body:expr) => {
        for_each_register!($register, $body; 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24)
    };
    ($register:ident, $body:expr; $($address:literal)*) => {{
        const { assert!(N <= [$($address),*].len()) };
        $({ let $register = word($address); $body })*
    }};
}

#[derive(Clone, Copy, Debug)]
struct Register {
    wanted: u16,
    /// What the chip holds once the round is over.
    committed: u16,
}

/// A round commits the changes that are staged when it begins, and writes each of those registers
/// once. Later changes wait for the next, so none can keep another from going out, and a round is
/// one step from a legal state to a legal state.
#[derive(Debug)]
#[repr(C)] // Small fields first: see `Link`.
pub struct WordShadow<const N: usize> {
    /// Whether staged changes are kept out of the rounds.
    pub is_held: bool,
    is_lost: bool,
    /// The registers that the round has yet to write, by rising address.
    pub round: u32,
    staged: u32,
    registers: [Register; N],
}

impl<const N: usize> WordShadow<N> {
    /// A shadow of a chip that is to be brought to `image`.
    #[inline(always)]
    pub const fn new(image: &Image<N>) -> Self {
        let mut registers = [Register { wanted: 0, committed: 0 }; N];
        for_each_register!(|register| {
            if let Some(entry) = at_mut(&mut registers, register.address() as usize) {
                *entry = Register { wanted: image.get(register), committed: image.get(register) };
            }
        });
        Self { is_held: false, is_lost: true, round: 0, staged: 0, registers }
    }

    /// The wanted values.
    #[inline]
    pub fn image(&self) -> Image<N> {
        let mut image = Image([0; N]);
        for_each_register!(|register| image.set(register, self.get(register)));
        image
    }

    /// The wanted value of a field.
    #[inline]
    pub const fn get(&self, field: Field) -> u16 {
        match at(&self.registers, field.address() as usize) {
            Some(register) => field.of(register.wanted),
            None => 0,
        }
    }

    /// The value of a field on the chip, once the round is over.
    #[inline]
    pub const fn committed(&self, field: Field) -> u16 {
        match at(&self.registers, field.address() as usize) {
            Some(register) => field.of(register.committed),
            None => 0,
        }
    }

    /// Whether the chip may hold anything, so that the next round writes every register.
    pub const fn is_lost(&self) -> bool {
        self.is_lost
    }

    /// Whether nothing is left to send. A hold keeps back the family's commands too.
    #[inline]
    pub const fn is_clean(&self, has_commands: bool) -> bool {
        self.round == 0 && !self.is_lost && (self.is_held || self.staged == 0 && !has_commands)
    }

    /// Stages a field. A change that is undone before its round begins costs no frame.
    #[inline(always)]
    pub fn set(&mut self, field: Field, value: u16) {
        let mask = field.put(0, u16::MAX);
        self.stage(field.address(), mask, field.put(0, value));
    }

    /// Stages a whole register, changed or not.
    #[inline]
    pub fn write(&mut self, register: Field, data: u16) {
        self.stage(register.address(), u16::MAX, data | FORCED);
    }

    /// Stages each word that differs between `before`, which is the wanted image, and `after`.
    #[inline]
    pub fn load(&mut self, before: &Image<N>, after: &Image<N>) {
        for_each_register!(|register| if after.get(register) != before.get(register) {
            self.set(register, after.get(register));
        });
    }

    #[inline(never)]
    fn stage(&mut self, address: u8, mask: u16, bits: u16) {
        if let Some(register) = at_mut(&mut self.registers, address as usize) {
            register.wanted = register.wanted & !mask | bits;
            self.staged |= 1 << address;
            if register.wanted == register.committed {
                self.staged ^= 1 << address;
            }
        }
    }

    /// Takes nothing about the chip as known, and ends the round.
    #[inline]
    pub const fn forget(&mut self) {
        (self.is_lost, self.round) = (true, 0);
    }

    /// Begins a round: of what is staged, or of all the registers `present` if the chip is lost.
    /// Under a hold, that brings the chip back to what it had before.
    #[inline]
    pub const fn begin_round(&mut self, present: u32) {
        let mut changed = if self.is_held { 0 } else { self.staged };
        self.staged ^= changed;
        self.round = if self.is_lost { present } else { changed };
        self.is_lost = false;
        while let Some((_, register)) = take_lowest(&mut changed, &mut self.registers) {
            register.wanted &= !FORCED;
            register.committed = register.wanted;
        }
    }

    /// The round's next address and word, which count as sent.
    ///
    /// A value staged since the round began goes in place of the committed one. If the register is
    /// `linked` to another by a rule, it must only clear bits: that switches nothing on and makes
    /// no count greater, so the round's order stays legal.
    #[inline]
    pub const fn next_word(&mut self, linked: u32) -> Option<(u8, u16)> {
        let Some((address, register)) = take_lowest(&mut self.round, &mut self.registers) else {
            return None;
        };
        let this = self.staged & 1 << address;
        let sets_bits = register.wanted & !register.committed != 0;
        if this != 0 && !self.is_held && !(linked & this != 0 && sets_bits) {
            self.staged ^= this;
            register.wanted &= !FORCED;
            register.committed = register.wanted;
        }
        Some((address, register.committed))
    }
}

/// Takes the lowest address out of a set.
#[inline]
const fn take_lowest<'a>(
    set: &mut u32,
    registers: &'a mut [Register],
) -> Option<(u8, &'a mut Register)> {
    let address = set.trailing_zeros();
    *set &= set.wrapping_sub(1);
    match at_mut(registers, address as usize) {
        Some(register) => Some((address as u8, register)),
        None => None,
    }
}
