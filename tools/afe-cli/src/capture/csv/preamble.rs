//! The rows above the first sample.

use anyhow::{Context, Result, bail, ensure};

use super::cell;
use super::heading::{self, Axis};
use crate::capture::time::Tick;
use crate::input::{self, Rows};
use crate::name::folded;
use crate::number;

/// As many as a spreadsheet has.
const MAX_COLUMNS: usize = 1 << 14;

/// Each list but `listed` has a cell for each column, or is empty.
#[derive(Default)]
pub struct Preamble {
    pub header: Vec<String>,
    pub units: Vec<String>,
    /// Vivado's.
    pub radixes: Vec<String>,
    /// The user's own names for a Tektronix's inputs.
    pub labels: Vec<String>,
    /// The names among a Siglent's settings, since its header has only units.
    sources: Vec<String>,
    /// The channels in sigrok's comment, since by default its header has only units too.
    pub listed: Vec<String>,
    pub sample_rate: Option<u64>,
    /// Rigol's, from cells to the right of its headings.
    pub axis: Option<Axis>,
    pub is_from_scope: bool,
}

impl Preamble {
    /// Leaves `rows` at the first sample.
    pub fn read(rows: &mut Rows) -> Result<Self> {
        let mut preamble = Self::default();
        while rows.advance()? {
            if !preamble.take(&rows.cells()).with_context(|| input::line(rows.line()))? {
                preamble.take_time_base()?;
                return Ok(preamble);
            }
        }
        bail!("the file has no samples of three or more channels")
    }

    /// Returns whether the row is part of the preamble.
    fn take(&mut self, cells: &[&str]) -> Result<bool> {
        ensure!(cells.len() <= MAX_COLUMNS, "the row is over the limit of {MAX_COLUMNS} cells");
        let line = cells.join(",");
        let keys: Vec<_> = cells.iter().map(|cell| folded(cell)).collect();
        let has = |wanted: &str| keys.iter().any(|key| key == wanted);
        let owned = || cells.iter().map(|&cell| cell.into()).collect();
        match () {
            _ if self.take_comment(&line)? || line.starts_with(';') => {}
            _ if self.is_from_scope && has("label") => self.labels = owned(),
            _ if self.is_from_scope && has("source") => self.sources = owned(),
            _ if has("radixunsigned") => self.radixes = owned(),
            _ if heading::SETTINGS.iter().any(|key| has(key)) && !has_axis(cells) => {
                self.take_setting(cells);
            }
            _ if heading::packs_channels(cells) => self.header = owned(),
            _ if cells.len() < self.fewest_cells() => {}
            _ if self.is_units(cells) => {
                if !has_axis(&self.header) && !self.is_header_of(cells) {
                    self.header = std::mem::take(&mut self.sources);
                }
                self.units = owned();
            }
            _ if self.is_sample(cells) => return Ok(false),
            _ => (self.header, self.units) = (owned(), Vec::new()),
        }
        Ok(true)
    }

