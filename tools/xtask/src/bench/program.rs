//! Runs one of the programs in `examples/firmware/bench`, and reads what its harness reports.

use crate::emulator::Emulator;
use crate::image::Image;
use crate::toolchain::Project;
use afe_sim::Pins;
use anyhow::{Context, Result, bail, ensure};
use std::collections::BTreeMap;
use std::mem::take;

// The other end of these is `examples/firmware/bench/src/lib.rs`.
const BYTE: u32 = 0x4000;
const LATCH: u32 = 0x4004;
const PIN_SET: u32 = 0x4008;
const PIN_CLEAR: u32 = 0x400c;
const LAP: u32 = 0x4010;
const NAME_ADDRESS: u32 = 0x4014;
const NAME_LENGTH: u32 = 0x4018;
const BUDGET: u32 = 0x401c;
const DRIVER_SIZE: u32 = 0x4020;
const STACK_DEPTH: u32 = 0x4024;
const STACK_LIMIT: u32 = 0x2000_0400;
const STACK_PAINT: [u8; 15 * 1024] = [0xa5; _];
const SCK: u32 = 1;
const SDATA: u32 = 2;
const SL: u32 = 4;

/// Each instruction moves QEMU's clock on by 2^10 ns, so the board's 16 MHz timer counts them.
const ICOUNT: &str = "shift=10,align=off,sleep=off";
const TICKS_PER_INSTRUCTION: f64 = 1024e-9 * 16e6;

/// What a program did in one call.
#[derive(Default)]
pub struct Lap {
    pub instructions: u32,
    /// The serial port after each change.
    pub pins: Vec<Pins>,
    /// The call's text and budget, if `measure!` made it.
    pub row: Option<(String, u32)>,
}

impl Lap {
    pub fn clocks(&self) -> u32 {
        self.pins.windows(2).filter(|pair| !pair[0].sck && pair[1].sck).count() as u32
    }

    /// As a byte-wide, mode 0 controller would.
    fn clock_out(&mut self, byte: u32) {
        for sdata in (0..8).rev().map(|bit| byte >> bit & 1 == 1) {
            self.pins.extend([false, true, false].map(|sck| Pins { sck, sdata, sl: false }));
        }
    }
}

pub struct Run {
    pub name: String,
    pub image: Image,
    pub driver_size: u32,
    pub peak_stack: u32,
    pub laps: Vec<Lap>,
}

impl Run {
    pub fn new(program: &str) -> Result<Self> {
        let path = Project::BENCH.image(program);
        let log = Emulator::new(&path)
            .option("-icount", ICOUNT)
            .option("-d", "unimp")
            .preload(STACK_LIMIT, &STACK_PAINT)?
            .run()?;

        let (name, image) = (program.to_owned(), Image::read(&path)?);
        let mut run = Self { name, image, driver_size: 0, peak_stack: 0, laps: Vec::new() };
        let (mut lap, mut levels, mut name_address, mut name_length) = (Lap::default(), SL, 0, 0);
        for line in log.lines() {
            match store(line).with_context(|| format!("{program}: QEMU logged `{line}`"))? {
                (BYTE, byte) => lap.clock_out(byte),
                (LATCH, _) => lap.pins.push(Pins::IDLE),
                (register @ (PIN_SET | PIN_CLEAR), mask) => {
                    levels = if register == PIN_SET { levels | mask } else { levels & !mask };
                    let [sck, sdata, sl] = [SCK, SDATA, SL].map(|pin| levels & pin != 0);
                    lap.pins.push(Pins { sck, sdata, sl });
                }
                (LAP, ticks) => {
                    lap.instructions = (f64::from(ticks) / TICKS_PER_INSTRUCTION).round() as u32;
                    run.laps.push(take(&mut lap));
                }
                (NAME_ADDRESS, address) => name_address = address,
                (NAME_LENGTH, length) => name_length = length,
                (BUDGET, budget) => {
                    let name = run.image.text(name_address, name_length)?;
                    run.laps.last_mut().context("a name for no lap")?.row = Some((name, budget));
                }
                (DRIVER_SIZE, bytes) => run.driver_size = bytes,
                (STACK_DEPTH, bytes) => run.peak_stack = bytes,
                _ => bail!("{program} made a stray store: {line}"),
            }
        }
        ensure!(run.peak_stack > 0, "{program} did not finish");
        Ok(run)
    }

    /// Takes off what the harness costs.
    pub fn above(mut self, empty: &Self) -> Self {
        self.image.flash -= empty.image.flash;
        for (index, lap) in self.laps.iter_mut().enumerate() {
            lap.instructions =
                lap.instructions.saturating_sub(empty.laps[index.min(1)].instructions);
        }
        self
    }

    /// Runs the program again, and counts the instructions of each function in one lap.
    pub fn profile(&self, lap: usize) -> Result<BTreeMap<String, u32>> {
        let log = Emulator::new(&Project::BENCH.image(&self.name))
            .flag("-singlestep")
            .option("-d", "exec,nochain,unimp")
            .run()?;
        let (mut counts, mut laps_done) = (BTreeMap::new(), 0);
        for line in log.lines() {
            if !line.starts_with("Trace") {
                laps_done += usize::from(matches!(store(line), Some((LAP, _))));
            } else if laps_done == lap {
                let symbol = line.rsplit(' ').next().unwrap_or_default();
                *counts.entry(format!("{:#}", rustc_demangle::demangle(symbol))).or_default() += 1;
            }
        }
        Ok(counts)
    }
}

/// Reads `... unimplemented device write (size 4, offset 0x00004000, value 0x00000064)`.
fn store(line: &str) -> Option<(u32, u32)> {
    let (_, rest) = line.split_once("offset 0x")?;
    let (offset, value) = rest.strip_suffix(')')?.split_once(", value 0x")?;
    Some((u32::from_str_radix(offset, 16).ok()?, u32::from_str_radix(value, 16).ok()?))
}
