//! Tests the instruments: laps of a known length, in an image that holds all that is forbidden.

#![no_std]
#![no_main]

use bench_afe::{finish, lap, start};
use core::arch::asm;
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
    lap();
    // SAFETY: touches nothing.
    unsafe { asm!("nop") };
    lap();
    // SAFETY: counts a register down from 64,000, two instructions a turn.
    unsafe { asm!("movs r0, #250", "lsls r0, #8", "2: subs r0, #1", "bne 2b", out("r0") _) };
    lap();
    finish()
}
