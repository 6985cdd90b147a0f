//! The codes, combinations and limits that the data manuals forbid.

use super::formulas::{strobe_lines, sub_pulses};
use super::meaning::test_pins;
use super::registers::*;
use super::state::State;
use crate::model::FindingKind::{IllegalCode, IllegalCombination};
use crate::model::{Log, Stage, View};
use crate::parts::PartId;

/// Judges what one word shows by itself.
pub fn check_word(part: PartId, address: u16, word: u32, log: &mut Log) {
    match address {
        OPERATION_MODE => {
            let (drive, ccd) = (DRV.of(word), CCD.of(word));
            if part == PartId::Vsp2264 && ![DRV_FRAME, DRV_MONITOR].contains(&drive) {
                let message = format!("DRV {drive:02b} is reserved; use 01 or 11");
                log.broken(IllegalCode, message);
            }
            if part == PartId::Vsp2265 && ![CCD_2A, CCD_2B].contains(&ccd) {
                let message = format!("CCD model {ccd:03b} is not defined; use 001 or 010");
                log.broken(IllegalCode, message);
            }
            if PWSV.of(word) == 0b11 {
                log.broken(IllegalCombination, "PWSV1 and PWSV2 are both set");
            }
        }
        FUNCTION if part == PartId::Vsp2265 && STILL.is_set_in(word) && ZOOM.is_set_in(word) => {
            log.broken(IllegalCombination, "STILL and ZOOM are both set");
        }
        TEST_AFE if test_pins(TP23.of(word)).is_none() => {
            let code = TP23.of(word);
            let message = format!("TP23 {code:03b} is not defined; use 000, 001, 110 or 111");
            log.broken(IllegalCode, message);
        }
        _ => {}
    }
}

/// Judges the rules that span registers. A function's settings count only while it is on.
pub fn check_combinations(part: PartId, view: View<'_>, log: &mut Log) {
    let broken = [
        pixel_clock(view),
        counters(view),
        short_field(part, view),
        shutter_count(part, view),
        shutter_while_subsw(part, view),
        subsw_position(part, view),
        strobe_position(view),
        strobe_end(view),
        zoom(view),
    ];
    for message in broken.into_iter().flatten() {
        log.broken(IllegalCombination, message);
    }
}

// Each rule gives its message if it is broken, and nothing if it holds or a value is unknown.

fn pixel_clock(view: View<'_>) -> Option<String> {
    let mhz = view.system.pixel_hz? / 1e6;
    (!(12.0..=25.0).contains(&mhz))
        .then(|| format!("the pixel clock is {mhz} MHz; the range is 12 to 25 MHz"))
}

fn counters(view: View<'_>) -> Option<String> {
    let system = view.system;
    (system.field_lines > Some(2047) || system.line_pixels > Some(4095))
        .then(|| "the counters hold at most 2047 lines of 4095 pixels".into())
}

fn short_field(part: PartId, view: View<'_>) -> Option<String> {
    let lines = view.system.field_lines?;
    let is_zoomed = part == PartId::Vsp2265 && ZOOM.is_set(view);
    ((STILL.is_set(view) || is_zoomed) && lines <= 90)
        .then(|| format!("a field has {lines} lines; still and e-zoom need more than 90"))
}

fn shutter_count(part: PartId, view: View<'_>) -> Option<String> {
    within_field("the SUB pulse count", sub_pulses(part, view)?, 3, view)
}

fn shutter_while_subsw(part: PartId, view: View<'_>) -> Option<String> {
    let before = view.memory.get::<State>().sub_pulses_when_subsw_rose()?;
    let now = sub_pulses(part, view)?;
    // A count that comes with the end of the still function is fine if VD lowers SUBSW first.
    let is_loaded = sub_pulses(part, View { stage: Stage::Active, ..view }) == Some(now);
    ((STILL.is_set(view) || is_loaded) && now != before && now != 0)
        .then(|| format!("the SUB pulse count changes from {before} to {now} while SUBSW is high"))
}

fn subsw_position(part: PartId, view: View<'_>) -> Option<String> {
    let position = view.at(SUBSW).filter(|_| STILL.is_set(view))?;
    match part {
        PartId::Vsp2264 => within_field("SUBSW + STVV", position + STVV.read(view)?, 40, view),
        _ => within_field("SUBSW", position, 2, view),
    }
}

fn strobe_position(view: View<'_>) -> Option<String> {
    let position = view.at(STROBE_POSITION).filter(|_| STROBE.is_set(view))?;
    within_field("the strobe position", position, 2, view)
}

fn strobe_end(view: View<'_>) -> Option<String> {
    let (end, lines) = (strobe_lines(view)?.end, view.system.field_lines?);
    (end + 2 > lines).then(|| {
        format!(
            "the strobe ends {end} lines after readout; \
             it must end 2 lines before the next readout, at line {lines}"
        )
    })
}

fn zoom(view: View<'_>) -> Option<String> {
    let stages = view.at(E_ZOOM).filter(|_| ZOOM.is_set(view))?;
    let (ccd, most, step) = match CCD.read(view)? {
        CCD_2A => ("2A", 640, 2),
        CCD_2B => ("2B", 610, 5),
        _ => return None,
    };
    (stages > most || !stages.is_multiple_of(step)).then(|| {
        format!("e-zoom is {stages} stages; the {ccd} CCD takes multiples of {step} up to {most}")
    })
}

/// The manuals' limits of the form `value <= A - margin`, where A is the lines in a field.
fn within_field(name: &str, value: u32, margin: u32, view: View<'_>) -> Option<String> {
    let lines = view.system.field_lines?;
    (value + margin > lines).then(|| {
        format!("{name} is {value}; it may be at most {margin} less than the field's {lines} lines")
    })
}
