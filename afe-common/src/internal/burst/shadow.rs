//! Marking what has changed, and handing it out a frame at a time.

use super::image::State;
use super::plan::plan_cluster;
use super::{Field, Image, Layout};
use crate::Limits;
use crate::frame::BURST_WORD_BITS;
use crate::internal::{FrameBuffer, Recording};

/// An [`Image`] with a record of which words the chip still lacks.
#[derive(Debug)]
pub struct BurstShadow<const N: usize> {
    image: Image<N>,
    /// The marked words lie in `first..end`, which is empty or ends with one.
    first: u16,
    end: u16,
    /// The words before this are cut into frames. Zero after a change.
    planned: u16,
    /// The slot and value of an upper half whose lower half ended the last frame.
    owed: Option<(u16, u8)>,
}

impl<const N: usize> BurstShadow<N> {
    /// A shadow with nothing marked.
    #[inline(always)]
    pub const fn new(image: Image<N>) -> Self {
        Self {
            image,
            first: 0,
            end: 0,
            planned: 0,
            owed: None,
        }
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
        let mut slot = self.first as usize;
        while slot < self.end as usize {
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
                let word = Field {
                    slot: slot as u16,
                    shift: 0,
                    width: BURST_WORD_BITS,
                };
                self.set(layout, word, image.word(slot) as u16);
            }
            slot += 1;
        }
    }

    /// Marks the register that a slot is part of: both halves, if it is double-wide.
    pub const fn mark(&mut self, layout: &Layout<N>, slot: usize) {
        let lower = slot.saturating_sub(layout.slot(slot).is_upper_half() as usize);
        let upper = lower + layout.slot(lower + 1).is_upper_half() as usize;
        self.image.set_state(lower, State::Marked);
        self.image.set_state(upper, State::Marked);
        let (first, end) = (lower as u16, upper as u16 + 1);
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
        if self.planned == 0 {
            if let Some((slot, data)) = self.owed.take() {
                self.finish_register(layout, slot as usize, data, buffer);
                return 1;
            }
            self.hold_if_grouped(layout);
        }

        self.skip_clean();
        if self.first >= self.planned {
            let (first, end) = (self.first as usize, self.end as usize);
            let (first, planned) = plan_cluster(&mut self.image, layout, limits, first, end);
            (self.first, self.planned) = (first as u16, planned as u16);
            // The plan may have taken in the clean word after the last marked one.
            self.end += self.image.is_marked(end) as u16;
            self.skip_clean();
        }

        let mut slot = self.first as usize;
        buffer.start_burst(layout.slot(slot).address(), layout.address_bits);
        let mut more = true;
        while more {
            more = matches!(self.image.state(slot), State::Marked);
            buffer.push_burst_word(self.image.word(slot));
            self.image.set_state(slot, State::Clean);
            slot += 1;
        }
        let is_cut = layout.slot(slot).is_upper_half();
        self.owed = if is_cut {
            Some((slot as u16, self.image.word(slot)))
        } else {
            None
        };
        let words = slot as u16 - self.first;
        self.first = slot as u16;
        words as u8
    }

    /// Sends the upper half that goes with a lower half already sent, ahead of a change that was
    /// staged between the two.
    const fn finish_register(
        &mut self,
        layout: &Layout<N>,
        slot: usize,
        data: u8,
        buffer: &mut FrameBuffer,
    ) {
        buffer.start_burst(layout.slot(slot).address(), layout.address_bits);
        buffer.push_burst_word(data);
        if !self.image.is_marked(slot.saturating_sub(1)) {
            self.image.set_state(slot, State::Clean);
        }
        while !self.is_clean() && !self.image.is_marked(self.end as usize - 1) {
            self.end -= 1;
        }
    }

    /// Brackets the plan with PREVENTUPDATE if a VD could otherwise fall between two registers.
    const fn hold_if_grouped(&mut self, layout: &Layout<N>) {
        let Some((hold, release)) = layout.hold_and_release else {
            return;
        };
        let mut registers = 0_u16;
        let mut slot = self.first as usize;
        while slot < self.end as usize {
            let word = layout.slot(slot);
            registers +=
                (self.image.is_marked(slot) && word.waits_for_vd() && !word.is_upper_half()) as u16;
            slot += 1;
        }
        if registers > 1 && !self.image.is_marked(release as usize) {
            self.mark(layout, hold as usize);
            self.mark(layout, release as usize);
        }
    }

    const fn skip_clean(&mut self) {
        while self.first < self.end && !self.image.is_marked(self.first as usize) {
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
