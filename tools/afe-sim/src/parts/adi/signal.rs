//! "Analog Front End Description and Operation": the PxGA, and what stops the picture.

use super::state::AdiState;
use crate::model::{SignalPath, Undefined, View, ratio};

/// "Max Output Range" of the PxGA, and "Max Input Range" of the VGA.
const PXGA_RANGE_VOLTS: f64 = 1.6;

const STEERING: u32 = 0b111;
const MOSAIC_SEPARATE: u32 = 1;
const VD_SELECTED: u32 = 2;
const ENABLE_PXGA: u32 = 1 << 3;
const THREE_STATE: u32 = 1 << 5;

/// Two's complement, in straight lines through -6 dB at code 32, 0 dB at 0 and +6 dB at 31.
pub(super) fn pxga_offset_db(code: u32) -> f64 {
    let code = f64::from(code);
    if code < 32.0 { code * 6.0 / 31.0 } else { (code - 64.0) * 6.0 / 32.0 }
}

/// What keeps the picture from the data pins. `control` is CTLMODE, if its value and bit layout are
/// known.
pub(super) fn stop(control: Option<u32>, view: View<'_>) -> Option<&'static str> {
    let stops = [
        (view.get("tgcore_rstb") == Some(0), "TGCORE_RSTB holds the timing core in reset"),
        (view.get("out_cont") == Some(0), "OUT_CONT keeps the outputs inactive"),
        (control.is_some_and(|mode| mode & THREE_STATE != 0), "CTLMODE three-states the outputs"),
    ];
    stops.into_iter().find_map(|(is_stopped, reason)| is_stopped.then_some(reason))
}

/// Puts the PxGA ahead of the VGA.
pub(super) fn with_pxga(
    mut path: SignalPath,
    mid_db: f64,
    control: Option<u32>,
    view: View<'_>,
) -> Result<SignalPath, Undefined> {
    let gain = |code| ratio(mid_db + pxga_offset_db(code));
    path.colour_gains = steer(control, view)?.map(|line| line.map(gain));
    path.resting_gain = gain(0);
    path.colour_range_volts = PXGA_RANGE_VOLTS;
    Ok(path)
}

/// The PxGA codes by the parity of line and column. Figure 18 shows two of the steering modes.
fn steer(control: Option<u32>, view: View<'_>) -> Result<[[u32; 2]; 2], Undefined> {
    // A gain that a map leaves out keeps its reset value.
    let codes = [0, 1, 2, 3].map(|n| view.get(&format!("pxga gain{n}")).unwrap_or(0));
    let [first, second] = [[codes[0], codes[1]], [codes[2], codes[3]]];
    let unknown = |what: &str| Err(Undefined::new(format!("the PxGA's gains depend on {what}")));
    match control {
        None if codes == [0; 4] => Ok([[0; 2]; 2]),
        None => unknown("CTLMODE, whose value or bit layout is unknown"),
        Some(mode) if mode & ENABLE_PXGA == 0 => Ok([[0; 2]; 2]),
        Some(mode) if mode & STEERING == MOSAIC_SEPARATE || codes == [codes[0]; 4] => {
            Ok([first, second])
        }
        Some(mode) if mode & STEERING == VD_SELECTED => match (AdiState { view }).is_field_even() {
            Some(is_even) => Ok([if is_even { first } else { second }; 2]),
            None => unknown("whether the field is odd or even, which is unknown"),
        },
        Some(mode) => {
            unknown(&format!("steering mode {}, whose pattern is unknown", mode & STEERING))
        }
    }
}
