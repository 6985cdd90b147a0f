//! The calls of a VSP2265 camera. `tools/xtask/src/bench/cameras.rs` lists them in this order.

#![no_std]
#![no_main]

use bench_afe::configs::vsp2265::CONFIG;
use bench_afe::{Sink, finish, keep, start};
use core::hint::black_box;
use vsp226x::*;

#[cortex_m_rt::entry]
fn main() -> ! {
    start();
    let mut afe = Driver::new(Spi::new(Sink), CONFIG);
    keep(afe.power_up().send());
    keep(afe.set_gain(black_box(Gain::from_db(20))).send());
    keep(afe.set_exposure(black_box(Nanos::us(6_400))).send());
    keep(afe.set_edge_code(black_box(Edge::Shd), black_box(6)).send());
    let (position, width) = (black_box(300), black_box(4));
    keep(afe.update(|c| c.strobe(position, width)).send());
    keep(afe.start_still().send());
    keep(afe.report_vd().send());
    keep(afe.report_vd().send());
    finish()
}
