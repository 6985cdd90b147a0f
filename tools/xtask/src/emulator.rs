//! Runs an image on QEMU's micro:bit, a Cortex-M0.

use anyhow::{Context, Result, bail, ensure};
use std::fs::File;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, io, thread};

/// Far above any real run: only firmware that hangs meets it.
const PATIENCE: Duration = Duration::from_secs(300);

/// The trace event that [`pin_change`] reads.
pub const PIN_CHANGES: &str = "nrf51_gpio_update_output_irq";

/// Reads `nrf51_gpio_update_output_irq line 23 value 1`. A pin that is not driven, at -1, gives
/// `None` for its level.
pub fn pin_change(line: &str) -> Option<(u8, Option<bool>)> {
    let (pin, value) = line.split_once(" line ")?.1.split_once(" value ")?;
    let value: i8 = value.parse().ok()?;
    Some((pin.parse().ok()?, (value >= 0).then_some(value == 1)))
}

pub struct Emulator {
    command: Command,
    image: PathBuf,
}

impl Emulator {
    pub fn new(image: &Path) -> Self {
        let mut command = Command::new("qemu-system-arm");
        command
            .args(["-machine", "microbit", "-display", "none"])
            .args(["-monitor", "none"])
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

    /// Starts the firmware, with sockets for its UART and for QEMU's test protocol. Returns the
    /// process and its log.
    pub fn start(mut self, uart: UnixStream, control: UnixStream) -> Result<(Child, File)> {
        self.command
            .args(["-chardev", "socket,id=uart,fd=0", "-serial", "chardev:uart"])
            .args(["-chardev", "socket,id=qtest,fd=1", "-qtest", "chardev:qtest"])
            .args(["-qtest-log", "none", "-accel", "tcg"])
            .stdin(OwnedFd::from(uart))
            .stdout(OwnedFd::from(control));
        self.spawn()
    }

    fn spawn(&mut self) -> Result<(Child, File)> {
        let path = self.image.with_extension("log");
        fs::write(&path, "")?;
        let log = File::open(&path)?;
        let qemu = self.command.arg("-D").arg(path).spawn();
        Ok((qemu.context("cannot start qemu-system-arm; is it installed?")?, log))
    }

    /// Runs the firmware until it exits with success, and returns QEMU's log.
    pub fn run(mut self) -> Result<String> {
        self.command.args(["-serial", "none"]);
        let (mut qemu, log) = self.spawn()?;
        let image = self.image.display();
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
        Ok(io::read_to_string(log)?)
    }
}
