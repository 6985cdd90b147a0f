//! Logarithm and exponential, a bit at a time: exact and small, but not fast. The gain laws use
//! them at compile time only.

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

/// 20 log10(`amplitude`) in millionths of a decibel, for an amplitude above zero.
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

/// `input` × 10^(`millidb` / 20 000), rounded.
pub const fn amplify(millidb: i32, input: u32) -> Option<u32> {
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
    let octaves = log2 >> FRACTION;
    let output = match octaves {
        ..-33 => 0,
        -33..31 => (product >> (30 - octaves)).div_ceil(2),
        31 => product,
        _ if input == 0 => 0,
        _ => return None,
    };
    if output > u32::MAX as u64 { None } else { Some(output as u32) }
}
