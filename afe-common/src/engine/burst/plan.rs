//! Cutting the marked words into the frames that take the fewest serial clocks.
//!
//! A frame may take in clean words, to bridge a gap or to avoid a length that byte-wide SPI
//! cannot send. The search is a shortest path, from the last word back to the first.

use super::image::State;
use super::{Image, Layout};
use crate::Limits;
use crate::wire::frame::burst_clocks;

/// Bridging this many clean words costs 42 clocks. A new frame costs 38 at most: its address, and
/// the padding and a split on either side. So words this far apart are planned apart.
const UNBRIDGEABLE: usize = 7;
/// Four more words are three more bytes, whatever the length, so costs repeat with this period.
const PERIOD: usize = 4;
const IMPOSSIBLE: u16 = u16::MAX;

/// The best way on from one slot.
#[derive(Clone, Copy)]
struct Step {
    /// The clocks still to send, if the last frame ended just before this slot.
    clocks: u16,
    /// The length of the best frame that starts here.
    words: u8,
    /// The words of this register, if skipping it beats that frame. Otherwise zero.
    skip: u8,
}

impl Step {
    const DONE: Self = Self { clocks: 0, words: 0, skip: 0 };

    const fn at(steps: &[Self], slot: usize) -> Self {
        if slot < steps.len() { steps[slot] } else { Self::DONE }
    }
}

/// Plans the marked words from `first` up to the next unbridgeable gap, or to `end`. Afterwards
/// each word of a frame is marked, and each frame's last as such. Returns the slots planned.
pub(super) const fn plan_cluster<const N: usize>(
    image: &mut Image<N>,
    layout: &Layout<N>,
    limits: Limits,
    first: usize,
    end: usize,
) -> (usize, usize) {
    let mut last = first;
    loop {
        let next = image.next_marked(last + 1, end);
        if next >= end || next - last > UNBRIDGEABLE {
            break;
        }
        last = next;
    }

    // A lone register is a frame as it stands: one or two words never need a word of padding.
    if last == first + layout.slot(first + 1).is_upper_half() as usize {
        return (first, last + 1);
    }
    // One clean word on either side can mend a length. Two cost as much as splitting the frame.
    // The search sees a second word at the end only in case the first is half of a register.
    let window = (first.saturating_sub(1), last + 3);
    search(image, layout, limits, window.0, window.1);
    window
}

// Kept apart so that only the updates that need the search pay for its stack.
#[inline(never)]
const fn search<const N: usize>(
    image: &mut Image<N>,
    layout: &Layout<N>,
    limits: Limits,
    start: usize,
    end: usize,
) {
    let end = if end < N { end } else { N };
    let mut steps = [Step::DONE; N];
    // The clocks still to send if the slot in hand is skipped.
    let mut skipping = 0;
    // The longest frame that can start at the slot in hand.
    let mut longest = 0;

    let mut slot = end;
    while slot > start {
        slot -= 1;
        let marked = image.is_marked(slot);
        if !layout.runs_on(slot) {
            longest = 0;
        }
        if !(marked || image.is_set(slot) && !layout.slot(slot).has_side_effect()) {
            longest = 0;
        } else if longest < limits.max_burst as usize {
            longest += 1;
        }

        let (clocks, words) = best_frame(&steps, slot, longest, layout.address_bits, limits);
        steps[slot].words = words as u8;
        if layout.slot(slot).is_upper_half() {
            // An upper half is sent if and only if its lower half is, so it offers no choice.
            steps[slot].clocks = clocks as u16;
            continue;
        }
        if marked || clocks < skipping {
            skipping = clocks;
        } else {
            steps[slot].skip = 1 + layout.slot(slot + 1).is_upper_half() as u8;
        }
        steps[slot].clocks = skipping as u16;
    }

    // An upper half at the start belongs to a register that is not in the search.
    slot += layout.slot(slot).is_upper_half() as usize;
    while slot < end {
        let Step { words, skip, .. } = steps[slot];
        if skip > 0 {
            slot += skip as usize;
            continue;
        }
        let frame_end = slot + words as usize;
        while slot + 1 < frame_end {
            image.set_state(slot, State::Marked);
            slot += 1;
        }
        image.set_state(slot, State::MarkedLast);
        slot += 1;
    }
}

/// Of the frames of up to `longest` words from `slot`, the shortest that leads to the least clocks.
/// Returns those clocks and its length.
const fn best_frame<const N: usize>(
    steps: &[Step; N],
    slot: usize,
    longest: usize,
    address_bits: u8,
    limits: Limits,
) -> (u32, usize) {
    // Of the frames longer than a period, the best ends where the best from a period later does,
    // if the cap allows. Trying no other keeps the search linear.
    let inherited = PERIOD + Step::at(steps, slot + PERIOD).words as usize;
    let mut words = if inherited < longest { inherited } else { longest };
    let (mut least, mut best) = (IMPOSSIBLE as u32, 0);
    while words > 0 {
        if let Some(frame) = burst_clocks(address_bits, words, limits) {
            let clocks = frame as u32 + Step::at(steps, slot + words).clocks as u32;
            if clocks <= least {
                (least, best) = (clocks, words);
            }
        }
        words = if words > PERIOD && words == inherited { PERIOD } else { words - 1 };
    }
    (least, best)
}
