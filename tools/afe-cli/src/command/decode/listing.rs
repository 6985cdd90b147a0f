//! The writes alone, in a form that can be played again.

use std::io::{self, Write};

use afe_sim::{Chip, Event};

use super::{Report, Resolution};
use crate::console::Console;
use crate::driver::Driver;

/// A write's address, data and comment.
fn columns(driver: &Driver, event: &Event) -> Option<[String; 3]> {
    let Event::Write(write) = event else { return None };
    let [address, data] = driver.hex((write.address(), write.data()));
    let name = write.register().map(|name| format!("{name}: ")).unwrap_or_default();
    Some([address, data, name + &write.meaning()])
}

pub struct Script(pub Driver);

impl Report for Script {
    fn begin(&mut self, _: &mut Console, _: &Chip, _: &[String; 3]) -> io::Result<()> {
        Ok(())
    }

    fn event(&mut self, out: &mut Console, _: Option<i64>, event: &Event) -> io::Result<()> {
        let Some([address, data, comment]) = columns(&self.0, event) else { return Ok(()) };
        writeln!(out, "{address} {data}  # {comment}")
    }

    fn end(&mut self, _: &mut Console, _: &Chip, _: Resolution) -> io::Result<()> {
        Ok(())
    }
}

pub struct Rust(pub Driver);

impl Report for Rust {
    fn begin(&mut self, out: &mut Console, _: &Chip, _: &[String; 3]) -> io::Result<()> {
        writeln!(
            out,
            "/// Replay with `Script::new::<{}>(WRITES)?.send(&mut transport)`.",
            self.0.path
        )?;
        writeln!(out, "pub const WRITES: &[(u16, u16)] = &[")
    }

    fn event(&mut self, out: &mut Console, _: Option<i64>, event: &Event) -> io::Result<()> {
        let Some([address, data, comment]) = columns(&self.0, event) else { return Ok(()) };
        writeln!(out, "    ({address}, {data}), // {comment}")
    }

    fn end(&mut self, out: &mut Console, _: &Chip, _: Resolution) -> io::Result<()> {
        writeln!(out, "];")
    }
}
