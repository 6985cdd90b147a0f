//! The line on which the sensor gates open.

use core::ops::Range;

use afe_common::internal::adi::NEVER;
use afe_common::internal::attempt;
use afe_common::internal::check::{self, Unit};
use afe_common::{Invalid, Level, Polarity};

use super::plan::{Bank, Plan, needed_if};
use super::region::{any_is_multiplied, check_clocks};
use super::sequence::pixels;
use super::{OUTPUTS, Sequence};
use crate::registers::*;

const GATES: usize = 8;
const PULSES: Bank = Bank {
    families: &[SGPOL, SGTOG1, SGTOG2],
    slots: 4,
    unused: &[Level::High as u16, NEVER, NEVER],
    setting: "sensor-gate pulses",
    when_full: "more than 4 are different",
};
/// In frame-transfer mode, the pins of this many gates carry V5 to V8.
const GATES_LOST_TO_STORAGE: usize = 4;
const SECOND_SEQUENCES: [[Register; 3]; OUTPUTS] = [
    [V1START_SGLINE, V1SPTR_SGLINE, V1INV_SGLINE],
    [V2START_SGLINE, V2SPTR_SGLINE, V2INV_SGLINE],
    [V3START_SGLINE, V3SPTR_SGLINE, V3INV_SGLINE],
    [V4START_SGLINE, V4SPTR_SGLINE, V4INV_SGLINE],
];
const ENDS: [&str; OUTPUTS] = [
    "V1's last toggle in the sensor-gate line",
    "V2's last toggle in the sensor-gate line",
    "V3's last toggle in the sensor-gate line",
    "V4's last toggle in the sensor-gate line",
];
const STARTS: [&str; OUTPUTS] = [
    "start of V1's second sequence",
    "start of V2's second sequence",
    "start of V3's second sequence",
    "start of V4's second sequence",
];

/// The pulses on VSG1 to VSG8 that move the picture into the vertical registers.
///
/// The chip holds 4 different pulses. A gate that is given none is masked, and rests at the idle
/// level of the lowest-numbered gate that has one.
#[doc(alias("VSG", "SGPOL", "SGTOG1", "SGTOG2", "SGSEL"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct SensorGates {
    pub(super) line: u16,
    /// SGPOL, SGTOG1 and SGTOG2.
    pulses: [Option<[u16; 3]>; GATES],
    mask: u8,
    second: Option<[Sequence; OUTPUTS]>,
    no_such_gate: Option<u8>,
}

impl SensorGates {
    /// No gate pulses yet, on this line of the field.
    #[doc(alias = "SGACTLINE")]
    pub const fn on_line(line: u16) -> Self {
        Self { line, pulses: [None; GATES], mask: 0, second: None, no_such_gate: None }
    }

    /// Asserts VSG`gate`, 1 to 8, during `pixels`, which must end before the line does.
    pub const fn pulse(mut self, gate: u8, pixels: Range<u16>, polarity: Polarity) -> Self {
        if let Some(index) = self.index(gate) {
            let starts_high = matches!(polarity, Polarity::ActiveLow);
            self.pulses[index % GATES] = Some([starts_high as u16, pixels.start, pixels.end]);
        }
        self
    }

    /// Holds VSG`gate` at its idle level. Fields that differ only in this differ only in SGMASK,
    /// so changing between them takes one frame.
    #[doc(alias = "SGMASK")]
    pub const fn masked(mut self, gate: u8) -> Self {
        if let Some(index) = self.index(gate) {
            self.mask |= 1 << index;
        }
        self
    }

    /// On this line only, V1 to V4 play `clocks` after their region's. Each must start no earlier
    /// than its region's last toggle; a steady one waits for that by itself.
    #[doc(alias("VTP_SGLINEMODE", "VxSPTR_SGLINE"))]
    pub const fn second_sequences(self, clocks: [Sequence; 4]) -> Self {
        Self { second: Some(clocks), ..self }
    }
}

impl SensorGates {
    /// For a field without sensor gates.
    pub(super) const NONE: Self = Self::on_line(NEVER);

    const fn index(&mut self, gate: u8) -> Option<usize> {
        if gate == 0 || gate as usize > GATES {
            self.no_such_gate = Some(gate);
            return None;
        }
        Some(gate as usize - 1)
    }

