//! The time of each row.

use anyhow::{Context, Result, ensure};

use super::heading::Axis;
use crate::capture::sample::When;
use crate::capture::time::{self, PeriodBound, Stamps, Tick};
use crate::input::Rows;
use crate::number;

/// With no column, each row is a sample.
pub type TimeColumn = (Option<usize>, Axis);

enum Source {
    /// Each row is one sample.
    Rows,
    /// A column that starts at `first` and grows by `step` for each sample.
    Count {
        column: usize,
        first: i64,
        step: i64,
    },
    Times {
        column: usize,
        stamps: Stamps,
    },
    /// A column of times in an unknown unit.
    Order {
        column: usize,
    },
}

pub struct Clock {
    source: Source,
    period: Option<Tick>,
    /// The time of sample 0.
    start_ps: i64,
    bound: PeriodBound,
    now: Option<i64>,
}

impl Clock {
    pub fn new((column, axis): TimeColumn, first: &Rows, rate: Option<u64>) -> Self {
        let (period, start_ps) = match axis {
            Axis::Scaled { start_ps, period } => {
                (Some(rate.map_or(period, Tick::of_rate)), start_ps)
            }
            _ => (rate.map(Tick::of_rate), 0),
        };
        let source = match (column, axis) {
            (None, _) | (_, Axis::Rows) => Source::Rows,
            (Some(column), Axis::Samples | Axis::Scaled { .. }) => {
                Source::Count { column, first: 0, step: 1 }
            }
            (Some(column), Axis::Time(_) | Axis::Unstated) => {
                let (cell, sigrok) = (first.cell(column), rate.map(SigrokTime::at_rate));
                let power = match axis {
                    Axis::Time(unit) => Some(unit.power_of_ten()),
                    _ => sigrok.map(|sigrok| sigrok.power),
                };
                let start = number::decimal(cell, 0);
                match (sigrok.filter(|s| (Some(s.power), Some(s.step)) == (power, start)), power) {
                    (Some(SigrokTime { step, .. }), _) => {
                        Source::Count { column, first: step, step }
                    }
                    (None, None) if start.is_some() => Source::Order { column },
                    (None, power) => {
                        Source::Times { column, stamps: Stamps::new(power.unwrap_or(12)) }
                    }
                }
            }
        };
        Self { source, period, start_ps, bound: PeriodBound::default(), now: None }
    }

    #[inline]
    pub fn advance(&mut self, row: &Rows) -> Result<()> {
        let count = |cell| number::decimal(cell, 0).with_context(|| time::not_a_time(cell));
        let now = match &mut self.source {
            Source::Rows => self.now.map_or(0, |now| now + 1),
            Source::Count { column, first, step } => {
                count(row.cell(*column))?.saturating_sub(*first) / *step
            }
            Source::Times { column, stamps } => stamps.picos(row.cell(*column))?,
            Source::Order { column } => count(row.cell(*column))?,
        };
        if let Some(before) = self.now.replace(now) {
            ensure!(now >= before, "the time is earlier than in the row before");
            if self.period.is_none() && matches!(self.source, Source::Times { .. }) {
                self.bound.see_gap(now.abs_diff(before));
            }
        }
        Ok(())
    }

    pub fn now(&self) -> Result<When> {
        let now = self.now.unwrap_or(0);
        Ok(match self.source {
            Source::Order { .. } => When::Listed(None),
            Source::Times { .. } => {
                let stated = self.period.map(|period| period.picos_in(Tick::NANOSECOND));
                When::Timed { ps: now, resolution_ps: stated.or(self.bound.picos()) }
            }
            Source::Rows | Source::Count { .. } => match When::of_sample(now, self.period)? {
                When::Timed { ps, resolution_ps } => {
                    When::Timed { ps: ps.saturating_add(self.start_ps), resolution_ps }
                }
                counted => counted,
            },
        })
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
