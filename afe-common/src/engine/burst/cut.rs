//! Cutting the marked words into frames: greedily, in one pass.

use super::image::MARKED;
use super::{Image, Layout, Slot};

/// The end of the frame that begins at `start`. Its length is at most `cap`, and never `unsendable`
/// modulo 4.
///
/// A frame takes in one or two unmarked words that lie between two that must go, since that costs
/// less than another frame, or one that mends its length.
#[inline(never)]
pub(super) const fn frame_end<const N: usize, const B: usize>(
    image: &Image<N>,
    layout: &Layout<N, B>,
    start: usize,
    cap: usize,
    unsendable: usize,
) -> usize {
    let (mut end, stop) = (start, start.wrapping_add(cap));
    loop {
        end = run_end(image, layout, end, stop);
        if end >= stop || end >= N - 2 {
            break;
        }
        let may_fill = layout.slot(end).flags(Slot::JOINED + Slot::ACTS_AGAIN) == Slot::JOINED;
        if !may_fill || !image.is_set(end) {
            break;
        }
        let is_bridge = image.cell(end + 1) | image.cell(end + 2) >= MARKED;
        if !is_bridge && end.wrapping_sub(start) % 4 != unsendable {
            break;
        }
    }
    loop {
        let len = end.wrapping_sub(start);
        if len == 1 || len % 4 != unsendable && !layout.slot(end).is(Slot::TIED) {
            return end;
        }
        end = end.wrapping_sub(1);
    }
}

/// The first word after `slot` that need not go, or cannot follow the one before, or else `stop`.
#[inline(never)]
const fn run_end<const N: usize, const B: usize>(
    image: &Image<N>,
    layout: &Layout<N, B>,
    mut slot: usize,
    stop: usize,
) -> usize {
    const NEEDED: u16 = Slot::JOINED + Slot::UPPER_HALF;
    // One comparison then does for both.
    let stop = if Image::<N>::IS_LONG && stop > N { N } else { stop };
    loop {
        slot = slot.wrapping_add(1);
        if slot >= stop || slot >= N {
            return slot;
        }
        // An upper half goes whether it is marked or not.
        if layout.slot(slot).flags(NEEDED) | image.is_marked(slot) as u16 != NEEDED {
            return slot;
        }
    }
}
