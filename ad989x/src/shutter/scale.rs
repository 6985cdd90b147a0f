//! Between pixels and time, for a Cortex-M0, which can neither divide nor multiply 64 bits.

use afe_common::{Hertz, Micros, Nanos};

const NANOS_PER_SECOND: u128 = 1_000_000_000;
const MICROS_PER_SECOND: u64 = 1_000_000;
const FRACTION: u32 = 54;
/// Nine years, far beyond the longest exposure.
const MAX_MICROS: u64 = 1 << 48;

/// The upper and lower half of a number in 2^-54. A `u64` would align the whole driver to 8 bytes.
type Factor = [u32; 2];

/// The factors of a pixel rate, so that a live setter need not divide.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    pub rate: Hertz,
    /// In 2^-32.
    pixels_per_nano: u32,
    /// The pixel period's whole nanoseconds, and the rest in 2^-32.
    period: [u32; 2],
    /// Both are rounded up, so that a half is too.
    pixels_per_micro: Factor,
    micros_per_pixel: Factor,
}

impl Scale {
    pub const EMPTY: Self = Self {
        rate: Hertz::new(0),
        pixels_per_nano: 0,
        period: [0; 2],
        pixels_per_micro: [0; 2],
        micros_per_pixel: [0; 2],
    };

    /// Its times mean nothing unless the part takes `rate`.
    pub const fn new(rate: Hertz) -> Self {
        const PER_NANO: Factor = split(((1 << (FRACTION + 32)) / NANOS_PER_SECOND) as u64);
        const PER_MICRO: Factor =
            split(((1 << (2 * FRACTION - 25)) / MICROS_PER_SECOND as u128) as u64 + 1);
        let hertz @ 1.. = rate.get() as u64 else { return Self::EMPTY };
        let dividend = MICROS_PER_SECOND << (FRACTION - 32);
        let upper = dividend / hertz;
        let micros_per_pixel =
            [upper as u32, ((dividend - upper * hertz) << 32).div_ceil(hertz) as u32];
        Self {
            rate,
            pixels_per_nano: times(hertz, PER_NANO) as u32,
            period: split(times(1000 << 32, micros_per_pixel)),
            pixels_per_micro: split(times(hertz << 25, PER_MICRO).wrapping_add(1)),
            micros_per_pixel,
        }
    }

    /// For a time within a field.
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
        Nanos::new(pixels.wrapping_mul(whole).wrapping_add(times_fraction(pixels, rest)))
    }

    #[inline(always)]
    pub const fn long_pixels(&self, time: Micros) -> u64 {
        times(if time.get() < MAX_MICROS { time.get() } else { MAX_MICROS }, self.pixels_per_micro)
    }

    #[inline(always)]
    pub const fn micros(&self, pixels: u64) -> Micros {
        Micros::new(times(pixels, self.micros_per_pixel))
    }
}

/// `value` × `fraction` / 2^32, rounded.
#[inline(always)]
const fn times_fraction(value: u32, fraction: u32) -> u32 {
    let ([a, b], [c, d]) = (halves(value), halves(fraction));
    a * c + ((((a * d) >> 2) + ((b * c) >> 2) + ((b * d) >> 18) + (1 << 13)) >> 14)
}

/// `value` × `factor` / 2^54, rounded, for a value below 2^50 and a factor of up to 1,000.
#[inline(never)]
const fn times(value: u64, [c, d]: Factor) -> u64 {
    let [a, b] = split(value);
    let (mut middle, mut upper) = (product(b, c).wrapping_add(times_fraction(b, d) as u64), 0);
    if a > 0 {
        (middle, upper) = (middle.wrapping_add(product(a, d)), product(a, c));
    }
    (upper << (64 - FRACTION))
        .wrapping_add(middle.wrapping_add(1 << (FRACTION - 33)) >> (FRACTION - 32))
}

#[inline(always)]
pub const fn product(left: u32, right: u32) -> u64 {
    let ([a, b], [c, d]) = (halves(left), halves(right));
    (((a * c) as u64) << 32 | (b * d) as u64) + (((a * d) as u64 + (b * c) as u64) << 16)
}

#[inline(always)]
const fn split(value: u64) -> [u32; 2] {
    [(value >> 32) as u32, value as u32]
}

#[inline(always)]
const fn halves(value: u32) -> [u32; 2] {
    [value >> 16, value % 65_536]
}

/// The whole fields in so many pixels or lines, and what is left. It saturates at 16,383 fields.
#[inline(never)]
pub const fn fields_in(total: u64, field: u32) -> (u16, u32) {
    if total >> 14 >= field as u64 {
        return ((1 << 14) - 1, 0);
    }
    let upper = seven_bits((total >> 7) as u32, field);
    let lower = seven_bits(upper / 128 * 128 + total as u32 % 128, field);
    ((upper % 128 * 128 + lower % 128) as u16, lower >> 7)
}

/// A long division whose quotient has seven bits. They end up below the remainder.
#[inline(always)]
const fn seven_bits(mut value: u32, divisor: u32) -> u32 {
    let mut steps = 7;
    while steps > 0 {
        (value, steps) = (value << 1, steps - 1);
        if value >= divisor << 7 {
            value -= (divisor << 7) - 1;
        }
    }
    value
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_times_are_those_of_a_division_at_any_rate() {
        let mut rng = fastrand::Rng::with_seed(12);
        let rounded = |value: u64, by: u32, over: u32| {
            ((u128::from(value) * u128::from(by) + u128::from(over / 2)) / u128::from(over)) as u64
        };
        for _ in 0..5_000 {
            let hertz = [1_000, 20_000_000, 30_000_000, rng.u32(1_000..30_000_000)][rng.usize(..4)];
            let (scale, pixels) =
                (Scale::new(Hertz::new(hertz)), rng.u64(..1 << 37) >> rng.u8(..37));
            let micros = rounded(pixels, 1_000_000, hertz);
            assert_eq!(scale.micros(pixels), Micros::new(micros));
            assert_eq!(scale.long_pixels(Micros::new(micros)), rounded(micros, hertz, 1_000_000));

            let field = rng.u64(pixels / 8192 + 1..=1 << 24);
            let whole = ((pixels / field) as u16, (pixels % field) as u32);
            assert_eq!(fields_in(pixels, field as u32), whole);
        }
    }
}
