//! One panel's regions, traces and axis.

use super::canvas::{Canvas, MARGIN, Pen, Style, WIDTH};
use super::listed;
use super::scale::{LEFT, RIGHT, Scale, round_tick};
use crate::model::{LineSpan, Trace, Unit, Waveform};

/// From a trace's high level to its low level.
const SWING: f64 = 16.0;
/// From one row of numbers to the next.
const TIER: f64 = 11.0;
/// How far a trace starts before the axis, so that an edge at 0 looks like one.
const LEAD_IN: f64 = 8.0;
/// Edges closer than this cannot be told apart, and several in a row are drawn as a block.
const RESOLUTION: f64 = 2.5;
/// A trace with more edges than this has them summed up.
const MAX_LABELS: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Span {
    Pixel,
    Line,
    Field,
}

pub struct Chart<'a> {
    span: Span,
    waveform: &'a Waveform,
    regions: &'a [LineSpan],
    scale: Scale,
}

impl<'a> Chart<'a> {
    pub fn pixel(waveform: &'a Waveform) -> Self {
        let tick = match waveform.unit() {
            Unit::EdgePosition => 4,
            _ => round_tick(waveform.steps()),
        };
        Self::new(Span::Pixel, waveform, Scale::linear(waveform.steps(), tick))
    }

    pub fn line(waveform: &'a Waveform) -> Self {
        let scale = Scale::without_idle(waveform.steps(), all_edges(waveform));
        Self::new(Span::Line, waveform, scale)
    }

    pub fn field(waveform: &'a Waveform, regions: &'a [LineSpan]) -> Self {
        let bounds = regions.iter().flat_map(|r| [r.lines().start, r.lines().end]);
        let mut marks: Vec<_> = bounds.map(|line| line_start(waveform, line)).collect();
        if waveform.unit() == Unit::Line {
            marks.extend(all_edges(waveform));
        }
        let scale = Scale::stretched(waveform.steps(), marks.into_iter());
        Self { regions, ..Self::new(Span::Field, waveform, scale) }
    }

    fn new(span: Span, waveform: &'a Waveform, scale: Scale) -> Self {
        Self { span, waveform, regions: &[], scale }
    }

    pub fn draw(&self, canvas: &mut Canvas) {
        if self.waveform.steps() == 0 {
            return canvas.paragraph(Style::Note, "Nothing to draw: its length is 0.");
        }
        let traces = self.waveform.traces().iter();
        let (steady, moving): (Vec<_>, Vec<_>) = traces.partition(|t| t.edges().is_empty());
        if !moving.is_empty() || !self.regions.is_empty() {
            canvas.y += 10.0;
            let top = canvas.y;
            let bands = self.regions.chunk_by(|a, b| a.signal() == b.signal());
            let governs = |band: &[LineSpan], trace: &Trace| band[0].signal() == trace.name();
            for band in bands.clone().filter(|band| !moving.iter().any(|t| governs(band, t))) {
                canvas.text(Style::Name, MARGIN, canvas.y + SWING - 4.0, band[0].signal());
                self.draw_regions(canvas, band);
                canvas.y += 9.0;
            }
            for trace in moving {
                for band in bands.clone().filter(|band| governs(band, trace)) {
                    self.draw_regions(canvas, band);
                    canvas.y += 3.0;
                }
                self.draw_trace(canvas, trace);
            }
            self.draw_axis(canvas, top);
        }
        for (level, word) in [(true, "High"), (false, "Low")] {
            let held = steady.iter().filter(|trace| trace.level_at(0) == level);
            let names: Vec<_> = held.map(|trace| trace.name()).collect();
            if !names.is_empty() {
                let note = format!("{word} throughout: {}.", listed(&names));
                canvas.paragraph(Style::Note, &note);
            }
        }
        for note in self.waveform.notes() {
            canvas.paragraph(Style::Note, note);
        }
    }

    /// One signal's regions as a band. Labels that do not fit their box go below it.
    fn draw_regions(&self, canvas: &mut Canvas, regions: &[LineSpan]) {
        let (top, bottom) = (canvas.y, canvas.y + SWING);
        let (mut boxes, mut below) = (Vec::new(), Vec::new());
        for region in regions {
            let (lines, label) = (region.lines(), region.label());
            let [left, right] =
                [lines.start, lines.end].map(|line| self.scale.x(line_start(self.waveform, line)));
            boxes.push([left, right]);
            if Style::Number.width_of(label) + 8.0 < right - left {
                canvas.text(Style::Number, left + 4.0, bottom - 4.0, label);
            } else {
                below.push((left + Style::Number.width_of(label) / 2.0, label.into()));
            }
        }
        canvas.boxes(Pen::Region, [top, bottom], &boxes);
        canvas.y = bottom;
        draw_labels(canvas, &below);
    }

