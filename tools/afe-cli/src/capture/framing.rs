//! The lengths that a part's serial frames can have.

use afe_sim::PartId;
use anyhow::{Result, bail};

const WORD_BITS: u64 = 16;
const BURST_WORD_BITS: u64 = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Framing {
    /// One word a frame. Earlier bits fall out of the shift register.
    LastWord,
    /// One word a frame, on the edge that leaves the clock's idle level.
    FirstWord,
    /// An address, and then any number of words.
    Burst { address_bits: u64 },
}

impl Framing {
    pub fn of(part: PartId) -> Result<Self> {
        Ok(match part {
            PartId::Vsp2264 | PartId::Vsp2265 => Self::LastWord,
            PartId::Tlv990 => Self::FirstWord,
            PartId::Ad9848 | PartId::Ad9849 => Self::Burst { address_bits: 8 },
            PartId::Ad9891 | PartId::Ad9895 => Self::Burst { address_bits: 10 },
            _ => bail!("the serial frame of the {part} is not known"),
        })
    }

    /// The bits of a single write.
    pub fn shortest(self) -> u64 {
        match self {
            Self::Burst { address_bits } => address_bits + BURST_WORD_BITS,
            _ => WORD_BITS,
        }
    }

    pub fn has_bursts(self) -> bool {
        matches!(self, Self::Burst { .. })
    }

    /// Whether a sender may have meant this many bits: whole words, or whole bytes.
    pub fn is_whole(self, bits: u64) -> bool {
        bits.checked_sub(self.shortest()).is_some_and(|more| {
            bits.is_multiple_of(8) || (self.has_bursts() && more.is_multiple_of(BURST_WORD_BITS))
        })
    }
}
