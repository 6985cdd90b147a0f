//! The time of each row.

use anyhow::{Context, Result, ensure};

use crate::capture::time::{PeriodBound, Tick};
use crate::console::quoted;
use crate::input::Rows;
use crate::number;

/// What a heading says that its column counts.
#[derive(Clone, Copy)]
pub enum Unit {
    Time(Tick),
    Samples,
    /// Sigrok's bare `Time`, whose unit follows from the sample rate.
    Unstated,
}

impl Unit {
    pub fn of_heading(heading: &str) -> Option<Self> {
        let heading = heading.to_lowercase();
        let unit = heading.strip_prefix("time");
        match unit.map(|unit| unit.trim_matches(|c: char| !c.is_alphabetic())) {
            Some("") => Some(Self::Unstated),
            Some(unit) => Some(Tick::of_unit(1, unit).map_or(Self::Unstated, Self::Time)),
            None if heading.ends_with("seconds") => Tick::of_unit(1, &heading).map(Self::Time),
            None => matches!(&*heading, "sample" | "samples").then_some(Self::Samples),
        }
    }
}

#[derive(Clone, Copy)]
enum Source {
    /// Each row is one sample.
    Rows,
    /// A column that starts at `first` and grows by `step` for each sample.
    Count { column: usize, first: i64, step: i64 },
    /// A column of times, whose unit is ten to this power of picoseconds.
    Times { column: usize, power: i32 },
}

pub struct Clock {
    source: Source,
    /// The length of one step of `now`, if it is known.
    tick: Option<Tick>,
    period: Option<Tick>,
    bound: PeriodBound,
    now: Option<i64>,
}

impl Clock {
    pub fn new(time_column: Option<(usize, Unit)>, first: &Rows, rate: Option<u64>) -> Self {
        let period = rate.map(Tick::of_rate);
        let (source, tick) = match time_column {
            None => (Source::Rows, period),
            Some((column, Unit::Samples)) => (Source::Count { column, first: 0, step: 1 }, period),
            Some((column, unit)) => {
                let step = rate.map(|rate| (sigrok_units_in_second(rate) / rate) as i64);
                let unit = match unit {
                    Unit::Time(tick) => Some(tick),
                    _ => rate.map(sigrok_units_in_second).map(Tick::of_rate),
                };
                match step.filter(|&step| first.cell(column).parse() == Ok(step)) {
                    // Libsigrok 0.5 adds up a period that it has rounded down, so its times drift.
                    Some(step) => (Source::Count { column, first: step, step }, period),
                    None => {
                        let power = unit.map_or(0, Tick::power_of_ten);
                        (Source::Times { column, power }, unit.map(|_| Tick::PICOSECOND))
                    }
                }
            }
        };
        Self { source, tick, period, bound: PeriodBound::default(), now: None }
    }

    pub fn advance(&mut self, row: &Rows) -> Result<()> {
        let read = |column, power| {
            let cell = row.cell(column);
            number::decimal(cell, power).with_context(|| {
                format!("the time {} is not a number, or is too large", quoted(cell))
            })
        };
        let now = match self.source {
            Source::Rows => self.now.map_or(0, |now| now + 1),
            Source::Count { column, first, step } => read(column, 0)?.saturating_sub(first) / step,
            Source::Times { column, power } => read(column, power)?,
        };
        if let Some(before) = self.now.replace(now) {
            ensure!(now >= before, "the time is earlier than in the row before");
            if self.period.is_none() && self.tick.is_some() {
                self.bound.see_gap(now.abs_diff(before));
            }
        }
        Ok(())
    }

    pub fn now_ps(&self) -> Result<Option<i64>> {
        self.tick.zip(self.now).map(|(tick, now)| tick.times(now)).transpose()
    }

    pub fn resolution_ps(&self) -> Option<u64> {
        match (self.source, self.period) {
            (Source::Times { .. }, Some(period)) => Some(period.picos_in(Tick::NANOSECOND)),
            (_, Some(period)) => Some(period.picos()),
            (_, None) => self.bound.picos(),
        }
    }
}

/// Sigrok counts in the coarsest of s, ms, µs, ... in which a sample is at least 1.
fn sigrok_units_in_second(rate: u64) -> u64 {
    1000_u64.pow((rate - 1).checked_ilog(1000).map_or(0, |thousands| thousands + 1))
}
