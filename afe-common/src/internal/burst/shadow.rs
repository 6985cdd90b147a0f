//! Marking what has changed, and handing it out a frame at a time.

use super::image::State;
use super::plan::plan_cluster;
use super::{Field, Image, Layout};
use crate::Limits;
use crate::frame::BURST_WORD_BITS;
use crate::internal::{FrameBuffer, Recording};

/// An [`Image`] with a record of which words the chip still lacks.
#[derive(Debug)]
#[repr(C)] // Small fields first: see `Link`.
pub struct BurstShadow<const N: usize> {
    /// The slot after the last frame, and its word at that time. If it is an upper half, the chip
    /// is waiting for that word.
    next_slot: usize,
    next_word: u8,
    /// The marked words lie in `first..end`, which is empty or starts with one.
    first: usize,
    end: usize,
    /// The words before this are cut into frames. Zero after a change.
    planned: usize,
    image: Image<N>,
}

impl<const N: usize> BurstShadow<N> {
    /// A shadow with nothing marked.
    #[inline(always)]
    pub const fn new(image: Image<N>) -> Self {
        Self { next_slot: 0, next_word: 0, first: 0, end: 0, planned: 0, image }
    }

    /// Gives a shadow of [`Image::UNSET`] its first values, in place. That costs less flash than
    /// moving a filled one into a driver, which links `memcpy`.
    #[inline(always)]
    pub const fn fill(&mut self, image: &Image<N>) {
        self.image.merge(image);
    }

    /// The wanted value of a field.
    #[inline]
    pub const fn get(&self, field: Field) -> u16 {
        self.image.get(field)
    }

    /// Whether a field has a wanted value.
    pub const fn is_set(&self, field: Field) -> bool {
        self.image.is_set(field.slot as usize)
    }

    /// The wanted values, without the marks.
    pub const fn image(&self) -> Image<N> {
        let mut image = self.image;
        let mut slot = self.first;
        while slot < self.end {
            if image.is_marked(slot) {
                image.set_state(slot, State::Clean);
            }
            slot += 1;
        }
        image
    }

    /// Whether nothing is left to send.
    pub const fn is_clean(&self) -> bool {
        self.first >= self.end
    }

    /// Marks every word that has a value.
    pub const fn forget(&mut self, layout: &Layout<N>) {
        self.next_slot = 0;
        let mut slot = 0;
        while slot < N {
            if self.image.is_set(slot) {
                self.mark(layout, slot);
            }
            slot += 1;
        }
    }

    /// Stages a field, if that changes it.
    #[inline]
    pub const fn set(&mut self, layout: &Layout<N>, field: Field, value: u16) {
        if self.get(field) != value || !self.is_set(field) {
            self.write(layout, field, value);
        }
    }

    /// Stages a field, changed or not.
    #[inline]
    pub const fn write(&mut self, layout: &Layout<N>, field: Field, value: u16) {
        self.image.set(field, value);
        self.mark(layout, field.slot as usize);
    }

    /// Stages each word that differs in `image`. A word that it leaves unset keeps its value.
    pub const fn load(&mut self, layout: &Layout<N>, image: &Image<N>) {
        let mut slot = 0;
        while slot < N {
            if image.is_set(slot) {
                let word = Field { slot: slot as u16, shift: 0, width: BURST_WORD_BITS };
                self.set(layout, word, image.word(slot) as u16);
            }
            slot += 1;
        }
    }

    /// Marks the register that a slot is part of: both halves, if it is double-wide.
    pub const fn mark(&mut self, layout: &Layout<N>, slot: usize) {
        let lower = slot - layout.slot(slot).is_upper_half() as usize;
        let upper = lower + layout.slot(lower + 1).is_upper_half() as usize;
        self.image.set_state(lower, State::Marked);
        self.image.set_state(upper, State::Marked);
        let (first, end) = (lower, upper + 1);
        if self.is_clean() {
            (self.first, self.end) = (first, end);
        }
        if first < self.first {
            self.first = first;
        }
        if end > self.end {
            self.end = end;
        }
        self.planned = 0;
    }

    /// Encodes the next frame and counts it as sent. Returns its length in words: zero if nothing
    /// is left.
    pub const fn next_frame(
        &mut self,
        layout: &Layout<N>,
        limits: Limits,
        buffer: &mut FrameBuffer,
    ) -> u8 {
        if self.is_clean() {
            return 0;
        }
        // A change staged between the two halves of a register waits for the old upper half.
        let is_interrupted = self.planned == 0 && layout.slot(self.next_slot).is_upper_half();
        let start = if is_interrupted { self.next_slot } else { self.plan(layout, limits) };
        buffer.start_burst(layout.slot(start).address(), layout.address_bits);

        let mut slot = start;
        if is_interrupted {
            buffer.push_burst_word(self.next_word);
            if !self.image.is_marked(slot - 1) {
                self.image.set_state(slot, State::Clean);
            }
            slot += 1;
        } else {
            loop {
                let sent = self.image.set_state(slot, State::Clean);
                buffer.push_burst_word(sent.word());
                slot += 1;
                if sent.is_at_least(State::MarkedLast) || slot >= N {
                    break;
                }
            }
        }
        self.next_slot = slot;
        self.next_word = self.image.word(slot);
        self.skip_clean();
        (slot - start) as u8
    }

    /// Makes sure that the next frame is planned, and returns its first slot.
    const fn plan(&mut self, layout: &Layout<N>, limits: Limits) -> usize {
        if self.planned == 0 {
            self.hold_if_grouped(layout);
        }
        if self.first >= self.planned {
            (self.first, self.planned) =
                plan_cluster(&mut self.image, layout, limits, self.first, self.end);
            // The plan may have taken in clean words after the last marked one.
            if self.end < self.planned {
                self.end = self.planned;
            }
            self.skip_clean();
        }
        self.first
    }

    /// Brackets the plan with PREVENTUPDATE if a VD could otherwise fall between two registers.
    #[inline(never)]
    const fn hold_if_grouped(&mut self, layout: &Layout<N>) {
        let Some((hold, release)) = layout.hold_and_release else {
            return;
        };
        let mut registers = 0_usize;
        let mut slot = self.first;
        while slot < self.end {
            if self.image.is_marked(slot) && layout.slot(slot).starts_vd_register() {
                registers += 1;
            }
            slot += 1;
        }
        if registers > 1 && !self.image.is_marked(release as usize) {
            self.mark(layout, hold as usize);
            self.mark(layout, release as usize);
        }
    }

    #[inline(never)]
    const fn skip_clean(&mut self) {
        while self.first < self.end && !self.image.is_marked(self.first) {
            self.first += 1;
        }
    }

    /// Records the power-up sequence of `image`.
    pub const fn record<const SIZE: usize>(
        layout: &Layout<N>,
        image: Image<N>,
        mut recording: Recording<SIZE>,
    ) -> Recording<SIZE> {
        let (mut shadow, mut buffer) = (Self::new(image), FrameBuffer::new());
        shadow.forget(layout);
        while let words @ 1.. = shadow.next_frame(layout, recording.limits(), &mut buffer) {
            recording.push(buffer.frame(), words);
        }
        recording
    }
}
