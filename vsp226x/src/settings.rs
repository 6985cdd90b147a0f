//! The choices that only this family has.

use core::marker::PhantomData;

use afe_common::internal::word::Field;

use crate::registers::*;
use crate::{Vsp226x, Vsp2265};

/// How the CCD is read out. The VSP2264 lacks two of the four modes:
///
/// ```compile_fail,E0308
/// # use vsp226x::*;
/// fn edit(builder: Builder<Vsp2264>) -> Builder<Vsp2264> {
///     builder.drive_mode(DriveMode::FIELD)
/// }
/// ```
#[doc(alias = "DRV")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct DriveMode<P>(pub(crate) u16, PhantomData<P>);

impl<P: Vsp226x> DriveMode<P> {
    /// Every pixel, over two interlaced fields. The VSP2265's reset value.
    pub const FRAME: Self = Self(0b01, PhantomData);
    /// A few lines of each group, for a fast preview: "monitor" on the VSP2264, where it is the
    /// reset value, and "×2 monitor" on the VSP2265.
    pub const MONITOR: Self = Self(0b11, PhantomData);
}

impl DriveMode<Vsp2265> {
    /// Vertical neighbours summed, interlaced.
    pub const FIELD: Self = Self(0b00, PhantomData);
    /// "×2 speed": one pair of lines summed in every four, interlaced.
    pub const X2: Self = Self(0b10, PhantomData);
}

/// A pixel-rate clock that can be [routed](crate::Builder::routing). The VSP2264 cannot route H1
/// or R:
///
/// ```compile_fail,E0308
/// # use vsp226x::*;
/// fn edit(builder: Builder<Vsp2264>) -> Builder<Vsp2264> {
///     builder.routing(Clock::H1, Routing::Monitored)
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Clock<P>(pub(crate) Field, PhantomData<P>);

impl<P: Vsp226x> Clock<P> {
    /// The reference-level sample, on TPP (VSP2264) or TP2 with [`TestPins::ShpAndShd`].
    pub const SHP: Self = Self(SHP_EXT_MON, PhantomData);
    /// The data-level sample, on TPD (VSP2264) or TP3 with [`TestPins::ShpAndShd`].
    pub const SHD: Self = Self(SHD_EXT_MON, PhantomData);
    /// The converter's clock, on the ADCCK pin.
    pub const ADCCK: Self = Self(ADCCK_EXT_MON, PhantomData);
}

impl Clock<Vsp2265> {
    /// The first horizontal clock, on TP0.
    pub const H1: Self = Self(H1_EXT_MON, PhantomData);
    /// The reset gate, on TP1 with [`TestPin1::R`].
    ///
    /// The data manual describes this monitor bit the other way round from the rest, so that R is
    /// monitored after reset. The driver follows it, but it may be a misprint.
    pub const R: Self = Self(R_EXT_MON, PhantomData);
}

/// Where a [`Clock`] comes from, and whether its pin shows it.
#[doc(alias("ext", "mon"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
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
}

/// The signals on TPP and TPD (VSP2264) or TP2 and TP3 (VSP2265), in or out.
#[doc(alias = "TP23")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum TestPins {
    /// None. The reset value.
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum TestPin1 {
    /// The reset gate. The reset value.
    R = 0,
    /// The second horizontal clock.
    H2 = 1,
}

/// A typical delay added to the data outputs, to move their switching noise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum OutputDelay {
    /// None. The reset value.
    Ns0 = 0b00,
    /// 5 ns.
    Ns5 = 0b01,
    /// 10 ns.
    Ns10 = 0b10,
    /// 13 ns.
    Ns13 = 0b11,
}

/// How far ADCCK lags CLKO.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum AdcPhase {
    /// Not at all.
    Deg0 = 0b00,
    /// A quarter of a pixel. The reset value.
    Deg90 = 0b01,
    /// Half a pixel.
    Deg180 = 0b10,
    /// Three quarters of a pixel.
    Deg270 = 0b11,
}

/// Which field of an interlaced frame is read out.
#[doc(alias = "CHMOD")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum FieldSelect {
    /// The one that the phase of VD against HD gives. The reset value.
    FromSync = 0b00,
    /// The odd field.
    Odd = 0b01,
    /// The even field.
    Even = 0b11,
}

/// Whether the timing generator's clocks run. The two modes exclude each other, and the first
/// field after either is not valid.
#[doc(alias("PWSV1", "PWSV2"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum PowerSave {
    /// They run. The reset value.
    Off = 0b00,
    /// H2, ADCCK, V1 and V2 rest low, and the others high. The VSP2265 may instead three-state H1
    /// and H2.
    Mode1 = 0b01,
    /// All rest low.
    Mode2 = 0b10,
}

/// The sensor whose timing a VSP2265 generates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum CcdModel {
    /// Panasonic MN39470, MN39472 or MN39473. The reset value.
    Ccd2A = 0b001,
    /// Panasonic MN39471 or MN39474.
    Ccd2B = 0b010,
}

/// Where in the line a VSP2265's SUB pulse falls, which trims the exposure in quarter lines.
#[doc(alias = "DD")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum SubPosition {
    /// In horizontal blanking. The reset value.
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Subsw2 {
    /// Low in the ×2 and ×2 monitor modes. The reset value.
    FromDriveMode = 0b00,
    /// Always low.
    Low = 0b10,
    /// Always high.
    High = 0b11,
}
