//! `--format config`: the state that some traffic leaves, as a Rust module for the part's driver.
//!
//! Nothing here knows which bits a setting has. The driver's getters propose typed calls, a real
//! builder tries each, and the words that they do not reach stay raw.

mod board;
mod call;
mod chain;
mod module;
mod parts;
#[cfg(test)]
mod tests;

use ad984x::{Ad9848, Ad9849};
use ad989x::{Ad9891, Ad9895};
use afe_common::Hertz;
use afe_sim::{Event, PartId};
use anyhow::{Context, Result, bail};

use crate::arguments::Decode;
use crate::capture::{Capture, Seen};
use crate::console::Console;
use crate::input::{self, Input};
use crate::script;
use crate::target::Target;
use board::{Board, Traffic};
use module::write;

pub fn run(arguments: &Decode, console: &mut Console) -> Result<()> {
    let Decode { capture: path, device, probes, system, .. } = arguments;
    let rate = system.pixel_clock.context("--format config needs --pixel-clock")?;
    let mut target = Target::new(device, system, Some(path), console)?;
    let mut traffic = Traffic::new(&target.chip);
    let name = input::name(path);
    match Input::open(path).with_context(|| name.clone())? {
        Input::Text(text) if !Capture::is_in(&text) => {
            let words = script::play(&name, text, &mut target, console)?;
            words.into_iter().for_each(|word| traffic.take(word));
        }
        input => {
            let capture = Capture::open(&name, input, probes, device.part)?;
            capture.play(&mut target.chip, console, |_, _, seen| {
                if let Seen::Chip(Event::Write(write)) = seen {
                    traffic.take((write.address(), write.data()));
                }
                Ok(())
            })?;
        }
    }

    let board = &Board { target, traffic, pixel_clock: Hertz::new(rate), system };
    Ok(match device.part {
        PartId::Vsp2264 => write(&parts::vsp2264(board)?, board, console),
        PartId::Vsp2265 => write(&parts::vsp2265(board)?, board, console),
        PartId::Tlv990 => write(&parts::tlv990(board)?, board, console),
        PartId::Ad9848 => write(&parts::ad984x::<Ad9848>(board)?, board, console),
        PartId::Ad9849 => write(&parts::ad984x::<Ad9849>(board)?, board, console),
        PartId::Ad9891 => write(&parts::ad989x::<Ad9891>(board)?, board, console),
        PartId::Ad9895 => write(&parts::ad989x::<Ad9895>(board)?, board, console),
        part => bail!("there is no driver for the {part}"),
    }?)
}
