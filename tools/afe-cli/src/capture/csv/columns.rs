//! Which columns hold the time and the three wires.

use anyhow::{Context, Result, ensure};

use super::cell::{self, Reading};
use super::clock::TimeColumn;
use super::heading::{self, Axis, Pack};
use super::preamble::Preamble;
use crate::arguments::Probes;
use crate::capture::time::Tick;
use crate::capture::wires::{self, Channel, Naming, Tap};
use crate::input::{self, Rows};
use crate::name::folded;

const MOVED: &str = "columns were moved or removed, so they do not match the list of channels \
                     above them; put each channel's name over its column";

/// For each pulse of the latch. It allows for a frame that is cut short.
const FEWEST_CLOCKS: u32 = 10;

pub struct Columns {
    /// The cells that a row may have, and those that it must.
    pub width: usize,
    pub fewest: usize,
    pub time: TimeColumn,
    pub twin_times: Vec<(usize, usize)>,
    pub wires: [(usize, Reading); 3],
    pub names: [String; 3],
    pub notes: Vec<String>,
}

/// A column, and a bit of it if it is a [`Pack`].
type Source = (usize, Option<u8>);

impl Columns {
    /// `first` is at the first sample, and `preview` has the top of the file.
    pub fn find(preamble: &Preamble, first: &Rows, preview: Rows, probes: &Probes) -> Result<Self> {
        let sheet = Sheet { preamble, first };
        let at_line = || input::line(first.line());
        let filled =
            |cells: &[String]| cells.iter().rposition(|cell| !cell.is_empty()).map(|c| c + 1);
        let width = filled(&preamble.header).max(filled(&preamble.units)).unwrap_or(first.width());
        let mut columns: Vec<_> = (0..width.max(first.width())).collect();
        columns.retain(|&c| [sheet.heading(c), sheet.unit(c), first.cell(c)] != [""; 3]);
        ensure!(
            first.width() <= width,
            "{}: the row has {} cells, not {width}",
            at_line(),
            first.width()
        );

        let time = sheet.time(&columns).with_context(at_line)?;
        let time_column = time.map(|(column, _)| column);
        let is_twin = |c: &usize| {
            time_column.is_some_and(|t| t != *c && sheet.heading(t) == sheet.heading(*c))
                && !sheet.heading(*c).is_empty()
        };
        let twin_times =
            columns.iter().copied().filter(is_twin).zip(time_column.into_iter().cycle());
        let twin_times = twin_times.collect();
        let is_time_late = |c: &usize| sheet.is_unnamed(*c) && time_column.is_some_and(|t| t > *c);
        let is_time_moved = !preamble.listed.is_empty() && columns.iter().any(is_time_late);
        columns.retain(|&column| Some(column) != time_column && !is_twin(&column));

        let channels = sheet.channels(&columns).with_context(at_line)?;
        let is_design = matches!(time, Some((_, Axis::Rows)))
            || time_column.is_some_and(|column| folded(sheet.heading(column)) == "sampleinbuffer");
        let naming = if is_design { Naming::Design } else { Naming::Probes };
        let (mut taps, names) = wires::find(&channels, probes, naming)?;
        let mut notes = Vec::new();
        if !preamble.listed.is_empty() && taps.iter().all(|tap| sheet.is_unnamed(tap.source.0)) {
            let are_all = columns.iter().filter(|&&column| sheet.is_unnamed(column)).count() == 3;
            let sorted = by_activity(taps, are_all, preview);
            ensure!(sorted.is_some() || !is_time_moved, "{}: {MOVED}", at_line());
            if let Some(sorted) = sorted.filter(|&sorted| sorted != taps) {
                let [sck, sdata, sl] = sorted.map(|tap| tap.source.0 + 1);
                notes.push(format!(
                    "columns were moved; by how often they change, \
                     clock, data and latch are columns {sck}, {sdata} and {sl}"
                ));
                taps = sorted;
            }
        }

        // With no word of volts, a first row such as `0.04,0,3.3` tells.
        let has_volts = taps.iter().any(|&Tap { source: (column, _), .. }| {
            let text = first.cell(column);
            let is_fraction = text.contains(['.', ',']) && cell::level(text).is_none();
            is_fraction && cell::volts(text).is_some()
        });
        let is_analog = has_volts || preamble.is_from_scope || !probes.threshold.is_empty();
        let wires = taps.map(|tap| (tap.source.0, sheet.reading(tap, is_analog)));
        let is_scope = preamble.listed.is_empty()
            && wires.iter().any(|(_, reading)| matches!(reading, Reading::Volts { .. }));
        let time = match (time, preamble.axis) {
            (Some((column, Axis::Unstated)), None) if is_scope => {
                (Some(column), Axis::Time(Tick::SECOND))
            }
            (Some((column, Axis::Samples)), Some(axis)) => (Some(column), axis),
            (Some((column, axis)), _) => (Some(column), axis),
            (None, axis) => (None, axis.unwrap_or(Axis::Rows)),
        };
        // A column of notes at the right may be empty in some rows.
        let is_level = |&c: &usize| cell::level(first.cell(c)).is_some() || Some(c) == time_column;
        let fewest = (0..width).rfind(is_level).map_or(0, |last| last + 1);
        Ok(Self { width, fewest, time, twin_times, wires, names, notes })
    }
}

struct Sheet<'a> {
    preamble: &'a Preamble,
    first: &'a Rows,
}

