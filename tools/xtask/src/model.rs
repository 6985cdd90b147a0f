//! Judging firmware by what it did to a chip model.

use afe_sim::{Chip, Pins};
use anyhow::{Result, bail};

/// Clocks frames into a chip as a byte-wide, mode 0 controller would.
pub fn clock_in(chip: &mut Chip, frames: &[Vec<u8>]) {
    chip.pins_untimed(Pins::IDLE);
    for frame in frames {
        chip.pins_untimed(Pins { sl: false, ..Pins::IDLE });
        for byte in frame {
            for sdata in (0..8).rev().map(|bit| byte >> bit & 1 == 1) {
                for sck in [false, true, false] {
                    chip.pins_untimed(Pins { sck, sdata, sl: false });
                }
            }
        }
        chip.pins_untimed(Pins::IDLE);
    }
}

/// The serial clocks that [`clock_in`] gives.
pub fn clocks(frames: &[Vec<u8>]) -> u64 {
    frames.iter().map(|frame| 8 * frame.len() as u64).sum()
}

/// As [`clock_in`], but fails if the frames break a rule of the chip.
pub fn replay(chip: &mut Chip, frames: &[Vec<u8>]) -> Result<()> {
    clock_in(chip, frames);
    ensure_no_findings(chip)
}

/// Fails if the traffic so far has broken a rule of the chip, and forgets that traffic.
fn ensure_no_findings(chip: &mut Chip) -> Result<()> {
    if let Some(finding) = chip.findings().next() {
        bail!("{}: {}", chip.part(), finding.message());
    }
    chip.drain_events().for_each(drop);
    Ok(())
}

/// Ends the traffic and starts a field, so that what was written becomes active.
pub fn settle(chip: &mut Chip) -> Result<()> {
    chip.finish();
    chip.vd();
    ensure_no_findings(chip)
}
