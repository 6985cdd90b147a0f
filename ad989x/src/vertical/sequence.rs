//! What one vertical clock does in a line.

use core::ops::Range;

use afe_common::internal::adi::NEVER;
use afe_common::internal::attempt;
use afe_common::internal::check::{self, Unit};
use afe_common::{Invalid, Level};

/// A toggle that never comes. It is cut to all ones of its register.
pub const UNUSED: u16 = u16::MAX;
const MAX_TOGGLES: usize = 3;
const MAX_LENGTH: u16 = 1023;

/// What one vertical clock does in a line: a starting level, up to three toggles, and repeats.
///
/// Toggles count in pixels from the [start](Self::starting_at), up to 1022, or 4094 where the map
/// makes a sequence's toggles 12 bits wide. The chip holds 12 different sequences, of which 8 can
/// have a third toggle. Those that differ only in start or inversion count as one.
///
/// ```
/// # use ad989x::*;
/// // Four-phase clocks from one sequence.
/// const PULSE: Sequence = Sequence::low(0..160);
/// const CLOCKS: [Sequence; 4] = [
///     PULSE.starting_at(100),
///     PULSE.starting_at(180),
///     PULSE.starting_at(140).inverted(),
///     PULSE.starting_at(220).inverted(),
/// ];
/// ```
#[doc(alias("VTP", "VTPPOL", "VTPTOG1", "VTPTOG2", "VTPTOG3"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Sequence {
    pub(super) starts_high: bool,
    pub(super) start: u16,
    /// VTPTOG1 to VTPTOG3, VTPLEN and VTPREP.
    pub(super) shape: [u16; 5],
    /// As given, so it may be too many.
    toggle_count: u8,
    mode: Mode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Mode {
    Once,
    Repeated,
    Multiplied,
}

impl Sequence {
    /// Rests at `level`. This takes none of the 12 slots.
    pub const fn steady(level: Level) -> Self {
        Self::toggling(level, &[])
    }

    /// High, except during `pixels`.
    pub const fn low(pixels: Range<u16>) -> Self {
        Self::toggling(Level::High, &[pixels.start, pixels.end])
    }

    /// Low, except during `pixels`.
    pub const fn high(pixels: Range<u16>) -> Self {
        Self::low(pixels).inverted()
    }

    /// Starts at `level`, and toggles at each of up to three pixels, in rising order.
    pub const fn toggling(level: Level, pixels: &[u16]) -> Self {
        let (mut shape, mut i) = ([UNUSED, UNUSED, UNUSED, 1, 1], 0);
        while i < pixels.len() && i < MAX_TOGGLES {
            shape[i] = pixels[i];
            shape[3] = if pixels[i] < MAX_LENGTH { pixels[i] + 1 } else { MAX_LENGTH };
            i += 1;
        }
        let toggle_count = if pixels.len() < 255 { pixels.len() as u8 } else { 255 };
        let starts_high = matches!(level, Level::High);
        Self { starts_high, start: 0, shape, toggle_count, mode: Mode::Once }
    }

    /// Begins at this pixel of the line, up to 4095, instead of pixel 0.
    #[doc(alias("VxSTART", "VSTART"))]
    pub const fn starting_at(self, pixel: u16) -> Self {
        Self { start: pixel, ..self }
    }

    /// The same with the levels swapped.
    #[doc(alias("VxINV", "VINV"))]
    pub const fn inverted(self) -> Self {
        Self { starts_high: !self.starts_high, ..self }
    }

    /// Plays `times` in all, 1 to 4095, one every `period` pixels, up to 1023. Each begins at the
    /// starting level, which acts as a further toggle.
    #[doc(alias("VTPREP", "VTPLEN"))]
    pub const fn repeated(mut self, times: u16, period: u16) -> Self {
        (self.shape[3], self.shape[4]) = (period, times);
        Self { mode: if self.is_multiplied() { self.mode } else { Mode::Repeated }, ..self }
    }

    /// Multiplier mode: plays once, with each toggle multiplied by `factor`, 1 to 1023. The mode
    /// belongs to a region, so its other clocks must be multiplied too, or steady.
    #[doc(alias = "MULTI")]
    pub const fn multiplied(self, factor: u16) -> Self {
        Self { mode: Mode::Multiplied, ..self.repeated(self.last_toggle(), factor) }
    }
}

impl Sequence {
    pub(super) const fn is_steady(&self) -> bool {
        self.toggle_count == 0
    }

    pub(super) const fn is_multiplied(&self) -> bool {
        matches!(self.mode, Mode::Multiplied)
    }

    const fn last_toggle(&self) -> u16 {
        match self.toggle_count {
            0 => 0,
            count @ (1 | 2) => self.shape[count as usize - 1],
            _ => self.shape[2],
        }
    }

    /// The pixel of its last toggle, from the start of the line. It must have been checked.
    pub(super) const fn end(&self) -> u32 {
        let ([.., length, repeats], last) = (self.shape, self.last_toggle() as u32);
        match (self.is_steady(), self.is_multiplied()) {
            (true, _) => 0,
            (_, true) => self.start as u32 + last * length as u32,
            (_, false) => self.start as u32 + (repeats as u32 - 1) * length as u32 + last,
        }
    }

    pub(super) const fn check(&self) -> Result<(), Invalid> {
        let count = self.toggle_count as usize;
        attempt!(check::at_most("number of vertical toggles", count as u16, MAX_TOGGLES as u16));
        attempt!(pixels("vertical sequence start", self.start, 0, NEVER));
        let (mut i, mut earliest) = (0, 0);
        while i < count {
            attempt!(pixels("vertical toggle", self.shape[i], earliest, NEVER - 1));
            (earliest, i) = (self.shape[i] + 1, i + 1);
        }

        if self.is_steady() || matches!(self.mode, Mode::Once) {
            return Ok(());
        }
        let ([.., length, repeats], last) = (self.shape, self.last_toggle());
        if self.is_multiplied() {
            attempt!(pixels("multiplier factor", length, 1, MAX_LENGTH));
            // The datasheet wants VTPREP equal to the highest toggle, and 0 would stop the output.
            let (repeats, last) = (repeats as i64, if last > 0 { last as i64 } else { 1 });
            return check::range("repeats in multiplier mode", repeats, last, last, Unit::Count);
        }
        attempt!(check::range("vertical repeats", repeats as i64, 1, NEVER as i64, Unit::Count));
        attempt!(pixels("vertical period", length, 1, MAX_LENGTH));
        pixels("repeated vertical toggle", last, 0, length)
    }
}

/// Refuses a number of pixels outside `min..=max`.
#[inline(never)]
pub const fn pixels(setting: &'static str, value: u16, min: u16, max: u16) -> Result<(), Invalid> {
    check::range(setting, value as i64, min as i64, max as i64, Unit::Pixels)
}
