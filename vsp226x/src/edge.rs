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
/// R's codes without their ignored bits, from the shortest pulse to the longest.
const R_CODES: &[u16] = &[0b00011, 0b00010, 0b00001, 0b00000, 0b10000, 0b10100, 0b11000, 0b11100];
const DELAY_CODES: &[u16] = &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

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

    /// The offset of a code that fits the field.
    pub(crate) const fn offset(self, code: u16) -> Picos {
        let code = code as i32;
        let steps = match self {
            Self::H1 | Self::H2 => code - 7,
            Self::Shp | Self::Shd => code - 8,
            Self::Adcck => code - 4,
            Self::RFall if code < 0b10000 => -(code & 0b11),
            Self::RFall => 2 * ((code >> 2 & 0b11) + 1),
        };
        Picos::new(steps * STEP_PS)
    }

    /// The code nearest to an offset. A tie goes to the earlier edge.
    pub(crate) const fn code(self, offset: Picos) -> Result<u16, Invalid> {
        let mut codes = if let Self::RFall = self { R_CODES } else { DELAY_CODES };
        if let [first, .., last] = *codes {
            let (min, max) = (self.offset(first).get() as i64, self.offset(last).get() as i64);
            attempt!(check::range("edge offset", offset.get() as i64, min, max, Unit::Picos));
        }
        let mut nearest = 0;
        while let [code, rest @ ..] = codes {
            nearest = *code;
            if let [next, ..] = rest
                && 2 * offset.get() <= self.offset(nearest).get() + self.offset(*next).get()
            {
                break;
            }
            codes = rest;
        }
        Ok(nearest)
    }
}
