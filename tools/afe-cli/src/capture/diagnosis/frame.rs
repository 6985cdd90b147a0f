//! What the clock and the data did while the latch was low.

use afe_sim::Pins;

use super::phase::{Cell, Phase};
use super::pulses::{Glitch, Pulse, Pulses};
use crate::capture::sample::When;

pub struct Frame {
    /// The level that the clock has just after the edge that takes a bit.
    pub sampling_level: bool,
    pub is_seen_from_its_start: bool,
    pub bits: u64,
    /// The place of the first bit that is set.
    pub first_one: Option<u64>,
    /// The clock's last edge to each level.
    clock_at: [Option<When>; 2],
    data_at: Option<When>,
    has_new_data: bool,
    /// The clock's, at each level.
    pulses: [Pulses; 2],
    /// The clock's pulses of one sample, of two, and of more.
    clock_widths: [u64; 3],
    /// The data's pulses of one sample.
    data_singles: u64,
}

impl Frame {
    pub fn new(sampling_level: bool, is_seen_from_its_start: bool) -> Self {
        Self {
            sampling_level,
            is_seen_from_its_start,
            bits: 0,
            first_one: None,
            clock_at: [None; 2],
            data_at: None,
            has_new_data: false,
            pulses: Default::default(),
            clock_widths: [0; 3],
            data_singles: 0,
        }
    }

    pub fn move_data(&mut self, when: When) {
        let width = self.data_at.replace(when).and_then(|from| when.since(from));
        self.data_singles += u64::from(width.is_some_and(|width| width <= when.period()));
        self.has_new_data = true;
    }

    pub fn move_clock(&mut self, when: When, pins: Pins, phase: &mut Phase) {
        let (level, ended) = (usize::from(pins.sck), usize::from(!pins.sck));
        if let Some(pulse) = self.clock_at[ended].and_then(|from| Pulse::between(from, when)) {
            let periods = [1, 2].map(|samples| when.period().saturating_mul(samples));
            self.clock_widths[periods.partition_point(|&limit| limit < pulse.width)] += 1;
            self.pulses[ended].push(pulse);
        }
        if pins.sck == self.sampling_level {
            if let (true, Some(changed), Some(start), Some(middle)) =
                (self.has_new_data, self.data_at, self.clock_at[level], self.clock_at[ended])
            {
                phase.see(&Cell { start, middle, end: when, changed });
            }
            self.first_one = self.first_one.or(pins.sdata.then_some(self.bits));
            self.bits += 1;
            self.has_new_data = false;
        }
        self.clock_at[level] = Some(when);
    }

    /// Whether the wires changed as fast as the analyser sampled. A steady two samples a clock is
    /// not that: a lost pulse joins its neighbours into a longer one.
    pub fn is_coarse(&self) -> bool {
        let [singles, doubles, longer] = self.clock_widths;
        (self.data_singles >= 2 || (singles >= 2 && doubles >= 1))
            && 3 * (singles + self.data_singles) >= singles + doubles + longer
    }

    /// The clock's usual pulse, and the one that falls furthest short of those at its level.
    pub fn clock_pulses(&mut self) -> (Option<u64>, Option<Glitch>) {
        let [(low, at_low), (high, at_high)] = self.pulses.each_mut().map(Pulses::finish);
        let usual = low.zip(high).map(|(low, high)| low.midpoint(high)).or(low).or(high);
        (usual, Glitch::worse(at_low, at_high))
    }
}
