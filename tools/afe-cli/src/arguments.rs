//! The command line.

use std::path::PathBuf;

use afe_sim::PartId;
use anyhow::{Context, Result, ensure};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{ArgGroup, Args, Parser, ValueEnum, value_parser};

use crate::number;

const STREAMS: &str = "\
`-` is standard input. Results go to standard output and findings to standard error.

Exit status:
  0  Clean
  1  Read, but it breaks a rule of the chip or has a fault on the wire. The result is still given
  2  Unreadable, or a wrong call";

const SCRIPTS: &str = "\
A script has one write a line, and `#` starts a comment:
  0x04 0x20        # address and data
  ccdgain = 150    # a whole register, by its datasheet name
  ccdgain = 12 dB  # the main gain";

const MAPS: &str = "\
Fill in the addresses from your datasheet, in hexadecimal with a mark: 0x01D, x01D or 01Dh.
A row with no address is left out. `offset` is the register's lowest bit in its word, and
`default` the value that a config starts from.

To add a register that the driver does not know, give it a `stage` of the power-up: first,
after_reset, configure, after_configure, after_enable or last.";

/// Decode, encode and draw the serial traffic of CCD front ends.
#[derive(Parser)]
#[command(name = "afe", version, after_help = STREAMS)]
pub enum Command {
    /// Show the writes in a capture, the rules they break and the final state
    #[command(after_help = STREAMS)]
    Decode(Decode),
    /// Turn a script into the frames on the wire
    #[command(after_help = format!("{SCRIPTS}\n\n{STREAMS}"))]
    Encode(Encode),
    /// Draw one pixel period, each kind of line and one field as an SVG
    #[command(after_help = format!("{SCRIPTS}\n\n{STREAMS}"))]
    Plot(Plot),
    /// Convert between the main amplifier's gain and its code. Prints CODE, a tab and the dB
    Gain(Gain),
    /// Make or check an AD9891/AD9895 register map
    #[command(after_help = MAPS)]
    Map(Map),
}

