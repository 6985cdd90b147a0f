//! Judging firmware by what it did to a chip model.

use afe_sim::{Chip, Pins};
use anyhow::{Context, Result, bail, ensure};

/// Passes a GPIO's change on to a chip whose clock, data and latch are on the GPIOs `wiring`.
pub fn follow(
    chip: &mut Chip,
    pins: &mut Pins,
    wiring: [u8; 3],
    (gpio, level): (u8, Option<bool>),
) {
    let wire = wiring.iter().position(|&wired| wired == gpio);
    if let (Some(wire), Some(level)) = (wire, level) {
        *[&mut pins.sck, &mut pins.sdata, &mut pins.sl][wire] = level;
        chip.pins_untimed(*pins);
    }
}

/// Ends the traffic and starts a field, so that what was written becomes active. Fails if the
/// traffic has broken a rule of the chip, and forgets it.
pub fn settle(chip: &mut Chip) -> Result<()> {
    chip.finish();
    chip.vd();
    if let Some(finding) = chip.findings().next() {
        bail!("{}: {}", chip.part(), finding.message());
    }
    chip.drain_events().for_each(drop);
    Ok(())
}

/// Fails unless each register has this active value.
pub fn ensure_holds(chip: &Chip, expected: &[(&str, u32)]) -> Result<()> {
    let part = chip.part();
    for &(name, value) in expected {
        let found = chip.active(name).with_context(|| format!("{part}: no value in {name}"))?;
        ensure!(found == value, "{part}: {name} is {found}, and should be {value}");
    }
    Ok(())
}
