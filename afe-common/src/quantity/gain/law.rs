//! How each amplifier turns a register code into gain.

use super::Gain;
use super::curve::{self, Curve, FINE};
use super::line::Line;
use super::logarithm::OCTAVE_MICRODB;
use crate::Invalid;
use crate::error::attempt;
use crate::error::check::{self, Bounds, Unit};

/// The law of a shape whose codes end at `$max_code`.
macro_rules! law {
    ($shape:expr, $max_code:literal) => {
        GainLaw { shape: $shape, max_code: $max_code, gains: &$shape.bounds($max_code) }
    };
}

/// The DPGA: amplitude 2^((code >> 7) - 1) × (1 + (code & 127) / 128).
pub const VSP226X: GainLaw = law!(Shape::Octaves, 1023);
/// The PGA: 0.045 dB × code.
pub const TLV990: GainLaw = law!(Shape::Straight { origin: 0, line: Line::new(45, 1) }, 767);
/// The VGA: the two equations under "Variable Gain Amplifier".
pub const AD984X_VGA: GainLaw = law!(Shape::Ad984x, 1023);
/// The VGA alone: 0.035 dB × code + 0.05 dB.
pub const AD989X_VGA: GainLaw = law!(Shape::Straight { origin: 50, line: Line::new(35, 1) }, 1023);
/// The PxGA: 4 dB ± 6 dB.
pub const AD984X_PXGA: GainLaw = law!(Shape::Pxga { middle: 4000 }, 63);
/// The PxGA: 3.5 dB ± 6 dB.
pub const AD989X_PXGA: GainLaw = law!(Shape::Pxga { middle: 3500 }, 63);

/// How an amplifier's register code maps to its gain, to about 0.001 dB of the datasheet's law.
/// See [`Part::GAIN`](crate::Part::GAIN).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct GainLaw {
    shape: Shape,
    max_code: u16,
    gains: &'static Bounds,
}

// `inline(always)` lets the match on a part's constant law fold away, so that firmware holds the
// code and table of its own law only.
impl GainLaw {
    /// The lowest gain.
    pub const fn min(self) -> Gain {
        Gain::from_millidb(self.gains.min as i32)
    }

    /// The highest gain.
    pub const fn max(self) -> Gain {
        Gain::from_millidb(self.gains.max as i32)
    }

    /// The highest code.
    pub const fn max_code(self) -> u16 {
        self.max_code
    }

    /// `gain`, or the end of the range that it is beyond.
    #[inline(always)]
    pub const fn saturate(self, gain: Gain) -> Gain {
        if gain.millidb < self.min().millidb {
            self.min()
        } else if gain.millidb > self.max().millidb {
            self.max()
        } else {
            gain
        }
    }

    /// The code nearest to `gain`, which must be in range.
    #[inline(always)]
    pub const fn code(self, gain: Gain) -> Result<u16, Invalid> {
        Ok(attempt!(self.round(gain)).0 as u16)
    }

    /// That code, and its gain.
    #[inline(always)]
    pub(crate) const fn round(self, gain: Gain) -> Result<(u32, Gain), Invalid> {
        attempt!(check::within(self.gains, gain.millidb as u32));
        let (code, millidb) = self.shape.nearest(gain.millidb);
        Ok((code, Gain::from_millidb(millidb)))
    }

