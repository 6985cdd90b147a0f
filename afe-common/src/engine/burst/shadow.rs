//! Marking what has changed, and handing it out a frame at a time.
//!
//! A round only moves forward. A word that changes ahead of it joins it, and one that changes behind
//! waits for the next, so however fast changes come, every round ends and releases its hold. That
//! could tear a group, so one that is staged in the middle of a round starts it over, but at most twice.

use super::cut::frame_end;
use super::image::{MARKED, SET, WORD_BITS, replaced};
use super::{Field, Image, Layout, Slot};
use crate::Limits;
use crate::wire::buffer::BurstBuffer;
use crate::wire::frame::unsendable_length;
use crate::wire::stream::Recording;

/// With more, a gain and a black level that are not neighbours could take over six polls.
const MAX_RESTARTS: u8 = 2;

/// An [`Image`] with a record of which words the chip still lacks.
#[derive(Debug)]
#[repr(C)] // Small fields first: see `Link`.
pub struct BurstShadow<const N: usize> {
    /// Whether the round has sent a marked word since it started, or started over.
    has_begun: bool,
    restarts: u8,
    /// A word that goes before all others if it is marked. When a frame ends with a lower half, this
    /// keeps the upper as it was then.
    aside: u8,
    /// Whether the round is a power-up.
    pub is_powering_up: bool,
    aside_slot: u16,
    hold: Hold,
    /// Whether the user holds updates, so that PREVENTUPDATE stays set.
    is_held: bool,
    rounds: u8,
    /// From the first up to the second, slots that have no mark. It spares the search from, say, the
    /// gain to the shutter.
    gap: [u16; 2],
    /// The marked slot that the round has come to, or `N`.
    next: usize,
    /// No slot before this has been marked since the round began. `N` if none has.
    first: usize,
    /// No slot from here on is marked. Zero only if nothing at all is left to send.
    end: usize,
    image: Image<N>,
}

/// PREVENTUPDATE on the chip.
#[derive(Clone, Copy, Debug)]
enum Hold {
    Clear,
    Set,
    ToBeSet,
}

impl<const N: usize> BurstShadow<N> {
    /// A shadow with nothing marked, which awaits [`forget`](Self::forget).
    #[inline(always)]
    pub const fn new(image: &Image<N>) -> Self {
        Self {
            hold: Hold::Clear,
            is_held: false,
            has_begun: false,
            restarts: 0,
            is_powering_up: true,
            rounds: 0,
            aside: 0,
            aside_slot: 0,
            next: N,
            first: 0,
            end: 0,
            gap: [0; 2],
            image: image.copied(),
        }
    }

    /// The wanted values, with their marks: see [`Image::unmarked`].
    pub const fn image(&self) -> &Image<N> {
        &self.image
    }

    /// The wanted value of a field.
    #[inline(always)]
    pub const fn get(&self, field: Field) -> u16 {
        self.image.get(field)
    }

    /// The wanted value of a whole word.
    #[inline(always)]
    pub const fn word(&self, slot: usize) -> u8 {
        self.image.cell(slot) % SET
    }

    /// Whether the chip has yet to be sent a field.
    pub const fn is_pending(&self, field: Field) -> bool {
        self.image.is_marked(field.slot as usize)
    }

    /// Whether nothing is left to send.
    #[inline(always)]
    pub const fn is_clean(&self) -> bool {
        self.end == 0
    }

    /// Whether the last frame ended in the middle of a register.
    pub const fn owes_half(&self) -> bool {
        self.aside >= MARKED
    }

    /// Whether the user holds updates.
    pub const fn is_held(&self) -> bool {
        self.is_held
    }

    /// Whether the frames so far have left PREVENTUPDATE set.
    pub const fn is_holding(&self) -> bool {
        matches!(self.hold, Hold::Set)
    }

    /// The round by whose start all that is marked now has been sent.
    pub const fn round_after_next(&self) -> u8 {
        self.rounds.wrapping_add(2)
    }

    /// Whether that round is about to start, or nothing is left for one.
    pub const fn has_reached(&self, round: u8) -> bool {
        self.rounds == round || self.is_clean()
    }
}

/// Staging.
impl<const N: usize> BurstShadow<N> {
    /// Stages a field, if that changes it.
    #[inline(always)]
    pub const fn set(&mut self, field: Field, value: u16) {
        self.set_bits(field.slot as usize, field.mask(), (value as u32) << field.shift);
    }

    /// As [`set`](Self::set), for a register of two whole words.
    #[inline(never)]
    pub const fn set_pair(&mut self, slot: usize, value: u16) {
        let (lower, upper) = (value as u8 % SET + SET, (value >> WORD_BITS) as u8 % SET + SET);
        if let [old_lower, old_upper] = self.image.cells_mut(slot, 2) {
            if (*old_lower ^ lower | *old_upper ^ upper) % MARKED != 0 {
                // An upper half goes with its lower one.
                *old_upper = upper;
                self.command(slot, lower);
            }
        }
    }

