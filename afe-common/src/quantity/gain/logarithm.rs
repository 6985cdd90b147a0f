//! Logarithm and exponential, in integers.

/// Fraction bits of a base-2 logarithm.
const FRACTION: u32 = 24;
/// 1.0 as a mantissa, which is in 1..2.
const ONE: u64 = 1 << 31;
/// 20 log10(2), the gain of a doubling.
pub const OCTAVE_MICRODB: u64 = 6_020_600;

/// 2^(1/2), 2^(1/4), 2^(1/8) and so on, as mantissas.
const ROOTS_OF_TWO: [u32; FRACTION as usize] = {
    let mut roots = [0; FRACTION as usize];
    let mut root = 2 * ONE;
    let mut i = 0;
    while i < roots.len() {
        root = (root * ONE).isqrt();
        roots[i] = root as u32;
        i += 1;
    }
    roots
};

/// 20 log10(`amplitude`) in millionths of a decibel, for an amplitude above zero. It is
/// slow, and makes the tables at compile time.
pub const fn microdb(amplitude: u32) -> i32 {
    let zeros = amplitude.leading_zeros();
    let mut log2 = 31 - zeros as u64;
    let mut mantissa = (amplitude as u64) << zeros;
    let mut bit = 0;
    while bit < FRACTION {
        // Squaring doubles the logarithm, which brings its next bit before the point.
        mantissa = mantissa * mantissa / ONE;
        let carry = mantissa / (2 * ONE);
        mantissa >>= carry;
        log2 = 2 * log2 + carry;
        bit += 1;
    }
    ((log2 * OCTAVE_MICRODB) >> FRACTION) as i32
}

/// Fraction bits of the millidecibels that [`level`] works in.
const FINE: u32 = 10;

/// For each sixteenth of an octave: 256 over its middle, and the level that this takes away.
static SIXTEENTHS: ([u8; 16], [i32; 16]) = {
    let (mut reciprocals, mut levels) = ([0; 16], [0; 16]);
    let mut i = 0;
    while i < levels.len() {
        let reciprocal = (16384 / (33 + 2 * i as u32)).div_ceil(2);
        reciprocals[i] = reciprocal as u8;
        levels[i] = ((((microdb(256) - microdb(reciprocal)) as i64) << FINE) / 1000) as i32;
        i += 1;
    }
    (reciprocals, levels)
};

/// Of five bits.
static LEADING_ZEROS: [u8; 32] = {
    let (mut zeros, mut bits) = ([0; 32], 0);
    while bits < zeros.len() {
        zeros[bits] = (bits as u8).leading_zeros() as u8 - 3;
        bits += 1;
    }
    zeros
};

/// 20 log10(`amplitude`) to 0.000 005 dB. Zero counts as one. It neither divides nor
/// multiplies 64 bits, both of which are slow on a Cortex-M0. Suffixes count fraction bits.
#[inline]
pub const fn level(amplitude: u32) -> i32 {
    const OCTAVE: i32 = ((OCTAVE_MICRODB << FINE) / 1000) as i32;
    // A Cortex-M0's `leading_zeros` takes twice as long as this.
    let (mut mantissa, mut octaves) = (amplitude + (amplitude == 0) as u32, 31);
    while mantissa >> 26 == 0 {
        (mantissa, octaves) = (mantissa << 6, octaves - 6);
    }
    let zeros = LEADING_ZEROS[(mantissa >> 27) as usize];
    let (mantissa_23, octaves) = (mantissa << (zeros % 32) >> 8, octaves - zeros as i32);
    let sixteenth = (mantissa_23 >> 19) as usize % 16;
    // What is left is 1 + x, within 1/32 of 1, and ln(1 + x) = x - x² (1/2 - x/3 + x²/4).
    let x_31 = (mantissa_23 * SIXTEENTHS.0[sixteenth] as u32).wrapping_sub(1 << 31) as i32;
    let x_20 = x_31 >> 11;
    let square_26 = (x_20 * x_20) >> 14;
    let bracket_15 = (1 << 14) - ((x_20 * (32768 / 3)) >> 20) + (square_26 >> 13);
    let ln_31 = x_31 - ((square_26 * bracket_15) >> 10);
    // A neper is 8685.89 millidecibels, which is 2^13 + 31 609 / 2^6.
    let rest = (ln_31 >> 8) + (((ln_31 >> 11) * 31_609) >> 16);
    octaves * OCTAVE + SIXTEENTHS.1[sixteenth] + rest
}

/// Rounds a [`level`], or the difference of two.
pub const fn to_millidb(level: i32) -> i32 {
    (level + (1 << FINE) / 2) >> FINE
}

/// `input` × 10^(`millidb` / 20 000), rounded to `fraction` bits. It saturates.
pub const fn amplify(millidb: i32, input: u32, fraction: u8) -> u64 {
    const LOG2_PER_MILLIDB: i64 = ((1000 << (FRACTION + 16)) / OCTAVE_MICRODB) as i64;
    let log2 = (millidb as i64 * LOG2_PER_MILLIDB) >> 16;

    let mut mantissa = ONE;
    let mut i = 0;
    while i < FRACTION {
        if log2 >> (FRACTION - 1 - i) & 1 == 1 {
            mantissa = mantissa * ROOTS_OF_TWO[i as usize] as u64 / ONE;
        }
        i += 1;
    }

    let product = mantissa * input as u64;
    let octaves = (log2 >> FRACTION) as i32 + fraction as i32;
    match octaves {
        _ if input == 0 => 0,
        ..-33 => 0,
        -33..31 => (product >> (30 - octaves)).div_ceil(2),
        _ if octaves - 31 <= product.leading_zeros() as i32 => product << (octaves - 31),
        _ => u64::MAX,
    }
}
