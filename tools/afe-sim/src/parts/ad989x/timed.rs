//! VSUB, MSHUT and STROBE: pins that are on by hand, or between two positions after a trigger.

use std::cmp::Ordering;
use std::ops::Range;

use super::capture::{self, CapturePhase, is_triggered};
use super::names::borrowed;
use super::vertical::Field;
use crate::model::FindingKind::IllegalCombination;
use crate::model::{Log, Trace, View};
use crate::parts::adi::horizontal::{FIELD_END, Line};

/// The pins that have an on and an off position.
const PULSED: [&str; 2] = ["MSHUT", "STROBE"];

/// A line, and a pixel in it.
type Place = (u32, u32);
const START: Place = (0, 0);
const END: Place = (FIELD_END, 0);

/// The part of a field in which a trigger keeps VSUB, MSHUT and STROBE on, where that is known.
pub(super) type Windows = [Option<Range<Place>>; 3];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Pulse {
    #[default]
    Idle,
    /// Triggered without an exposure: both positions are in this field.
    Single,
    /// Its positions count the fields of the exposure.
    Counted,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Vsub {
    #[default]
    Off,
    Armed,
    /// It goes on in this field.
    Rising,
    On,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Timed {
    vsub: Vsub,
    pulses: [Pulse; 2],
}

impl Timed {
    /// Ends what does not last into `phase`, which no new trigger has changed yet.
    pub fn count(&mut self, phase: CapturePhase) {
        for pulse in &mut self.pulses {
            if *pulse == Pulse::Single || !matches!(phase, CapturePhase::Exposure(_)) {
                *pulse = Pulse::Idle;
            }
        }
        self.vsub = match self.vsub {
            _ if phase == CapturePhase::Preview => Vsub::Off,
            Vsub::Rising => Vsub::On,
            other => other,
        };
    }

    pub fn take(&mut self, phase: CapturePhase, view: View<'_>, log: &mut Log) {
        for (pulse, pin) in
            self.pulses.iter_mut().zip(PULSED).filter(|(_, pin)| is_triggered(view, pin))
        {
            let is_counted = matches!(phase, CapturePhase::Exposure(_));
            *pulse = if is_counted { Pulse::Counted } else { Pulse::Single };
            pulse.check(view, pin, log);
        }
        match (phase, self.vsub) {
            _ if !is_triggered(view, "VSUB") => {}
            (CapturePhase::Preview, _) => capture::ignore("VSUB", phase, log),
            (_, Vsub::Off) => self.vsub = Vsub::Armed,
            _ => {}
        }
        let is_due =
            matches!(phase, CapturePhase::Readout(_)) || borrowed(view, "VSUBMODE") != Some(1);
        if self.vsub == Vsub::Armed && is_due {
            self.vsub = Vsub::Rising;
            if let Some(line) = borrowed(view, "VSUBON_LN") {
                check_place(view, "VSUBON", (line, 0), log);
            }
        }
    }

    pub fn windows(&self, view: View<'_>, phase: CapturePhase) -> Windows {
        let vsub = match self.vsub {
            Vsub::Off | Vsub::Armed => Some(START..START),
            Vsub::Rising => borrowed(view, "VSUBON_LN").map(|line| (line, 0)..END),
            Vsub::On => Some(START..END),
        };
        let [mshut, strobe] = [0, 1].map(|pin| self.pulses[pin].window(view, PULSED[pin], phase));
        [vsub, mshut, strobe]
    }

    pub fn traces(&self, view: View<'_>, phase: CapturePhase, lines: &[Line]) -> Vec<Trace> {
        let pins = ["VSUB"].into_iter().chain(PULSED).zip(self.windows(view, phase));
        pins.filter_map(|(pin, window)| trace(view, pin, window, lines)).collect()
    }
}

impl Pulse {
    /// The on and the off position, each with its field.
    fn positions(self, view: View<'_>, pin: &str) -> Option<[(u32, Place); 2]> {
        let position = |edge| {
            let get = |unit| borrowed(view, &format!("{pin}{edge}_{unit}"));
            let field = if self == Self::Counted { get("FD")? } else { 0 };
            Some((field, (get("LN")?, get("PX")?)))
        };
        Some([position("ON")?, position("OFF")?])
    }

    fn window(self, view: View<'_>, pin: &str, phase: CapturePhase) -> Option<Range<Place>> {
        let now = match (self, phase) {
            (Self::Idle, _) => return Some(START..START),
            (Self::Counted, CapturePhase::Exposure(field)) => field.into(),
            _ => 0,
        };
        let [on, off] = self.positions(view, pin)?.map(|(field, place)| match field.cmp(&now) {
            Ordering::Less => START,
            Ordering::Equal => place,
            Ordering::Greater => END,
        });
        Some(on..off)
    }

    fn check(self, view: View<'_>, pin: &str, log: &mut Log) {
        let Some([on, off]) = self.positions(view, pin) else {
            let message = format!("{pin} is triggered, but not all its positions were written");
            return log.broken(IllegalCombination, message);
        };
        let last = borrowed(view, "EXPOSURE").unwrap_or(0);
        if on >= off {
            log.broken(IllegalCombination, format!("{pin} must go on before it goes off"));
        } else if off.0 > last {
            let message =
                format!("{pin}OFF_FD is {}, but the exposure ends with field {last}", off.0);
            log.broken(IllegalCombination, message);
        }
        check_place(view, &format!("{pin}ON"), on.1, log);
        check_place(view, &format!("{pin}OFF"), off.1, log);
    }
}

fn check_place(view: View<'_>, name: &str, (line, pixel): Place, log: &mut Log) {
    let pixels = Field::read(view).ok().map(|field| field.line_pixels(line));
    let message = match (view.system.field_lines, pixels) {
        (Some(lines), _) if line >= lines => {
            format!("{name}_LN is {line}, but the field has {lines} lines")
        }
        (_, Some(pixels)) if pixel >= pixels => {
            format!("{name}_PX is {pixel}, but line {line} has {pixels} pixels")
        }
        _ => return,
    };
    log.broken(IllegalCombination, message);
}

fn trace(view: View<'_>, pin: &str, window: Option<Range<Place>>, lines: &[Line]) -> Option<Trace> {
    let active = borrowed(view, &format!("{pin}POL"))? == 1;
    let is_manual = borrowed(view, &format!("{pin}_MAN")) == Some(1);
    let window = if is_manual { START..END } else { window? };
    let mut pixels = [0, window.start.1, window.end.1];
    pixels.sort_unstable();
    let mut trace = Trace::new(pin, !active);
    for line in lines {
        for pixel in pixels.into_iter().filter(|&pixel| u64::from(pixel) < line.length) {
            let is_on = window.contains(&(line.number, pixel));
            trace.set(line.start + u64::from(pixel), is_on == active);
        }
    }
    Some(trace)
}