    fn draw_trace(&self, canvas: &mut Canvas, trace: &Trace) {
        canvas.text(Style::Name, MARGIN, canvas.y + SWING - 4.0, trace.name());
        let mut edges = self.edges(trace);
        // An ADI part's registers place only the rising edge of SHP and SHD.
        if self.waveform.unit() == Unit::EdgePosition && trace.name().starts_with("SH") {
            edges.retain(|&edge| trace.level_at(edge));
            self.draw_arrows(canvas, &edges);
        } else {
            self.draw_levels(canvas, trace, &edges);
        }
        canvas.y += SWING;
        draw_labels(canvas, &self.edge_labels(trace, &edges));
        canvas.y += 13.0;
    }

    fn draw_arrows(&self, canvas: &mut Canvas, edges: &[u64]) {
        let (tip, foot) = (canvas.y, canvas.y + SWING);
        let arrows = edges.iter().map(|&edge| self.scale.x(edge)).flat_map(|x| {
            [vec![(x, foot), (x, tip)], vec![(x - 4.0, tip + 6.0), (x, tip), (x + 4.0, tip + 6.0)]]
        });
        canvas.lines(Pen::Grid, [vec![(LEFT, foot), (RIGHT, foot)]]);
        canvas.lines(Pen::Trace, arrows);
    }

    fn draw_levels(&self, canvas: &mut Canvas, trace: &Trace, edges: &[u64]) {
        let (high, low) = (canvas.y, canvas.y + SWING);
        let places: Vec<_> = edges.iter().map(|&edge| self.scale.x(edge)).collect();
        let y = |level| if level { high } else { low };
        let mut level = trace.level_at(0) ^ (edges.first() == Some(&0));
        let start = if self.span == Span::Pixel { LEFT - LEAD_IN } else { LEFT };
        let (mut lines, mut points) = (Vec::new(), vec![(start, y(level))]);
        let mut trains = Vec::new();
        for run in places.chunk_by(|a, b| b - a < RESOLUTION) {
            if let &[first, _, _, .., last] = run {
                trains.push([first, last]);
                points.push((first, y(level)));
                level ^= run.len() % 2 == 1;
                lines.push(std::mem::replace(&mut points, vec![(last, y(level))]));
                continue;
            }
            for &x in run {
                points.extend([(x, y(level)), (x, y(!level))]);
                level = !level;
            }
        }
        points.push((RIGHT, y(level)));
        lines.push(points);

        let under = |line: &Vec<(f64, f64)>| {
            [&line[..], &[(line[line.len() - 1].0, low), (line[0].0, low)]].concat()
        };
        canvas.lines(Pen::High, lines.iter().map(under));
        canvas.boxes(Pen::Train, [high, low], &trains);
        canvas.lines(Pen::Trace, lines);
    }

    /// A pixel period repeats, so a trace that ends at the other level has an edge at 0.
    fn edges(&self, trace: &Trace) -> Vec<u64> {
        let wraps = self.span == Span::Pixel && trace.edges().len() % 2 == 1;
        let at_zero = wraps.then_some(0).into_iter();
        at_zero.chain(trace.edges().iter().copied()).collect()
    }

    fn edge_labels(&self, trace: &Trace, edges: &[u64]) -> Vec<(f64, String)> {
        match edges {
            _ if self.span == Span::Field && !is_labelled_in_field(trace) => vec![],
            [first @ .., last] if edges.len() > MAX_LABELS => {
                let (count, first) = (edges.len(), listed(&first[..8]));
                let text = format!("{count} edges: {first} ... {last}");
                let centre = self.scale.x(edges[0]) + Style::Number.width_of(&text) / 2.0;
                vec![(centre, text)]
            }
            _ => edges.iter().map(|&edge| (self.scale.x(edge), self.edge_label(edge))).collect(),
        }
    }

    fn edge_label(&self, step: u64) -> String {
        let label = self.tick_label(step);
        match (self.waveform.unit(), self.waveform.step_ps()) {
            (Unit::EdgePosition, Some(ps)) => format!("{label} ({})", duration(step as f64 * ps)),
            (Unit::Pixel, _) if self.span == Span::Field => {
                let pixel = step - line_start(self.waveform, self.line_of(step));
                format!("{label}:{pixel}")
            }
            _ => label,
        }
    }

