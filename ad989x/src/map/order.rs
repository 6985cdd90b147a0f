//! Putting a map's words in the order of the power-up sequence.

use afe_common::Invalid;
use afe_common::internal::burst::{Field, Layout, Slot};
use afe_common::internal::{attempt, check};

use super::entry::{ADDRESSES, Entry};
use super::places::{Place, Places, UsedBits, WORDS};
use super::survey::{STEPS, Step, Survey};
use crate::registers::*;

pub const fn arrange(survey: &Survey) -> Result<Places, Invalid> {
    let mut order = Order {
        slots: [Slot::new(0, 0); WORDS],
        used_bits: UsedBits::NONE,
        len: 0,
        slot_of: [0; ADDRESSES],
        hold_and_release: (0, 0),
    };
    let (mut step, mut ends) = (0, [0; STEPS]);
    while step < STEPS {
        attempt!(order.push_step(survey, step as u8));
        (ends[step], step) = (order.len, step + 1);
    }
    Ok(order.place_registers(survey, ends))
}

struct Order {
    slots: [Slot; WORDS],
    used_bits: UsedBits,
    len: u16,
    /// The first slot of each address.
    slot_of: [u16; ADDRESSES],
    hold_and_release: (u16, u16),
}

impl Order {
    const fn push_step(&mut self, survey: &Survey, step: u8) -> Result<(), Invalid> {
        let mut address = 0;
        while address < ADDRESSES {
            let lower = &survey.words[address];
            let upper = &survey.words[(address + lower.is_lower_half as usize) % ADDRESSES];
            // The halves differ only if OUT_CONT is in one of them.
            let due = if let Step::Enable = upper.step { upper.step } else { lower.step };
            if lower.used_bits != 0 && !lower.is_upper_half && due as u8 == step {
                let flags = lower.flags | upper.flags;
                if lower.is_lower_half {
                    attempt!(self.push(survey, address, flags));
                    attempt!(self.push(survey, address + 1, flags | Slot::UPPER_HALF | Slot::TIED));
                } else {
                    attempt!(self.push(survey, address, flags));
                }
            }
            address += 1;
        }

        // Each of these two is written twice: the first time above, and the second here.
        let is_release = step == Step::Release as u8;
        let again = &survey.entries[if is_release { PREVENTUPDATE.0 } else { TGCORE_RSTB.0 }];
        if let (true, Some(entry)) = (is_release || step == Step::Reset as u8, again) {
            let address = entry.address() as usize % ADDRESSES;
            let first = self.slot_of[address];
            attempt!(self.push(survey, address, Slot::STEP));
            if is_release {
                self.hold_and_release = (first, self.slot_of[address]);
            }
            self.slot_of[address] = first;
        }
        Ok(())
    }

    const fn push(&mut self, survey: &Survey, address: usize, flags: u16) -> Result<(), Invalid> {
        let (slot, address) = (self.len as usize, address % ADDRESSES);
        if slot >= WORDS - 1 {
            return Err(check::broken_rule("register map", "too many registers straddle words"));
        }
        self.slots[slot] = Slot::new(address as u16, flags);
        self.used_bits.insert(slot, survey.words[address].used_bits);
        self.slot_of[address] = self.len;
        self.len += 1;
        Ok(())
    }

    const fn place_registers(mut self, survey: &Survey, ends: [u16; STEPS]) -> Places {
        let mut registers = [Place::NOWHERE; REGISTERS];
        let (mut index, mut shared) = (0, RegisterSet::EMPTY);
        while index < REGISTERS {
            if let Some(entry) = &survey.entries[index] {
                let slot = self.slot_of[entry.address() as usize % ADDRESSES];
                let field = Field { slot, shift: entry.offset(), width: entry.width() };
                registers[index] = Place::new(field, default(Register(index), entry));
                if !survey.is_alone(entry) {
                    shared.insert(Register(index));
                }
            }
            index += 1;
        }

        // Neighbouring sampling edges share a frame, so that they act at the same latch.
        let is_shared = shared.contains(SHPPOSLOC) || shared.contains(SHDPOSLOC);
        let sampling = match (registers[SHPPOSLOC.0].field(), registers[SHDPOSLOC.0].field()) {
            (Some(shp), Some(shd)) if shp.shift + shd.shift == 0 && !is_shared => {
                let second = if shp.slot < shd.slot { shd.slot } else { shp.slot } as usize % WORDS;
                if shp.slot.abs_diff(shd.slot) == 1 {
                    self.slots[second] = Slot::new(self.slots[second].address(), Slot::TIED);
                }
                Some([shp, shd])
            }
            _ => None,
        };
        let layout = Layout::new(&self.slots, self.hold_and_release);
        let triggers_only = survey.triggers_only();
        Places {
            ends,
            triggers_only,
            pxga_block: pxga_block(&registers),
            timing_slots: timing_slots(&registers),
            sampling,
            shared,
            registers,
            layout,
            used_bits: self.used_bits,
        }
    }
}

const fn timing_slots(registers: &[Place; REGISTERS]) -> core::ops::Range<u16> {
    let (mut start, mut end, mut n) = (u16::MAX, 0, 0);
    while n < REGISTERS {
        if let (true, Some(field)) = (Register(n).shapes_exposure(), registers[n].field()) {
            start = if field.slot < start { field.slot } else { start };
            end = if field.last_slot() < end { end } else { field.last_slot() + 1 };
        }
        n += 1;
    }
    start..end
}

const fn pxga_block(registers: &[Place; REGISTERS]) -> Option<u16> {
    let Some(Field { slot: ctlmode, .. }) = registers[CTLMODE.0].field() else { return None };
    let mut n = 0;
    // The gains follow CTLMODE in the list of registers too.
    while n < 5 {
        match registers[CTLMODE.0 + n].field() {
            Some(Field { slot, shift: 0, .. }) if slot == ctlmode + n as u16 => n += 1,
            _ => return None,
        }
    }
    Some(ctlmode)
}

const fn default(register: Register, entry: &Entry) -> Option<u16> {
    match (register, entry.default_value()) {
        _ if register.is_command() => None,
        (OUT_CONT, _) => Some(1),
        (OPRMODE, Some(value)) => Some(POWERDOWN.replaced(value, 0)),
        (_, default) => default,
    }
}
