//! The datasheet's arithmetic.

use super::registers::*;

pub fn gain_db(code: u32) -> Option<f64> {
    (code <= HIGHEST_GAIN_CODE).then(|| f64::from(code) * 0.045)
}

/// Code 0000 is 0 ns and 1111 is 10 ns.
pub fn delay_ns(code: u32) -> f64 {
    f64::from(code) * 10.0 / 15.0
}

/// An offset DAC's word: D8 is the sign and D7-D0 the magnitude.
pub fn signed_offset(word: u32) -> i16 {
    let magnitude = i16::from(word as u8);
    if word & 0x100 == 0 { magnitude } else { -magnitude }
}

pub fn ob_pixels(word: u32) -> u32 {
    MP.pick(word, &[1, 3]) * 2u32.pow(PN.of(word).min(6))
}

/// The fine DAC's range either way, in output LSBs.
pub const FINE_RANGE: f64 = 255.0;

/// What one step of the coarse DAC adds at a PGA code, in output LSBs before that gain.
pub fn coarse_step(gain_code: u32) -> f64 {
    match gain_code {
        ..64 => 4.0,
        64..96 => 1.5,
        96.. => 1.0,
    }
}
