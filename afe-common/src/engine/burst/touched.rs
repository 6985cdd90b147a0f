//! Which words a builder may have changed, so that an update need not compare the rest.

use super::Field;

/// A span of slots.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Touched {
    first: usize,
    end: usize,
    /// The update that made the builder. Its closure may hand back another, made of other words.
    ticket: usize,
}

impl Touched {
    /// For a builder that is no copy of a shadow, or may have been changed anywhere.
    pub const ALL: Self = Self { first: 0, end: usize::MAX, ticket: 0 };

    /// Nothing yet, in a new update of the driver that keeps `count`.
    #[inline(always)]
    pub fn none(count: &mut u16) -> Self {
        *count = count.wrapping_add(1);
        let driver = core::ptr::from_ref(count) as usize;
        Self { first: usize::MAX, end: 0, ticket: driver ^ usize::from(*count).rotate_right(16) }
    }

    /// Takes a field in.
    #[inline(never)]
    pub const fn insert(&mut self, field: Field) {
        let slot = field.slot as usize;
        if slot < self.first {
            self.first = slot;
        }
        if slot + 2 > self.end {
            self.end = slot + 2;
        }
    }

    /// Its first slot and its end if it grew from `start`, or else those of all slots.
    #[inline(always)]
    pub const fn since(self, start: Self) -> (usize, usize) {
        if self.ticket == start.ticket { (self.first, self.end) } else { (0, usize::MAX) }
    }
}
