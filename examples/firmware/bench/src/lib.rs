//! The harness that every measured program shares. It runs in QEMU only.
//!
//! A program calls [`start`], does its power-up, then takes values from [`next_input`] until they
//! run out. All that it has to say is a store to an address with no device behind it. QEMU logs
//! such stores, so the image that is measured is also the image whose output is checked.

#![no_std]

pub mod baseline;

use afe_common::{FrontEnd, Gain, Spi};
use core::convert::Infallible;
use core::panic::PanicInfo;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use embedded_hal::spi::{ErrorType, Operation, SpiDevice};

/// A memory-mapped word.
#[derive(Clone, Copy)]
struct Register(usize);

impl Register {
    fn read(self) -> u32 {
        // SAFETY: every `Register` is an aligned address that the emulated board maps.
        unsafe { (self.0 as *const u32).read_volatile() }
    }

    fn write(self, value: u32) {
        // SAFETY: as in `read`, and no Rust object lives at any address that is written.
        unsafe { (self.0 as *mut u32).write_volatile(value) }
    }
}

// The other end of these is `tools/xtask/src/bench/program.rs`.
const BYTE: Register = Register(0x4000_4000);
const LATCH: Register = Register(0x4000_4004);
const ANSWER: Register = Register(0x4000_4008);
const LAP: Register = Register(0x4000_400c);
const DRIVER_SIZE: Register = Register(0x4000_4010);
const STACK_DEPTH: Register = Register(0x4000_4014);
const INPUT_COUNT: Register = Register(0x0001_0000);
const STACK_LIMIT: usize = 0x2000_1000;
const STACK_PAINT: u32 = 0xa5a5_a5a5;

const TIMER_START: Register = Register(0x4000_8000);
const TIMER_CLEAR: Register = Register(0x4000_800c);
const TIMER_CAPTURE: Register = Register(0x4000_8040);
const TIMER_BITMODE: Register = Register(0x4000_8508);
const TIMER_PRESCALER: Register = Register(0x4000_8510);
const TIMER_CAPTURED: Register = Register(0x4000_8540);

/// An SPI device that stores each byte to a data register, then raises a latch.
pub struct Sink;

impl ErrorType for Sink {
    type Error = Infallible;
}

impl SpiDevice for Sink {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Infallible> {
        for operation in operations {
            if let Operation::Write(bytes) = operation {
                bytes.iter().for_each(|&byte| BYTE.write(byte.into()));
            }
        }
        LATCH.write(1);
        Ok(())
    }
}

/// Starts the first lap.
#[inline(never)]
pub fn start() {
    const BITS_32: u32 = 3;
    TIMER_BITMODE.write(BITS_32);
    TIMER_PRESCALER.write(0);
    TIMER_START.write(1);
}

/// Powers a part up, then sets each input as its gain in millidecibels.
#[inline(always)]
pub fn drive(afe: &mut impl FrontEnd<Transport = Spi<Sink>>) -> ! {
    DRIVER_SIZE.write(size_of_val(afe) as u32);
    require(afe.power_up().send());
    loop {
        require(afe.set_gain(Gain::from_millidb(next_input())).send());
    }
}

/// Fails the run on an error. Unlike `unwrap`, it links no panic or formatting code.
#[inline(always)]
pub fn require<T, E>(result: Result<T, E>) -> T {
    result.unwrap_or_else(|_| semihosting::process::exit(1))
}

/// Reports the result of a calculation.
pub fn answer(value: u16) {
    ANSWER.write(value.into());
}

/// Ends a lap and starts the next, with a value that the compiler cannot know.
/// Ends the program if none is left.
#[inline(never)]
pub fn next_input() -> i32 {
    static TAKEN: AtomicUsize = AtomicUsize::new(0);

    TIMER_CAPTURE.write(1);
    LAP.write(TIMER_CAPTURED.read());
    let taken = TAKEN.load(Relaxed) + 1;
    if taken > INPUT_COUNT.read() as usize {
        finish();
    }
    TAKEN.store(taken, Relaxed);
    let input = Register(INPUT_COUNT.0 + 4 * taken).read();
    TIMER_CLEAR.write(1);
    input as i32
}

/// Reports how much of the painted RAM the stack has overwritten, and leaves the emulator.
fn finish() -> ! {
    const RAM_END: usize = 0x2000_4000;
    let mut deepest = STACK_LIMIT;
    while Register(deepest).read() == STACK_PAINT {
        deepest += 4;
    }
    STACK_DEPTH.write((RAM_END - deepest) as u32);
    semihosting::process::exit(0)
}

// Never inlined, so that an image has this symbol if and only if it can panic.
#[inline(never)]
#[panic_handler]
fn panic(_: &PanicInfo) -> ! {
    semihosting::process::exit(1)
}
