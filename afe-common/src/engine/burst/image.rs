//! The wanted value of each word, with two spare bits for its state.

use crate::wire::frame::BURST_WORD_BITS;

const WORD_BITS: u32 = BURST_WORD_BITS as u32;
pub(super) const DATA: u8 = (1 << WORD_BITS) - 1;
/// The word has a wanted value. One that has none is left out of a power-up.
pub(super) const SET: u8 = 1 << WORD_BITS;
/// The chip lacks the word. Only a shadow's image has such marks.
pub(super) const MARKED: u8 = 2 << WORD_BITS;
/// All but the marks of four words.
pub(super) const UNMARKED_QUAD: u32 = u32::from_ne_bytes([!MARKED; 4]);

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

/// The words of a chip, indexed like its [`Layout`](super::Layout).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(align(4))] // So that four words are compared or copied at a time.
pub struct Image<const N: usize>(pub(super) [u8; N]);

impl<const N: usize> Image<N> {
    /// An image in which no word has a value.
    pub const UNSET: Self = Self([0; N]);

    #[inline(always)]
    pub(super) const fn cell(&self, slot: usize) -> u8 {
        if slot < N { self.0[slot] } else { 0 }
    }

    #[inline(always)]
    pub(super) const fn put(&mut self, slot: usize, cell: u8) {
        if slot < N {
            self.0[slot] = cell;
        }
    }

    /// The four cells from slot 4 × `index`.
    #[inline(always)]
    pub(super) const fn quad(&self, index: usize) -> u32 {
        let at = 4 * index;
        u32::from_ne_bytes([self.cell(at), self.cell(at + 1), self.cell(at + 2), self.cell(at + 3)])
    }

    /// Becomes `other`, less its marks. A plain copy would link `memcpy`, which is far larger.
    #[inline(never)]
    pub const fn copy_from(&mut self, other: &Self) {
        let mut index = 0;
        while index < N / 4 {
            if let Some((_, rest)) = self.0.split_at_mut_checked(4 * index) {
                if let Some(quad) = rest.first_chunk_mut() {
                    *quad = (other.quad(index) & UNMARKED_QUAD).to_ne_bytes();
                }
            }
            index += 1;
        }
    }

    /// Whether a word has been given a value.
    pub const fn is_set(&self, slot: usize) -> bool {
        self.cell(slot) & SET != 0
    }

    pub(super) const fn is_marked(&self, slot: usize) -> bool {
        self.cell(slot) >= MARKED
    }

    /// Takes a word's value away.
    pub const fn unset(&mut self, slot: usize) {
        self.put(slot, 0);
    }

    #[inline(always)]
    const fn pair(&self, slot: usize) -> u32 {
        (self.cell(slot) & DATA) as u32 + (((self.cell(slot + 1) & DATA) as u32) << WORD_BITS)
    }

    /// The value of a field.
    #[inline]
    pub const fn get(&self, field: Field) -> u16 {
        (self.pair(field.slot as usize) >> field.shift) as u16 & field.max()
    }

    /// Sets a field to a value that fits it, and says whether that changed anything.
    #[inline]
    pub const fn set(&mut self, field: Field, value: u16) -> bool {
        let (mut slot, mut changes) = (field.slot as usize, 0);
        let mut mask = (field.max() as u32) << field.shift;
        let mut bits = (value as u32) << field.shift;
        while mask != 0 {
            let old = self.cell(slot);
            let new = old & !(mask as u8 & DATA) | bits as u8 & DATA | SET;
            self.put(slot, new);
            changes |= old ^ new;
            (slot, mask, bits) = (slot + 1, mask >> WORD_BITS, bits >> WORD_BITS);
        }
        changes != 0
    }
}
