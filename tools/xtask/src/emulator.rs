//! Runs an image on QEMU's micro:bit, a Cortex-M0.

use anyhow::{Context, Result, bail, ensure};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

/// Far above any real run: only firmware that hangs meets it.
const PATIENCE: Duration = Duration::from_secs(300);

pub struct Emulator {
    command: Command,
    image: PathBuf,
}

impl Emulator {
    pub fn new(image: &Path) -> Self {
        let mut command = Command::new("qemu-system-arm");
        command
            .args(["-machine", "microbit", "-display", "none"])
            .args(["-monitor", "none", "-serial", "none"])
            .args(["-semihosting-config", "enable=on,target=native", "-kernel"])
            .arg(image)
            .stdin(Stdio::null());
        Self { command, image: image.to_owned() }
    }

    pub fn option(mut self, name: &str, value: &str) -> Self {
        self.command.args([name, value]);
        self
    }

    pub fn flag(mut self, name: &str) -> Self {
        self.command.arg(name);
        self
    }

    /// Puts `bytes` in memory before the first instruction.
    pub fn preload(self, address: u32, bytes: &[u8]) -> Result<Self> {
        let file = self.image.with_extension(format!("{address:x}.bin"));
        fs::write(&file, bytes)?;
        let file = file.display().to_string().replace(',', ",,");
        Ok(self.option("-device", &format!("loader,file={file},addr={address:#x},force-raw=on")))
    }

    /// Runs the firmware until it exits with success, and returns QEMU's log.
    pub fn run(mut self) -> Result<String> {
        let log = self.image.with_extension("log");
        let image = self.image.display();
        let mut qemu = (self.command.arg("-D").arg(&log).spawn())
            .context("cannot start qemu-system-arm; is it installed?")?;
        let started = Instant::now();
        let status = loop {
            if let Some(status) = qemu.try_wait()? {
                break status;
            }
            if started.elapsed() > PATIENCE {
                qemu.kill()?;
                qemu.wait()?;
                bail!("{image} was still running after {PATIENCE:?}");
            }
            thread::sleep(Duration::from_millis(10));
        };
        ensure!(status.success(), "{image} ended with {status}");
        Ok(fs::read_to_string(log)?)
    }
}
