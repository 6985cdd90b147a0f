//! Marking what has changed, and handing it out a frame at a time.
//!
//! A round only moves forward. A word that changes ahead of it joins it, and one that changes behind
//! waits for the next, so however fast changes come, every round ends and releases its hold. A group
//! with words on both sides would be torn, so it sends the round back, but only once.

use super::cut::frame_len;
use super::image::{DATA, MARKED, SET, UNMARKED_QUAD};
use super::{Field, Image, Layout, Slot};
use crate::Limits;
use crate::wire::frame::FrameBuffer;
use crate::wire::stream::Recording;

/// An [`Image`] with a record of which words the chip still lacks.
#[derive(Debug)]
#[repr(C)] // Small fields first: see `Link`.
pub struct BurstShadow<const N: usize> {
    /// A round may do each of these once.
    has_gone_back: bool,
    has_led: bool,
    /// Whether the group that is being staged has changed a word ahead of the round.
    group_is_ahead: bool,
    /// Whether the user holds updates, so that PREVENTUPDATE stays set.
    is_held: bool,
    /// The registers that wait for VD and have been marked since the last hold began, up to 2.
    unheld: u8,
    /// Counts the rounds.
    round: u8,
    /// An upper half, as it was when its lower half went out in a frame of one word.
    owed: Aside,
    /// See [`lead_with`](Self::lead_with).
    lead: Aside,
    /// The round has passed the slots before this.
    position: u16,
    /// The first marked slot from `position` on, and the first before it. `N` for none.
    ahead: u16,
    behind: u16,
    /// The number of marked words.
    left: u16,
    /// A bit for each block of slots in which a marked register may start.
    blocks: u32,
    image: Image<N>,
}

/// A word that goes before the round's next frame, if its cell is marked.
#[derive(Clone, Copy, Debug)]
struct Aside {
    slot: u16,
    cell: u8,
}

impl<const N: usize> BurstShadow<N> {
    const BLOCK: usize = N.div_ceil(u32::BITS as usize).next_power_of_two();

    /// A shadow that awaits [`fill`](Self::fill) and [`forget`](Self::forget). It is all zeros,
    /// which the compiler writes in place.
    pub const EMPTY: Self = Self {
        has_gone_back: false,
        has_led: false,
        group_is_ahead: false,
        is_held: false,
        unheld: 0,
        round: 0,
        owed: Aside { slot: 0, cell: 0 },
        lead: Aside { slot: 0, cell: 0 },
        position: 0,
        ahead: 0,
        behind: 0,
        left: 0,
        blocks: 0,
        image: Image::UNSET,
    };

    /// Gives a new shadow its values, in place. Moving a filled one into a driver links `memcpy`.
    #[inline(always)]
    pub const fn fill(&mut self, image: &Image<N>) {
        self.image.copy_from(image);
    }

    /// The wanted values. Take them with [`Image::copy_from`], which leaves the marks behind.
    pub const fn image(&self) -> &Image<N> {
        &self.image
    }

    /// The wanted value of a field.
    #[inline]
    pub const fn get(&self, field: Field) -> u16 {
        self.image.get(field)
    }

    /// Whether the chip has yet to be sent a field.
    pub const fn is_pending(&self, field: Field) -> bool {
        self.image.is_marked(field.slot as usize)
    }

    /// Whether nothing is left to send.
    pub const fn is_clean(&self) -> bool {
        self.left == 0 && !self.owes_half()
    }

    /// Whether the last frame ended in the middle of a register.
    pub const fn owes_half(&self) -> bool {
        self.owed.cell != 0
    }

    /// The round by whose start all that is marked now has been sent.
    pub const fn round_after_next(&self) -> u8 {
        self.round.wrapping_add(2)
    }

    /// Whether that round is about to start, or nothing is left for one.
    pub const fn has_reached(&self, round: u8) -> bool {
        (self.round == round || self.left == 0) && !self.owes_half()
    }
}

/// Staging.
impl<const N: usize> BurstShadow<N> {
    /// Stages a field, if that changes it.
    #[inline(never)]
    pub const fn set(&mut self, layout: &Layout<N>, field: Field, value: u16) {
        if self.image.set(field, value) {
            self.mark(layout, field.slot as usize);
        }
    }

    /// Stages a whole word, changed or not.
    pub const fn write(&mut self, layout: &Layout<N>, slot: usize, data: u8) {
        self.command(layout, slot, SET | data);
    }

