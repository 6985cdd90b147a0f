//! Cross-builds, emulator runs and benchmarks.

mod bench;
mod cross;
mod emulator;
mod model;
mod toolchain;

use clap::Parser;

/// Cross-builds, emulator runs and benchmarks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build the no_std crates for four architectures, and the board projects
    Cross,
    /// Run rustfmt and Clippy on the firmware projects
    Lint,
    /// Measure the drivers against hand-written code on an emulated Cortex-M0
    Bench,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Cross => cross::build(),
        Task::Lint => cross::lint(),
        Task::Bench => bench::run(),
    }
}
