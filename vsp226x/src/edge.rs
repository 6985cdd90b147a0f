//! The pixel-rate clocks' delays: "High-Speed Clock Timing Adjustable Range".

use afe_common::internal::attempt;
use afe_common::internal::check::{self, Unit};
use afe_common::internal::word::Field;
use afe_common::{Invalid, Picos};

use crate::registers::{ADCCK_DELAY, H1_DELAY, H2_DELAY, R_FALL, SHD_DELAY, SHP_DELAY};

/// What can be moved within the pixel period. Offsets count from the typical position, which is
/// the reset value, in steps of 0.6 ns. Later is positive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Edge {
    /// Both edges of H1 (and HL): -4.2 ns to 4.8 ns.
    #[doc(alias = "H1fa")]
    H1,
    /// Both edges of H2: -4.2 ns to 4.8 ns.
    #[doc(alias = "H2ri")]
    H2,
    /// R's falling edge, and so its width: -1.8 ns to 4.8 ns, in steps of 1.2 ns above zero.
    #[doc(alias = "Rfa")]
    RFall,
    /// Both edges of SHP: -4.8 ns to 4.2 ns.
    #[doc(alias = "SHPfa")]
    Shp,
    /// Both edges of SHD: -4.8 ns to 4.2 ns.
    #[doc(alias = "SHDfa")]
    Shd,
    /// Both edges of ADCCK: -2.4 ns to 6.6 ns.
    #[doc(alias = "ADCCKri")]
    Adcck,
}

const STEP_PS: i32 = 600;

impl Edge {
    pub(crate) const fn field(self) -> Field {
        match self {
            Self::H1 => H1_DELAY,
            Self::H2 => H2_DELAY,
            Self::RFall => R_FALL,
            Self::Shp => SHP_DELAY,
            Self::Shd => SHD_DELAY,
            Self::Adcck => ADCCK_DELAY,
        }
    }

    /// The code of the typical position.
    const fn typical(self) -> i32 {
        [7, 7, 0, 8, 8, 4][self as usize]
    }

    #[inline]
    pub(crate) const fn check_code(self, code: u16) -> Result<u16, Invalid> {
        check::at_most("edge code", code, self.field().max())
    }

    /// The offset of a code that fits the field. R's are 0xx11 to 0xx00, then 100xx to 111xx.
    pub(crate) const fn offset(self, code: u16) -> Picos {
        let code = code as i32;
        let steps = match self {
            Self::RFall if code < 0b10000 => -(code & 0b11),
            Self::RFall => 2 * ((code >> 2 & 0b11) + 1),
            _ => code - self.typical(),
        };
        Picos::new(steps * STEP_PS)
    }

    /// The code nearest to an offset. A tie goes to the earlier edge.
    pub(crate) const fn code(self, offset: Picos) -> Result<u16, Invalid> {
        let (first, last) = if let Self::RFall = self { (0b00011, 0b11100) } else { (0, 15) };
        let (offset, min, max) = (offset.get(), self.offset(first).get(), self.offset(last).get());
        attempt!(check::range("edge offset", offset as i64, min as i64, max as i64, Unit::Picos));
        Ok(match self {
            Self::RFall if offset > STEP_PS => 0b01100 + 4 * nearest(offset, 2 * STEP_PS),
            Self::RFall => first.saturating_sub(nearest(offset - min, STEP_PS)),
            _ => nearest(offset - min, STEP_PS),
        })
    }
}

/// The whole steps nearest to a time that is not negative.
#[inline(always)]
const fn nearest(picos: i32, step: i32) -> u16 {
    ((picos + step / 2 - 1) as u32 / step as u32) as u16
}
