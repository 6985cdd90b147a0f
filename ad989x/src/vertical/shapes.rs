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
const THIRD: u16 = 1;
const WIDE: u16 = 2;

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
#[derive(Clone, Copy)]
pub struct Slots([u8; 16]);

impl Slots {
    pub const fn of(&self, shape: u16) -> u16 {
        self.0[shape as usize % 16] as u16
    }
}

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
    pub const fn program(&self, draft: &mut Draft<'_>) -> Result<Slots, Invalid> {
        let (mut slots, mut taken) = (Slots([0; 16]), 0_u32);
        let mut demand = WIDE + THIRD + 1;
        while demand > 0 {
            demand -= 1;
            let mut n = 0;
            while n < self.len && n < SLOTS {
                let shape = &self.list[n];
                if demand_of(shape) == demand {
                    let Some(slot) = choose(draft.map, shape, demand, taken) else {
                        return Err(no_slot(shape, demand));
                    };
                    (slots.0[n], taken) = (slot as u8, taken | 1 << slot);
                    put(draft, true, slot, shape);
                }
                n += 1;
            }
        }
        let mut slot = 0;
        while slot < SLOTS {
            if taken >> slot & 1 == 0 {
                put(draft, false, slot, &UNUSED_SHAPE);
            }
            slot += 1;
        }
        Ok(slots)
    }
}

const fn has(slot: usize, family: Register) -> bool {
    slot < SLOTS_WITH_THIRD_TOGGLE || family.0 != VTPTOG3.0
}

const fn put(draft: &mut Draft<'_>, is_needed: bool, slot: usize, shape: &Shape) {
    let mut i = 0;
    while i < FAMILIES.len() {
        if has(slot, FAMILIES[i]) {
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

const fn demand_of(shape: &Shape) -> u16 {
    (last_toggle(shape) > MAX_NARROW_TOGGLE) as u16 * WIDE + (shape[2] != UNUSED) as u16 * THIRD
}

const fn choose(map: &Map, shape: &Shape, demand: u16, taken: u32) -> Option<usize> {
    let mut tried = 0;
    while tried < SLOTS {
        // From the top, a wide shape leaves the slots with a third toggle to those that need one.
        let slot = if demand == WIDE { SLOTS - 1 - tried } else { tried };
        if taken >> slot & 1 == 0 && fits(map, shape, slot) {
            return Some(slot);
        }
        tried += 1;
    }
    None
}

const fn fits(map: &Map, shape: &Shape, slot: usize) -> bool {
    let mut i = 0;
    while i < TOGGLES && shape[i] != UNUSED {
        let max = match map.places.field(FAMILIES[i].nth(slot)) {
            Some(field) => field.max() - 1,
            // With no sequence in the map yet, go on, so that all that it lacks can be listed.
            None if map.places.field(VTPTOG1).is_none() => UNUSED,
            None => MAX_NARROW_TOGGLE,
        };
        if shape[i] > max || !has(slot, FAMILIES[i]) {
            return false;
        }
        i += 1;
    }
    true
}

const fn no_slot(shape: &Shape, demand: u16) -> Invalid {
    if demand < WIDE {
        let rule = "no slot with a third toggle is left, of 8";
        return check::broken_rule("vertical sequences", rule);
    }
    let rule = "above 1022 it needs a free sequence whose toggles are 12 bits wide in the map";
    check::bad_value("vertical toggle", last_toggle(shape) as i64, Unit::Pixels, rule)
}
