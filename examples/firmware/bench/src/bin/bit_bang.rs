//! Ten TLV990-40 words over three GPIOs: by a plain loop, then by `BitBang`.

#![no_std]
#![no_main]

use bench_afe::{SCK, SDATA, SL, finish, keep, lap, start};
use core::convert::Infallible;
use core::hint::black_box;
use embedded_hal::digital::OutputPin;
use tlv990::*;

/// Gains and user DAC codes.
const WRITES: [(u16, u16); 10] = [
    (1, 0x155),
    (2, 0xAA),
    (3, 0x0F),
    (1, 0x2AA),
    (2, 0xF0),
    (3, 0x33),
    (1, 0x2FF),
    (2, 0xFF),
    (3, 0xCC),
    (1, 0x190),
];
const SCRIPT: Script = checked!(Script::new::<Tlv990>(&WRITES));

#[inline(never)]
fn plain_loop(writes: &[(u16, u16)]) -> Result<(), Infallible> {
    let (mut clock, mut data, mut latch) = (SCK, SDATA, SL);
    for &(address, value) in writes {
        let word = address << 10 | value;
        latch.set_low()?;
        for bit in (0..16).rev() {
            data.set_state((word >> bit & 1 == 1).into())?;
            clock.set_high()?;
            clock.set_low()?;
        }
        latch.set_high()?;
    }
    Ok(())
}

#[cortex_m_rt::entry]
fn main() -> ! {
    start();
    lap();
    keep(plain_loop(black_box(&WRITES)));
    keep(black_box(SCRIPT).send(black_box(&mut BitBang::new(SCK, SDATA, SL, NoPause))));
    finish()
}
