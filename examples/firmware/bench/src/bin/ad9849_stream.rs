//! The AD9849's power-up as a constant stream, with no driver.

#![no_std]
#![no_main]

use ad984x::{Ad9849, Config, Hertz, Spi, Stream, checked, stream};
use bench_afe::{Sink, finish, lap, require, start};

const CONFIG: Config<Ad9849> = checked!(Config::builder(Hertz::mhz(24)).build());
const POWER_UP: Stream = stream!(CONFIG);

#[cortex_m_rt::entry]
fn main() -> ! {
    start();
    require(POWER_UP.send(&mut Spi::new(Sink)));
    lap();
    finish()
}