#[derive(Args)]
pub struct Decode {
    /// A session (.sr, .dsl), a VCD, a CSV of levels or voltages, or a list of decoded SPI words
    pub capture: PathBuf,
    #[command(flatten)]
    pub device: Device,
    /// What to print
    #[arg(long, value_enum, ignore_case = true, default_value = "table")]
    pub format: DecodeFormat,
    #[command(flatten)]
    pub probes: Probes,
    #[command(flatten)]
    pub system: System,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum DecodeFormat {
    /// Each write with its time and meaning, then the final state
    Table,
    /// The writes, for `afe encode` and `afe plot`
    Script,
    /// Writes, findings and the final state, for programs
    Json,
    /// The writes, for a driver's `Script::new`
    Rust,
    /// The final state, as a driver's typed `CONFIG`. Needs --pixel-clock, and also reads a script
    Config,
}

#[derive(Args)]
pub struct Encode {
    /// The writes, in order
    pub script: PathBuf,
    #[command(flatten)]
    pub device: Device,
    /// What moves the pins
    #[arg(long, value_enum, ignore_case = true, default_value = "spi")]
    pub via: Via,
    /// What to print
    #[arg(long, value_enum, ignore_case = true, default_value = "hex")]
    pub format: EncodeFormat,
    /// Wrap the script in the part's whole power-up sequence, with defaults for what it leaves out
    #[arg(long)]
    pub power_up: bool,
    /// Name the arrays NAME_bytes and NAME_frame_bits in C, or NAME_FRAMES in Rust
    #[arg(long, value_name = "NAME", value_parser = identifier)]
    pub name: Option<String>,
    #[command(flatten)]
    pub system: System,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Via {
    /// A byte-wide, MSB-first, mode 0 controller: frames are padded to whole bytes
    Spi,
    /// GPIOs or an FPGA: no padding
    Bitbang,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum EncodeFormat {
    /// The bytes of one frame on each line
    Hex,
    /// The wires sck, sdata and sl
    Vcd,
    /// An array of frames
    Rust,
    /// An array of bytes, and one of frame lengths
    C,
}

#[derive(Args)]
pub struct Plot {
    /// The writes to draw the result of. The content tells which kind it is
    #[arg(value_name = "SCRIPT|CAPTURE")]
    pub input: PathBuf,
    #[command(flatten)]
    pub device: Device,
    /// Where the picture goes; `-` is standard output
    #[arg(short, long, value_name = "FILE.svg")]
    pub output: PathBuf,
    #[command(flatten)]
    pub probes: Probes,
    #[command(flatten)]
    pub system: System,
}

#[derive(Args)]
#[command(
    group(ArgGroup::new("wanted").required(true).args(["gain", "code", "table"])),
    override_usage = "afe gain --part <PART> <GAIN|--code <N>|--table>"
)]
pub struct Gain {
    /// Find the code nearest to this gain, such as 12, 18.5 dB or -3dB
    #[arg(allow_hyphen_values = true)]
    pub gain: Option<String>,
    /// The `dB` of an unquoted `12 dB`
    #[arg(hide = true, value_parser = ["dB"], ignore_case = true)]
    pub unit: Option<String>,
    #[command(flatten)]
    pub device: Device,
    /// Find the gain of this code
    #[arg(long, value_name = "N", value_parser = number::integer)]
    pub code: Option<u32>,
    /// List every code
    #[arg(long)]
    pub table: bool,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Map {
    /// Check this filled-in CSV and print it as Rust
    pub file: Option<PathBuf>,
    /// Print a CSV of every register that the driver can use, to fill in
    #[arg(long)]
    pub template: bool,
}

#[derive(Args)]
pub struct Device {
    /// The chip
    #[arg(long, ignore_case = true, value_parser = part())]
    pub part: PartId,
    /// Where an AD9891's or AD9895's registers are; see `afe map`
    #[arg(long, value_name = "FILE")]
    pub map: Option<PathBuf>,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Capture")]
pub struct Probes {
    /// The clock channel [default: SCK, SCLK, CLK, ...]
    #[arg(long, value_name = "NAME")]
    pub sck: Option<String>,
    /// The data channel [default: SDATA, SDIN, MOSI, ...]
    #[arg(long, value_name = "NAME")]
    pub sdata: Option<String>,
    /// The latch or select channel [default: SL, SLOAD, CS, ...]
    #[arg(long, value_name = "NAME")]
    pub sl: Option<String>,
    /// The analyser's rate, such as 24MHz, where the file does not give it
    #[arg(long, value_name = "HZ", value_parser = number::hertz)]
    pub sample_rate: Option<u64>,
    /// Where a scope's low ends and its high begins, such as 1.65V. Give it once, or for clock,
    /// data and latch in turn [default: midway between each wire's levels]
    #[arg(long, value_name = "VOLTS", value_parser = volts, allow_hyphen_values = true)]
    pub threshold: Vec<f32>,
    /// The word size that the analyser decoded a list with [default: from each word's digits]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=64))]
    pub word_bits: Option<u32>,
    /// The analyser decoded a list with each word's LSB first
    #[arg(long)]
    pub lsb_first: bool,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Camera (for real times, and the rules that depend on them)")]
pub struct System {
    /// The pixel rate, such as 24MHz
    #[arg(long, value_name = "HZ", value_parser = pixel_clock)]
    pub pixel_clock: Option<u32>,
    /// Pixels from one HD to the next, where no register sets them
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    pub line_pixels: Option<u16>,
    /// Lines from one VD to the next
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    pub field_lines: Option<u16>,
}

/// Also takes the name on the datasheet, such as TLV990-40.
fn part() -> impl TypedValueParser<Value = PartId> {
    let names =
        PartId::ALL.iter().map(|part| PossibleValue::new(part.id()).alias(part.to_string()));
    PossibleValuesParser::new(names).try_map(|name| name.parse::<PartId>())
}

fn identifier(text: &str) -> Result<String> {
    let is_plain = text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let starts_well = text.starts_with(|c: char| c.is_ascii_alphabetic());
    ensure!(is_plain && starts_well, "a name is a letter, and then letters, digits or underscores");
    Ok(text.into())
}

fn volts(text: &str) -> Result<f32> {
    let microvolts = match number::split_unit(text) {
        (number, unit) if matches!(&*unit, "" | "v") => number::decimal(number, 6),
        (number, unit) => number::decimal(number, 3).filter(|_| unit == "mv"),
    };
    Ok(microvolts.context("it is not a voltage such as 1.65V or 900mV")? as f32 / 1e6)
}

fn pixel_clock(text: &str) -> Result<u32> {
    number::hertz(text)?.try_into().ok().context("no part is that fast")
}
