//! The calls of an AD9849 camera. `tools/xtask/src/bench/cameras.rs` lists them in this order.

#![no_std]
#![no_main]

use ad984x::*;
use bench_afe::configs::ad9849::{CONFIG, HALF};
use bench_afe::{Sink, finish, keep, start};
use core::hint::black_box;

const PXGA: [Gain; 4] = [Gain::from_db(10), Gain::from_db(6), Gain::from_db(1), Gain::from_db(-2)];

#[cortex_m_rt::entry]
fn main() -> ! {
    start();
    let mut afe = Driver::new(Spi::new(Sink), CONFIG);
    keep(afe.power_up().send());
    keep(afe.set_gain(black_box(Gain::from_db(15))).send());
    keep(afe.set_black_level(black_box(Lsb::new(64))).send());
    keep(afe.set_edge(black_box(Edge::Shp), black_box(26)).send());
    keep(afe.standby().send());
    keep(afe.wake().send(&mut NoPause));
    let (gain, level) = (black_box(Gain::from_db(6)), black_box(Lsb::new(200)));
    keep(afe.update(|c| c.gain(gain).black_level(level)).send());
    keep(afe.set_pxga_gains(black_box(PXGA)).send());
    keep(afe.set_config(black_box(&HALF)).send());
    finish()
}
