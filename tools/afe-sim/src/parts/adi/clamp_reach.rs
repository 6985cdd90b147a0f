//! A clamp that no line is long enough to reach.

use std::ops::Range;

use super::horizontal::Signal;
use crate::model::{FindingKind, Log, View};

/// Reports a clamp that has pulses, none of which starts before its line ends. `longest_line`
/// gives the most pixels that a span of lines has, if that is known.
pub(crate) fn check(
    signal: Signal,
    view: View<'_>,
    longest_line: impl Fn(&Range<u32>) -> Option<u32>,
    log: &mut Log,
) {
    let (true, Ok(schedule)) = (signal.name.starts_with("CLP"), signal.schedule(view)) else {
        return;
    };
    let mut missed = None;
    for (lines, start) in schedule.first_low_pixels() {
        match longest_line(lines) {
            Some(pixels) if start >= pixels => missed = missed.or(Some((start, pixels))),
            _ => return,
        }
    }
    if let Some((start, pixels)) = missed {
        let name = signal.name;
        let message = format!(
            "{name} never fires: it starts at pixel {start}, and its lines end by {pixels}"
        );
        log.broken(FindingKind::IllegalCombination, message);
    }
}
