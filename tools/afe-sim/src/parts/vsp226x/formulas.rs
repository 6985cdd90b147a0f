//! The data manuals' arithmetic.

use std::ops::Range;

use super::registers::*;
use crate::model::{System, View};
use crate::parts::PartId;

/// SUB pulses and the strobe position count from this many lines after the readout pulse.
pub const LINES_AFTER_READOUT: u32 = 2;

/// The printed gains lie on straight lines in amplitude, which doubles every 128 codes.
pub fn gain_db(code: u32) -> f64 {
    let (doublings, rest) = (f64::from(code / 128), f64::from(code % 128));
    20.0 * (0.5 * doublings.exp2() * (1.0 + rest / 128.0)).log10()
}

pub fn clamp_level(part: PartId, code: u32) -> u32 {
    match part {
        PartId::Vsp2264 => 2 + 16 * code,
        _ => 4 * code,
    }
}

/// How much later than typical a pixel-rate clock comes, or how much wider R is.
pub fn offset_ns(address: u16, word: u32) -> f64 {
    let typical = match address {
        R if word & 0b10000 != 0 => return 1.2 * f64::from((word >> 2 & 0b11) + 1),
        R => return 0.0 - 0.6 * f64::from(word & 0b11),
        H1 | H2 => 0b0111,
        SHP | SHD => 0b1000,
        _ => 0b0100,
    };
    0.6 * (f64::from(word & 0b1111) - f64::from(typical))
}

/// The datasheet's n: how many SUB pulses follow each readout.
pub fn sub_pulses(part: PartId, view: View<'_>) -> Option<u32> {
    let eleventh_bit = match part {
        PartId::Vsp2264 => ES10.read(view)?,
        _ => 0,
    };
    Some(1024 * eleventh_bit + view.at(E_SHUTTER)?)
}

/// The lines after the readout pulse during which STO is high.
pub fn strobe_lines(view: View<'_>) -> Option<Range<u32>> {
    let start = LINES_AFTER_READOUT + view.at(STROBE_POSITION)?;
    let width = SWT.read(view)?;
    (STROBE.is_set(view) && width > 0).then_some(start..start + width)
}

/// Whether the falling edge of TRG ends the SUB pulses, in place of their count.
pub fn trg_starts_exposure(part: PartId, view: View<'_>) -> bool {
    part == PartId::Vsp2265 && STILL.is_set(view) && STLSUB.read(view) == Some(0)
}

/// (A - n - 1) H, where the count alone sets the exposure.
pub fn integration_lines(part: PartId, view: View<'_>) -> Option<u32> {
    if CHDEL.is_set(view) || trg_starts_exposure(part, view) {
        return None;
    }
    let lines = view.system.field_lines?;
    let pulses = sub_pulses(part, view)?;
    (pulses + 3 <= lines).then(|| lines - pulses - 1)
}

pub fn line_seconds(system: &System) -> Option<f64> {
    Some(f64::from(system.line_pixels?) / system.pixel_hz?)
}
