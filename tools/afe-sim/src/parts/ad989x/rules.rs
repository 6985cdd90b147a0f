//! The rules of the vertical timing. Only sequences and regions that the field uses are judged.

use std::ops::Range;

use super::capture::CapturePhase;
use super::state::Generator;
use super::timing::signals;
use super::vertical::{self, Field, Sequence, Train, Trains};
use super::{shutter, sync};
use crate::model::FindingKind::IllegalCombination;
use crate::model::{Log, View};
use crate::parts::adi::clamp_reach;
use crate::parts::adi::horizontal::check_toggles;

pub(super) fn check(view: View<'_>, log: &mut Log) {
    for (sequence, pulse) in (1..=8).filter_map(|n| vertical::gate(view, n).ok()) {
        check_toggles(|| format!("sensor-gate sequence {sequence}"), &pulse.toggles, log);
    }
    let field = Field::read(view).ok();
    sync::check(view, field.as_ref(), log);
    let longest_line = |lines: &Range<u32>| match &field {
        Some(field) => field.longest_line(lines),
        None => view.system.line_pixels,
    };
    signals(view).for_each(|signal| clamp_reach::check(signal, view, longest_line, log));
    let Some(field) = field else { return };
    if view.memory.get::<Generator>().capture.phase == CapturePhase::Preview {
        shutter::check(view, &field, log);
    }
    for area in &field.areas {
        let (room, within) = if area.is_sweep {
            (field.area_pixels(area), "sweep")
        } else {
            (Some(area.line_pixels.into()), "line")
        };
        for trains in &area.turns {
            check_trains(trains, room, || format!("{within} of region {}", area.region), log);
        }
    }
    if let Ok(Some((line, trains))) = vertical::gate_line_trains(view) {
        let room = Some(field.line_pixels(line).into());
        check_trains(&trains, room, || "sensor-gate line".into(), log);
    }
}

fn check_trains(trains: &Trains, room: Option<u64>, place: impl Fn() -> String, log: &mut Log) {
    for (train, x) in trains.iter().zip(1..) {
        check_sequence(train, log);
        if let Some((last, room)) = train.last_toggle().zip(room)
            && last > room
        {
            let place = place();
            let message = format!("V{x} toggles at pixel {last}, but the {place} ends at {room}");
            log.broken(IllegalCombination, message);
        }
    }
}

fn check_sequence(train: &Train, log: &mut Log) {
    let Some(Sequence { number, toggles, length, repeats }) = &train.sequence else {
        return;
    };
    check_toggles(|| format!("vertical sequence {number}"), toggles, log);
    let Some(last) = toggles.iter().flatten().max() else {
        return;
    };
    if train.is_multiplied && repeats != last {
        let message = format!(
            "VTPREP_{number} is {repeats}; in multiplier mode it must equal the highest toggle, {last}"
        );
        log.broken(IllegalCombination, message);
    } else if !train.is_multiplied && *repeats > 1 && last > length {
        let message = format!(
            "vertical sequence {number} toggles at {last}, but repeats after {length} pixels"
        );
        log.broken(IllegalCombination, message);
    }
}
