//! The vertical timing that the registers hold: sequences, regions, areas and sensor gates.

use std::ops::{Range, RangeInclusive};

use super::names::toggles_of;
use crate::model::{Trace, Undefined, View};
use crate::parts::adi::horizontal::{
    self, Changes, LAST_COUNT, Pulse, optional, position, required,
};

/// The region change positions, which HBLK shares.
pub(super) const CHANGES: Changes = Changes { prefix: "VTPRCP_", count: 7 };

/// One of the twelve pulse patterns.
#[derive(Debug)]
pub(super) struct Sequence {
    pub number: u32,
    pub toggles: Vec<Option<u32>>,
    pub length: u32,
    pub repeats: u32,
}

/// A sequence as one output plays it.
#[derive(Debug)]
pub(super) struct Train {
    pub start: u32,
    starts_high: bool,
    pub is_multiplied: bool,
    /// `None` for a steady level.
    pub sequence: Option<Sequence>,
}

impl Train {
    /// From `V{x}START{suffix}`, `V{x}SPTR{turn}{suffix}` and `V{x}INV{turn}{suffix}`.
    fn read(view: View<'_>, x: usize, turn: &str, suffix: &str) -> Result<Self, Undefined> {
        let start = optional(view, &format!("V{x}START{suffix}"), 0)?;
        let number = required(view, &format!("V{x}SPTR{turn}{suffix}"))?;
        let starts_high = optional(view, &format!("V{x}INV{turn}{suffix}"), 0)? == 1;
        let mut train = Self { start, starts_high, is_multiplied: false, sequence: None };
        if number > 11 {
            return Ok(train);
        }
        train.starts_high ^= required(view, &format!("VTPPOL_{number}"))? == 1;
        let repeats = required(view, &format!("VTPREP_{number}"))?;
        if repeats > 0 {
            let toggles =
                (1..=toggles_of(number)).map(|n| position(view, &format!("VTPTOG{n}_{number}")));
            let toggles = toggles.collect::<Result<_, _>>()?;
            let length = required(view, &format!("VTPLEN_{number}"))?;
            train.sequence = Some(Sequence { number, toggles, length, repeats });
        }
        Ok(train)
    }

    /// The pixel of its last toggle, counted from the start of its line or sweep.
    pub fn last_toggle(&self) -> Option<u64> {
        let Sequence { toggles, length, repeats, .. } = self.sequence.as_ref()?;
        let last = *toggles.iter().flatten().max()?;
        let pixels = if self.is_multiplied { last * length } else { (repeats - 1) * length + last };
        Some((self.start + pixels).into())
    }

    /// Its level at each pixel, as if the line had no end.
    pub fn trace(&self) -> Trace {
        let mut trace = Trace::new("", self.starts_high);
        let Some(Sequence { toggles, length, repeats, .. }) = &self.sequence else {
            return trace;
        };
        let mut toggles: Vec<_> = toggles.iter().flatten().copied().collect();
        toggles.sort_unstable();
        let mut play = |origin: u32, scale: u32, last: u32| {
            let mut level = self.starts_high;
            trace.set(origin.into(), level);
            for toggle in toggles.iter().take_while(|&&toggle| toggle <= last) {
                level = !level;
                trace.set((origin + toggle * scale).into(), level);
            }
        };
        if self.is_multiplied {
            // VTPLEN is the counter's step, and VTPREP is how far it counts.
            play(self.start, *length, *repeats);
        } else {
            for done in 0..*repeats {
                let last = if done + 1 < *repeats { *length } else { u32::MAX };
                play(self.start + done * length, 1, last);
            }
        }
        trace
    }
}

/// V1 to V4.
pub(super) type Trains = Vec<Train>;

fn trains(
    view: View<'_>,
    turn: &str,
    suffix: &str,
    is_multiplied: bool,
) -> Result<Trains, Undefined> {
    (1..=4).map(|x| Ok(Train { is_multiplied, ..Train::read(view, x, turn, suffix)? })).collect()
}

/// A span of lines and the region that plays in it.
#[derive(Debug)]
pub(super) struct Area {
    pub lines: Range<u32>,
    pub region: u32,
    pub line_pixels: u32,
    pub is_sweep: bool,
    /// One set of trains, or two that take turns line by line.
    pub turns: Vec<Trains>,
    /// The pixels in which V1-V4, and V5-V8, hold their level.
    pub frozen: [Range<u64>; 2],
}

impl Area {
    fn read(view: View<'_>, number: usize, lines: Range<u32>) -> Result<Self, Undefined> {
        let region = required(view, &format!("VTPREGPTR_{number}"))?;
        if region > 4 {
            return Err(Undefined::new(format!("VTPREGPTR_{number} is {region}; regions are 0-4")));
        }
        let suffix = format!("_{region}");
        let is_on = |mode| Ok(optional(view, &format!("{mode}{suffix}"), 0)? == 1);
        let (is_sweep, is_multiplied) = (is_on("SWEEP")?, is_on("MULTI")?);
        let mut turns = vec![trains(view, "FIRST", &suffix, is_multiplied)?];
        // A sweep ignores HD, so it has no second line to alternate with.
        if !is_sweep && is_on("VTPALT")? {
            turns.push(trains(view, "SECOND", &suffix, is_multiplied)?);
        }
        let frozen = ["V14", "V58"].map(|outputs| {
            let get = |end| view.get(&format!("{end}_{outputs}{suffix}")).map(u64::from);
            get("FREEZE").zip(get("RESUME")).map_or(0..0, |(freeze, resume)| freeze..resume)
        });
        let line_pixels = required(view, &format!("HDLEN{suffix}"))?;
        Ok(Self { lines, region, line_pixels, is_sweep, turns, frozen })
    }
}

