//! The parts that have a model.

use std::fmt;
use std::str::FromStr;

/// A CCD front end. It parses from its name in any letter case and prints as on the datasheet.
///
/// ```
/// use afe_sim::PartId;
///
/// assert_eq!("ad9849".parse(), Ok(PartId::Ad9849));
/// assert_eq!(PartId::Tlv990.to_string(), "TLV990-40");
/// assert_eq!(PartId::Tlv990.id(), "tlv990");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum PartId {
    /// Texas Instruments VSP2264.
    Vsp2264,
    /// Texas Instruments VSP2265.
    Vsp2265,
    /// Texas Instruments TLV990-40.
    Tlv990,
    /// Analog Devices AD9848.
    Ad9848,
    /// Analog Devices AD9849.
    Ad9849,
    /// Analog Devices AD9891.
    Ad9891,
    /// Analog Devices AD9895.
    Ad9895,
}

impl PartId {
    /// Every part.
    pub const ALL: &[Self] = &[
        Self::Vsp2264,
        Self::Vsp2265,
        Self::Tlv990,
        Self::Ad9848,
        Self::Ad9849,
        Self::Ad9891,
        Self::Ad9895,
    ];

    /// The lower-case name, for command lines and file names.
    pub const fn id(self) -> &'static str {
        match self {
            Self::Vsp2264 => "vsp2264",
            Self::Vsp2265 => "vsp2265",
            Self::Tlv990 => "tlv990",
            Self::Ad9848 => "ad9848",
            Self::Ad9849 => "ad9849",
            Self::Ad9891 => "ad9891",
            Self::Ad9895 => "ad9895",
        }
    }
}

impl fmt::Display for PartId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Tlv990 => f.pad("TLV990-40"),
            _ => f.pad(&self.id().to_ascii_uppercase()),
        }
    }
}

impl FromStr for PartId {
    type Err = ParsePartError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let is = |name: &str| name.eq_ignore_ascii_case(text.trim());
        let found = Self::ALL.iter().find(|part| is(part.id()) || is(&part.to_string()));
        found.copied().ok_or_else(|| ParsePartError(text.to_owned()))
    }
}

/// A name that is no [`PartId`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ParsePartError(String);

impl fmt::Display for ParsePartError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ids: Vec<_> = PartId::ALL.iter().map(|part| part.id()).collect();
        write!(f, "unknown part {:?}: choose one of {}", self.0, ids.join(", "))
    }
}

impl std::error::Error for ParsePartError {}
