//! The choices that only this family has.

use crate::registers::{Register, VSUB_MAN, VSUBPOL};

/// An edge that the timing core places on one of 48 positions in the pixel period.
///
/// H2 is the inverse of H1, and H4 of H3. For 2-phase clocks use [`HRise`](Self::HRise) and
/// [`HFall`](Self::HFall). For 4-phase clocks place H1 and H3 apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Edge {
    /// The rising edges of H1 and H3 together. It reads as H1's.
    HRise,
    /// The falling edges of H1 and H3 together. It reads as H1's.
    HFall,
    /// H1's rising edge.
    #[doc(alias = "H1POSLOC")]
    H1Rise,
    /// H1's falling edge.
    #[doc(alias = "H1NEGLOC")]
    H1Fall,
    /// H3's rising edge.
    #[doc(alias = "H3POSLOC")]
    H3Rise,
    /// H3's falling edge.
    #[doc(alias = "H3NEGLOC")]
    H3Fall,
    /// RG's rising edge.
    #[doc(alias = "RGPOSLOC")]
    RgRise,
    /// RG's falling edge.
    #[doc(alias = "RGNEGLOC")]
    RgFall,
    /// Where the reference level is sampled.
    #[doc(alias = "SHPPOSLOC")]
    Shp,
    /// Where the data level is sampled.
    #[doc(alias = "SHDPOSLOC")]
    Shd,
    /// Where DCLK rises and the data pins change. Unlike the others, it waits for VD.
    #[doc(alias = "DOUTPHASE")]
    DataOut,
}

/// The typical delay of the data outputs after DCLK rises.
#[doc(alias = "DOUT_DELAY")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum OutputDelay {
    /// None.
    Ns0 = 0,
    /// 4 ns.
    Ns4 = 1,
    /// 8 ns. The reset value.
    Ns8 = 2,
    /// 12 ns.
    Ns12 = 3,
}

/// How much of the chip is powered: `OPRMODE[1:0]`.
#[doc(alias = "OPRMODE")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum PowerMode {
    /// Full power.
    Normal = 0,
    /// 42 mW on the AD9891 and 138 mW on the AD9895.
    PowerDown1 = 1,
    /// 8 mW on the AD9891 and 22 mW on the AD9895.
    PowerDown2 = 2,
    /// 2.5 mW, with the crystal oscillator stopped. Leaving it resets the timing core, so the map
    /// must have `TGCORE_RSTB`.
    PowerDown3 = 3,
}

/// An output that a [`Trigger`](crate::Trigger) or a [`Still`](crate::Still) can pulse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum ShutterPin {
    /// VSUB, which switches the CCD's substrate bias.
    Vsub,
    /// MSHUT. The shutter is open while it is on.
    #[doc(alias = "MSHUT")]
    MechanicalShutter,
    /// STROBE, which fires a flash.
    Strobe,
}

impl ShutterPin {
    pub(crate) const fn polarity(self) -> Register {
        VSUBPOL.nth(2 * self as usize)
    }

    pub(crate) const fn manual(self) -> Register {
        VSUB_MAN.nth(2 * self as usize)
    }
}

/// What the LD/FD pin shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Designator {
    /// LD, the line designator.
    Line = 0,
    /// FD, the field designator.
    Field = 1,
}
