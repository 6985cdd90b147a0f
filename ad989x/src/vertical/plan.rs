//! A field's register values, as far as they can be worked out without a map.

use afe_common::Invalid;
use afe_common::internal::{at, at_mut, attempt, check};

use super::shapes::{Shapes, Slots};
use crate::builder::Draft;
use crate::registers::*;

/// A cell is a value and these flags. This one says that the map may lack the register.
const OPTIONAL: u16 = 1 << 15;
/// The value is a shape's number, which stands for the slot that the shape gets.
pub const SHAPE: u16 = 1 << 14;
/// The cell of a register that the field leaves as it is.
const UNTOUCHED: u16 = u16::MAX;

/// The cells are those of the registers from HBLKMASK to SGMASK, less the sequences' own.
const SKIPPED: usize = HDLEN.0 - VTPPOL.0;
const CELLS: usize = SGMASK.0 + 1 - HBLKMASK.0 - SKIPPED;

/// The cell of a register that the chip acts on only if `is_needed`.
pub const fn needed_if(is_needed: bool, value: u16) -> u16 {
    if is_needed { value } else { value | OPTIONAL }
}

/// Slots that equal values share. Slot n is number n of each family.
pub struct Bank {
    pub families: &'static [Register],
    pub slots: usize,
    /// What a slot holds if nothing takes it.
    pub unused: &'static [u16],
    pub setting: &'static str,
    pub when_full: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Plan {
    pub verdict: Result<(), Invalid>,
    pub shapes: Shapes,
    cells: [u16; CELLS],
}

impl Plan {
    pub const EMPTY: Self =
        Self { verdict: Ok(()), shapes: Shapes::NONE, cells: [UNTOUCHED; CELLS] };

    const fn index(Register(register): Register) -> usize {
        register - HBLKMASK.0 - if register < VTPPOL.0 { 0 } else { SKIPPED }
    }

    const fn get(&self, register: Register) -> u16 {
        match at(&self.cells, Self::index(register)) {
            Some(cell) => *cell,
            None => UNTOUCHED,
        }
    }

    #[inline(never)]
    pub const fn put(&mut self, register: Register, cell: u16) {
        if let Some(place) = at_mut(&mut self.cells, Self::index(register)) {
            *place = cell;
        }
    }

    /// Gives `cells` to a slot if it is free, and says whether it now holds them.
    const fn offer(&mut self, bank: &Bank, slot: usize, mut cells: &[u16], flags: u16) -> bool {
        let mut families = bank.families;
        let is_free = matches!(families, [first, ..] if self.get(first.nth(slot)) == UNTOUCHED);
        while let ([family, more_families @ ..], [cell, more_cells @ ..]) = (families, cells) {
            if is_free {
                self.put(family.nth(slot), *cell | flags);
            } else if self.get(family.nth(slot)) != *cell {
                return false;
            }
            (families, cells) = (more_families, more_cells);
        }
        true
    }

    /// The slot that holds `cells`, which take the first free one if none does.
    pub const fn share(&mut self, bank: &Bank, cells: &[u16]) -> Result<u16, Invalid> {
        let mut slot = 0;
        while slot < bank.slots {
            if self.offer(bank, slot, cells, 0) {
                return Ok(slot as u16);
            }
            slot += 1;
        }
        Err(check::broken_rule(bank.setting, bank.when_full))
    }

    /// Fills the slots that are still free, so that they hold nothing left over.
    pub const fn close(&mut self, bank: &Bank) {
        let mut slot = 0;
        while slot < bank.slots {
            self.offer(bank, slot, bank.unused, OPTIONAL);
            slot += 1;
        }
    }

    pub const fn program(&self, draft: &mut Draft<'_>) -> Result<(), Invalid> {
        let mut slots = [0; 16];
        attempt!(self.shapes.program(draft, &mut slots));
        attempt!(self.verdict);
        let (before, after) = self.cells.split_at(VTPPOL.0 - HBLKMASK.0);
        put_run(draft, &slots, HBLKMASK, before);
        put_run(draft, &slots, HDLEN, after);
        Ok(())
    }
}

#[inline(never)]
const fn put_run(draft: &mut Draft<'_>, slots: &Slots, mut register: Register, mut cells: &[u16]) {
    while let [cell, rest @ ..] = cells {
        // The flags are cut off with the other bits that the register lacks.
        if *cell & SHAPE == 0 {
            draft.put_if(*cell < OPTIONAL, register, *cell);
        } else if *cell != UNTOUCHED {
            draft.put_if(*cell < OPTIONAL, register, slots[*cell as usize % 16] as u16);
        }
        (register, cells) = (register.nth(1), rest);
    }
}
