//! An AD9849 on a Raspberry Pi Pico, over hardware SPI with a GPIO for the latch.
//!
//! The main loop queues changes whenever it likes. The VD interrupt sends them, so the serial lines
//! move only in vertical blanking, where their noise cannot reach the picture.

#![no_std]
#![no_main]

use core::cell::RefCell;

use ad984x::*;
use critical_section::Mutex;
use defmt::{info, unwrap, warn};
use embedded_hal::delay::DelayNs;
use rp2040_hal::fugit::HertzU32;
use rp2040_hal::gpio::bank0::{Gpio17, Gpio18, Gpio19, Gpio20};
use rp2040_hal::gpio::{
    FunctionSioInput, FunctionSioOutput, FunctionSpi, Interrupt, Pin, PinState, Pins, PullDown,
};
use rp2040_hal::pac::{self, interrupt};
use rp2040_hal::{Clock, Sio, Timer, Watchdog, clocks, spi};
use {defmt_rtt as _, panic_probe as _};

#[unsafe(link_section = ".boot2")]
#[used]
static BOOT2: [u8; 256] = rp2040_boot2::BOOT_LOADER_W25Q080;

const CRYSTAL_HZ: u32 = 12_000_000;

const CONFIG: Config<Ad9849> = checked!(
    Config::builder(Hertz::mhz(24))
        .black_level(Lsb::new(128))
        .pulse(Signal::ObClamp, Pulse::active(14..43))
        .build()
);

/// Each poll sends one serial frame, and a group such as gain with black level takes a few.
/// With eight, a field's changes all go out in that field, and the interrupt's time stays bounded.
const POLLS_PER_FIELD: usize = 8;

type SpiPins = (Pin<Gpio19, FunctionSpi, PullDown>, Pin<Gpio18, FunctionSpi, PullDown>);
type Bus = spi::Spi<spi::Enabled, pac::SPI0, SpiPins>;
type Latch = Pin<Gpio17, FunctionSioOutput, PullDown>;

/// What the main loop and the interrupt share.
struct Camera {
    afe: Driver<Ad9849, LatchedSpi<Bus, Latch>>,
    vd: Pin<Gpio20, FunctionSioInput, PullDown>,
}

static CAMERA: Mutex<RefCell<Option<Camera>>> = Mutex::new(RefCell::new(None));

fn with_camera<R>(action: impl FnOnce(&mut Camera) -> R) -> R {
    critical_section::with(|cs| action(unwrap!(CAMERA.borrow_ref_mut(cs).as_mut())))
}

#[rp2040_hal::entry]
fn main() -> ! {
    let mut p = unwrap!(pac::Peripherals::take());
    let mut watchdog = Watchdog::new(p.WATCHDOG);
    let clocks = clocks::init_clocks_and_plls(
        CRYSTAL_HZ,
        p.XOSC,
        p.CLOCKS,
        p.PLL_SYS,
        p.PLL_USB,
        &mut p.RESETS,
        &mut watchdog,
    );
    let clocks = unwrap!(clocks.ok());
    let mut timer = Timer::new(p.TIMER, &mut p.RESETS, &clocks);
    let pins = Pins::new(p.IO_BANK0, p.PADS_BANK0, Sio::new(p.SIO).gpio_bank0, &mut p.RESETS);

    // In mode 0 the controller pulses its own select between bytes, so a GPIO is the latch.
    let latch = pins.gpio17.into_push_pull_output_in_state(PinState::High);
    let bus = spi::Spi::new(p.SPI0, (pins.gpio19.into_function(), pins.gpio18.into_function()));
    let rate = HertzU32::Hz(Ad9849::MAX_SPI_CLOCK.get());
    let bus = bus.init(&mut p.RESETS, clocks.peripheral_clock.freq(), rate, Ad9849::SPI_MODE);

    let mut afe = Driver::new(LatchedSpi::new(bus, latch), CONFIG);
    unwrap!(afe.power_up().send());

    let vd = pins.gpio20.into_pull_down_input();
    vd.set_interrupt_enabled(Interrupt::EdgeLow, true);
    critical_section::with(|cs| CAMERA.replace(cs, Some(Camera { afe, vd })));
    // SAFETY: no critical section relies on this interrupt being masked.
    unsafe { pac::NVIC::unmask(pac::Interrupt::IO_IRQ_BANK0) };

    // A sweep stands in for an exposure loop.
    loop {
        for wanted in (2..=36).map(Gain::from_db) {
            let achieved = unwrap!(with_camera(|camera| camera.afe.set_gain(wanted).queue()));
            info!("queued {}", achieved);
            timer.delay_ms(250);
        }
    }
}

/// Sends what is queued, which the chip applies at the next VD.
#[interrupt]
fn IO_IRQ_BANK0() {
    with_camera(|Camera { afe, vd }| {
        vd.clear_interrupt(Interrupt::EdgeLow);
        for _ in 0..POLLS_PER_FIELD {
            match afe.poll() {
                Ok(()) => break,
                Err(nb::Error::WouldBlock) => {}
                Err(nb::Error::Other(error)) => warn!("{}; rewriting every register", error),
            }
        }
    });
}
