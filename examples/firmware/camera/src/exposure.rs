//! Holds the picture's mean level with the gain. The AD9849 has no shutter.

use crate::Afe;
use ad984x::{FrontEnd, Invalid, Lsb};

const TARGET: Lsb = Lsb::new(1_800);
/// The level comes in steps of 16 LSB, so a tighter band would hunt.
const CLOSE_ENOUGH: u32 = 24;

pub struct ExposureLoop {
    pub is_on: bool,
    /// The field under way has every change that was asked for.
    is_fresh: bool,
}

impl ExposureLoop {
    pub const ON: Self = Self { is_on: true, is_fresh: false };

    /// Call it at VD, before sending, with the `level` of the field that has just ended.
    ///
    /// A gain that is sent in one field acts in the next, whose level is known one VD later still.
    /// Correcting any sooner would answer one error twice, and the picture would pump.
    pub fn next_field(&mut self, afe: &mut Afe, level: Lsb) {
        let is_wrong = level.get().abs_diff(TARGET.get()) > CLOSE_ENOUGH;
        if self.is_on && self.is_fresh && is_wrong && afe.is_synced() {
            // A refusal leaves the gain as it is.
            let _ = correct(afe, level);
        }
        self.is_fresh = afe.is_synced();
    }
}

fn correct(afe: &mut Afe, level: Lsb) -> Result<(), Invalid> {
    let black = afe.black_level()?;
    let level = level.max(Lsb::from_quarters(black.quarters() + 1));
    let gain = afe.gain()?.retarget(level, TARGET, black)?;
    afe.set_gain_saturating(gain).queue().map(drop)
}
