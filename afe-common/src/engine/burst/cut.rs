//! Cutting the marked words into frames: greedily, in one pass.

use super::{Image, Layout, Slot};

/// The length of the frame that begins at `start`: at most `cap`, and never `unsendable` modulo 4.
///
/// A frame takes in an unmarked word that lies alone between two marked ones, since that is shorter
/// than a new address, or one that mends its length.
#[inline(never)]
pub(super) const fn frame_len<const N: usize, const B: usize>(
    image: &Image<N>,
    layout: &Layout<N, B>,
    start: usize,
    cap: usize,
    unsendable: usize,
) -> usize {
    let mut end = start;
    loop {
        end = run_end(image, layout, end);
        let may_fill = layout.slot(end).flags(Slot::JOINED + Slot::ACTS_AGAIN) == Slot::JOINED;
        if !may_fill || !image.is_set(end) {
            break;
        }
        if !image.is_marked(end + 1) && end.wrapping_sub(start) % 4 != unsendable {
            break;
        }
    }
    let mut len = end.wrapping_sub(start);
    if len > cap {
        len = cap;
    }
    while len > 1 && (len % 4 == unsendable || layout.slot(start.wrapping_add(len)).is(Slot::TIED))
    {
        len -= 1;
    }
    len
}

/// The first word after `slot` that need not go, or cannot follow the one before.
#[inline(never)]
const fn run_end<const N: usize, const B: usize>(
    image: &Image<N>,
    layout: &Layout<N, B>,
    mut slot: usize,
) -> usize {
    const NEEDED: u16 = Slot::JOINED + Slot::UPPER_HALF;
    while slot < N - 1 {
        slot += 1;
        // An upper half goes whether it is marked or not.
        if layout.slot(slot).flags(NEEDED) | image.is_marked(slot) as u16 != NEEDED {
            break;
        }
    }
    slot
}
