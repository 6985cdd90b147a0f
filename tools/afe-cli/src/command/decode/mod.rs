//! `afe decode`

mod config;
mod json;
mod listing;
mod table;

use std::io;

use afe_sim::{Chip, Event};
use anyhow::{Context, Result};

use crate::arguments::{Decode, DecodeFormat};
use crate::capture::{Capture, Fault, Seen};
use crate::console::Console;
use crate::driver::Driver;
use crate::input::{self, Input};
use crate::target::Target;

/// How finely timing was judged, in picoseconds, if it was.
type Resolution = Option<u64>;

/// An output format. It prints as the capture plays, and keeps nothing that grows.
trait Report {
    /// `channels` are the names of clock, data and latch.
    fn begin(&mut self, out: &mut Console, chip: &Chip, channels: &[String; 3]) -> io::Result<()>;

    fn event(&mut self, out: &mut Console, time_ps: Option<i64>, event: &Event) -> io::Result<()>;

    /// Standard error has it too, so most formats leave it out.
    fn fault(&mut self, _: &mut Console, _: &Fault) -> io::Result<()> {
        Ok(())
    }

    fn end(&mut self, out: &mut Console, chip: &Chip, resolution: Resolution) -> io::Result<()>;
}

pub fn run(arguments: &Decode, console: &mut Console) -> Result<()> {
    let Decode { capture: path, device, format, probes, system } = arguments;
    let driver = Driver::of(device.part)?;
    let report: &mut dyn Report = match format {
        DecodeFormat::Table => &mut table::Table::new(driver),
        DecodeFormat::Script => &mut listing::Script(driver),
        DecodeFormat::Rust => &mut listing::Rust(driver),
        DecodeFormat::Json => &mut json::Json::default(),
        DecodeFormat::Config => return config::run(arguments, console),
    };
    let Target { mut chip, .. } = Target::new(device, system, Some(path), console)?;
    let name = input::name(path);
    let input = Input::open(path).with_context(|| name.clone())?;
    let capture = Capture::open(&name, input, probes, device.part)?;

    report.begin(console, &chip, capture.channels())?;
    let show = |out: &mut Console, time_ps, seen: Seen<'_>| match seen {
        Seen::Chip(event) => report.event(out, time_ps, event),
        Seen::Wire(fault) => report.fault(out, fault),
    };
    let resolution = capture.play(&mut chip, console, show)?;
    // A capture does not show VD, and the state of interest is the one that the next field gets.
    chip.vd();
    Ok(report.end(console, &chip, resolution)?)
}
