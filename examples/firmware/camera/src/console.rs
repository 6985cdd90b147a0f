//! Commands from the UART, one a line. A line that is refused changes nothing.

use core::fmt::{self, Write};

use crate::board::{Flash, Uart};
use crate::{Camera, store, with_camera};
use ad984x::{FrontEnd, Gain, Invalid, Lsb};

const USAGE: &str = "try get NAME, set NAME VALUE, list, save or load";
const SETTINGS: [&str; 3] = ["gain", "black", "auto"];

type Line = heapless::String<48>;

enum Refusal {
    Console(&'static str),
    Driver(Invalid),
}

impl From<Invalid> for Refusal {
    fn from(invalid: Invalid) -> Self {
        Self::Driver(invalid)
    }
}

impl From<fmt::Error> for Refusal {
    fn from(_: fmt::Error) -> Self {
        Self::Console("the answer could not be printed")
    }
}

pub fn run(uart: &mut Uart, flash: &mut Flash) -> ! {
    loop {
        let _ = write!(uart, "> ");
        let _ = match read_line(uart).and_then(|line| obey(&line, uart, flash)) {
            Ok(()) => Ok(()),
            Err(Refusal::Console(why)) => writeln!(uart, "error: {why}"),
            Err(Refusal::Driver(why)) => writeln!(uart, "error: {why}"),
        };
    }
}

/// Reads to the end of the line even if it is refused, so that its tail is no command.
fn read_line(uart: &mut Uart) -> Result<Line, Refusal> {
    let (mut line, mut fault) = (Line::new(), None);
    loop {
        match uart.read() {
            Some(b'\n') => break,
            Some(b'\x08' | b'\x7f') if line.pop().is_some() => write!(uart, "\x08 \x08")?,
            Some(b'\x08' | b'\x7f') => {}
            Some(byte @ b' '..=b'~') => match line.push(byte.to_ascii_lowercase().into()) {
                Ok(()) => uart.write_char(byte.into())?,
                Err(_) => fault = Some("the line is too long"),
            },
            Some(_) => fault = Some("the line is not plain ASCII"),
            None => fault = Some("characters were lost"),
        }
    }
    writeln!(uart)?;
    fault.map_or(Ok(line), |why| Err(Refusal::Console(why)))
}

fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.trim().split_once(' ').unwrap_or((text.trim(), ""));
    (word, rest.trim())
}

fn obey(line: &str, uart: &mut Uart, flash: &mut Flash) -> Result<(), Refusal> {
    let (command, rest) = first_word(line);
    match (command, first_word(rest)) {
        ("", _) => {}
        ("get", (name, "")) if !name.is_empty() => get(name, uart)?,
        ("set", (name, value)) if !value.is_empty() => {
            set(name, value)?;
            get(name, uart)?;
        }
        ("list", ("", _)) => {
            SETTINGS.iter().try_for_each(|name| get(name, uart))?;
            let next = |index| with_camera(|camera| camera.afe.registers().nth(index));
            (0..).map_while(next).try_for_each(|register| writeln!(uart, "{register}"))?;
        }
        ("save", ("", _)) => {
            if !store::save(flash, &with_camera(|camera| camera.afe.config())) {
                return Err(Refusal::Console("the flash did not take it"));
            }
            writeln!(uart, "saved")?;
        }
        ("load", ("", _)) => {
            let settings = store::load(flash)?;
            with_camera(|camera| camera.afe.set_config(&settings).queue())?;
            writeln!(uart, "loaded")?;
        }
        _ => return Err(Refusal::Console(USAGE)),
    }
    Ok(())
}

fn get(name: &str, uart: &mut Uart) -> Result<(), Refusal> {
    let value: &dyn fmt::Display = match name {
        "gain" => &with_camera(|camera| camera.afe.gain())?,
        "black" => &with_camera(|camera| camera.afe.black_level())?,
        "auto" => &if with_camera(|camera| camera.exposure.is_on) { "on" } else { "off" },
        _ => &with_camera(|camera| camera.afe.read_named(name))?,
    };
    Ok(writeln!(uart, "{name} = {value}")?)
}

fn set(name: &str, value: &str) -> Result<(), Refusal> {
    match (name, value) {
        ("gain", _) => {
            let gain: Gain = value.parse()?;
            with_camera(|Camera { afe, exposure, .. }| {
                afe.set_gain(gain).queue().map(|_| exposure.is_on = false)
            })?;
        }
        ("black", _) => {
            let level: Lsb = value.parse()?;
            with_camera(|camera| camera.afe.set_black_level(level).queue())?;
        }
        ("auto", "on" | "off") => with_camera(|camera| camera.exposure.is_on = value == "on"),
        ("auto", _) => return Err(Refusal::Console("auto is on or off")),
        _ => {
            let code =
                value.parse().or(Err(Refusal::Console("a register takes a whole number")))?;
            with_camera(|camera| camera.afe.write_named(name, code).queue())?;
        }
    }
    Ok(())
}
