//! Between pixels and time.

use afe_common::{Hertz, Micros, Nanos};

const NANOS_PER_SECOND: u64 = 1_000_000_000;
const MICROS_PER_SECOND: u64 = 1_000_000;

/// Factors for the times within a field, so that a live setter need not divide.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    /// In 2^-32.
    pixels_per_nano: u32,
    /// The pixel period's whole nanoseconds, and the rest in 2^-32.
    period: [u32; 2],
}

impl Scale {
    pub const EMPTY: Self = Self { pixels_per_nano: 0, period: [0; 2] };

    pub const fn new(rate: Hertz) -> Self {
        let period = rounded(NANOS_PER_SECOND << 32, rate.get() as u64);
        let pixels_per_nano = rounded((rate.get() as u64) << 32, NANOS_PER_SECOND) as u32;
        Self { pixels_per_nano, period: [(period >> 32) as u32, period as u32] }
    }

    #[inline(always)]
    pub const fn pixels(&self, time: Nanos) -> u32 {
        times_fraction(time.get(), self.pixels_per_nano)
    }

    /// It saturates at 4.29 s, which is 2^32 ns.
    #[inline(always)]
    pub const fn nanos(&self, pixels: u32) -> Nanos {
        let [whole, rest] = self.period;
        if pixels >= self.pixels_per_nano {
            return Nanos::new(u32::MAX);
        }
        Nanos::new(pixels * whole + times_fraction(pixels, rest))
    }
}

/// `value` × `fraction` / 2^32, rounded. In halves, as a Cortex-M0 has no wide multiplication.
#[inline(always)]
const fn times_fraction(value: u32, fraction: u32) -> u32 {
    let ([a, b], [c, d]) = ([value >> 16, value % 65_536], [fraction >> 16, fraction % 65_536]);
    a * c + ((((a * d) >> 2) + ((b * c) >> 2) + ((b * d) >> 18) + (1 << 13)) >> 14)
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
