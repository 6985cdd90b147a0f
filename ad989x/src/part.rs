//! The two parts.

use afe_common::internal::adi::part;
use afe_common::internal::gain_laws;
use afe_common::{GainLaw, Part, Picos};

use crate::registers::ADDRESS_BITS;

/// An [`Ad9891`] or an [`Ad9895`]. Sealed.
pub trait Ad989x: Part {
    /// The law of the pixel gain amplifier.
    const PXGA: GainLaw = gain_laws::AD989X_PXGA;
    /// The least time from SHP's edge to SHD's, t<sub>S1</sub>.
    const MIN_SHP_TO_SHD: Picos;
}

/// The AD9891: 10 bits at up to 20 MHz.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Ad9891;

/// The AD9895: 12 bits at up to 30 MHz.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Ad9895;

part!(Ad9891: Ad989x, "AD9891", 10 bits, AD989X_VGA);
part!(Ad9895: Ad989x, "AD9895", 12 bits, AD989X_VGA);