    pub(super) const fn check(&self, line: &GateLine) -> Result<(), Invalid> {
        if let Some(gate) = self.no_such_gate {
            return check::range("sensor gate", gate as i64, 1, GATES as i64, Unit::Count);
        }
        let mut index = 0;
        while index < GATES {
            if let Some(pulse) = self.pulses[index] {
                attempt!(check::indexed(line.check_pulse(index, pulse), index + 1));
            }
            index += 1;
        }
        match &self.second {
            Some(clocks) => line.check_second(clocks),
            None => Ok(()),
        }
    }

    pub(super) const fn plan(&self, plan: &mut Plan, line: &GateLine) -> Result<(), Invalid> {
        let (clocks, has_second) = match &self.second {
            Some(clocks) => (clocks, true),
            None => (&const { [Sequence::steady(Level::Low); OUTPUTS] }, false),
        };
        plan.put(SGACTLINE, needed_if(self.line != NEVER, self.line));
        plan.put(VTP_SGLINEMODE, has_second as u16);
        let mut x = 0;
        while x < OUTPUTS {
            let [start, pointer, invert] = SECOND_SEQUENCES[x];
            let cells = attempt!(plan.shapes.pointer(&clocks[x]));
            plan.put(start, needed_if(has_second, line.start_of(&clocks[x], x)));
            plan.put(pointer, needed_if(has_second, cells[0]));
            plan.put(invert, needed_if(has_second, cells[1]));
            x += 1;
        }
        self.plan_pulses(plan, line)
    }

    const fn plan_pulses(&self, plan: &mut Plan, line: &GateLine) -> Result<(), Invalid> {
        // Without a pulse, nothing says at which level the gates are idle, so they stay as they are.
        let has_pulse = !matches!(self.pulses, [None, None, None, None, None, None, None, None]);
        let (mut index, mut mask) = (0, self.mask);
        while index < GATES {
            let select = match &self.pulses[index] {
                Some(pulse) => attempt!(plan.share(&PULSES, pulse)),
                None => {
                    // The mask may act on the pin, so a vertical clock's is left clear.
                    mask |= (!line.pin_is_a_clock(index) as u8) << index;
                    needed_if(false, 0)
                }
            };
            if has_pulse {
                plan.put(SGSEL.nth(index), select);
            }
            index += 1;
        }
        plan.put(SGMASK, mask as u16);
        if has_pulse {
            plan.close(&PULSES);
        }
        Ok(())
    }
}

/// What the rest of the field makes of the sensor-gate line.
pub struct GateLine {
    pub pixels: u16,
    /// Each vertical clock's last toggle. `None` in a sweep or multiplier region.
    pub clock_ends: Option<[u16; OUTPUTS]>,
    pub frame_transfer: bool,
}

impl GateLine {
    const fn pin_is_a_clock(&self, index: usize) -> bool {
        self.frame_transfer && index < GATES_LOST_TO_STORAGE
    }

    const fn check_pulse(&self, index: usize, [_, start, end]: [u16; 3]) -> Result<(), Invalid> {
        if self.pin_is_a_clock(index) {
            let rule = "in frame-transfer mode its pin is a vertical clock";
            return Err(check::broken_rule("VSG", rule));
        }
        // The counter never reaches the line's length, so a gate that closed there could stay open.
        attempt!(pixels("VSG toggle", start, 0, self.pixels - 1));
        pixels("VSG toggle", end, start + 1, self.pixels - 1)
    }

    const fn check_second(&self, clocks: &[Sequence; OUTPUTS]) -> Result<(), Invalid> {
        let (Some(ends), false) = (self.clock_ends, any_is_multiplied(clocks)) else {
            let rule = "they cannot be combined with sweep or multiplier mode";
            return Err(check::broken_rule("second sequences", rule));
        };
        attempt!(check_clocks(clocks, &ENDS, self.pixels as u32));
        let mut x = 0;
        while x < OUTPUTS {
            attempt!(pixels(STARTS[x], self.start_of(&clocks[x], x), ends[x], self.pixels));
            x += 1;
        }
        Ok(())
    }

    /// A steady clock waits for the region's sequence to end, so as not to cut it short.
    const fn start_of(&self, clock: &Sequence, x: usize) -> u16 {
        match self.clock_ends {
            Some(ends) if clock.is_steady() => clock.start + ends[x].saturating_sub(clock.start),
            _ => clock.start,
        }
    }
}
