//! A curved gain law: a knot at every eighth code, and a parabola through each three knots.

use super::logarithm::microdb;

/// Curves work in these fractions of a millidecibel.
pub const FINE: i32 = 256;
/// Codes from one knot to the next.
const SPAN: i32 = 8;
/// A knot is in half millidecibels, which fit 16 bits up to 32 dB.
const KNOT: i32 = FINE / 2;

/// Rounds a curve's value.
pub const fn to_millidb(fine: i32) -> i32 {
    (fine + FINE / 2) >> FINE.ilog2()
}

/// A rising curve. `KNOTS` is a power of two, plus the two that end the last parabola.
#[derive(Debug)]
pub struct Curve<const KNOTS: usize>([u16; KNOTS]);

impl<const KNOTS: usize> Curve<KNOTS> {
    const SEGMENTS: usize = KNOTS - 2;

    /// The amplitude (`base` + code) / (`base` - `fall` × code).
    pub const fn of_ratio(base: u32, fall: u32) -> Self {
        let mut knots = [0; KNOTS];
        let mut i = 0;
        while i < KNOTS {
            let code = i as u32 * SPAN as u32;
            let gain = microdb(base + code) - microdb(base - fall * code);
            knots[i] = ((gain + 250) / 500) as u16;
            i += 1;
        }
        Self(knots)
    }

    /// The value at a segment's start, the rise to its second code, and how much more each
    /// further code rises.
    const fn parabola(&self, segment: usize) -> (i32, i32, i32) {
        let at = segment % Self::SEGMENTS;
        let (y0, y1, y2) = (self.0[at] as i32, self.0[at + 1] as i32, self.0[at + 2] as i32);
        let bend = (y2 - 2 * y1 + y0) * (KNOT / (SPAN * SPAN));
        (y0 * KNOT, (y1 - y0) * (KNOT / SPAN) - bend / 2 * (SPAN - 1), bend)
    }

    pub const fn value(&self, code: u32) -> i32 {
        let (start, rise, bend) = self.parabola((code / SPAN as u32) as usize);
        let steps = (code % SPAN as u32) as i32;
        start + steps * rise + steps * (steps - 1) * (bend / 2)
    }

    /// The code nearest to `target`, which must lie on the curve, and its value.
    pub const fn nearest(&self, target: i32) -> (u32, i32) {
        let mut segment = 0;
        let mut stride = Self::SEGMENTS / 2;
        while stride > 0 {
            if self.0[(segment + stride) % Self::SEGMENTS] as i32 <= target >> KNOT.ilog2() {
                segment += stride;
            }
            stride /= 2;
        }

        let (mut value, mut rise, bend) = self.parabola(segment);
        let mut code = segment as u32 * SPAN as u32;
        while 2 * (target - value) > rise {
            (code, value, rise) = (code + 1, value + rise, rise + bend);
        }
        (code, value)
    }
}
