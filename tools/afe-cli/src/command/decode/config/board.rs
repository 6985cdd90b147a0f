//! What is known of the board: the state of its chip, and the writes that led there.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use afe_common::Hertz;
use afe_sim::{Chip, Register};

use crate::arguments::System;
use crate::driver::Word;
use crate::target::Target;

/// Data by address.
pub type Words = BTreeMap<u16, u16>;

/// Four times the addresses of any part, so that thinning them out is rare.
pub const MAX_UNLISTED: usize = 4096;

pub struct Board<'a> {
    pub target: Target,
    pub traffic: Traffic,
    pub pixel_clock: Hertz,
    pub system: &'a System,
}

impl Board<'_> {
    /// The words that the chip is known to hold, without the bits of `commands`.
    pub fn settings(&self, commands: &[Command]) -> Words {
        let word = |&address| {
            let data = self.target.chip.pending_word(address)?;
            Some((address, data & !Command::bits_at(commands, address)))
        };
        self.traffic.listed.iter().filter_map(word).collect()
    }
}

pub fn addresses(register: &Register) -> Range<u16> {
    register.address()..register.address() + u16::from(register.words())
}

/// A bit that acts when it is written, so that no config keeps it.
#[derive(Clone, Copy)]
pub struct Command {
    pub name: &'static str,
    pub address: u16,
    pub bit: u8,
    /// Its value once a power-up is over.
    pub rest: u16,
}

impl Command {
    pub const fn new(name: &'static str, address: u16, bit: u8) -> Self {
        Self { name, address, bit, rest: 0 }
    }

    pub fn of(self, data: u16) -> u16 {
        data >> self.bit & 1
    }

    pub fn bits_at(commands: &[Self], address: u16) -> u16 {
        let here = commands.iter().filter(|command| command.address == address);
        here.fold(0, |bits, command| bits | 1 << command.bit)
    }
}

/// A summary of the writes, which does not grow with their number.
#[derive(Default)]
pub struct Traffic {
    /// The addresses at which the model has a register.
    listed: BTreeSet<u16>,
    pub counts: BTreeMap<Word, u64>,
    pub last: Words,
    /// The writes to other addresses, in order.
    unlisted: Vec<Word>,
    /// Whether those were too many, so that only the last to each address is kept.
    pub is_thinned: bool,
}

impl Traffic {
    pub fn new(chip: &Chip) -> Self {
        Self { listed: chip.registers().iter().flat_map(addresses).collect(), ..Self::default() }
    }

    pub fn take(&mut self, word @ (address, data): Word) {
        *self.counts.entry(word).or_default() += 1;
        self.last.insert(address, data);
        if !self.is_listed(address) {
            self.unlisted.push(word);
        }
        if self.unlisted.len() > MAX_UNLISTED {
            self.is_thinned = true;
            self.unlisted = self.unlisted();
        }
    }

    pub fn is_listed(&self, address: u16) -> bool {
        self.listed.contains(&address)
    }

    pub fn unlisted(&self) -> Vec<Word> {
        let (mut words, mut seen) = (self.unlisted.clone(), BTreeSet::new());
        words.reverse();
        words.retain(|word| !self.is_thinned || seen.insert(word.0));
        words.reverse();
        words
    }
}
