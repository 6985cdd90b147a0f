//! From a file's own clock to picoseconds, and how finely that clock ticks.

use std::fmt;

use anyhow::{Context, Result};
use jiff::Timestamp;

use crate::console::quoted;
use crate::number;

const PICOS_IN_SECOND: u64 = 1_000_000_000_000;

/// An exact length of time: a sample period or a file's unit.
#[derive(Clone, Copy)]
pub struct Tick {
    picos: u64,
    divisor: u64,
}

impl Tick {
    pub const SECOND: Self = Self { picos: PICOS_IN_SECOND, divisor: 1 };
    pub const NANOSECOND: Self = Self { picos: 1000, divisor: 1 };

    pub fn of_rate(hertz: u64) -> Self {
        Self { picos: PICOS_IN_SECOND, divisor: hertz }
    }

    pub fn of_femtos(femtos: i64) -> Option<Self> {
        (femtos > 0).then_some(Self { picos: femtos as u64, divisor: 1000 })
    }

    /// `count` of a unit such as `ns` or `nanoseconds`, given in lower case.
    pub fn of_unit(count: u16, unit: &str) -> Option<Self> {
        let thousands = match unit {
            "s" | "sec" | "seconds" => 0,
            "ms" | "milliseconds" => 1,
            "us" | "µs" | "μs" | "microseconds" => 2,
            "ns" | "nanoseconds" => 3,
            "ps" | "picoseconds" => 4,
            "fs" | "femtoseconds" => 5,
            _ => return None,
        };
        let picos = u64::from(count) * PICOS_IN_SECOND;
        (count > 0).then_some(Self { picos, divisor: 1000_u64.pow(thousands) })
    }

    /// The length of `count` ticks, in picoseconds.
    pub fn times(self, count: impl Into<i128>) -> Result<i64> {
        let product = count.into().checked_mul(self.picos.into());
        let picos =
            product.and_then(|product| (product / i128::from(self.divisor)).try_into().ok());
        picos.context("the time is over the limit of 100 days")
    }

    /// Of a unit: 12 for the second, 0 for the picosecond.
    pub fn power_of_ten(self) -> i32 {
        self.picos.ilog10() as i32 - self.divisor.ilog10() as i32
    }

    /// The length in picoseconds, rounded up.
    pub fn picos(self) -> u64 {
        self.picos.div_ceil(self.divisor)
    }

    /// The length in picoseconds, rounded up to whole `unit`s as the times in a file would be.
    pub fn picos_in(self, unit: Self) -> u64 {
        self.picos().next_multiple_of(unit.picos())
    }
}

/// Reads a column of times: numbers, numbers with units such as `4.602 500 ms`, or ISO 8601.
pub struct Stamps {
    /// A bare number's unit is ten to this power of picoseconds.
    power: i32,
    /// Dates count from the first of them.
    first_date: Option<Timestamp>,
}

impl Stamps {
    pub fn new(power: i32) -> Self {
        Self { power, first_date: None }
    }

    #[inline]
    pub fn picos(&mut self, text: &str) -> Result<i64> {
        let bare = number::decimal(text, self.power).filter(|_| self.first_date.is_none());
        bare.or_else(|| self.date(text).or_else(|| with_unit(text)))
            .with_context(|| not_a_time(text))
    }

    fn date(&mut self, text: &str) -> Option<i64> {
        text.get(4..5).filter(|&dash| dash == "-").and(text.find(':'))?;
        let date: Timestamp = text.parse().or_else(|_| format!("{text}Z").parse()).ok()?;
        let nanos = date.as_nanosecond() - self.first_date.get_or_insert(date).as_nanosecond();
        Tick::NANOSECOND.times(nanos).ok()
    }
}

fn with_unit(text: &str) -> Option<i64> {
    // A legacy code page's µ arrives as U+FFFD.
    let text = text.replace(char::REPLACEMENT_CHARACTER, "u").replace(char::is_whitespace, "");
    let (number, unit) = number::split_unit(&text);
    number::decimal(number, Tick::of_unit(1, &unit)?.power_of_ten())
}

pub fn not_a_time(text: &str) -> String {
    format!("the time {} is not a number, or is too large", quoted(text))
}

/// The longest sample period that could have given the times seen so far, for a file that does not
/// state its rate. It is Euclid's algorithm on the gaps, allowing for their rounding.
#[derive(Default)]
pub struct PeriodBound {
    /// Some whole number of periods, and how far off that figure may be.
    multiple: Option<(u64, u64)>,
}

impl PeriodBound {
    /// Saleae Logic prints times to the nanosecond.
    const ROUNDING_PS: u64 = 1000;

    pub fn see_gap(&mut self, gap_ps: u64) {
        let (mut rest, mut slack) = (gap_ps, Self::ROUNDING_PS);
        if let Some((multiple, error)) = self.multiple {
            let (below, over) = (gap_ps / multiple, gap_ps % multiple);
            rest = over.min(multiple - over);
            slack = (below + u64::from(rest < over)).saturating_mul(error).saturating_add(slack);
        }
        let is_more_than_rounding = rest > slack || (rest > 0 && rest == gap_ps);
        if is_more_than_rounding && self.picos().is_none_or(|old| rest.saturating_add(slack) < old)
        {
            self.multiple = Some((rest, slack));
        }
    }

    pub fn picos(&self) -> Option<u64> {
        self.multiple.map(|(multiple, error)| multiple.saturating_add(error))
    }
}

/// A moment in a capture. It prints as the start of a message.
pub struct Place<'a> {
    pub file: &'a str,
    pub time_ps: Option<i64>,
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.file)?;
        self.time_ps.map_or(Ok(()), |time_ps| write!(f, ": {} s", seconds(time_ps)))
    }
}

/// To the nearest nanosecond, with nine decimals.
pub fn seconds(time_ps: i64) -> String {
    let sign = if time_ps < 0 { "-" } else { "" };
    let nanos = (time_ps.unsigned_abs() + 500) / 1000;
    format!("{sign}{}.{:09}", nanos / 1_000_000_000, nanos % 1_000_000_000)
}
