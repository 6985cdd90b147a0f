//! A clamp must start within some line of its field, or it never fires.

use afe_common::Invalid;
use afe_common::internal::adi::NEVER;
use afe_common::internal::check::{self, Unit};

use crate::map::View;
use crate::registers::*;

/// From a register of CLPOB to the same of CLPDM.
const TO_CLPDM: usize = CLPDMSPOL.0 - CLPOBSPOL.0;

/// Refuses a stray clamp in `new`, unless `old` has the very same, as it may after a raw write.
pub const fn check(new: &View<'_>, old: Option<&View<'_>>) -> Result<(), Invalid> {
    let Some((start, longest)) = stray_clamp(new) else {
        return Ok(());
    };
    if let Some(old) = old {
        if matches!(stray_clamp(old), Some(was) if was.0 == start && was.1 == longest) {
            return Ok(());
        }
    }
    let setting = "clamp start, in the field's longest line,";
    check::range(setting, start as i64, 0, longest as i64 - 1, Unit::Pixels)
}

pub const fn involves(Register(index): Register) -> bool {
    SINGLE_CLAMP.0 <= index && index < CLPSCP.0
        || HDLEN.0 <= index && index < VTPALT.0
        || VTPREGPTR.0 <= index && index <= HDLASTLEN.0
}

/// Its first pixel, and the length of the longest line.
#[inline(never)]
const fn stray_clamp(view: &View<'_>) -> Option<(u16, u16)> {
    // A line of unknown length may be the longest that there is.
    let (mut longest, mut area) = (view.value_or(HDLASTLEN, NEVER), VTPREGPTR);
    let mut n = if view.value_or(SINGLE_CLAMP, 1) == 0 { 8 } else { 4 };
    while n > 0 {
        n -= 1;
        let (signal, sequence) = (n / 4 * TO_CLPDM, n % 4);
        let start @ ..NEVER = view.value_or(CLPOBTOG1.nth(signal + sequence), NEVER) else {
            continue;
        };
        // Only as far as the first line that is long enough.
        while longest <= start && area.0 < HDLASTLEN.0 {
            if let Some(region) = view.value(area) {
                let pixels = view.value_or(HDLEN.nth(region as usize), NEVER);
                longest = if pixels > longest { pixels } else { longest };
            }
            area = area.nth(1);
        }
        let mut pointer = 0;
        while 0 < longest && longest <= start && pointer < 4 {
            if view.value_or(CLPOBSPTR.nth(signal + pointer), NEVER) as usize == sequence
                && view.value_or(CLPOBSPOL.nth(signal + sequence), 0) == 1
            {
                return Some((start, longest));
            }
            pointer += 1;
        }
    }
    None
}
