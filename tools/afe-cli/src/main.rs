//! `afe`: decode, encode and draw the serial traffic of CCD front ends.

mod arguments;
mod capture;
mod command;
mod console;
mod driver;
mod input;
mod map;
mod name;
mod number;
mod power_up;
mod progress;
mod script;
mod target;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

use arguments::Command;
use console::Console;

const BREAKS_A_RULE: u8 = 1;
/// Also what clap exits with for a wrong call.
const UNREADABLE: u8 = 2;

fn main() -> ExitCode {
    let command = Command::parse();
    let mut console = Console::new();
    match command::run(command, &mut console).and_then(|()| Ok(console.flush()?)) {
        Err(error) if !is_broken_pipe(&error) => {
            console.remark(format_args!("error: {error:#}"));
            UNREADABLE.into()
        }
        _ if console.findings() > 0 => BREAKS_A_RULE.into(),
        _ => ExitCode::SUCCESS,
    }
}

fn is_broken_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
