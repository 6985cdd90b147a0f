//! Cutting the marked words into frames: greedily, in one pass.

use super::{Image, Layout, Slot};
use crate::Limits;
use crate::wire::frame::can_send;

/// The words in the frame that begins with the marked word at `start`.
///
/// A frame takes in an unmarked word that lies alone between two marked ones, since that is shorter
/// than a new address, or one that mends a length which byte-wide SPI cannot send.
#[inline(always)]
pub(super) const fn frame_len<const N: usize>(
    image: &Image<N>,
    layout: &Layout<N>,
    limits: Limits,
    start: usize,
) -> usize {
    let mut len = 1;
    while len < limits.max_burst as usize && layout.slot(start + len).is(Slot::JOINED) {
        let next = start + len;
        if !image.is_marked(next) {
            let helps = image.is_marked(next + 1) && layout.slot(next + 1).is(Slot::JOINED)
                || !can_send(layout.address_bits, len, limits);
            if !(helps && image.is_set(next) && layout.slot(next).can_fill()) {
                break;
            }
        }
        len += 1;
    }
    while len > 1 {
        let parts_a_pair = image.is_marked(start + len) && layout.slot(start + len).is(Slot::TIED);
        if !parts_a_pair && can_send(layout.address_bits, len, limits) {
            break;
        }
        len -= 1;
    }
    len
}