    /// Stages the bits under `mask` of up to five words from `slot`, six bits to a word.
    #[inline(never)]
    pub const fn set_bits(&mut self, mut slot: usize, mut mask: u32, mut bits: u32) {
        let (first, mut end) = (slot, 0);
        while mask != 0 && slot < N {
            let cell = replaced(self.image.cell(slot), mask, bits);
            if cell != self.image.cell(slot) {
                self.image.put(slot, cell | MARKED);
                end = slot + 1;
            }
            (slot, mask, bits) = (slot + 1, mask >> WORD_BITS, bits >> WORD_BITS);
        }
        if end > 0 {
            self.cover(first, end);
        }
    }

    /// Changes a field's wanted value without having it sent. It must be changed back.
    pub const fn pretend(&mut self, field: Field, value: u16) {
        self.image.set(field, value);
    }

    /// Inverts one bit, which neither marks its word nor gives it a value. It must be inverted back.
    #[inline(always)]
    pub const fn flip(&mut self, bit: Field) {
        let slot = bit.slot as usize;
        self.image.put(slot, self.image.cell(slot) ^ 1 << bit.shift);
    }

    /// Stages a whole word, changed or not.
    #[inline(always)]
    pub const fn write<const B: usize>(&mut self, layout: &Layout<N, B>, slot: usize, data: u8) {
        self.image.put(slot, MARKED | SET | data);
        // From its lower half, a lone register takes the short way.
        self.mark(layout.span(slot).0);
    }

    /// Stages a command: a word that is sent once and is no part of the wanted values.
    #[inline(always)]
    pub const fn command(&mut self, slot: usize, data: u8) {
        self.image.put(slot, data | MARKED);
        self.cover(slot, slot + 1);
    }

    /// Has the register that a slot is part of sent, changed or not.
    #[inline(never)]
    pub const fn mark(&mut self, slot: usize) {
        self.command(slot, self.image.cell(slot));
    }

    /// Notes that slots in `first..end` have been marked.
    #[inline(always)]
    const fn cover(&mut self, first: usize, end: usize) {
        if first < self.first {
            self.first = first;
        }
        if end > self.end {
            self.end = end;
        }
        // The gap keeps its longer side.
        let (start, stop) = (self.gap[0] as usize, self.gap[1] as usize);
        if Image::<N>::IS_LONG && first < stop && end > start {
            if first + end < start + stop {
                self.gap[0] = end as u16;
            } else {
                self.gap[1] = first as u16;
            }
        }
    }

    /// Has what was just staged reach the chip in one round, and no sooner than the changes before it.
    #[inline(never)]
    pub const fn end_group(&mut self) {
        if self.has_begun && self.next < N && self.first < N && self.restarts < MAX_RESTARTS {
            (self.restarts, self.has_begun) = (self.restarts + 1, false);
        }
    }

    /// Stages, as a group, each word that differs in `image`. One that is unset there stays.
    #[inline(always)]
    pub const fn load(&mut self, image: &Image<N>) {
        let first = self.image.take(image);
        if first < N {
            self.cover(first, N);
        }
        self.end_group();
    }

    /// Has a word take the value `data` before any other frame, and stay as marked as it was.
    pub const fn lead_with(&mut self, slot: u16, data: u8) {
        (self.aside_slot, self.aside) = (slot, MARKED | data);
    }

    /// Sets PREVENTUPDATE until further notice, or clears it after all that is marked. The layout
    /// must have it.
    pub const fn set_held(&mut self, is_held: bool) {
        if self.is_held != is_held {
            if let Hold::Clear = self.hold {
                self.hold = Hold::ToBeSet;
            }
            (self.is_held, self.has_begun) = (is_held, false);
            self.cover(N, 1);
        }
    }

    /// Takes nothing about the chip as known, so that a whole power-up is left to send.
    #[inline(always)]
    pub const fn forget<const B: usize>(&mut self, layout: &Layout<N, B>) {
        self.image.mark_all();
        if Image::<N>::IS_LONG {
            self.gap = [0; 2];
        }
        self.hold = if layout.release > 0 { Hold::ToBeSet } else { Hold::Clear };
        (self.aside, self.has_begun, self.restarts) = (0, false, 0);
        (self.first, self.next, self.end, self.is_powering_up) = (0, N, N, true);
    }
}

