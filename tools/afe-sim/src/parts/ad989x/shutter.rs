//! The electronic shutter: trains of SUBCK pulses, and the exposure that they leave.

use std::ops::Range;

use super::capture::CapturePhase;
use super::names::borrowed;
use super::vertical::{self, Field};
use crate::model::FindingKind::IllegalCombination;
use crate::model::{LineSpan, Log, Trace, View};
use crate::parts::adi::horizontal::{FIELD_END, LAST_COUNT, Line};

/// The pulses that follow one sensor-gate line.
#[derive(Clone, Debug)]
struct Train {
    /// Counted from this field's VD, so they may go past its end.
    lines: Range<u32>,
    rests_high: bool,
    pulse: [u32; 2],
    /// The high-precision pulse in the last line.
    extra: Option<[u32; 2]>,
}

impl Train {
    /// The train that this field's gate line starts. It has no lines if the field has no such line.
    fn read(view: View<'_>, phase: CapturePhase) -> Option<Self> {
        let get = |name| borrowed(view, name);
        let (pulses, rests_high) = (get("SUBCKNUM")?, get("SUBCKPOL")? == 1);
        let gate_line = vertical::gate_line(view).filter(|_| pulses > 0 && phase.starts_train());
        let Some(gate_line) = gate_line else {
            return Some(Self { lines: 0..0, rests_high, pulse: [LAST_COUNT; 2], extra: None });
        };
        let first = gate_line + 1 + get("SUBCKSUPPRESS").unwrap_or(0);
        let extra = ["SUBCK2TOG1", "SUBCK2TOG2"].map(|name| get(name).unwrap_or(LAST_COUNT));
        Some(Self {
            lines: first..first + pulses,
            rests_high,
            pulse: [get("SUBCK1TOG1")?, get("SUBCK1TOG2")?],
            extra: (extra != [LAST_COUNT; 2]).then_some(extra),
        })
    }

    /// What is left of it in the next field.
    fn after_vd(self, field_lines: u32) -> Self {
        let [start, end] =
            [self.lines.start, self.lines.end].map(|n| n.saturating_sub(field_lines));
        Self { lines: start..end, ..self }
    }

    fn lines_before(&self, end: u32) -> Range<u32> {
        self.lines.start..self.lines.end.min(end)
    }

    fn pulses_in(&self, line: u32) -> impl Iterator<Item = [u32; 2]> {
        let extra = self.extra.filter(|_| line + 1 == self.lines.end);
        [Some(self.pulse), extra].into_iter().flatten().filter(move |_| self.lines.contains(&line))
    }

    /// The pixel of the field at which its last pulse before line `end` is over.
    fn last_edge(&self, field: &Field, end: u32) -> Option<i64> {
        let line = self.lines_before(end).last()?;
        Some(field.pixel_at(line, self.pulses_in(line).flatten().max()?))
    }

    fn draw(&self, line: Line, is_cut: bool, trace: &mut Trace) {
        let pulses = self.pulses_in(line.number).filter(|_| !is_cut);
        let mut toggles: Vec<_> = pulses.flatten().map(u64::from).collect();
        toggles.sort_unstable();
        let mut level = self.rests_high;
        trace.set(line.start, level);
        for pixel in toggles.into_iter().filter(|&pixel| pixel < line.length) {
            level = !level;
            trace.set(line.start + pixel, level);
        }
    }

    fn regions(&self, end: u32) -> impl Iterator<Item = LineSpan> + use<> {
        let lines = self.lines_before(end);
        let has_extra = self.extra.is_some() && !lines.is_empty() && lines.end == self.lines.end;
        let split = lines.end - u32::from(has_extra);
        let spans = [("one pulse a line", lines.start..split), ("two pulses", split..lines.end)];
        let spans = spans.into_iter().filter(|(_, lines)| !lines.is_empty());
        spans.map(|(label, lines)| LineSpan::new("SUBCK", label, lines))
    }
}

/// What one field leaves to the next.
#[derive(Clone, Debug, Default)]
struct Carry {
    train: Option<Train>,
    /// The pixel since which the CCD has gathered charge, counted from the next VD.
    gathers_since: Option<i64>,
}

