//! Giving each different sequence one of the chip's 12 slots.

use afe_common::Invalid;
use afe_common::internal::attempt;
use afe_common::internal::check::{self, Unit};

use super::plan::SHAPE;
use super::sequence::UNUSED;
use super::{OUTPUTS, Sequence};
use crate::Map;
use crate::builder::Draft;
use crate::registers::*;

const SLOTS: usize = 12;
const SLOTS_WITH_THIRD_TOGGLE: usize = 8;
const TOGGLES: usize = 3;
/// The last toggle of 10 bits. All ones means unused.
const MAX_NARROW_TOGGLE: u16 = 1022;
/// A pointer past the sequences holds its output at the level of the invert bit.
const STEADY: u16 = 15;

/// What a shape needs of its slot, as bits. Those that fewest slots can hold choose first.
const THIRD: usize = 1;
const WIDE: usize = 2;

/// A sequence without its start: the values of its registers. The last is the starting level of its
/// first use, and other uses invert that.
type Shape = [u16; 6];
const FAMILIES: [Register; 6] = [VTPTOG1, VTPTOG2, VTPTOG3, VTPLEN, VTPREP, VTPPOL];
/// With no repeats, a sequence rests at its starting level.
const UNUSED_SHAPE: Shape = [UNUSED, UNUSED, UNUSED, 0, 0, 0];

/// A field's different shapes, in order of first use.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Shapes {
    len: usize,
    list: [Shape; SLOTS],
}

/// The slot of each shape, by the low four bits of its cell.
pub type Slots = [u8; 16];

impl Shapes {
    pub const NONE: Self = Self { len: 0, list: [UNUSED_SHAPE; SLOTS] };

    /// The cells of a clock's SPTR and INV, unless its shape is one too many.
    pub const fn pointer(&mut self, clock: &Sequence) -> Result<[u16; 2], Invalid> {
        let level = clock.starts_high as u16;
        if clock.is_steady() {
            return Ok([STEADY, level]);
        }
        let ([a, b, c, d, e], mut n) = (clock.shape, 0);
        while n < SLOTS {
            if n == self.len {
                (self.list[n], self.len) = ([a, b, c, d, e, level], n + 1);
            }
            let held = &self.list[n];
            if held[0] == a && held[1] == b && held[2] == c && held[3] == d && held[4] == e {
                return Ok([SHAPE + n as u16, level ^ held[5]]);
            }
            n += 1;
        }
        // This refusal comes before any that depends on the map.
        self.len = 0;
        Err(check::broken_rule("vertical sequences", "more than 12 are different"))
    }

    pub const fn add(&mut self, clocks: &[Sequence; OUTPUTS]) -> Result<(), Invalid> {
        let mut x = 0;
        while x < OUTPUTS {
            attempt!(self.pointer(&clocks[x]));
            x += 1;
        }
        Ok(())
    }

    #[inline(never)]
    pub const fn program(&self, draft: &mut Draft<'_>, slots: &mut Slots) -> Result<(), Invalid> {
        let (mut demand, mut free) = (WIDE + THIRD + 1, (1 << SLOTS) - 1);
        while demand > 0 {
            demand -= 1;
            let mut n = 0;
            while n < SLOTS && n < self.len {
                let shape = &self.list[n];
                if demand_of(shape) == demand {
                    let slot = attempt!(choose(draft.map, shape, demand, free));
                    (slots[n], free) = (slot as u8, free - (1 << slot));
                    put(draft, true, slot, shape);
                }
                n += 1;
            }
        }
        let mut slot = 0;
        while free != 0 {
            if free % 2 == 1 {
                put(draft, false, slot, &UNUSED_SHAPE);
            }
            (slot, free) = (slot + 1, free / 2);
        }
        Ok(())
    }
}

const fn put(draft: &mut Draft<'_>, is_needed: bool, slot: usize, shape: &Shape) {
    let mut i = 0;
    while i < FAMILIES.len() {
        if i != 2 || slot < SLOTS_WITH_THIRD_TOGGLE {
            draft.put_if(is_needed, FAMILIES[i].nth(slot), shape[i]);
        }
        i += 1;
    }
}

const fn last_toggle(shape: &Shape) -> u16 {
    match *shape {
        [last, UNUSED, ..] | [_, last, UNUSED, ..] | [_, _, last, ..] => last,
    }
}

const fn demand_of(shape: &Shape) -> usize {
    let third = if shape[2] == UNUSED { 0 } else { THIRD };
    if last_toggle(shape) > MAX_NARROW_TOGGLE { WIDE + third } else { third }
}

const fn choose(map: &Map, shape: &Shape, demand: usize, free: u32) -> Result<usize, Invalid> {
    let (mut tried, slots) = (0, if demand & THIRD == 0 { SLOTS } else { SLOTS_WITH_THIRD_TOGGLE });
    while tried < slots {
        // From the top, a wide shape leaves the slots with a third toggle to those that need one.
        let slot = if demand == WIDE { SLOTS - 1 - tried } else { tried };
        if free >> slot & 1 == 1 && fits(map, shape, slot) {
            return Ok(slot);
        }
        tried += 1;
    }
    Err(if demand < WIDE {
        check::broken_rule("vertical sequences", "no slot with a third toggle is left, of 8")
    } else {
        let rule = "above 1022 it needs a free sequence whose toggles are 12 bits wide in the map";
        check::bad_value("vertical toggle", last_toggle(shape) as i64, Unit::Pixels, rule)
    })
}

const fn fits(map: &Map, shape: &Shape, slot: usize) -> bool {
    let mut i = 0;
    while i < TOGGLES && shape[i] != UNUSED {
        let is_wide = match map.places.field(FAMILIES[i].nth(slot)) {
            Some(field) => field.width == 12,
            // With no sequence in the map yet, go on, so that all that it lacks can be listed.
            None => map.places.field(VTPTOG1).is_none(),
        };
        if shape[i] > MAX_NARROW_TOGGLE && !is_wide {
            return false;
        }
        i += 1;
    }
    true
}
