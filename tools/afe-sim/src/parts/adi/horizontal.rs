//! Clamps and blanking: a pulse in each line, from a sequence that changes down the field.

use std::ops::Range;

use crate::model::{FindingKind, LineSpan, Log, Stage, Trace, Undefined, Unit, View, Waveform};

/// The top of the 12-bit pixel and line counters.
pub(crate) const LAST_COUNT: u32 = 4095;

/// The end of a span of lines that lasts until the next VD.
pub(crate) const FIELD_END: u32 = u32::MAX;

/// A value that the timing cannot do without.
pub(crate) fn required(view: View<'_>, name: &str) -> Result<u32, Undefined> {
    view.get(name).ok_or_else(|| {
        Undefined::new(match view.layout.find(name) {
            Some(register) => format!("{} has no known value", register.name()),
            None => format!("the register map lacks {}", name.to_uppercase()),
        })
    })
}

/// A value that switches a feature on. If it is unknown, a drawing goes on with `off`, but a rule
/// cannot be judged.
pub(crate) fn optional(view: View<'_>, name: &str, off: u32) -> Result<u32, Undefined> {
    match view.stage {
        Stage::Chosen => required(view, name),
        Stage::Pending | Stage::Active => Ok(view.get(name).unwrap_or(off)),
    }
}

/// A toggle or change position, which never fires if it is all ones.
pub(crate) fn position(view: View<'_>, name: &str) -> Result<Option<u32>, Undefined> {
    let unused = view.layout.find(name).map_or(LAST_COUNT, |register| register.all_ones());
    Ok(Some(optional(view, name, unused)?).filter(|&position| position != unused))
}

/// Toggles must rise, with the unused ones last.
pub(crate) fn check_toggles(owner: impl Fn() -> String, toggles: &[Option<u32>], log: &mut Log) {
    for (index, pair) in toggles.windows(2).enumerate() {
        let Some(later) = pair[1] else { continue };
        if pair[0].is_none_or(|earlier| earlier >= later) {
            let earlier = pair[0].map_or("unused".into(), |pixel| format!("at {pixel}"));
            let (owner, first, second) = (owner(), index + 1, index + 2);
            let message = format!(
                "{owner} has toggle {first} {earlier} and toggle {second} at {later}; they must rise"
            );
            log.broken(FindingKind::IllegalCombination, message);
        }
    }
}

/// The registers `{prefix}1` to `{prefix}{count}`: the lines at which a field changes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Changes {
    pub prefix: &'static str,
    pub count: usize,
}

impl Changes {
    /// Each area that has lines, with its number. A change that is out of order is passed over.
    pub fn areas(self, view: View<'_>) -> Result<Vec<(usize, Range<u32>)>, Undefined> {
        let end = view.system.field_lines.unwrap_or(FIELD_END);
        let mut areas = Vec::new();
        let (mut number, mut start) = (0, 0);
        for next in 1..=self.count {
            if let Some(line) = self.line(view, next)?.filter(|line| (start..end).contains(line)) {
                areas.push((number, start..line));
                (number, start) = (next, line);
            }
        }
        areas.push((number, start..end));
        areas.retain(|(_, lines)| !lines.is_empty());
        Ok(areas)
    }

    pub fn check_order(self, view: View<'_>, log: &mut Log) {
        for number in 2..=self.count {
            if let (Ok(before), Ok(Some(line))) =
                (self.line(view, number - 1), self.line(view, number))
                && before.is_none_or(|before| before > line)
            {
                let name = self.prefix.to_uppercase();
                let before = before.map_or("unused".into(), |line| format!("line {line}"));
                let message = format!(
                    "{name}{} is {before} and {name}{number} is line {line}; they must rise",
                    number - 1
                );
                log.broken(FindingKind::IllegalCombination, message);
            }
        }
    }

    fn line(self, view: View<'_>, number: usize) -> Result<Option<u32>, Undefined> {
        position(view, &format!("{}{number}", self.prefix))
    }
}

/// A line's place in a waveform, in pixels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub number: u32,
    pub start: u64,
    pub length: u64,
}

/// Lays lines end to end.
pub(crate) fn lay_out(numbers: Range<u32>, length_of: impl Fn(u32) -> u32) -> Vec<Line> {
    let mut end = 0;
    let lines = numbers.map(|number| {
        let line = Line { number, start: end, length: length_of(number).into() };
        end += line.length;
        line
    });
    lines.collect()
}

/// The lines of a field: the user's count, or else a few past the last line that a register names.
pub(crate) fn field_lines(view: View<'_>, last_named: u32) -> u32 {
    view.system.field_lines.unwrap_or(last_named + (last_named / 16).max(4))
}

pub(crate) fn waveform(view: View<'_>, lines: &[Line], traces: Vec<Trace>) -> Waveform {
    let pixels = lines.last().map_or(0, |line| line.start + line.length);
    Waveform::new(Unit::Pixel, view.system.pixel_ps(), pixels, traces)
}

/// As [`waveform`], with the start of each line marked.
pub(crate) fn field_waveform(view: View<'_>, lines: &[Line], traces: Vec<Trace>) -> Waveform {
    let line_starts = lines.iter().map(|line| line.start).collect();
    Waveform { line_starts, ..waveform(view, lines, traces) }
}

