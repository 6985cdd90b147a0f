//! All that is particular to the micro:bit. For another board, rewrite this file.

use core::fmt;

use ad984x::{BitBang, Lsb, NoPause};
use embedded_hal::digital::InputPin;
use nrf51_hal::gpio::{Input, Level, Output, Pin, PullDown, PushPull, p0};
use nrf51_hal::gpiote::Gpiote;
use nrf51_hal::pac::{self, NVMC, UART0};

type Out = Pin<Output<PushPull>>;
/// At 16 MHz every pin write outlasts the chip's serial times.
pub type Wires = BitBang<Out, Out, Out, NoPause>;

pub struct Board {
    pub wires: Wires,
    pub sensor: Sensor,
    pub uart: Uart,
    pub flash: Flash,
}

impl Board {
    pub fn take() -> Self {
        let p = pac::Peripherals::take().unwrap();
        // The UART needs the crystal's accuracy. The clock moves to it once it runs.
        p.CLOCK.tasks_hfclkstart.write(|w| unsafe { w.bits(1) });
        let pins = p0::Parts::new(p.GPIO);

        let latch = pins.p0_03.degrade().into_push_pull_output(Level::High);
        let clock = pins.p0_23.degrade().into_push_pull_output(Level::Low);
        let data = pins.p0_21.degrade().into_push_pull_output(Level::Low);

        let vd = Gpiote::new(p.GPIOTE);
        let vd_pin = pins.p0_16.degrade().into_pullup_input();
        vd.channel0().input_pin(&vd_pin).hi_to_lo().enable_interrupt();
        #[rustfmt::skip]
        let level = [
            pins.p0_04.degrade(), pins.p0_05.degrade(), pins.p0_12.degrade(), pins.p0_11.degrade(),
            pins.p0_18.degrade(), pins.p0_10.degrade(), pins.p0_06.degrade(), pins.p0_20.degrade(),
        ];

        let tx = pins.p0_24.degrade().into_push_pull_output(Level::High);
        let rx = pins.p0_25.degrade().into_floating_input();
        Self {
            wires: BitBang::new(clock, data, latch, NoPause),
            sensor: Sensor { vd, level: level.map(Pin::into_pulldown_input) },
            uart: Uart::new(p.UART0, tx.pin(), rx.pin()),
            flash: Flash(p.NVMC),
        }
    }
}

pub fn enable_field_interrupt() {
    // SAFETY: no critical section relies on this interrupt being masked.
    unsafe { pac::NVIC::unmask(pac::Interrupt::GPIOTE) };
}

/// VD, and the top eight bits of the last field's mean level, from whatever collects the pixels.
pub struct Sensor {
    vd: Gpiote,
    level: [Pin<Input<PullDown>>; 8],
}

impl Sensor {
    /// Clears the interrupt, and reads the level.
    pub fn end_field(&mut self) -> Lsb {
        self.vd.reset_events();
        let bits = self.level.iter_mut().rev().map(|pin| u16::from(pin.is_high() == Ok(true)));
        Lsb::new(16 * bits.fold(0, |level, bit| 2 * level + bit) + 8)
    }
}

/// The serial port behind the USB socket, with `\n` for a line's end in both directions. The HAL's
/// driver does not report lost characters.
pub struct Uart {
    port: UART0,
    last_read: u8,
}

// SAFETY, for each `bits`: the register takes any pin number or byte, or 1 to start a task.
impl Uart {
    fn new(port: UART0, tx: u8, rx: u8) -> Self {
        port.pseltxd.write(|w| unsafe { w.bits(tx.into()) });
        port.pselrxd.write(|w| unsafe { w.bits(rx.into()) });
        // Slow enough for its six-byte FIFO to outlast the field interrupt.
        port.baudrate.write(|w| w.baudrate().baud9600());
        port.enable.write(|w| w.enable().enabled());
        port.tasks_starttx.write(|w| unsafe { w.bits(1) });
        port.tasks_startrx.write(|w| unsafe { w.bits(1) });
        Self { port, last_read: 0 }
    }

    /// Waits for a byte. `None` means that some were lost or damaged.
    pub fn read(&mut self) -> Option<u8> {
        loop {
            while self.port.events_rxdrdy.read().bits() == 0 {}
            let errors = self.port.errorsrc.read().bits();
            if errors != 0 {
                self.port.errorsrc.write(|w| unsafe { w.bits(errors) });
                return None;
            }
            self.port.events_rxdrdy.reset();
            let byte = self.port.rxd.read().bits() as u8;
            match (core::mem::replace(&mut self.last_read, byte), byte) {
                (b'\r', b'\n') => {}
                (_, b'\r') => return Some(b'\n'),
                _ => return Some(byte),
            }
        }
    }

    fn send(&mut self, byte: u8) {
        self.port.events_txdrdy.reset();
        self.port.txd.write(|w| unsafe { w.bits(byte.into()) });
        while self.port.events_txdrdy.read().bits() == 0 {}
    }
}

impl fmt::Write for Uart {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            if byte == b'\n' {
                self.send(b'\r');
            }
            self.send(byte);
        }
        Ok(())
    }
}

/// The two pages that `memory.x` leaves out. The CPU stops while they are erased or written, so a
/// `save` can miss a field or two.
pub struct Flash(NVMC);

impl Flash {
    const PAGES: [usize; 2] = [254 * 1024, 255 * 1024];

    pub fn read<const N: usize>(&self, page: usize) -> [u8; N] {
        const { assert!(N <= 1024) };
        // SAFETY: the page is mapped, and no Rust object lives in it.
        unsafe { (Self::PAGES[page] as *const [u8; N]).read_volatile() }
    }

    pub fn erase(&mut self, page: usize) {
        self.0.config.write(|w| w.wen().een());
        // SAFETY: as in `read`.
        self.0.erasepage().write(|w| unsafe { w.bits(Self::PAGES[page] as u32) });
        self.finish();
    }

    /// Writes whole words, from an `offset` that is a multiple of four.
    pub fn write(&mut self, page: usize, offset: usize, bytes: &[u8]) {
        for (at, word) in (offset..1024).step_by(4).zip(bytes.as_chunks().0) {
            self.0.config.write(|w| w.wen().wen());
            let address = (Self::PAGES[page] + at) as *mut u32;
            // SAFETY: as in `read`, and the address is aligned.
            unsafe { address.write_volatile(u32::from_le_bytes(*word)) };
            self.finish();
        }
    }

    fn finish(&mut self) {
        while self.0.ready.read().ready().is_busy() {}
        self.0.config.write(|w| w.wen().ren());
    }
}
