//! The panels of an AD989x's triggered exposure and readout.

use super::canvas::{Canvas, Style};
use super::chart::Chart;
use super::{exposure, undefined};
use crate::chip::Chip;
use crate::parts::ad989x::CapturePhase;

const SIGNALS: [&str; 6] = ["VD", "VSG", "SUBCK", "VSUB", "MSHUT", "STROBE"];

/// One panel for each run of like fields, up to the first in which no trigger is in force.
pub fn panels(canvas: &mut Canvas, chip: &Chip) {
    let mut chip = chip.clone();
    while let Some(state) = chip.ad989x() {
        let (first, likeness, is_triggered) =
            (chip.clone(), state.likeness(), state.is_triggered());
        let (phase, mut last) = (state.phase(), state.phase());
        chip.vd();
        while let Some(next) = chip
            .ad989x()
            .filter(|next| is_triggered && next.is_triggered() && next.likeness() == likeness)
        {
            last = next.phase();
            chip.vd();
        }
        canvas.heading(&match last {
            _ if !is_triggered => "Afterwards".into(),
            CapturePhase::Exposure(field) if last != phase => {
                format!("Triggered: {phase} to {field}")
            }
            _ => format!("Triggered: {phase}"),
        });
        panel(canvas, &first);
        if !is_triggered {
            return;
        }
    }
}

fn panel(canvas: &mut Canvas, chip: &Chip) {
    if let Some(time) = exposure(chip) {
        canvas.paragraph(Style::Note, &format!("Its sensor gates end an exposure of {time}."));
    }
    let is_shown = |name: &str| SIGNALS.iter().any(|signal| name.starts_with(signal));
    let mut regions = chip.regions();
    regions.retain(|region| is_shown(region.signal()));
    match chip.field_waveform() {
        Ok(mut waveform) => {
            waveform.traces.retain(|trace| is_shown(trace.name()));
            Chart::field(&waveform, &regions).draw(canvas);
        }
        Err(reason) => undefined(canvas, &reason),
    }
}
