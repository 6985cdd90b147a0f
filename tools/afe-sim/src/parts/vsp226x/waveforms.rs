//! The clocks, as far as the registers and the manuals' tables and charts define them.

use std::ops::Range;

use super::formulas::{
    LINES_AFTER_READOUT, integration_lines, line_seconds, offset_ns, strobe_lines, sub_pulses,
    trg_starts_exposure,
};
use super::registers::*;
use crate::model::{LineSpan, Trace, Undefined, Unit, View, Waveform};
use crate::parts::PartId;

/// "High-Speed Clock Timing Adjustable Range", from the rising edge of R.
pub fn pixel(part: PartId, view: View<'_>) -> Result<Waveform, Undefined> {
    let Some(period_ps) = view.system.pixel_ps() else {
        return Err(Undefined::new(
            "the edges are fractions of the pixel period, so they need the pixel clock",
        ));
    };
    let period = period_ps / 1e3;
    if period <= 14.0 {
        return Err(Undefined::new("the pixel period is shorter than SHP"));
    }
    let offset = |address| view.at(address).map_or(0.0, |word| offset_ns(address, word));
    let phase = match part {
        PartId::Vsp2264 => VSP2264_PHASE,
        _ => VSP2265_PHASE,
    };
    let lag = f64::from(phase.read(view).unwrap_or(0)) * period / 4.0;
    let adcck = adcck_rise_ns(period) + lag + offset(ADCCK);
    let (half, samples_high) = (period / 2.0, SH_ACTIVE_HIGH.is_set(view));

    // Name, the register with its "ext" bit, the pulse's level, its start and its width.
    let clocks = [
        ("H1", H1, true, offset(H1), half),
        ("H2", H2_IO, true, half + offset(H2), half),
        ("R", R_IO, true, 0.0, period / 4.0 + offset(R)),
        ("SHP", SHP, samples_high, half - 14.0 + offset(SHP), 14.0),
        ("SHD", SHD, samples_high, period - 11.0 + offset(SHD), 11.0),
        ("ADCCK", ADCCK, true, adcck, half),
    ];
    let steps = period_ps.round() as u64;
    let step = |ns: f64| ((ns * 1e3).round() as i64).rem_euclid(steps as i64) as u64;
    let mut waveform = Waveform::new(Unit::Picosecond, Some(1.0), steps, Vec::new());
    for (name, routing, level, start, width) in clocks {
        if external(routing).is_set(view) {
            waveform.note(format!("{name} comes from outside the chip."));
            continue;
        }
        let (start, end) = (step(start), step(start + width));
        waveform.traces.push(match start < end {
            true => toggles(name, !level, &[start, end]),
            false => toggles(name, level, &[end, start]),
        });
    }
    Ok(waveform)
}

/// The table's standard ADCCK edge follows no one formula, so this joins its three columns.
fn adcck_rise_ns(period: f64) -> f64 {
    let (other_period, other_rise) = match period < 50.0 {
        true => (40.0, 6.0),
        false => (1e3 / 12.0, 17.5),
    };
    9.5 + (period - 50.0) * (other_rise - 9.5) / (other_period - 50.0)
}

// The VSP2264's "Horizontal Timing Chart (for 5A CCD)", in master clocks.
const LINE: u64 = 6240;
const H_STOPPED: &[u64] = &[119, 920];
const PBLK: &[u64] = &[110, 996];
const CLPD: &[u64] = &[924, 970];
const SUB: &[u64] = &[120, 204];
const V_FRAME: [&[u64]; 4] = [&[208, 608], &[368, 768], &[288, 528], &[448, 688]];
const V_MONITOR: [&[u64]; 4] = [
    &[94, 224, 302, 432, 510, 640, 718, 848],
    &[146, 276, 354, 484, 562, 692, 770, 900],
    &[120, 198, 328, 406, 536, 614, 744, 822],
    &[172, 250, 380, 458, 588, 666, 796, 874],
];
const V_LONG_INTEGRATION: [&[u64]; 4] =
    [&[288, 688], &[208, 448], &[128, 368, 608, 848], &[528, 768]];
/// The levels at which power save 1 stops the V clocks.
const V_AT_REST: [(&str, bool); 4] = [("V1", false), ("V2", false), ("V3", true), ("V4", true)];

