//! Putting a map's words in the order of the power-up sequence.

use afe_common::Invalid;
use afe_common::internal::burst::{Field, Layout, Slot};
use afe_common::internal::{attempt, check};

use super::entry::{ADDRESSES, Stage};
use super::survey::{Survey, Word};
use super::{Map, WORDS};
use crate::registers::*;
use crate::values::Values;

/// The AD9848's power-up sequence, with a [`Stage`] between each two of its steps.
#[derive(Clone, Copy)]
pub enum Step {
    First,
    Reset,
    AfterReset,
    Hold,
    Configure,
    AfterConfigure,
    Enable,
    AfterEnable,
    Release,
    Last,
}

impl Step {
    pub const fn of(register: Register, stage: Option<Stage>) -> Self {
        match (register, stage) {
            // A chip that was left in power-down 3 has no clock for its timing core to start on.
            (OPRMODE, _) | (_, Some(Stage::First)) => Self::First,
            (TGCORE_RSTB, _) => Self::Reset,
            (_, Some(Stage::AfterReset)) => Self::AfterReset,
            (PREVENTUPDATE, _) => Self::Hold,
            (OUT_CONT, _) => Self::Enable,
            (_, None | Some(Stage::Configure)) => Self::Configure,
            (_, Some(Stage::AfterConfigure)) => Self::AfterConfigure,
            (_, Some(Stage::AfterEnable)) => Self::AfterEnable,
            (_, Some(Stage::Last)) => Self::Last,
        }
    }
}

pub const fn arrange(survey: &Survey, assumes_ad9848: bool) -> Result<Map, Invalid> {
    let mut order = Order {
        map: Map {
            layout: Layout {
                address_bits: ADDRESS_BITS,
                hold_and_release: None,
                slots: [Slot::new(0); _],
            },
            fields: [Field { slot: 0, shift: 0, width: 0 }; _],
            defaults: Values::NONE,
            custom_names: [""; _],
            custom_stages: [Stage::Configure; _],
            assumes_ad9848,
        },
        len: 0,
        slot_of: [0; _],
    };
    let mut step = 0;
    while step <= Step::Last as u8 {
        attempt!(order.push_step(survey, step));
        step += 1;
    }
    order.place_registers(survey);
    Ok(order.map)
}

struct Order {
    map: Map,
    len: u16,
    /// The first slot of each address.
    slot_of: [u16; ADDRESSES],
}

impl Order {
    const fn push_step(&mut self, survey: &Survey, step: u8) -> Result<(), Invalid> {
        let mut address = 0;
        while address < ADDRESSES {
            let lower = survey.words[address];
            let upper = survey.words[(address + lower.is_lower_half as usize) % ADDRESSES];
            // The halves differ only if OUT_CONT is in one of them.
            let due = if let Step::Enable = upper.step { upper.step } else { lower.step };
            if lower.used_bits != 0 && !lower.is_upper_half && due as u8 == step {
                let slot = describe(address, lower, upper);
                self.slot_of[address] = attempt!(self.push(slot));
                if lower.is_lower_half {
                    let slot = describe(address + 1, lower, upper).upper_half();
                    self.slot_of[(address + 1) % ADDRESSES] = attempt!(self.push(slot));
                }
            }
            address += 1;
        }

        // Each of these two is written twice: the first time above, and the second here.
        if step == Step::Reset as u8
            && let Some(entry) = survey.entries[TGCORE_RSTB.0]
        {
            attempt!(self.push_pair(entry.address(), entry.offset(), [0, 1]));
        }
        if step == Step::Release as u8
            && let Some(entry) = survey.entries[PREVENTUPDATE.0]
        {
            let slots = attempt!(self.push_pair(entry.address(), entry.offset(), [1, 0]));
            self.map.layout.hold_and_release = Some(slots);
        }
        Ok(())
    }

    const fn push(&mut self, slot: Slot) -> Result<u16, Invalid> {
        if self.len as usize >= WORDS {
            return Err(check::broken_rule("register map", "too many registers straddle words"));
        }
        self.map.layout.slots[self.len as usize] = slot;
        self.len += 1;
        Ok(self.len - 1)
    }

    /// Adds the second slot of a one-bit register, gives both their values, and returns them.
    const fn push_pair(
        &mut self,
        address: u16,
        shift: u8,
        values: [u16; 2],
    ) -> Result<(u16, u16), Invalid> {
        let first = self.slot_of[address as usize % ADDRESSES];
        let second = attempt!(self.push(self.map.layout.slot(first as usize)));
        self.map.defaults.image.set(Field { slot: first, shift, width: 1 }, values[0]);
        self.map.defaults.image.set(Field { slot: second, shift, width: 1 }, values[1]);
        Ok((first, second))
    }

    const fn place_registers(&mut self, survey: &Survey) {
        let mut register = Register(0);
        while register.0 < REGISTERS {
            if let Some(entry) = survey.entries[register.0] {
                let slot = self.slot_of[entry.address() as usize % ADDRESSES];
                let field = Field { slot, shift: entry.offset(), width: entry.width() };
                self.map.fields[register.0] = field;
                if let (Some(n), Some(stage)) = (register.0.checked_sub(KNOWN), entry.stage()) {
                    (self.map.custom_names[n], self.map.custom_stages[n]) = (entry.name(), stage);
                }
                match (register, entry.default_value()) {
                    (TGCORE_RSTB | PREVENTUPDATE, _) => {}
                    (OUT_CONT, _) => self.map.defaults.set(register, field, 1),
                    (OPRMODE, Some(value)) => {
                        self.map.defaults.set(register, field, POWERDOWN.replaced(value, 0));
                    }
                    (_, Some(value)) => self.map.defaults.set(register, field, value),
                    (_, None) => {}
                }
            }
            register = register.nth(1);
        }
    }
}

/// The slot of a word whose register, double-wide or not, ends in `upper`.
const fn describe(address: usize, lower: Word, upper: Word) -> Slot {
    let mut slot = Slot::new(address as u16);
    if lower.waits_for_vd {
        slot = slot.waiting_for_vd();
    }
    if lower.may_act_again || upper.may_act_again {
        slot = slot.with_side_effect();
    }
    slot
}
