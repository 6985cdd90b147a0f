//! The AD9849 driver's plans against a search of every plan that `docs/architecture.md` allows.
//!
//! The planner's own property test draws small layouts at random. This one uses the real chip,
//! with PREVENTUPDATE, and takes the facts about its registers from the chip model.

use crate::model;
use ad984x::{Ad9849, Config, Driver, Frame, FrontEnd, Hertz, Limits, Transport};
use afe_sim::{Chip, PartId, Write};
use anyhow::{Context, Result, ensure};
use std::collections::BTreeSet;
use std::convert::Infallible;
use std::num::NonZeroU8;

const PREVENTUPDATE: u16 = 0x19;
const FIELDVAL: u16 = 0x1E;
const TGCORE_RSTB: u16 = 0x26;

/// One step of the power-up sequence.
#[derive(Clone, Copy)]
struct Word {
    address: u16,
    is_upper_half: bool,
    waits_for_vd: bool,
    is_needed: bool,
}

impl Word {
    fn is_control(self) -> bool {
        [PREVENTUPDATE, TGCORE_RSTB].contains(&self.address)
    }

    fn may_be_sent(self) -> bool {
        self.is_needed || !(self.is_control() || self.address == FIELDVAL)
    }
}

/// The words of the driver's power-up, in order.
pub struct Sequence(Vec<Word>);

impl Sequence {
    pub fn new() -> Result<Self> {
        let mut chip = Chip::new(PartId::Ad9849);
        model::clock_in(&mut chip, &powered_up(NonZeroU8::MAX)?.release().frames);
        let word = |write: &Write| {
            let register = write.register().and_then(|name| chip.register(name));
            let register = register.context("the power-up writes a reserved address")?;
            Ok(Word {
                address: write.address(),
                is_upper_half: write.address() != register.address(),
                waits_for_vd: register.waits_for_vd(),
                is_needed: true,
            })
        };
        let words = chip.writes().map(word).collect::<Result<Vec<_>>>()?;
        let addresses: BTreeSet<_> = words.iter().map(|word| word.address).collect();
        ensure!(words.len() == addresses.len() + 2, "only the two controls may be written twice");
        Ok(Self(words))
    }

    /// The fewest clocks for all of it, with no cap.
    pub fn fewest_clocks(&self) -> u64 {
        fewest(&self.0, NonZeroU8::MAX)
    }

    /// Whether, under a random cap, the power-up and then a random group of registers go out in
    /// the fewest clocks.
    pub fn update_is_shortest(&self, seed: u64) -> Result<bool> {
        let mut rng = fastrand::Rng::with_seed(seed);
        let cap = NonZeroU8::try_from(if rng.bool() { rng.u8(1..=13) } else { u8::MAX })?;
        let mut afe = powered_up(cap)?;

        let (mut words, density) = (self.0.clone(), rng.f64().powi(3));
        let mut is_chosen = false;
        for word in &mut words {
            if !word.is_upper_half {
                is_chosen = !word.is_control() && rng.f64() < density;
            }
            word.is_needed = is_chosen;
            if is_chosen {
                afe.write_register(word.address, 0).queue()?;
            }
        }
        let waiting = words.iter().filter(|w| w.is_needed && w.waits_for_vd && !w.is_upper_half);
        let is_held = waiting.count() > 1;
        for word in words.iter_mut().filter(|word| word.address == PREVENTUPDATE) {
            word.is_needed = is_held;
        }

        afe.flush().send()?;
        let clocks = model::clocks(&afe.release().frames);
        Ok(clocks == fewest(&self.0, cap) + fewest(&words, cap))
    }
}

fn powered_up(cap: NonZeroU8) -> Result<Driver<Ad9849, Recorder>> {
    let config = Config::builder(Hertz::mhz(24)).build()?;
    let mut afe = Driver::new(Recorder { cap, frames: Vec::new() }, config);
    afe.power_up().send()?;
    Ok(afe)
}

/// Tries every frame at every word.
fn fewest(words: &[Word], cap: NonZeroU8) -> u64 {
    const IMPOSSIBLE: u64 = u32::MAX as u64;
    // The fewest clocks for the words before each index, with the last of them sent or skipped.
    let mut sent = vec![IMPOSSIBLE; words.len() + 1];
    let mut skipped = sent.clone();
    skipped[0] = 0;

    for (start, first) in words.iter().enumerate() {
        // The halves of a register share one fate.
        let either = sent[start].min(skipped[start]);
        let (to_send, to_skip) =
            if first.is_upper_half { (sent[start], skipped[start]) } else { (either, either) };
        if !first.is_needed {
            skipped[start + 1] = to_skip;
        }
        let run = words[start..].iter().take(cap.get().into()).zip(first.address..);
        let run = run.take_while(|(word, address)| word.address == *address && word.may_be_sent());
        for length in 1..=run.count() {
            let bits = 8 + 6 * length as u64;
            let clocks = bits.next_multiple_of(8);
            if clocks - bits < 6 {
                sent[start + length] = sent[start + length].min(to_send + clocks);
            }
        }
    }
    sent[words.len()].min(skipped[words.len()])
}

struct Recorder {
    cap: NonZeroU8,
    frames: Vec<Vec<u8>>,
}

impl Transport for Recorder {
    type Error = Infallible;

    fn send(&mut self, frame: Frame<'_>) -> Result<(), Infallible> {
        self.frames.push(frame.bytes().to_vec());
        Ok(())
    }

    fn limits(&self) -> Limits {
        Limits::WHOLE_BYTES.with_max_burst(self.cap)
    }
}
