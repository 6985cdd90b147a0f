//! The harness alone. Its flash, RAM and instructions are taken off every other figure.

#![no_std]
#![no_main]

use bench_afe::{next_input, start};

#[cortex_m_rt::entry]
fn main() -> ! {
    start();
    loop {
        next_input();
    }
}
