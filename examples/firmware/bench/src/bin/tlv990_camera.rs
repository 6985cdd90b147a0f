//! The calls of a TLV990-40 camera. `tools/xtask/src/bench/cameras.rs` lists them in this order.

#![no_std]
#![no_main]

use bench_afe::configs::tlv990::CONFIG;
use bench_afe::{Sink, finish, keep, start};
use core::hint::black_box;
use tlv990::*;

#[cortex_m_rt::entry]
fn main() -> ! {
    start();
    let mut afe = Driver::new(Spi::new(Sink), CONFIG);
    keep(afe.power_up().send());
    keep(afe.set_gain(black_box(Gain::from_db(18))).send());
    keep(afe.set_edge_code(black_box(Edge::Sr), black_box(5)).send());
    keep(afe.set_user_dac_code(black_box(UserDac::Dac2), black_box(200)).send());
    keep(afe.start_frame().send());
    finish()
}
