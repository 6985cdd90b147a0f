//! Sharing a few slots among equal values.

use afe_common::Invalid;
use afe_common::internal::check;

/// Up to `SLOTS` different lists of `LEN` register values, in order of first use.
pub struct Pool<const SLOTS: usize, const LEN: usize> {
    values: [[u16; LEN]; SLOTS],
    len: usize,
    setting: &'static str,
    when_full: &'static str,
}

impl<const SLOTS: usize, const LEN: usize> Pool<SLOTS, LEN> {
    /// A slot that is never taken holds `unused`.
    pub const fn new(unused: [u16; LEN], setting: &'static str, when_full: &'static str) -> Self {
        Self { values: [unused; SLOTS], len: 0, setting, when_full }
    }

    /// The slot that holds `value`, which takes a free one if none does.
    pub const fn share(&mut self, value: &[u16; LEN]) -> Result<usize, Invalid> {
        let mut slot = 0;
        while slot < SLOTS {
            if slot == self.len {
                self.values[slot] = *value;
                self.len += 1;
            }
            if are_equal(&self.values[slot], value) {
                return Ok(slot);
            }
            slot += 1;
        }
        Err(check::broken_rule(self.setting, self.when_full))
    }

    pub const fn taken(&self) -> usize {
        self.len
    }

    pub const fn get(&self, slot: usize) -> &[u16; LEN] {
        &self.values[slot % SLOTS]
    }
}

const fn are_equal<const LEN: usize>(a: &[u16; LEN], b: &[u16; LEN]) -> bool {
    let mut i = 0;
    while i < LEN && a[i] == b[i] {
        i += 1;
    }
    i == LEN
}
