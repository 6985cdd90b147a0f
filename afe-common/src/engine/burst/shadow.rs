//! Marking what has changed, and handing it out a frame at a time.

use super::image::{Cell, State};
use super::plan::plan_cluster;
use super::{Field, Image, Layout};
use crate::Limits;
use crate::wire::frame::BURST_WORD_BITS;
use crate::wire::frame::FrameBuffer;
use crate::wire::stream::Recording;

/// An [`Image`] with a record of which words the chip still lacks.
#[derive(Debug)]
#[repr(C)] // Small fields first: see `Link`.
pub struct BurstShadow<const N: usize> {
    /// The upper half that the chip is waiting for, if the last frame ended in mid-register. It is
    /// kept as it was then, so that a change cannot come between the halves.
    owed: Option<(usize, Cell)>,
    /// The marked words lie in `first..end`. With nothing owed, that is empty or starts with one.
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
        Self { owed: None, first: 0, end: 0, planned: 0, image }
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
        self.owed = None;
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

    /// Marks the register that a slot is part of: both halves, if it is double-wide. It is a frame
    /// of its own until a plan joins it to others.
    pub const fn mark(&mut self, layout: &Layout<N>, slot: usize) {
        let first = slot - layout.slot(slot).is_upper_half() as usize;
        let last = first + layout.slot(first + 1).is_upper_half() as usize;
        self.image.set_state(first, State::Marked);
        self.image.set_state(last, State::MarkedLast);
        if self.is_clean() {
            // A lone register needs no plan and no hold.
            (self.first, self.end, self.planned) = (first, last + 1, last + 1);
            return;
        }
        if first < self.first {
            self.first = first;
        }
        if last >= self.end {
            self.end = last + 1;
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
        let (start, mut cell) = match self.owed.take() {
            Some(owed) => owed,
            None => {
                self.plan(layout, limits);
                self.take(self.first)
            }
        };
        buffer.start_burst(layout.slot(start).address(), layout.address_bits, self.end - start);

        let mut words = 1;
        loop {
            buffer.push_burst_word(cell.word());
            // After a change, an owed half goes alone and the rest is planned afresh.
            if cell.is_at_least(State::MarkedLast) || self.planned == 0 {
                break;
            }
            // A lone register's frame was not cut to the cap.
            if words >= limits.max_burst as usize {
                break;
            }
            (_, cell) = self.take(start + words);
            words += 1;
        }

        let next = start + words;
        if layout.slot(next).is_upper_half() {
            self.owed = Some(self.take(next));
        } else {
            let from = if self.planned == 0 { self.first } else { next };
            self.first = self.image.next_marked(from, self.end);
        }
        words as u8
    }

    /// Counts a word as sent, and returns it with its slot.
    const fn take(&mut self, slot: usize) -> (usize, Cell) {
        (slot, self.image.set_state(slot, State::Clean))
    }

    /// Makes sure that the next frame is planned.
    const fn plan(&mut self, layout: &Layout<N>, limits: Limits) {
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
            self.first = self.image.next_marked(self.first, self.end);
        }
    }

    /// Brackets the plan with PREVENTUPDATE if a VD could otherwise fall between two registers.
    const fn hold_if_grouped(&mut self, layout: &Layout<N>) {
        let Some((hold, release)) = layout.hold_and_release else {
            return;
        };
        let mut registers = 0_usize;
        let mut slot = self.first;
        while slot < self.end {
            registers += layout.slot(slot).starts_vd_register() as usize;
            slot = self.image.next_marked(slot + 1, self.end);
        }
        if registers > 1 && !self.image.is_marked(release as usize) {
            self.mark(layout, hold as usize);
            self.mark(layout, release as usize);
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
