//! Giving each different sequence one of the chip's 12 slots.

use afe_common::Invalid;
use afe_common::internal::attempt;
use afe_common::internal::check::{self, Unit};

use super::pool::Pool;
use super::sequence::UNUSED;
use super::{OUTPUTS, Sequence};
use crate::Map;
use crate::builder::Draft;
use crate::registers::*;

const SLOTS: usize = 12;
const SLOTS_WITH_THIRD_TOGGLE: usize = 8;
const TOGGLES: [Register; 3] = [VTPTOG1, VTPTOG2, VTPTOG3];
/// The last toggle of 10 bits. All ones means unused.
const MAX_NARROW_TOGGLE: u16 = 1022;
/// A pointer past the sequences holds its output at the level of the invert bit.
const STEADY: u16 = 15;
/// With no repeats, a sequence rests at its starting level.
const UNUSED_SHAPE: [u16; 5] = [UNUSED, UNUSED, UNUSED, 0, 0];

/// First [`add`](Self::add) every sequence, then [`program`](Self::program) them, then ask for
/// their [`pointers`](Self::pointers).
pub struct Slots {
    shapes: Pool<SLOTS, 5>,
    /// For each shape, the starting level of its first use, and its slot.
    starts_high: [bool; SLOTS],
    slot_of: [usize; SLOTS],
}

impl Slots {
    pub const fn new() -> Self {
        let shapes = Pool::new(UNUSED_SHAPE, "vertical sequences", "more than 12 are different");
        Self { shapes, starts_high: [false; SLOTS], slot_of: [0; SLOTS] }
    }

    pub const fn add(&mut self, clocks: &[Sequence; OUTPUTS]) -> Result<(), Invalid> {
        let mut x = 0;
        while x < OUTPUTS {
            if !clocks[x].is_steady() {
                let taken = self.shapes.taken();
                let shape = attempt!(self.shapes.share(&clocks[x].shape()));
                if shape == taken {
                    self.starts_high[shape % SLOTS] = clocks[x].starts_high;
                }
            }
            x += 1;
        }
        Ok(())
    }

    /// Each clock's SPTR and INV.
    pub const fn pointers(
        &mut self,
        clocks: &[Sequence; OUTPUTS],
    ) -> Result<[[u16; 2]; OUTPUTS], Invalid> {
        let mut pointers = [[0; 2]; OUTPUTS];
        let mut x = 0;
        while x < OUTPUTS {
            let clock = &clocks[x];
            pointers[x] = if clock.is_steady() {
                [STEADY, clock.starts_high as u16]
            } else {
                let shape = attempt!(self.shapes.share(&clock.shape())) % SLOTS;
                [self.slot_of[shape] as u16, (clock.starts_high != self.starts_high[shape]) as u16]
            };
            x += 1;
        }
        Ok(pointers)
    }

    pub const fn program(&mut self, draft: &mut Draft<'_>) -> Result<(), Invalid> {
        let mut shape_in = [None; SLOTS];
        // The shapes that fewest slots can hold choose first.
        let mut demand = Demand::WideAndThird as u8 + 1;
        while demand > 0 {
            demand -= 1;
            let mut shape = 0;
            while shape < self.shapes.taken() {
                let values = self.shapes.get(shape);
                if Demand::of(values) as u8 == demand {
                    let slot = attempt!(choose(draft.map, values, &shape_in));
                    (shape_in[slot % SLOTS], self.slot_of[shape % SLOTS]) = (Some(shape), slot);
                }
                shape += 1;
            }
        }

        let mut slot = 0;
        while slot < SLOTS {
            let (is_used, starts_high, [first, second, third, length, repeats]) =
                match shape_in[slot] {
                    Some(shape) => (true, self.starts_high[shape % SLOTS], *self.shapes.get(shape)),
                    None => (false, false, UNUSED_SHAPE),
                };
            let values = [starts_high as u16, first, second, length, repeats];
            draft.put_each(is_used, &[VTPPOL, VTPTOG1, VTPTOG2, VTPLEN, VTPREP], slot, &values);
            if slot < SLOTS_WITH_THIRD_TOGGLE {
                draft.put_if(is_used, VTPTOG3.nth(slot), third);
            }
            slot += 1;
        }
        Ok(())
    }
}

/// What a shape needs of its slot.
#[derive(Clone, Copy)]
enum Demand {
    Nothing,
    Third,
    Wide,
    WideAndThird,
}

impl Demand {
    const fn of(shape: &[u16; 5]) -> Self {
        match (last_toggle(shape) > MAX_NARROW_TOGGLE, shape[2] != UNUSED) {
            (false, false) => Self::Nothing,
            (false, true) => Self::Third,
            (true, false) => Self::Wide,
            (true, true) => Self::WideAndThird,
        }
    }
}

const fn last_toggle(shape: &[u16; 5]) -> u16 {
    match *shape {
        [last, UNUSED, ..] | [_, last, UNUSED, ..] | [_, _, last, ..] => last,
    }
}

const fn choose(
    map: &Map,
    shape: &[u16; 5],
    shape_in: &[Option<usize>; SLOTS],
) -> Result<usize, Invalid> {
    let demand = Demand::of(shape);
    let mut tried = 0;
    while tried < SLOTS {
        // From the top, a wide shape leaves the slots with a third toggle to those that need one.
        let slot = if let Demand::Wide = demand { SLOTS - 1 - tried } else { tried };
        if shape_in[slot].is_none() && fits(map, shape, slot) {
            return Ok(slot);
        }
        tried += 1;
    }
    Err(match demand {
        Demand::Nothing | Demand::Third => {
            check::broken_rule("vertical sequences", "no slot with a third toggle is left, of 8")
        }
        Demand::Wide | Demand::WideAndThird => check::bad_value(
            "vertical toggle",
            last_toggle(shape) as i64,
            Unit::Pixels,
            "above 1022 it needs a free sequence whose toggles are 12 bits wide in the map",
        ),
    })
}

const fn fits(map: &Map, shape: &[u16; 5], slot: usize) -> bool {
    let mut i = 0;
    while i < TOGGLES.len() && shape[i] != UNUSED {
        if i == 2 && slot >= SLOTS_WITH_THIRD_TOGGLE {
            return false;
        }
        let max = match map.places.field(TOGGLES[i].nth(slot)) {
            Some(field) => field.max() - 1,
            // With no sequence in the map yet, go on, so that all that it lacks can be listed.
            None if map.places.field(VTPTOG1).is_none() => UNUSED,
            None => MAX_NARROW_TOGGLE,
        };
        if shape[i] > max {
            return false;
        }
        i += 1;
    }
    true
}