    /// Sigrok's `; Samplerate: 2 MHz` and `; Channels (3/8): CLK, MOSI, CS`. A spreadsheet splits
    /// them into cells, which then move with their columns.
    fn take_comment(&mut self, line: &str) -> Result<bool> {
        let Some((before, after)) = line.split_once(':') else { return Ok(false) };
        let (before, key) = before.rsplit_once(',').unwrap_or(("", before));
        match &*folded(key) {
            "samplerate" | "metasamplerate" => {
                let after = after.trim_start_matches([',', ' ']);
                let first_cell = after.split(',').next().unwrap_or_default();
                self.sample_rate =
                    Some(number::hertz(after).or_else(|_| number::hertz(first_cell))?);
            }
            name if name.starts_with("channels") && key.contains('/') => {
                let count = key.split(['(', '/']).nth(1).and_then(|count| count.parse().ok());
                let [before, after] = [before, after].map(|names| {
                    names
                        .split(',')
                        .map(str::trim)
                        .filter(|name| !name.is_empty())
                        .map(String::from)
                });
                let count = count.unwrap_or(usize::MAX);
                let moved = count.saturating_sub(after.clone().count());
                self.listed = before.take(moved).chain(after).take(count.max(3)).collect();
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn fewest_cells(&self) -> usize {
        if heading::packs_channels(&self.header) { 2 } else { 3 }
    }

    /// An older Siglent names its inputs only as in `Vertical Scale,CH1:1.00,CH2:1.00`.
    fn take_setting(&mut self, cells: &[&str]) {
        self.is_from_scope = true;
        let name = |cell: &&str| cell.split_once(':').map(|(name, _)| name.to_owned());
        let names: Vec<_> = cells.iter().map(name).collect();
        if names.iter().flatten().count() > self.sources.len().saturating_sub(1) {
            self.sources = names.into_iter().map(Option::unwrap_or_default).collect();
        }
    }

    fn is_units(&self, cells: &[&str]) -> bool {
        let volts = cells.iter().filter(|cell| heading::volts_in(cell).is_some()).count();
        let has_time = cells.iter().any(|cell| Axis::of_unit(cell).is_some());
        let is_sigroks = cells.iter().any(|cell| cell.eq_ignore_ascii_case("logic"));
        volts >= 2
            || (volts == 1 && is_sigroks)
            || (has_time && heading::packs_channels(&self.header))
    }

    /// A scope's header may be in any language, or start with a bare `X`.
    fn is_header_of(&self, units: &[&str]) -> bool {
        self.header.len() >= units.len() && self.sources.is_empty() && self.listed.is_empty()
    }

    /// Channels may be named 0, 1, 2, ...
    fn is_sample(&self, cells: &[&str]) -> bool {
        let is_channel_list = self.header.is_empty()
            && cells.windows(self.listed.len().max(1)).any(|cells| self.listed == cells);
        let levels = cells.iter().filter(|cell| cell::level(cell).is_some()).count();
        let filled = cells.iter().filter(|cell| !cell.is_empty()).count();
        // `H` and `X` are levels, and good names too.
        let has_digit = cells.iter().any(|cell| cell.starts_with(['0', '1']));
        let has_levels = filled >= 3 && levels >= 2 && (has_digit || levels == filled);
        let is_like_one = cell::are_values(cells)
            || (has_levels && !self.is_from_scope)
            || heading::packs_channels(&self.header);
        is_like_one && !is_channel_list && !has_axis(cells)
    }

    /// From `Start,Increment` with their values underneath, or `t0 = -1e-3, tInc = 1e-9`.
    fn take_time_base(&mut self) -> Result<()> {
        let mut take = |heading: &str, key: &str| {
            let column = self.header.iter().rposition(|cell| match cell.split_once('=') {
                Some((name, _)) => folded(name) == key,
                None => folded(cell) == heading && !self.units.is_empty(),
            })?;
            let cell = std::mem::take(&mut self.header[column]);
            let below = self.units.get_mut(column).map(std::mem::take);
            cell.split_once('=').map(|(_, value)| value.to_owned()).or(below)
        };
        let (Some(start), Some(step)) = (take("start", "t0"), take("increment", "tinc")) else {
            return Ok(());
        };
        let start_ps = number::decimal(start.trim_end_matches('s'), 12);
        let period = number::decimal(step.trim_end_matches('s'), 15).and_then(Tick::of_femtos);
        let (start_ps, period) =
            start_ps.zip(period).context("the header's start time or increment is not a time")?;
        self.axis = Some(Axis::Scaled { start_ps, period });
        self.is_from_scope = true;
        Ok(())
    }
}

fn has_axis(cells: &[impl AsRef<str>]) -> bool {
    cells.iter().any(|cell| Axis::of_heading(cell.as_ref()).is_some())
}
