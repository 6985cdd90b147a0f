//! Uses the reference camera as its owner would, and checks the chip model after each step.
//!
//! The expected codes are worked out from the AD9849's datasheet.

mod rig;

use crate::image::{Baggage, Image};
use crate::model;
use crate::toolchain::{self, Project};
use anyhow::{Context, Result, ensure};
use rig::{FlashStep, PAGE, Pages, Rig};
use std::path::Path;

const ERASED: Pages = [0xff; _];

/// A command, its answer, and what the chip then holds.
type Exchange = (&'static str, &'static str, &'static [(&'static str, u32)]);

const CALIBRATION: &[Exchange] = &[
    ("set gain 12.5 dB", "gain = 12.5 dB", &[("ccdgain", 415)]),
    ("get auto", "auto = off", &[]),
    ("SET  black 200", "black = 200 LSB", &[("refblack", 200)]),
    ("set h1drv 5\x7f6", "h1drv = 6", &[("h1drv", 6)]),
    ("set shpposloc 34", "shpposloc = 34", &[("shpposloc", 34)]),
    ("get ccdgain", "ccdgain = 415", &[]),
];

/// A line that is refused, and a part of the reason.
const MISTAKES: &[(&[u8], &str)] = &[
    (b"set gain 40 dB", "gain"),
    (b"set gain 3 MHz", "unit"),
    (b"set gain", "try get"),
    (b"set black 256", "black level"),
    (b"set h1drv 8", "0 to 7"),
    (b"set h1drv six", "whole number"),
    (b"set shpposloc 59", "SHP"),
    (b"set nothing 1", "name"),
    (b"set auto maybe", "on or off"),
    (b"save now", "try get"),
    (b"load", "erased"),
    (b"set gain 1\xb02", "ASCII"),
    (b"set gain 3                                          set gain 6", "too long"),
];

pub fn run() -> Result<()> {
    toolchain::run(&mut Project::CAMERA.cargo("build")?)?;
    let path = Project::CAMERA.image("camera-afe");
    let image = Image::read(&path)?;
    ensure!(!image.links(Baggage::SoftFloat), "the firmware links soft-float code");
    println!("the camera takes {} bytes of flash", image.flash);

    let mut rig = Rig::boot(&path, &ERASED)?;
    ensure!(rig.greeting.starts_with("using the defaults"), "it began with {:?}", rig.greeting);
    model::ensure_holds(&rig.chip, &[("ccdgain", 403), ("refblack", 128), ("h1drv", 3)])?;
    exposure_loop(&mut rig)?;
    console(&mut rig)?;
    drop(rig);
    saves(&path)
}

fn exposure_loop(rig: &mut Rig) -> Result<()> {
    // From dim to so bright that the picture clips, and back through darkness.
    for light in [0.02, 0.3, 0.0, 0.05] {
        rig.light = light;
        let levels = (0..20).map(|_| rig.field()).collect::<Result<Vec<_>>>()?;
        if light == 0.0 {
            model::ensure_holds(&rig.chip, &[("ccdgain", 1023)])?;
        } else {
            let is_steady = levels[12..].iter().all(|&level| level == levels[12]);
            ensure!(is_steady && levels[12].abs_diff(1_800) <= 32, "the levels were {levels:?}");
        }
    }
    println!("the exposure loop holds its level within 12 fields of each change of light");
    Ok(())
}

fn console(rig: &mut Rig) -> Result<()> {
    CALIBRATION.iter().try_for_each(|step| exchange(rig, step))?;

    let (listing, frames) = (rig.ask("list")?, rig.chip.frames());
    let mut listed = 0;
    for (name, value) in listing.lines().filter_map(|line| line.split_once(" = ")) {
        if rig.chip.register(name).is_some() {
            model::ensure_holds(&rig.chip, &[(name, value.parse()?)]).context("list")?;
            listed += 1;
        }
    }
    ensure!(listed + 3 == listing.lines().count() && listed > 100, "`list` gave:\n{listing}");

    for (line, reason) in MISTAKES {
        let (answer, line) = (rig.ask(line)?, line.escape_ascii());
        ensure!(
            answer.starts_with("error: ") && answer.contains(reason),
            "`{line}` gave `{answer}`"
        );
        rig.field()?;
        let is_unchanged = rig.chip.frames() == frames && rig.ask("list")? == listing;
        ensure!(is_unchanged && rig.flash_steps.is_empty(), "`{line}` changed something");
    }
    println!(
        "the console's changes reach the chip, its {listed} registers match, and {} wrong lines \
         change nothing",
        MISTAKES.len()
    );
    Ok(())
}

