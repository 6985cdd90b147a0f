//! Lists of SPI words that an analyser has already decoded, put back on three wires.

mod annotations;
mod bus;
mod bus_pirate;
mod table;

use anyhow::{Result, ensure};

use super::framing::Framing;
use super::sample::{Opened, Samples, Sink};
use crate::arguments::Probes;
use crate::input::Text;
use bus::{Bus, Settings};

#[derive(Clone, Copy)]
pub enum Layout {
    Table { separator: u8 },
    Annotations,
    BusPirate,
}

impl Layout {
    pub fn of(text: &Text) -> Option<Self> {
        let table = table::separator(text).map(|separator| Self::Table { separator });
        table
            .or_else(|| annotations::are_in(text).then_some(Self::Annotations))
            .or_else(|| bus_pirate::is_in(text).then_some(Self::BusPirate))
    }
}

/// A layout's reader, past the header.
trait List {
    /// The heading of the words.
    fn name(&self) -> String;

    /// Whether it says where the latch rose.
    fn has_frames(&self) -> bool;

    fn play(&mut self, bus: &mut Bus<'_, '_>) -> Result<()>;
}

pub fn open(text: Text, layout: Layout, framing: Framing, probes: &Probes) -> Result<Opened> {
    let list: Box<dyn List> = match layout {
        Layout::Table { separator } => {
            Box::new(table::Table::open(text, separator, framing, probes)?)
        }
        Layout::Annotations => Box::new(annotations::Annotations::open(text, probes)),
        Layout::BusPirate => Box::new(bus_pirate::Log(text)),
    };
    let order = if probes.lsb_first { "LSB first" } else { "MSB first, or else give --lsb-first" };
    let mut notes = vec![format!(
        "this is a list of decoded words, so timing is not judged; they are taken as sent {order}"
    )];
    let frame_bits = (!list.has_frames()).then(|| framing.shortest());
    if let Some(bits) = frame_bits {
        ensure!(
            !framing.has_bursts(),
            "the list does not say where each burst ends; give the analyser the latch as its \
             select, and export its transfers or the raw levels"
        );
        notes.push(format!(
            "the list does not show the latch, so it is cut after every {bits} bits"
        ));
    }
    let settings =
        Settings { word_bits: probes.word_bits, lsb_first: probes.lsb_first, frame_bits };
    let channels = [String::new(), list.name(), String::new()];
    Ok(Opened { notes, ..Opened::new(Replay { list, settings }, channels) })
}

struct Replay {
    list: Box<dyn List>,
    settings: Settings,
}

impl Samples for Replay {
    fn play(&mut self, sink: &mut Sink<'_>) -> Result<()> {
        self.list.play(&mut Bus::new(sink, self.settings))
    }
}
