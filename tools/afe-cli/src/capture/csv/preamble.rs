//! What the rows above the first sample say about the columns.

use anyhow::{Context, Result, bail, ensure};

use super::clock::{TimeColumn, Unit};
use super::{has_levels, level};
use crate::capture::wires::Channel;
use crate::input::{self, Rows};
use crate::name::folded;
use crate::number;

#[derive(Default)]
pub struct Preamble {
    header: Vec<String>,
    /// From sigrok's comments, since by default its header gives only each column's unit.
    names: Vec<String>,
    pub sample_rate: Option<u64>,
}

impl Preamble {
    /// Leaves `rows` at the first sample.
    pub fn read(rows: &mut Rows) -> Result<Self> {
        let mut preamble = Self::default();
        while rows.advance()? {
            if !preamble.take(&rows.cells()).with_context(|| input::line(rows.line()))? {
                return Ok(preamble);
            }
        }
        bail!("the file has no samples")
    }

    /// Returns whether the row is part of the preamble.
    fn take(&mut self, cells: &[&str]) -> Result<bool> {
        // A spreadsheet splits a comment into cells.
        let line = cells.join(",");
        let (key, value) = line.split_once(':').unwrap_or_default();
        match &*folded(key) {
            "samplerate" | "metasamplerate" => self.sample_rate = Some(number::hertz(value)?),
            name if name.starts_with("channels") && key.contains('/') => {
                self.names = value.split(',').map(|name| name.trim().into()).collect();
            }
            _ if cells.len() < 3 || line.starts_with(';') => {}
            // Channels may be named 0, 1, 2, ...
            _ if has_levels(cells) && !self.is_channel_list(cells) => return Ok(false),
            _ => self.header = cells.iter().map(|&cell| cell.into()).collect(),
        }
        Ok(true)
    }

    fn is_channel_list(&self, cells: &[&str]) -> bool {
        self.header.is_empty() && cells.windows(self.names.len().max(1)).any(|c| self.names == c)
    }

    /// The cells that every row must have.
    pub fn width(&self, first: &Rows) -> usize {
        if self.header.is_empty() { first.width() } else { self.header.len() }
    }

    /// The column of times, if there is one, and the channels with their columns.
    pub fn columns(&self, first: &Rows) -> Result<(Option<TimeColumn>, Vec<Channel<usize>>)> {
        let heading = |column: usize| self.header.get(column).map_or("", String::as_str);
        let mut columns: Vec<_> = (0..first.width()).collect();
        columns.retain(|&column| !(heading(column).is_empty() && first.cell(column).is_empty()));

        let time = if self.header.is_empty() && (1..columns.len()).contains(&self.names.len()) {
            // Sigrok can leave out the header, and add times in front or a trigger at the end.
            ensure!(
                level(first.cell(columns[0])).is_none(),
                "with no header, the first column could be times or a channel; export with labels"
            );
            Some((columns[0], Unit::Unstated))
        } else {
            let mut unnamed =
                columns.iter().filter(|&&c| !self.names.iter().any(|n| n == heading(c)));
            unnamed.find_map(|&column| Some((column, Unit::of_heading(heading(column))?)))
        };
        let is_time_first = time.is_none_or(|(time, _)| time == columns[0]);
        columns.retain(|&column| time.is_none_or(|(time, _)| time != column));

        let is_named = |column| !matches!(&*folded(heading(column)), "" | "logic");
        ensure!(
            columns.iter().all(|&c| is_named(c))
                || is_time_first && self.names.len() <= columns.len(),
            "columns were moved or removed, so they do not match the list of channels above them"
        );
        let channels =
            columns.iter().enumerate().map(|(index, &column)| match self.names.get(index) {
                _ if is_named(column) => Channel::new(heading(column), column),
                Some(name) => Channel::new(name, column),
                None => Channel::new(&index.to_string(), column),
            });
        Ok((time, channels.collect()))
    }
}
