//! The line-rate inputs of a front end.

/// A clamp or blanking signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Signal {
    /// CLPOB closes the black-level loop, during the optical-black pixels.
    #[doc(alias("CLPOB", "CPOB"))]
    ObClamp,
    /// CLPDM clamps the input, during the dummy pixels.
    #[doc(alias("CLPDM", "CLPD"))]
    DummyClamp,
    /// PBLK blanks the input.
    #[doc(alias = "PBLK")]
    PreBlank,
}

impl Signal {
    /// A driver crate cannot match on this type without a dead arm.
    #[doc(hidden)]
    pub const fn index(self) -> usize {
        self as usize
    }
}
