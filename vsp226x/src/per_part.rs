//! The choices of which the VSP2264 has only some.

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
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct DriveMode<P>(Mode, PhantomData<P>);

impl<P: Vsp226x> DriveMode<P> {
    /// Every pixel, over two interlaced fields. The VSP2265's reset value.
    pub const FRAME: Self = Self(Mode::Frame, PhantomData);
    /// A few lines of each group, for a fast preview: "monitor" on the VSP2264, where it is the
    /// reset value, and "×2 monitor" on the VSP2265.
    pub const MONITOR: Self = Self(Mode::Monitor, PhantomData);
}

impl DriveMode<Vsp2265> {
    /// Vertical neighbours summed, interlaced.
    pub const FIELD: Self = Self(Mode::Field, PhantomData);
    /// "×2 speed": one pair of lines summed in every four, interlaced.
    pub const X2: Self = Self(Mode::X2, PhantomData);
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
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Clock<P>(Pin, PhantomData<P>);

impl<P: Vsp226x> Clock<P> {
    /// The reference-level sample, on TPP (VSP2264) or TP2 with
    /// [`ShpAndShd`](crate::TestPins::ShpAndShd).
    pub const SHP: Self = Self(Pin::Shp, PhantomData);
    /// The data-level sample, on TPD (VSP2264) or TP3 with
    /// [`ShpAndShd`](crate::TestPins::ShpAndShd).
    pub const SHD: Self = Self(Pin::Shd, PhantomData);
    /// The converter's clock, on the ADCCK pin.
    pub const ADCCK: Self = Self(Pin::Adcck, PhantomData);
}

impl Clock<Vsp2265> {
    /// The first horizontal clock, on TP0.
    pub const H1: Self = Self(Pin::H1, PhantomData);
    /// The reset gate, on TP1 with [`TestPin1::R`](crate::TestPin1::R).
    ///
    /// The data manual describes this monitor bit the other way round from the rest, so that R is
    /// monitored after reset. The driver follows it, but it may be a misprint.
    pub const R: Self = Self(Pin::R, PhantomData);
}

impl<P> DriveMode<P> {
    pub(crate) const fn of(code: u16) -> Self {
        Self([Mode::Field, Mode::Frame, Mode::X2, Mode::Monitor][code as usize % 4], PhantomData)
    }

    pub(crate) const fn code(self) -> u16 {
        self.0 as u16
    }
}

impl<P> Clock<P> {
    pub(crate) const fn field(self) -> Field {
        [SHP_EXT_MON, SHD_EXT_MON, ADCCK_EXT_MON, H1_EXT_MON, R_EXT_MON][self.0 as usize]
    }
}

/// Gives a choice a plain enum, through which it is printed and serialised.
macro_rules! choice {
    ($choice:ident($plain:ident): $($variant:ident),+; VSP2265 only: $only:pat) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        enum $plain { $($variant),+ }

        impl<P> core::fmt::Debug for $choice<P> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                self.0.fmt(f)
            }
        }

        #[cfg(feature = "defmt")]
        impl<P> defmt::Format for $choice<P> {
            fn format(&self, f: defmt::Formatter<'_>) {
                defmt::write!(f, "{}", self.0);
            }
        }

        #[cfg(feature = "serde")]
        impl<P> serde::Serialize for $choice<P> {
            fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                self.0.serialize(to)
            }
        }

        /// It refuses one that the part lacks.
        #[cfg(feature = "serde")]
        impl<'de, P: Vsp226x> serde::Deserialize<'de> for $choice<P> {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                match $plain::deserialize(from)? {
                    $only if P::IS_VSP2264 => Err(serde::de::Error::custom("only a VSP2265 has it")),
                    plain => Ok(Self(plain, PhantomData)),
                }
            }
        }
    };
}

choice!(DriveMode(Mode): Field, Frame, X2, Monitor; VSP2265 only: Mode::Field | Mode::X2);
choice!(Clock(Pin): Shp, Shd, Adcck, H1, R; VSP2265 only: Pin::H1 | Pin::R);
