//! The writes and the final state, for people.

use std::io::{self, Write};

use afe_sim::{Chip, Event};

use super::{Report, Resolution};
use crate::capture::seconds;
use crate::console::{Console, printable};
use crate::driver::Driver;

pub struct Table {
    driver: Driver,
    name_width: usize,
    writes: u64,
}

impl Table {
    pub fn new(driver: Driver) -> Self {
        Self { driver, name_width: 0, writes: 0 }
    }

    fn row(
        &self,
        out: &mut Console,
        [time, address, data, name, meaning]: [&str; 5],
    ) -> io::Result<()> {
        let width = self.name_width;
        writeln!(out, "{time:>13}  {address:<7}  {data:<5}  {name:<width$}  {meaning}")
    }
}

impl Report for Table {
    fn begin(&mut self, out: &mut Console, chip: &Chip, channels: &[String; 3]) -> io::Result<()> {
        let [sck, sdata, sl] = channels.each_ref().map(|name| printable(name));
        self.name_width = chip.registers().iter().map(|r| r.name().len()).max().unwrap_or(0);
        match &*sck {
            "" => writeln!(out, "{}: decoded words of {sdata}\n", chip.part())?,
            _ => writeln!(out, "{}: clock {sck}, data {sdata}, latch {sl}\n", chip.part())?,
        }
        self.row(out, ["Time [s]", "Address", "Data", "Register", "Meaning"])
    }

    fn event(&mut self, out: &mut Console, time_ps: Option<i64>, event: &Event) -> io::Result<()> {
        let Event::Write(write) = event else { return Ok(()) };
        self.writes += 1;
        let time = time_ps.map_or("-".into(), seconds);
        let [address, data] = self.driver.hex((write.address(), write.data()));
        self.row(out, [&time, &address, &data, write.register().unwrap_or("?"), &write.meaning()])
    }

    fn end(&mut self, out: &mut Console, chip: &Chip, resolution: Resolution) -> io::Result<()> {
        let (writes, frames, findings) = (self.writes, chip.frames(), out.findings());
        let timing = match resolution {
            Some(picos) => format!("judged to {} ns", picos as f64 / 1000.0),
            None => "not judged".into(),
        };
        writeln!(out, "\nState after the next VD\n{chip}\n")?;
        writeln!(
            out,
            "Writes: {writes}. Frames: {frames}. Broken rules: {findings}. Timing {timing}."
        )
    }
}
