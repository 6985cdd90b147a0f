//! The two parts.

use afe_common::internal::adi::part;
use afe_common::internal::gain_laws;
use afe_common::{GainLaw, Part, Picos};

use crate::registers::ADDRESS_BITS;

/// An [`Ad9848`] or an [`Ad9849`]. Sealed.
pub trait Ad984x: Part {
    /// The law of the pixel gain amplifier.
    const PXGA: GainLaw = gain_laws::AD984X_PXGA;
    /// The least time from SHP's edge to SHD's, t<sub>S1</sub>.
    const MIN_SHP_TO_SHD: Picos;
}

/// The AD9848: 10 bits at up to 20 MHz.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Ad9848;

/// The AD9849: 12 bits at up to 30 MHz.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Ad9849;

part!(Ad9848: Ad984x, "AD9848", 10 bits, AD984X_VGA);
part!(Ad9849: Ad984x, "AD9849", 12 bits, AD984X_VGA);
