//! Uses the crates as a stranger would: from outside the checkout, by git URL and as packages.

use crate::toolchain::{root, run};
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::Path;
use std::process::Command;

const LIBRARIES: [&str; 6] = ["afe-common", "ad984x", "ad989x", "tlv990", "vsp226x", "afe-sim"];
const TOOL: &str = "afe-cli";
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The git half sees what is committed, and the package half the working tree.
pub fn check() -> Result<()> {
    let outside = tempfile::tempdir()?;
    let url = format!("file://{}", root().display());
    let revision = output(Command::new("git").args(["rev-parse", "HEAD"]).current_dir(root()))?;
    let revision = revision.trim();

    let by_git = |_: &str| format!("git = {url:?}, rev = {revision:?}");
    test_programs(&outside.path().join("by-git"), by_git)?;
    println!("tested tests/outside against the git repository");

    let unpacked = outside.path().join("packages");
    package(&unpacked)?;
    let by_path = |name: &str| format!("path = {:?}", unpacked.join(format!("{name}-{VERSION}")));
    test_programs(&outside.path().join("by-package"), by_path)?;
    println!("packaged the seven crates, and tested tests/outside against the packages");

    run(cargo(outside.path())
        .args(["install", "--quiet", "--debug", "--locked", "--root", "."])
        .args(["--git", &url, "--rev", revision, TOOL]))?;
    let mut afe = Command::new(outside.path().join("bin/afe"));
    afe.args(["gain", "--part", "tlv990", "9dB"]).current_dir(outside.path());
    let answer = output(&mut afe)?;
    ensure!(answer == "200\t9.000\n", "the installed `afe` answered {answer:?}");
    println!("installed and ran afe");
    Ok(())
}

fn cargo(directory: &Path) -> Command {
    let mut command = Command::new("cargo");
    command.current_dir(directory).env("CARGO_TARGET_DIR", root().join("target/release-check"));
    command.env("CARGO_PROFILE_DEV_DEBUG", "false");
    command
}

fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

/// Runs `cargo package`, which builds each package, and unpacks the results in `directory`.
fn package(directory: &Path) -> Result<()> {
    let crates = || LIBRARIES.into_iter().chain([TOOL]);
    run(cargo(root())
        .args(["package", "--quiet", "--allow-dirty"])
        .args(crates().map(|name| format!("--package={name}"))))?;
    fs::create_dir(directory)?;
    for name in crates().map(|name| format!("{name}-{VERSION}")) {
        let archive = root().join(format!("target/release-check/package/{name}.crate"));
        run(Command::new("tar").arg("-xmzf").arg(archive).current_dir(directory))?;
        for file in ["LICENSE-APACHE", "LICENSE-MIT"] {
            let is_whole =
                fs::read(directory.join(&name).join(file))? == fs::read(root().join(file))?;
            ensure!(is_whole, "{name} lacks {file}");
        }
        ensure!(directory.join(&name).join("README.md").exists(), "{name} has no README");
    }
    Ok(())
}

/// Copies `tests/outside` to `directory`, and tests it with each of our crates from `source`.
fn test_programs(directory: &Path, source: impl Fn(&str) -> String) -> Result<()> {
    run(Command::new("cp").arg("-R").arg(root().join("tests/outside")).arg(directory))?;
    let patches = LIBRARIES.map(|name| format!("{name} = {{ {} }}\n", source(name))).concat();
    let manifest = directory.join("Cargo.toml");
    fs::write(&manifest, fs::read_to_string(&manifest)? + "\n[patch.crates-io]\n" + &patches)?;
    // Our lock file keeps a new release of some other crate from failing the check.
    fs::copy(root().join("Cargo.lock"), directory.join("Cargo.lock"))?;
    run(cargo(directory).args(["fmt", "--check"]))?;
    run(cargo(directory).args(["clippy", "--quiet", "--all-targets", "--", "--deny=warnings"]))?;
    run(cargo(directory).args(["test", "--quiet"]))
}