impl Sheet<'_> {
    fn heading(&self, column: usize) -> &str {
        at(&self.preamble.header, column)
    }

    fn unit(&self, column: usize) -> &str {
        at(&self.preamble.units, column)
    }

    /// Whether it is a channel's, with no name over it.
    fn is_unnamed(&self, column: usize) -> bool {
        let is_logic = |cell: &str| cell.eq_ignore_ascii_case("logic");
        match (self.heading(column), self.unit(column)) {
            ("", "") => !self.preamble.header.iter().any(|heading| is_logic(heading)),
            ("", unit) => is_logic(unit) || heading::volts_in(unit).is_some(),
            (heading, _) => is_logic(heading),
        }
    }

    fn time(&self, columns: &[usize]) -> Result<Option<(usize, Axis)>> {
        let Preamble { header, units, listed, .. } = self.preamble;
        if header.is_empty() && units.is_empty() && (1..columns.len()).contains(&listed.len()) {
            // Sigrok can leave out the header, and add times in front or a trigger at the end.
            ensure!(
                cell::level(self.first.cell(columns[0])).is_none(),
                "with no header, the first column could be times or a channel; export with labels"
            );
            return Ok(Some((columns[0], Axis::Unstated)));
        }
        let mut columns = columns.iter().filter(|&&c| !listed.iter().any(|n| n == self.heading(c)));
        Ok(columns.find_map(|&column| {
            let unit = self.unit(column);
            let axis = Axis::of_unit(unit).or(Axis::of_heading(self.heading(column)));
            Some((column, axis.or(Axis::of_heading(unit))?))
        }))
    }

    fn channels(&self, columns: &[usize]) -> Result<Vec<Channel<Source>>> {
        let Preamble { listed, labels, is_from_scope, .. } = self.preamble;
        // Some `logic` headings may have been typed over, or else other columns added.
        let unnamed = columns.iter().filter(|&&column| self.is_unnamed(column)).count();
        let is_counted =
            |column| self.is_unnamed(column) || (unnamed < listed.len() && !self.is_note(column));
        let counted = columns.iter().filter(|&&column| is_counted(column)).count();
        ensure!(unnamed == 0 || listed.len() <= counted, MOVED);

        let (mut channels, mut index) = (Vec::new(), 0);
        for &column in columns {
            let (heading, source) = (self.heading(column), (column, None));
            if let Some(Pack { prefix, numbers, .. }) = Pack::of_heading(heading) {
                let name = |(bit, number)| (format!("{prefix}{number}"), (column, Some(bit as u8)));
                channels.extend(numbers.enumerate().map(name).map(|(n, s)| Channel::new(&n, s)));
            } else if self.is_unnamed(column) {
                let number =
                    if *is_from_scope { format!("CH{}", index + 1) } else { index.to_string() };
                channels.push(Channel::new(listed.get(index).unwrap_or(&number), source));
            } else if !heading.is_empty() {
                channels.push(Channel::maybe_vector(heading, source));
            }
            if !at(labels, column).is_empty() {
                channels.push(Channel::new(at(labels, column), source));
            }
            index += usize::from(is_counted(column));
        }
        Ok(channels)
    }

    fn is_note(&self, column: usize) -> bool {
        let cell = self.first.cell(column);
        cell::level(cell).is_none() && cell::volts(cell).is_none()
    }

    fn reading(
        &self,
        Tap { source: (column, packed), bit }: Tap<Source>,
        is_analog: bool,
    ) -> Reading {
        let (heading, unit) = (self.heading(column), self.unit(column));
        if let Some((bit, pack)) = packed.zip(Pack::of_heading(heading)) {
            return Reading::Bit { bit: bit.into(), radix: Some(pack.radix), width: 0 };
        }
        if let Some((first, last)) = Channel::maybe_vector(heading, ()).bits {
            let radix = heading::radix(at(&self.preamble.radixes, column));
            return Reading::Bit { bit, radix, width: first.abs_diff(last).saturating_add(1) };
        }
        let is_logic = [heading, unit].iter().any(|cell| cell.eq_ignore_ascii_case("logic"));
        match heading::volts_in(unit).or(heading::volts_in_heading(heading)) {
            Some(scale) => Reading::Volts { scale },
            None if is_analog && !is_logic => Reading::Volts { scale: 1.0 },
            None => Reading::Level,
        }
    }
}

fn at(cells: &[String], column: usize) -> &str {
    cells.get(column).map_or("", String::as_str)
}

/// Sigrok's columns are all headed `logic`, so only their levels show whether they were moved. This
/// is the order, as given or else sorted, in which the top of the file looks like serial frames.
fn by_activity(
    taps: [Tap<Source>; 3],
    may_sort: bool,
    mut preview: Rows,
) -> Option<[Tap<Source>; 3]> {
    let mut given = taps.map(|tap| (0_u32, None, tap));
    while preview.advance().unwrap_or(false) {
        for (changes, last, tap) in &mut given {
            if let Some(level) = cell::level(preview.cell(tap.source.0)) {
                *changes += u32::from(last.replace(level).is_some_and(|last| last != level));
            }
        }
    }
    let mut sorted = given;
    sorted.sort_by_key(|&(changes, ..)| std::cmp::Reverse(changes));
    let mut orders = [given].into_iter().chain(may_sort.then_some(sorted));
    let found = orders.find(|&[(clock, ..), (data, ..), (latch, ..)]| {
        latch > 0 && clock > data && clock >= FEWEST_CLOCKS * latch
    });
    found.map(|order| order.map(|(.., tap)| tap))
}
