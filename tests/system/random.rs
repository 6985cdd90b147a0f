//! Seeded sequences of legal and illegal calls, over every loop and transport, with bus errors,
//! dropped futures and brown-outs at random points.
//!
//! `AFE_SEQUENCES` sets the number of sequences for each part.

use std::panic::{AssertUnwindSafe, catch_unwind};

use afe_common::{Error, FrontEnd, Gain, Invalid, Lsb, nb};
use afe_sim::{Bench, Fault, Moment};
use fastrand::Rng;

use crate::rig::*;

for_each_part!(random_sequences_end_in_the_wanted_state);

fn random_sequences_end_in_the_wanted_state<S: Subject>() {
    let sequences = std::env::var("AFE_SEQUENCES").map_or(300, |count| count.parse().unwrap());
    for seed in 0..sequences {
        let outcome = catch_unwind(AssertUnwindSafe(|| run::<S>(seed)));
        assert!(outcome.is_ok(), "seed {seed}");
    }
}

fn run<S: Subject>(seed: u64) {
    let rng = &mut Rng::with_seed(seed);
    let bench = warm_bench::<S>(seed);
    let cap = if rng.bool() { u8::MAX } else { rng.u8(1..=9) };
    let mut afe = S::driver(Via::ALL[rng.usize(..3)].wires(&bench, cap), S::CONFIG);
    // Whether the bus and the chip have behaved since the driver was last in step.
    let mut healthy = true;

    for _ in 0..rng.usize(1..=10) {
        let before = (afe.config(), afe.is_synced(), bench.operations());
        if random_change::<S>(&mut afe, rng).is_err() {
            assert_eq!((afe.config(), afe.is_synced(), bench.operations()), before);
        }
        if rng.u8(..12) == 0 {
            bench.chip_mut().reset();
            afe.power_up().queue().unwrap();
            healthy = false;
        }
        if rng.u8(..5) == 0 {
            let moment =
                [Moment::Before, Moment::During(rng.u32(..40)), Moment::After][rng.usize(..3)];
            let fault = if rng.bool() { Fault::Fail(moment) } else { Fault::Hang(moment) };
            bench.inject(short_or_long(rng) as u64, fault);
        }
        healthy &= send_somehow::<S>(&mut afe, rng);
        bench.clear_faults();

        if afe.is_synced() {
            let broken = settle(&bench);
            assert!(!healthy || broken.is_empty(), "{broken:?}");
            assert_levels::<S>(&bench, &afe);
            healthy = true;
        }
    }

    afe.flush().send().unwrap();
    if healthy {
        assert_no_rule_broken(&bench);
    }
    assert_holds::<S>(&bench, afe.config());
    assert_levels::<S>(&bench, &afe);
}

fn short_or_long(rng: &mut Rng) -> usize {
    let bits = rng.u32(..12);
    rng.usize(..=1 << bits)
}

fn random_change<S: Subject>(afe: &mut S::Driver<Wires>, rng: &mut Rng) -> Result<(), Invalid> {
    match rng.u8(..14) {
        0 => afe.set_gain(Gain::from_millidb(rng.i32(-10_000..50_000))).queue().map(drop),
        1 => afe.set_gain_saturating(Gain::from_millidb(rng.i32(..))).queue().map(drop),
        2 => afe.set_gain_code(rng.u16(..1200)).queue().map(drop),
        3 => afe.set_black_level(Lsb::new(rng.u16(..300))).queue().map(drop),
        4 => afe.standby().queue(),
        5 => afe.wake().queue().map(drop),
        6 => afe.set_config(&S::CONFIG).queue(),
        _ => S::random_change(afe, rng),
    }
}

/// Runs one of the loops, perhaps not to its end. False if a frame failed or was dropped.
fn send_somehow<S: Subject>(afe: &mut S::Driver<Wires>, rng: &mut Rng) -> bool {
    let is_ok = |outcome| match outcome {
        Ok(()) => true,
        Err(Error::Bus(_)) => false,
        Err(other) => panic!("{other}"),
    };
    match rng.u8(..5) {
        0 => is_ok(afe.flush().send()),
        1 => poll_at_most(100_000, afe.flush().send_async()).is_some_and(is_ok),
        2 => poll_at_most(short_or_long(rng), afe.flush().send_async()).is_some_and(is_ok),
        _ => (0..short_or_long(rng).min(200)).all(|_| match afe.poll() {
            Err(nb::Error::Other(error)) => is_ok(Err(error)),
            _ => true,
        }),
    }
}

/// Checks the driver's figures against the model's own formulas.
fn assert_levels<S: Subject>(bench: &Bench, afe: &S::Driver<Wires>) {
    let chip = bench.chip();
    let gain = f64::from(afe.gain().unwrap().millidb()) / 1000.0;
    assert!((chip.gain_db().unwrap() - gain).abs() < 0.002);
    assert_eq!(chip.black_level(), Some(f64::from(afe.black_level().unwrap().quarters()) / 4.0));
}
