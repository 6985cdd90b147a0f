//! The harness alone. Its flash and instructions are taken off every other figure.

#![no_std]
#![no_main]

use bench_afe::{finish, lap, start};

#[cortex_m_rt::entry]
fn main() -> ! {
    start();
    lap();
    lap();
    finish()
}
