//! The settings that rise in equal steps: delays, bias current and the user DACs.

use afe_common::internal::attempt;
use afe_common::internal::check::{self, Unit};
use afe_common::{Invalid, Millivolts, Picos};

/// A quantity that runs from `min` at code 0 to `max` at `max_code`.
#[derive(Clone, Copy)]
pub struct Scale {
    setting: &'static str,
    unit: Unit,
    min: u32,
    max: u32,
    max_code: u32,
}

const DELAY: Scale =
    Scale { setting: "edge offset", unit: Unit::Picos, min: 0, max: 10_000, max_code: 15 };
pub const BIAS_CURRENT: Scale =
    Scale { setting: "bias current", unit: Unit::Microamps, min: 8, max: 38, max_code: 15 };

pub const fn delay_code(delay: Picos) -> Result<u16, Invalid> {
    DELAY.code(delay.get() as i64)
}

/// `DELAY.value(code)`, in fixed point: a division is large on a Cortex-M0.
pub const fn delay(code: u16) -> Picos {
    const STEP: u32 = (DELAY.max << 10) / DELAY.max_code;
    Picos::new(((code as u32 * STEP + 512) >> 10) as i32)
}

/// A user DAC spans 0 V to the supply, which "Recommended Operating Conditions" limits.
pub const fn user_dac(supply: Millivolts) -> Result<Scale, Invalid> {
    let max = supply.get();
    attempt!(check::range("supply", max as i64, 2700, 3300, Unit::Millivolts));
    Ok(Scale { setting: "user DAC", unit: Unit::Millivolts, min: 0, max, max_code: 255 })
}

impl Scale {
    /// The code nearest to `value`.
    pub const fn code(self, value: i64) -> Result<u16, Invalid> {
        attempt!(check::range(self.setting, value, self.min as i64, self.max as i64, self.unit));
        Ok(rescale(value as u32 - self.min, self.max - self.min, self.max_code) as u16)
    }

    /// The value of a code that is in range.
    pub const fn value(self, code: u16) -> u32 {
        self.min + rescale(code as u32, self.max_code, self.max - self.min)
    }
}

/// `value` out of `from` as the nearest part of `to`.
const fn rescale(value: u32, from: u32, to: u32) -> u32 {
    match (value * to + from / 2).checked_div(from) {
        Some(rescaled) => rescaled,
        None => 0,
    }
}
