//! The drive current of the H and RG outputs: 3.5 mA a step, from off to 24.5 mA.

use crate::error::attempt;
use crate::error::check::{self, Unit};
use crate::{Invalid, Microamps};

const STEP: u32 = 3500;
const MAX_CODE: u16 = 7;

/// The code nearest to `wanted`.
pub const fn code(wanted: Microamps) -> Result<u16, Invalid> {
    let max = current(MAX_CODE).get() as i64;
    attempt!(check::range("drive current", wanted.get() as i64, 0, max, Unit::Microamps));
    // Exact in this range, and a Cortex-M0 cannot divide.
    const RECIPROCAL: u32 = (1_u32 << 27).div_ceil(STEP);
    match (wanted.get(), ((wanted.get() + STEP / 2) * RECIPROCAL) >> 27) {
        (microamps @ 1.., 0) => {
            let rule = "it would round to 0, which three-states the pin";
            Err(check::bad_value("drive current", microamps as i64, Unit::Microamps, rule))
        }
        (_, code) => Ok(code as u16),
    }
}

/// Passes a user's code through if it exists.
pub const fn check_code(code: u16) -> Result<u16, Invalid> {
    check::at_most("drive code", code, MAX_CODE)
}

/// The current of a code.
pub const fn current(code: u16) -> Microamps {
    Microamps::new(code as u32 * STEP)
}
