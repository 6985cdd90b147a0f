//! The harness that every measured program shares. It runs in QEMU only.
//!
//! A program calls [`start`], then [`lap`] after each call that it makes, then [`finish`]. All
//! that it has to say is a store to an address with no device behind it. QEMU logs such stores, so
//! the image that is measured is also the image whose output is checked.

#![no_std]

pub mod budgets;
pub mod configs;
pub mod front_end;

use core::convert::Infallible;
use core::hint::black_box;
use core::panic::PanicInfo;
use embedded_hal::digital::{self, OutputPin};
use embedded_hal::spi::{self, Operation, SpiDevice};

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
const PIN_SET: Register = Register(0x4000_4008);
const PIN_CLEAR: Register = Register(0x4000_400c);
const LAP: Register = Register(0x4000_4010);
const NAME_ADDRESS: Register = Register(0x4000_4014);
const NAME_LENGTH: Register = Register(0x4000_4018);
const BUDGET: Register = Register(0x4000_401c);
const DRIVER_SIZE: Register = Register(0x4000_4020);
const STACK_DEPTH: Register = Register(0x4000_4024);
const STACK_LIMIT: usize = 0x2000_0400;
const STACK_PAINT: u32 = 0xa5a5_a5a5;

const TIMER_START: Register = Register(0x4000_8000);
const TIMER_CLEAR: Register = Register(0x4000_800c);
const TIMER_CAPTURE: Register = Register(0x4000_8040);
const TIMER_BITMODE: Register = Register(0x4000_8508);
const TIMER_PRESCALER: Register = Register(0x4000_8510);
const TIMER_CAPTURED: Register = Register(0x4000_8540);

/// An SPI device that stores each byte to a data register, then raises a latch.
pub struct Sink;

impl spi::ErrorType for Sink {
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

/// A GPIO that is moved by a store of its mask to a set or a clear register.
pub struct Pin<const MASK: u32>;

pub const SCK: Pin<1> = Pin;
pub const SDATA: Pin<2> = Pin;
pub const SL: Pin<4> = Pin;

impl<const MASK: u32> digital::ErrorType for Pin<MASK> {
    type Error = Infallible;
}

impl<const MASK: u32> OutputPin for Pin<MASK> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        PIN_CLEAR.write(MASK);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        PIN_SET.write(MASK);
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

/// Ends a lap and starts the next.
#[inline(never)]
pub fn lap() {
    TIMER_CAPTURE.write(1);
    LAP.write(TIMER_CAPTURED.read());
    TIMER_CLEAR.write(1);
}

/// Ends a lap with a result that the compiler must work out in full.
#[inline(always)]
pub fn keep<T>(result: T) {
    black_box(result);
    lap();
}

/// Makes a row of the report from the slowest run of a call, which must succeed.
///
/// `measure!(BUDGET, call, x in xs, y in ys)` runs it for each `x` and `y`, which the compiler
/// cannot see. Lines that spell the call alike share a row.
#[macro_export]
macro_rules! measure {
    ($budget:expr, $call:expr) => {{
        $crate::lap();
        let result = core::hint::black_box($call);
        $crate::lap();
        $crate::name_last_lap(stringify!($call), $budget);
        $crate::require(result);
    }};
    ($budget:expr, $call:expr, $name:pat in $values:expr $(, $($rest:tt)+)?) => {
        for value in $values {
            let $name = core::hint::black_box(value);
            $crate::measure!($budget, $call $(, $($rest)+)?);
        }
    };
}

#[inline(never)]
pub fn name_last_lap(name: &'static str, budget: u32) {
    NAME_ADDRESS.write(name.as_ptr() as u32);
    NAME_LENGTH.write(name.len() as u32);
    BUDGET.write(budget);
}

/// Reports a driver's size, and hides what it holds from the compiler.
pub fn opaque<A>(driver: &mut A) -> &mut A {
    DRIVER_SIZE.write(size_of::<A>() as u32);
    black_box(driver)
}

/// Fails the run on an error. Unlike `unwrap`, it links no panic or formatting code.
#[inline(always)]
pub fn require<T, E>(result: Result<T, E>) -> T {
    match result {
        Ok(value) => value,
        Err(_) => exit(1),
    }
}

#[inline(never)]
fn exit(code: i32) -> ! {
    semihosting::process::exit(code)
}

/// Ends the run. It loops as a firmware's `main` does: LLVM would take code that leads straight to
/// an exit for an error path, and inline nothing into it.
#[inline(always)]
pub fn finish() -> ! {
    loop {
        report_stack_and_exit();
    }
}

/// The stack's depth is how much of the painted RAM it has overwritten.
#[inline(never)]
fn report_stack_and_exit() {
    const RAM_END: usize = 0x2000_4000;
    let mut deepest = STACK_LIMIT;
    while Register(deepest).read() == STACK_PAINT {
        deepest += 4;
    }
    STACK_DEPTH.write((RAM_END - deepest) as u32);
    if black_box(true) {
        exit(black_box(0))
    }
}

// Never inlined, so that an image has this symbol if and only if it can panic.
#[inline(never)]
#[panic_handler]
fn panic(_: &PanicInfo) -> ! {
    exit(1)
}
