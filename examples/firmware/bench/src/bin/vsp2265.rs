//! The VSP2265 driver.

#![no_std]
#![no_main]

use bench_afe::{Sink, drive, start};
use vsp226x::{Config, Driver, FieldTiming, Hertz, Nanos, Spi, Vsp2265, checked};

const FIELD: FieldTiming = FieldTiming::new(525, Nanos::us(64));
const CONFIG: Config<Vsp2265> = checked!(Config::builder(Hertz::mhz(24), FIELD).build());

#[cortex_m_rt::entry]
fn main() -> ! {
    start();
    drive(&mut Driver::new(Spi::new(Sink), CONFIG))
}
