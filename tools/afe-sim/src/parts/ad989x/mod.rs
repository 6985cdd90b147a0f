//! The AD9891 and AD9895, from pages 1 to 25, 35 and 41 of their datasheet, Rev. A.
//! The shutter, still capture and sync generator follow the AD9991, AD9995, AD9925 and AD9923A.

mod capture;
mod driver_map;
mod map;
mod names;
mod outputs;
mod rules;
mod shutter;
mod state;
mod sync;
mod timed;
mod timing;
mod vertical;

use std::sync::Arc;

pub use capture::CapturePhase;
pub use map::{Ad989xMap, MapError};
pub use state::Ad989xState;

use crate::model::{LineSpan, Log, Memory, Model, Stimulus, Undefined, View, Waveform};
use crate::parts::PartId;
use crate::parts::adi::{Adi, Family};
use state::Generator;
use sync::with_vdlen;
use timing::{Timing, signals};

pub(crate) fn model(part: PartId, map: &Ad989xMap) -> Result<Arc<dyn Model>, MapError> {
    if !matches!(part, PartId::Ad9891 | PartId::Ad9895) {
        return Err(MapError(format!("the {part} takes no register map")));
    }
    Ok(Arc::new(Adi::<Ad989x>::new(part, map.resolve()?, |layout| layout.is_complete = false)))
}

struct Ad989x;

impl Family for Ad989x {
    const ADDRESS_BITS: u8 = 10;
    const POWER_MODES: [&str; 4] = ["normal", "power-down 1", "power-down 2", "power-down 3"];
    const PXGA_MID_DB: f64 = 3.5;
    const H3_FOLLOWS_H1: bool = false;

    /// The datasheet's equation is for the whole chain, with the PxGA at its default.
    fn vga_db(code: u32) -> f64 {
        0.035 * f64::from(code) + 3.55 - Self::PXGA_MID_DB
    }

    fn check_timing(view: View<'_>, log: &mut Log) {
        with_vdlen(view, |view| {
            for signal in signals(view) {
                signal.check(view, log);
            }
            rules::check(view, log);
        });
    }

    fn react(stimulus: Stimulus, view: View<'_>, memory: &mut Memory, log: &mut Log) {
        if !matches!(stimulus, Stimulus::Write { .. } | Stimulus::Latch) {
            with_vdlen(view, |view| {
                memory.update(|it: &mut Generator| it.react(stimulus, view, log))
            });
        }
    }

    fn field_lines(view: View<'_>) -> Option<u32> {
        sync::field_lines(view)
    }

    fn line_waveform(view: View<'_>, line: u32) -> Result<Waveform, Undefined> {
        with_vdlen(view, |view| Timing::read(view).line_waveform(line))
    }

    fn field_waveform(view: View<'_>) -> Result<Waveform, Undefined> {
        with_vdlen(view, |view| Timing::read(view).field_waveform())
    }

    fn regions(view: View<'_>) -> Vec<LineSpan> {
        with_vdlen(view, |view| Timing::read(view).regions())
    }
}
