//! The rules that tie the shutter and the sync generator to the field.

use afe_common::internal::attempt;
use afe_common::internal::check::{self, Unit};
use afe_common::{Hertz, Invalid};

use super::{Raster, Shutter, Timing};
use crate::map::View;
use crate::registers::*;

/// `timing` is that of `view`, if it has a field. What has no value is not judged.
const fn check_shutter(
    view: &View<'_>,
    shutter: &Shutter,
    timing: Option<&Timing>,
) -> Result<(), Invalid> {
    if shutter.count > 0 && !matches!(timing, Some(Timing { has_train: true, .. })) {
        if let (Some(start), Some(end)) = (view.value(SUBCK1TOG1), view.value(SUBCK1TOG2)) {
            attempt!(Timing::check_pulse(start, end));
        }
    }
    match timing {
        Some(timing) if timing.raster.has_gates() => timing.check(shutter),
        _ => Ok(()),
    }
}

/// `raster` is that of `view`, if it has a field.
pub const fn check_sync(view: &View<'_>, raster: Option<&Raster>) -> Result<(), Invalid> {
    if view.value_or(MASTER, 0) == 0 || view.map.places.field(VDLEN).is_none() {
        return Ok(());
    }
    let lines = attempt!(view.get(VDLEN)) as i64;
    attempt!(check::range("VD width", view.value_or(VDRISE, 1) as i64, 1, lines - 1, Unit::Lines));
    let width = view.value_or(HDRISE, 1);
    let mut line = u16::MAX;
    if let Some(raster) = raster {
        if let pixels @ 1.. = raster.line(raster.first_without(width, 0)).pixels {
            line = pixels;
        }
    }
    check::range("HD width", width as i64, 1, line as i64 - 1, Unit::Pixels)
}

/// The outcome of each rule. `timing` becomes that of `view`.
pub const fn judge(view: &View<'_>, rate: Hertz, timing: &mut Timing) -> [Result<(), Invalid>; 2] {
    match timing.measure(view, rate) {
        Ok(shutter) => {
            [check_sync(view, Some(&timing.raster)), check_shutter(view, &shutter, Some(timing))]
        }
        Err(_) => [check_sync(view, None), check_shutter(view, &Shutter::of(view), None)],
    }
}

pub const fn check(view: &View<'_>, rate: Hertz) -> Result<(), Invalid> {
    let [sync, shutter] = judge(view, rate, &mut { Timing::UNKNOWN });
    attempt!(sync);
    shutter
}
