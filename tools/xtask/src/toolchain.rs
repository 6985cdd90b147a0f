//! Runs Cargo for a target, with whichever compiler on this machine can build for it.

use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const CORTEX_M0: &str = "thumbv6m-none-eabi";
pub const CORTEX_M4: &str = "thumbv7em-none-eabihf";

/// Where Debian's `rust-web-src` puts the source of `core`.
const DEBIAN_CORE: &str = "/usr/lib/rustlib/src/rust/library/core";

/// The root of the repository.
pub fn root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.ancestors().nth(2).expect("xtask is in tools/")
}

/// One directory for all cross-builds, so that they share `core` and the procedural macros.
pub fn build_dir() -> PathBuf {
    root().join("target/cross")
}

/// Runs a command to its end.
pub fn run(command: &mut Command) -> Result<()> {
    output(command.stdout(Stdio::inherit())).map(drop)
}

/// Runs a command to its end, and returns what it printed.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot start {command:?}"))?;
    ensure!(output.status.success(), "{command:?} ended with {}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}

/// `cargo SUBCOMMAND` in release mode, for `target` or else for the host.
///
/// The default compiler is used if it has the target installed. Otherwise Debian's compiler
/// builds `core` from source.
pub fn cargo(subcommand: &str, target: Option<&str>) -> Result<Command> {
    let mut command = match target {
        Some(target) if !is_installed(target)? => debian_cargo(subcommand, target)?,
        _ => {
            let mut command = Command::new("cargo");
            command.arg(subcommand);
            command
        }
    };
    command
        .args(["--release", "--quiet"])
        .args(target.map(|target| format!("--target={target}")))
        .env("CARGO_TARGET_DIR", build_dir())
        // Debug information changes no code, and doubles the time of a build.
        .env("CARGO_PROFILE_RELEASE_DEBUG", "false")
        // These would replace the linker arguments in a project's `.cargo/config.toml`.
        .env_remove("RUSTFLAGS")
        .env_remove("CARGO_ENCODED_RUSTFLAGS")
        .current_dir(root());
    Ok(command)
}

fn is_installed(target: &str) -> Result<bool> {
    let sysroot = output(Command::new("rustc").args(["--print", "sysroot"]))?;
    Ok(Path::new(sysroot.trim()).join("lib/rustlib").join(target).exists())
}

fn debian_cargo(subcommand: &str, target: &str) -> Result<Command> {
    ensure!(
        Path::new(DEBIAN_CORE).exists(),
        "no compiler for {target}: run `rustup target add {target}`, \
         or install the Debian packages that .ci/run lists"
    );
    // Cargo would look for `cargo-clippy` among rustup's programs first.
    let program = if subcommand == "clippy" { "/usr/bin/cargo-clippy" } else { "/usr/bin/cargo" };
    let mut command = Command::new(program);
    command
        .args([subcommand, "-Zbuild-std=core"])
        .env("CARGO", "/usr/bin/cargo")
        .env("RUSTC", "/usr/bin/rustc")
        .env("RUSTC_BOOTSTRAP", "1");
    Ok(command)
}

/// A Cargo project under `examples/firmware`.
#[derive(Clone, Copy)]
pub struct Project {
    pub name: &'static str,
    /// `None` for the host.
    target: Option<&'static str>,
}

impl Project {
    pub const BENCH: Self = Self::new("bench", Some(CORTEX_M0));
    pub const MICROBIT: Self = Self::new("microbit", Some(CORTEX_M0));
    pub const CAMERA: Self = Self::new("camera", Some(CORTEX_M0));
    pub const BOARDS: [Self; 5] = [
        Self::CAMERA,
        Self::MICROBIT,
        Self::new("rp2040", Some(CORTEX_M0)),
        Self::new("stm32f4", Some(CORTEX_M4)),
        Self::new("linux", None),
    ];

    const fn new(name: &'static str, target: Option<&'static str>) -> Self {
        Self { name, target }
    }

    pub fn dir(self) -> PathBuf {
        root().join("examples/firmware").join(self.name)
    }

    /// `cargo SUBCOMMAND` in the project's directory, with the versions in its lock file.
    pub fn cargo(self, subcommand: &str) -> Result<Command> {
        let mut command = cargo(subcommand, self.target)?;
        command.arg("--locked").current_dir(self.dir());
        Ok(command)
    }

    /// Where a build puts one of the project's programs.
    pub fn image(self, program: &str) -> PathBuf {
        build_dir().join(self.target.unwrap_or_default()).join("release").join(program)
    }
}
