//! Value Change Dumps, from analysers, FPGAs and simulators.

mod header;
mod words;

use std::fmt;

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::sample::{Changes, Opened, Sample, Samples, Sink, When, logic_value};
use super::time::Tick;
use super::wires::{self, Candidate};
use crate::arguments::Probes;
use crate::console::quoted;
use crate::input::{self, Text};
use header::Header;
use words::Words;

pub fn is_in(text: &Text) -> bool {
    text.head().lines().any(|line| {
        let first = line.split_whitespace().next().unwrap_or_default().to_ascii_lowercase();
        matches!(&*first, "$date" | "$version" | "$comment" | "$timescale" | "$scope" | "$var")
    })
}

pub fn open(text: Text, probes: &Probes) -> Result<Opened> {
    let mut words = Words::new(text);
    let header = Header::read(&mut words).with_context(|| input::line(words.line))?;
    let candidates = wires::find_with_twins(&header.channels, probes, header.naming())?;
    let names = candidates.each_ref().map(|tied| tied[0].name.clone());
    let mut signals = Vec::new();
    for (wire, tied) in candidates.iter().enumerate() {
        for Candidate { tap, .. } in tied {
            let code = header.codes.iter().filter(|&(_, &source)| source == tap.source);
            let code = code.flat_map(|(code, _)| code.bytes()).collect();
            signals.push(Signal { code, bit: tap.bit as usize, wire, level: None });
        }
    }
    let period = probes.sample_rate.or(header.sample_rate).map(Tick::of_rate);
    let unit = header.unit(period);
    let dump = Dump {
        words,
        vector: Vec::new(),
        candidates,
        signals,
        unit,
        resolution_ps: unit.map(|unit| period.unwrap_or(unit).picos_in(unit)),
        now: Time::default(),
        changes: Changes::default(),
    };
    Ok(Opened::new(dump, names))
}

struct Dump {
    words: Words,
    /// The value that waits for its identifier code.
    vector: Vec<u8>,
    candidates: [Vec<Candidate<usize>>; 3],
    /// One for each candidate. A simulator can give one wire a code in each scope.
    signals: Vec<Signal>,
    unit: Option<Tick>,
    resolution_ps: Option<u64>,
    now: Time,
    changes: Changes,
}

struct Signal {
    code: Vec<u8>,
    bit: usize,
    wire: usize,
    level: Option<bool>,
}

impl Samples for Dump {
    fn play(&mut self, sink: &mut Sink<'_>) -> Result<()> {
        loop {
            if let Some(sample) = self.command().with_context(|| input::line(self.words.line))? {
                sink(sample)?;
            }
            if self.words.word.is_empty() {
                return Ok(());
            }
        }
    }
}

impl Dump {
    /// Changes at one time make one sample, which is complete when time moves on.
    fn command(&mut self) -> Result<Option<Sample>> {
        match self.words.begin()? {
            [] => return self.sample(),
            [b'#', time @ ..] => {
                let time = Time::parse(time)?;
                if time != self.now {
                    ensure!(time > self.now, "time goes back from {} to {time}", self.now);
                    let sample = self.sample();
                    self.now = time;
                    return sample;
                }
            }
            [b'$', keyword @ ..] => {
                // `$dumpvars` and its like hold changes, and the others only text.
                let keyword = keyword.to_ascii_lowercase();
                if keyword != b"end" && !keyword.starts_with(b"dump") {
                    self.words.arguments()?.context("the file ends inside a comment")?;
                }
            }
            [b'r' | b'R' | b's' | b'S', ..] => drop(self.code()?),
            [b'b' | b'B', value @ ..] | value @ [_] => {
                self.vector.clear();
                self.vector.extend(value);
                self.code()?;
                set(&mut self.signals, &self.words.word, &self.vector)?;
            }
            word => set(&mut self.signals, &word[1..], &word[..1])?,
        }
        Ok(None)
    }

    fn code(&mut self) -> Result<usize> {
        let length = self.words.advance()?.len();
        ensure!(length > 0, "the file ends inside a change");
        Ok(length)
    }

    fn sample(&mut self) -> Result<Option<Sample>> {
        let mut levels = [None; 3];
        self.signals.iter().rev().for_each(|signal| levels[signal.wire] = signal.level);
        if self.signals.len() > levels.len() {
            self.check_twins(levels)?;
        }
        let pins =
            self.changes.take(levels).map_err(|error| anyhow!("{error}, at {}", self.now))?;
        pins.map(|pins| Ok(Sample { when: self.when()?, pins })).transpose()
    }

    fn check_twins(&self, levels: [Option<bool>; 3]) -> Result<()> {
        let is_in_frame = self.signals.iter().any(|s| s.wire == 2 && s.level == Some(false));
        // At the start, a port may get its value a little after the net that drives it.
        let differs = |s: &&Signal| s.level != levels[s.wire] && self.now != Time::default();
        match self.signals.iter().find(differs).filter(|_| is_in_frame) {
            Some(&Signal { wire, .. }) => {
                bail!(wires::choose_between(wire, &self.candidates[wire]))
            }
            None => Ok(()),
        }
    }

    fn when(&self) -> Result<When> {
        let Time { whole, fraction } = self.now;
        let Some(unit) = self.unit else {
            return Ok(When::Counted(i64::try_from(whole).unwrap_or(i64::MAX)));
        };
        let ps = unit.times(whole)?.saturating_add((fraction * unit.picos() as f64).round() as i64);
        Ok(When::Timed { ps, resolution_ps: self.resolution_ps })
    }
}

/// A value that is shorter than its vector has zeros in front, or more of a leading `x` or `z`.
#[inline]
fn set(signals: &mut [Signal], code: &[u8], value: &[u8]) -> Result<()> {
    if let Some(&odd) = value.iter().find(|&&letter| logic_value(letter).is_none()) {
        bail!("unexpected character {}", quoted(&String::from_utf8_lossy(&[odd])));
    }
    let level = |letter: &u8| logic_value(*letter).flatten();
    for signal in signals.iter_mut().filter(|signal| signal.code.iter().eq(code)) {
        signal.level = match value.iter().rev().nth(signal.bit) {
            Some(letter) => level(letter),
            None => value.first().and_then(level).and(Some(false)),
        };
    }
    Ok(())
}

/// Migen writes times with decimals.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
struct Time {
    whole: u64,
    fraction: f64,
}

impl Time {
    #[inline]
    fn parse(word: &[u8]) -> Result<Self> {
        let digit = |&byte: &u8| char::from(byte).to_digit(10).map(u64::from);
        let (whole, decimals) = word.split_at(word.iter().take_while(|&&b| b != b'.').count());
        let parse = || {
            let mut digits = whole.iter().map(digit);
            let first = digits.next()??;
            let whole =
                digits.try_fold(first, |sum, digit| sum.checked_mul(10)?.checked_add(digit?))?;
            let mut digits = decimals.iter().skip(1).rev().map(digit);
            let fraction = digits.try_fold(0.0, |sum, digit| Some((sum + digit? as f64) / 10.0))?;
            Some(Self { whole, fraction })
        };
        parse().with_context(|| format!("{} is not a time", quoted(&String::from_utf8_lossy(word))))
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.fraction {
            0.0 => write!(f, "#{}", self.whole),
            fraction => write!(f, "#{}", self.whole as f64 + fraction),
        }
    }
}
