//! All the pins of the timing generator in the current field, as waveforms and spans of lines.

use std::ops::Range;

use super::state::Generator;
use super::vertical::{self, Area, Field};
use super::{outputs, sync};
use crate::model::{LineSpan, Trace, Undefined, View, Waveform};
use crate::parts::adi::horizontal::{self, Changes, FIELD_END, Line, Schedule, Signal};

/// The clamp and blanking signals. CLPDM is left out while it is not known whose registers it uses.
pub(super) fn signals(view: View<'_>) -> impl Iterator<Item = Signal> {
    let clamp_changes = Changes { prefix: "CLPSCP_", count: 3 };
    let clpdm = view.get("SINGLE_CLAMP").map(|is_single| Signal {
        name: "CLPDM",
        prefix: if is_single == 1 { "clpob" } else { "clpdm" },
        changes: clamp_changes,
    });
    let clpob = Signal { name: "CLPOB", prefix: "clpob", changes: clamp_changes };
    let pblk =
        Signal { name: "PBLK", prefix: "pblk", changes: Changes { prefix: "PBLKSCP_", count: 3 } };
    let hblk = Signal { name: "HBLK", prefix: "hblk", changes: vertical::CHANGES };
    [Some(clpob), clpdm, Some(pblk), Some(hblk)].into_iter().flatten()
}

fn label(area: &Area) -> String {
    let modes = [
        (area.is_sweep, ", sweep"),
        (area.turns[0][0].is_multiplied, ", multiplier"),
        (area.turns.len() > 1, ", alternating"),
    ];
    let modes: String =
        modes.into_iter().filter_map(|(is_on, text)| is_on.then_some(text)).collect();
    format!("region {}{modes}", area.region)
}

/// As much of the line and field timing as is known.
pub(super) struct Timing<'a> {
    view: View<'a>,
    field: Result<Field, Undefined>,
    schedules: Vec<Schedule>,
    generator: Generator,
}

impl<'a> Timing<'a> {
    pub fn read(view: View<'a>) -> Self {
        let schedules = signals(view).filter_map(|signal| signal.schedule(view).ok()).collect();
        Self { view, field: Field::read(view), schedules, generator: view.memory.get() }
    }

    pub fn line_waveform(&self, line: u32) -> Result<Waveform, Undefined> {
        let (lines, traces) = self.draw(line..line + 1)?;
        Ok(self.annotate(horizontal::waveform(self.view, &lines, traces)))
    }

    pub fn field_waveform(&self) -> Result<Waveform, Undefined> {
        let (lines, traces) = self.draw(0..self.field_lines())?;
        Ok(self.annotate(horizontal::field_waveform(self.view, &lines, traces)))
    }

    pub fn regions(&self) -> Vec<LineSpan> {
        let end = self.field_lines();
        let areas = self.areas().iter();
        let areas = areas
            .map(|area| LineSpan::new("V", label(area), area.lines.start..area.lines.end.min(end)));
        let gates =
            vertical::gate_line(self.view).filter(|_| self.generator.capture.phase.fires_gates());
        let gates = gates.map(|line| LineSpan::new("VSG", "sensor gates", line..line + 1));
        let pulses = self.schedules.iter().flat_map(|schedule| schedule.regions(end));
        areas.chain(gates).chain(self.shutter_regions(end)).chain(pulses).collect()
    }

    fn shutter_regions(&self, end: u32) -> Vec<LineSpan> {
        self.generator.shutter.regions(self.view, self.generator.capture.phase, end)
    }

    fn annotate(&self, mut waveform: Waveform) -> Waveform {
        if let Err(reason) = &self.field {
            waveform.note(format!("The V clocks and the line length are unknown: {reason}."));
        }
        waveform
    }

    fn areas(&self) -> &[Area] {
        self.field.as_ref().map_or(&[], |field| &field.areas)
    }

    fn field_lines(&self) -> u32 {
        let starts =
            self.areas().iter().map(|area| area.lines.start).chain(vertical::gate_line(self.view));
        let starts =
            starts.chain(self.shutter_regions(FIELD_END).into_iter().map(|span| span.lines().end));
        horizontal::field_lines(
            self.view,
            starts.fold(horizontal::last_change(&self.schedules), u32::max),
        )
    }

    fn draw(&self, numbers: Range<u32>) -> Result<(Vec<Line>, Vec<Trace>), Undefined> {
        let (view, mut traces) = (self.view, Vec::new());
        let lines = match &self.field {
            Ok(field) => {
                let lines = horizontal::lay_out(numbers, |line| field.line_pixels(line));
                traces.extend(sync::traces(view, &lines, self.generator.is_sync_stopped(view)));
                traces.extend(outputs::vertical_clocks(view, field, &lines)?);
                lines
            }
            Err(reason) if self.schedules.is_empty() => return Err(reason.clone()),
            Err(_) => {
                let pixels = horizontal::line_pixels(view, &self.schedules);
                horizontal::lay_out(numbers, |_| pixels)
            }
        };
        let Generator { capture, shutter, timed } = &self.generator;
        traces.extend(outputs::sensor_gates(view, &lines, capture.phase.fires_gates()));
        traces.extend(shutter.trace(view, capture.phase, &lines));
        traces.extend(timed.traces(view, capture.phase, &lines));
        traces.extend(self.schedules.iter().map(|schedule| schedule.trace(&lines)));
        Ok((lines, traces))
    }
}
