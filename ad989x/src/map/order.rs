//! Putting a map's words in the order of the power-up sequence.

use afe_common::Invalid;
use afe_common::internal::burst::{Field, Layout, Slot};
use afe_common::internal::{attempt, check};

use super::entry::{ADDRESSES, WORD_BITS};
use super::places::{Places, WORDS};
use super::survey::{Step, Survey};
use super::values::Values;
use crate::registers::*;

pub const fn arrange(survey: &Survey) -> Result<Places, Invalid> {
    let mut order = Order {
        slots: [Slot::new(0, 0); WORDS],
        used_bits: [0; WORDS],
        len: 0,
        slot_of: [0; ADDRESSES],
        hold_and_release: (0, 0),
    };
    let (mut step, mut settings) = (0, (0, 0));
    while step <= Step::Last as u8 {
        let start = order.len;
        attempt!(order.push_step(survey, step));
        if step == Step::Configure as u8 {
            settings = (start, order.len);
        }
        step += 1;
    }
    Ok(order.place_registers(survey, settings))
}

struct Order {
    slots: [Slot; WORDS],
    used_bits: [u8; WORDS],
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
        self.used_bits[slot] = survey.words[address].used_bits;
        self.slot_of[address] = self.len;
        self.len += 1;
        Ok(())
    }

    const fn place_registers(mut self, survey: &Survey, settings: (u16, u16)) -> Places {
        let (mut spans, mut slots) = ([0; REGISTERS], [0; REGISTERS]);
        let (mut index, mut shared) = (0, RegisterSet::EMPTY);
        while index < REGISTERS {
            if let Some(entry) = &survey.entries[index] {
                slots[index] = self.slot_of[entry.address() as usize % ADDRESSES];
                spans[index] = entry.offset() * 16 + entry.width();
                if !survey.is_alone(entry) {
                    shared.insert(Register(index));
                }
            }
            index += 1;
        }

        // Neighbouring sampling edges share a frame, so that they act at the same latch.
        let shp = Field { slot: slots[SHPPOSLOC.0], shift: 0, width: WORD_BITS };
        let shd = Field { slot: slots[SHDPOSLOC.0], ..shp };
        let second = if shp.slot < shd.slot { shd.slot } else { shp.slot } as usize % WORDS;
        let is_plain = spans[SHPPOSLOC.0] == WORD_BITS && spans[SHDPOSLOC.0] == WORD_BITS;
        let is_plain = is_plain && !shared.contains(SHPPOSLOC) && !shared.contains(SHDPOSLOC);
        let sampling = if is_plain { Some([shp, shd]) } else { None };
        let address = self.slots[second].address();
        if is_plain && shp.slot.abs_diff(shd.slot) == 1 {
            self.slots[second] = Slot::new(address, Slot::TIED);
        }
        let layout = Layout::new(&self.slots, self.hold_and_release);
        let triggers_only = survey.triggers_only();
        Places {
            settings,
            triggers_only,
            sampling,
            shared,
            spans,
            slots,
            layout,
            used_bits: self.used_bits,
        }
    }
}

/// What every config starts from: the entries' defaults, and the words of the power-up sequence.
pub const fn defaults(survey: &Survey, places: &Places) -> Values {
    let (mut values, mut next) = (Values::NONE, 0);
    while let Some((register, field)) = places.next_placed(&mut next) {
        let default = match &survey.entries[register.0 % REGISTERS] {
            Some(entry) => entry.default_value(),
            None => None,
        };
        match (register, default) {
            (TGCORE_RSTB, _) => {
                values.image.set(field, 0);
                values.image.set(Field { slot: field.slot + 1, ..field }, 1);
            }
            (PREVENTUPDATE, _) => values.image.keep(field.slot as usize, 1 << field.shift),
            _ if register.is_trigger() => {}
            (OUT_CONT, _) => values.set(register, field, 1),
            (OPRMODE, Some(value)) => values.set(register, field, POWERDOWN.replaced(value, 0)),
            (_, Some(value)) => values.set(register, field, value),
            (_, None) => {}
        }
    }
    values
}
