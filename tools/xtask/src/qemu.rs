//! Runs the micro:bit firmware in QEMU, with a chip model on each of its latch pins.

use crate::emulator::Emulator;
use crate::image::{Baggage, Image};
use crate::model;
use crate::toolchain::{self, Project};
use afe_sim::{Chip, Part, Pins};
use anyhow::{Context, Result, ensure};

// The nRF51's GPIO numbers, as in `examples/firmware/microbit/README.md`.
const CLOCK: u8 = 23;
const DATA: u8 = 21;

/// A chip on the board, and what the firmware should leave in it.
struct Socket {
    chip: Chip,
    latch: u8,
    /// The crate whose `defmt` formatting the image must hold.
    driver: &'static str,
    /// Worked out from the datasheet for the settings in the firmware's source.
    expected: &'static [(&'static str, u32)],
}

fn sockets() -> Result<Vec<Socket>> {
    Ok(vec![Socket { chip: Chip::new(Part::Ad9849), latch: 3, driver: "ad984x", expected: AD9849 }])
}

const AD9849: &[(&str, u32)] = &[
    ("oprmode", 0b01_0000), // Full power, and the test bit that is to be high.
    ("ccdgain", 679),       // (24 dB + 0.04) / 0.0354
    ("refblack", 200),
    ("ctlmode", 0b00_1001), // PxGA on, mosaic separate.
    ("pxga gain0", 31),     // 10 dB
    ("pxga gain1", 0),      // 4 dB
    ("pxga gain3", 32),     // -2 dB
    ("out_cont", 1),
    ("preventupdate", 0),
    ("tgcore_rstb", 1),
    ("clpobdir", 0),
    ("clpobtog1_0", 100),
    ("clpobtog2_0", 130),
    ("h1drv", 6),             // 21 mA / 3.5
    ("h2drv", 3),             // The reset value.
    ("shpposloc", 0b10_0010), // Edge 26 is step 2 of the third quadrant.
];

pub fn run() -> Result<()> {
    toolchain::run(&mut Project::MICROBIT.cargo("build")?)?;
    let path = Project::MICROBIT.image("microbit-afe");
    let image = Image::read(&path)?;
    ensure!(!image.links(Baggage::SoftFloat), "the firmware links soft-float code");

    let trace = Emulator::new(&path).option("-trace", "nrf51_gpio_update_output_irq").run()?;
    let changes =
        trace.lines().map(|line| change(line).with_context(|| format!("QEMU logged `{line}`")));
    let changes = changes.collect::<Result<Vec<_>>>()?;

    for socket in sockets()? {
        ensure!(image.formats_types_of(socket.driver), "{} has no defmt code", socket.driver);
        socket.check(&changes)?;
    }
    Ok(())
}

/// Reads `nrf51_gpio_update_output_irq line 23 value 1`. A pin that is not driven, at -1, gives
/// `None` for its level.
fn change(line: &str) -> Option<(u8, Option<bool>)> {
    let (pin, value) = line.split_once(" line ")?.1.split_once(" value ")?;
    let value: i8 = value.parse().ok()?;
    Some((pin.parse().ok()?, (value >= 0).then_some(value == 1)))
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
            match change {
                (CLOCK, Some(high)) => pins.sck = high,
                (DATA, Some(high)) => pins.sdata = high,
                (pin, Some(high)) if pin == latch => pins.sl = high,
                _ => continue,
            }
            chip.pins_untimed(pins);
        }
        let (frames, clocks) = (chip.frames(), chip.clocks());
        model::settle(&mut chip)?;

        let unwritten: Vec<_> = chip.never_written().map(|register| register.name()).collect();
        ensure!(unwritten.is_empty(), "{part}: {unwritten:?} were never written");
        for &(name, value) in expected {
            let found = chip.active(name).with_context(|| format!("{part}: no value in {name}"))?;
            ensure!(found == value, "{part}: {name} is {found}, and should be {value}");
        }
        println!(
            "{part}: {frames} frames and {clocks} clocks break no rule and write every register; \
             the {} that are checked hold the datasheet's values",
            expected.len()
        );
        Ok(())
    }
}
