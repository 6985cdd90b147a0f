//! The shared core on its own. What needs a part is tested with the drivers.

mod black_level;
mod exposure;
mod gain;
mod messages;
mod ratio;
mod text;
mod word;

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
