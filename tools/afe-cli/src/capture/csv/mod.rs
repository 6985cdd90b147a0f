//! CSV exports: sigrok's, with a row for each sample, and Saleae Logic's, with one for each change.

mod clock;
mod preamble;

use afe_sim::Pins;
use anyhow::{Context, Result, ensure};

use super::wires;
use super::{Opened, Sample, Samples, Sink};
use crate::arguments::Probes;
use crate::console::quoted;
use crate::input::{self, Rows, Text};
use clock::Clock;
use preamble::Preamble;

pub fn separator(text: &Text) -> Option<u8> {
    Rows::find_separator(text, is_sample)
}

/// Whether a row is surely a capture's, and not a title, a header or a line of a script.
fn is_sample(cells: &[&str]) -> bool {
    let first = cells.iter().find(|cell| !cell.is_empty()).unwrap_or(&"");
    has_levels(cells)
        && first.starts_with(|c: char| c.is_ascii_digit() || "+-−.,".contains(c))
        && !cells.iter().any(|cell| cell.contains('#'))
}

/// Allows for one bad cell, so that it is reported and not passed over.
fn has_levels(cells: &[&str]) -> bool {
    cells.iter().filter(|cell| !cell.is_empty()).count() >= 3
        && cells.iter().filter(|cell| level(cell).is_some()).count() >= 2
}

fn level(cell: &str) -> Option<bool> {
    match cell {
        "0" | "0.0" | "0,0" | "0.00" | "0,00" => Some(false),
        "1" | "1.0" | "1,0" | "1.00" | "1,00" => Some(true),
        _ => None,
    }
}

pub fn open(text: Text, separator: u8, probes: &Probes) -> Result<Opened> {
    let mut rows = Rows::new(text, separator);
    let preamble = Preamble::read(&mut rows)?;
    let width = preamble.width(&rows);
    let columns = check_width(&rows, width).and_then(|()| preamble.columns(&rows));
    let (time_column, channels) = columns.with_context(|| input::line(rows.line()))?;
    let clock = Clock::new(time_column, &rows, probes.sample_rate.or(preamble.sample_rate));
    let (columns, names) = wires::find(&channels, probes)?;
    Ok((Box::new(Table { rows, width, columns, clock }), names))
}

/// An unquoted decimal comma shows as a cell too many.
fn check_width(rows: &Rows, width: usize) -> Result<()> {
    ensure!(rows.width() == width, "the row has {} cells, not {width}", rows.width());
    Ok(())
}

struct Table {
    /// At a row that has not been played.
    rows: Rows,
    width: usize,
    /// Of clock, data and latch.
    columns: [usize; 3],
    clock: Clock,
}

impl Samples for Table {
    fn play(&mut self, sink: &mut Sink<'_>) -> Result<()> {
        let mut last = None;
        loop {
            let sample = self.change(&mut last).with_context(|| input::line(self.rows.line()))?;
            sample.map(&mut *sink).transpose()?;
            if !self.rows.advance()? {
                return Ok(());
            }
        }
    }
}

impl Table {
    fn change(&mut self, last: &mut Option<Pins>) -> Result<Option<Sample>> {
        check_width(&self.rows, self.width)?;
        let level = |wire: usize| {
            let cell = self.rows.cell(self.columns[wire]);
            level(cell).with_context(|| format!("the level {} is not 0 or 1", quoted(cell)))
        };
        let pins = Pins { sck: level(0)?, sdata: level(1)?, sl: level(2)? };
        self.clock.advance(&self.rows)?;
        if last.replace(pins) == Some(pins) {
            return Ok(None);
        }
        let (time_ps, resolution_ps) = (self.clock.now_ps()?, self.clock.resolution_ps());
        Ok(Some(Sample { time_ps, resolution_ps, pins }))
    }
}
