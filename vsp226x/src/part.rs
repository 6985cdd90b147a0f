//! The two parts.

use afe_common::internal::word::{Field, Table};
use afe_common::internal::{Framing, Sealed, black_level_scale, black_levels, gain_laws};
use afe_common::{BlackLevelScale, GainLaw, Hertz, Lsb, Nanos, Part};

use crate::registers::{self, ADDRESS_BITS, WORDS};

/// A [`Vsp2264`] or a [`Vsp2265`]. Sealed.
pub trait Vsp226x: Part {
    /// The lowest pixel rate.
    const MIN_PIXEL_CLOCK: Hertz = Hertz::mhz(12);
    /// The most SUB pulses that the electronic shutter's register can count.
    const MAX_SHUTTER_COUNT: u16;
    #[doc(hidden)]
    const TABLE: Table<WORDS>;
    #[doc(hidden)]
    const IS_VSP2264: bool;
}

/// The VSP2264: 12 bits, with the timing of the 5A CCD (Panasonic MN39594).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Vsp2264;

/// The VSP2265: 10 bits, with the timing of the 2A and 2B CCDs, a strobe, a trigger and zoom.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Vsp2265;

macro_rules! part {
    ($part:ident, $name:literal, $bits:literal bits, black level $min:literal + $step:literal) => {
        impl Sealed for $part {}

        impl Part for $part {
            const NAME: &'static str = $name;
            const ADC_BITS: u8 = $bits;
            const GAIN: GainLaw = gain_laws::VSP226X;
            const BLACK_LEVEL: BlackLevelScale = black_level_scale(
                &black_levels(Lsb::new($min), Lsb::new($min + $step * registers::OB_LEVEL.max())),
                registers::OB_LEVEL.max(),
            );
            const MAX_PIXEL_CLOCK: Hertz = Hertz::mhz(25);
            const MAX_SPI_CLOCK: Hertz = Hertz::mhz(10);
            const WAKE_TIME: Nanos = Nanos::ms(300);
            const FRAMING: Framing = Framing::Word { address_bits: ADDRESS_BITS };
        }
    };
}

part!(Vsp2264, "VSP2264", 12 bits, black level 2 + 16);
part!(Vsp2265, "VSP2265", 10 bits, black level 0 + 4);

impl Vsp226x for Vsp2264 {
    const MAX_SHUTTER_COUNT: u16 = 2047;
    const TABLE: Table<WORDS> = registers::VSP2264;
    const IS_VSP2264: bool = true;
}

impl Vsp226x for Vsp2265 {
    const MAX_SHUTTER_COUNT: u16 = 1023;
    const TABLE: Table<WORDS> = registers::VSP2265;
    const IS_VSP2264: bool = false;
}

pub const fn adc_phase_field<P: Vsp226x>() -> Field {
    if P::IS_VSP2264 { registers::ADCCK_Q } else { registers::ADCCK_90 }
}
