//! The float baseline: the table, then each input as a gain in millidecibels.

#![no_std]
#![no_main]

use bench_afe::{Sink, baseline, next_input, start};

#[cortex_m_rt::entry]
fn main() -> ! {
    start();
    baseline::power_up(&mut Sink);
    loop {
        baseline::set_gain_code(&mut Sink, baseline::gain_code(next_input()));
    }
}
