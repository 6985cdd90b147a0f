//! The line on which the sensor gates open.

use core::ops::Range;

use afe_common::internal::adi::NEVER;
use afe_common::internal::attempt;
use afe_common::internal::check::{self, Unit};
use afe_common::{Invalid, Level, Polarity};

use super::pool::Pool;
use super::region::{any_is_multiplied, check_clocks};
use super::sequence::pixels;
use super::slots::Slots;
use super::{OUTPUTS, Sequence};
use crate::builder::Draft;
use crate::registers::*;

const GATES: usize = 8;
const PULSES: usize = 4;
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
        Self { line, pulses: [None; _], mask: 0, second: None, no_such_gate: None }
    }

    /// Asserts VSG`gate`, 1 to 8, during `pixels`.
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

    /// On this line only, V1 to V4 play `clocks` after their region's, each from its own start.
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

    pub(super) const fn check(
        &self,
        line_pixels: u16,
        frame_transfer: bool,
    ) -> Result<(), Invalid> {
        if let Some(gate) = self.no_such_gate {
            return check::range("sensor gate", gate as i64, 1, GATES as i64, Unit::Count);
        }
        let mut index = 0;
        while index < GATES {
            if let Some(pulse) = self.pulses[index] {
                let is_taken = frame_transfer && index < GATES_LOST_TO_STORAGE;
                attempt!(check::indexed(check_pulse(pulse, line_pixels, is_taken), index + 1));
            }
            index += 1;
        }
        match &self.second {
            Some(clocks) if any_is_multiplied(clocks) => {
                Err(check::broken_rule("multiplier mode", "the sensor-gate line has none"))
            }
            Some(clocks) => check_clocks(clocks, &ENDS, line_pixels as u32),
            None => Ok(()),
        }
    }

    const fn clocks(&self) -> [Sequence; OUTPUTS] {
        match self.second {
            Some(clocks) => clocks,
            None => [Sequence::steady(Level::Low); _],
        }
    }

    pub(super) const fn add_to(&self, slots: &mut Slots) -> Result<(), Invalid> {
        slots.add(&self.clocks())
    }

    pub(super) const fn program(
        &self,
        draft: &mut Draft<'_>,
        slots: &mut Slots,
    ) -> Result<(), Invalid> {
        let unused = [Level::High as u16, NEVER, NEVER];
        let mut pulses =
            Pool::<PULSES, 3>::new(unused, "sensor-gate pulses", "more than 4 are different");
        let (mut index, mut mask) = (0, self.mask);
        while index < GATES {
            let slot = match &self.pulses[index] {
                Some(pulse) => attempt!(pulses.share(pulse)),
                None => 0,
            };
            mask |= (self.pulses[index].is_none() as u8) << index;
            draft.put_if(self.pulses[index].is_some(), SGSEL.nth(index), slot as u16);
            index += 1;
        }
        let mut slot = 0;
        while slot < PULSES {
            draft.put_each(slot < pulses.taken(), &[SGPOL, SGTOG1, SGTOG2], slot, pulses.get(slot));
            slot += 1;
        }
        draft.put(SGMASK, mask as u16);
        draft.put_if(self.line != NEVER, SGACTLINE, self.line);

        let (clocks, has_second) = (self.clocks(), self.second.is_some());
        let pointers = attempt!(slots.pointers(&clocks));
        draft.put(VTP_SGLINEMODE, has_second as u16);
        let mut x = 0;
        while x < OUTPUTS {
            let [pointer, invert] = pointers[x];
            draft.put_each(
                has_second,
                &SECOND_SEQUENCES[x],
                0,
                &[clocks[x].start, pointer, invert],
            );
            x += 1;
        }
        Ok(())
    }
}

const fn check_pulse(pulse: [u16; 3], line_pixels: u16, is_taken: bool) -> Result<(), Invalid> {
    if is_taken {
        return Err(check::broken_rule(
            "VSG",
            "in frame-transfer mode its pin is a vertical clock",
        ));
    }
    let [_, start, end] = pulse;
    attempt!(pixels("VSG toggle", start, 0, line_pixels - 1));
    pixels("VSG toggle", end, start + 1, line_pixels)
}
