//! The bits of one latch pulse, and how each family lays them out.

use core::num::NonZeroU8;

/// Every frame is shorter than this, so any DMA engine and `spidev` takes it in one transfer.
pub(crate) const MAX_BYTES: usize = 64;
/// The data bits of a word in a burst.
pub(crate) const BURST_WORD_BITS: u8 = 6;
/// The most words that fit behind a 10-bit address.
pub(crate) const MAX_BURST: u8 = (((MAX_BYTES - 1) * 8 - 10) / BURST_WORD_BITS as usize) as u8;

/// The bits to clock out during one low pulse of the latch pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Limits {
    padding: Padding,
    pub(crate) max_burst: u8,
}

/// The numbers are for [`unsendable_length`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Padding {
    WholeBytes = 0,
    None = 4,
}

impl Limits {
    /// The transport sends [`Frame::bytes`], padding and all.
    pub const WHOLE_BYTES: Self = Self { max_burst: MAX_BURST, padding: Padding::WholeBytes };
    /// The transport sends [`Frame::bits`] and no more.
    pub const EXACT_BITS: Self = Self { max_burst: MAX_BURST, padding: Padding::None };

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

pub(crate) const WORD_DATA_BITS: u8 = 10;

/// Four more words are three more bytes, so one length of burst in four has six bits of padding,
/// which the chip would write to the next register. This is that length modulo 4, or else at least 4.
#[inline(always)]
pub(crate) const fn unsendable_length(address_bits: u8, limits: Limits) -> usize {
    (address_bits as usize / 2 + 3) % 4 + limits.padding as usize
}
