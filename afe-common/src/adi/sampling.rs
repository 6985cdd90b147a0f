//! Moving both sampling edges without passing through an illegal spacing.
//!
//! SHP and SHD act at the latch. Where they cannot share a frame, the chip holds the new value of
//! the one and the old value of the other for a while.

use super::edge::{POSITIONS, PixelClock, code_of, position};
use crate::Picos;
use crate::engine::burst::{BurstShadow, Field};

const UNKNOWN: u8 = u8::MAX;

/// The positions of SHP and SHD on the chip.
#[derive(Debug)]
pub struct Sampling([u8; 2]);

impl Sampling {
    /// For a shadow that is all zeros, until its first power-up.
    pub const EMPTY: Self = Self([0; 2]);
    /// During a power-up.
    pub const UNKNOWN: Self = Self([UNKNOWN; 2]);

    /// Call this before either edge may be staged.
    #[inline]
    pub fn note<const N: usize>(&mut self, words: &BurstShadow<N>, fields: [Field; 2]) {
        for (held, field) in self.0.iter_mut().zip(fields) {
            if !words.is_pending(field) {
                let is_set = words.image().is_set(field.slot.into());
                *held = if is_set { position(words.get(field)) } else { UNKNOWN };
            }
        }
    }

    /// Call this afterwards. If the edge that goes first would be illegal with the other as it is,
    /// the other moves first: to where it is wanted, or else to as far from the first as can be.
    #[inline]
    pub fn order<const N: usize>(
        &mut self,
        words: &mut BurstShadow<N>,
        [shp, shd]: [Field; 2],
        clock: PixelClock,
        min: Picos,
    ) {
        if !words.is_pending(shp) || !words.is_pending(shd) || self.0.contains(&UNKNOWN) {
            return;
        }
        let shp_leads = shp.slot < shd.slot;
        let ([held_shp, held_shd], is_legal) =
            (&mut self.0, |a, b| clock.spacing(if shp_leads { [a, b] } else { [b, a] }) >= min);
        let (first, second, old, held) = if shp_leads {
            (shp, shd, *held_shp, held_shd)
        } else {
            (shd, shp, *held_shd, held_shp)
        };
        let new = position(words.get(first));
        if is_legal(new, *held) || second.is_double_wide() {
            return;
        }
        let beside = |at: u8| match at + if shp_leads { POSITIONS - 1 } else { 1 } {
            wrapped @ POSITIONS.. => wrapped - POSITIONS,
            at => at,
        };
        // The two spacings from `beside` add up to 46, so one of them is legal.
        let mut stop = position(words.get(second));
        if !is_legal(old, stop) {
            stop = if is_legal(new, beside(old)) { beside(old) } else { beside(new) };
        }
        if words.lead_with(second.slot, code_of(stop) as u8) {
            *held = stop;
        }
    }
}
