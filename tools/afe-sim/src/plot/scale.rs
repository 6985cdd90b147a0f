//! From a waveform's steps to places across the page.

use std::ops::Range;

use super::canvas::{MARGIN, WIDTH};

/// The ends of the axis, clear of the signal names and of the last label.
pub const LEFT: f64 = MARGIN + 110.0;
pub const RIGHT: f64 = WIDTH - MARGIN - 24.0;

/// The share of the axis that a shortened stretch takes.
const GAP_SHARE: f64 = 0.04;
/// The share of the axis that holds a short label.
const LABEL_SHARE: f64 = 0.08;

/// An axis that is linear between its knots.
pub struct Scale {
    /// Steps with their places, both rising.
    knots: Vec<(u64, f64)>,
    pub ticks: Vec<u64>,
    /// The stretches that are shortened because nothing happens in them.
    pub gaps: Vec<Range<u64>>,
}

impl Scale {
    pub fn linear(steps: u64, tick: u64) -> Self {
        let mut scale = Self::weighted(&[0, steps], |_| 1.0);
        scale.ticks = (0..=steps).step_by(tick as usize).collect();
        scale
    }

    /// Linear, but for the stretches of over a quarter of the length that hold none of `edges`.
    pub fn without_idle(steps: u64, edges: impl Iterator<Item = u64>) -> Self {
        let marks = sorted(steps, edges);
        let idle = marks.windows(2).map(|pair| pair[0]..pair[1]);
        let idle: Vec<_> = idle.filter(|span| 4 * length(span) > steps).collect();
        let busy = steps - idle.iter().map(length).sum::<u64>();
        // Each edge keeps some room on both sides, for its label.
        let room = (busy / 16).max(4);
        let gaps = idle.into_iter().filter(|span| length(span) > 8 * room);
        let gaps: Vec<_> = gaps.map(|g| g.start + room..g.end - room).collect();
        let shown = steps - gaps.iter().map(length).sum::<u64>();

        let bounds = sorted(steps, gaps.iter().flat_map(|gap| [gap.start, gap.end]));
        let mut scale = Self::weighted(&bounds, |span| match gaps.contains(span) {
            true => shown as f64 * GAP_SHARE,
            false => length(span) as f64,
        });
        let spacing = round_tick(shown);
        let ticks = (0..steps - spacing / 2).step_by(spacing as usize);
        let ticks = ticks.filter(|tick| !gaps.iter().any(|gap| gap.contains(tick)));
        scale.ticks = ticks.chain([steps]).collect();
        scale.gaps = gaps;
        scale
    }

    /// Gives each span between `marks` the square root of its length, and room for a label, so that
    /// one line of a thousand can be seen. The marks are the ticks.
    pub fn stretched(steps: u64, marks: impl Iterator<Item = u64>) -> Self {
        let marks = sorted(steps, marks);
        let root = |span: &Range<u64>| (length(span) as f64).sqrt();
        let total: f64 = marks.windows(2).map(|pair| root(&(pair[0]..pair[1]))).sum();
        let spans = (marks.len() - 1) as f64;
        let least = LABEL_SHARE.min(0.6 / spans);
        let rest = 1.0 - least * spans;
        let mut scale = Self::weighted(&marks, |span| least + rest * root(span) / total);
        scale.ticks = marks;
        scale
    }

    fn weighted(bounds: &[u64], weight: impl Fn(&Range<u64>) -> f64) -> Self {
        let mut total = 0.0;
        let mut knots = vec![(0, 0.0)];
        for pair in bounds.windows(2) {
            total += weight(&(pair[0]..pair[1]));
            knots.push((pair[1], total));
        }
        for (_, x) in &mut knots {
            *x = LEFT + (RIGHT - LEFT) * *x / total;
        }
        Self { knots, ticks: Vec::new(), gaps: Vec::new() }
    }

    pub fn x(&self, step: u64) -> f64 {
        let after = self.knots.partition_point(|&(knot, _)| knot <= step);
        let Some(&(end, right)) = self.knots.get(after) else {
            return RIGHT;
        };
        let (start, left) = self.knots[after - 1];
        left + (right - left) * (step - start) as f64 / (end - start) as f64
    }
}

/// The smallest of 1, 2, 5, 10, 20, ... that divides `steps` into at most 12 parts.
pub fn round_tick(steps: u64) -> u64 {
    let ticks = (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10u64.pow(power)));
    let mut fitting = ticks.filter(|&tick| steps.div_ceil(tick) <= 12);
    fitting.next().unwrap_or(steps)
}

fn length(span: &Range<u64>) -> u64 {
    span.end - span.start
}

/// The marks inside the axis and its two ends, each once.
fn sorted(steps: u64, marks: impl Iterator<Item = u64>) -> Vec<u64> {
    let inside = marks.filter(|&mark| mark < steps);
    let mut marks: Vec<_> = inside.chain([0, steps]).collect();
    marks.sort_unstable();
    marks.dedup();
    marks
}
