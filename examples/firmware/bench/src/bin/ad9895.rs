//! The AD9895 driver, on the shipped map and its assumed front end.

#![no_std]
#![no_main]

use ad989x::{Ad9895, Config, Driver, Gain, Hertz, Lsb, Map, Spi, checked};
use bench_afe::{Sink, drive, start};

static MAP: Map = checked!(Map::assuming_ad9848_front_end(&[]));
const CONFIG: Config<Ad9895> = checked!(
    Config::builder(Hertz::mhz(24), &MAP).gain(Gain::from_db(6)).black_level(Lsb::new(128)).build()
);

#[cortex_m_rt::entry]
fn main() -> ! {
    start();
    drive(&mut Driver::new(Spi::new(Sink), CONFIG))
}
