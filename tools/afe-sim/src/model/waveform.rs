//! Named digital traces over time.

use std::ops::Range;
use std::{fmt, io};

use vcd::{SimulationCommand, TimescaleUnit};

/// What one step along a [`Waveform`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// A nanosecond.
    Nanosecond,
    /// A picosecond.
    Picosecond,
    /// One of the 48 edge positions in a pixel period of an ADI part.
    EdgePosition,
    /// A period of a VSP226x's master clock: half a pixel.
    MasterClock,
    /// A pixel period.
    Pixel,
    /// A line.
    Line,
}

/// One signal: a starting level and the steps at which it toggles.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Trace {
    name: String,
    initial: bool,
    edges: Vec<u64>,
}

impl Trace {
    pub(crate) fn new(name: impl Into<String>, initial: bool) -> Self {
        Self { name: name.into(), initial, edges: Vec::new() }
    }

    /// Gives the level from `step` on. Steps must not decrease; the last word on a step holds.
    pub(crate) fn set(&mut self, step: u64, level: bool) {
        if level == self.level_after(self.edges.len()) {
            return;
        }
        if step == 0 {
            self.initial = level;
        } else if self.edges.pop_if(|last| *last == step).is_none() {
            self.edges.push(step);
        }
    }

    /// Continues, from `step` on, with what `source` does in `window`.
    pub(crate) fn append(&mut self, step: u64, source: &Self, window: Range<u64>) {
        if window.is_empty() {
            return;
        }
        let first = source.edges.partition_point(|&edge| edge <= window.start);
        let mut level = source.level_after(first);
        self.set(step, level);
        for edge in source.edges[first..].iter().take_while(|&&edge| edge < window.end) {
            level = !level;
            self.set(step + edge - window.start, level);
        }
    }

    /// The signal's name on the datasheet.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The steps at which the level changes, in rising order. None is 0.
    pub fn edges(&self) -> &[u64] {
        &self.edges
    }

    /// Whether the signal is high at a step. At an edge, this is the new level.
    pub fn level_at(&self, step: u64) -> bool {
        self.level_after(self.edges.partition_point(|&edge| edge <= step))
    }

    /// The level at step 0, then each edge with its new level.
    pub fn changes(&self) -> impl Iterator<Item = (u64, bool)> {
        let steps = std::iter::once(0).chain(self.edges.iter().copied());
        steps.enumerate().map(|(edges, step)| (step, self.level_after(edges)))
    }

    fn level_after(&self, edges: usize) -> bool {
        self.initial ^ (edges % 2 == 1)
    }
}

/// Signals on one time line.
#[derive(Clone, Debug, PartialEq)]
pub struct Waveform {
    pub(crate) unit: Unit,
    pub(crate) step_ps: Option<f64>,
    pub(crate) steps: u64,
    pub(crate) traces: Vec<Trace>,
    pub(crate) line_starts: Vec<u64>,
    pub(crate) notes: Vec<String>,
}

impl Waveform {
    pub(crate) fn new(unit: Unit, step_ps: Option<f64>, steps: u64, traces: Vec<Trace>) -> Self {
        Self { unit, step_ps, steps, traces, line_starts: Vec::new(), notes: Vec::new() }
    }

    pub(crate) fn note(&mut self, sentence: impl Into<String>) {
        self.notes.push(sentence.into());
    }

    /// Continues with `next`, to record fields as they pass. Signals are matched by name, and one
    /// that either waveform lacks holds its level there.
    ///
    /// # Errors
    ///
    /// If a step of `next` is another unit or has another duration. Nothing is added then.
    pub fn append(&mut self, next: &Self) -> Result<(), Undefined> {
        if (self.unit, self.step_ps) != (next.unit, next.step_ps) {
            return Err(Undefined::new("the two waveforms have different steps"));
        }
        for source in &next.traces {
            let index = self.traces.iter().position(|trace| trace.name == source.name);
            let index = index.unwrap_or_else(|| {
                self.traces.push(Trace::new(&source.name, source.initial));
                self.traces.len() - 1
            });
            self.traces[index].append(self.steps, source, 0..next.steps);
        }
        self.line_starts.extend(next.line_starts.iter().map(|start| self.steps + start));
        self.steps += next.steps;
        for note in &next.notes {
            if !self.notes.contains(note) {
                self.note(note);
            }
        }
        Ok(())
    }

