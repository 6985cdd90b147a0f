//! An AD9849 camera on a BBC micro:bit v1. `cargo xtask camera` runs this image against the model.
//!
//! The console and the exposure loop only queue changes. The field interrupt sends them, so the
//! serial lines move in vertical blanking, where their noise cannot reach the picture.

#![no_std]
#![no_main]

mod board;
mod console;
mod exposure;
mod store;

use core::cell::RefCell;
use core::fmt::Write;

use ad984x::*;
use board::{Board, Sensor, Wires};
use critical_section::Mutex;
use exposure::ExposureLoop;
use nrf51_hal::pac::interrupt;

type Settings = Config<Ad9849>;
type Afe = Driver<Ad9849, Wires>;

/// Put your own CCD's layout here.
const CCD: CcdLayout = CcdLayout::new(640, 480, 0..96, Level::High)
    .dummy_pixels(16)
    .black_pixels(4, 24)
    .dummy_lines(25)
    .black_lines(8, 2);

/// Until a calibration has been saved.
const DEFAULTS: Settings = checked!(
    Config::builder(Hertz::mhz(24))
        .gain(Gain::from_db(12))
        .black_level(Lsb::new(128))
        .ccd_layout(CCD)
        .build()
);

/// Each poll sends one serial frame. This is enough for a few changes a field, and bounds the
/// interrupt when a `load` brings many.
const POLLS_PER_FIELD: usize = 8;

/// What the console and the interrupt share.
struct Camera {
    afe: Afe,
    sensor: Sensor,
    exposure: ExposureLoop,
}

static CAMERA: Mutex<RefCell<Option<Camera>>> = Mutex::new(RefCell::new(None));

/// The field interrupt waits while `action` runs, so do no printing or flash work in it.
fn with_camera<R>(action: impl FnOnce(&mut Camera) -> R) -> R {
    critical_section::with(|cs| action(CAMERA.borrow_ref_mut(cs).as_mut().unwrap()))
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let Board { wires, sensor, mut uart, mut flash } = Board::take();
    let saved = store::load(&flash);
    let mut afe = Driver::new(wires, saved.unwrap_or(DEFAULTS));
    afe.power_up().send().unwrap();

    let camera = Camera { afe, sensor, exposure: ExposureLoop::ON };
    critical_section::with(|cs| CAMERA.replace(cs, Some(camera)));
    board::enable_field_interrupt();

    let _ = match saved {
        Ok(_) => writeln!(uart, "calibration loaded"),
        Err(why) => writeln!(uart, "using the defaults: {why}"),
    };
    console::run(&mut uart, &mut flash)
}

/// Runs at each VD.
#[interrupt]
fn GPIOTE() {
    with_camera(|Camera { afe, sensor, exposure }| {
        exposure.next_field(afe, sensor.end_field());
        // These pins cannot fail. On a bus that can, the polls after an error rewrite the chip.
        for _ in 0..POLLS_PER_FIELD {
            if afe.poll().is_ok() {
                break;
            }
        }
    });
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    cortex_m::peripheral::SCB::sys_reset()
}
