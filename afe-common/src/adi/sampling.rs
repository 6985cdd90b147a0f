//! Moving both sampling edges without passing through an illegal spacing.
//!
//! SHP and SHD act at the latch. Where they cannot share a frame, the chip holds the new value of
//! the first and the old value of the second for a while. If those could be too close, the second
//! moves aside beforehand. The sums are on register codes, of which a period has 64.

use crate::Limits;
use crate::engine::burst::{BurstShadow, Field, Layout, Slot};

const PERIOD: u8 = 64;
/// At least 20 positions, which is legal at the top rate of every part.
const SAFE_SPACING: u8 = 28;
/// Before the first edge has to go, however often it changes.
const MAX_MOVES: u8 = 2;

/// What the chip holds of the two edges, in the order in which they are sent.
#[derive(Debug)]
pub struct Sampling {
    held: [u8; 2],
    moves_left: u8,
}

impl Sampling {
    /// During a power-up, when the chip may hold anything.
    pub const UNKNOWN: Self = Self { held: [0; 2], moves_left: 0 };

    /// Call this when a power-up starts.
    #[inline(always)]
    pub const fn forget(&mut self) {
        self.moves_left = 0;
    }

    /// Whether the edges can end up in different frames. If not, nothing else here is needed.
    #[inline(always)]
    pub fn is_needed<const N: usize, const B: usize>(
        layout: &Layout<N, B>,
        [shp, shd]: [Field; 2],
        limits: Limits,
    ) -> bool {
        limits.max_burst == 1 || !layout.slot(shp.slot.max(shd.slot).into()).is(Slot::TIED)
    }

    /// Call this before a frame, with SHP's and SHD's fields. False once it has no more to do.
    #[inline(always)]
    pub fn make_way<const N: usize>(
        &mut self,
        words: &mut BurstShadow<N>,
        [shp, shd]: [Field; 2],
    ) -> bool {
        let shp_leads = shp.slot < shd.slot;
        let (first, second) = if shp_leads { (shp, shd) } else { (shd, shp) };
        if !(words.is_pending(first) && words.is_pending(second)) {
            return false;
        }
        // Seen from SHD, the period runs backwards.
        let mirror = if shp_leads { 0 } else { PERIOD - 1 };
        let from = |a: u8, b: u8| (b ^ mirror).wrapping_sub(a ^ mirror) % PERIOD;
        let ([old, other], new) = (self.held, words.word(first.slot.into()));
        if from(new, other) >= SAFE_SPACING || self.moves_left == 0 || words.owes_half() {
            return true;
        }
        // Just before one of the first edge's two places, and at least 23 positions after the other.
        let beside = if from(new, old) < PERIOD / 2 { new } else { old };
        // A quadrant's last four codes are no position.
        let stop = match (shp_leads, beside % 16) {
            (true, 0) => beside.wrapping_sub(5),
            (true, _) => beside - 1,
            (false, 11..) => (beside | 15) + 1,
            (false, _) => beside + 1,
        };
        (self.held[1], self.moves_left) = (stop % PERIOD, self.moves_left - 1);
        words.lead_with(second.slot, stop % PERIOD);
        true
    }

    /// Call this before either edge is staged.
    #[inline(always)]
    pub fn note<const N: usize>(&mut self, words: &BurstShadow<N>, [shp, shd]: [Field; 2]) {
        let (first, second) = if shp.slot < shd.slot { (shp, shd) } else { (shd, shp) };
        if !words.is_pending(first) {
            (self.held[0], self.moves_left) = (words.word(first.slot.into()), MAX_MOVES);
        }
        if !words.is_pending(second) {
            self.held[1] = words.word(second.slot.into());
        }
    }
}
