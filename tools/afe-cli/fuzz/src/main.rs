//! Any file must be read or refused: no panic, no overflow, no hang and no great allocation.
//!
//! An input's first byte picks the part and the command, the second the flags, and the rest is the
//! file. `afe` has no library, so its modules are compiled in here.

#![no_main]
#![allow(dead_code, unused_imports, reason = "the commands are left out")]

#[path = "../../src/arguments.rs"]
mod arguments;
#[path = "../../src/capture/mod.rs"]
mod capture;
#[path = "../../src/console.rs"]
mod console;
#[path = "../../src/driver.rs"]
mod driver;
#[path = "../../src/input/mod.rs"]
mod input;
#[path = "../../src/map.rs"]
mod map;
#[path = "../../src/name.rs"]
mod name;
#[path = "../../src/number.rs"]
mod number;
#[path = "../../src/power_up.rs"]
mod power_up;
#[path = "../../src/progress.rs"]
mod progress;
#[path = "../../src/script/mod.rs"]
mod script;
#[path = "../../src/target.rs"]
mod target;

#[path = "../../tests/cli/analyser.rs"]
mod analyser;
#[path = "../../tests/cli/instruments.rs"]
mod instruments;
mod seeds;

use std::fs;
use std::sync::LazyLock;

use afe_sim::{Chip, PartId};
use anyhow::Result;
use tempfile::NamedTempFile;

use arguments::Probes;
use capture::Capture;
use console::Console;
use driver::Driver;
use input::Input;
use map::MapFile;
use target::Target;

/// The first byte is one of these times 8, plus the part.
const CAPTURE: u8 = 0;
const ARCHIVE: u8 = 1;
const SCRIPT: u8 = 2;
const MAP: u8 = 3;

/// The names that flags give the wires, after the choice of none.
const WIRES: [&str; 5] = ["0 1 2", "4 5 6", "3 1 2", "C A B", "bus[4] bus[5] bus[6]"];

static CHIPS: LazyLock<Vec<Chip>> =
    LazyLock::new(|| PartId::ALL.iter().map(|&part| Chip::new(part)).collect());

libfuzzer_sys::fuzz_target!(init: seeds::write("corpus"), |input: &[u8]| {
    if let [choice, flags, file @ ..] = input {
        let _ = read(*choice, *flags, file).map_err(|error| format!("{error:#}"));
    }
});

fn read(choice: u8, flags: u8, bytes: &[u8]) -> Result<()> {
    let (command, mut chip) =
        (choice / 8 % 4, CHIPS[usize::from(choice % 8) % CHIPS.len()].clone());
    let (file, console) = (NamedTempFile::new()?, &mut Console::new());
    fs::write(&file, if command == ARCHIVE { seeds::zipped(bytes) } else { bytes.into() })?;
    let input = Input::open(file.path())?;
    match command {
        MAP => drop(MapFile::read(file.path(), console)?),
        SCRIPT => {
            let mut target = Target { driver: Driver::of(chip.part())?, chip, map: None };
            script::play("script", input.into_text()?, &mut target, console)?;
        }
        _ => {
            let capture = Capture::open("capture", input, &probes(flags), chip.part())?;
            capture.play(&mut chip, console, |_, _, _| Ok(()))?;
        }
    }
    Ok(())
}

fn probes(flags: u8) -> Probes {
    let names = usize::from(flags % 8).checked_sub(1).and_then(|index| WIRES.get(index));
    let mut names = names.into_iter().flat_map(|names| names.split(' ')).map(String::from);
    let has = |bit: u8| flags >> bit & 1 == 1;
    Probes {
        sck: names.next(),
        sdata: names.next(),
        sl: names.next(),
        sample_rate: has(3).then_some(if has(4) { 1 } else { 24_000_000 }),
        threshold: has(5).then_some(1.5).into_iter().collect(),
        word_bits: has(6).then_some(if has(4) { 64 } else { 14 }),
        lsb_first: has(7),
    }
}
