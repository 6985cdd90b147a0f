//! Room in RAM, where DMA can reach it, to encode one frame.

use super::frame::{BURST_WORD_BITS, Frame, MAX_BYTES, WORD_DATA_BITS};

/// What a family encodes its frames into.
pub trait Buffer {
    /// An empty one.
    fn empty() -> Self;
    /// What was encoded last.
    fn encoded(&self) -> Frame<'_>;
}

/// For a frame of [`Framing::Word`](super::frame::Framing::Word).
#[derive(Debug)]
pub struct WordBuffer([u8; 2]);

impl WordBuffer {
    /// An empty buffer.
    #[allow(clippy::new_without_default)]
    pub const fn new() -> Self {
        Self([0; 2])
    }

    /// Encodes a write.
    pub const fn set_word(&mut self, address: u16, data: u16) {
        self.0 = ((address << WORD_DATA_BITS) + data).to_be_bytes();
    }

    /// What was encoded last.
    pub const fn frame(&self) -> Frame<'_> {
        Frame { bytes: &self.0, bit_len: 16 }
    }
}

impl Buffer for WordBuffer {
    fn empty() -> Self {
        Self::new()
    }

    fn encoded(&self) -> Frame<'_> {
        self.frame()
    }
}

/// For a frame of [`Framing::Burst`](super::frame::Framing::Burst).
#[derive(Debug)]
#[repr(C)] // Small fields first: see `Link`.
pub struct BurstBuffer {
    bit_len: usize,
    room: Bytes,
}

/// Aligned, so that they are copied a few words at a time.
#[derive(Clone, Copy, Debug)]
#[repr(align(4))]
struct Bytes([u8; MAX_BYTES]);

/// A bit above a word's data, which [`BurstBuffer::set_burst`] clears.
pub(crate) const UNSENT: u8 = 0x80;

/// Each six-bit word at the top of a byte, in the order in which its bits go out: LSB first.
static REVERSED: Bytes = {
    let (mut table, mut word) = ([0; 64], 0);
    while word < table.len() {
        table[word] = (word as u8).reverse_bits();
        word += 1;
    }
    Bytes(table)
};

impl BurstBuffer {
    /// An empty buffer.
    #[allow(clippy::new_without_default)]
    #[inline(always)]
    pub const fn new() -> Self {
        // Any bytes would do, and zeros would link `memset`.
        Self { bit_len: 0, room: REVERSED }
    }

    /// Encodes an address of `width` bits, at least eight, and the low six bits of each of `words`.
    #[inline(always)]
    pub const fn set_burst(&mut self, address: u16, width: u8, words: &mut [u8]) {
        self.pack(words, address as usize, width as usize);
    }

    /// Works from the last word to the first, so that the padding needs no step of its own.
    #[inline(never)]
    const fn pack(&mut self, mut words: &mut [u8], address: usize, width: usize) {
        const WORD_BITS: usize = BURST_WORD_BITS as usize;
        self.bit_len = width + words.len() * WORD_BITS;
        let room = &mut self.room.0;
        room[0] = reversed(address) | reversed(address / 64) >> WORD_BITS;
        // The 15 bits from the start of a word, and the place of the eighth of them in the frame.
        let (mut bits, mut eighth) = (0, self.bit_len + 7);
        while let [earlier @ .., word] = words {
            *word &= !UNSENT;
            bits = bits >> WORD_BITS | (reversed(*word as usize) as u32) << 7;
            (words, eighth) = (earlier, eighth - WORD_BITS);
            room[eighth / 8 % MAX_BYTES] = (bits >> (eighth % 8)) as u8;
        }
        if width > 8 {
            room[1] = reversed(address / 256) | (bits >> (width - 1)) as u8;
        }
    }

    /// What was encoded last.
    #[allow(clippy::manual_div_ceil)] // `div_ceil` is more code.
    pub const fn frame(&self) -> Frame<'_> {
        let (bytes, _) = self.room.0.split_at((self.bit_len + 7) / 8 % MAX_BYTES);
        Frame { bytes, bit_len: self.bit_len }
    }
}

impl Buffer for BurstBuffer {
    #[inline(always)]
    fn empty() -> Self {
        Self::new()
    }

    fn encoded(&self) -> Frame<'_> {
        self.frame()
    }
}

#[inline(always)]
const fn reversed(word: usize) -> u8 {
    REVERSED.0[word % 64]
}
