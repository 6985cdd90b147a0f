//! Value Change Dumps, from analysers and from simulators.

use std::io::{self, BufRead};

use afe_sim::Pins;
use anyhow::{Context, Result, anyhow, bail, ensure};
use vcd::{Command, IdCode, ParseError, Parser, Value};

use super::time::Tick;
use super::wires::{self, Channel};
use super::{Opened, Sample, Samples, Sink};
use crate::arguments::Probes;
use crate::console::quoted;
use crate::input::{self, Text};
use crate::number;

const MAX_HEADER_MIB: usize = 16;

pub fn is_in(text: &Text) -> bool {
    text.head().lines().any(|line| {
        let first = line.split_whitespace().next().unwrap_or_default().to_ascii_lowercase();
        matches!(&*first, "$date" | "$version" | "$comment" | "$timescale" | "$scope" | "$var")
    })
}

pub fn open(text: Text, probes: &Probes) -> Result<Opened> {
    let mut words = Words { text, line: 1 };
    let header = Header::read(&mut words).with_context(|| input::line(words.line))?;
    let (codes, names) = wires::find(&header.channels, probes)?;
    let period = probes.sample_rate.or(header.sample_rate).map(Tick::of_rate);
    let dump = Dump {
        parser: Parser::new(words.text),
        header_lines: words.line - 1,
        codes,
        unit: header.unit,
        resolution_ps: header.unit.map(|unit| period.unwrap_or(unit).picos_in(unit)),
        now: 0,
        levels: [None; 3],
        last: None,
    };
    Ok((Box::new(dump), names))
}

/// Read here and not by the `vcd` crate, which refuses the names with spaces that sigrok writes
/// and the `logic` variables of SystemVerilog.
#[derive(Default)]
struct Header {
    channels: Vec<Channel<IdCode>>,
    unit: Option<Tick>,
    sample_rate: Option<u64>,
}

impl Header {
    fn read(words: &mut Words) -> Result<Self> {
        let (mut header, mut scopes, mut size) = (Self::default(), Vec::new(), 0);
        loop {
            let (keyword, arguments) = words.declaration()?;
            match (&*keyword, &arguments[..]) {
                ("$enddefinitions", _) => return Ok(header),
                ("$scope", [_, name @ ..]) => {
                    scopes.push(name.join(" ") + ".");
                    size += size_of::<String>() + name.concat().len();
                }
                ("$upscope", _) => drop(scopes.pop()),
                ("$var", [_, width, code, name @ ..]) if width == "1" && !name.is_empty() => {
                    let source = code.parse().with_context(|| quoted(code))?;
                    let (scope, name) = (scopes.concat(), name.join(" ").replace(" [", "["));
                    size += size_of::<Channel<IdCode>>() + scopes.len() + scope.len() + name.len();
                    header.channels.push(Channel { scope, name, source });
                }
                ("$timescale", _) => header.unit = Some(timescale(&arguments.concat())?),
                ("$comment", _) => {
                    header.sample_rate = stated_rate(&arguments).or(header.sample_rate)
                }
                _ => {}
            }
            ensure!(
                size >> 20 < MAX_HEADER_MIB,
                "the names are over the limit of {MAX_HEADER_MIB} MiB"
            );
        }
    }
}

/// From sigrok's `Acquisition with 4/8 channels at 2 MHz`.
fn stated_rate(comment: &[String]) -> Option<u64> {
    let comment = comment.join(" ").to_lowercase();
    let (_, rest) = comment.split_once("acquisition")?;
    number::hertz(rest.split_once("at")?.1).ok()
}

fn timescale(text: &str) -> Result<Tick> {
    let (count, unit) = number::split_unit(text);
    let tick = count.parse().ok().and_then(|count| Tick::of_unit(count, &unit));
    tick.with_context(|| format!("{} is not a timescale such as 10 ns", quoted(text)))
}

struct Words {
    text: Text,
    line: u64,
}

