//! The time of each row.

use anyhow::{Context, Result, ensure};

use crate::capture::time::{PeriodBound, Tick};
use crate::console::quoted;
use crate::input::Rows;
use crate::name::folded;
use crate::number;

pub type TimeColumn = (usize, Unit);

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
        let heading = folded(heading);
        match heading.strip_prefix("timestamp").or(heading.strip_prefix("time")) {
            Some("") => Some(Self::Unstated),
            Some(unit) => Tick::of_unit(1, unit).map(Self::Time),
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
    pub fn new(time_column: Option<TimeColumn>, first: &Rows, rate: Option<u64>) -> Self {
        let period = rate.map(Tick::of_rate);
        let (source, tick) = match time_column {
            None => (Source::Rows, period),
            Some((column, Unit::Samples)) => (Source::Count { column, first: 0, step: 1 }, period),
            Some((column, unit)) => {
                let sigrok = rate.map(SigrokTime::at_rate);
                let power = match unit {
                    Unit::Time(tick) => Some(tick.power_of_ten()),
                    _ => sigrok.map(|sigrok| sigrok.power),
                };
                let start = number::decimal(first.cell(column), 0);
                match sigrok.filter(|s| (Some(s.power), Some(s.step)) == (power, start)) {
                    Some(SigrokTime { step, .. }) => {
                        (Source::Count { column, first: step, step }, period)
                    }
                    None => {
                        let source = Source::Times { column, power: power.unwrap_or(0) };
                        (source, power.map(|_| Tick::PICOSECOND))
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

/// Libsigrok 0.5 starts its times at one sample period and adds one for each sample. It rounds that
/// period down, so its times drift and serve only to count samples.
#[derive(Clone, Copy)]
struct SigrokTime {
    /// Its unit is the coarsest of s, ms, µs, ... in which a period is at least 1.
    power: i32,
    step: i64,
}

impl SigrokTime {
    fn at_rate(hertz: u64) -> Self {
        let thousands = (hertz - 1).checked_ilog(1000).map_or(0, |thousands| thousands + 1);
        Self { power: 12 - 3 * thousands as i32, step: (1000_u64.pow(thousands) / hertz) as i64 }
    }
}
