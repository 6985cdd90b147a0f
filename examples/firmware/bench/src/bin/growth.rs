//! How an AD9895's cost grows with the registers written. Each input picks a config to move to.
//!
//! The addresses here are MADE UP, since the real ones are not known to us. This program is for
//! QEMU only: never send its frames to a chip.

#![no_std]
#![no_main]

use ad989x::{Ad9895, Config, Driver, Entry, FrontEnd, Hertz, Map, Spi, checked};
use bench_afe::{Sink, next_input, require, start};

/// The last of the driver's registers, which are all vertical timing.
const VERTICAL: &[(&str, u8); 256] = Map::REGISTERS.last_chunk().unwrap();

static MADE_UP_MAP: Map = checked!(Map::new(&{
    let mut entries = [Entry::new("PREVENTUPDATE", 0x100, 0, 1); VERTICAL.len() + 1];
    let (mut i, mut address) = (0, 0x200);
    while i < VERTICAL.len() {
        let (name, width) = VERTICAL[i];
        entries[i] = Entry::new(name, address, 0, width).with_default(0);
        address += width.div_ceil(6) as u16;
        i += 1;
    }
    entries
}));

/// The first `N` registers hold 1, and the rest 0.
const fn ones<const N: usize>() -> Config<Ad9895> {
    checked!({
        let mut builder = Config::builder(Hertz::mhz(24), &MADE_UP_MAP);
        let mut i = 0;
        while i < N {
            builder = builder.register(VERTICAL[i].0, 1);
            i += 1;
        }
        builder.build()
    })
}

static CONFIGS: [Config<Ad9895>; 6] =
    [ones::<0>(), ones::<16>(), ones::<32>(), ones::<64>(), ones::<128>(), ones::<256>()];

#[cortex_m_rt::entry]
fn main() -> ! {
    start();
    let mut afe = Driver::new(Spi::new(Sink), const { ones::<0>() });
    require(afe.power_up().send());
    loop {
        let config = require(CONFIGS.get(next_input() as usize).ok_or(()));
        require(afe.set_config(config).send());
    }
}
