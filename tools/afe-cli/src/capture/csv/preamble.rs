//! What the rows above the first sample say about the columns.

use anyhow::{Context, Result, bail};

use super::clock::Unit;
use super::is_sample;
use crate::capture::wires::Channel;
use crate::input::{self, Rows};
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
            let cells = rows.cells();
            // Channels may be named 0, 1, 2, ...
            if is_sample(&cells) && preamble.names != cells {
                return Ok(preamble);
            }
            preamble.take(&cells).with_context(|| input::line(rows.line()))?;
        }
        bail!("the file has no samples")
    }

    fn take(&mut self, cells: &[&str]) -> Result<()> {
        // A spreadsheet splits a comment into cells.
        let line = cells.join(",");
        let comment = line.trim_start_matches([';', ',', ' ']);
        let (key, value) = comment.split_once(':').unwrap_or_default();
        match &*key.to_ascii_lowercase() {
            "samplerate" | "meta samplerate" => self.sample_rate = Some(number::hertz(value)?),
            key if key.starts_with("channels (") => {
                self.names = value.split(',').map(|name| name.trim().into()).collect();
            }
            _ if cells.len() >= 3 && !line.starts_with(';') => {
                self.header = cells.iter().map(|&cell| cell.into()).collect();
            }
            _ => {}
        }
        Ok(())
    }

    /// The cells that every row must have.
    pub fn width(&self, first: &Rows) -> usize {
        if self.header.is_empty() { first.width() } else { self.header.len() }
    }

    /// The column of times, if there is one, and the channels with their columns.
    pub fn columns(&self, first: &Rows) -> (Option<(usize, Unit)>, Vec<Channel<usize>>) {
        let heading = |column: usize| self.header.get(column).map_or("", String::as_str);
        let mut columns: Vec<_> = (0..first.width()).collect();
        columns.retain(|&column| !first.cell(column).is_empty());

        let time = if self.header.is_empty() && (1..columns.len()).contains(&self.names.len()) {
            // Sigrok can leave out the header. A trigger column comes last, and times first.
            Some((columns[0], Unit::Unstated))
        } else {
            columns.iter().find_map(|&column| Some((column, Unit::of_heading(heading(column))?)))
        };
        columns.retain(|&column| time.is_none_or(|(time, _)| time != column));

        let channels = columns.iter().enumerate().map(|(index, &column)| {
            let name = heading(column);
            match self.names.get(index) {
                _ if !name.is_empty() && !name.eq_ignore_ascii_case("logic") => {
                    Channel::new(name, column)
                }
                Some(name) => Channel::new(name, column),
                None => Channel::new(&index.to_string(), column),
            }
        });
        (time, channels.collect())
    }
}