    /// The gain that `code` gives.
    #[inline(always)]
    pub const fn gain(self, code: u16) -> Result<Gain, Invalid> {
        let setting = if let Shape::Pxga { .. } = self.shape { "PxGA code" } else { "gain code" };
        attempt!(check::at_most(setting, code, self.max_code));
        Ok(Gain::from_millidb(self.shape.millidb(code as u32)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Shape {
    Straight {
        origin: i32,
        line: Line,
    },
    /// A floating-point amplitude: three bits of exponent, seven of mantissa.
    Octaves,
    /// A (1 + x) / (1 - x) curve, then a line.
    Ad984x,
    /// Six-bit two's complement around the middle gain.
    Pxga {
        middle: i32,
    },
}

const OCTAVE_CODES: u32 = 128;
const OCTAVE: i32 = (OCTAVE_MICRODB * FINE as u64 / 1000) as i32;
const RECIPROCAL_FRACTION: u32 = 26;
const OCTAVE_RECIPROCAL: u32 = ((1000 << RECIPROCAL_FRACTION) / OCTAVE_MICRODB) as u32;
const VSP226X_LOWEST: i32 = curve::to_millidb(-OCTAVE);
static OCTAVE_CURVE: Curve<18> = Curve::of_ratio(OCTAVE_CODES, 0);

static AD984X_CURVE: Curve<66> = Curve::of_ratio(658, 1);
const AD984X_CURVE_ORIGIN: i32 = -400;
const AD984X_CURVE_END: u32 = 511;
const AD984X_LINE: Line = Line::new(354, 10);
const AD984X_LINE_ORIGIN: i32 = -40;

const PXGA_SIGN: u32 = 32;
const PXGA_SWING: u32 = 6000;
const PXGA_BELOW: Line = Line::new(PXGA_SWING, PXGA_SIGN);
const PXGA_ABOVE: Line = Line::new(PXGA_SWING, PXGA_SIGN - 1);

impl Shape {
    const fn bounds(self, max_code: u32) -> Bounds {
        let (setting, lowest, highest) = match self {
            Self::Pxga { .. } => ("PxGA gain", PXGA_SIGN, PXGA_SIGN - 1),
            _ => ("gain", 0, max_code),
        };
        let (min, max) = (self.millidb(lowest) as i16, self.millidb(highest) as u16);
        Bounds { setting, min, max, unit: Unit::Millidb }
    }

    #[inline(always)]
    const fn millidb(self, code: u32) -> i32 {
        match self {
            Self::Straight { origin, line } => origin + line.millidb(code),
            Self::Octaves => {
                let octaves = (code / OCTAVE_CODES) as i32 - 1;
                curve::to_millidb(octaves * OCTAVE + OCTAVE_CURVE.value(code % OCTAVE_CODES))
            }
            Self::Ad984x if code <= AD984X_CURVE_END => {
                AD984X_CURVE_ORIGIN + curve::to_millidb(AD984X_CURVE.value(code))
            }
            Self::Ad984x => AD984X_LINE_ORIGIN + AD984X_LINE.millidb(code),
            Self::Pxga { middle } if code < PXGA_SIGN => middle + PXGA_ABOVE.millidb(code),
            Self::Pxga { middle } => middle - PXGA_BELOW.millidb(2 * PXGA_SIGN - code),
        }
    }

    /// The code nearest to a gain, and the gain of that code.
    #[inline(always)]
    const fn nearest(self, millidb: i32) -> (u32, i32) {
        let code = match self {
            Self::Straight { origin, line } => line.nearest((millidb - origin) as u32),
            Self::Octaves => {
                // `/` is a call to slow code on a Cortex-M0. The reciprocal is up to 3 millidecibels
                // out, which is far less than the half code that the curve runs past its ends.
                let above_lowest = (millidb - VSP226X_LOWEST) as u32;
                let octave = (above_lowest * OCTAVE_RECIPROCAL) >> RECIPROCAL_FRACTION;
                let rest = millidb * FINE - (octave as i32 - 1) * OCTAVE;
                octave * OCTAVE_CODES + OCTAVE_CURVE.nearest(rest).0
            }
            Self::Ad984x => return nearest_of_ad984x(millidb),
            Self::Pxga { middle } => {
                let (code, from_middle) = nearest_of_pxga(millidb - middle);
                return (code, middle + from_middle);
            }
        };
        (code, self.millidb(code))
    }
}

#[inline(always)]
const fn nearest_of_pxga(from_middle: i32) -> (u32, i32) {
    static LINES: [Line; 2] = [PXGA_ABOVE, PXGA_BELOW];
    let (line, sign) = (&LINES[(from_middle < 0) as usize], from_middle >> 31 | 1);
    let steps = line.nearest((from_middle * sign) as u32);
    ((steps as i32 * sign) as u32 % (2 * PXGA_SIGN), line.millidb(steps) * sign)
}

#[inline(never)]
const fn nearest_of_ad984x(millidb: i32) -> (u32, i32) {
    // The two equations leave a 0.47 dB step between them.
    const STEP_FOOT: i32 = Shape::Ad984x.millidb(AD984X_CURVE_END);
    const STEP_TOP: i32 = Shape::Ad984x.millidb(AD984X_CURVE_END + 1);
    if millidb > (STEP_FOOT + STEP_TOP) / 2 {
        let on_line = if millidb > STEP_TOP { millidb } else { STEP_TOP };
        let code = AD984X_LINE.nearest((on_line - AD984X_LINE_ORIGIN) as u32);
        return (code, AD984X_LINE_ORIGIN + AD984X_LINE.millidb(code));
    }
    let on_curve = if millidb < STEP_FOOT { millidb } else { STEP_FOOT };
    let (code, fine) = AD984X_CURVE.nearest((on_curve - AD984X_CURVE_ORIGIN) * FINE);
    (code, AD984X_CURVE_ORIGIN + curve::to_millidb(fine))
}

/// The gain of a code that may have come from a raw write: one past the end counts as the last.
#[inline(always)]
pub const fn gain_of(law: GainLaw, code: u16) -> Gain {
    let code = if code < law.max_code { code } else { law.max_code };
    Gain::from_millidb(law.shape.millidb(code as u32))
}
