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
type Taps = [Tap<Source>; 3];

impl Columns {
    /// `first` is at the first sample, and `preview` has the top of the file.
    pub fn find(preamble: &Preamble, first: &Rows, preview: Rows, probes: &Probes) -> Result<Self> {
        let sheet = Sheet { preamble, first };
        let at_line = || input::line(first.line());
        let (width, mut columns) = sheet.filled().with_context(at_line)?;
        let time = sheet.time(&columns).with_context(at_line)?;
        let twin_times = time.0.map(|time| sheet.twins_of(time, &columns)).unwrap_or_default();
        columns.retain(|&c| Some(c) != time.0 && twin_times.iter().all(|&(_, twin)| twin != c));

        let channels = sheet.channels(&columns).with_context(at_line)?;
        let (found, names) = wires::find(&channels, probes, sheet.naming(time))?;
        let taps = sheet.unshuffled(found, &columns, time.0, preview).with_context(at_line)?;
        let [sck, sdata, sl] = taps.map(|tap| tap.source.0 + 1);
        let moved = format!(
            "columns were moved; by how often they change, \
             clock, data and latch are columns {sck}, {sdata} and {sl}"
        );
        let notes = (taps != found).then_some(moved).into_iter().collect();

        let is_analog = preamble.is_from_scope
            || !probes.threshold.is_empty()
            || taps.iter().any(|tap| cell::is_fraction(first.cell(tap.source.0)));
        let wires = taps.map(|tap| (tap.source.0, sheet.reading(tap, is_analog)));
        let is_scope = preamble.listed.is_empty() && wires.iter().any(|wire| wire.1.is_analog());
        let axis = match (time, preamble.axis) {
            ((_, Axis::Unstated), _) if is_scope => Axis::Time(Tick::SECOND),
            ((None, _) | (_, Axis::Samples), Some(scaled)) => scaled,
            ((_, axis), _) => axis,
        };
        // A column of notes at the right may be empty in some rows.
        let is_needed = |&c: &usize| cell::level(first.cell(c)).is_some() || Some(c) == time.0;
        let fewest = (0..width).rfind(is_needed).map_or(0, |last| last + 1);
        Ok(Self { width, fewest, time: (time.0, axis), twin_times, wires, names, notes })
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

    /// The cells that a row may have, and the columns that are not blank.
    fn filled(&self) -> Result<(usize, Vec<usize>)> {
        let length = |cells: &[String]| cells.iter().rposition(|c| !c.is_empty()).map(|c| c + 1);
        let cells = self.first.width();
        let width =
            length(&self.preamble.header).max(length(&self.preamble.units)).unwrap_or(cells);
        ensure!(cells <= width, "the row has {cells} cells, not {width}");
        let is_filled = |&c: &usize| [self.heading(c), self.unit(c), self.first.cell(c)] != [""; 3];
        Ok((width, (0..width).filter(is_filled).collect()))
    }

    fn time(&self, columns: &[usize]) -> Result<TimeColumn> {
        let Preamble { header, units, listed, .. } = self.preamble;
        if header.is_empty() && units.is_empty() && (1..columns.len()).contains(&listed.len()) {
            // Sigrok can leave out the header, and add times in front or a trigger at the end.
            ensure!(
                cell::level(self.first.cell(columns[0])).is_none(),
                "with no header, the first column could be times or a channel; export with labels"
            );
            return Ok((Some(columns[0]), Axis::Unstated));
        }
        let mut columns = columns.iter().filter(|&&c| !listed.iter().any(|n| n == self.heading(c)));
        let found = columns.find_map(|&column| {
            let unit = self.unit(column);
            let axis = Axis::of_unit(unit).or(Axis::of_heading(self.heading(column)));
            Some((Some(column), axis.or(Axis::of_heading(unit))?))
        });
        Ok(found.unwrap_or((None, Axis::Rows)))
    }

    /// Some programs repeat the times beside each channel.
    fn twins_of(&self, time: usize, columns: &[usize]) -> Vec<(usize, usize)> {
        let heading = self.heading(time);
        let is_twin = |&&c: &&usize| c != time && !heading.is_empty() && self.heading(c) == heading;
        columns.iter().filter(is_twin).map(|&twin| (time, twin)).collect()
    }

    fn naming(&self, time: TimeColumn) -> Naming {
        match time {
            (Some(_), Axis::Rows) => Naming::Design,
            (Some(column), _) if folded(self.heading(column)) == "sampleinbuffer" => Naming::Design,
            _ => Naming::Probes,
        }
    }

    /// Sigrok's columns are all headed `logic`, so only their levels show whether they were moved.
    fn unshuffled(
        &self,
        taps: Taps,
        columns: &[usize],
        time: Option<usize>,
        preview: Rows,
    ) -> Result<Taps> {
        if self.preamble.listed.is_empty() || !taps.iter().all(|tap| self.is_unnamed(tap.source.0))
        {
            return Ok(taps);
        }
        let unnamed: Vec<_> = columns.iter().filter(|&&column| self.is_unnamed(column)).collect();
        let is_time_moved = time.is_some_and(|time| time > *unnamed[0]);
        let sorted = by_activity(taps, unnamed.len() == 3, preview);
        sorted.or((!is_time_moved).then_some(taps)).context(MOVED)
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

/// The order, as given or else sorted, in which the top of the file looks like serial frames.
fn by_activity(taps: Taps, may_sort: bool, mut preview: Rows) -> Option<Taps> {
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
