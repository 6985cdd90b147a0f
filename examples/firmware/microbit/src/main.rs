//! One part of each family, bit-banged from a BBC micro:bit v1. They share the clock and the data
//! line, and each has a latch of its own. `cargo xtask qemu` runs this image against the models.

#![no_std]
#![no_main]

mod ad9849;
mod ad9895;
mod tlv990;
mod vsp2265;

use afe_common::{BitBang, NoPause};
use defmt::unwrap;
use defmt_rtt as _;
use nrf51_hal::gpio::{Level, p0};
use nrf51_hal::pac::Peripherals;

#[cortex_m_rt::entry]
fn main() -> ! {
    let pins = p0::Parts::new(unwrap!(Peripherals::take()).GPIO);
    let mut clock = pins.p0_23.into_push_pull_output(Level::Low);
    let mut data = pins.p0_21.into_push_pull_output(Level::Low);
    // Every latch is high before the clock first moves.
    let [ad9849_sl, ad9895_sl, vsp2265_sload, tlv990_cs] =
        [pins.p0_03.degrade(), pins.p0_02.degrade(), pins.p0_01.degrade(), pins.p0_16.degrade()]
            .map(|pin| pin.into_push_pull_output(Level::High));

    // At 16 MHz every pin write outlasts the chips' serial times.
    unwrap!(ad9849::run(BitBang::new(&mut clock, &mut data, ad9849_sl, NoPause)));
    unwrap!(ad9895::run(BitBang::new(&mut clock, &mut data, ad9895_sl, NoPause)));
    unwrap!(vsp2265::run(BitBang::new(&mut clock, &mut data, vsp2265_sload, NoPause)));
    unwrap!(tlv990::run(BitBang::new(&mut clock, &mut data, tlv990_cs, NoPause)));

    semihosting::process::exit(0)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    semihosting::process::exit(1)
}
