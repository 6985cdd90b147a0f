//! The two parts.

use afe_common::internal::adi::{CLAMP_10_BIT, CLAMP_12_BIT, MAX_SPI_CLOCK};
use afe_common::internal::{Framing, Sealed, gain_laws};
use afe_common::{BlackLevelScale, GainLaw, Hertz, Part, Picos};

use crate::registers::ADDRESS_BITS;

/// An [`Ad9891`] or an [`Ad9895`]. Sealed.
pub trait Ad989x: Part {
    /// The law of the pixel gain amplifier.
    const PXGA: GainLaw = gain_laws::AD989X_PXGA;
    /// The least time from SHP's edge to SHD's, t<sub>S1</sub>.
    const MIN_SHP_TO_SHD: Picos;
}

/// The AD9891: 10 bits at up to 20 MHz.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Ad9891;

/// The AD9895: 12 bits at up to 30 MHz.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Ad9895;

const FRAMING: Framing = Framing::Burst { address_bits: ADDRESS_BITS };

impl Sealed for Ad9891 {}

impl Part for Ad9891 {
    const NAME: &'static str = "AD9891";
    const ADC_BITS: u8 = 10;
    const GAIN: GainLaw = gain_laws::AD989X_VGA;
    const BLACK_LEVEL: BlackLevelScale = CLAMP_10_BIT;
    const MAX_PIXEL_CLOCK: Hertz = Hertz::mhz(20);
    const MAX_SPI_CLOCK: Hertz = MAX_SPI_CLOCK;
    const FRAMING: Framing = FRAMING;
}

impl Ad989x for Ad9891 {
    const MIN_SHP_TO_SHD: Picos = Picos::ns(20);
}

impl Sealed for Ad9895 {}

impl Part for Ad9895 {
    const NAME: &'static str = "AD9895";
    const ADC_BITS: u8 = 12;
    const GAIN: GainLaw = gain_laws::AD989X_VGA;
    const BLACK_LEVEL: BlackLevelScale = CLAMP_12_BIT;
    const MAX_PIXEL_CLOCK: Hertz = Hertz::mhz(30);
    const MAX_SPI_CLOCK: Hertz = MAX_SPI_CLOCK;
    const FRAMING: Framing = FRAMING;
}

impl Ad989x for Ad9895 {
    const MIN_SHP_TO_SHD: Picos = Picos::ns(13);
}
