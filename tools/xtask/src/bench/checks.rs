//! A figure counts only if the program did its job. The chip models judge that.

use super::cameras::Camera;
use super::program::{Lap, Run};
use crate::image::{Baggage, Image};
use crate::model;
use afe_sim::{Chip, Pins};
use anyhow::{Context, Result, ensure};

fn clock_in(chip: &mut Chip, lap: &Lap) {
    for &pins in [Pins::IDLE].iter().chain(&lap.pins) {
        chip.pins_untimed(pins);
    }
}

/// Gives a lap a field of its own.
fn play(chip: &mut Chip, lap: &Lap) -> Result<()> {
    clock_in(chip, lap);
    model::settle(chip)
}

pub fn camera(camera: &Camera, run: &Run) -> Result<()> {
    let mut chip = camera.chip(1)?;
    for (lap, (call, _, expected)) in run.laps.iter().zip(camera.calls) {
        play(&mut chip, lap)
            .and_then(|()| model::ensure_holds(&chip, expected))
            .with_context(|| format!("{} after {call}", run.name))?;
    }
    Ok(())
}

pub fn no_rule_broken(camera: &Camera, run: &Run) -> Result<()> {
    let mut chip = camera.chip(1)?;
    for lap in run.laps.iter().filter(|lap| !lap.pins.is_empty()) {
        let call = lap.row.as_ref().map_or("power_up", |(call, _)| call);
        play(&mut chip, lap).with_context(|| format!("{} after {call}", run.name))?;
    }
    Ok(())
}

pub fn sends<'a>(call: &str, mut laps: impl Iterator<Item = &'a Lap>) -> Result<()> {
    ensure!(laps.any(|lap| lap.clocks() > 0), "{call} never sent anything");
    Ok(())
}

/// Fails unless two programs bring chips with different contents to one state, after each call.
pub fn same_states(camera: &Camera, a: &Run, b: &Run) -> Result<()> {
    let (mut chip_a, mut chip_b) = (camera.chip(1)?, camera.chip(2)?);
    for (lap_a, lap_b) in a.laps.iter().zip(&b.laps) {
        play(&mut chip_a, lap_a)?;
        play(&mut chip_b, lap_b)?;
        for name in chip_a.registers().iter().map(|register| register.name()) {
            let same = chip_a.active(name) == chip_b.active(name);
            ensure!(same, "{} and {} leave different values in {name}", a.name, b.name);
        }
    }
    Ok(())
}

pub fn same_writes(camera: &Camera, a: &Lap, b: &Lap) -> Result<()> {
    let writes = |lap| {
        let mut chip = camera.chip(1)?;
        clock_in(&mut chip, lap);
        anyhow::Ok(chip.writes().map(|write| (write.address(), write.data())).collect::<Vec<_>>())
    };
    let (a, b) = (writes(a)?, writes(b)?);
    ensure!(!a.is_empty() && a == b, "one wrote {a:?} and the other {b:?}");
    Ok(())
}

pub fn no_baggage(program: &str, image: &Image) -> Result<()> {
    for baggage in Baggage::ALL {
        ensure!(!image.links(baggage), "{program} links {}", baggage.name());
    }
    Ok(())
}

#[cfg(test)]
#[path = "../../../../examples/firmware/bench/src/bin/ad9849_by_hand/gain.rs"]
mod by_hand;

#[cfg(test)]
mod tests {
    use super::by_hand;

    #[test]
    fn the_baselines_gain_codes_are_within_one_of_the_datasheets() {
        for millidb in -400..=36_174 {
            let db = f64::from(millidb) / 1000.0;
            let ratio = 10_f64.powf((db + 0.4) / 20.0);
            let exact = match millidb {
                ..17_850 => (658.0 * (ratio - 1.0) / (ratio + 1.0)).min(511.0),
                _ => ((db + 0.04) / 0.0354).max(512.0),
            };
            assert!((f64::from(by_hand::vga_code(millidb).unwrap()) - exact).abs() < 1.0, "{db}");
        }
        for millidb in -2_000..=10_000 {
            let steps = if millidb < 4_000 { 32.0 } else { 31.0 };
            let exact = f64::from(millidb - 4_000) * steps / 6_000.0;
            let signed = (by_hand::pxga_code(millidb).unwrap() + 32) % 64;
            assert!((f64::from(signed) - 32.0 - exact).abs() < 1.0, "{millidb}");
        }
    }
}
