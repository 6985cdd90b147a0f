//! Integer quantities that name their unit.

use core::str::FromStr;

use super::parse;
use crate::Invalid;
use crate::error::text::{Text, Unit};

macro_rules! quantity {
    (
        $(#[$doc:meta])* $name:ident($raw:ty) in $base:literal as $notation:ident;
        $($scaled:ident($argument:ty) = $factor:literal, $symbol:literal;)*
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        pub struct $name($raw);

        impl $name {
            #[doc = concat!("From ", $base, ".")]
            pub const fn new(value: $raw) -> Self {
                Self(value)
            }

            $(
                #[doc = concat!("From ", $symbol, ". Saturates at the ends of the type.")]
                pub const fn $scaled(value: $argument) -> Self {
                    Self((value as $raw).saturating_mul($factor))
                }
            )*

            #[doc = concat!("The value in ", $base, ".")]
            pub const fn get(self) -> $raw {
                self.0
            }
        }

        impl core::fmt::Display for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.pad(Text::quantity(self.0.into(), Unit::$name).as_str())
            }
        }

        /// See [Text](crate#text).
        impl FromStr for $name {
            type Err = Invalid;

            fn from_str(text: &str) -> Result<Self, Invalid> {
                parse::$notation.parse(text).map(Self)
            }
        }
    };
}

quantity! {
    /// A frequency.
    Hertz(u32) in "hertz" as HERTZ;
    khz(u32) = 1_000, "kilohertz";
    mhz(u32) = 1_000_000, "megahertz";
}

quantity! {
    /// A time within a pixel period, or an offset of either sign.
    Picos(i32) in "picoseconds" as PICOS;
    ns(i32) = 1_000, "nanoseconds";
}

quantity! {
    /// A time on the scale of lines and fields, up to 4.29 s.
    Nanos(u32) in "nanoseconds" as NANOS;
    us(u32) = 1_000, "microseconds";
    ms(u32) = 1_000_000, "milliseconds";
}

quantity! {
    /// A time on the scale of many fields, such as a long exposure.
    Micros(u64) in "microseconds" as MICROS;
    ms(u32) = 1_000, "milliseconds";
    secs(u32) = 1_000_000, "seconds";
}

impl From<Micros> for core::time::Duration {
    fn from(time: Micros) -> Self {
        Self::from_micros(time.0)
    }
}

quantity! {
    /// A current.
    Microamps(u32) in "microamperes" as MICROAMPS;
    ma(u32) = 1_000, "milliamperes";
}

quantity! {
    /// A voltage.
    Millivolts(u32) in "millivolts" as MILLIVOLTS;
}

quantity! {
    /// A capacitance.
    Picofarads(u32) in "picofarads" as PICOFARADS;
    nf(u32) = 1_000, "nanofarads";
}

/// A level at the converter's output, in its least significant bits.
///
/// It resolves quarters because the 10-bit ADI parts clamp in steps of a quarter LSB.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Lsb {
    quarters: u32,
}

impl Lsb {
    /// From whole LSBs.
    pub const fn new(value: u16) -> Self {
        Self::from_quarters(value as u32 * 4)
    }

    /// From quarters of an LSB.
    pub const fn from_quarters(quarters: u32) -> Self {
        Self { quarters }
    }

    /// The value in whole LSBs, rounded down.
    pub const fn get(self) -> u32 {
        self.quarters / 4
    }

    /// The value in quarters of an LSB.
    pub const fn quarters(self) -> u32 {
        self.quarters
    }
}

impl core::fmt::Display for Lsb {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.pad(Text::quantity(self.quarters.into(), Unit::QuarterLsb).as_str())
    }
}

/// See [Text](crate#text).
impl FromStr for Lsb {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let thousandths: u64 = parse::MILLI_LSB.parse(text)?;
        let quarters = thousandths.saturating_add(125) / 250;
        parse::MILLI_LSB.fit(quarters.into()).map(Self::from_quarters)
    }
}
