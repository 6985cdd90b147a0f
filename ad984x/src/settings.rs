//! The choices that only this family has.

/// An edge that the timing core places on one of 48 positions in the pixel period.
///
/// H3 follows H1, and H2 and H4 are their inverses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Edge {
    /// H1's rising edge. Position 0 at reset.
    #[doc(alias = "h1posloc")]
    H1Rise,
    /// H1's falling edge. Position 24 at reset.
    #[doc(alias = "h1negloc")]
    H1Fall,
    /// RG's rising edge. Position 0 at reset.
    #[doc(alias = "rgposloc")]
    RgRise,
    /// RG's falling edge. Position 12 at reset.
    #[doc(alias = "rgnegloc")]
    RgFall,
    /// Where the reference level is sampled. Position 28 at reset.
    #[doc(alias = "shpposloc")]
    Shp,
    /// Where the data level is sampled. Position 0 at reset.
    #[doc(alias = "shdposloc")]
    Shd,
    /// Where the data pins change. Position 0 at reset. Unlike the others, it waits for VD.
    #[doc(alias = "doutphase")]
    DataOut,
}

/// How much of the front end is powered: `powerdown` in `oprmode`.
#[doc(alias = "powerdown")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum PowerMode {
    /// "Full Power".
    Normal = 0,
    /// "Fast Recovery".
    FastRecovery = 1,
    /// "Reference Standby".
    ReferenceStandby = 2,
    /// "Total Shutdown", at 1 mW.
    TotalShutdown = 3,
}

/// One of an interlaced frame's two fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum FieldParity {
    /// The odd field.
    Odd = 0,
    /// The even field.
    Even = 1,
}
