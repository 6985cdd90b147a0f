//! Between pixels and time.

use afe_common::{Hertz, Micros, Nanos};

const NANOS_PER_SECOND: u64 = 1_000_000_000;
const MICROS_PER_SECOND: u64 = 1_000_000;
/// Fraction bits of the pixel period: as many as leave room for the longest field at 1 kHz.
const FRACTION: u32 = 20;

/// Factors for the times within a field, so that a live setter need not divide in 64 bits.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    /// In 2^-32.
    pixels_per_nano: u32,
    /// In halves, since a `u64` would add padding to every driver.
    period: [u32; 2],
}

impl Scale {
    pub const EMPTY: Self = Self { pixels_per_nano: 0, period: [0; 2] };

    pub const fn new(rate: Hertz) -> Self {
        let period = rounded(NANOS_PER_SECOND << FRACTION, rate.get() as u64);
        Self {
            pixels_per_nano: rounded((rate.get() as u64) << 32, NANOS_PER_SECOND) as u32,
            period: [period as u32, (period >> 32) as u32],
        }
    }

    #[inline]
    pub const fn pixels(&self, time: Nanos) -> u32 {
        ((time.get() as u64 * self.pixels_per_nano as u64 + (1 << 31)) >> 32) as u32
    }

    /// It saturates at 4.29 s.
    #[inline]
    pub const fn nanos(&self, pixels: u32) -> Nanos {
        let period = self.period[0] as u64 | (self.period[1] as u64) << 32;
        let scaled = (pixels as u64).wrapping_mul(period).wrapping_add(1 << (FRACTION - 1));
        Nanos::new(if scaled >> (FRACTION + 32) == 0 { (scaled >> FRACTION) as u32 } else { !0 })
    }
}

/// It saturates far beyond the longest exposure.
pub const fn pixels_in(time: Micros, rate: Hertz) -> u64 {
    rounded(time.get().saturating_mul(rate.get() as u64), MICROS_PER_SECOND)
}

pub const fn micros_of(pixels: u64, rate: Hertz) -> Micros {
    Micros::new(rounded(pixels * MICROS_PER_SECOND, rate.get() as u64))
}

const fn rounded(dividend: u64, divisor: u64) -> u64 {
    match dividend.saturating_add(divisor / 2).checked_div(divisor) {
        Some(quotient) => quotient,
        None => 0,
    }
}
