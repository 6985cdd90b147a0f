//! `afe encode`

use std::convert::Infallible;
use std::io::{self, Write};

use afe_common::{BitBang, Frame, Limits, Script, Spi, Transport};
use afe_sim::{Bench, PartId};
use anyhow::{Context, Result, ensure};

use crate::arguments::{Encode, EncodeFormat, Via};
use crate::console::Console;
use crate::input::{self, Input};
use crate::script;
use crate::target::Target;

const FRAMING: &str = "Send each frame with the latch low, and each byte MSB first.";

pub fn run(arguments: &Encode, console: &mut Console) -> Result<()> {
    let &Encode { script: ref path, ref device, via, format, power_up, ref name, ref system } =
        arguments;
    let has_arrays = matches!(format, EncodeFormat::Rust | EncodeFormat::C);
    ensure!(has_arrays || name.is_none(), "--name is for --format c or rust, which have arrays");
    let mut target = Target::new(device, system, Some(path), console)?;
    let file = input::name(path);
    let text = Input::open(path).and_then(Input::into_text).with_context(|| file.clone())?;
    let play = if power_up { script::play_in_power_up } else { script::play };
    let words = play(&file, text, &mut target, console)?;
    let script = (target.driver.script)(&words)?;

    let mut recorder = Recorder { via, frames: Vec::new() };
    script.send(&mut recorder)?;
    let (frames, name) = (&recorder.frames, name.as_deref());
    match format {
        EncodeFormat::Vcd => write_vcd(script, device.part, via, console)?,
        EncodeFormat::Hex => write_hex(frames, console)?,
        EncodeFormat::Rust => write_rust(frames, name, console)?,
        EncodeFormat::C => write_c(frames, name.unwrap_or("afe"), console)?,
    }
    Ok(())
}

struct Recorded {
    clocks: usize,
    bytes: Vec<u8>,
}

impl Recorded {
    fn listed(&self, prefix: &str, separator: &str) -> String {
        let bytes = self.bytes.iter().map(|byte| format!("{prefix}{byte:02X}"));
        bytes.collect::<Vec<_>>().join(separator)
    }
}

struct Recorder {
    via: Via,
    frames: Vec<Recorded>,
}

impl Transport for Recorder {
    type Error = Infallible;

    fn send(&mut self, frame: Frame<'_>) -> Result<(), Infallible> {
        let clocks = match self.via {
            Via::Spi => 8 * frame.bytes().len(),
            Via::Bitbang => frame.bit_len(),
        };
        self.frames.push(Recorded { clocks, bytes: frame.bytes().into() });
        Ok(())
    }

    fn limits(&self) -> Limits {
        match self.via {
            Via::Spi => Limits::WHOLE_BYTES,
            Via::Bitbang => Limits::EXACT_BITS,
        }
    }
}

fn write_hex(frames: &[Recorded], out: &mut Console) -> io::Result<()> {
    frames.iter().try_for_each(|frame| match frame.clocks % 8 {
        0 => writeln!(out, "{}", frame.listed("", " ")),
        _ => writeln!(out, "{} # {} bits", frame.listed("", " "), frame.clocks),
    })
}

fn write_rust(frames: &[Recorded], name: Option<&str>, out: &mut Console) -> io::Result<()> {
    let prefix = name.map(|name| name.to_uppercase() + "_").unwrap_or_default();
    writeln!(out, "/// Each frame's length in bits, and its bytes.\n/// {FRAMING}")?;
    writeln!(out, "pub const {prefix}FRAMES: &[(usize, &[u8])] = &[")?;
    for frame in frames {
        writeln!(out, "    ({}, &[{}]),", frame.clocks, frame.listed("0x", ", "))?;
    }
    writeln!(out, "];")
}

fn write_c(frames: &[Recorded], name: &str, out: &mut Console) -> io::Result<()> {
    writeln!(out, "/* {FRAMING} */\n#include <stdint.h>\n")?;
    writeln!(out, "/* One frame a line. Each starts on a new byte. */")?;
    writeln!(out, "static const uint8_t {name}_bytes[] = {{")?;
    for frame in frames {
        writeln!(out, "    {},", frame.listed("0x", ", "))?;
    }
    writeln!(out, "}};\n\nstatic const uint16_t {name}_frame_bits[] = {{")?;
    for line in frames.chunks(16) {
        let lengths: Vec<_> = line.iter().map(|frame| frame.clocks.to_string()).collect();
        writeln!(out, "    {},", lengths.join(", "))?;
    }
    writeln!(out, "}};")
}

fn write_vcd(script: Script<'_>, part: PartId, via: Via, out: &mut Console) -> Result<()> {
    let bench = Bench::new(part);
    match via {
        Via::Spi => script.send(&mut Spi::new(bench.spi()))?,
        Via::Bitbang => {
            script.send(&mut BitBang::new(
                bench.sck(),
                bench.sdata(),
                bench.sl(),
                bench.delay(),
            ))?;
        }
    }
    Ok(bench.write_vcd(out)?)
}
