//! The drivers against hand-written code, on an emulated Cortex-M0. See `docs/performance.md`.

mod budgets;
mod fewest_clocks;
mod growth;
mod law;
mod program;

use crate::image::{Baggage, Image};
use crate::model;
use crate::toolchain::{self, Project};
use afe_sim::{Ad989xMap, Chip, PartId};
use anyhow::{Context, Result, ensure};
use budgets::Table;
use law::Law;
use program::{Lap, Run};

pub fn run() -> Result<()> {
    toolchain::run(&mut Project::BENCH.cargo("build")?)?;
    let meter = Meter::new()?;

    let ad9849 = || Chip::new(PartId::Ad9849);
    let raw = meter.raw_baseline()?;
    let float = meter.gain_updates("float", ad9849(), "ccdgain", law::AD984X_VGA)?;
    let driver = meter.gain_updates("ad9849", ad9849(), "ccdgain", law::AD984X_VGA)?;
    let stream = meter.run("stream", &[])?;
    for other in [&float, &driver, &stream] {
        ensure_same_power_up(&raw, other)?;
    }
    let ad9895 = Chip::with_map(PartId::Ad9895, &Ad989xMap::new().assume_ad9848_front_end())?;
    let ad9895 = meter.gain_updates("ad9895", ad9895, "ccdgain", law::AD989X_VGA)?;
    let vsp2265 =
        meter.gain_updates("vsp2265", Chip::new(PartId::Vsp2265), "PGA gain", law::VSP226X)?;
    let tlv990 =
        meter.gain_updates("tlv990", Chip::new(PartId::Tlv990), "PGA gain", law::TLV990)?;
    let ours = [&driver, &stream, &ad9895, &vsp2265, &tlv990];
    print_costs([&raw, &float].into_iter().chain(ours));

    let mut table = Table::default();
    Table::heading("AD9849");
    let (flash, clocks) = (|run: &Run| run.image.flash, |run: &Run| run.power_up.clocks());
    let update = |run: &Run| run.worst(|lap| lap.instructions);
    table.ratio(
        "Flash, driver against float",
        flash(&driver),
        flash(&float),
        budgets::DRIVER_FLASH,
    );
    table.ratio("Flash, stream against raw", flash(&stream), flash(&raw), budgets::STREAM_FLASH);
    table.ratio(
        "Instructions, whole gain update",
        update(&driver),
        update(&float),
        budgets::GAIN_UPDATE,
    );
    table.ratio("Serial clocks, power-up", clocks(&driver), clocks(&raw), budgets::POWER_UP_CLOCKS);
    check_fewest_clocks(&mut table, &driver)?;
    table.at_most("RAM of the driver", driver.ram(), budgets::DRIVER_RAM_BYTES);

    Table::heading("Instructions from dB to code, against libm");
    let libm = meter.worst_conversion(law::ALL.len(), law::AD984X_VGA)?;
    for (index, law) in law::ALL.into_iter().enumerate() {
        table.ratio(law.name, meter.worst_conversion(index, law)?, libm, budgets::CONVERSION);
    }

    let growth = growth::check(&meter, &mut table)?;

    Table::heading("Programs of ours that link");
    let everything = Image::read(&Project::BENCH.image("everything"))?;
    for baggage in Baggage::ALL {
        let images = ours.iter().map(|run| &run.image).chain([&growth.image, &everything]);
        table.at_most(
            baggage.name(),
            images.filter(|image| image.links(baggage)).count() as u64,
            0,
        );
    }
    table.verdict()
}

fn check_fewest_clocks(table: &mut Table, driver: &Run) -> Result<()> {
    const UPDATES: u64 = 3000;
    let sequence = fewest_clocks::Sequence::new()?;
    let (taken, fewest) = (driver.power_up.clocks(), sequence.fewest_clocks());
    table.ratio("Serial clocks, power-up against a search", taken, fewest, budgets::FEWEST_CLOCKS);
    let mut longer = 0;
    for seed in 0..UPDATES {
        longer += u64::from(!sequence.update_is_shortest(seed)?);
    }
    table.at_most(&format!("Updates that a search beats, of {UPDATES}"), longer, 0);
    Ok(())
}

/// Measures programs above the empty one.
struct Meter {
    empty: Run,
}

