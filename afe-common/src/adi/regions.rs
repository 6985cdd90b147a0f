//! A clamp or blanking signal through a whole field.

use crate::Invalid;
use crate::Signal;
use crate::adi::{Blanking, Pulse};
use crate::error::attempt;
use crate::error::check::{self, Unit};
use crate::error::index::at;

/// The last count of the 12-bit pixel and line counters, which marks a position as unused.
pub const NEVER: u16 = 4095;

/// The registers of one line's pulse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sequence {
    /// SPOL, or HBLKMASK.
    pub polarity: bool,
    /// TOG1.
    pub first: u16,
    /// TOG2.
    pub second: u16,
}

impl Sequence {
    /// The three registers' values.
    pub const fn values(self) -> [u16; 3] {
        [self.polarity as u16, self.first, self.second]
    }
}

/// Up to four regions, each with its first line and its sequence, in rising order from line 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Regions {
    regions: [(u16, Sequence); Self::MAX],
    len: usize,
}

impl Regions {
    /// The regions, and sequences, that a signal has.
    pub const MAX: usize = 4;
    const UNUSED: (u16, Sequence) =
        (NEVER, Sequence { polarity: true, first: NEVER, second: NEVER });
    /// No region yet.
    pub const EMPTY: Self = Self { regions: [Self::UNUSED; Self::MAX], len: 0 };

    /// Checks a user's list of first lines and pulses.
    pub const fn of_pulses(signal: Signal, list: &[(u16, Pulse)]) -> Result<Self, Invalid> {
        attempt!(Self::check_count(list.len()));
        let mut regions = Self::EMPTY;
        while regions.len < list.len() {
            let (line, pulse) = list[regions.len];
            attempt!(regions.push(line, pulse.sequence(signal)));
        }
        Ok(regions)
    }

    /// Checks a user's list of first lines, each with a CLPOB and a CLPDM pulse.
    pub const fn of_clamps(list: &[(u16, Pulse, Pulse)]) -> Result<[Self; 2], Invalid> {
        attempt!(Self::check_count(list.len()));
        let (mut black, mut dummy) = (Self::EMPTY, Self::EMPTY);
        while black.len < list.len() {
            let (line, clpob, clpdm) = list[black.len];
            attempt!(black.push(line, clpob.sequence(Signal::ObClamp)));
            attempt!(dummy.push(line, clpdm.sequence(Signal::DummyClamp)));
        }
        Ok([black, dummy])
    }

    /// Checks a user's list of first lines and blankings.
    pub const fn of_blankings(list: &[(u16, Blanking)]) -> Result<Self, Invalid> {
        attempt!(Self::check_count(list.len()));
        let mut regions = Self::EMPTY;
        while regions.len < list.len() {
            let (line, blanking) = list[regions.len];
            attempt!(regions.push(line, blanking.sequence()));
        }
        Ok(regions)
    }

    const fn check_count(count: usize) -> Result<(), Invalid> {
        check::range("number of regions", count as i64, 1, Self::MAX as i64, Unit::Count)
    }

    pub(crate) const fn push(
        &mut self,
        line: u16,
        sequence: Result<Sequence, Invalid>,
    ) -> Result<(), Invalid> {
        let index = self.len % Self::MAX;
        let (min, max) = match index {
            0 => (0, 0),
            _ => (self.regions[index - 1].0 as i64 + 1, NEVER as i64),
        };
        attempt!(check::indexed(
            check::range("first line of region", line as i64, min, max, Unit::Count),
            index
        ));
        self.regions[index] = (line, attempt!(check::indexed(sequence, index)));
        self.len += 1;
        Ok(())
    }

    /// The first line and the sequence of a region. One that is unused never starts or toggles.
    pub const fn get(&self, index: usize) -> (u16, Sequence) {
        match at(&self.regions, index) {
            Some(region) => *region,
            None => Self::UNUSED,
        }
    }

    /// The sequence that a region points to: its own or, if it is unused, the last in use.
    pub const fn pointer(&self, index: usize) -> u16 {
        (if index < self.len { index } else { self.len.saturating_sub(1) }) as u16
    }
}