/// Nothing may be sent until the field interrupt, and all must act in the field after.
fn exchange(rig: &mut Rig, &(line, expected, registers): &Exchange) -> Result<()> {
    let frames = rig.chip.frames();
    let answer = rig.ask(line)?;
    ensure!(answer == expected, "`{line}` gave `{answer}`, and should give `{expected}`");
    ensure!(rig.chip.frames() == frames, "`{line}` sent a serial frame in mid-field");
    rig.field()?;
    rig.field()?;
    model::ensure_holds(&rig.chip, registers).context(line)
}

fn state(rig: &Rig) -> Vec<Option<u32>> {
    rig.chip.registers().iter().map(|register| rig.chip.active(register.name())).collect()
}

/// Three saves, so that each page is written and one is written over.
fn saves(image: &Path) -> Result<()> {
    const CHANGES: [Exchange; 3] = [
        ("set gain 6", "gain = 6 dB", &[("ccdgain", 232)]),
        ("set gain 15", "gain = 15.002 dB", &[("ccdgain", 467)]),
        ("set gain 24", "gain = 23.997 dB", &[("ccdgain", 679)]),
    ];
    let (mut pages, mut cuts) = (ERASED, 0);
    for (round, change) in CHANGES.iter().enumerate() {
        let mut rig = Rig::boot(image, &pages)?;
        let old = state(&rig);
        CALIBRATION.iter().chain([change]).try_for_each(|step| exchange(&mut rig, step))?;
        let new = state(&rig);
        exchange(&mut rig, &("save", "saved", &[]))?;
        exchange(&mut rig, &("set black 9", "black = 9 LSB", &[("refblack", 9)]))?;
        exchange(&mut rig, &("load", "loaded", &[("refblack", 200)]))?;
        let (steps, saved) = (rig.flash_steps.clone(), rig.pages()?);
        drop(rig);

        for (index, &step) in steps.iter().enumerate() {
            for is_whole in [false, true] {
                let mut cut = pages;
                apply(&mut cut, step, is_whole);
                let found = state(&Rig::boot(image, &cut)?);
                // Once the settings are whole, all that is missing is their serial number.
                let may_be_new = index + 3 >= steps.len();
                ensure!(
                    found == old || may_be_new && found == new,
                    "save {round}, cut at {step:?}, lost the earlier calibration"
                );
                cuts += 1;
            }
            apply(&mut pages, step, true);
        }
        ensure!(pages == saved, "the traced steps of save {round} are not what the flash holds");
        let rig = Rig::boot(image, &saved)?;
        ensure!(rig.greeting == "calibration loaded", "it began with {:?}", rig.greeting);
        ensure!(state(&rig) == new, "save {round} did not come back after a reset");
    }
    println!(
        "each save comes back after a reset, and none of {cuts} power cuts in one loses the last"
    );
    Ok(())
}

/// A step that is not whole has moved only some of its bits.
fn apply(pages: &mut Pages, step: FlashStep, is_whole: bool) {
    let unmoved = if is_whole { 0 } else { 0x55 };
    match step {
        FlashStep::Erase { offset } => {
            pages[offset..][..PAGE].iter_mut().for_each(|byte| *byte |= !unmoved);
        }
        FlashStep::Write { offset, word } => {
            for (byte, new) in pages[offset..].iter_mut().zip(word.to_le_bytes()) {
                *byte &= new | unmoved;
            }
        }
    }
}
