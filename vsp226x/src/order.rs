//! The order of a round's words. A readout can fall between any two, so each must leave the chip
//! within its limits.
//!
//! A round has an early and a late pass, each by rising address.

use afe_common::internal::word::{Field, WordShadow};

use crate::Vsp226x;
use crate::registers::*;
use crate::rules::{FAST_TRANSFER_LINES, STROBE_MARGIN};

pub type Words = WordShadow<WORDS>;

/// The registers that share a rule with another: standby goes before power save, and the rest are
/// below.
pub const fn linked<P: Vsp226x>() -> u32 {
    let both = STANDBY.register() | PWSV.register() | STILL.register() | STVV.register();
    both | if P::IS_VSP2264 {
        ES.register() | SUBSW.register()
    } else {
        ST.register() | EZ.register()
    }
}

/// The late pass of an update: each word that adds to a sum or switches something on. So a sum stays
/// at or below the greater of its old and new values.
#[inline]
pub const fn growing<P: Vsp226x>(words: &Words) -> u32 {
    if P::IS_VSP2264 {
        grown(words, ES10) | grown(words, SUBSW) | grown(words, STVV)
    } else {
        grown(words, SWT) | grown(words, ZOOM) | grown(words, ST) | grown(words, STROBE)
    }
}

#[inline(always)]
const fn grown(words: &Words, field: Field) -> u32 {
    if words.get(field) > words.committed(field) { field.register() } else { 0 }
}

/// The early and the late pass of a power-up, for a chip in any legal state. `has_varied` says that
/// this state may be of another CCD model or field length.
///
/// Where neither order of two words is legal from every state, one of them is in both passes, and
/// goes out [disarmed](disarm) in the first.
#[inline]
pub const fn power_up<P: Vsp226x>(words: &Words, lines: u16, has_varied: bool) -> (u32, u32) {
    let (mut late, mut twice) = (ES10.register() | ZOOM.register() | STROBE.register(), 0);
    if P::IS_VSP2264 {
        if words.committed(ES10) == 0 && (has_varied || lines >= 1024 + 3) {
            late ^= ES10.register();
        }
        if words.committed(SUBSW) + STVV.max() + FAST_TRANSFER_LINES > lines {
            (late, twice) = (late | SUBSW.register(), STVV.register());
        }
    } else if words.committed(ST) + SWT.max() + STROBE_MARGIN > lines
        || has_varied && words.committed(ZOOM) == 1
    {
        twice = SWT.register();
    }
    (P::TABLE.present & !late | twice, late)
}

/// A word that goes out twice, without the fields that count against another register.
pub const fn disarm<P: Vsp226x>(data: u16) -> u16 {
    if P::IS_VSP2264 { STVV.put(data, 0) } else { ZOOM.put(SWT.put(data, 0), 0) }
}
