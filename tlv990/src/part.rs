//! The part.

use afe_common::internal::{Framing, Sealed, black_level_scale, black_levels, gain_laws};
use afe_common::{BlackLevelScale, GainLaw, Hertz, Level, Lsb, Part};
use embedded_hal::spi::{MODE_0, MODE_2, Mode};

use crate::registers::{ADDRESS_BITS, VB};

/// The TLV990-40: 10 bits at up to 40 MHz.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Tlv990;

impl Tlv990 {
    /// The SPI mode for a level on the SCKP pin: 0 if it is high, and 2 if it is low.
    ///
    /// The datasheet gives the clock's idle level but not its latching edge, which we take to be
    /// the leading one. [`BitBang`](crate::BitBang) suits either edge: with SCKP low, give it
    /// `with_idle_clock(Level::High)`.
    #[doc(alias = "SCKP")]
    pub const fn spi_mode(sckp: Level) -> Mode {
        match sckp {
            Level::High => MODE_0,
            Level::Low => MODE_2,
        }
    }
}

impl Sealed for Tlv990 {}

impl Part for Tlv990 {
    const NAME: &'static str = "TLV990-40";
    const ADC_BITS: u8 = 10;
    const GAIN: GainLaw = gain_laws::TLV990;
    const BLACK_LEVEL: BlackLevelScale =
        black_level_scale(&black_levels(Lsb::new(0), Lsb::new(VB.max())), VB.max());
    const MAX_PIXEL_CLOCK: Hertz = Hertz::mhz(40);
    const MAX_SPI_CLOCK: Hertz = Hertz::mhz(40);
    const FRAMING: Framing = Framing::Word { address_bits: ADDRESS_BITS };
}
