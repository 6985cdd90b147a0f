//! How `afe decode` copes with long captures. Needs `valgrind`, GNU `time` and `sigrok-cli`.
//!
//! Speed is held in instructions, which do not depend on what else the machine is doing. Seconds
//! are printed beside them and never judged.

#[path = "../tests/cli/analyser.rs"]
mod analyser;
#[allow(dead_code, reason = "one layout of each family is measured")]
#[path = "../tests/cli/instruments.rs"]
mod instruments;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};
use tempfile::TempDir;

use analyser::{FORMATS, Recording, Save, ti_frame};

const MAX_GROWTH: f64 = 11.0;
const MAX_PEAK_MB: f64 = 100.0;
/// What ten times the writes may add to the peak, which varies by itself from run to run.
const MAX_ADDED_MB: f64 = 1.5;
const MIN_SPEED_UP: f64 = 10.0;

const AFE: &[&str] = &[env!("CARGO_BIN_EXE_afe"), "decode", "--part=vsp2265", "--format=script"];
const SIGROK: &[&str] =
    &["sigrok-cli", "-P", "spi:clk=CLK:mosi=MOSI:cs=CS#", "-A", "spi=mosi-transfer", "-i"];

/// One layout for each of the other readers, and the writes in its long capture.
const OTHER_READERS: [((&str, Save), usize); 6] = [
    (("DSView session", Recording::dsview_session), 300_000),
    (("sigrok session, analog", Recording::analog_session), 10_000),
    (("Oscilloscope CSV", Recording::tektronix), 5_000),
    (("Logic 2 table", Recording::logic2_table), 300_000),
    (("PulseView annotations", Recording::annotations), 300_000),
    (("Bus Pirate log", Recording::bus_pirate), 300_000),
];

/// Samples from one write to the next: back to back, and 100 writes a second.
const BUSY: u64 = 12;
const IDLE: u64 = 240_000;

/// A file of gain writes on a 1 MHz clock, sampled at 24 MHz.
struct Capture {
    folder: TempDir,
    writes: usize,
}

impl Capture {
    fn new(save: Save, writes: usize, pause: u64) -> Result<Self> {
        let mut random = fastrand::Rng::with_seed(1);
        let frames: Vec<_> = (0..writes).map(|_| ti_frame(0x01, random.u16(..1024))).collect();
        let capture = Self { folder: TempDir::new()?, writes };
        fs::write(capture.file("capture"), save(&Recording::new(24, 12, pause, &frames)))?;
        Ok(capture)
    }

    fn file(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Runs `decoder` under `meter`, checks that it saw every write, and returns the report.
    fn run(&self, meter: &[&str], decoder: &[&str]) -> Result<String> {
        let output = Command::new(meter[0])
            .args([&meter[1..], decoder, &["capture"]].concat())
            .current_dir(&self.folder)
            .stdin(Stdio::null())
            .output()
            .with_context(|| format!("cannot run {}", meter[0]))?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let lines = output.stdout.iter().filter(|&&byte| byte == b'\n').count();
        ensure!(lines == self.writes, "{} shows {lines} of {} writes", decoder[0], self.writes);
        Ok(fs::read_to_string(self.file("report"))?)
    }

    fn instructions(&self, decoder: &[&str]) -> Result<f64> {
        let meter =
            ["valgrind", "--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=report"];
        let report = self.run(&meter, decoder)?;
        Ok(report.rsplit_once("summary:").context("valgrind gave no count")?.1.trim().parse()?)
    }

    /// CPU seconds, and megabytes at the peak.
    fn cost(&self, decoder: &[&str]) -> Result<(f64, f64)> {
        let report = self.run(&["time", "-f%U %S %M", "-oreport"], decoder)?;
        let figures: Result<Vec<f64>, _> = report.split_whitespace().map(str::parse).collect();
        let [user, system, kibibytes] = figures?[..] else { bail!("`time` printed {report:?}") };
        Ok((user + system, kibibytes * 1024.0 / 1e6))
    }
}

/// Each long capture holds several times [`MAX_ADDED_MB`], so a reader that kept it would fail.
fn scaling() -> Result<()> {
    println!(
        "| Format | Instructions for 10 x | Long capture | Time, 1/10 of it | Time | Peak memory |"
    );
    println!("|---|---|---|---|---|---|");
    let levels = FORMATS.into_iter().zip([300_000, 200_000, 50_000, 200_000]);
    for ((name, save), long) in levels.chain(OTHER_READERS) {
        let count = |writes| Capture::new(save, writes, BUSY)?.instructions(AFE);
        let growth = count(long / 50)? / count(long / 500)?;
        let (tenth, low_peak) = Capture::new(save, long / 10, BUSY)?.cost(AFE)?;
        let (seconds, peak) = Capture::new(save, long, BUSY)?.cost(AFE)?;
        let times = format!("{tenth:.2} s | {seconds:.2} s");
        println!("| {name} | {growth:.1} x | {long} writes | {times} | {peak:.1} MB |");
        ensure!(growth <= MAX_GROWTH, "{name}: over {MAX_GROWTH} x the instructions");
        ensure!(peak < MAX_PEAK_MB, "{name}: over {MAX_PEAK_MB} MB");
        ensure!(peak - low_peak < MAX_ADDED_MB, "{name}: memory grew from {low_peak:.1} MB");
    }
    Ok(())
}

/// The instructions are those that a longer capture adds, which leaves out sigrok's start-up.
fn against_sigrok() -> Result<()> {
    println!("\n| Session | Instructions, sigrok-cli / afe | Writes | sigrok-cli | afe |");
    println!("|---|---|---|---|---|");
    for (name, pause, counted, timed) in
        [("Busy", BUSY, 200, 30_000), ("Mostly idle", IDLE, 10, 500)]
    {
        let capture = |writes| Capture::new(Recording::session, writes, pause);
        let (short, longer, long) = (capture(1)?, capture(counted)?, capture(timed)?);
        let added =
            |decoder| anyhow::Ok(longer.instructions(decoder)? - short.instructions(decoder)?);
        let speed_up = added(SIGROK)? / added(AFE)?;
        let (theirs, ours) = (long.cost(SIGROK)?.0, long.cost(AFE)?.0);
        println!("| {name} | {speed_up:.0} x | {timed} | {theirs:.2} s | {ours:.2} s |");
        ensure!(speed_up >= MIN_SPEED_UP, "{name}: under {MIN_SPEED_UP} x sigrok-cli's speed");
    }
    Ok(())
}

fn main() -> Result<()> {
    // `cargo test --all-targets` also runs this, on a build that is not optimised.
    if std::env::args().any(|argument| argument == "--bench") {
        scaling()?;
        against_sigrok()?;
    }
    Ok(())
}
