//! "Automatic optical black and offset correction".

use afe_common::internal::check::{self, Unit};
use afe_common::internal::word::{Field, bit, bits};
use afe_common::internal::{attempt, gain_of};
use afe_common::{Invalid, Part};

use crate::Tlv990;

// An offset DAC's word, in its register and on the data pins, which add the flag.
const MAGNITUDE: Field = bits(0, 7, 0);
const SIGN: Field = bit(0, 8);
const FINE_FLAG: Field = bit(0, 9);
const MAX: i64 = MAGNITUDE.max() as i64;
/// The fixed-point unit of a coarse step.
const ONE_LSB: i64 = 1 << 16;

/// How the two offset DACs, coarse before the PGA and fine after it, are set. Values are steps of
/// a DAC, -255 to 255. A fine step is one output LSB.
///
/// The chip has no mode with an automatic coarse DAC and a manual fine one.
#[doc(alias("ACD", "AFD", "CDAC", "FDAC"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum OffsetCorrection {
    /// The chip calibrates both during OBCLP, starting from their last values. The reset value.
    #[default]
    Automatic,
    /// The chip calibrates only the fine DAC.
    FineOnly {
        /// The coarse DAC's value.
        coarse: i16,
    },
    /// The chip calibrates neither, and the black level setting has no effect on the picture.
    /// [`Config::split_offset`](crate::Config::split_offset) works the values out.
    Manual {
        /// The coarse DAC's value.
        coarse: i16,
        /// The fine DAC's value.
        fine: i16,
    },
}

impl OffsetCorrection {
    /// ACD and AFD, and the word of each DAC that they bypass: coarse, then fine.
    pub(crate) const fn codes(self) -> Result<(u16, Option<u16>, Option<u16>), Invalid> {
        let (Self::FineOnly { coarse } | Self::Manual { coarse, .. }) = self else {
            return Ok((0b00, None, None));
        };
        let coarse = Some(attempt!(code("coarse offset", coarse)));
        match self {
            Self::Manual { fine, .. } => {
                Ok((0b11, coarse, Some(attempt!(code("fine offset", fine)))))
            }
            _ => Ok((0b10, coarse, None)),
        }
    }
}

/// One of the two offset DACs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum OffsetDac {
    /// The one before the PGA.
    #[doc(alias = "CDAC")]
    #[default]
    Coarse = 0,
    /// The one after it.
    #[doc(alias = "FDAC")]
    Fine = 1,
}

/// What the data pins say while the [`OutputMux`](crate::OutputMux) selects an offset DAC.
///
/// ```
/// # use tlv990::*;
/// let reading = DacReading::decode(0b11_0000_1100)?;
/// assert_eq!((reading.value(), reading.correcting()), (-12, OffsetDac::Fine));
/// # Ok::<(), Invalid>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct DacReading(u16);

impl DacReading {
    /// Reads D9 to D0. It refuses more than ten bits.
    pub const fn decode(pins: u16) -> Result<Self, Invalid> {
        Ok(Self(attempt!(check::at_most("data pins", pins, 0x3FF))))
    }

    /// The selected DAC's value, as [`OffsetCorrection`] takes it.
    pub const fn value(self) -> i16 {
        value(self.0)
    }

    /// Which DAC the autocorrection flag on D9 names.
    pub const fn correcting(self) -> OffsetDac {
        if FINE_FLAG.of(self.0) == 1 { OffsetDac::Fine } else { OffsetDac::Coarse }
    }
}

/// A DAC's word: sign and magnitude.
const fn code(setting: &'static str, value: i16) -> Result<u16, Invalid> {
    attempt!(check::range(setting, value as i64, -MAX, MAX, Unit::Count));
    Ok(SIGN.put(value.unsigned_abs(), value.is_negative() as u16))
}

pub const fn value(code: u16) -> i16 {
    let magnitude = MAGNITUDE.of(code) as i16;
    if SIGN.of(code) == 1 { -magnitude } else { magnitude }
}

pub const fn split(offset: i32, gain_code: u16) -> Result<OffsetCorrection, Invalid> {
    let step = coarse_step(gain_code);
    let (offset, reach) = (offset as i64, to_lsb(MAX * step) + MAX);
    attempt!(check::range("offset", offset, -reach, reach, Unit::Count));

    // The fine DAC is exact, so it takes all that it can. Otherwise it takes the least, which
    // leaves it room to trim.
    let size = offset.abs();
    let coarse = match (size * ONE_LSB + step / 2).checked_div(step) {
        _ if size <= MAX => 0,
        Some(steps @ ..MAX) => steps,
        _ => MAX,
    };
    let (sign, fine) = (offset.signum(), size - to_lsb(coarse * step));
    Ok(OffsetCorrection::Manual { coarse: (sign * coarse) as i16, fine: (sign * fine) as i16 })
}

/// What a coarse step makes at the output: the PGA's linear gain times the datasheet's n.
const fn coarse_step(gain_code: u16) -> i64 {
    let halves = match gain_code {
        0..64 => 8,
        64..96 => 3,
        _ => 2,
    };
    match gain_of(Tlv990::GAIN, gain_code).amplify(halves * ONE_LSB as u32 / 2) {
        Some(step) => step as i64,
        None => 0,
    }
}

const fn to_lsb(fixed: i64) -> i64 {
    (fixed + ONE_LSB / 2) / ONE_LSB
}
