//! Builds and lints the code that the host's `cargo build` does not reach.

use crate::toolchain::{CORTEX_M0, CORTEX_M4, Project, cargo, run};
use anyhow::Result;
use std::process::Command;

const NO_STD_CRATES: [&str; 5] = ["afe-common", "vsp226x", "tlv990", "ad984x", "ad989x"];
const RISC_V: &str = "riscv32imc-unknown-none-elf";
/// The one with a 16-bit `usize`.
const AVR: &str = "avr-none";

/// Builds the `no_std` crates for each target, then the board projects.
pub fn build() -> Result<()> {
    for target in [CORTEX_M0, CORTEX_M4, RISC_V, AVR] {
        for features in ["--no-default-features", "--all-features"] {
            run(cargo("build", Some(target))?
                .args(NO_STD_CRATES.map(|name| format!("--package={name}")))
                .arg(features)
                .env("CARGO_TARGET_AVR_NONE_RUSTFLAGS", "-Ctarget-cpu=atmega328p"))?;
        }
        println!("built the no_std crates for {target}, with no features and with all");
    }
    for board in Project::BOARDS {
        run(&mut board.cargo("build")?)?;
        println!("built examples/firmware/{}", board.name);
    }
    Ok(())
}

/// Runs rustfmt and Clippy on the firmware projects.
pub fn lint() -> Result<()> {
    for project in Project::BOARDS.into_iter().chain([Project::BENCH]) {
        run(Command::new("cargo").args(["fmt", "--check"]).current_dir(project.dir()))?;
        run(project.cargo("clippy")?.args(["--", "--deny=warnings"]))?;
        println!("linted examples/firmware/{}", project.name);
    }
    Ok(())
}
