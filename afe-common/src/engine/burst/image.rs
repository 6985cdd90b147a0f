//! The wanted value of each word, with two spare bits for its state.

use crate::wire::frame::BURST_WORD_BITS;

const WORD_BITS: u32 = BURST_WORD_BITS as u32;
const DATA: u8 = (1 << WORD_BITS) - 1;

/// Where a setting lives in an [`Image`]. Bits past the sixth are in the next slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    /// The index of the slot that holds the lowest bit.
    pub slot: u16,
    /// The place of that bit in its word.
    pub shift: u8,
    /// The number of bits. With `shift`, at most 12.
    pub width: u8,
}

impl Field {
    /// The largest value that fits.
    pub const fn max(self) -> u16 {
        (1 << self.width) - 1
    }

    /// Whether it runs on into a second word.
    pub const fn is_double_wide(self) -> bool {
        self.shift + self.width > BURST_WORD_BITS
    }

    /// The index of the slot that holds the highest bit.
    pub const fn last_slot(self) -> u16 {
        self.slot + self.is_double_wide() as u16
    }

    /// Whether the two have a word in common.
    pub const fn touches(self, other: Self) -> bool {
        self.slot <= other.last_slot() && other.slot <= self.last_slot()
    }
}

/// What is to be done with a word, as the bits above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum State {
    /// It has no wanted value, so it is never sent.
    Unset = 0,
    /// The chip holds it.
    Clean = 1 << WORD_BITS,
    /// It is to be sent.
    Marked = 2 << WORD_BITS,
    /// It is to be sent, and the plan ends a frame with it.
    MarkedLast = 3 << WORD_BITS,
}

/// A word and its state.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Cell(u8);

impl core::fmt::Debug for Cell {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "{:#04X}", self.word())
    }
}

impl Cell {
    const UNSET: Self = Self::new(0, State::Unset);

    const fn new(data: u8, state: State) -> Self {
        Self(state as u8 + (data & DATA))
    }

    pub(super) const fn word(self) -> u8 {
        self.0 & DATA
    }

    pub(super) const fn is_at_least(self, state: State) -> bool {
        self.0 >= state as u8
    }
}

/// The words of a chip, indexed like its [`Layout`](super::Layout).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Image<const N: usize>([Cell; N]);

impl<const N: usize> Image<N> {
    /// An image in which no word has a value. One that is never given a value is never sent.
    pub const UNSET: Self = Self([Cell::UNSET; N]);

    const fn cell(&self, slot: usize) -> Cell {
        if slot < N { self.0[slot] } else { Cell::UNSET }
    }

    const fn put(&mut self, slot: usize, data: u8, state: State) {
        if slot < N {
            self.0[slot] = Cell::new(data, state);
        }
    }

    /// Takes each word that has a value in `other`.
    #[inline(always)]
    pub(super) const fn merge(&mut self, other: &Self) {
        let mut slot = 0;
        while slot < N {
            if other.is_set(slot) {
                self.0[slot] = other.0[slot];
            }
            slot += 1;
        }
    }

    /// The six bits of a word.
    pub const fn word(&self, slot: usize) -> u8 {
        self.cell(slot).word()
    }

    /// Whether a word has been given a value.
    pub const fn is_set(&self, slot: usize) -> bool {
        self.cell(slot).is_at_least(State::Clean)
    }

    pub(super) const fn is_marked(&self, slot: usize) -> bool {
        self.cell(slot).is_at_least(State::Marked)
    }

    /// The first marked slot in `slot..end`, or `end`.
    #[inline(never)]
    pub(super) const fn next_marked(&self, mut slot: usize, end: usize) -> usize {
        while slot < end && !self.is_marked(slot) {
            slot += 1;
        }
        slot
    }

    /// Returns the cell as it was.
    #[inline(never)]
    pub(super) const fn set_state(&mut self, slot: usize, state: State) -> Cell {
        let before = self.cell(slot);
        self.put(slot, before.word(), state);
        before
    }

    const fn pair(&self, slot: usize) -> u16 {
        self.word(slot) as u16 + ((self.word(slot + 1) as u16) << WORD_BITS)
    }

    /// The value of a field.
    #[inline]
    pub const fn get(&self, field: Field) -> u16 {
        self.pair(field.slot as usize) >> field.shift & field.max()
    }

    /// Sets a field to a value that fits it.
    #[inline]
    pub const fn set(&mut self, field: Field, value: u16) {
        let slot = field.slot as usize;
        let pair = (self.pair(slot) & !(field.max() << field.shift)) + (value << field.shift);
        self.put(slot, pair as u8, State::Clean);
        if field.is_double_wide() {
            self.put(slot + 1, (pair >> WORD_BITS) as u8, State::Clean);
        }
    }
}
