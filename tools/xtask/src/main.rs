//! Cross-builds, emulator runs and benchmarks.

mod bench;
mod camera;
mod cross;
mod emulator;
mod image;
mod model;
mod qemu;
mod release;
mod sigrok;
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
    /// Run the micro:bit firmware in QEMU against the chip models
    Qemu,
    /// Run the reference camera in QEMU: console, exposure loop, saves and power cuts
    Camera,
    /// Check that sigrok-cli reads from bringup's waveforms what bringup reports
    Sigrok,
    /// Measure the drivers against hand-written code on an emulated Cortex-M0
    Bench(bench::Options),
    /// Package the crates, and use them and the afe command from outside the checkout
    Release,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Cross => cross::build(),
        Task::Lint => cross::lint(),
        Task::Qemu => qemu::run(),
        Task::Camera => camera::run(),
        Task::Sigrok => sigrok::run(),
        Task::Bench(options) => bench::run(options),
        Task::Release => release::check(),
    }
}
