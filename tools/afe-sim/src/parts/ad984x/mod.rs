//! The AD9848 and AD9849, from "CCD Signal Processors with Integrated Timing Driver", Rev. 0.

mod registers;

use std::sync::Arc;

use crate::model::{LineSpan, Log, Model, Trace, Undefined, View, Waveform};
use crate::parts::PartId;
use crate::parts::adi::horizontal::{self, Changes, Line, Schedule, Signal};
use crate::parts::adi::{Adi, Family, clamp_reach};

pub(crate) fn model(part: PartId) -> Arc<dyn Model> {
    Arc::new(Adi::<Ad984x>::new(part, registers::all(), registers::add_aliases))
}

struct Ad984x;

impl Family for Ad984x {
    const ADDRESS_BITS: u8 = 8;
    const POWER_MODES: [&str; 4] =
        ["full power", "fast recovery", "reference standby", "total shutdown"];
    const PXGA_MID_DB: f64 = 4.0;
    const H3_FOLLOWS_H1: bool = true;

    fn vga_db(code: u32) -> f64 {
        let code = f64::from(code);
        if code < 512.0 {
            20.0 * ((658.0 + code) / (658.0 - code)).log10() - 0.4
        } else {
            0.0354 * code - 0.04
        }
    }

    fn check_timing(view: View<'_>, log: &mut Log) {
        for signal in internal_signals(view) {
            signal.check(view, log);
            clamp_reach::check(signal, view, |_| view.system.line_pixels, log);
        }
    }

    fn line_waveform(view: View<'_>, line: u32) -> Result<Waveform, Undefined> {
        let schedules = schedules(view);
        let pixels = horizontal::line_pixels(view, &schedules);
        let lines = horizontal::lay_out(line..line + 1, |_| pixels);
        Ok(horizontal::waveform(view, &lines, traces(&schedules, &lines)?))
    }

    fn field_waveform(view: View<'_>) -> Result<Waveform, Undefined> {
        let schedules = schedules(view);
        let pixels = horizontal::line_pixels(view, &schedules);
        let lines = horizontal::lay_out(0..field_lines(view, &schedules), |_| pixels);
        Ok(horizontal::field_waveform(view, &lines, traces(&schedules, &lines)?))
    }

    fn regions(view: View<'_>) -> Vec<LineSpan> {
        let schedules = schedules(view);
        let lines = field_lines(view, &schedules);
        schedules.iter().flat_map(|schedule| schedule.regions(lines)).collect()
    }
}

/// The signals that the chip generates itself. The others come in on pins.
fn internal_signals(view: View<'_>) -> impl Iterator<Item = Signal> {
    const SIGNALS: [(&str, &str, &str, &str); 4] = [
        ("CLPOB", "clpob", "clpobscp", "clpobdir"),
        ("CLPDM", "clpdm", "clpdmscp", "clpdmdir"),
        ("PBLK", "pblk", "pblkscp", "pblkdir"),
        ("HBLK", "hblk", "hblkscp", "hblkdir"),
    ];
    let internal =
        SIGNALS.into_iter().filter(move |&(.., direction)| view.get(direction) == Some(0));
    internal.map(|(name, prefix, changes, _)| Signal {
        name,
        prefix,
        changes: Changes { prefix: changes, count: 3 },
    })
}

fn schedules(view: View<'_>) -> Vec<Schedule> {
    internal_signals(view).filter_map(|signal| signal.schedule(view).ok()).collect()
}

fn field_lines(view: View<'_>, schedules: &[Schedule]) -> u32 {
    horizontal::field_lines(view, horizontal::last_change(schedules))
}

fn traces(schedules: &[Schedule], lines: &[Line]) -> Result<Vec<Trace>, Undefined> {
    if schedules.is_empty() {
        return Err(Undefined::new("CLPOB, CLPDM, PBLK and HBLK are all external"));
    }
    Ok(schedules.iter().map(|schedule| schedule.trace(lines)).collect())
}