    fn tick_label(&self, step: u64) -> String {
        match self.waveform.unit() {
            Unit::Picosecond => ((step as f64 / 100.0).round() / 10.0).to_string(),
            Unit::Pixel if self.span == Span::Field => self.line_of(step).to_string(),
            _ => step.to_string(),
        }
    }

    fn line_of(&self, step: u64) -> u32 {
        let begun = self.waveform.line_starts().partition_point(|&s| s <= step);
        (begun - usize::from(step < self.waveform.steps())) as u32
    }

    fn draw_axis(&self, canvas: &mut Canvas, top: f64) {
        let (scale, y) = (&self.scale, canvas.y);
        let ticks = || scale.ticks.iter().map(|&tick| scale.x(tick));
        let gaps = scale.gaps.iter().map(|g| [scale.x(g.start), scale.x(g.end)]);
        canvas.boxes(Pen::Gap, [top - 4.0, y], &gaps.collect::<Vec<_>>());
        canvas.lines(Pen::Grid, ticks().map(|x| vec![(x, top - 4.0), (x, y)]));
        let marks = ticks().map(|x| vec![(x, y), (x, y + 4.0)]);
        canvas.lines(Pen::Axis, marks.chain([vec![(LEFT, y), (RIGHT, y)]]));

        canvas.y += 4.0;
        let unit = match self.waveform.unit() {
            _ if self.span == Span::Field => "line",
            Unit::EdgePosition => "edge position",
            Unit::MasterClock => "master clock",
            Unit::Picosecond => "ns",
            _ => "pixel",
        };
        canvas.text(Style::Note, MARGIN, canvas.y + TIER, unit);
        let labels = scale.ticks.iter().map(|&tick| self.tick_label(tick));
        draw_labels(canvas, &ticks().zip(labels).collect::<Vec<_>>());
        canvas.y += 4.0;
        canvas.paragraph(Style::Note, &self.caption());
    }

    fn caption(&self) -> String {
        let waveform = self.waveform;
        let mut sentences = Vec::new();
        if let Some(ps) = waveform.step_ps() {
            let length = duration(waveform.steps() as f64 * ps);
            sentences.push(format!("Length {length}."));
        }
        if !self.scale.gaps.is_empty() {
            sentences.push("Grey stretches have no edge and are shortened.".into());
        }
        if self.span == Span::Field && self.scale.ticks.len() > 2 {
            sentences.push("Short spans are stretched.".into());
        }
        if self.span == Span::Field && waveform.unit() == Unit::Pixel {
            sentences.push("A dark block is a pulse train.".into());
            if waveform.traces().iter().any(is_labelled_in_field) {
                sentences.push("Single edges read line:pixel.".into());
            }
        }
        sentences.join(" ")
    }
}

fn is_labelled_in_field(trace: &Trace) -> bool {
    (1..=8).contains(&trace.edges().len()) && trace.name() != "HD"
}

fn all_edges(waveform: &Waveform) -> impl Iterator<Item = u64> {
    waveform.traces().iter().flat_map(Trace::edges).copied()
}

/// The step of a field at which a line starts.
fn line_start(waveform: &Waveform, line: u32) -> u64 {
    let start = match waveform.unit() {
        Unit::Line => Some(line.into()),
        _ => waveform.line_starts().get(line as usize).copied(),
    };
    start.unwrap_or(waveform.steps())
}

/// Centres each label on its place, in the first row where it touches no other.
fn draw_labels(canvas: &mut Canvas, labels: &[(f64, String)]) {
    let (mut row_ends, mut clearings) = (Vec::<f64>::new(), Vec::new());
    for (centre, text) in labels {
        let width = Style::Number.width_of(text);
        let left = (centre - width / 2.0).min(WIDTH - MARGIN / 2.0 - width);
        let free = row_ends.iter().position(|&end| end + 5.0 < left);
        let row = free.unwrap_or_else(|| {
            row_ends.push(0.0);
            row_ends.len() - 1
        });
        row_ends[row] = left + width;
        let baseline = canvas.y + TIER * (row + 1) as f64;
        canvas.text(Style::Number, left, baseline, text);
        clearings.push(vec![(left - 1.0, baseline - 3.5), (left + width + 1.0, baseline - 3.5)]);
    }
    canvas.lines(Pen::Eraser, clearings);
    canvas.y += TIER * row_ends.len() as f64;
}

pub fn duration(ps: f64) -> String {
    match ps {
        ..1e6 => format!("{:.1} ns", ps / 1e3),
        ..1e9 => format!("{:.2} µs", ps / 1e6),
        ..1e13 => format!("{:.2} ms", ps / 1e9),
        _ => format!("{:.2} s", ps / 1e12),
    }
}
