//! Seeded sequences of legal and illegal calls between polls, over every loop, transport and burst
//! cap, with VD, bus errors, dropped futures and brown-outs at random points.
//!
//! `AFE_SEQUENCES` sets the number of sequences for each part.

use std::collections::BTreeMap;

use afe_common::{FrontEnd, Gain, Lsb};
use afe_sim::{Every, Fault, Moment};
use fastrand::Rng;

use super::camera::Camera;
use super::judge::{Call, Promise, Verdict};
use crate::rig::*;

for_each_part!(random_sequences_keep_the_promises);

fn random_sequences_keep_the_promises<S: Subject>() {
    let sequences = setting("AFE_SEQUENCES", 150);
    let mut breaches = BTreeMap::<_, Vec<_>>::new();
    for seed in 0..sequences {
        for promise in Sequence::new(seed).run::<S>(false).broken.into_keys() {
            breaches.entry(promise).or_default().push(seed);
        }
    }
    for (&promise, seeds) in &breaches {
        let (count, seed) = (seeds.len(), seeds[0]);
        let shortest = Sequence::new(seed).shrink::<S>(promise);
        let Sequence { via, max_burst, .. } = shortest;
        println!("{promise:?} is broken in {count} of {sequences} sequences. From seed {seed},");
        println!("over {via:?} with bursts of {max_burst}:");
        println!("{}", shortest.run::<S>(true).story.unwrap());
    }
    assert!(breaches.is_empty(), "{:?}", breaches.keys());
}

/// The numbers in a step are seeds, so that it means the same when others are taken away.
#[derive(Clone, Copy)]
enum Step {
    Change(u64),
    Levels(u64),
    Command(u64),
    Raw(u64),
    Hold(bool),
    Poll,
    Flush,
    FlushAsync {
        polls: usize,
    },
    Field,
    /// VD, or the readout, after this many more serial clocks.
    MidFrame {
        clocks: u64,
        is_readout: bool,
    },
    Inject {
        skip: u64,
        fault: Fault,
    },
    PowerUp,
    BrownOut,
}

#[derive(Clone)]
struct Sequence {
    via: Via,
    max_burst: u8,
    starts_running: bool,
    steps: Vec<Step>,
}

impl Sequence {
    fn new(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        // Each of these excuses the driver from something, so most sequences go without.
        let [has_mishaps, has_raw_writes, has_holds] = [3, 4, 5].map(|odds| rng.u8(..odds) == 0);
        let mut steps = Vec::new();
        for _ in 0..rng.usize(2..=10) {
            steps.push(match rng.u8(..10) {
                0 => Step::Levels(rng.u64(..)),
                1 => Step::Command(rng.u64(..)),
                2..5 if has_raw_writes => Step::Raw(rng.u64(..)),
                5..8 if has_holds => Step::Hold(rng.bool()),
                _ => Step::Change(rng.u64(..)),
            });
            if has_mishaps && rng.u8(..3) == 0 {
                steps.push(mishap(rng));
            }
            if rng.u8(..3) == 0 {
                let clocks = 1 + short_or_long(rng, 8) as u64;
                steps.push(Step::MidFrame { clocks, is_readout: rng.bool() });
            }
            match rng.u8(..16) {
                0 => steps.push(Step::Flush),
                1 => steps.push(Step::FlushAsync { polls: usize::MAX }),
                2 => steps.push(Step::Field),
                // A camera's loop: new levels and one poll in each field.
                3 => (0..8).for_each(|_| {
                    steps.extend([Step::Levels(rng.u64(..)), Step::Poll, Step::Field]);
                }),
                _ => steps.extend(vec![Step::Poll; short_or_long(rng, 5)]),
            }
        }
        let max_burst = if rng.bool() { u8::MAX } else { rng.u8(1..=9) };
        Self { via: Via::ALL[rng.usize(..3)], max_burst, starts_running: rng.u8(..8) > 0, steps }
    }

    fn run<S: Subject>(&self, narrates: bool) -> Verdict {
        let mut camera = Camera::<S>::new(S::chip(), S::CONFIG, self.via, self.max_burst);
        if self.starts_running {
            camera.flush();
        }
        if narrates {
            camera.judge().narrate();
        }
        self.steps.iter().for_each(|&step| take(step, &mut camera));
        camera.verdict()
    }