    /// Stages a command: a word that is sent once and is no part of the wanted values.
    pub const fn command(&mut self, layout: &Layout<N>, slot: usize, data: u8) {
        self.image.put(slot, self.image.cell(slot) & MARKED | data);
        self.mark(layout, slot);
    }

    /// Has the register that a slot is part of sent, changed or not.
    #[inline(never)]
    pub const fn mark(&mut self, layout: &Layout<N>, slot: usize) {
        let (first, last) = layout.span(slot);
        if !self.image.is_marked(first) {
            self.image.put(first, self.image.cell(first) | MARKED);
            self.image.put(last, self.image.cell(last) | MARKED);
            self.left += (last + 1 - first) as u16;
            self.blocks |= 1 << (first / Self::BLOCK);
            if self.unheld < 2 && layout.slot(slot).is(Slot::WAITS_FOR_VD) {
                self.unheld += 1;
            }
        }
        let is_ahead = first >= self.position as usize;
        self.group_is_ahead |= is_ahead;
        let nearest = if is_ahead { &mut self.ahead } else { &mut self.behind };
        if first < *nearest as usize {
            *nearest = first as u16;
        }
    }

    /// What is staged from here to [`end_group`](Self::end_group) reaches the chip in one round, and
    /// no sooner than the changes before it.
    pub const fn begin_group(&mut self) {
        self.group_is_ahead = false;
    }

    /// See [`begin_group`](Self::begin_group).
    pub const fn end_group(&mut self) {
        if self.group_is_ahead && (self.behind as usize) < N && !self.has_gone_back {
            self.has_gone_back = true;
            self.start_over();
        }
    }

    /// Stages, as a group, each word that differs in `image`. One that is unset there stays, as do
    /// the bits of `kept`, which must lie in one word.
    #[inline(never)]
    pub fn load(&mut self, layout: &Layout<N>, image: &Image<N>, kept: Option<Field>) {
        self.begin_group();
        for index in 0..N / 4 {
            if (self.image.quad(index) ^ image.quad(index)) & UNMARKED_QUAD != 0 {
                self.load_quad(layout, image, index, &kept);
            }
        }
        self.end_group();
    }

    #[inline(never)]
    fn load_quad(
        &mut self,
        layout: &Layout<N>,
        image: &Image<N>,
        index: usize,
        kept: &Option<Field>,
    ) {
        for slot in 4 * index..4 * index + 4 {
            let (ours, theirs) = (self.image.cell(slot), image.cell(slot));
            let mut change = (ours ^ theirs) & !MARKED;
            if let Some(kept) = kept.filter(|kept| usize::from(kept.slot) == slot) {
                change &= !((kept.max() << kept.shift) as u8);
            }
            if change != 0 && theirs & SET != 0 {
                self.image.put(slot, ours ^ change);
                self.mark(layout, slot);
            }
        }
    }

    /// Has a marked word take the value `data` before any other frame, and says whether it will.
    /// That is dropped if the word can share a frame with the one to which it is tied.
    pub fn lead_with(&mut self, slot: u16, data: u8) -> bool {
        let has_room = !core::mem::replace(&mut self.has_led, true) || self.lead.cell != 0;
        if has_room {
            self.lead = Aside { slot, cell: MARKED | data };
        }
        has_room
    }

    /// Sets PREVENTUPDATE until further notice, or clears it after all that is marked.
    pub fn set_held(&mut self, layout: &Layout<N>, is_held: bool) {
        let Some((hold, release)) = layout.hold_and_release else {
            return;
        };
        if core::mem::replace(&mut self.is_held, is_held) == is_held {
            return;
        }
        if is_held && self.image.is_marked(release.into()) {
            self.take(release.into());
            self.left -= 1;
        } else {
            self.mark(layout, if is_held { hold } else { release }.into());
        }
        self.behind = self.next_marked(0);
        self.ahead = self.behind;
        self.start_over();
    }

    /// Takes nothing about the chip as known, so that a whole power-up is left to send.
    pub const fn forget(&mut self, layout: &Layout<N>) {
        let spared = match layout.hold_and_release {
            Some((_, release)) if self.is_held => release as usize,
            _ => N,
        };
        let (mut slot, mut left, mut first) = (N, 0, N);
        while slot > 0 {
            slot -= 1;
            if self.image.0[slot] >= SET && slot != spared {
                self.image.0[slot] |= MARKED;
                (left, first) = (left + 1, slot);
            }
        }
        (self.left, self.blocks, self.ahead, self.behind) = (left, !0, first as u16, N as u16);
        (self.owed.cell, self.lead.cell, self.unheld) = (0, 0, 0);
        (self.position, self.has_gone_back, self.has_led) = (0, false, false);
    }

