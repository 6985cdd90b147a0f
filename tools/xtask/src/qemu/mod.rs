//! Runs the micro:bit firmware in QEMU, with a chip model on each of its latch pins.

mod board;

use crate::emulator::{Emulator, PIN_CHANGES, pin_change};
use crate::image::{Baggage, Image};
use crate::model;
use crate::toolchain::{self, Project};
use afe_sim::Pins;
use anyhow::{Context, Result, ensure};
use board::{CLOCK, DATA, Socket};

pub fn run() -> Result<()> {
    toolchain::run(&mut Project::MICROBIT.cargo("build")?)?;
    let path = Project::MICROBIT.image("microbit-afe");
    let image = Image::read(&path)?;
    ensure!(!image.links(Baggage::SoftFloat), "the firmware links soft-float code");

    let trace = Emulator::new(&path).option("-trace", PIN_CHANGES).run()?;
    let changes =
        trace.lines().map(|line| pin_change(line).with_context(|| format!("QEMU logged `{line}`")));
    let changes = changes.collect::<Result<Vec<_>>>()?;

    for socket in board::sockets()? {
        ensure!(image.formats_types_of(socket.driver), "{} has no defmt code", socket.driver);
        socket.check(&changes)?;
    }
    Ok(())
}

impl Socket {
    fn check(self, changes: &[(u8, Option<bool>)]) -> Result<()> {
        let Self { mut chip, latch, expected, .. } = self;
        let part = chip.part();
        // No register may pass by still holding its reset value.
        chip.randomise(1);
        let mut pins = Pins::IDLE;
        chip.pins_untimed(pins);
        for &change in changes {
            model::follow(&mut chip, &mut pins, [CLOCK, DATA, latch], change);
        }
        let (frames, clocks) = (chip.frames(), chip.clocks());
        model::settle(&mut chip)?;

        let unwritten: Vec<_> = chip.never_written().map(|register| register.name()).collect();
        ensure!(unwritten.is_empty(), "{part}: {unwritten:?} were never written");
        model::ensure_holds(&chip, expected)?;
        println!(
            "{part}: {frames} frames and {clocks} clocks break no rule and write every register; \
             the {} that are checked hold the datasheet's values",
            expected.len()
        );
        Ok(())
    }
}
