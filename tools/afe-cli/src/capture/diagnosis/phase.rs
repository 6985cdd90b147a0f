//! Where in the clock's cycle the data changes.

use crate::capture::sample::When;

/// At this sample period or a longer one, a setup time that is ample falls inside one sample.
const SLOW_SAMPLE_PS: u64 = 500_000;
const FEWEST_CHANGES: u64 = 3;
/// "Throughout" allows one exception in this many.
const EXCEPTIONS: u64 = 16;

/// One cycle of the clock, from a sampling edge to the next, in which the data changed.
pub struct Cell {
    pub start: When,
    pub middle: When,
    pub end: When,
    pub changed: When,
}

#[derive(Default)]
pub struct Phase {
    /// The changes on the sampling edge or just after it, and the first of them.
    on_edge: u64,
    first: Option<When>,
    /// Those in the edge's own sample, where the samples are too few to blame it.
    unresolved: u64,
    off_edge: u64,
}

impl Phase {
    pub fn see(&mut self, &Cell { start, middle, end, changed }: &Cell) {
        let (Some(hold), Some(setup), Some(first_half), Some(second_half)) =
            (changed.since(start), end.since(changed), middle.since(start), end.since(middle))
        else {
            return;
        };
        let is_fine = end.period() < SLOW_SAMPLE_PS && second_half / 2 > end.period();
        if setup == 0 && !is_fine {
            self.unresolved += 1;
        } else if setup == 0 || hold <= first_half / 3 {
            self.on_edge += 1;
            self.first.get_or_insert(changed);
        } else {
            self.off_edge += 1;
        }
    }

    /// Whether the data has mostly changed together with the edge that takes it.
    pub fn changes_with_the_edge(&self) -> bool {
        self.on_edge + self.unresolved > self.off_edge
    }

    pub fn wrong_since(&self) -> Option<When> {
        let is_throughout = self.on_edge >= FEWEST_CHANGES.max(EXCEPTIONS * self.off_edge);
        self.first.filter(|_| is_throughout)
    }
}