    const fn start_over(&mut self) {
        if self.behind < self.ahead {
            self.ahead = self.behind;
        }
        (self.position, self.behind) = (0, N as u16);
    }
}

/// Sending.
impl<const N: usize> BurstShadow<N> {
    /// Encodes the next frame and counts it as sent. Returns its length in words: zero if nothing
    /// is left.
    #[inline]
    pub const fn next_frame(
        &mut self,
        layout: &Layout<N>,
        limits: Limits,
        buffer: &mut FrameBuffer,
    ) -> u8 {
        let aside = self.take_aside(layout, limits);
        let (start, len) = if aside.cell != 0 {
            (aside.slot as usize, 1)
        } else if self.left == 0 {
            return 0;
        } else {
            self.hold_if_grouped(layout);
            (self.ahead as usize, frame_len(&self.image, layout, limits, self.ahead as usize))
        };

        let mut burst = buffer.burst(layout.slot(start).address(), layout.address_bits, len);
        let (mut end, mut left) = (start, self.left);
        while end < start + len {
            let mut cell = aside.cell;
            if cell == 0 {
                cell = self.take(end);
                left -= (cell / MARKED) as u16;
            }
            burst.push(cell);
            end += 1;
        }
        if aside.cell == 0 {
            if layout.slot(end).is(Slot::UPPER_HALF) {
                self.owed = Aside { slot: end as u16, cell: self.take(end) };
                (end, left) = (end + 1, left - 1);
            }
            self.move_to(end, left);
        }
        len as u8
    }

    #[inline(always)]
    const fn take_aside(&mut self, layout: &Layout<N>, limits: Limits) -> Aside {
        let mut aside = self.owed;
        self.owed.cell = 0;
        if aside.cell == 0 && self.lead.cell != 0 {
            aside = self.lead;
            self.lead.cell = 0;
            if limits.max_burst > 1 && layout.slot(aside.slot as usize).is(Slot::TIED) {
                aside.cell = 0;
            }
        }
        aside
    }

    /// Unmarks a word, and returns its cell as it was.
    #[inline(always)]
    const fn take(&mut self, slot: usize) -> u8 {
        let cell = self.image.cell(slot);
        self.image.put(slot, cell & (SET | DATA));
        cell
    }

    #[inline(always)]
    const fn move_to(&mut self, position: usize, left: u16) {
        (self.position, self.left, self.ahead) = (position as u16, left, N as u16);
        if left == 0 {
            (self.blocks, self.unheld) = (0, 0);
        } else {
            self.ahead = self.next_marked(position);
        }
        if self.ahead as usize == N {
            (self.has_gone_back, self.has_led) = (false, false);
            self.round = self.round.wrapping_add(1);
            self.start_over();
        }
    }

    /// Brackets the rest of the round with PREVENTUPDATE if a VD could fall between two registers.
    #[inline(always)]
    const fn hold_if_grouped(&mut self, layout: &Layout<N>) {
        let (2.., false, Some((hold, release))) =
            (self.unheld, self.is_held, layout.hold_and_release)
        else {
            return;
        };
        if self.position <= release && !self.image.is_marked(release as usize) {
            self.unheld = 0;
            if self.position > hold {
                self.start_over();
            }
            self.mark(layout, hold as usize);
            self.mark(layout, release as usize);
        }
    }

    /// The first marked slot from `slot` on, or `N`.
    #[inline(never)]
    const fn next_marked(&mut self, mut slot: usize) -> u16 {
        while slot < N {
            let (block, end) = (1 << (slot / Self::BLOCK), (slot | (Self::BLOCK - 1)) + 1);
            if self.blocks & block != 0 {
                let is_whole = slot % Self::BLOCK == 0;
                while slot < end {
                    if self.image.is_marked(slot) {
                        return slot as u16;
                    }
                    slot += 1;
                }
                if is_whole {
                    self.blocks -= block;
                }
            }
            slot = end;
        }
        N as u16
    }

    /// Records all that is left to send.
    pub const fn record<const SIZE: usize>(
        mut self,
        layout: &Layout<N>,
        mut recording: Recording<SIZE>,
    ) -> Recording<SIZE> {
        let mut buffer = FrameBuffer::new();
        while let words @ 1.. = self.next_frame(layout, recording.limits(), &mut buffer) {
            recording.push(buffer.frame(), words);
        }
        recording
    }
}
