//! The timing generator: the levels of its pins, line by line.

use std::ops::Range;

use super::vertical::{self, Field, Train};
use crate::model::{Trace, Undefined, View};
use crate::parts::adi::horizontal::{Line, lay_out};

/// Far above any real field, and a bound on the memory that odd register values can take.
const MAX_EDGES: usize = 1 << 20;

/// The sensor gates, which pulse in their line if `fire` is set.
pub(super) fn sensor_gates(
    view: View<'_>,
    lines: &[Line],
    fire: bool,
) -> impl Iterator<Item = Trace> {
    vertical::gate_numbers(view).filter_map(move |n| {
        let active_line = view.get("SGACTLINE")?;
        let (_, pulse) = vertical::gate(view, n).ok()?;
        let mut trace = Trace::new(format!("VSG{n}"), pulse.starts_high);
        for &line in lines {
            if fire && line.number == active_line {
                pulse.draw(line, &mut trace);
            } else {
                trace.set(line.start, pulse.starts_high);
            }
        }
        Some(trace)
    })
}

/// V1 to V4, and in frame-transfer mode V5 to V8.
pub(super) fn vertical_clocks(
    view: View<'_>,
    field: &Field,
    lines: &[Line],
) -> Result<Vec<Trace>, Undefined> {
    let gate_line = vertical::gate_line_trains(view)?;
    let can_freeze = vertical::is_frame_transfer(view);
    let clocks = (0..if can_freeze { 8 } else { 4 }).map(|index| {
        let phase = index % 4;
        let areas = field.areas.iter();
        let clock = Clock {
            field,
            trains: areas
                .map(|area| area.turns.iter().map(|turn| turn[phase].trace()).collect())
                .collect(),
            gate_line: gate_line.as_ref().map(|(line, trains)| (*line, &trains[phase])),
            freeze_group: can_freeze.then_some(index / 4),
        };
        clock.trace(format!("V{}", index + 1), lines)
    });
    clocks.collect()
}

/// One vertical clock.
struct Clock<'a> {
    field: &'a Field,
    /// Its train for each turn of each area.
    trains: Vec<Vec<Trace>>,
    gate_line: Option<(u32, &'a Train)>,
    freeze_group: Option<usize>,
}

impl Clock<'_> {
    fn trace(&self, name: String, lines: &[Line]) -> Result<Trace, Undefined> {
        // A freeze can carry a level over from earlier lines.
        let earlier =
            lines.first().filter(|_| self.freeze_group.is_some()).map_or(0, |line| line.number);
        let mut level = self.trains[0][0].level_at(0);
        for line in lay_out(0..earlier, |number| self.field.line_pixels(number)) {
            self.play(line, &mut level);
        }
        let mut trace = Trace::new(name, level);
        for &line in lines {
            trace.append(line.start, &self.play(line, &mut level), 0..line.length);
            if trace.edges().len() > MAX_EDGES {
                let name = trace.name();
                return Err(Undefined::new(format!(
                    "{name} has over {MAX_EDGES} edges in a field"
                )));
            }
        }
        Ok(trace)
    }

    /// One line from its own pixel 0. `level` is the pin's level before the line, and then after.
    fn play(&self, line: Line, level: &mut bool) -> Trace {
        let index = self.field.area_index(line.number);
        let (area, trains) = (&self.field.areas[index], &self.trains[index]);
        let nth = line.number - area.lines.start;
        let origin = if area.is_sweep { u64::from(nth) * u64::from(area.line_pixels) } else { 0 };
        let second = self.gate_line.filter(|&(number, _)| number == line.number);
        let takeover = second.map_or(line.length, |(_, train)| line.length.min(train.start.into()));

        let mut free = Trace::new("", *level);
        free.append(0, &trains[nth as usize % trains.len()], origin..origin + takeover);
        if let Some((_, train)) = second {
            free.append(takeover, &train.trace(), takeover..line.length);
        }

        let frozen = self.freeze_group.map(|group| area.frozen[group].clone());
        let Range { start, end } = frozen.filter(|pixels| !pixels.is_empty()).unwrap_or(0..0);
        let mut pin = Trace::new("", *level);
        pin.append(0, &free, 0..start.min(line.length));
        pin.append(end, &free, end..line.length);
        *level = pin.level_at(line.length);
        pin
    }
}