impl Words {
    /// The next `$keyword`, in lower case, and the words up to its `$end`.
    fn declaration(&mut self) -> Result<(String, Vec<String>)> {
        self.text.allow_line();
        let keyword = loop {
            // Sigrok can put a `META` line first.
            let word = self.next()?.to_ascii_lowercase();
            if word.starts_with('$') {
                break word;
            }
        };
        let mut arguments = Vec::new();
        loop {
            match self.next()? {
                word if word.eq_ignore_ascii_case("$end") => return Ok((keyword, arguments)),
                word => arguments.push(word),
            }
        }
    }

    fn next(&mut self) -> Result<String> {
        let mut word = Vec::new();
        loop {
            match self.text.fill_buf()?.first() {
                None => bail!("the file ends before `$enddefinitions $end`"),
                Some(byte) if !byte.is_ascii_whitespace() => word.push(*byte),
                Some(_) if !word.is_empty() => return Ok(String::from_utf8_lossy(&word).into()),
                Some(&space) => self.line += u64::from(space == b'\n'),
            }
            self.text.consume(1);
        }
    }
}

struct Dump {
    parser: Parser<Text>,
    header_lines: u64,
    codes: [IdCode; 3],
    unit: Option<Tick>,
    resolution_ps: Option<u64>,
    now: u64,
    /// Clock, data and latch. `None` is `x` or `z`.
    levels: [Option<bool>; 3],
    last: Option<Pins>,
}

impl Samples for Dump {
    fn play(&mut self, sink: &mut Sink<'_>) -> Result<()> {
        loop {
            self.parser.reader().allow_line();
            let command = self.parser.next();
            let is_end = command.is_none();
            let line = self.header_lines + self.parser.line();
            if let Some(sample) = self.take(command).with_context(|| input::line(line))? {
                sink(sample)?;
            }
            if is_end {
                return Ok(());
            }
        }
    }
}

impl Dump {
    /// Changes at one time make one sample, which is complete when time moves on.
    fn take(&mut self, command: Option<io::Result<Command>>) -> Result<Option<Sample>> {
        match command.transpose().map_err(without_line)? {
            None => return self.sample(),
            Some(Command::Timestamp(time)) if time != self.now => {
                ensure!(time > self.now, "time goes back from #{} to #{time}", self.now);
                let sample = self.sample();
                self.now = time;
                return sample;
            }
            Some(Command::ChangeScalar(code, value)) => self.set(code, Some(value)),
            Some(Command::ChangeVector(code, values)) => self.set(code, values.iter().last()),
            Some(_) => {}
        }
        Ok(None)
    }

    fn set(&mut self, code: IdCode, value: Option<Value>) {
        if let Some(wire) = self.codes.iter().position(|&wire| wire == code) {
            self.levels[wire] = match value {
                Some(Value::V0) => Some(false),
                Some(Value::V1) => Some(true),
                _ => None,
            };
        }
    }

    /// An undriven bus is at rest, but an unknown level inside a frame leaves a bit unknown.
    fn sample(&mut self) -> Result<Option<Sample>> {
        let [sck, sdata, sl] = self.levels;
        let last = match (self.last, sck) {
            (Some(last), _) => last,
            (None, Some(sck)) => Pins { sck, ..Pins::IDLE },
            (None, None) if sl == Some(true) => Pins::IDLE,
            (None, None) => return Ok(None),
        };
        let pins = Pins {
            sck: sck.unwrap_or(last.sck),
            sdata: sdata.unwrap_or(last.sdata),
            sl: sl.unwrap_or(true),
        };
        let is_bit_unknown = sck.is_none() || (sdata.is_none() && pins.sck && !last.sck);
        ensure!(
            pins.sl || !is_bit_unknown,
            "the clock or data is x or z in a frame, at #{}",
            self.now
        );
        if self.last.replace(pins) == Some(pins) {
            return Ok(None);
        }
        let time_ps = self.unit.map(|unit| unit.times(self.now)).transpose()?;
        Ok(Some(Sample { time_ps, resolution_ps: self.resolution_ps, pins }))
    }
}

/// The parser's own line numbers leave out the header.
fn without_line(error: io::Error) -> anyhow::Error {
    match error.downcast::<ParseError>() {
        Ok(error) => anyhow!("{}", error.kind()),
        Err(error) => error.into(),
    }
}
