//! The choices that only this family has.

use afe_common::internal::word::Field;

use crate::registers::R_EXT_MON;

/// Where a [`Clock`](crate::Clock) comes from, and whether its pin shows it.
#[doc(alias("ext", "mon"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Routing {
    /// From the timing generator, and not shown.
    Internal,
    /// From the timing generator, and driven onto its pin.
    Monitored,
    /// From its pin, which the chip does not drive.
    External,
}

impl Routing {
    /// A clock's `ext` and `mon` bits.
    pub(crate) const fn code(self, field: Field) -> u16 {
        let code = match self {
            Self::Monitored => 0b00,
            Self::Internal => 0b01,
            Self::External => 0b11,
        };
        if field.address() == R_EXT_MON.address() { code ^ 0b01 } else { code }
    }

    pub(crate) const fn of(code: u16, field: Field) -> Self {
        if code >= 0b10 {
            Self::External
        } else if code == Self::Internal.code(field) {
            Self::Internal
        } else {
            Self::Monitored
        }
    }
}

/// The signals on TPP and TPD (VSP2264) or TP2 and TP3 (VSP2265), in or out.
#[doc(alias = "TP23")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum TestPins {
    /// None. The reset value.
    #[default]
    Open = 0b000,
    /// SHP and SHD.
    ShpAndShd = 0b001,
    /// CLPOB and CLPDM.
    ObClampAndDummyClamp = 0b110,
    /// PBLK and CLPDM.
    PreBlankAndDummyClamp = 0b111,
}

/// The signal on the VSP2265's TP1. TP0 always has H1.
#[doc(alias = "TP01")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum TestPin1 {
    /// The reset gate. The reset value.
    #[default]
    R = 0,
    /// The second horizontal clock.
    H2 = 1,
}

/// A typical delay added to the data outputs, to move their switching noise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum OutputDelay {
    /// None. The reset value.
    #[default]
    Ns0 = 0b00,
    /// 5 ns.
    Ns5 = 0b01,
    /// 10 ns.
    Ns10 = 0b10,
    /// 13 ns.
    Ns13 = 0b11,
}

/// How far ADCCK lags CLKO.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum AdcPhase {
    /// Not at all.
    Deg0 = 0b00,
    /// A quarter of a pixel. The reset value.
    #[default]
    Deg90 = 0b01,
    /// Half a pixel.
    Deg180 = 0b10,
    /// Three quarters of a pixel.
    Deg270 = 0b11,
}

/// Which field of an interlaced frame is read out.
#[doc(alias = "CHMOD")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum FieldSelect {
    /// The one that the phase of VD against HD gives. The reset value.
    #[default]
    FromSync = 0b00,
    /// The odd field.
    Odd = 0b01,
    /// The even field.
    Even = 0b11,
}

/// Whether the timing generator's clocks run. The two modes exclude each other, and the first
/// field after either is not valid.
#[doc(alias("PWSV1", "PWSV2"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum PowerSave {
    /// They run. The reset value.
    #[default]
    Off = 0b00,
    /// H2, ADCCK, V1 and V2 rest low, and the others high. The VSP2265 may instead three-state H1
    /// and H2.
    Mode1 = 0b01,
    /// All rest low.
    Mode2 = 0b10,
}

/// The sensor whose timing a VSP2265 generates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum CcdModel {
    /// Panasonic MN39470, MN39472 or MN39473. The reset value.
    #[default]
    Ccd2A = 0b001,
    /// Panasonic MN39471 or MN39474.
    Ccd2B = 0b010,
}

/// Where in the line a VSP2265's SUB pulse falls, which trims the exposure in quarter lines.
#[doc(alias = "DD")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum SubPosition {
    /// In horizontal blanking. The reset value.
    #[default]
    A = 0b00,
    /// The first point in the horizontal transfer.
    B = 0b01,
    /// The second.
    C = 0b10,
    /// The third.
    D = 0b11,
}

/// The level of a VSP2265's SUBSW2 pin.
#[doc(alias = "SUB2")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Subsw2 {
    /// Low in the ×2 and ×2 monitor modes. The reset value.
    #[default]
    FromDriveMode = 0b00,
    /// Always low.
    Low = 0b10,
    /// Always high.
    High = 0b11,
}
