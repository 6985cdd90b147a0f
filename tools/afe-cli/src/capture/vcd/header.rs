//! A VCD's declarations.

use std::collections::HashMap;

use anyhow::{Context, Result, ensure};

use super::words::Words;
use crate::capture::time::Tick;
use crate::capture::wires::{Channel, Naming};
use crate::console::quoted;
use crate::number;

const MAX_HEADER_MIB: usize = 16;
const UNFINISHED: &str = "the file ends before `$enddefinitions $end`";

#[derive(Default)]
pub struct Header {
    pub channels: Vec<Channel<usize>>,
    /// Each identifier code, and the `source` of its channels.
    pub codes: HashMap<String, usize>,
    unit: Option<Tick>,
    pub sample_rate: Option<u64>,
    writer: Writer,
    scopes: Vec<String>,
    scope_bytes: usize,
    /// What the one-bit signals take, and the vectors.
    bytes: [usize; 2],
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Writer {
    #[default]
    Simulator,
    Analyser,
    /// It numbers its samples, and calls them picoseconds.
    VivadoIla,
    /// Its times are real only if the user typed in the clock's period.
    SignalTap,
}

impl Header {
    pub fn read(words: &mut Words) -> Result<Self> {
        let mut header = Self::default();
        loop {
            let keyword = String::from_utf8_lossy(words.begin()?).to_ascii_lowercase();
            ensure!(!keyword.is_empty(), UNFINISHED);
            // Sigrok can put a `META` line first, and Migen can leave out `$enddefinitions`.
            match &*keyword {
                "$dumpvars" => return Ok(header),
                _ if keyword.starts_with('$') => {
                    let arguments = words.arguments()?.context(UNFINISHED)?;
                    if keyword == "$enddefinitions" {
                        return Ok(header);
                    }
                    header.declare(&keyword, &arguments)?;
                }
                _ => {}
            }
        }
    }

    /// The real length of the file's unit of time, if it is known.
    pub fn unit(&self, period: Option<Tick>) -> Option<Tick> {
        match self.writer {
            Writer::VivadoIla => period,
            Writer::SignalTap => period.and(self.unit),
            Writer::Simulator | Writer::Analyser => self.unit,
        }
    }

    pub fn naming(&self) -> Naming {
        if self.writer == Writer::Analyser { Naming::Probes } else { Naming::Design }
    }

    fn declare(&mut self, keyword: &str, arguments: &[String]) -> Result<()> {
        match (keyword, arguments) {
            ("$scope", [_, name @ ..]) => {
                let scope = name.join(" ") + ".";
                self.scope_bytes += size_of::<String>() + scope.len();
                self.scopes.push(scope);
            }
            ("$upscope", _) => {
                self.scope_bytes -= self.scopes.pop().map_or(0, |s| size_of::<String>() + s.len());
            }
            ("$var", [kind, width, code, name @ ..]) if !name.is_empty() && kind != "real" => {
                self.add(width.parse().unwrap_or(0), code, &name.join(" ").replace(" [", "["));
            }
            ("$timescale", _) => self.unit = Some(timescale(&arguments.concat())?),
            ("$comment" | "$version", _) => {
                let text = arguments.join(" ").to_lowercase();
                self.sample_rate = stated_rate(&text).or(self.sample_rate);
                if text.contains("quartus_vcd_export") {
                    self.writer = Writer::SignalTap;
                } else if ["acquisition", "sigrok", "saleae"].iter().any(|w| text.contains(w)) {
                    self.writer = Writer::Analyser;
                }
            }
            _ => {}
        }
        ensure!(
            (self.bytes[0] + self.scope_bytes) >> 20 < MAX_HEADER_MIB,
            "the names are over the limit of {MAX_HEADER_MIB} MiB"
        );
        Ok(())
    }

    /// Vectors beyond the limit are left out, since the wires are seldom among them.
    fn add(&mut self, width: i32, code: &str, name: &str) {
        let bytes = &mut self.bytes[usize::from(width > 1)];
        if width < 1 || *bytes >> 20 >= MAX_HEADER_MIB {
            return;
        }
        *bytes += size_of::<Channel<usize>>() + self.scope_bytes + code.len() + name.len();
        if name.eq_ignore_ascii_case("_trigger") || name.eq_ignore_ascii_case("_window") {
            self.writer = Writer::VivadoIla;
        }
        let next = self.codes.len();
        let source = *self.codes.entry(code.into()).or_insert(next);
        let mut channel = Channel::maybe_vector(name, source);
        channel.bits = (width > 1).then(|| channel.bits.unwrap_or((width - 1, 0)));
        self.channels.push(Channel { scope: self.scopes.concat(), ..channel });
    }
}

/// From sigrok's `Acquisition with 4/8 channels at 2 MHz`.
fn stated_rate(comment: &str) -> Option<u64> {
    let (_, rest) = comment.split_once("acquisition")?;
    number::hertz(rest.split_once("at")?.1).ok()
}

fn timescale(text: &str) -> Result<Tick> {
    let (count, unit) = number::split_unit(text);
    let count = count.strip_suffix(".0").unwrap_or(count).parse().ok();
    let tick = count.and_then(|count| Tick::of_unit(count, &unit));
    tick.with_context(|| format!("{} is not a timescale such as 10 ns", quoted(text)))
}
