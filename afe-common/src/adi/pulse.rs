//! What a clamp or blanking signal does during one line.

use core::ops::Range;

use super::regions::{NEVER, Sequence};
use crate::error::attempt;
use crate::error::check::{self, Unit};
use crate::{Invalid, Level, Signal};

impl Signal {
    /// In pixels, from the datasheets' timing specifications.
    pub(super) const fn min_width(self) -> u16 {
        match self {
            Self::ObClamp => 2,
            Self::DummyClamp => 4,
            Self::PreBlank => 1,
        }
    }
}

/// When in a line CLPOB, CLPDM or PBLK is active. Pixels count from the line's start, up to 4095.
///
/// CLPOB must be at least 2 pixels wide, and 20 for low noise. CLPDM must be at least 4.
///
/// The datasheet calls this a sequence: a start polarity (SPOL) and two toggles (TOG1, TOG2).
#[doc(alias("SPOL", "TOG1", "TOG2"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Pulse {
    starts_active: bool,
    first: Option<u16>,
    second: Option<u16>,
}

impl Pulse {
    /// Never active.
    pub const NEVER: Self = Self { starts_active: false, first: None, second: None };
    /// Active for the whole line.
    pub const ALWAYS: Self = Self { starts_active: true, first: None, second: None };

    /// Active during `pixels`.
    pub const fn active(pixels: Range<u16>) -> Self {
        Self { starts_active: false, first: Some(pixels.start), second: Some(pixels.end) }
    }

    /// Active except during `pixels`, so across the end of the line.
    pub const fn inactive(pixels: Range<u16>) -> Self {
        Self { starts_active: true, ..Self::active(pixels) }
    }

    /// Active from `pixel` to the end of the line.
    pub const fn active_from(pixel: u16) -> Self {
        Self { first: Some(pixel), ..Self::NEVER }
    }

    /// Active from the start of the line up to `pixel`.
    pub const fn active_until(pixel: u16) -> Self {
        Self { first: Some(pixel), ..Self::ALWAYS }
    }

    #[doc(hidden)]
    pub const fn of_sequence(Sequence { polarity, first, second }: Sequence) -> Self {
        let second = if second == NEVER { None } else { Some(second) };
        let first = if first == NEVER && second.is_none() { None } else { Some(first) };
        Self { starts_active: !polarity, first, second }
    }

    #[doc(hidden)]
    pub const fn sequence(self, signal: Signal) -> Result<Sequence, Invalid> {
        let (toggle, width) = match signal {
            Signal::ObClamp => ("CLPOB toggle", "CLPOB width"),
            Signal::DummyClamp => ("CLPDM toggle", "CLPDM width"),
            Signal::PreBlank => ("PBLK toggle", "PBLK width"),
        };
        // The signals are active low.
        let sequence = attempt!(self.toggles(toggle, !self.starts_active));
        let pixels = match (self.starts_active, self.first, self.second) {
            (false, Some(start), Some(end)) => end - start,
            (true, Some(end), None) => end,
            // The width of any other pulse depends on the length of the line.
            _ => return Ok(sequence),
        };
        attempt!(check::range(
            width,
            pixels as i64,
            signal.min_width() as i64,
            NEVER as i64,
            Unit::Pixels
        ));
        Ok(sequence)
    }

    const fn toggles(self, setting: &'static str, polarity: bool) -> Result<Sequence, Invalid> {
        let mut sequence = Sequence { polarity, first: NEVER, second: NEVER };
        if let Some(first) = self.first {
            attempt!(check::range(setting, first as i64, 0, NEVER as i64, Unit::Pixels));
            sequence.first = first;
        }
        if let Some(second) = self.second {
            let earliest = sequence.first as i64 + 1;
            attempt!(check::range(setting, second as i64, earliest, NEVER as i64, Unit::Pixels));
            sequence.second = second;
        }
        Ok(sequence)
    }
}

/// When in a line HBLK stops the horizontal clocks, and at which level.
#[doc(alias("HBLK", "HBLKMASK", "HBLKTOG1", "HBLKTOG2"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Blanking {
    pulse: Pulse,
    h1: Level,
}

impl Blanking {
    /// The clocks run for the whole line.
    pub const NEVER: Self = Self { pulse: Pulse::NEVER, h1: Level::High };

    /// Holds H1 and H3 at the level `h1`, and H2 and H4 at the other, during `pixels`.
    pub const fn new(pixels: Range<u16>, h1: Level) -> Self {
        Self { pulse: Pulse::active(pixels), h1 }
    }

    /// The pixel at which the clocks start again: 0 if they never stop.
    #[doc(hidden)]
    pub const fn end(self) -> u16 {
        match self.pulse.second {
            Some(end) => end,
            None => 0,
        }
    }

    #[doc(hidden)]
    pub const fn of_sequence(sequence: Sequence) -> Self {
        let h1 = if sequence.polarity { Level::High } else { Level::Low };
        match Pulse::of_sequence(sequence).first {
            Some(start) => Self::new(start..sequence.second, h1),
            None => Self { h1, ..Self::NEVER },
        }
    }

    #[doc(hidden)]
    pub const fn sequence(self) -> Result<Sequence, Invalid> {
        self.pulse.toggles("HBLK toggle", matches!(self.h1, Level::High))
    }
}
