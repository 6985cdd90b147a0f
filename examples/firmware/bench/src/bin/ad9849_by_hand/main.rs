//! The calls of `ad9849_camera` as an expert would write them by hand.
//!
//! It has ready-encoded tables, integer gain maths good to one code, range checks, and
//! PREVENTUPDATE round groups. It has no shadow, no recovery and no rule between registers, and it
//! hands the SPI device its tables where they are, in flash.

#![no_std]
#![no_main]

mod gain;
mod tables;

use bench_afe::{Sink, finish, keep, start};
use core::hint::black_box;
use embedded_hal::spi::SpiDevice;

const OPRMODE: u8 = 0x00;
const CCDGAIN: u8 = 0x02;
const REFBLACK: u8 = 0x04;
const PXGA_GAIN: u8 = 0x07;
const PREVENTUPDATE: u8 = 0x19;
const SHPPOSLOC: u8 = 0xF0;

static FULL_SIZE: [u8; tables::LENGTH] = tables::settings(640, 480);
static HALF_SIZE: [u8; tables::LENGTH] = tables::settings(320, 240);
static RESET_CORE: [u8; 6] = tables::encode(&[(0x26, &[0]), (0x26, &[1])]);

/// Sends frames that each follow their length.
fn play(mut table: &[u8]) {
    while let [length, rest @ ..] = table
        && let Some((frame, rest)) = rest.split_at_checked((*length).into())
    {
        let Ok(()) = Sink.write(frame);
        table = rest;
    }
}

/// Sends an address and `bytes` bytes of data, each LSB first.
#[inline(never)]
fn write(address: u8, data: u32, bytes: usize) {
    let frame = (data << 8 | u32::from(address)).reverse_bits().to_be_bytes();
    let Ok(()) = Sink.write(frame.get(..=bytes).unwrap_or_default());
}

fn held(address: u8, data: u32) {
    let Ok(()) = Sink.write(&const { [PREVENTUPDATE.reverse_bits(), 0x80] });
    write(address, data, 3);
    let Ok(()) = Sink.write(&const { [PREVENTUPDATE.reverse_bits(), 0] });
}

fn black_code(level: u16) -> Option<u32> {
    (level <= 255).then_some(level.into())
}

fn set_edge(address: u8, position: u8) -> Option<()> {
    let quadrant = (u32::from(position) * 43) >> 9;
    (position < 48).then(|| write(address, u32::from(position) + 4 * quadrant, 1))
}

fn set_gain_and_black_level(millidb: i32, level: u16) -> Option<()> {
    held(CCDGAIN, gain::vga_code(millidb)? | black_code(level)? << 12);
    Some(())
}

fn set_pxga_gains(millidb: [i32; 4]) -> Option<()> {
    let pack = |codes: u32, &gain: &i32| Some(codes << 6 | gain::pxga_code(gain)?);
    held(PXGA_GAIN, millidb.iter().rev().try_fold(0, pack)?);
    Some(())
}

#[cortex_m_rt::entry]
#[allow(clippy::unit_arg)]
fn main() -> ! {
    start();
    play(&RESET_CORE);
    keep(play(&FULL_SIZE));
    keep(gain::vga_code(black_box(15_000)).map(|code| write(CCDGAIN, code, 2)));
    keep(black_code(black_box(64)).map(|code| write(REFBLACK, code, 2)));
    keep(set_edge(black_box(SHPPOSLOC), black_box(26)));
    keep(write(OPRMODE, 0x12, 2));
    keep(write(OPRMODE, 0x10, 2));
    keep(set_gain_and_black_level(black_box(6_000), black_box(200)));
    keep(set_pxga_gains(black_box([10_000, 6_000, 1_000, -2_000])));
    keep(play(black_box(&HALF_SIZE)));
    finish()
}
