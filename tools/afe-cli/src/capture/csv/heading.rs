//! The vendors' words for their columns and settings. All are compared folded.

use crate::capture::time::Tick;
use crate::name::folded;

/// The settings that Siglent and Tektronix scopes list above their samples.
pub const SETTINGS: &[&str] = &[
    "horizontalscale",
    "horizontalunits",
    "probeattenuation",
    "recordlength",
    "sampleinterval",
    "verticaloffset",
    "verticalscale",
    "verticalunits",
    "waveformtype",
];

/// What a column that orders the rows counts.
#[derive(Clone, Copy)]
pub enum Axis {
    Time(Tick),
    Samples,
    /// A bare `Time` or `X`: seconds on a scope, and at sigrok a unit that follows from the rate.
    Unstated,
    /// SignalTap's, whose times are real only if the user typed in the clock's period.
    Rows,
    /// Rigol's count of samples, with the time of the first and their period.
    Scaled {
        start_ps: i64,
        period: Tick,
    },
}

impl Axis {
    pub fn of_heading(heading: &str) -> Option<Self> {
        let heading = fold(heading);
        match heading.strip_prefix("timestamp").or(heading.strip_prefix("time")) {
            Some("") => Some(Self::Unstated),
            Some(unit) if unit.starts_with("unit") => Some(Self::Rows),
            Some(unit) => Tick::of_unit(1, unit).map(Self::Time),
            None if heading.ends_with("seconds") => Tick::of_unit(1, &heading).map(Self::Time),
            None => match &*heading {
                "sample" | "samples" | "sampleinbuffer" => Some(Self::Samples),
                "xaxis" => Some(Self::Unstated),
                _ => None,
            },
        }
    }

    /// From the row of units that a scope puts under its headings.
    pub fn of_unit(unit: &str) -> Option<Self> {
        match &*fold(unit) {
            "sequence" | "counter" => Some(Self::Samples),
            "second" => Some(Self::Time(Tick::SECOND)),
            unit => Tick::of_unit(1, unit).map(Self::Time),
        }
    }
}

/// A legacy code page's µ arrives as U+FFFD, and without it `µs` would be seconds.
fn fold(heading: &str) -> String {
    folded(&heading.replace(char::REPLACEMENT_CHARACTER, "u"))
}

/// The volts in one of a unit.
pub fn volts_in(unit: &str) -> Option<f32> {
    match fold(unit).trim_end_matches("dc") {
        "v" | "volt" | "volts" | "value" => Some(1.0),
        "mv" => Some(1e-3),
        "uv" | "µv" | "μv" => Some(1e-6),
        _ => None,
    }
}

/// The same, from the end of a heading such as `CH1(mV)` or `CH1V`.
pub fn volts_in_heading(heading: &str) -> Option<f32> {
    let key = folded(heading);
    match heading.strip_suffix([')', ']']).and_then(|rest| rest.rsplit_once(['(', '['])) {
        Some((_, unit)) => volts_in(unit),
        None => volts_in(key.strip_prefix("ch")?.trim_start_matches(char::is_numeric)),
    }
}

pub fn radix(name: &str) -> Option<u32> {
    match &*folded(name) {
        "hex" | "hexadecimal" => Some(16),
        "bin" | "binary" => Some(2),
        "octal" => Some(8),
        "dec" | "decimal" | "signed" | "unsigned" => Some(10),
        _ => None,
    }
}

/// A column that holds several channels as the bits of one number.
pub struct Pack {
    /// Each channel's name is this and its number.
    pub prefix: &'static str,
    pub numbers: std::ops::RangeInclusive<u8>,
    pub radix: u32,
}

impl Pack {
    /// Saleae's `Data[Hex]`, Rigol's `D7-D0` and Keysight's `D0-D7`.
    pub fn of_heading(heading: &str) -> Option<Self> {
        let heading = heading.to_ascii_lowercase();
        if let Some(radix) = heading.strip_prefix("data").filter(|rest| rest.ends_with(']')) {
            return Some(Self { prefix: "", numbers: 0..=15, radix: self::radix(radix)? });
        }
        let (one, other) = heading.strip_prefix('d')?.split_once("-d")?;
        let (one, other) = (one.parse::<u8>().ok()?, other.parse::<u8>().ok()?);
        Some(Self { prefix: "D", numbers: one.min(other)..=one.max(other), radix: 10 })
    }
}

/// Whether this is a header under which a row needs only two cells.
pub fn packs_channels(cells: &[impl AsRef<str>]) -> bool {
    cells.len() > 1 && cells.iter().any(|cell| Pack::of_heading(cell.as_ref()).is_some())
}
