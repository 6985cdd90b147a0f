//! The TLV990-40 driver.

#![no_std]
#![no_main]

use bench_afe::{Sink, drive, start};
use tlv990::{Config, Driver, Hertz, Spi, checked};

const CONFIG: Config = checked!(Config::builder(Hertz::mhz(24)).build());

#[cortex_m_rt::entry]
fn main() -> ! {
    start();
    drive(&mut Driver::new(Spi::new(Sink), CONFIG))
}
