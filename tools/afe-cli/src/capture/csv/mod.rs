//! CSV exports with a column for each channel, and a row for each sample or change.

mod cell;
mod clock;
mod columns;
mod heading;
mod preamble;
mod spool;

use anyhow::{Context, Result, ensure};

use super::sample::{Changes, Opened, Sample, Samples, Sink};
use super::volts;
use crate::arguments::Probes;
use crate::console::quoted;
use crate::input::{self, Rows, Text};
use cell::Reading;
use clock::Clock;
use columns::Columns;
use preamble::Preamble;
use spool::Spool;

pub fn separator(text: &Text) -> Option<u8> {
    Rows::find_separator(text, |cells| is_sample(cells) || heading::packs_channels(cells))
}

/// Whether a row is surely a capture's, and not a title, a header or a line of a script.
fn is_sample(cells: &[&str]) -> bool {
    let levels = cells.iter().filter(|cell| matches!(cell::level(cell), Some(Some(_))));
    (cell::are_values(cells) || levels.count() >= 3) && !cells.iter().any(|c| c.contains('#'))
}

pub fn open(text: Text, separator: u8, probes: &Probes) -> Result<Opened> {
    let preview = Rows::preview(&text, separator)?;
    let mut rows = Rows::new(text, separator);
    let preamble = Preamble::read(&mut rows)?;
    let Columns { width, fewest, time, twin_times, wires, names, notes } =
        Columns::find(&preamble, &rows, preview, probes)?;
    let clock = Clock::new(time, &rows, probes.sample_rate.or(preamble.sample_rate));
    let is_analog = wires.map(|(_, reading)| reading.is_analog());
    let table = Table { rows, width, fewest, twin_times, wires, clock };
    let mut opened = match is_analog.contains(&true) {
        true => volts::open(table.spool()?, names, is_analog, probes)?,
        false => Opened::new(table, names),
    };
    opened.notes.extend(notes);
    Ok(opened)
}

struct Table {
    /// At a row that has not been played.
    rows: Rows,
    /// The cells that a row may have, and those that it must.
    width: usize,
    fewest: usize,
    /// Pairs of time columns that must agree.
    twin_times: Vec<(usize, usize)>,
    /// The column of clock, data and latch, and how to read it.
    wires: [(usize, Reading); 3],
    clock: Clock,
}

impl Samples for Table {
    fn play(&mut self, sink: &mut Sink<'_>) -> Result<()> {
        let mut changes = Changes::default();
        loop {
            let sample =
                self.change(&mut changes).with_context(|| input::line(self.rows.line()))?;
            sample.map(&mut *sink).transpose()?;
            if !self.rows.advance()? {
                return Ok(());
            }
        }
    }
}

impl Table {
    fn change(&mut self, changes: &mut Changes) -> Result<Option<Sample>> {
        self.check_row(self.fewest)?;
        let level = |wire: usize| {
            let (column, reading) = self.wires[wire];
            reading.level(self.rows.cell(column))
        };
        let levels = [level(0)?, level(1)?, level(2)?];
        self.clock.advance(&self.rows)?;
        // A row of `X` says that nothing was captured, and not that the latch rose.
        let pins = if levels == [None; 3] { None } else { changes.take(levels)? };
        pins.map(|pins| Ok(Sample { when: self.clock.now()?, pins })).transpose()
    }

    /// A scope leaves out the cells that it has no sample for.
    fn spool(mut self) -> Result<Spool> {
        let mut spool = spool::Writer::new();
        loop {
            let mut take = || {
                self.check_row(0)?;
                let [sck, sdata, sl] =
                    self.wires.map(|(at, reading)| reading.volts(self.rows.cell(at)));
                self.clock.advance(&self.rows)?;
                spool.push(self.clock.now()?, [sck?, sdata?, sl?])
            };
            take().with_context(|| input::line(self.rows.line()))?;
            if !self.rows.advance()? {
                return spool.finish();
            }
        }
    }

    /// An unquoted decimal comma shows as a cell too many.
    fn check_row(&self, fewest: usize) -> Result<()> {
        let (row, cells) = (&self.rows, self.rows.width());
        ensure!(
            (fewest..=self.width).contains(&cells),
            "the row has {cells} cells, not {}",
            self.width
        );
        for &(one, other) in &self.twin_times {
            ensure!(
                row.cell(one) == row.cell(other),
                "the row has two times, {} and {}; export the channels with one column of times",
                quoted(row.cell(one)),
                quoted(row.cell(other))
            );
        }
        Ok(())
    }
}
