//! The bits of one latch pulse, and how each family lays them out.

use core::num::NonZeroU8;

/// The longest frame. Every DMA engine and `spidev` takes this much in one transfer.
pub(crate) const MAX_BYTES: usize = 128;
/// The data bits of a word in a burst.
pub(crate) const BURST_WORD_BITS: u8 = 6;
/// The most words that fit behind a 10-bit address.
pub(crate) const MAX_BURST: u8 = ((MAX_BYTES * 8 - 10) / BURST_WORD_BITS as usize) as u8;

/// The bits to clock out during one low pulse of the latch pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Frame<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) bit_len: usize,
}

impl<'a> Frame<'a> {
    /// The frame for a controller that sends each byte MSB first, padded at the end with zeros.
    /// It is in RAM and at most 128 bytes long.
    pub const fn bytes(self) -> &'a [u8] {
        self.bytes
    }

    /// The number of bits without the padding.
    pub const fn bit_len(self) -> usize {
        self.bit_len
    }

    /// The bits in wire order, without the padding.
    pub fn bits(self) -> impl Iterator<Item = bool> + 'a {
        (0..self.bit_len).map(move |i| self.bytes.get(i / 8).is_some_and(|b| b << (i % 8) >= 0x80))
    }
}

/// What a transport can carry. The driver plans its frames to fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Limits {
    pub(crate) max_burst: u8,
    pub(crate) whole_bytes: bool,
}

impl Limits {
    /// The transport sends [`Frame::bytes`], padding and all.
    pub const WHOLE_BYTES: Self = Self { max_burst: MAX_BURST, whole_bytes: true };
    /// The transport sends [`Frame::bits`] and no more.
    pub const EXACT_BITS: Self = Self { max_burst: MAX_BURST, whole_bytes: false };

    /// At most `words` register words in a frame. Only the ADI parts take more than one.
    #[must_use]
    pub const fn with_max_burst(self, words: NonZeroU8) -> Self {
        let max_burst = if words.get() < MAX_BURST { words.get() } else { MAX_BURST };
        Self { max_burst, ..self }
    }
}

/// How a family puts address and data on the wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Framing {
    /// TI: 16 bits, MSB first, that end in the address and ten data bits.
    Word {
        /// The width of the address.
        address_bits: u8,
    },
    /// ADI: an address, then six-bit words for rising addresses, each LSB first.
    Burst {
        /// The width of the address.
        address_bits: u8,
    },
}

impl Framing {
    pub(crate) const fn max_address(self) -> u16 {
        let (Self::Word { address_bits } | Self::Burst { address_bits }) = self;
        (1 << address_bits) - 1
    }

    pub(crate) const fn max_data(self) -> u16 {
        match self {
            Self::Word { .. } => (1 << WORD_DATA_BITS) - 1,
            Self::Burst { .. } => (1 << BURST_WORD_BITS) - 1,
        }
    }
}

const WORD_DATA_BITS: u8 = 10;

/// Four more words are three more bytes, so one length of burst in four has six bits of padding,
/// which the chip would write to the next register. This is that length modulo 4, or else 4.
#[inline(always)]
pub(crate) const fn unsendable_length(address_bits: u8, limits: Limits) -> usize {
    if limits.whole_bytes { (address_bits as usize / 2 + 3) % 4 } else { 4 }
}

/// Room in RAM, where DMA can reach it, to encode one frame.
#[derive(Debug)]
#[repr(C)] // Small fields first: see `Link`.
pub struct FrameBuffer {
    bit_len: usize,
    room: Room,
}

/// Most frames are a few words, and clearing room for the longest takes longer than encoding those.
#[derive(Debug)]
#[repr(u32)] // Both arrays at one aligned address, behind a tag that is their length.
enum Room {
    Short([u8; SHORT_ROOM]) = SHORT_ROOM as u32,
    Long([u8; MAX_BYTES]) = MAX_BYTES as u32,
}

/// For an address and nine words: a front end's gain, black level and PxGA.
const SHORT_ROOM: usize = 8;
const SHORT_BURST: usize = 9;

/// A bit above a word's data, which [`FrameBuffer::set_burst`] clears.
pub(crate) const UNSENT: u8 = 0x80;

/// Each six-bit word with its bits in the opposite order.
static REVERSED: [u8; 64] = {
    let (mut table, mut word) = ([0; 64], 0);
    while word < table.len() {
        table[word] = (word as u8).reverse_bits() >> 2;
        word += 1;
    }
    table
};

impl FrameBuffer {
    /// An empty buffer.
    #[allow(clippy::new_without_default)]
    #[inline(always)]
    pub const fn new() -> Self {
        Self { room: Room::Short([0; SHORT_ROOM]), bit_len: 0 }
    }

    /// Encodes a frame of [`Framing::Word`].
    pub const fn set_word(&mut self, address: u16, data: u16) {
        let [high, low] = ((address << WORD_DATA_BITS) + data).to_be_bytes();
        (self.room, self.bit_len) = (Room::Short([high, low, 0, 0, 0, 0, 0, 0]), 16);
    }

    /// Encodes a frame of [`Framing::Burst`] from the low six bits of each of `words`.
    #[inline(always)]
    pub const fn set_burst(&mut self, address: u16, width: u8, words: &mut [u8]) {
        self.bit_len = width as usize + words.len() * BURST_WORD_BITS as usize;
        if words.len() > SHORT_BURST {
            self.room = Room::Long([0; MAX_BYTES]);
        }
        let room: &mut [u8] = match &mut self.room {
            Room::Short(bytes) => bytes,
            Room::Long(bytes) => bytes,
        };
        let [low, high] = [address as usize % 64, address as usize / 64 % 64];
        let address = (REVERSED[low] as u32) << BURST_WORD_BITS | REVERSED[high] as u32;
        pack(words, room, address >> (2 * BURST_WORD_BITS - width), width as u32);
    }

    /// What was encoded last.
    pub const fn frame(&self) -> Frame<'_> {
        let room: &[u8] = match &self.room {
            Room::Short(bytes) => bytes,
            Room::Long(bytes) => bytes,
        };
        let bytes = match room.split_at_checked(self.bit_len.div_ceil(8)) {
            Some((used, _)) => used,
            None => room,
        };
        Frame { bytes, bit_len: self.bit_len }
    }
}

/// Writes the low `len` of `bits`, then each of `words` LSB first, to bytes that go out MSB first.
#[inline(never)]
const fn pack(mut words: &mut [u8], room: &mut [u8], mut bits: u32, len: u32) {
    let mut len = len as usize - 8;
    loop {
        // The last whole byte, and after the last word what is left over.
        if len / 8 < room.len() {
            room[len / 8] = (bits >> (len % 8)) as u8;
        }
        let [word, more_words @ ..] = words else { break };
        *word &= !UNSENT;
        bits = bits << BURST_WORD_BITS | REVERSED[*word as usize % 64] as u32;
        (words, len) = (more_words, len + BURST_WORD_BITS as usize);
    }
    if len / 8 + 1 < room.len() {
        room[len / 8 + 1] = (bits << 8 >> (len % 8)) as u8;
    }
}
