//! The AD9849 driver, doing what the float baseline does.

#![no_std]
#![no_main]

use ad984x::{Ad9849, Config, Driver, Hertz, Spi, checked};
use bench_afe::{Sink, drive, start};

const CONFIG: Config<Ad9849> = checked!(Config::builder(Hertz::mhz(24)).build());

#[cortex_m_rt::entry]
fn main() -> ! {
    start();
    drive(&mut Driver::new(Spi::new(Sink), CONFIG))
}
