//! Sigrok's annotations: PulseView's `900-1310 SPI: MOSI transfer: 04 B7`, and sigrok-cli's
//! `spi-1: 04 B7`.

use std::io::BufRead;

use anyhow::{Context, Result, ensure};

use super::List;
use super::bus::Bus;
use crate::arguments::Probes;
use crate::capture::time::Tick;
use crate::console::quoted;
use crate::input::{self, Text};

struct Line<'a> {
    /// The number of its last sample.
    end: Option<u64>,
    /// The decoder and its row, in lower case.
    label: String,
    words: &'a str,
}

impl<'a> Line<'a> {
    fn parse(line: &'a str) -> Option<Self> {
        let (label, words) = line.trim().rsplit_once(':')?;
        let samples = label.split_once(char::is_whitespace).and_then(|(samples, label)| {
            let (start, end) = samples.split_once('-')?;
            start.parse::<u64>().and(end.parse::<u64>()).ok().map(|end| (end, label))
        });
        let label = samples.map_or(label, |(_, label)| label).trim().to_lowercase();
        let is_bare = label.strip_prefix("spi-").is_some_and(|n| n.parse::<u8>().is_ok());
        let is_row = (samples.is_some() || label.starts_with("spi")) && label.contains(':');
        let words = words.trim().trim_matches('"');
        (is_bare || is_row).then(|| Self { end: samples.map(|(end, _)| end), label, words })
    }

    fn is_transfer(&self) -> bool {
        self.label.contains("transfer") || self.words.contains(char::is_whitespace)
    }

    /// Sigrok-cli prints only the row that it was asked for, and does not name it.
    fn is_of(&self, wire: &str) -> bool {
        !self.label.contains(':') || (self.label.contains(wire) && !self.label.contains("bit"))
    }
}

pub fn are_in(text: &Text) -> bool {
    let mut lines = text.head().lines().filter_map(Line::parse);
    lines.any(|line| {
        line.is_of("mosi") || line.label.contains("miso") || line.label.contains("mosi")
    })
}

pub struct Annotations {
    text: Text,
    wire: String,
    has_transfers: bool,
    period: Option<Tick>,
    /// That of the lines that are read.
    label: Option<String>,
}

impl Annotations {
    pub fn open(text: Text, probes: &Probes) -> Self {
        let wire = probes.sdata.as_deref().unwrap_or("mosi").to_lowercase();
        let lines = text.head().lines().filter_map(Line::parse);
        let mut lines = lines.filter(|line| line.is_of(&wire)).peekable();
        let has_transfers = lines.peek().is_none() || lines.any(|line| line.is_transfer());
        Self {
            text,
            wire,
            has_transfers,
            period: probes.sample_rate.map(Tick::of_rate),
            label: None,
        }
    }

    fn take(&mut self, text: &str, bus: &mut Bus<'_, '_>) -> Result<()> {
        let Some(line) = Line::parse(text) else {
            let is_title = self.label.is_none() || text.trim().is_empty();
            ensure!(is_title, "{} is not an annotation", quoted(text.trim()));
            return Ok(());
        };
        let is_other_row = line.label.contains(':') && line.is_transfer() != self.has_transfers;
        if !line.is_of(&self.wire) || is_other_row {
            return Ok(());
        }
        ensure!(
            line.words.len() != 1,
            "it has single bits among the words; ask sigrok-cli for `-A spi=mosi-transfer`"
        );
        let first = self.label.get_or_insert_with(|| line.label.clone());
        ensure!(
            *first == line.label,
            "it has {} beside {}; export one",
            quoted(&line.label),
            quoted(first)
        );
        bus.time_ps =
            self.period.zip(line.end).map(|(period, end)| period.times(end)).transpose()?;
        if self.has_transfers { bus.transfer(line.words) } else { bus.word(line.words, 16) }
    }
}

impl List for Annotations {
    fn name(&self) -> String {
        self.wire.to_uppercase()
    }

    fn has_frames(&self) -> bool {
        self.has_transfers
    }

    fn play(&mut self, bus: &mut Bus<'_, '_>) -> Result<()> {
        let mut line = String::new();
        for number in 1.. {
            line.clear();
            self.text.allow_line();
            if self.text.read_line(&mut line).with_context(|| input::line(number))? == 0 {
                break;
            }
            self.take(&line, bus).with_context(|| input::line(number))?;
        }
        Ok(())
    }
}
