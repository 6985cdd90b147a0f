//! The bits of one latch pulse, and how each family lays them out.

use core::num::NonZeroU8;

/// The longest frame. Every DMA engine and `spidev` takes this much in one transfer.
pub(crate) const MAX_BYTES: usize = 128;
/// The data bits of a word in a burst.
pub(crate) const BURST_WORD_BITS: u8 = 6;
/// The most words that fit behind a 10-bit address.
const MAX_BURST: u8 = ((MAX_BYTES * 8 - 10) / BURST_WORD_BITS as usize) as u8;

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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

/// The serial clocks of a burst, or `None` if its padding would be a whole word, which the chip
/// would write to the next register.
pub(crate) const fn burst_clocks(address_bits: u8, words: usize, limits: Limits) -> Option<usize> {
    let bits = address_bits as usize + words * BURST_WORD_BITS as usize;
    let padding = if limits.whole_bytes { bits.wrapping_neg() % 8 } else { 0 };
    if padding < BURST_WORD_BITS as usize { Some(bits + padding) } else { None }
}

/// Room in RAM, where DMA can reach it, to encode one frame.
#[derive(Debug)]
#[repr(C)] // Small fields first: see `Link`.
pub struct FrameBuffer {
    bit_len: usize,
    room: Room,
}

/// Most frames are one register, and clearing room for the longest takes longer than encoding one.
/// Each size has a byte to spare, since bits are written two bytes at a time.
#[derive(Debug)]
#[repr(u32)] // Both arrays at one aligned address, behind a tag that is their length.
enum Room {
    Short([u8; SHORT_ROOM]) = SHORT_ROOM as u32,
    Long([u8; LONG_ROOM]) = LONG_ROOM as u32,
}

/// For an address and two words, which are 22 bits at most.
const SHORT_ROOM: usize = 4;
const LONG_ROOM: usize = (MAX_BYTES + 1).next_multiple_of(4);

/// `u8::reverse_bits`, in half the instructions on a Cortex-M0.
const fn reversed(byte: u8) -> usize {
    const NIBBLES: &[u8; 16] = &[0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15];
    16 * NIBBLES[byte as usize % 16] as usize + NIBBLES[byte as usize / 16] as usize
}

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
        (self.room, self.bit_len) = (Room::Short([high, low, 0, 0]), 16);
    }

    /// Begins a frame of [`Framing::Burst`] that will have no more than `words`.
    pub(crate) const fn start_burst(&mut self, address: u16, address_bits: u8, words: usize) {
        if words <= 2 {
            self.room = Room::Short([0; SHORT_ROOM]);
        } else {
            self.room = Room::Long([0; LONG_ROOM]);
        }
        self.bit_len = 0;
        let [low, high] = address.to_le_bytes();
        self.push_lsb_first(low, 8);
        if address_bits > 8 {
            self.push_lsb_first(high, address_bits as usize - 8);
        }
    }

    pub(crate) const fn push_burst_word(&mut self, data: u8) {
        self.push_lsb_first(data, BURST_WORD_BITS as usize);
    }

    /// Appends the `width` bits that `value` fits in.
    const fn push_lsb_first(&mut self, value: u8, width: usize) {
        let (byte, used) = (self.bit_len / 8, self.bit_len % 8);
        self.bit_len += width;
        let room: &mut [u8] = match &mut self.room {
            Room::Short(bytes) => bytes,
            Room::Long(bytes) => bytes,
        };
        if byte + 1 < room.len() {
            let pair = reversed(value) << 8 >> used;
            room[byte] |= (pair >> 8) as u8;
            room[byte + 1] = pair as u8;
        }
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
