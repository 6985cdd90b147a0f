//! The timing diagram: which panels it has and what they say.

mod canvas;
mod capture;
mod chart;
mod scale;

use crate::chip::Chip;
use crate::model::{LineSpan, Undefined, Waveform};
use crate::parts::PartId;
use canvas::{Canvas, Style};
use chart::Chart;

/// More kinds of line than this are named but not drawn.
const MAX_LINE_PANELS: usize = 8;

/// A VSP226x's edges need a pixel clock, and this is its fastest.
const VSP226X_PIXEL_HZ: u32 = 25_000_000;

/// Draws a chip's timing as an SVG document: one pixel period, each kind of line, and one field.
/// If an AD989x has been triggered, the fields of its exposure and readout follow.
///
/// It shows what the registers will do from the next field on, so pending values are included.
/// A panel for which they define nothing says so. `title` is shown as text, whatever it holds.
/// For real times and whole lines and fields, first call [`Chip::set_pixel_clock_hz`],
/// [`Chip::set_line_pixels`] and [`Chip::set_field_lines`].
///
/// To draw a driver's config, power the driver up on a [`Bench`](crate::Bench) and plot its chip.
///
/// ```
/// use afe_sim::{Chip, PartId};
///
/// let mut chip = Chip::new(PartId::Vsp2264);
/// chip.set_pixel_clock_hz(25_000_000);
/// chip.write(0x12, 0b01_0000_1010); // SHP 1.2 ns later
///
/// let svg = afe_sim::plot(&chip, "Camera A");
/// assert!(svg.contains("Camera A") && svg.contains("One field"));
/// ```
pub fn plot(chip: &Chip, title: &str) -> String {
    let mut chip = chip.clone();
    chip.vd();
    if chip.ad989x().is_some() && !is_triggered(&chip) {
        // SUBCK and the exposure reach over from the field before.
        chip.vd();
    }
    chip.system.field_lines = chip.field_lines();
    let regions = chip.regions();

    let mut canvas = Canvas::new();
    header(&mut canvas, &chip, title);
    pixel_panel(&mut canvas, &chip);
    line_panels(&mut canvas, &chip, &regions);
    field_panel(&mut canvas, &chip, &regions);
    if is_triggered(&chip) {
        capture::panels(&mut canvas, &chip);
    }
    canvas.finish(&chip.part().to_string())
}

fn header(canvas: &mut Canvas, chip: &Chip, title: &str) {
    let part = chip.part();
    canvas.paragraph(
        Style::Title,
        &match title {
            "" => format!("{part} timing"),
            _ => format!("{part} timing: {title}"),
        },
    );
    let system = chip.system;
    let facts = [
        system.pixel_hz.map(|hz| format!("pixel clock {} MHz", hz / 1e6)),
        system.line_pixels.map(|n| format!("{n} pixels a line")),
        system.field_lines.map(|n| format!("{n} lines a field")),
        exposure(chip).filter(|_| !is_triggered(chip)).map(|time| format!("exposure {time}")),
        chip.gain_db().map(|db| format!("gain {db:.2} dB")),
        chip.black_level().map(|n| format!("black level {n} LSB")),
    ];
    let facts: Vec<_> = facts.into_iter().flatten().collect();
    canvas.paragraph(Style::Note, &facts.join(", "));

    let mut names = chip.registers().iter().map(|register| register.name());
    if names.any(|name| chip.pending(name) != chip.active(name)) {
        let warning = "PREVENTUPDATE is set, so some written values are not active and not drawn.";
        canvas.paragraph(Style::Note, warning);
    }
}

/// The exposure that an AD989x's sensor gates end in this field.
fn exposure(chip: &Chip) -> Option<String> {
    let pixels = chip.ad989x()?.exposure_pixels()?;
    Some(match chip.system.pixel_ps() {
        Some(ps) => chart::duration(pixels as f64 * ps),
        None => format!("{pixels} pixels"),
    })
}

fn is_triggered(chip: &Chip) -> bool {
    chip.ad989x().is_some_and(|state| state.is_triggered())
}

/// A master's registers give VD and HD their widths. Otherwise they only mark where the axis starts.
fn is_master(chip: &Chip) -> bool {
    chip.ad989x().is_some_and(|state| state.is_master())
}

fn pixel_panel(canvas: &mut Canvas, chip: &Chip) {
    canvas.heading("One pixel period");
    let mut chip = chip.clone();
    if chip.vsp226x().is_some() && chip.system.pixel_hz.is_none() {
        chip.set_pixel_clock_hz(VSP226X_PIXEL_HZ);
        let mhz = VSP226X_PIXEL_HZ / 1_000_000;
        let note = format!("No pixel clock was given, so this is drawn at {mhz} MHz.");
        canvas.paragraph(Style::Note, &note);
    }
    match chip.pixel_waveform() {
        Ok(waveform) => Chart::pixel(&waveform).draw(canvas),
        Err(reason) => undefined(canvas, &reason),
    }
}

