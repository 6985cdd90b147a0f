//! One module for each command.

mod decode;
mod encode;
mod gain;
mod map;
mod plot;

use anyhow::Result;

use crate::arguments::Command;
use crate::console::Console;

pub fn run(command: Command, console: &mut Console) -> Result<()> {
    match command {
        Command::Decode(arguments) => decode::run(&arguments, console),
        Command::Encode(arguments) => encode::run(&arguments, console),
        Command::Plot(arguments) => plot::run(&arguments, console),
        Command::Gain(arguments) => gain::run(&arguments, console),
        Command::Map(arguments) => map::run(&arguments, console),
    }
}
