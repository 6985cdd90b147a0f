//! Runs one of the programs in `examples/firmware/bench`, and reads what its harness reports.

use crate::emulator::Emulator;
use crate::image::Image;
use crate::model;
use crate::toolchain::Project;
use anyhow::{Context, Result, bail, ensure};
use std::mem::take;

// The other end of these is `examples/firmware/bench/src/lib.rs`.
const BYTE: u32 = 0x4000;
const LATCH: u32 = 0x4004;
const ANSWER: u32 = 0x4008;
const LAP: u32 = 0x400c;
const DRIVER_SIZE: u32 = 0x4010;
const STACK_DEPTH: u32 = 0x4014;
const INPUTS: u32 = 0x0001_0000;
const STACK_LIMIT: u32 = 0x2000_1000;
const STACK_PAINT: [u8; 12 * 1024] = [0xa5; _];

/// Each instruction moves QEMU's clock on by 2^10 ns, so the board's 16 MHz timer counts them.
const ICOUNT: &str = "shift=10,align=off,sleep=off";
const TICKS_PER_INSTRUCTION: f64 = 1024e-9 * 16e6;

/// What a program did with one input, or before the first.
#[derive(Default)]
pub struct Lap {
    pub instructions: u64,
    pub frames: Vec<Vec<u8>>,
    pub answer: Option<u16>,
}

impl Lap {
    pub fn clocks(&self) -> u64 {
        model::clocks(&self.frames)
    }
}

pub struct Run {
    pub name: String,
    pub image: Image,
    driver_size: u64,
    pub peak_stack: u64,
    pub power_up: Lap,
    /// One for each input.
    pub laps: Vec<Lap>,
}

impl Run {
    pub fn new(program: &str, inputs: &[i32]) -> Result<Self> {
        let path = Project::BENCH.image(program);
        let words = [inputs.len() as i32].into_iter().chain(inputs.iter().copied());
        let log = Emulator::new(&path)
            .option("-icount", ICOUNT)
            .option("-d", "unimp")
            .preload(INPUTS, &words.flat_map(i32::to_le_bytes).collect::<Vec<_>>())?
            .preload(STACK_LIMIT, &STACK_PAINT)?
            .run()?;

        let (mut laps, mut lap, mut frame) = (Vec::new(), Lap::default(), Vec::new());
        let (mut driver_size, mut peak_stack) = (0, 0);
        for line in log.lines() {
            match store(line).with_context(|| format!("{program}: QEMU logged `{line}`"))? {
                (BYTE, byte) => frame.push(byte.try_into()?),
                (LATCH, _) => lap.frames.push(take(&mut frame)),
                (ANSWER, answer) => lap.answer = Some(answer.try_into()?),
                (LAP, ticks) => {
                    lap.instructions = (f64::from(ticks) / TICKS_PER_INSTRUCTION).round() as u64;
                    laps.push(take(&mut lap));
                }
                (DRIVER_SIZE, bytes) => driver_size = bytes.into(),
                (STACK_DEPTH, bytes) => peak_stack = bytes.into(),
                _ => bail!("{program} made a stray store: {line}"),
            }
        }
        ensure!(laps.len() == inputs.len() + 1, "{program} stopped before its last input");
        let power_up = laps.remove(0);
        Ok(Self {
            name: program.to_owned(),
            image: Image::read(&path)?,
            driver_size,
            peak_stack,
            power_up,
            laps,
        })
    }

    /// Takes off what the harness costs.
    pub fn above(mut self, empty: &Self) -> Self {
        self.image.flash -= empty.image.flash;
        self.image.statics -= empty.image.statics;
        self.power_up.instructions -= empty.power_up.instructions;
        for lap in &mut self.laps {
            lap.instructions -= empty.laps[0].instructions;
        }
        self
    }

    /// The bytes of the driver and of any statics.
    pub fn ram(&self) -> u64 {
        self.driver_size + self.image.statics
    }

    /// The most that any input cost.
    pub fn worst(&self, cost: impl Fn(&Lap) -> u64) -> u64 {
        self.laps.iter().map(cost).max().unwrap_or(0)
    }
}

/// Reads `... unimplemented device write (size 4, offset 0x00004000, value 0x00000064)`.
fn store(line: &str) -> Option<(u32, u32)> {
    let (_, rest) = line.split_once("offset 0x")?;
    let (offset, value) = rest.strip_suffix(')')?.split_once(", value 0x")?;
    Some((u32::from_str_radix(offset, 16).ok()?, u32::from_str_radix(value, 16).ok()?))
}