/// A start level and two toggles.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pulse {
    pub starts_high: bool,
    pub toggles: [Option<u32>; 2],
}

impl Pulse {
    /// From the registers `{prefix}tog1{sequence}` and `{prefix}tog2{sequence}`.
    pub fn read(
        view: View<'_>,
        prefix: &str,
        sequence: u32,
        starts_high: bool,
    ) -> Result<Self, Undefined> {
        let toggle = |number| position(view, &format!("{prefix}tog{number}{sequence}"));
        Ok(Self { starts_high, toggles: [toggle(1)?, toggle(2)?] })
    }

    pub fn draw(mut self, line: Line, trace: &mut Trace) {
        let mut level = self.starts_high;
        trace.set(line.start, level);
        self.toggles.sort();
        for pixel in self.toggles.into_iter().flatten().map(u64::from) {
            if pixel < line.length {
                level = !level;
                trace.set(line.start + pixel, level);
            }
        }
    }

    /// The width of a low pulse that begins and ends within the line.
    fn low_pixels(self) -> Option<u32> {
        match (self.starts_high, self.toggles) {
            (true, [Some(fall), Some(rise)]) => rise.checked_sub(fall),
            (false, [Some(rise), None]) => Some(rise),
            _ => None,
        }
        .filter(|&pixels| pixels > 0)
    }
}

/// CLPOB, CLPDM, PBLK or HBLK.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Signal {
    pub name: &'static str,
    /// How the names of its sequence and pointer registers begin.
    pub prefix: &'static str,
    pub changes: Changes,
}

/// What one signal does in each area of the field.
#[derive(Debug)]
pub(crate) struct Schedule {
    name: &'static str,
    areas: Vec<Area>,
}

#[derive(Debug)]
struct Area {
    lines: Range<u32>,
    sequence: u32,
    pulse: Pulse,
}

impl Signal {
    pub fn schedule(self, view: View<'_>) -> Result<Schedule, Undefined> {
        let Self { name, prefix, changes } = self;
        let areas = changes.areas(view)?.into_iter().map(|(number, lines)| {
            let sequence = required(view, &format!("{prefix}sptr{number}"))?;
            // HBLK has no start polarity: it toggles high to blank.
            let starts_high =
                name != "HBLK" && required(view, &format!("{prefix}spol{sequence}"))? == 1;
            Ok(Area { lines, sequence, pulse: Pulse::read(view, prefix, sequence, starts_high)? })
        });
        Ok(Schedule { name, areas: areas.collect::<Result<_, _>>()? })
    }

    /// Judges the order of its changes, and the sequences that it uses.
    pub fn check(self, view: View<'_>, log: &mut Log) {
        self.changes.check_order(view, log);
        let Ok(schedule) = self.schedule(view) else {
            return;
        };
        let minimum = match self.name {
            "CLPDM" => 4,
            "CLPOB" => 2,
            _ => 0,
        };
        for Area { sequence, pulse, .. } in schedule.areas {
            let owner = || format!("{} sequence {sequence}", self.name);
            check_toggles(owner, &pulse.toggles, log);
            if let Some(pixels) = pulse.low_pixels().filter(|&pixels| pixels < minimum) {
                let message = format!(
                    "{} has a {pixels}-pixel pulse; the minimum is {minimum} pixels",
                    owner()
                );
                log.broken(FindingKind::IllegalCombination, message);
            }
        }
    }
}

impl Schedule {
    /// Each span of lines that has a low pulse, with the pixel at which that starts.
    pub fn first_low_pixels(&self) -> impl Iterator<Item = (&Range<u32>, u32)> {
        self.areas.iter().filter_map(|Area { lines, pulse, .. }| {
            let first_toggle = pulse.toggles.into_iter().flatten().min();
            Some((lines, if pulse.starts_high { first_toggle? } else { 0 }))
        })
    }

    pub fn trace(&self, lines: &[Line]) -> Trace {
        let mut trace = Trace::new(self.name, false);
        for &line in lines {
            if let Some(area) = self.areas.iter().find(|area| area.lines.contains(&line.number)) {
                area.pulse.draw(line, &mut trace);
            }
        }
        trace
    }

    pub fn regions(&self, field_lines: u32) -> impl Iterator<Item = LineSpan> {
        self.areas.iter().map(move |Area { lines, sequence, .. }| {
            let lines = lines.start..lines.end.min(field_lines);
            LineSpan::new(self.name, format!("sequence {sequence}"), lines)
        })
    }
}

/// The last line at which any of the signals changes its sequence.
pub(crate) fn last_change(schedules: &[Schedule]) -> u32 {
    let areas = schedules.iter().flat_map(|schedule| &schedule.areas);
    areas.map(|area| area.lines.start).max().unwrap_or(0)
}

/// The pixels of a line: the user's count, or else a few past the last toggle.
pub(crate) fn line_pixels(view: View<'_>, schedules: &[Schedule]) -> u32 {
    let areas = schedules.iter().flat_map(|schedule| &schedule.areas);
    let last = areas.flat_map(|area| area.pulse.toggles).flatten().max().unwrap_or(0);
    view.system.line_pixels.unwrap_or(last + (last / 8).max(16))
}