impl Meter {
    /// Fails unless the instruments read true on a program whose answers are known.
    fn new() -> Result<Self> {
        let meter = Self { empty: Run::new("empty", &[0])? };
        let control = meter.run("control", &[1, 2, 50_000])?;
        let counts: Vec<_> = control.laps.iter().map(|lap| lap.instructions).collect();
        ensure!(counts == [2, 4, 100_000], "laps of 2, 4 and 100000 instructions read {counts:?}");
        for baggage in Baggage::ALL {
            ensure!(control.image.links(baggage), "the control program shows no {baggage:?}");
        }
        Ok(meter)
    }

    fn run(&self, program: &str, inputs: &[i32]) -> Result<Run> {
        Ok(Run::new(program, inputs)?.above(&self.empty))
    }

    fn raw_baseline(&self) -> Result<Run> {
        let codes: Vec<i32> = (0..1024).collect();
        let run = self.run("raw", &codes)?;
        let sent = gain_codes(&run, Chip::new(PartId::Ad9849), "ccdgain")?;
        ensure!(sent.into_iter().eq(0..1024), "the raw baseline sent a wrong code");
        Ok(run)
    }

    /// Sets every gain in range, and has the chip model confirm each one.
    fn gain_updates(&self, program: &str, chip: Chip, register: &str, law: Law) -> Result<Run> {
        let inputs = law.inputs();
        let run = self.run(program, &inputs)?;
        for (millidb, code) in inputs.into_iter().zip(gain_codes(&run, chip, register)?) {
            law.check(millidb, code).context(run.name.clone())?;
        }
        Ok(run)
    }

    /// The instructions of the slowest input to one of the laws in the program `convert`.
    fn worst_conversion(&self, index: usize, law: Law) -> Result<u64> {
        let inputs = law.inputs();
        let mut run = self.run("convert", &[&[index as i32], &inputs[..]].concat())?;
        run.laps.remove(0);
        for (millidb, lap) in inputs.into_iter().zip(&run.laps) {
            law.check(millidb, lap.answer.context("`convert` gave no answer")?)?;
        }
        Ok(run.worst(|lap| lap.instructions))
    }
}

fn powered_up(run: &Run, mut chip: Chip) -> Result<Chip> {
    model::replay(&mut chip, &run.power_up.frames)?;
    model::settle(&mut chip)?;
    Ok(chip)
}

/// What the chip's gain register holds after each lap.
fn gain_codes(run: &Run, chip: Chip, register: &str) -> Result<Vec<u16>> {
    let mut chip = powered_up(run, chip)?;
    let code_after = |lap: &Lap| {
        model::replay(&mut chip, &lap.frames)?;
        Ok(chip.pending(register).context("the gain is undefined")?.try_into()?)
    };
    run.laps.iter().map(code_after).collect::<Result<_>>().context(run.name.clone())
}

/// Fails unless two programs bring an AD9849 from random contents to one state.
fn ensure_same_power_up(a: &Run, b: &Run) -> Result<()> {
    let from_random = |run, seed| {
        let mut chip = Chip::new(PartId::Ad9849);
        chip.randomise(seed);
        powered_up(run, chip)
    };
    let (chip_a, chip_b) = (from_random(a, 1)?, from_random(b, 2)?);
    // The baselines save a word by leaving READBACK alone.
    for name in chip_a.registers().iter().map(|r| r.name()).filter(|&name| name != "readback") {
        let same = chip_a.active(name) == chip_b.active(name);
        ensure!(same, "{} and {} leave different values in {name}", a.name, b.name);
    }
    Ok(())
}

fn print_costs<'a>(runs: impl IntoIterator<Item = &'a Run>) {
    println!("{:16}{:^27}{:^28}{:>22}", "", "bytes", "power-up", "worst gain update");
    println!(
        "Program             flash      RAM    stack  instructions   clocks  instructions   clocks"
    );
    for run in runs {
        println!(
            "{:16}{:9}{:9}{:9}{:14}{:9}{:14}{:9}",
            run.name,
            run.image.flash,
            run.ram(),
            run.peak_stack,
            run.power_up.instructions,
            run.power_up.clocks(),
            run.worst(|lap| lap.instructions),
            run.worst(Lap::clocks),
        );
    }
}
