//! The settings that the AD984x and AD989x have in common. Both crates re-export them.

mod ccd_layout;
pub(crate) mod drive;
pub(crate) mod edge;
pub(crate) mod getters;
mod part;
mod pulse;
pub(crate) mod pxga;
pub(crate) mod regions;
pub(crate) mod sampling;
mod setters;
mod settings;

pub use ccd_layout::CcdLayout;
pub use pulse::{Blanking, Pulse};

/// A pin with its own drive strength.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Output {
    /// Horizontal clock 1.
    #[doc(alias = "H1DRV")]
    H1,
    /// Horizontal clock 2.
    #[doc(alias = "H2DRV")]
    H2,
    /// Horizontal clock 3.
    #[doc(alias = "H3DRV")]
    H3,
    /// Horizontal clock 4.
    #[doc(alias = "H4DRV")]
    H4,
    /// The reset gate.
    #[doc(alias = "RGDRV")]
    Rg,
}

impl Output {
    #[doc(hidden)]
    pub const fn index(self) -> usize {
        self as usize
    }
}

/// Which of the four PxGA gains each pixel gets: `ctlmode[2:0]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Steering {
    /// No steering.
    Off = 0,
    /// Progressive Bayer: gains 0 and 1 alternate on even lines, 2 and 3 on odd lines.
    MosaicSeparate = 1,
    /// Interlaced Bayer, or "VD selected": gains 0 and 1 in the even field, 2 and 3 in the odd.
    #[doc(alias = "VD selected")]
    MosaicInterlaced = 2,
    /// "Mosaic Repeat".
    MosaicRepeat = 3,
    /// "Three-Color".
    ThreeColor = 4,
    /// "Three-Color II".
    ThreeColorII = 5,
    /// "Four-Color".
    FourColor = 6,
    /// "Four-Color II".
    FourColorII = 7,
}

/// What the data pins do: `outputlat` and `tristateout` in `ctlmode`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum DataOutput {
    /// Driven, and latched on the data-output edge.
    Latched = 0,
    /// Driven, with the latch transparent.
    #[doc(alias = "outputlat")]
    Transparent = 1,
    /// Not driven.
    #[doc(alias = "tristateout")]
    ThreeState = 2,
}
