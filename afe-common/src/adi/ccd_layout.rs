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
/// A field reads out lines in the same order.
///
/// | Signal | Where it goes |
/// |---|---|
/// | HBLK | The blanking |
/// | PBLK | The blanking, and the whole of each line that is neither black nor active |
/// | CLPOB | The longest run of black pixels, and right across the leading black lines |
/// | CLPDM | The dummy pixels or, if those are fewer than four, with CLPOB's black pixels |
///
/// ```
/// # use afe_common::{Level, adi::CcdLayout};
/// // The clamp needs some black pixels. The rest is optional.
/// const CCD: CcdLayout = CcdLayout::new(640, 480, 0..100, Level::High)
///     .dummy_pixels(16)
///     .black_pixels(4, 40)
///     .dummy_lines(3)
///     .black_lines(6, 2);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct CcdLayout {
    pixels: Axis,
    lines: Axis,
    blanking: (u16, u16),
    h1: Level,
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
    /// If the blanking starts after pixel 0, the pixels before it are the last trailing black
    /// pixels of the line before.
    pub const fn new(
        active_pixels: u16,
        active_lines: u16,
        blanking: Range<u16>,
        h1: Level,
    ) -> Self {
        let (pixels, lines) = (Axis::new(active_pixels), Axis::new(active_lines));
        Self { pixels, lines, blanking: (blanking.start, blanking.end), h1 }
    }

    /// The pixels that come first in a line and hold no charge.
    pub const fn dummy_pixels(mut self, count: u16) -> Self {
        self.pixels.dummy = count;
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
        let (pixels, lines, (wrapped, blanking_end)) = (self.pixels, self.lines, self.blanking);
        let leading = blanking_end + pixels.dummy;
        let active = leading + pixels.leading_black;
        let trailing = active + pixels.active;
        let line_end = trailing + pixels.trailing_black - wrapped;
        let black = longer(longer(leading..active, trailing..line_end), 0..wrapped);
        let (run, least) = ((black.end - black.start) as i64, Signal::ObClamp.min_width() as i64);
        attempt!(check::range(
            "longest run of black pixels",
            run,
            least,
            NEVER as i64,
            Unit::Pixels
        ));
        let black = Pulse::active(black);

        let (outside, black_lines, picture) = match signal {
            Signal::ObClamp => (Pulse::NEVER, Pulse::active(leading..line_end), black),
            Signal::DummyClamp if pixels.dummy < signal.min_width() => (Pulse::NEVER, black, black),
            Signal::DummyClamp => {
                let dummy = Pulse::active(blanking_end..leading);
                (dummy, dummy, dummy)
            }
            Signal::PreBlank => {
                let blanking = Pulse::active(wrapped..blanking_end);
                (Pulse::ALWAYS, blanking, blanking)
            }
        };
        let areas = [
            (lines.dummy, outside),
            (lines.leading_black, black_lines),
            (lines.active + lines.trailing_black, picture),
            (1, outside),
        ];

        let mut regions = Regions::EMPTY;
        let (mut line, mut i) = (0, 0);
        while i < areas.len() {
            let (count, pulse) = areas[i];
            if count > 0 {
                attempt!(regions.push(line, pulse.sequence(signal)));
            }
            line += count;
            i += 1;
        }
        Ok(regions)
    }

    const fn check(&self) -> Result<(), Invalid> {
        let (start, end) = (self.blanking.0 as i64, self.blanking.1 as i64);
        let (max, trailing_black) = (NEVER as i64, self.pixels.trailing_black as i64);
        attempt!(self.blanking().sequence());
        attempt!(check::range("blanking start", start, 0, trailing_black, Unit::Pixels));
        attempt!(check::range("active width", self.pixels.active as i64, 1, max, Unit::Pixels));
        attempt!(check::range("active height", self.lines.active as i64, 1, max, Unit::Lines));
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

const fn longer(a: Range<u16>, b: Range<u16>) -> Range<u16> {
    if b.end - b.start > a.end - a.start { b } else { a }
}
