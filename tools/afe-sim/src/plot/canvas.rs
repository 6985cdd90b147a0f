//! A page that grows downwards, with monospaced text so that its width is known.

use svg::node::element::path::Data;
use svg::node::element::{Group, Path, Rectangle, Text, Title};
use svg::{Document, Node};

pub const WIDTH: f64 = 1000.0;
pub const MARGIN: f64 = 20.0;

const INK: &str = "#1f2328";
const GREY: &str = "#57606a";
const BLUE: &str = "#0550ae";

#[derive(Clone, Copy, Debug)]
pub enum Style {
    Title,
    Heading,
    Name,
    Note,
    Number,
}

impl Style {
    /// Size, colour and weight.
    fn font(self) -> (f64, &'static str, &'static str) {
        match self {
            Self::Title => (18.0, INK, "bold"),
            Self::Heading => (14.0, INK, "bold"),
            Self::Name => (12.0, INK, "normal"),
            Self::Note => (11.0, GREY, "normal"),
            Self::Number => (10.0, INK, "normal"),
        }
    }

    pub fn width_of(self, text: &str) -> f64 {
        // Beyond ASCII a glyph may take two columns.
        let columns: u32 = text.chars().map(|c| if c.is_ascii() { 1 } else { 2 }).sum();
        f64::from(columns) * self.font().0 * 0.61
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Pen {
    Trace,
    /// Under a trace where it is high.
    High,
    /// A pulse train too dense to resolve.
    Train,
    Region,
    Axis,
    Grid,
    /// A stretch of the axis that is shortened.
    Gap,
    /// Hides the grid behind a label.
    Eraser,
}

pub struct Canvas {
    // The layers, from the bottom up.
    washes: Group,
    gaps: Group,
    grid: Group,
    shapes: Group,
    texts: Group,
    /// The top of the space that is still free.
    pub y: f64,
}

impl Canvas {
    pub fn new() -> Self {
        let fonts = "DejaVu Sans Mono, Menlo, Consolas, monospace";
        Self {
            washes: Group::new(),
            gaps: Group::new(),
            grid: Group::new(),
            shapes: Group::new(),
            texts: Group::new().set("font-family", fonts),
            y: MARGIN / 2.0,
        }
    }

    /// Text that starts at `x`, on the baseline `y`.
    pub fn text(&mut self, style: Style, x: f64, y: f64, text: &str) {
        let (size, colour, weight) = style.font();
        let mut node = Text::new(text).set("x", tenths(x)).set("y", tenths(y));
        node = node.set("font-size", size).set("fill", colour);
        if weight != "normal" {
            node = node.set("font-weight", weight);
        }
        self.texts.append(node);
    }

    /// Any text, wrapped to the page.
    pub fn paragraph(&mut self, style: Style, text: &str) {
        let text = printable(text);
        let mut rest = text.as_str();
        while !rest.is_empty() {
            let (line, next) = rest.split_at(line_end(style, rest));
            self.y += style.font().0 * 1.45;
            self.text(style, MARGIN, self.y, line.trim_end());
            rest = next;
        }
    }

    /// Starts a panel.
    pub fn heading(&mut self, text: &str) {
        self.y += 14.0;
        let rule = vec![(MARGIN, self.y), (WIDTH - MARGIN, self.y)];
        self.lines(Pen::Grid, [rule]);
        self.y += 2.0;
        self.paragraph(Style::Heading, text);
    }

    /// Lines, each through its points, as one element.
    pub fn lines(&mut self, pen: Pen, lines: impl IntoIterator<Item = Vec<(f64, f64)>>) {
        let mut data = Data::new();
        for points in lines {
            for (index, (x, y)) in points.into_iter().enumerate() {
                let point = (tenths(x), tenths(y));
                data = match index {
                    0 => data.move_to(point),
                    _ => data.line_to(point),
                };
            }
        }
        if data.is_empty() {
            return;
        }
        let (stroke, width, fill) = match pen {
            Pen::Trace => (BLUE, 1.3, "none"),
            Pen::High => ("none", 0.0, "#e3eefc"),
            Pen::Eraser => ("white", 11.0, "none"),
            Pen::Train => (BLUE, 1.0, "#a5c4ee"),
            Pen::Region => ("#bf8700", 1.0, "#fff3c9"),
            Pen::Axis => (GREY, 1.0, "none"),
            Pen::Grid => ("#dde1e6", 1.0, "none"),
            Pen::Gap => ("none", 0.0, "#eef0f3"),
        };
        let path = Path::new().set("d", data).set("fill", fill);
        let layer = match pen {
            Pen::Gap => &mut self.gaps,
            Pen::High => &mut self.washes,
            Pen::Grid => &mut self.grid,
            _ => &mut self.shapes,
        };
        layer.append(path.set("stroke", stroke).set("stroke-width", width));
    }

    /// Boxes of one height, each from a left to a right edge.
    pub fn boxes(&mut self, pen: Pen, [top, bottom]: [f64; 2], spans: &[[f64; 2]]) {
        let corners = |&[left, right]: &[f64; 2]| {
            let start = (left, top);
            vec![start, (right, top), (right, bottom), (left, bottom), start]
        };
        self.lines(pen, spans.iter().map(corners));
    }

    pub fn finish(self, name: &str) -> String {
        let height = (self.y + MARGIN).ceil();
        let paper = Rectangle::new().set("width", WIDTH).set("height", height);
        let document = Document::new()
            .set("viewBox", (0.0, 0.0, WIDTH, height))
            .set("width", WIDTH)
            .set("height", height)
            .add(Title::new(format!("{name} timing")))
            .add(paper.set("fill", "white"))
            .add(self.washes)
            .add(self.gaps)
            .add(self.grid)
            .add(self.shapes)
            .add(self.texts);
        format!("{document}\n")
    }
}

fn tenths(value: f64) -> f64 {
    (value * 10.0).round() / 10.0
}

/// Spells out the characters that XML forbids or a reader could not see. The SVG writer escapes
/// the markup.
fn printable(text: &str) -> String {
    let spell = |c: char| match c {
        ' '..='~' => c.to_string(),
        _ => c.escape_debug().to_string(),
    };
    text.chars().map(spell).collect()
}

/// Where the first line of `text` ends: after a space, if one is in reach.
fn line_end(style: Style, text: &str) -> usize {
    let overflows = |&(index, c): &(usize, char)| {
        style.width_of(&text[..index + c.len_utf8()]) > WIDTH - 2.0 * MARGIN
    };
    match text.char_indices().find(overflows) {
        Some((end, _)) => text[..end].rfind(' ').map_or(end, |space| space + 1),
        None => text.len(),
    }
}
