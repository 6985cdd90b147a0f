//! Tests the instruments: laps of a known length, in an image that holds all that is forbidden.

#![no_std]
#![no_main]

use bench_afe::{next_input, start};
use core::fmt::Write;
use core::hint::black_box;

struct Discard;

impl Write for Discard {
    fn write_str(&mut self, text: &str) -> core::fmt::Result {
        black_box(text);
        Ok(())
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    start();
    write!(Discard, "{}", (black_box(1.0_f32) / 3.0) as u32).unwrap();
    loop {
        // SAFETY: counts a register down to zero, two instructions a turn, and touches nothing else.
        unsafe { core::arch::asm!("2: subs {0}, #1", "bne 2b", inout(reg) next_input() => _) };
    }
}
