//! Turns millidecibels into codes. The first input picks the gain law.

#![no_std]
#![no_main]

use afe_common::Gain;
use afe_common::internal::gain_laws::*;
use bench_afe::{answer, baseline, next_input, require, start};

#[inline(never)]
fn answer_each(convert: impl Fn(Gain) -> u16) -> ! {
    loop {
        answer(convert(Gain::from_millidb(next_input())));
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    start();
    match next_input() {
        0 => answer_each(|gain| require(AD984X_VGA.code(gain))),
        1 => answer_each(|gain| require(AD984X_PXGA.code(gain))),
        2 => answer_each(|gain| require(AD989X_VGA.code(gain))),
        3 => answer_each(|gain| require(AD989X_PXGA.code(gain))),
        4 => answer_each(|gain| require(VSP226X.code(gain))),
        5 => answer_each(|gain| require(TLV990.code(gain))),
        _ => answer_each(|gain| baseline::gain_code(gain.millidb())),
    }
}