/// The areas of a field, in order and with no gap from line 0.
#[derive(Debug)]
pub(super) struct Field {
    pub areas: Vec<Area>,
    /// The last line's number and length, if both are known.
    last_line: Option<(u32, u32)>,
}

impl Field {
    pub fn read(view: View<'_>) -> Result<Self, Undefined> {
        let areas = CHANGES.areas(view)?.into_iter();
        let areas = areas.map(|(number, lines)| Area::read(view, number, lines));
        let last_line = view.system.field_lines.map(|lines| lines - 1).zip(view.get("HDLASTLEN"));
        Ok(Self { areas: areas.collect::<Result<_, _>>()?, last_line })
    }

    pub fn area_index(&self, line: u32) -> usize {
        self.areas.partition_point(|area| area.lines.start <= line) - 1
    }

    pub fn line_pixels(&self, line: u32) -> u32 {
        match self.last_line {
            Some((last, pixels)) if last == line => pixels,
            _ => self.areas[self.area_index(line)].line_pixels,
        }
    }

    pub fn longest_line(&self, lines: &Range<u32>) -> Option<u32> {
        // A length can change only where an area starts, and in the last line.
        let changes = self.areas.iter().map(|area| area.lines.start);
        let changes = changes.chain([lines.start]).chain(self.last_line.map(|(line, _)| line));
        changes.filter(|line| lines.contains(line)).map(|line| self.line_pixels(line)).max()
    }

    pub fn shortest_line(&self, lines: impl Iterator<Item = u32>) -> Option<u32> {
        lines.map(|line| self.line_pixels(line)).min()
    }

    /// The pixels from VD to a pixel of a line, or to the line's end if that comes first.
    pub fn pixel_at(&self, line: u32, pixel: u32) -> i64 {
        let before = self.areas.iter().filter(|area| area.lines.start < line).map(|area| {
            let last = area.lines.end.min(line) - 1;
            i64::from(last - area.lines.start) * i64::from(area.line_pixels)
                + i64::from(self.line_pixels(last))
        });
        before.sum::<i64>() + i64::from(pixel.min(self.line_pixels(line)))
    }

    /// The pixels in an area, if its end is known.
    pub fn area_pixels(&self, area: &Area) -> Option<u64> {
        let Range { start, end } = area.lines;
        (end != horizontal::FIELD_END)
            .then(|| self.pixel_at(end, 0).abs_diff(self.pixel_at(start, 0)))
    }
}

/// The sensor-gate line and the second sequences that take V1 to V4 over in it, if they are on.
pub(super) fn gate_line_trains(view: View<'_>) -> Result<Option<(u32, Trains)>, Undefined> {
    if optional(view, "VTP_SGLINEMODE", 0)? == 0 {
        return Ok(None);
    }
    Ok(Some((required(view, "SGACTLINE")?, trains(view, "", "_SGLINE", false)?)))
}

pub(super) fn is_frame_transfer(view: View<'_>) -> bool {
    view.get("FTCCD") == Some(1)
}

/// VSG1 to VSG8, less the four whose pins carry V5 to V8 in frame-transfer mode.
pub(super) fn gate_numbers(view: View<'_>) -> RangeInclusive<u32> {
    if is_frame_transfer(view) { 5..=8 } else { 1..=8 }
}

/// SGACTLINE, if the field has that line.
pub(super) fn gate_line(view: View<'_>) -> Option<u32> {
    let end = view.system.field_lines.map_or(LAST_COUNT, |lines| lines.min(LAST_COUNT));
    view.get("SGACTLINE").filter(|&line| line < end)
}

/// The pixel at which the pulse of the first unmasked gate ends.
pub(super) fn gate_end(view: View<'_>) -> Option<u32> {
    gate_numbers(view).find_map(|n| gate(view, n).ok()?.1.toggles[1])
}

/// The sequence that VSG`n` selects, and its pulse on the sensor-gate line: none if it is masked.
pub(super) fn gate(view: View<'_>, n: u32) -> Result<(u32, Pulse), Undefined> {
    let sequence = required(view, &format!("SGSEL_{n}"))?;
    let starts_high = required(view, &format!("SGPOL_{sequence}"))? == 1;
    if optional(view, "SGMASK", 0)? >> (n - 1) & 1 == 1 {
        return Ok((sequence, Pulse { starts_high, toggles: [None; 2] }));
    }
    Ok((sequence, Pulse::read(view, "sg", sequence, starts_high)?))
}
