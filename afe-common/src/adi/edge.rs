//! The Precision Timing core, which places edges on 48 positions in a pixel period.

use crate::error::attempt;
use crate::error::check::{self, Unit};
use crate::{Hertz, Invalid, Picos};

/// The positions in a pixel period.
pub const POSITIONS: u8 = 48;
/// Each quadrant has 12 positions and takes 16 codes.
const QUADRANT: u16 = 12;
const QUADRANT_CODES: u16 = 16;
const PICOS_PER_SECOND: i64 = 1_000_000_000_000;
/// Not the datasheets' limit, as they give none: a much longer period would not fit [`Picos`].
const MIN_PIXEL_CLOCK: Hertz = Hertz::khz(1);

/// Refuses a pixel clock above `max`.
pub const fn check_pixel_clock(clock: Hertz, max: Hertz) -> Result<(), Invalid> {
    let min = MIN_PIXEL_CLOCK.get() as i64;
    check::range("pixel clock", clock.get() as i64, min, max.get() as i64, Unit::Hertz)
}

/// The register code of a position.
pub const fn code(position: u8) -> Result<u16, Invalid> {
    let position = attempt!(check::at_most("edge position", position as u16, POSITIONS as u16 - 1));
    Ok(position / QUADRANT * QUADRANT_CODES + position % QUADRANT)
}

/// The position of a register code. One of the gaps, from a raw write, counts as the position
/// before it.
pub const fn position(code: u16) -> u8 {
    let step = if code % QUADRANT_CODES < QUADRANT { code % QUADRANT_CODES } else { QUADRANT - 1 };
    (code / QUADRANT_CODES * QUADRANT + step) as u8
}

/// The time of a position from the start of the period, rounded down.
pub const fn time(position: u8, clock: Hertz) -> Picos {
    match (position as i64 * PICOS_PER_SECOND).checked_div(POSITIONS as i64 * clock.get() as i64) {
        Some(picos) => Picos::new(picos as i32),
        None => Picos::new(0),
    }
}

/// The position nearest to a time within the period. The period's end is position 0.
pub const fn nearest(at: Picos, clock: Hertz) -> Result<u8, Invalid> {
    let (at, period) = (at.get() as i64, time(POSITIONS, clock).get() as i64);
    attempt!(check::range("edge time", at, 0, period, Unit::Picos));
    let steps =
        (at * clock.get() as i64 * POSITIONS as i64 + PICOS_PER_SECOND / 2) / PICOS_PER_SECOND;
    Ok(steps as u8 % POSITIONS)
}

/// Refuses an SHD edge that comes less than `min` after SHP's. It may be in the next period.
pub const fn check_sampling(shp: u8, shd: u8, clock: Hertz, min: Picos) -> Result<(), Invalid> {
    let spacing = time((POSITIONS + shd - shp) % POSITIONS, clock).get() as i64;
    let max = time(POSITIONS - 1, clock).get() as i64;
    check::range("SHP-to-SHD spacing", spacing, min.get() as i64, max, Unit::Picos)
}