    /// Leaves out each step that the breach does not need.
    fn shrink<S: Subject>(mut self, promise: Promise) -> Self {
        for _ in 0..2 {
            for step in (0..self.steps.len()).rev() {
                let mut shorter = self.clone();
                shorter.steps.remove(step);
                if shorter.run::<S>(false).broken.contains_key(&promise) {
                    self = shorter;
                }
            }
        }
        self
    }
}

fn short_or_long(rng: &mut Rng, max_bits: u32) -> usize {
    let bits = rng.u32(..=max_bits);
    rng.usize(..=1 << bits)
}

fn mishap(rng: &mut Rng) -> Step {
    let moment = [Moment::Before, Moment::During(rng.u32(..40)), Moment::After][rng.usize(..3)];
    let skip = short_or_long(rng, 7) as u64;
    match rng.u8(..7) {
        0 => Step::PowerUp,
        1 => Step::BrownOut,
        2 => Step::FlushAsync { polls: short_or_long(rng, 10) },
        3 | 4 => Step::Inject { skip, fault: Fault::Hang(moment) },
        _ => Step::Inject { skip, fault: Fault::Fail(moment) },
    }
}

fn take<S: Subject>(step: Step, camera: &mut Camera<S>) {
    match step {
        Step::Change(seed) => change(camera, &mut Rng::with_seed(seed)),
        Step::Levels(seed) => {
            let rng = &mut Rng::with_seed(seed);
            let codes = (rng.u16(..=S::GAIN.max_code()), rng.u16(..=S::BLACK_LEVEL.max_code()));
            camera.call(|afe| S::set_levels(afe, codes.0, codes.1).map(|()| Call::Setting));
        }
        Step::Command(seed) => camera
            .call(|afe| Ok(S::command(afe, seed as usize)?.map_or(Call::Setting, Call::Command))),
        Step::Raw(seed) => {
            let (rng, chip) = (&mut Rng::with_seed(seed), camera.bench.chip());
            let register = rng.choice(chip.registers()).unwrap();
            let address = register.address() + rng.u16(..u16::from(register.words()));
            let data = rng.u16(..1 << register.width().min(chip.word_bits()));
            drop(chip);
            let call = Call::Raw { address, data };
            _ = camera.try_call(|afe| afe.write_register(address, data).queue().map(|()| call));
        }
        Step::Hold(is_held) => camera.set_held(is_held),
        Step::Poll => camera.poll(),
        Step::Flush => camera.flush(),
        // A hung future never ends.
        Step::FlushAsync { polls } => camera.flush_async(polls.min(100_000)),
        Step::Field => next_field(&mut camera.bench.chip_mut()),
        Step::MidFrame { clocks, is_readout } => {
            let due = camera.bench.clocks() + clocks;
            camera.bench.clear_watchers();
            camera.bench.watch(Every::Clock, move |bench| match bench.clocks() == due {
                true if is_readout => bench.chip_mut().sensor_gate(),
                true => bench.chip_mut().vd_edge(),
                false => {}
            });
        }
        Step::Inject { skip, fault } => camera.bench.inject(skip, fault),
        Step::PowerUp => camera.power_up(),
        Step::BrownOut => camera.brown_out(),
    }
}

fn change<S: Subject>(camera: &mut Camera<S>, rng: &mut Rng) {
    _ = camera.try_call(|afe| {
        match rng.u8(..20) {
            0 => afe.set_gain(Gain::from_millidb(rng.i32(-10_000..50_000))).queue().map(drop),
            1 => afe.set_gain_saturating(Gain::from_millidb(rng.i32(..))).queue().map(drop),
            2 => afe.set_gain_code(rng.u16(..1200)).queue().map(drop),
            3 => afe.set_black_level(Lsb::new(rng.u16(..300))).queue().map(drop),
            4 => afe.standby().queue(),
            5 => afe.wake().queue().map(drop),
            6 => afe.set_config(&S::CONFIG).queue(),
            7 => afe.restore(S::driver((), S::CONFIG).save()?.as_ref()).queue(),
            _ => S::random_change(afe, rng),
        }
        .map(|()| Call::Setting)
    });
}
