//! The contents of the registers.

use super::memory::Memory;
use super::register::{Layout, Register};
use super::system::System;

/// A value of which only some bits may be known.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bits {
    pub value: u32,
    pub known: u32,
}

impl Bits {
    fn copy(&mut self, from: Self, mask: u32) {
        self.value = self.value & !mask | from.value & mask;
        self.known = self.known & !mask | from.known & mask;
    }

    pub fn get(self, mask: u32) -> Option<u32> {
        (self.known & mask == mask).then_some(self.value & mask)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Origin {
    Reset,
    Random,
    Written,
}

#[derive(Clone, Copy, Debug)]
struct Cell {
    pending: Bits,
    active: Bits,
    origin: Origin,
}

impl Cell {
    fn settled(value: u32, known: u32, origin: Origin) -> Self {
        let bits = Bits { value, known };
        Self { pending: bits, active: bits, origin }
    }
}

/// The pending and active bits of each of a layout's slots.
#[derive(Clone, Debug)]
pub(crate) struct Bank {
    cells: Vec<Cell>,
    /// The slots whose new bits wait for the latch to rise.
    unlatched: Vec<usize>,
}

impl Bank {
    /// The contents after a reset.
    pub fn new(layout: &Layout) -> Self {
        let slots = layout.slots.iter();
        let cells = slots.map(|slot| Cell::settled(slot.reset, slot.reset_known, Origin::Reset));
        Self { cells: cells.collect(), unlatched: Vec::new() }
    }

    pub fn random(layout: &Layout, seed: u64) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let slots = layout.slots.iter();
        let cells = slots.map(|slot| Cell::settled(rng.u32(..) & slot.used, !0, Origin::Random));
        Self { cells: cells.collect(), unlatched: Vec::new() }
    }

    pub fn store(&mut self, slot: usize, bits: Bits) {
        self.cells[slot].pending = bits;
        self.cells[slot].origin = Origin::Written;
        if !self.unlatched.contains(&slot) {
            self.unlatched.push(slot);
        }
    }

    pub fn latch(&mut self, layout: &Layout) {
        for slot in self.unlatched.drain(..) {
            let cell = &mut self.cells[slot];
            cell.active.copy(cell.pending, layout.slots[slot].at_latch);
        }
    }

    pub fn vd(&mut self, layout: &Layout) {
        for (cell, slot) in self.cells.iter_mut().zip(&layout.slots) {
            cell.active.copy(cell.pending, !(slot.at_latch | slot.at_sensor_gate));
        }
    }

    pub fn sensor_gate(&mut self, layout: &Layout) {
        for (cell, slot) in self.cells.iter_mut().zip(&layout.slots) {
            cell.active.copy(cell.pending, slot.at_sensor_gate);
        }
    }

    pub fn clear_triggers(&mut self, layout: &Layout) {
        for (cell, slot) in self.cells.iter_mut().zip(&layout.slots) {
            cell.pending.value &= !slot.triggers;
            cell.active.value &= !slot.triggers;
        }
    }

    pub fn is_written(&self, slot: usize) -> bool {
        self.cells[slot].origin == Origin::Written
    }
}

/// Which values a [`View`] shows.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Stage {
    Pending,
    Active,
    /// Pending, with random contents hidden: nobody chose those, so no rule is judged on them.
    Chosen,
}

/// Read access to one stage of the registers. `None` is a value that nobody can know.
#[derive(Clone, Copy, Debug)]
pub(crate) struct View<'a> {
    pub layout: &'a Layout,
    pub system: &'a System,
    pub bank: &'a Bank,
    pub memory: &'a Memory,
    pub stage: Stage,
}

impl View<'_> {
    /// The value of the register with this name.
    pub fn get(&self, name: &str) -> Option<u32> {
        self.value(self.layout.find(name)?)
    }

    pub fn value(&self, register: &Register) -> Option<u32> {
        let (slot, shift) = self.layout.locate(register);
        Some(self.bits(slot).get(register.all_ones() << shift)? >> shift)
    }

    /// The whole value at an address: both words, if it is half of a double-wide register.
    pub fn at(&self, address: u16) -> Option<u32> {
        let slot = self.layout.slot_at(address)?;
        self.bits(slot).get(self.layout.slots[slot].used)
    }

    /// The one word at an address.
    pub fn word(&self, address: u16) -> Option<u16> {
        let index = self.layout.slot_at(address)?;
        let slot = &self.layout.slots[index];
        let shift = self.layout.word_bits * u8::from(address != slot.address);
        let mask = slot.used & ((1 << self.layout.word_bits) - 1) << shift;
        Some((self.bits(index).get(mask)? >> shift) as u16)
    }

    fn bits(&self, slot: usize) -> Bits {
        let cell = &self.bank.cells[slot];
        match self.stage {
            Stage::Active => cell.active,
            Stage::Chosen if cell.origin == Origin::Random => Bits { value: 0, known: 0 },
            Stage::Pending | Stage::Chosen => cell.pending,
        }
    }
}
