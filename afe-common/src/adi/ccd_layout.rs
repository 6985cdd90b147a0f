//! Clamps and blanking worked out from a CCD's pixel layout.

use core::ops::Range;

use super::regions::{NEVER, Regions};
use super::{Blanking, Pulse};
use crate::error::attempt;
use crate::error::check::{self, Unit};
use crate::{Invalid, Level, Signal};

/// Where a CCD's dummy, optical-black and active pixels are, from which the builder derives CLPOB,
/// CLPDM, PBLK and HBLK.
///
/// After the blanking, a line reads out dummy, leading black, active and trailing black pixels.
/// A field reads out lines in the same order. A line may wrap: its last pixels then come after the
/// next HD, before that line's blanking.
///
/// | Signal | Where it goes |
/// |---|---|
/// | HBLK | The blanking |
/// | PBLK | The blanking, and the whole of each line that has no black or active pixel |
/// | CLPOB | The longest run of black pixels that HD does not cut, and right across the leading black lines |
/// | CLPDM | The same black pixels. The dummy pixels if those are fewer than four, or [on request](Self::clamp_dummy_pixels) |
///
/// A clamp on wrapped pixels starts and ends a line later, and PBLK stays open a line longer.
///
/// # From a timing chart to positions
///
/// A position, here and in every other pulse, is a count of the chip's pixel counter, which lags
/// HD. A pixel's code reaches the data pins 9 clocks after its position.
///
/// | Part | The counter is 0 | From clocks after HD falls | From a code's clock in captured data |
/// |---|---|---|---|
/// | AD9848, AD9849 | On the sixth CLI edge after HD falls | Subtract 6 | Subtract 15 |
/// | AD9891, AD9895 as slave | 8 clocks after HD falls | Subtract 8 | Subtract 17 |
///
/// A CCD has no HD pin. So where the chip makes all of the CCD's clocks, as an AD989x does, a
/// chart's numbers can stand as they are, and only the receiver of the data sees the lag.
///
/// ```
/// # use afe_common::{Level, adi::CcdLayout};
/// // A Sony ICX424AL on an AD9849. On the chart, the H clocks stop from 35 to 107 after HD.
/// const LAG: u16 = 6;
/// // The clamp needs some black pixels. The rest is optional.
/// const CCD: CcdLayout = CcdLayout::new(659, 494, 35 - LAG..107 - LAG, Level::High)
///     .dummy_pixels(16)
///     .black_pixels(2, 31)
///     .black_lines(8, 2);
/// // The first active pixel is at 101 + 16 + 2, and its code is 134 clocks after HD.
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct CcdLayout {
    pixels: Axis,
    lines: Axis,
    blanking: (u16, u16),
    h1: Level,
    clamps_dummy_pixels: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct Axis {
    dummy: u16,
    leading_black: u16,
    active: u16,
    trailing_black: u16,
}

impl Axis {
    const fn new(active: u16) -> Self {
        Self { dummy: 0, leading_black: 0, active, trailing_black: 0 }
    }

    const fn total(self) -> i64 {
        self.dummy as i64
            + self.leading_black as i64
            + self.active as i64
            + self.trailing_black as i64
    }
}

impl CcdLayout {
    /// A CCD with this active area in a field, whose horizontal clocks stop during the pixels
    /// `blanking` with H1 at the level `h1`.
    ///
    /// If the blanking starts after pixel 0, the pixels before it are the last ones of the line
    /// before.
    pub const fn new(
        active_pixels: u16,
        active_lines: u16,
        blanking: Range<u16>,
        h1: Level,
    ) -> Self {
        let (pixels, lines) = (Axis::new(active_pixels), Axis::new(active_lines));
        let blanking = (blanking.start, blanking.end);
        Self { pixels, lines, blanking, h1, clamps_dummy_pixels: false }
    }

    /// The pixels that come first in a line and hold no charge.
    pub const fn dummy_pixels(mut self, count: u16) -> Self {
        self.pixels.dummy = count;
        self
    }

    /// Puts CLPDM on the dummy pixels of every line, which must be four or more, instead of on
    /// optical black.
    #[doc(alias = "CLPDM")]
    pub const fn clamp_dummy_pixels(mut self) -> Self {
        self.clamps_dummy_pixels = true;
        self
    }

    /// The optical-black pixels before and after the active ones.
    pub const fn black_pixels(mut self, leading: u16, trailing: u16) -> Self {
        (self.pixels.leading_black, self.pixels.trailing_black) = (leading, trailing);
        self
    }

    /// The lines from VD to the first black or active one.
    pub const fn dummy_lines(mut self, count: u16) -> Self {
        self.lines.dummy = count;
        self
    }

    /// The optical-black lines before and after the active ones.
    pub const fn black_lines(mut self, leading: u16, trailing: u16) -> Self {
        (self.lines.leading_black, self.lines.trailing_black) = (leading, trailing);
        self
    }

    /// HBLK for this CCD.
    pub const fn blanking(&self) -> Blanking {
        Blanking::new(self.blanking.0..self.blanking.1, self.h1)
    }

    #[doc(hidden)]
    pub const fn regions(&self, signal: Signal) -> Result<Regions, Invalid> {
        attempt!(self.check());
        // Positions run on past the line's end for the pixels that wrap.
        let (pixels, lines, (wrapped, blanking_end)) = (self.pixels, self.lines, self.blanking);
        let leading = blanking_end + pixels.dummy;
        let active = leading + pixels.leading_black;
        let trailing = active + pixels.active;
        let end = trailing + pixels.trailing_black;
        let line = end - wrapped;

        let black = Run::of(leading, active, line).or_longer(Run::of(trailing, end, line));
        attempt!(black.check("longest run of black pixels", Signal::ObClamp));
        let least = Signal::DummyClamp.min_width();
        // An AD989x's two clamps share their regions, so both take the same lines.
        let across_lines = if leading + least <= line { lines.leading_black } else { 0 };
        let (first, past_last) = (lines.dummy, lines.total() as u16);
        let (across, on_black) = (Pulse::active(leading..line), black.pulse());
        // After lines that are black right across, the first wrapped pixels are black already.
        let from = first + if across_lines > 0 { across_lines } else { black.is_wrapped as u16 };
        let clamp_starts = [
            0,
            if across_lines > 0 { first } else { from },
            from,
            past_last + black.is_wrapped as u16,
        ];

        let (starts, [outside, black_lines, picture]) = match signal {
            Signal::ObClamp => (clamp_starts, [Pulse::NEVER, across, on_black]),
            Signal::DummyClamp
                if self.clamps_dummy_pixels || (black.len < least && pixels.dummy >= least) =>
            {
                let dummy = Run::of(blanking_end, leading, line);
                attempt!(dummy.check("run of dummy pixels", signal));
                (clamp_starts, [dummy.pulse(); 3])
            }
            Signal::DummyClamp => {
                let black_lines = if black.is_wrapped { across } else { on_black };
                (clamp_starts, [Pulse::NEVER, black_lines, on_black])
            }
            Signal::PreBlank => {
                let blanking = Pulse::active(wrapped..blanking_end);
                let starts =
                    [0, first, first + lines.leading_black, past_last + (wrapped > 0) as u16];
                (starts, [Pulse::ALWAYS, blanking, blanking])
            }
        };

        let pulses = [outside, black_lines, picture, outside];
        let (mut regions, mut i) = (Regions::EMPTY, 0);
        while i < starts.len() {
            let next = if i + 1 < starts.len() { starts[i + 1] } else { NEVER + 1 };
            if starts[i] < next {
                attempt!(regions.push(starts[i], pulses[i].sequence(signal)));
            }
            i += 1;
        }
        Ok(regions)
    }

    const fn check(&self) -> Result<(), Invalid> {
        let (start, end) = (self.blanking.0 as i64, self.blanking.1 as i64);
        let max = NEVER as i64;
        attempt!(self.blanking().sequence());
        attempt!(check::range("active width", self.pixels.active as i64, 1, max, Unit::Pixels));
        attempt!(check::range("active height", self.lines.active as i64, 1, max, Unit::Lines));
        // Any later, and the blanking would end past the end of the line.
        attempt!(check::range("blanking start", start, 0, self.pixels.total(), Unit::Pixels));
        attempt!(check::range(
            "line length",
            end - start + self.pixels.total(),
            1,
            max,
            Unit::Pixels
        ));
        check::range("field length", self.lines.total(), 1, max, Unit::Lines)
    }
}

/// Pixels of one kind that lie between the same two HDs.
#[derive(Clone, Copy)]
struct Run {
    start: u16,
    len: u16,
    /// They belong to the line before.
    is_wrapped: bool,
}

impl Run {
    /// The longer part of `start..end`, before or after the end of a line of `line` pixels.
    const fn of(start: u16, end: u16, line: u16) -> Self {
        let (wrapped_start, wrapped_end) = (start.saturating_sub(line), end.saturating_sub(line));
        let wrapped = wrapped_end - wrapped_start;
        Self { start, len: end - start - wrapped, is_wrapped: false }.or_longer(Self {
            start: wrapped_start,
            len: wrapped,
            is_wrapped: true,
        })
    }

    const fn or_longer(self, other: Self) -> Self {
        if other.len > self.len { other } else { self }
    }

    const fn check(self, setting: &'static str, signal: Signal) -> Result<(), Invalid> {
        let least = signal.min_width() as i64;
        check::range(setting, self.len as i64, least, NEVER as i64, Unit::Pixels)
    }

    const fn pulse(self) -> Pulse {
        Pulse::active(self.start..self.start + self.len)
    }
}
