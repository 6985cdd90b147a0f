//! One part of each family, bit-banged from a BBC micro:bit v1. They share the clock and the data
//! line, and each has a latch of its own. `cargo xtask qemu` runs this image against the models.

#![no_std]
#![no_main]

mod ad9849;
mod delay;

use afe_common::BitBang;
use defmt::unwrap;
use defmt_rtt as _;
use delay::BusyWait;
use nrf51_hal::gpio::{Level, p0};
use nrf51_hal::pac::Peripherals;

#[cortex_m_rt::entry]
fn main() -> ! {
    let pins = p0::Parts::new(unwrap!(Peripherals::take()).GPIO);
    let mut clock = pins.p0_23.into_push_pull_output(Level::Low);
    let mut data = pins.p0_21.into_push_pull_output(Level::Low);
    let latch = pins.p0_03.into_push_pull_output(Level::High);

    unwrap!(ad9849::run(BitBang::new(&mut clock, &mut data, latch, BusyWait)));

    semihosting::process::exit(0)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    semihosting::process::exit(1)
}