/// The shutter in the current field.
#[derive(Clone, Debug, Default)]
pub(super) struct Shutter {
    received: Carry,
    left: Carry,
    /// In pixels, if this field's sensor gates have ended one.
    pub exposure: Option<u64>,
}

impl Shutter {
    pub fn vd(&mut self) {
        *self = Self { received: std::mem::take(&mut self.left), ..Self::default() };
    }

    /// Settles the whole field, since its registers may be gone by the next VD.
    pub fn sensor_gate(&mut self, view: View<'_>, phase: CapturePhase) {
        let Some(own) = Train::read(view, phase) else { return };
        let (Ok(field), Some(lines)) = (Field::read(view), view.system.field_lines) else { return };
        let gate_line = vertical::gate_line(view);
        let Carry { train: earlier, gathers_since } = self.received.clone();

        let cut = gate_line.unwrap_or(lines);
        let mut since = earlier.as_ref().and_then(|t| t.last_edge(&field, cut)).or(gathers_since);
        let gate = gate_line.filter(|_| phase.fires_gates()).zip(vertical::gate_end(view));
        if let Some((line, pixel)) = gate {
            let end = field.pixel_at(line, pixel);
            self.exposure = since.replace(end).map(|start| end.abs_diff(start));
        }
        let since = own.last_edge(&field, lines).or(since);

        let running = if gate_line.is_some() { Some(own) } else { earlier };
        self.left = Carry {
            train: running.map(|train| train.after_vd(lines)),
            gathers_since: since.map(|pixel| pixel - field.pixel_at(lines, 0)),
        };
    }

    pub fn trace(&self, view: View<'_>, phase: CapturePhase, lines: &[Line]) -> Option<Trace> {
        let own = Train::read(view, phase)?;
        let gate_line = vertical::gate_line(view).unwrap_or(FIELD_END);
        let mut trace = Trace::new("SUBCK", own.rests_high);
        for &line in lines {
            let earlier = self.received.train.as_ref().filter(|_| line.number <= gate_line);
            earlier.unwrap_or(&own).draw(line, line.number == gate_line, &mut trace);
        }
        Some(trace)
    }

    pub fn regions(&self, view: View<'_>, phase: CapturePhase, end: u32) -> Vec<LineSpan> {
        let cut = vertical::gate_line(view).unwrap_or(end);
        let earlier = self.received.train.iter().flat_map(|train| train.regions(cut));
        earlier.chain(Train::read(view, phase).into_iter().flat_map(|t| t.regions(end))).collect()
    }
}

/// Judges the train of an ordinary field that is followed by its like.
pub(super) fn check(view: View<'_>, field: &Field, log: &mut Log) {
    let train = Train::read(view, CapturePhase::Preview).filter(|train| !train.lines.is_empty());
    let (Some(train), Some(gate_line)) = (train, vertical::gate_line(view)) else { return };
    let field_lines = view.system.field_lines.unwrap_or(FIELD_END);
    let needed = train.lines.end - gate_line - 1;
    if needed >= field_lines {
        let message = format!(
            "SUBCKSUPPRESS and SUBCKNUM take {needed} lines, but only {} lie between sensor gates",
            field_lines - 1
        );
        return log.broken(IllegalCombination, message);
    }

    let shortest = field.shortest_line(train.lines.clone().map(|line| line % field_lines));
    check_pulse("SUBCK1", train.pulse, shortest.unwrap_or(0), log);
    let Some(extra) = train.extra else { return };
    check_pulse("SUBCK2", extra, field.line_pixels((train.lines.end - 1) % field_lines), log);
    if extra[0] <= train.pulse[1] {
        let (start, end) = (extra[0], train.pulse[1]);
        let message = format!("SUBCK2TOG1 is {start}; it must come after SUBCK1TOG2, {end}");
        log.broken(IllegalCombination, message);
    }
}

fn check_pulse(name: &str, [start, end]: [u32; 2], line_pixels: u32, log: &mut Log) {
    let message = if start >= end {
        format!("{name}TOG1 is {start} and {name}TOG2 is {end}; they must rise")
    } else if end >= line_pixels {
        format!("{name}TOG2 is {end}, but a line with that pulse has {line_pixels} pixels")
    } else {
        return;
    };
    log.broken(IllegalCombination, message);
}
