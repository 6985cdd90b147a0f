//! The reference camera in QEMU, with an AD9849 model on its pins and a terminal on its UART.
//!
//! QEMU's test protocol stands in for the rest of the board: it raises the interrupt that VD would,
//! and drives the pins that carry the picture's level.

use crate::emulator::{self, Emulator};
use crate::model;
use afe_sim::{Chip, PartId, Pins};
use anyhow::{Context, Result, ensure};
use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::net::UnixStream;
use std::path::Path;
use std::process::Child;
use std::time::Duration;

// The nRF51's numbers, as in `examples/firmware/camera/src/board.rs`.
const SERIAL_PORT: [u8; 3] = [23, 21, 3];
const LEVEL_PINS: [u8; 8] = [4, 5, 12, 11, 18, 10, 6, 20];
const GPIOTE_INTERRUPT: u8 = 6;
const PAGES_AT: u32 = 254 * 1024;
const ERASEPAGE: u32 = 0x4001_e508;

pub const PAGE: usize = 1024;
pub type Pages = [u8; 2 * PAGE];

/// What the firmware did to the two pages.
#[derive(Clone, Copy, Debug)]
pub enum FlashStep {
    Erase { offset: usize },
    Write { offset: usize, word: u32 },
}

pub struct Rig {
    qemu: Child,
    uart: BufReader<UnixStream>,
    control: BufReader<UnixStream>,
    trace: BufReader<File>,
    pins: Pins,
    pub chip: Chip,
    pub flash_steps: Vec<FlashStep>,
    pub greeting: String,
    /// The CCD's signal, as a fraction of the chip's range at 0 dB.
    pub light: f64,
}

impl Rig {
    /// Powers the board on with `pages` in its flash and anything in the chip.
    pub fn boot(image: &Path, pages: &Pages) -> Result<Self> {
        let ((uart, their_uart), (control, their_control)) = (socket_pair()?, socket_pair()?);
        let emulator = Emulator::new(image)
            .preload(PAGES_AT, pages)?
            .option("-trace", emulator::PIN_CHANGES)
            .option("-trace", "memory_region_ops_write");
        let (qemu, log) = emulator.start(their_uart, their_control)?;
        let mut chip = Chip::new(PartId::Ad9849);
        chip.set_pixel_clock_hz(24_000_000);
        chip.randomise(1);
        chip.pins_untimed(Pins::IDLE);
        let mut rig = Self {
            qemu,
            uart,
            control,
            trace: BufReader::new(log),
            pins: Pins::IDLE,
            chip,
            flash_steps: Vec::new(),
            greeting: String::new(),
            light: 0.0,
        };
        rig.greeting = rig.answer()?;
        model::settle(&mut rig.chip)?;
        Ok(rig)
    }

    /// Types a line, and returns the answer without its echo.
    pub fn ask(&mut self, line: impl AsRef<[u8]>) -> Result<String> {
        self.uart.get_mut().write_all(&[line.as_ref(), b"\r\n"].concat())?;
        // QEMU looks at a UART that the firmware has started only when something else wakes it.
        self.command("endianness")?;
        let answer = self.answer()?;
        Ok(answer.split_once('\n').map_or("", |(_echo, rest)| rest).to_owned())
    }

    /// Ends a field, runs the interrupt, and returns the level that the field had.
    pub fn field(&mut self) -> Result<u16> {
        let level = self.chip.digitise(self.light).context("the chip gives no picture")?;
        for (bit, pin) in LEVEL_PINS.into_iter().enumerate() {
            let high = level >> (4 + bit) & 1;
            self.command(&format!("set_irq_in /machine/nrf51 unnamed-gpio-in {pin} {high}"))?;
        }
        model::settle(&mut self.chip)?;
        // NVIC_ISPR, which makes an interrupt pending.
        self.command(&format!("writel 0xe000e200 {}", 1 << GPIOTE_INTERRUPT))?;
        // The console cannot answer until the handler has returned.
        self.ask("")?;
        Ok(level)
    }

    pub fn pages(&mut self) -> Result<Pages> {
        let answer = self.command(&format!("read {PAGES_AT} {}", size_of::<Pages>()))?;
        let mut pages = [0; _];
        for (byte, at) in pages.iter_mut().zip(("OK 0x".len()..).step_by(2)) {
            *byte = u8::from_str_radix(answer.get(at..at + 2).context("a short read")?, 16)?;
        }
        Ok(pages)
    }

    fn command(&mut self, command: &str) -> Result<String> {
        self.control.get_mut().write_all(format!("{command}\n").as_bytes())?;
        let mut answer = String::new();
        self.control.read_line(&mut answer)?;
        ensure!(answer.starts_with("OK"), "QEMU answered `{command}` with `{answer}`");
        Ok(answer)
    }

    /// Reads up to the prompt, and catches up with what the firmware did until then.
    fn answer(&mut self) -> Result<String> {
        let mut text = String::new();
        while !text.ends_with("\n> ") {
            let mut byte = [0];
            self.uart.read_exact(&mut byte).with_context(|| format!("no prompt after {text:?}"))?;
            text.push(byte[0].into());
        }
        let mut trace = String::new();
        self.trace.read_to_string(&mut trace)?;
        for line in trace.lines() {
            if let Some(change) = emulator::pin_change(line) {
                model::follow(&mut self.chip, &mut self.pins, SERIAL_PORT, change);
            }
            self.flash_steps.extend(flash_step(line));
        }
        Ok(text.replace('\r', "").trim_end_matches("\n> ").to_owned())
    }
}

/// Cuts the power.
impl Drop for Rig {
    fn drop(&mut self) {
        let _ = self.qemu.kill();
        let _ = self.qemu.wait();
    }
}

fn socket_pair() -> Result<(BufReader<UnixStream>, UnixStream)> {
    let (ours, theirs) = UnixStream::pair()?;
    // Far above any real answer: only firmware that hangs meets it.
    ours.set_read_timeout(Some(Duration::from_secs(60)))?;
    Ok((BufReader::new(ours), theirs))
}

/// Reads `memory_region_ops_write ... addr 0x3f800 value 0x45464143 size 4 name '...'`.
fn flash_step(line: &str) -> Option<FlashStep> {
    let number = |label| u32::from_str_radix(line.split_once(label)?.1.split(' ').next()?, 16).ok();
    let (address, value) = (number(" addr 0x")?, number(" value 0x")?);
    let offset = |address: u32| Some(address.checked_sub(PAGES_AT)? as usize);
    match address {
        ERASEPAGE => Some(FlashStep::Erase { offset: offset(value)? }),
        ..0x4_0000 => Some(FlashStep::Write { offset: offset(address)?, word: value }),
        _ => None,
    }
}
