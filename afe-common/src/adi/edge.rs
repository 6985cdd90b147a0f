//! The Precision Timing core, which places edges on 48 positions in a pixel period.
//!
//! A Cortex-M0 cannot divide, so nothing that a live setter calls here does.

use crate::error::attempt;
use crate::error::check::{self, Bounds, Unit};
use crate::{Hertz, Invalid, Picos};

/// The positions in a pixel period.
pub const POSITIONS: u8 = 48;
/// Each quadrant has 12 positions and takes 16 codes.
const QUADRANT: u16 = 12;
const QUADRANT_CODES: u16 = 16;
const PICOS_PER_SECOND: u64 = 1_000_000_000_000;
/// Not the datasheets' limit, as they give none: a much longer period would not fit [`Picos`].
const MIN_PIXEL_CLOCK: Hertz = Hertz::khz(1);
/// Fraction bits of the time between two positions.
const FRACTION: u32 = 7;

/// Refuses a pixel clock above `max`.
pub const fn check_pixel_clock(clock: Hertz, max: Hertz) -> Result<(), Invalid> {
    let min = MIN_PIXEL_CLOCK.get() as i64;
    check::range("pixel clock", clock.get() as i64, min, max.get() as i64, Unit::Hertz)
}

/// The register code of a position.
#[inline]
pub const fn code(position: u8) -> Result<u16, Invalid> {
    Ok(attempt!(wide_code(position)) as u16)
}

/// The same in a whole word, so that the compiler does not cut a refusal's first word in two.
#[inline]
pub const fn wide_code(position: u8) -> Result<u32, Invalid> {
    const BOUNDS: &Bounds =
        &Bounds { setting: "edge position", min: 0, max: POSITIONS as u16 - 1, unit: Unit::Count };
    attempt!(check::within(BOUNDS, position as u32));
    let quadrant = position as u16 * 512_u16.div_ceil(QUADRANT) / 512;
    Ok((position as u16 + quadrant * (QUADRANT_CODES - QUADRANT)) as u32)
}

/// The position of a register code. One of the gaps, from a raw write, counts as the position
/// before it.
pub const fn position(code: u16) -> u8 {
    wide_position(code as u32) as u8
}

#[inline(always)]
const fn wide_position(code: u32) -> u32 {
    let (quadrant, step) = (code / QUADRANT_CODES as u32, code % QUADRANT_CODES as u32);
    let last = QUADRANT as u32 - 1;
    quadrant * QUADRANT as u32 + if step < last { step } else { last }
}

/// A pixel rate, with the time between two positions worked out beforehand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct PixelClock {
    rate: Hertz,
    step: u32,
}

impl PixelClock {
    /// Its times mean nothing unless `rate` passes [`check_pixel_clock`].
    pub const fn new(rate: Hertz) -> Self {
        let positions = POSITIONS as u64 * rate.get() as u64;
        match (PICOS_PER_SECOND << FRACTION).checked_div(positions) {
            Some(step) => Self { rate, step: step as u32 },
            None => Self { rate, step: 0 },
        }
    }

    /// The pixel rate.
    pub const fn rate(self) -> Hertz {
        self.rate
    }

    const fn positions_per_second(self) -> u32 {
        self.rate.get().wrapping_mul(POSITIONS as u32)
    }

    /// The time of a position from the start of the period, rounded down.
    #[inline(never)]
    pub const fn time(self, position: u8) -> Picos {
        let (position, divisor) = (position as u32, self.positions_per_second());
        let (whole, fraction) = (self.step >> FRACTION, self.step % (1 << FRACTION));
        // At most 1 low, so the remainder is small and its low 32 bits are all of it.
        let picos = position.wrapping_mul(whole).wrapping_add((position * fraction) >> FRACTION);
        let dividend = position.wrapping_mul(PICOS_PER_SECOND as u32);
        let is_low = dividend.wrapping_sub(picos.wrapping_mul(divisor)) >= divisor;
        Picos::new(picos.wrapping_add(is_low as u32) as i32)
    }

    /// The position nearest to a time within the period. The period's end is position 0.
    pub const fn nearest(self, at: Picos) -> Result<u8, Invalid> {
        let period = self.time(POSITIONS).get() as i64;
        attempt!(check::range("edge time", at.get() as i64, 0, period, Unit::Picos));
        let scaled = at.get() as u32 as u64 * self.positions_per_second() as u64;
        let scaled = scaled + PICOS_PER_SECOND / 2;
        // Divides by 10^12, which is `ODD` × 2^12. The estimate is at most 1 low.
        const ODD: u32 = (PICOS_PER_SECOND >> 12) as u32;
        let estimate = ((scaled >> 30) as u32 * ((1 << 52) / PICOS_PER_SECOND) as u32) >> 22;
        let is_low = ((scaled >> 12) as u32).wrapping_sub(estimate.wrapping_mul(ODD)) >= ODD;
        let position = estimate as u8 + is_low as u8;
        Ok(if position < POSITIONS { position } else { 0 })
    }

    #[inline(never)]
    const fn spacing(self, shp_code: u32, shd_code: u32) -> Picos {
        let (shp, shd) = (wide_position(shp_code), wide_position(shd_code));
        self.time(if shd < shp { POSITIONS as u32 + shd - shp } else { shd - shp } as u8)
    }

    /// Refuses an SHD edge that comes too soon after SHP's. It may be in the next period.
    #[inline(always)]
    pub const fn check_sampling(
        self,
        shp_code: u16,
        shd_code: u16,
        spacings: &'static Bounds,
    ) -> Result<(), Invalid> {
        let spacing = self.spacing(shp_code as u32, shd_code as u32).get();
        if spacing >= spacings.min as i32 {
            return Ok(());
        }
        Err(check::too_low(spacings, spacing as u32, self.time(POSITIONS - 1).get() as u32))
    }
}

/// The times by which SHD may follow SHP.
pub const fn spacings(min: Picos) -> Bounds {
    Bounds {
        setting: "SHP-to-SHD spacing",
        min: min.get() as i16,
        max: u16::MAX,
        unit: Unit::Picos,
    }
}
