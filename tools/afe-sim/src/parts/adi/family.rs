//! What differs between the four parts.

use std::panic::RefUnwindSafe;

use crate::model::{LineSpan, Log, Memory, Stimulus, Undefined, View, Waveform};
use crate::parts::PartId;

/// What sets the two families apart.
pub(crate) trait Family: Send + Sync + RefUnwindSafe {
    const ADDRESS_BITS: u8;
    /// The names of OPRMODE's four power modes.
    const POWER_MODES: [&str; 4];
    /// The PxGA's gain at code 0.
    const PXGA_MID_DB: f64;
    /// Whether H3 lacks edge registers of its own.
    const H3_FOLLOWS_H1: bool;

    fn vga_db(code: u32) -> f64;

    /// Judges the line and field timing.
    fn check_timing(view: View<'_>, log: &mut Log);

    /// Steps the timing generator.
    fn react(_: Stimulus, _: View<'_>, _: &mut Memory, _: &mut Log) {}

    fn field_lines(view: View<'_>) -> Option<u32> {
        view.system.field_lines
    }

    fn line_waveform(view: View<'_>, line: u32) -> Result<Waveform, Undefined>;

    fn field_waveform(view: View<'_>) -> Result<Waveform, Undefined>;

    fn regions(view: View<'_>) -> Vec<LineSpan>;
}

/// Each family has a 10-bit, 20 MHz part and a 12-bit, 30 MHz part.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grade {
    pub adc_bits: u8,
    pub max_pixel_hz: f64,
    pub min_shp_to_shd_ns: f64,
    pub lsb_per_clamp_code: f64,
}

impl Grade {
    pub fn of(part: PartId) -> Self {
        match part {
            PartId::Ad9848 | PartId::Ad9891 => Self {
                adc_bits: 10,
                max_pixel_hz: 20e6,
                min_shp_to_shd_ns: 20.0,
                lsb_per_clamp_code: 0.25,
            },
            _ => Self {
                adc_bits: 12,
                max_pixel_hz: 30e6,
                min_shp_to_shd_ns: 13.0,
                lsb_per_clamp_code: 1.0,
            },
        }
    }
}
