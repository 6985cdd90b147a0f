//! The CSV tables of Saleae Logic and DSView.

use anyhow::{Context, Result, bail, ensure};

use super::List;
use super::bus::Bus;
use crate::arguments::Probes;
use crate::capture::framing::Framing;
use crate::capture::time::{Stamps, Tick};
use crate::console::quoted;
use crate::input::{self, Rows, Text};
use crate::name::folded;

/// How a table shows the latch.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Frames {
    /// Words with the same number in the marking column are one frame.
    Numbered,
    /// The marking column says `enable`, `result` or `disable`.
    Events,
    /// Each row is a frame.
    Rows,
    Unshown,
}

/// Headings are folded.
struct Vendor {
    /// A heading that the table must have.
    marking: &'static str,
    /// How the heading of the words ends, after `mosi`.
    words: &'static str,
    frames: Frames,
    radix: u32,
}

const VENDORS: [Vendor; 4] = [
    // Saleae Logic 1, and Logic 2's export of one analyser.
    Vendor { marking: "packetid", words: "", frames: Frames::Numbered, radix: 10 },
    // Logic 2's data table.
    Vendor { marking: "type", words: "", frames: Frames::Events, radix: 10 },
    // DSView.
    Vendor { marking: "timens", words: "transfer", frames: Frames::Rows, radix: 16 },
    Vendor { marking: "timens", words: "data", frames: Frames::Unshown, radix: 16 },
];

/// More words than this under one number mean that the analyser did not number its packets.
const MAX_WORDS_IN_PACKET: usize = 8;

pub fn separator(text: &Text) -> Option<u8> {
    let head = text.head().to_ascii_lowercase();
    let mut headers = head.lines().filter(|line| line.contains("mosi"));
    headers.find_map(|line| Rows::separator_in(line, |cells| recognise(cells, "mosi").is_some()))
}

/// The vendor, with the marking column and that of the words.
fn recognise(cells: &[&str], wire: &str) -> Option<(&'static Vendor, usize, usize)> {
    let headings: Vec<_> = cells.iter().map(|cell| folded(cell)).collect();
    VENDORS.iter().find_map(|vendor| {
        let ending = format!("{wire}{}", vendor.words);
        let marking = headings.iter().position(|heading| heading == vendor.marking)?;
        let words = headings.iter().position(|heading| heading.ends_with(&ending))?;
        let has_time = vendor.frames != Frames::Events || headings.iter().any(|h| h == "starttime");
        has_time.then_some((vendor, marking, words))
    })
}

pub struct Table {
    rows: Rows,
    header: Vec<String>,
    frames: Frames,
    radix: u32,
    marking: usize,
    words: usize,
    time: Option<(usize, Stamps)>,
    /// Logic 2's column of analysers, and the one that has been read from.
    analyser: Option<(usize, Option<String>)>,
    packet: Option<String>,
}

impl Table {
    pub fn open(text: Text, separator: u8, framing: Framing, probes: &Probes) -> Result<Self> {
        let mut preview = Rows::preview(&text, separator)?;
        let mut rows = Rows::new(text, separator);
        for rows in [&mut rows, &mut preview] {
            while recognise(&rows.cells(), "mosi").is_none() {
                ensure!(rows.advance()?, "the table has no header");
            }
        }
        let header: Vec<String> = rows.cells().into_iter().map(Into::into).collect();
        let wire = probes.sdata.as_deref().unwrap_or("mosi");
        let (vendor, marking, words) = recognise(&rows.cells(), &folded(wire))
            .with_context(|| format!("no column of words is named {}", quoted(wire)))?;

        let mut marks = Vec::new();
        while preview.advance().unwrap_or(false) {
            marks.push(preview.cell(marking).to_lowercase());
        }
        let shows_latch = match vendor.frames {
            Frames::Events => marks.iter().any(|mark| mark == "enable" || mark == "disable"),
            Frames::Numbered if marks.iter().all(|mark| *mark == marks[0]) => {
                marks.first().is_some_and(|mark| !mark.is_empty())
                    && (framing.has_bursts() || marks.len() <= MAX_WORDS_IN_PACKET)
            }
            _ => true,
        };
        let time = header.iter().enumerate().find_map(|(column, heading)| {
            let unit = match &*folded(heading) {
                "starttime" => Tick::SECOND,
                heading => Tick::of_unit(1, heading.strip_prefix("time")?)?,
            };
            Some((column, Stamps::new(unit.power_of_ten())))
        });
        let is_events = vendor.frames == Frames::Events;
        let analyser = header.iter().position(|heading| is_events && folded(heading) == "name");
        Ok(Self {
            rows,
            header,
            frames: if shows_latch || marks.is_empty() { vendor.frames } else { Frames::Unshown },
            radix: vendor.radix,
            marking,
            words,
            time,
            analyser: analyser.map(|column| (column, None)),
            packet: None,
        })
    }

    fn take(&mut self, bus: &mut Bus<'_, '_>) -> Result<()> {
        let (row, width) = (&self.rows, self.header.len());
        ensure!(row.width() <= width, "the row has {} cells, not {width}", row.width());
        let (mark, words) = (row.cell(self.marking), row.cell(self.words));
        let is = |event| self.frames == Frames::Events && mark.eq_ignore_ascii_case(event);
        if is("error") {
            bail!("the analyser reports an error; check its clock polarity, and export again");
        }
        let is_latch = is("enable") || is("disable");
        if words.is_empty() && !is_latch {
            // It is another analyser's row, or another wire's.
            ensure!(self.frames != Frames::Numbered && !is("result"), "the row has no word");
            return Ok(());
        }
        if let Some((column, first)) = &mut self.analyser {
            let name = row.cell(*column);
            let first = first.get_or_insert_with(|| name.into());
            ensure!(
                first == name,
                "the table has {} beside {}; export one",
                quoted(name),
                quoted(first)
            );
        }
        if self.frames == Frames::Numbered && self.packet.as_deref() != Some(mark) {
            bus.raise_latch()?;
            self.packet = Some(mark.into());
        }
        if let Some((column, stamps)) = &mut self.time {
            let time_ps = Some(stamps.picos(row.cell(*column))?);
            ensure!(time_ps >= bus.time_ps, "the time is earlier than in the row before");
            bus.time_ps = time_ps;
        }
        match self.frames {
            _ if is_latch => bus.raise_latch(),
            Frames::Rows => bus.transfer(words),
            _ => bus.word(words, self.radix),
        }
    }
}

impl List for Table {
    fn name(&self) -> String {
        self.header[self.words].clone()
    }

    fn has_frames(&self) -> bool {
        self.frames != Frames::Unshown
    }

    fn play(&mut self, bus: &mut Bus<'_, '_>) -> Result<()> {
        while self.rows.advance()? {
            self.take(bus).with_context(|| input::line(self.rows.line()))?;
        }
        if self.frames == Frames::Numbered { bus.raise_latch() } else { Ok(()) }
    }
}