    /// What the traces leave unsaid, in sentences. The wording is for people and may change.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// What a step is.
    pub fn unit(&self) -> Unit {
        self.unit
    }

    /// The duration of a step in picoseconds, unless it depends on a clock that was not given.
    pub fn step_ps(&self) -> Option<f64> {
        self.step_ps
    }

    /// The length in steps.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The signals, in the order in which to draw them.
    pub fn traces(&self) -> &[Trace] {
        &self.traces
    }

    /// The signal with this name, in any letter case.
    pub fn trace(&self, name: &str) -> Option<&Trace> {
        self.traces.iter().find(|trace| trace.name.eq_ignore_ascii_case(name))
    }

    /// For a field in pixels, the step at which each line starts. Otherwise empty.
    pub fn line_starts(&self) -> &[u64] {
        &self.line_starts
    }

    /// Writes a Value Change Dump with one wire for each trace, for PulseView or GTKWave.
    ///
    /// It is in real time if [`step_ps`](Self::step_ps) is known. If not, a step is shown as 1 ns.
    pub fn write_vcd(&self, out: impl io::Write) -> io::Result<()> {
        let (timescale, scale) = match self.step_ps {
            Some(ps) if ps < 10_000.0 && ps != 1_000.0 => (TimescaleUnit::PS, ps),
            Some(ps) => (TimescaleUnit::NS, ps / 1_000.0),
            None => (TimescaleUnit::NS, 1.0),
        };
        let time_of = |step: u64| (step as f64 * scale).round() as u64;

        let mut vcd = vcd::Writer::new(io::BufWriter::new(out));
        vcd.timescale(1, timescale)?;
        vcd.add_module("afe")?;
        let mut changes = Vec::new();
        for trace in &self.traces {
            let wire = vcd.add_wire(1, &trace.name.replace(' ', "_"))?;
            changes.extend(trace.changes().map(|(step, level)| (time_of(step), wire, level)));
        }
        vcd.upscope()?;
        vcd.enddefinitions()?;

        changes.sort_by_key(|&(time, ..)| time);
        for (index, moment) in changes.chunk_by(|a, b| a.0 == b.0).enumerate() {
            vcd.timestamp(moment[0].0)?;
            if index == 0 {
                vcd.begin(SimulationCommand::Dumpvars)?;
            }
            for &(_, wire, level) in moment {
                vcd.change_scalar(wire, level)?;
            }
            if index == 0 {
                vcd.end()?;
            }
        }
        vcd.timestamp(time_of(self.steps))?;
        vcd.flush()
    }
}

/// A span of lines that the registers treat alike.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LineSpan {
    signal: String,
    label: String,
    lines: Range<u32>,
}

impl LineSpan {
    pub(crate) fn new(signal: &str, label: impl Into<String>, lines: Range<u32>) -> Self {
        Self { signal: signal.into(), label: label.into(), lines }
    }

    /// What it governs, such as `CLPOB` or `V`. The regions of one signal do not overlap.
    pub fn signal(&self) -> &str {
        &self.signal
    }

    /// What happens in it, such as `sequence 1`. The wording is for people and may change.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// Its lines, counted from 0 at VD.
    pub fn lines(&self) -> Range<u32> {
        self.lines.clone()
    }
}

/// Why the registers define no such waveform or signal path.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Undefined(String);

impl Undefined {
    pub(crate) fn new(reason: impl Into<String>) -> Self {
        Self(reason.into())
    }
}

impl fmt::Display for Undefined {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Undefined {}
