//! The calls of an AD9895 camera. `tools/xtask/src/bench/cameras.rs` lists them in this order.

#![no_std]
#![no_main]

use ad989x::*;
use bench_afe::configs::ad9895::{CONFIG, OTHER_FIELD};
use bench_afe::{Sink, finish, keep, start};
use core::hint::black_box;

#[cortex_m_rt::entry]
fn main() -> ! {
    start();
    let mut afe = Driver::new(Spi::new(Sink), CONFIG);
    keep(afe.power_up().send());
    keep(afe.set_gain(black_box(Gain::from_db(21))).send());
    keep(afe.set_edge(black_box(Edge::Shp), black_box(26)).send());
    keep(afe.set_register(black_box("SGACTLINE"), black_box(24)).send());
    keep(afe.set_field(black_box(&OTHER_FIELD)).send());
    finish()
}
