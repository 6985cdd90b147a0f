//! The choices that only this part has.

use afe_common::Invalid;
use afe_common::internal::check;
use afe_common::internal::word::Field;

use crate::registers::{ADL, PDD1, PDD2, SRL, SVL, USER_DAC1, USER_DAC2};

/// A clock input that the chip can delay by 0 to 10 ns, in 15 steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Edge {
    /// The converter's clock.
    #[doc(alias = "ADL")]
    Adcclk,
    /// The reference-level sample.
    #[doc(alias = "SRL")]
    Sr,
    /// The video-level sample.
    #[doc(alias = "SVL")]
    Sv,
}

impl Edge {
    pub(crate) const fn field(self) -> Field {
        match self {
            Self::Adcclk => ADL,
            Self::Sr => SRL,
            Self::Sv => SVL,
        }
    }

    #[inline]
    pub(crate) const fn check_code(self, code: u16) -> Result<u16, Invalid> {
        check::at_most("edge code", code, self.field().max())
    }
}

/// One of the two 8-bit DACs for the rest of the camera.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum UserDac {
    /// On the DACO1 pin.
    Dac1,
    /// On the DACO2 pin.
    Dac2,
}

impl UserDac {
    pub(crate) const fn value(self) -> Field {
        match self {
            Self::Dac1 => USER_DAC1,
            Self::Dac2 => USER_DAC2,
        }
    }

    pub(crate) const fn power_down(self) -> Field {
        match self {
            Self::Dac1 => PDD1,
            Self::Dac2 => PDD2,
        }
    }
}

/// What the data pins carry.
#[doc(alias = "OMUX")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum OutputMux {
    /// Pixels. The reset value.
    #[default]
    Adc = 0b00,
    /// The coarse offset DAC, for [`DacReading`](crate::DacReading).
    CoarseDac = 0b10,
    /// The fine offset DAC, likewise.
    FineDac = 0b11,
}

/// What the data pins carry while BLKG is low.
#[doc(alias = "BDTA")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum BlankingData {
    /// Zero. The reset value.
    #[default]
    Zero = 0,
    /// The black level.
    BlackLevel = 1,
}
