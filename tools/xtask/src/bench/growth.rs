//! Whether an AD989x's cost grows faster than the number of registers written.

use super::Meter;
use super::budgets::{self, Table};
use super::program::{Lap, Run};
use crate::model;
use afe_sim::{Chip, PartId};
use anyhow::{Result, ensure};

/// How many registers each config of the program `growth` sets to 1.
const REGISTERS: [u64; 6] = [0, 16, 32, 64, 128, 256];

/// Each doubling of the registers may at most double what they add to a call that changes nothing.
pub fn check(meter: &Meter, table: &mut Table) -> Result<Run> {
    let from_zero = (0..REGISTERS.len() as i32).flat_map(|config| [0, config]);
    let run = meter.run("growth", &from_zero.collect::<Vec<_>>())?;
    let laps: Vec<&Lap> = run.laps.iter().skip(1).step_by(2).collect();

    println!("\nAD9895 set_config: registers  instructions   clocks");
    for (registers, lap) in REGISTERS.into_iter().zip(&laps) {
        println!("{registers:28}{:14}{:9}", lap.instructions, lap.clocks());
        let expected = registers + u64::from(registers > 0); // And PREVENTUPDATE.
        ensure!(ones_written(lap) == expected, "growth did not set {registers} registers");
    }

    Table::heading("AD9895, against twice the cost of half as many");
    let added = |lap: &Lap| lap.instructions - laps[0].instructions;
    for (pair, registers) in laps[1..].windows(2).zip(&REGISTERS[2..]) {
        let what = format!("Instructions added by {registers} registers");
        table.ratio(&what, added(pair[1]), 2 * added(pair[0]), budgets::GROWTH);
    }
    Ok(run)
}

fn ones_written(lap: &Lap) -> u64 {
    let mut chip = Chip::new(PartId::Ad9895);
    model::clock_in(&mut chip, &lap.frames);
    chip.writes().filter(|write| write.data() == 1).count() as u64
}
