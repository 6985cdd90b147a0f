//! The wanted value of each word, with two spare bits for its state.

use crate::wire::frame::BURST_WORD_BITS;

pub(super) const WORD_BITS: u32 = BURST_WORD_BITS as u32;
const DATA: u8 = (1 << WORD_BITS) - 1;
/// The word has a wanted value. One that has none is left out of a power-up.
pub(super) const SET: u8 = 1 << WORD_BITS;
/// The chip lacks the word. Only a shadow's image has such marks.
pub(super) const MARKED: u8 = crate::wire::buffer::UNSENT;
/// The marks of four words.
const MARKS: u32 = u32::from_ne_bytes([MARKED; 4]);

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

    /// Its bits in the two words from its slot.
    #[inline(always)]
    pub(super) const fn mask(self) -> u32 {
        (self.max() as u32) << self.shift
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
    /// Whether quicker searches are worth their code: yes for an AD989x, and no for an AD984x.
    pub(super) const IS_LONG: bool = N > 256;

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

    #[inline(always)]
    pub(super) const fn cells_from(&self, slot: usize) -> &[u8] {
        match self.0.split_at_checked(slot) {
            Some((_, cells)) => cells,
            None => &[],
        }
    }

    #[inline(always)]
    pub(super) const fn cells_mut(&mut self, start: usize, len: usize) -> &mut [u8] {
        if let Some((_, rest)) = self.0.split_at_mut_checked(start) {
            if let Some((cells, _)) = rest.split_at_mut_checked(len) {
                return cells;
            }
        }
        &mut []
    }

    /// The four cells from slot 4 × `index`.
    #[inline(always)]
    const fn quad(&self, index: usize) -> u32 {
        match self.cells_from(4 * index).first_chunk() {
            Some(cells) => u32::from_le_bytes(*cells),
            None => 0,
        }
    }

    #[inline(always)]
    const fn put_quad(&mut self, index: usize, cells: u32) {
        if let Some(quad) = self.cells_mut(4 * index, 4).first_chunk_mut() {
            *quad = cells.to_le_bytes();
        }
    }

    /// A copy without the marks. A plain one would link `memcpy`, which is far larger.
    #[inline(never)]
    pub const fn unmarked(&self) -> Self {
        // Never borrowed, so the compiler builds it where the caller wants it.
        let mut copy = Self([0; N]);
        let mut index = 0;
        while index < N / 4 {
            let [a, b, c, d] = (self.quad(index) & !MARKS).to_le_bytes();
            copy.0[4 * index] = a;
            copy.0[4 * index + 1] = b;
            copy.0[4 * index + 2] = c;
            copy.0[4 * index + 3] = d;
            index += 1;
        }
        copy
    }

    /// As [`unmarked`](Self::unmarked), but the marks may stay. For an AD984x's image it is five
    /// times as fast, and links no `memset`.
    #[inline(always)]
    pub const fn copied(&self) -> Self {
        if N != 64 + 64 + 40 {
            return self.unmarked();
        }
        let mut copy = Self::UNSET;
        copy.copy_pieces(self);
        copy
    }

    // The compiler copies up to 64 bytes without a call. A loop would become `memcpy`.
    #[inline(never)]
    const fn copy_pieces(&mut self, other: &Self) {
        self.copy_piece::<64>(other, 0);
        self.copy_piece::<64>(other, 64);
        self.copy_piece::<40>(other, 128);
    }

    #[inline(always)]
    const fn copy_piece<const LEN: usize>(&mut self, other: &Self, start: usize) {
        let ours = self.cells_mut(start, LEN).first_chunk_mut::<LEN>();
        if let (Some(ours), Some(theirs)) = (ours, other.cells_from(start).first_chunk()) {
            *ours = *theirs;
        }
    }

    /// Marks each word that has a value.
    #[inline(always)]
    pub(super) const fn mark_all(&mut self) {
        let mut index = 0;
        while index < N / 4 {
            let cells = self.quad(index);
            self.put_quad(index, cells | cells << 1 & MARKS);
            index += 1;
        }
    }

    /// The first marked slot from `slot` on, or `N` if there is none before `end`. The `gap` has none.
    #[inline(always)]
    pub(super) const fn next_marked(&self, mut slot: usize, end: usize, gap: &[u16; 2]) -> usize {
        let (mut index, end) = (slot / 4, if end < N { end } else { N });
        if slot >= end {
            return N;
        }
        let mut marks = (self.quad(index) & MARKS) >> (8 * (slot % 4));
        if marks == 0 && slot + 4 < gap[1] as usize && slot >= gap[0] as usize {
            index = gap[1] as usize / 4 - 1;
        }
        while marks == 0 {
            index += 1;
            if 4 * index >= end {
                return N;
            }
            (marks, slot) = (self.quad(index) & MARKS, 4 * index);
        }
        while marks & MARKED as u32 == 0 {
            (marks, slot) = (marks >> 8, slot + 1);
        }
        slot
    }

    /// Takes and marks the words that are set in `other` and differ. Returns `N` if none does, or
    /// else a slot before which none does.
    #[inline(never)]
    pub(super) const fn take(&mut self, other: &Self) -> usize {
        let (mut index, mut first) = (N / 4, N);
        while index > 0 {
            index -= 1;
            let (ours, theirs) = (self.quad(index), other.quad(index));
            if ours != theirs {
                let difference = (ours ^ theirs) & !MARKS;
                // Any difference in a cell carries into its mark.
                let marks = (difference + !MARKS) & theirs << 1 & MARKS;
                if marks != 0 {
                    self.put_quad(index, ours ^ difference & (marks - (marks >> 7)) | marks);
                    first = 4 * index;
                }
            }
        }
        first
    }

    /// Whether a word has been given a value.
    pub const fn is_set(&self, slot: usize) -> bool {
        self.cell(slot) & SET != 0
    }

    pub(super) const fn is_marked(&self, slot: usize) -> bool {
        self.cell(slot) >= MARKED
    }

    /// Gives a word data that is no wanted value: it goes out only when the shadow says so.
    pub const fn keep(&mut self, slot: usize, data: u8) {
        self.put(slot, data & DATA);
    }

    #[inline(always)]
    const fn pair(&self, slot: usize) -> u32 {
        // The last slot is spare, so no field starts there.
        if slot >= N - 1 {
            return 0;
        }
        (self.0[slot] & DATA) as u32 | (self.0[slot + 1] as u32) << WORD_BITS
    }

    /// The value of a field.
    #[inline(always)]
    pub const fn get(&self, field: Field) -> u16 {
        (self.pair(field.slot as usize) >> field.shift) as u16 & field.max()
    }

    // Inlined, it has the compiler take a builder apart and copy the pieces.
    #[inline(never)]
    const fn set_bits(&mut self, slot: usize, mask: u32, bits: u32) {
        if slot < N - 1 {
            self.0[slot] = replaced(self.0[slot], mask, bits);
            if mask >> WORD_BITS != 0 {
                self.0[slot + 1] = replaced(self.0[slot + 1], mask >> WORD_BITS, bits >> WORD_BITS);
            }
        }
    }

    /// Sets a field to a value that fits it.
    #[inline(always)]
    pub const fn set(&mut self, field: Field, value: u16) {
        self.set_bits(field.slot as usize, field.mask(), (value as u32) << field.shift);
    }
}

/// A cell that has a value, with `bits` where its word is under `mask`.
#[inline(always)]
pub(super) const fn replaced(cell: u8, mask: u32, bits: u32) -> u8 {
    cell ^ (cell ^ bits as u8) & mask as u8 & DATA | SET
}
