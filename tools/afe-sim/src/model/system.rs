//! The board around the chip.

/// Facts about the user's system that no register holds.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct System {
    pub pixel_hz: Option<f64>,
    pub line_pixels: Option<u32>,
    pub field_lines: Option<u32>,
    /// When the last VD or TRG edge came, if that is known.
    pub event_ps: Option<u64>,
    pub is_reset_low: bool,
    pub is_stby_low: bool,
    pub is_trg_low: bool,
}

impl System {
    pub fn pixel_ps(&self) -> Option<f64> {
        self.pixel_hz.map(|hz| 1e12 / hz)
    }
}
