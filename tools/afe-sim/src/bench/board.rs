//! The wires, the chips on them and the time line.

use std::collections::VecDeque;

use super::fault::Fault;
use crate::chip::Chip;
use crate::model::{NS, Pins, Trace};

/// One chip, with the levels and the history of its three pins.
#[derive(Debug)]
pub(super) struct Socket {
    pub chip: Chip,
    pub pins: Pins,
    pub traces: [Trace; 3],
}

/// A change that the SPI controller will make by itself.
#[derive(Clone, Copy, Debug)]
struct Edge {
    at: u64,
    sck: bool,
    sdata: bool,
}

#[derive(Debug, Default)]
pub(super) struct Board {
    pub sockets: Vec<Socket>,
    pub now: u64,
    pub skips_recording: bool,
    pub is_watched: bool,
    pub operations: u64,
    pub zero_delays: u64,
    /// Each fault with the number of the operation that it strikes.
    pub faults: Vec<(u64, Fault)>,
    edges: VecDeque<Edge>,
}

impl Board {
    /// Returns the number of the chip's socket.
    pub fn fit(&mut self, mut chip: Chip, pins: Pins) -> usize {
        chip.wire.power_up(pins);
        let traces = [("sck", pins.sck), ("sdata", pins.sdata), ("sl", pins.sl)];
        let traces = traces.map(|(name, level)| Trace::new(name, level));
        self.sockets.push(Socket { chip, pins, traces });
        self.sockets.len() - 1
    }

    /// Changes the clock or the data, which every chip sees.
    pub fn drive_bus(&mut self, change: impl Fn(&mut Pins)) {
        (0..self.sockets.len()).for_each(|socket| self.drive(socket, &change));
    }

    pub fn drive(&mut self, socket: usize, change: impl FnOnce(&mut Pins)) {
        let Socket { chip, pins, traces } = &mut self.sockets[socket];
        change(pins);
        chip.pins(self.now, *pins);
        if !self.skips_recording {
            for (trace, level) in traces.iter_mut().zip([pins.sck, pins.sdata, pins.sl]) {
                trace.set(self.now / NS, level);
            }
        }
    }

    /// Hands bits to the controller, which shifts them out in mode 0 as time passes.
    pub fn load(&mut self, bits: &[bool], half_period: u64) {
        let mut at = self.now + self.busy_ps();
        for &sdata in bits {
            for (halves, sck) in [(0, false), (1, true), (1, false)] {
                at = at.saturating_add(halves * half_period);
                self.edges.push_back(Edge { at, sck, sdata });
            }
        }
    }

    /// How long the controller needs for the bits that it holds.
    pub fn busy_ps(&self) -> u64 {
        self.edges.back().map_or(0, |edge| edge.at.saturating_sub(self.now))
    }

    /// Moves on to the controller's next edge and returns true, or else to `end`.
    pub fn step_towards(&mut self, end: u64) -> bool {
        let Some(Edge { at, sck, sdata }) = self.edges.pop_front_if(|edge| edge.at <= end) else {
            self.now = self.now.max(end);
            return false;
        };
        self.now = at;
        self.drive_bus(|pins| (pins.sck, pins.sdata) = (sck, sdata));
        true
    }

    /// Counts an operation and returns the fault that strikes it.
    pub fn begin_operation(&mut self) -> Option<Fault> {
        let due = self.faults.iter().position(|&(number, _)| number == self.operations);
        self.operations += 1;
        due.map(|index| self.faults.remove(index).1)
    }
}
