//! Runs of bits inside the one-word registers of the TI parts.

use crate::model::{FindingKind, Log, Register, View};

/// The data bits at each address of a TI part.
pub(crate) const WORD_BITS: u8 = 10;

/// Bits `high` down to `low` of the word at an address, as the datasheets print them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BitField {
    pub address: u16,
    high: u8,
    low: u8,
}

pub(crate) const fn bits(address: u16, high: u8, low: u8) -> BitField {
    BitField { address, high, low }
}

pub(crate) const fn bit(address: u16, position: u8) -> BitField {
    bits(address, position, position)
}

impl BitField {
    pub fn of(self, word: u32) -> u32 {
        (word % (2 << self.high)) >> self.low
    }

    pub fn is_set_in(self, word: u32) -> bool {
        self.of(word) != 0
    }

    pub fn read(self, view: View<'_>) -> Option<u32> {
        view.at(self.address).map(|word| self.of(word))
    }

    /// Whether it is known not to be zero.
    pub fn is_set(self, view: View<'_>) -> bool {
        self.read(view).is_some_and(|value| value != 0)
    }

    /// The entry of `table` that the bits select in `word`.
    pub fn pick<T: Copy>(self, word: u32, table: &[T]) -> T {
        table[self.of(word) as usize]
    }

    /// `text` if the bit is set in `word`, and otherwise nothing for [`list`] to show.
    pub fn flag(self, word: u32, text: &'static str) -> &'static str {
        self.pick(word, &["", text])
    }
}

/// Joins the phrases that are not empty.
pub(crate) fn list(phrases: &[&str]) -> String {
    let shown = phrases.iter().copied().filter(|phrase| !phrase.is_empty());
    shown.collect::<Vec<_>>().join(", ")
}

/// Judges a word against a row of a register table, D9 first: `0` and `1` are fixed bits.
pub(crate) fn check_fixed_bits(register: &Register, word: u32, row: &str, log: &mut Log) {
    let wrong: Vec<_> = (0..WORD_BITS)
        .rev()
        .zip(row.chars())
        .filter_map(|(position, cell)| Some((position, cell.to_digit(2)?)))
        .filter(|&(position, fixed)| word >> position & 1 != fixed)
        .map(|(position, fixed)| format!("D{position} must be {fixed}"))
        .collect();
    if !wrong.is_empty() {
        let message = format!("{}: {}", register.name(), wrong.join(", "));
        log.broken(FindingKind::FixedBits, message);
    }
}