/// Sending.
impl<const N: usize> BurstShadow<N> {
    /// Encodes the next frame and counts it as sent. Returns its length in words: zero if nothing
    /// is left.
    #[inline(never)]
    pub const fn next_frame<const B: usize>(
        &mut self,
        layout: &Layout<N, B>,
        limits: Limits,
        buffer: &mut BurstBuffer,
    ) -> usize {
        let mut slot = self.aside_slot as usize;
        let words = if self.owes_half() {
            core::slice::from_mut(&mut self.aside)
        } else {
            let end;
            (slot, end) = self.next_words(layout, limits);
            if slot > end || end >= N {
                return 0;
            }
            self.image.cells_mut(slot, end - slot)
        };
        let len = words.len();
        buffer.set_burst(layout.slot(slot).address(), Layout::<N, B>::ADDRESS_BITS, words);
        if self.next >= N {
            self.end_round();
        }
        len
    }

    #[inline(never)]
    const fn end_round(&mut self) {
        if self.owes_half() || self.hold as u8 > self.is_held as u8 {
            return;
        }
        (self.has_begun, self.restarts, self.is_powering_up) = (false, 0, false);
        self.rounds = self.rounds.wrapping_add(1);
        if self.start() >= N {
            self.end = 0;
            if Image::<N>::IS_LONG {
                self.gap = [0, N as u16];
            }
        }
    }

    /// The first slot and the end of a register, if that is all that has changed. Most calls take this way.
    #[inline(always)]
    const fn lone_register<const B: usize>(
        &mut self,
        layout: &Layout<N, B>,
        limits: Limits,
    ) -> Option<(usize, usize)> {
        if self.first >= N - 1 || self.next < N || !matches!(self.hold, Hold::Clear) {
            return None;
        }
        let (first, last) = layout.span(self.first);
        if self.end > last + 1 || limits.max_burst == 1 {
            return None;
        }
        self.first = N;
        Some((first, last + 1))
    }

    /// The next frame's first slot and end: of PREVENTUPDATE if that is due, or else of marked words.
    #[inline(always)]
    const fn next_words<const B: usize>(
        &mut self,
        layout: &Layout<N, B>,
        limits: Limits,
    ) -> (usize, usize) {
        if !self.has_begun {
            if let Some(words) = self.lone_register(layout, limits) {
                return words;
            }
            self.start_round(layout);
        }
        let (hold, release, next) = (layout.hold as usize, layout.release as usize, self.next);
        if next > hold && matches!(self.hold, Hold::ToBeSet) {
            self.hold = Hold::Set;
            return (hold, hold + 1);
        }
        if next > release && self.hold as u8 > self.is_held as u8 {
            self.hold = Hold::Clear;
            return (release, release + 1);
        }
        if next >= N {
            return (0, 0);
        }
        let start = next.wrapping_sub(layout.slot(next).is(Slot::UPPER_HALF) as usize);
        let unsendable = unsendable_length(Layout::<N, B>::ADDRESS_BITS, limits);
        let end = frame_end(&self.image, layout, start, limits.max_burst as usize, unsendable);
        if layout.slot(end).is(Slot::UPPER_HALF) {
            let upper = self.image.cell(end);
            self.image.put(end, upper & !MARKED);
            self.lead_with(end as u16, upper);
        }
        (self.has_begun, self.next) = (true, self.next_marked(end));
        (start, end)
    }

    /// Goes to the first marked word of all, and returns its slot.
    #[inline(never)]
    const fn start(&mut self) -> usize {
        if self.first < self.next {
            self.next = self.next_marked(self.first);
        }
        self.first = N;
        self.next
    }

    /// Asks for a hold if a VD could fall between two registers that wait for it.
    #[inline(always)]
    const fn start_round<const B: usize>(&mut self, layout: &Layout<N, B>) {
        let (mut slot, mut flags) = (self.start(), 0);
        while slot < N - 1 && layout.release > 0 && matches!(self.hold, Hold::Clear) {
            flags += layout.slot(slot).flags(Slot::WAITS_FOR_VD);
            if flags > Slot::WAITS_FOR_VD {
                self.hold = Hold::ToBeSet;
                return;
            }
            slot =
                self.next_marked(slot + 1 + layout.slot(slot + 1).flags(Slot::UPPER_HALF) as usize);
        }
    }

    /// The first marked slot from `slot` on, or `N`.
    #[inline(never)]
    const fn next_marked(&self, slot: usize) -> usize {
        let gap = if Image::<N>::IS_LONG { &self.gap } else { &[0; 2] };
        self.image.next_marked(slot, self.end, gap)
    }

    /// Records all that is left to send.
    pub const fn record<const SIZE: usize, const B: usize>(
        mut self,
        layout: &Layout<N, B>,
        mut recording: Recording<SIZE>,
    ) -> Recording<SIZE> {
        let mut buffer = BurstBuffer::new();
        while let words @ 1.. = self.next_frame(layout, recording.limits(), &mut buffer) {
            recording.push(buffer.frame(), words as u8);
        }
        recording
    }
}
