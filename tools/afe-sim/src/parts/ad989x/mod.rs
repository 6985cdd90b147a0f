//! The AD9891 and AD9895, from pages 1 to 25, 35 and 41 of their datasheet, Rev. A.

mod driver_map;
mod map;
mod names;
mod outputs;
mod rules;
mod vertical;

use std::ops::Range;
use std::sync::Arc;

pub use map::{Ad989xMap, MapError};

use crate::model::{LineSpan, Log, Model, Trace, Undefined, View, Waveform};
use crate::parts::PartId;
use crate::parts::adi::horizontal::{self, Changes, LAST_COUNT, Line, Schedule, Signal};
use crate::parts::adi::{Adi, Family};
use vertical::{Area, Field};

pub(crate) fn model(part: PartId, map: &Ad989xMap) -> Result<Arc<dyn Model>, MapError> {
    if !matches!(part, PartId::Ad9891 | PartId::Ad9895) {
        return Err(MapError(format!("the {part} takes no register map")));
    }
    Ok(Arc::new(Adi::<Ad989x>::new(part, map.resolve()?, |layout| layout.is_complete = false)))
}

struct Ad989x;

impl Family for Ad989x {
    const ADDRESS_BITS: u8 = 10;
    const POWER_MODES: [&str; 4] = ["normal", "power-down 1", "power-down 2", "power-down 3"];
    const PXGA_MID_DB: f64 = 3.5;
    const H3_FOLLOWS_H1: bool = false;

    /// The datasheet's equation is for the whole chain, with the PxGA at its default.
    fn vga_db(code: u32) -> f64 {
        0.035 * f64::from(code) + 3.55 - Self::PXGA_MID_DB
    }

    fn check_timing(view: View<'_>, log: &mut Log) {
        for signal in signals(view) {
            signal.check(view, log);
        }
        rules::check(view, log);
    }

    fn line_waveform(view: View<'_>, line: u32) -> Result<Waveform, Undefined> {
        let timing = Timing::read(view);
        let (lines, traces) = timing.draw(line..line + 1)?;
        Ok(timing.annotate(horizontal::waveform(view, &lines, traces)))
    }

    fn field_waveform(view: View<'_>) -> Result<Waveform, Undefined> {
        let timing = Timing::read(view);
        let (lines, traces) = timing.draw(0..timing.field_lines())?;
        Ok(timing.annotate(horizontal::field_waveform(view, &lines, traces)))
    }

    fn regions(view: View<'_>) -> Vec<LineSpan> {
        let timing = Timing::read(view);
        let end = timing.field_lines();
        let areas = timing.areas().iter();
        let areas = areas
            .map(|area| LineSpan::new("V", label(area), area.lines.start..area.lines.end.min(end)));
        let gates = timing.gate_line().filter(|&line| line < end);
        let gates = gates.map(|line| LineSpan::new("VSG", "sensor gates", line..line + 1));
        let pulses = timing.schedules.iter().flat_map(|schedule| schedule.regions(end));
        areas.chain(gates).chain(pulses).collect()
    }
}

/// The clamp and blanking signals. CLPDM is left out while it is not known whose registers it uses.
fn signals(view: View<'_>) -> impl Iterator<Item = Signal> {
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
struct Timing<'a> {
    view: View<'a>,
    field: Result<Field, Undefined>,
    schedules: Vec<Schedule>,
}

impl<'a> Timing<'a> {
    fn read(view: View<'a>) -> Self {
        let schedules = signals(view).filter_map(|signal| signal.schedule(view).ok()).collect();
        Self { view, field: Field::read(view), schedules }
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

    fn gate_line(&self) -> Option<u32> {
        self.view.get("SGACTLINE").filter(|&line| line != LAST_COUNT)
    }

    fn field_lines(&self) -> u32 {
        let starts = self.areas().iter().map(|area| area.lines.start).chain(self.gate_line());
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
                traces.extend(outputs::syncs(&lines));
                traces.extend(outputs::vertical_clocks(view, field, &lines)?);
                lines
            }
            Err(reason) if self.schedules.is_empty() => return Err(reason.clone()),
            Err(_) => {
                let pixels = horizontal::line_pixels(view, &self.schedules);
                horizontal::lay_out(numbers, |_| pixels)
            }
        };
        traces.extend(outputs::sensor_gates(view, &lines));
        traces.extend(self.schedules.iter().map(|schedule| schedule.trace(&lines)));
        Ok((lines, traces))
    }
}
