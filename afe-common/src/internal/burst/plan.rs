//! Cutting the marked words into the frames that take the fewest serial clocks.
//!
//! A frame may take in clean words, to bridge a gap or to avoid a length that byte-wide SPI
//! cannot send. The search is a shortest path, from the last word back to the first.

use super::image::State;
use super::{Image, Layout};
use crate::Limits;
use crate::frame::burst_clocks;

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
    /// Whether that frame beats skipping this slot.
    worthwhile: bool,
}

impl Step {
    const DONE: Self = Self {
        clocks: 0,
        words: 0,
        worthwhile: false,
    };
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
    let (mut last, mut solid) = (first, true);
    let mut slot = first;
    while slot < end && slot <= last + UNBRIDGEABLE {
        if image.is_marked(slot) {
            image.set_state(slot, State::Marked);
            solid &= slot == first || (slot == last + 1 && layout.runs_on(last));
            last = slot;
        }
        slot += 1;
    }

    let words = last + 1 - first;
    if solid
        && words <= limits.max_burst as usize
        && burst_clocks(layout.address_bits, words, limits).is_some()
    {
        image.set_state(last, State::MarkedLast);
        return (first, last + 1);
    }
    // One clean word on either side can mend a length. Two cost as much as splitting the frame.
    let window = (
        first.saturating_sub(1),
        if last + 1 < N { last + 2 } else { N },
    );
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
    if end > N {
        return;
    }
    let mut steps = [Step::DONE; N];
    let past_end = if layout.slot(end).is_upper_half() {
        IMPOSSIBLE
    } else {
        0
    };
    // The clocks still to send if the slot in hand is skipped.
    let mut skipping = 0;
    // The longest frame that can start at the slot in hand.
    let mut longest = 0;

    let mut slot = end;
    while slot > start {
        slot -= 1;
        let marked = image.is_marked(slot);
        longest = if !(marked || image.is_set(slot) && !layout.slot(slot).has_side_effect()) {
            0
        } else if !layout.runs_on(slot) {
            1
        } else {
            longest + (longest < limits.max_burst as usize) as usize
        };

        // Of the frames longer than a period, the best ends where the best from a period later
        // does, if the cap allows. That keeps the search linear.
        let inherited = PERIOD
            + if slot + PERIOD < end {
                steps[slot + PERIOD].words as usize
            } else {
                0
            };
        let mut best = Step {
            clocks: IMPOSSIBLE,
            words: 0,
            worthwhile: false,
        };
        let mut words = 1;
        while words <= longest {
            if let Some(frame) = burst_clocks(layout.address_bits, words, limits) {
                let rest = if slot + words < end {
                    steps[slot + words].clocks
                } else {
                    past_end
                };
                if rest.saturating_add(frame) < best.clocks {
                    (best.clocks, best.words) = (rest + frame, words as u8);
                }
            }
            words = if words < PERIOD || inherited > longest {
                words + 1
            } else if words < inherited {
                inherited
            } else {
                break;
            };
        }

        // An upper half is sent if and only if its lower half is, so it offers no choice.
        if !layout.slot(slot).is_upper_half() {
            best.worthwhile = marked || best.clocks < skipping;
            if best.worthwhile {
                skipping = best.clocks;
            }
            best.clocks = skipping;
        }
        steps[slot] = best;
    }

    let mut words_left = 0;
    let mut sent_previous = false;
    while slot < end {
        let owed = sent_previous && layout.slot(slot).is_upper_half();
        if words_left == 0 && (steps[slot].worthwhile || owed) {
            words_left = steps[slot].words;
        }
        sent_previous = words_left > 0;
        if sent_previous {
            words_left -= 1;
            image.set_state(
                slot,
                if words_left == 0 {
                    State::MarkedLast
                } else {
                    State::Marked
                },
            );
        }
        slot += 1;
    }
}
