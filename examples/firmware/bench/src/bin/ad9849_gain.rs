//! The least that an AD9849 driver does: the default config, and a gain.

#![no_std]
#![no_main]

use ad984x::*;
use bench_afe::{Sink, finish, lap, require, start};
use core::hint::black_box;

const CONFIG: Config<Ad9849> = checked!(Config::builder(Hertz::mhz(24)).build());

#[cortex_m_rt::entry]
fn main() -> ! {
    start();
    let mut afe = Driver::new(Spi::new(Sink), CONFIG);
    require(afe.power_up().send());
    lap();
    require(afe.set_gain(black_box(Gain::from_db(15))).send());
    lap();
    finish()
}