/// A line, counted from the readout pulse.
pub fn line(part: PartId, view: View<'_>, line: u32) -> Result<Waveform, Undefined> {
    if part != PartId::Vsp2264 {
        return Err(Undefined::new(
            "the CCD model alone fixes these edges (see the data manual's horizontal timing charts)",
        ));
    }
    let v_edges = match DRV.read(view) {
        _ if CHDEL.is_set(view) => V_LONG_INTEGRATION,
        _ if line == 0 => {
            return Err(Undefined::new(
                "the readout line is not modelled (see the data manual's vertical timing charts)",
            ));
        }
        Some(DRV_FRAME) => V_FRAME,
        Some(DRV_MONITOR) => V_MONITOR,
        _ => return Err(Undefined::new("the drive mode is a reserved one")),
    };
    let has_sub = !CHDEL.is_set(view) && sub_lines(part, view).is_some_and(|l| l.contains(&line));

    let mut signals = vec![("H1/H2 stopped", false, H_STOPPED)];
    if !PBLK_EXT.is_set(view) {
        signals.push(("PBLK", true, PBLK));
    }
    if !CLPDM_EXT.is_set(view) {
        signals.push(("CLPD", !CLPDM_ACTIVE_HIGH.is_set(view), CLPD));
    }
    let v_clocks = V_AT_REST.into_iter().zip(v_edges);
    signals.extend(v_clocks.map(|((name, rest), edges)| (name, rest, edges)));
    signals.push(("SUB", true, if has_sub { SUB } else { &[] }));

    let steps = view.system.line_pixels.map_or(LINE, |p| 2 * u64::from(p));
    let traces = signals.into_iter().map(|(name, rest, edges)| {
        toggles(name, rest, &edges[..edges.partition_point(|&e| e < steps)])
    });
    let step_ps = view.system.pixel_ps().map(|ps| ps / 2.0);
    let mut waveform = Waveform::new(Unit::MasterClock, step_ps, steps, traces.collect());
    waveform.note("Edges from the data manual's horizontal timing chart. CPOB is not modelled.");
    waveform.note("V1-V4 are drawn resting at the levels that power save 1 holds.");
    Ok(waveform)
}

/// A field, from one readout pulse to the next.
pub fn field(part: PartId, view: View<'_>) -> Waveform {
    let steps = field_lines(part, view);
    let span = |name: &str, lines: Option<Range<u32>>| {
        let Range { start, end } = lines.unwrap_or(0..0);
        let edges = [start, end].into_iter().filter(|&edge| edge < steps);
        toggles(name, false, &edges.map(u64::from).collect::<Vec<_>>())
    };
    let mut traces = vec![span("CH pulses", (!CHDEL.is_set(view)).then_some(0..1))];
    if !trg_starts_exposure(part, view) {
        traces.push(span("SUB pulses", sub_lines(part, view)));
    }
    if part == PartId::Vsp2265 {
        traces.push(span("STO", strobe_lines(view)));
    }
    let step_ps = line_seconds(view.system).map(|seconds| seconds * 1e12);
    let mut waveform = Waveform::new(Unit::Line, step_ps, steps.into(), traces);
    waveform.note("Lines count from the readout pulse. A \"pulses\" trace is high on the lines that carry one.");
    if trg_starts_exposure(part, view) {
        waveform.note("SUB pulses on every line until TRG falls.");
    }
    if let Some(note) = still_note(view).filter(|_| STILL.is_set(view)) {
        waveform.note(note);
    }
    if let Some(stages) = view.at(E_ZOOM).filter(|_| ZOOM.is_set(view)) {
        waveform.note(format!("E-zoom: {stages} fast transfers follow the readout."));
    }
    waveform
}

/// SUBSW counts from VD or TRG, whose distance from the readout pulse no register gives.
fn still_note(view: View<'_>) -> Option<String> {
    let trigger = if EDGSL.is_set(view) { "TRG" } else { "VD" };
    let (line, delay) = (view.at(SUBSW)?, STVV.read(view)?);
    Some(match line {
        0 => "Still: SUBSW stays low.".into(),
        _ => format!(
            "Still: SUBSW rises at HD {line} after {trigger}, and the fast transfer starts at HD {}.",
            line + delay
        ),
    })
}

pub fn regions(part: PartId, view: View<'_>) -> Vec<LineSpan> {
    let end = field_lines(part, view);
    let mut regions = Vec::new();
    if let Some(lines) = sub_lines(part, view).filter(|lines| !lines.is_empty()) {
        let label = format!("{} pulses", lines.len());
        regions.push(LineSpan::new("SUB", label, lines.start.min(end)..lines.end.min(end)));
    }
    if let Some(lines) = integration_lines(part, view) {
        let label = match line_seconds(view.system) {
            Some(seconds) => format!("{lines} lines, {:.3} ms", f64::from(lines) * seconds * 1e3),
            None => format!("{lines} lines"),
        };
        regions.push(LineSpan::new("Integration", label, end - lines..end));
    }
    regions
}

fn sub_lines(part: PartId, view: View<'_>) -> Option<Range<u32>> {
    let pulses = sub_pulses(part, view).filter(|_| !trg_starts_exposure(part, view))?;
    Some(LINES_AFTER_READOUT..LINES_AFTER_READOUT + pulses)
}

fn field_lines(part: PartId, view: View<'_>) -> u32 {
    view.system.field_lines.unwrap_or_else(|| {
        let spans = [sub_lines(part, view), strobe_lines(view)];
        let last = spans.into_iter().flatten().map(|lines| lines.end).max();
        last.unwrap_or(0) + 10
    })
}

fn toggles(name: &str, initial: bool, edges: &[u64]) -> Trace {
    let mut trace = Trace::new(name, initial);
    for (index, &edge) in edges.iter().enumerate() {
        trace.set(edge, initial ^ index.is_multiple_of(2));
    }
    trace
}
