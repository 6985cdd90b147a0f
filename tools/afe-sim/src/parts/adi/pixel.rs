//! The clocks within one pixel period.

use super::family::Grade;
use crate::model::{FindingKind, Log, System, Trace, Undefined, Unit, View, Waveform};

const POSITIONS: u64 = 48;

/// The edge position that a code selects: four quadrants of 16 codes, 12 of them valid.
pub(super) fn position(code: u32) -> Option<u64> {
    let (quadrant, step) = (code / 16, code % 16);
    (step < 12).then_some((quadrant * 12 + step).into())
}

/// The time from one edge position to the next.
pub(super) fn position_ps(system: &System) -> Option<f64> {
    Some(system.pixel_ps()? / POSITIONS as f64)
}

pub(super) fn check(view: View<'_>, grade: Grade, log: &mut Log) {
    if let Some(hz) = view.system.pixel_hz.filter(|&hz| hz > grade.max_pixel_hz) {
        let (mhz, max) = (hz / 1e6, grade.max_pixel_hz / 1e6);
        let message = format!("the pixel clock is {mhz} MHz; the maximum is {max} MHz");
        log.broken(FindingKind::IllegalCombination, message);
    }
    let edge = |name| position(view.get(name)?);
    let (Some(shp), Some(shd)) = (edge("shpposloc"), edge("shdposloc")) else {
        return;
    };
    let gap = (shd + POSITIONS - shp) % POSITIONS;
    // A gap of nothing is too short at any clock. One division keeps an exact minimum exact.
    let ns = match view.system.pixel_hz {
        Some(hz) => gap as f64 * 1e9 / (hz * POSITIONS as f64),
        None if gap == 0 => 0.0,
        None => return,
    };
    let minimum = grade.min_shp_to_shd_ns;
    if ns < minimum {
        let message = format!(
            "SHP at edge {shp} to SHD at edge {shd} is {ns:.2} ns; the minimum is {minimum} ns"
        );
        log.broken(FindingKind::IllegalCombination, message);
    }
}

pub(super) fn waveform(view: View<'_>, h3_follows_h1: bool) -> Result<Waveform, Undefined> {
    let h3 = if h3_follows_h1 { "h1" } else { "h3" };
    let clocks = [
        ("H1", "h1", false),
        ("H2", "h1", true),
        ("H3", h3, false),
        ("H4", h3, true),
        ("RG", "rg", false),
    ];
    let clocks = clocks.into_iter().filter_map(|(name, registers, is_inverse)| {
        let get = |suffix| view.get(&format!("{registers}{suffix}"));
        let (rise, fall) = (position(get("posloc")?)?, position(get("negloc")?)?);
        Some(pulse(name, rise, fall, is_inverse ^ (get("pol")? == 1)))
    });
    // Only the sampling edge is programmable, so the pulse is drawn one position wide.
    let samples = [("SHP", "shpposloc"), ("SHD", "shdposloc")].into_iter();
    let samples = samples.filter_map(|(name, register)| {
        let rise = position(view.get(register)?)?;
        Some(pulse(name, rise, rise + 1, false))
    });
    let traces: Vec<_> = clocks.chain(samples).collect();
    if traces.is_empty() {
        return Err(Undefined::new("the H, RG, SHP and SHD edge registers are unknown"));
    }
    let mut waveform =
        Waveform::new(Unit::EdgePosition, position_ps(view.system), POSITIONS, traces);
    waveform.note("The registers place only the rising, sampling edge of SHP and SHD.");
    Ok(waveform)
}

/// High from `rise` to `fall`, round the end of the period if need be.
fn pulse(name: &str, rise: u64, fall: u64, is_inverted: bool) -> Trace {
    let since_rise = |position| (position + POSITIONS - rise) % POSITIONS;
    let mut trace = Trace::new(name, false);
    for position in 0..POSITIONS {
        trace.set(position, (since_rise(position) < since_rise(fall)) ^ is_inverted);
    }
    trace
}