/// Lines that look the same.
struct LineKind {
    lines: Vec<u32>,
    waveform: Result<Waveform, Undefined>,
}

/// Looks at the lines where a region starts or ends, at the line after each, which may alternate,
/// and at the field's last line, which may be shorter.
fn line_kinds(chip: &Chip, regions: &[LineSpan]) -> Vec<LineKind> {
    let bounds = regions.iter().flat_map(|r| [r.lines().start, r.lines().end]);
    let mut firsts: Vec<_> = bounds.chain([0]).collect();
    firsts.sort_unstable();
    firsts.dedup();
    let last = chip.system.field_lines.map(|lines| lines - 1);
    let others = firsts.iter().map(|line| line + 1).chain(last);
    let others = others.filter(|line| !firsts.contains(line));
    let last_bound = regions.iter().map(|region| region.lines().end).max();
    let end = chip.system.field_lines.or(last_bound).unwrap_or(2);

    let markers: &[_] = if is_master(chip) { &["VD"] } else { &["VD", "HD"] };
    let mut kinds: Vec<LineKind> = Vec::new();
    for line in firsts.iter().copied().chain(others).filter(|&l| l < end) {
        let waveform = chip.line_waveform(line);
        let waveform = waveform.map(|waveform| without(waveform, markers));
        match kinds.iter_mut().find(|kind| kind.waveform == waveform) {
            Some(kind) if firsts.contains(&line) => kind.lines.push(line),
            Some(_) => {}
            None => kinds.push(LineKind { lines: vec![line], waveform }),
        }
    }
    kinds
}

fn line_panels(canvas: &mut Canvas, chip: &Chip, regions: &[LineSpan]) {
    let mut kinds = line_kinds(chip, regions);
    let is_only_kind = kinds.len() == 1;
    let left_out = kinds.split_off(kinds.len().min(MAX_LINE_PANELS));
    kinds.sort_by_key(|kind| kind.lines[0]);

    let mut said = Vec::new();
    for LineKind { lines, waveform } in kinds {
        canvas.heading(&match (lines[0], &lines[1..]) {
            _ if is_only_kind => "One line".into(),
            (line, []) => format!("Line {line}"),
            (line, alike) => format!("Line {line} (also {})", listed(alike)),
        });
        let mut waveform = match waveform {
            Ok(waveform) => waveform,
            Err(reason) => {
                undefined(canvas, &reason);
                continue;
            }
        };
        let within = regions.iter().filter(|r| r.lines().contains(&lines[0]));
        let within = within.map(|region| format!("{}: {}", region.signal(), region.label()));
        canvas.paragraph(Style::Note, &within.collect::<Vec<_>>().join("; "));
        if matches!(chip.part(), PartId::Ad9848 | PartId::Ad9849)
            && chip.system.line_pixels.is_none()
        {
            waveform.note("The line's length was not given, so it ends soon after the last edge.");
        }
        waveform.notes.retain(|note| !said.contains(note));
        said.extend_from_slice(waveform.notes());
        Chart::line(&waveform).draw(canvas);
    }
    if !left_out.is_empty() {
        let mut lines: Vec<_> = left_out.iter().map(|kind| kind.lines[0]).collect();
        lines.sort_unstable();
        let note = format!("Other kinds of line are not drawn: {}.", listed(&lines));
        canvas.paragraph(Style::Note, &note);
    }
}

fn field_panel(canvas: &mut Canvas, chip: &Chip, regions: &[LineSpan]) {
    canvas.heading("One field");
    match chip.field_waveform() {
        Ok(waveform) => {
            let mut waveform = without(waveform, if is_master(chip) { &[] } else { &["VD"] });
            if chip.system.field_lines.is_none() {
                waveform.note(
                    "The field's length was not given, so it ends soon after the last change.",
                );
            }
            Chart::field(&waveform, regions).draw(canvas);
        }
        Err(reason) => undefined(canvas, &reason),
    }
}

fn without(mut waveform: Waveform, names: &[&str]) -> Waveform {
    waveform.traces.retain(|t| !names.contains(&t.name()));
    waveform
}

fn undefined(canvas: &mut Canvas, reason: &Undefined) {
    canvas.paragraph(Style::Note, &format!("Nothing to draw: {reason}."));
}

fn listed<T: ToString>(items: &[T]) -> String {
    let items: Vec<_> = items.iter().map(T::to_string).collect();
    items.join(", ")
}
