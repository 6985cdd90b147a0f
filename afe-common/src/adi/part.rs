//! The figures that the two families' parts have in common.

/// Implements [`Part`](crate::Part) and a family's own trait. Each family has a 10-bit part and a
/// 12-bit one, whose figures are the same in both.
#[doc(hidden)]
#[macro_export]
macro_rules! __adi_part {
    ($part:ident: $family:ident, $name:literal, 10 bits, $gain:ident) => {
        $crate::__adi_part!($part: $family, $name, 10, $gain, 20 MHz, 20 ns, 1 quarters);
    };
    ($part:ident: $family:ident, $name:literal, 12 bits, $gain:ident) => {
        $crate::__adi_part!($part: $family, $name, 12, $gain, 30 MHz, 13 ns, 4 quarters);
    };
    (
        $part:ident: $family:ident, $name:literal, $bits:literal, $gain:ident,
        $max_pixel_clock:literal MHz, $min_shp_to_shd:literal ns, $clamp_step:literal quarters
    ) => {
        impl $crate::internal::Sealed for $part {}

        impl $crate::Part for $part {
            const NAME: &'static str = $name;
            const ADC_BITS: u8 = $bits;
            const GAIN: $crate::GainLaw = $crate::internal::gain_laws::$gain;
            const BLACK_LEVEL: $crate::BlackLevelScale = $crate::internal::black_level_scale(
                &$crate::internal::black_levels(
                    $crate::Lsb::new(0),
                    $crate::Lsb::from_quarters(255 * $clamp_step),
                ),
                255,
            );
            const MAX_PIXEL_CLOCK: $crate::Hertz = $crate::Hertz::mhz($max_pixel_clock);
            const MAX_SPI_CLOCK: $crate::Hertz = $crate::Hertz::mhz(10);
            const FRAMING: $crate::internal::Framing =
                $crate::internal::Framing::Burst { address_bits: ADDRESS_BITS };
        }

        impl $family for $part {
            const MIN_SHP_TO_SHD: $crate::Picos = $crate::Picos::ns($min_shp_to_shd);
        }
    };
}
