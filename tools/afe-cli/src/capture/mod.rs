//! Captures, played to a chip model one change at a time.
//!
//! A reader for each family of layouts yields the same [`Sample`]s. Voltages become levels on the
//! way, and the diagnosis sees every sample before the model does.

mod archive;
mod csv;
mod decoded;
mod diagnosis;
mod framing;
mod sample;
mod time;
mod vcd;
mod volts;
mod wires;

use std::io;

use afe_sim::{Chip, Event, PartId};
use anyhow::{Context, Result, bail};

pub use diagnosis::Fault;
pub use time::seconds;

use crate::arguments::Probes;
use crate::console::Console;
use crate::input::{Input, Text, closed};
use diagnosis::Diagnosis;
use framing::Framing;
use sample::{Opened, Sample, When};
use time::Place;

/// Something that a capture shows.
#[derive(Clone, Copy)]
pub enum Seen<'a> {
    Chip(&'a Event),
    Wire(&'a Fault),
}

pub struct Capture {
    name: String,
    framing: Framing,
    opened: Opened,
}

impl Capture {
    pub fn is_in(text: &Text) -> bool {
        Format::of(text).is_some()
    }

    /// Reads the header and finds the wires.
    pub fn open(name: &str, input: Input, probes: &Probes, part: PartId) -> Result<Self> {
        let framing = Framing::of(part)?;
        let open = || {
            match input {
            Input::Zip(file) => archive::open(file, probes),
            Input::Text(text) => match Format::of(&text) {
                Some(Format::Vcd) => vcd::open(text, probes),
                Some(Format::Decoded(layout)) => decoded::open(text, layout, framing, probes),
                Some(Format::Csv { separator }) => csv::open(text, separator, probes),
                None if text.head().trim().is_empty() => bail!("the file is empty"),
                None => bail!(closed::advice(name.as_ref(), &[]).unwrap_or(
                    "this is not a capture: expected a sigrok or DSView session, a VCD, a table \
                     of decoded SPI words, or one CSV with the levels or voltages of all three wires"
                )),
            },
        }
        };
        Ok(Self { name: name.into(), framing, opened: open().context(name.to_owned())? })
    }

    /// The names of the channels taken for clock, data and latch. A table of decoded words has
    /// only the data's, and the others are empty.
    pub fn channels(&self) -> &[String; 3] {
        &self.opened.channels
    }

    /// Plays it all, reports the findings and notes, and gives each thing seen to `show` with its
    /// time in the capture. Returns how finely timing was judged, in picoseconds, if it was.
    pub fn play(
        self,
        chip: &mut Chip,
        console: &mut Console,
        mut show: impl FnMut(&mut Console, Option<i64>, Seen<'_>) -> io::Result<()>,
    ) -> Result<Option<u64>> {
        let (file, Opened { mut samples, channels, notes }) = (&self.name, self.opened);
        let note =
            |console: &mut Console, note: &str| console.remark(format!("{file}: note: {note}"));
        notes.iter().for_each(|text| note(console, text));

        let mut drain = |diagnosis: &mut Diagnosis, chip: &mut Chip, time_ps| {
            for fault in diagnosis.drain_faults() {
                console.count_finding(fault.is_finding());
                console.remark(format_args!("{}: {fault}", Place { file, time_ps: fault.time_ps }));
                show(console, fault.time_ps, Seen::Wire(&fault))?;
            }
            chip.drain_events().try_for_each(|event| {
                console.report(Place { file, time_ps }, &event);
                show(console, time_ps, Seen::Chip(&event))
            })
        };
        let mut diagnosis = Diagnosis::new(self.framing, chip.max_sck_hz());
        let mut now = When::Listed(None);
        let played = samples.play(&mut |Sample { when, pins }| {
            now = when;
            chip.set_resolution_ps(when.resolution_ps().unwrap_or(u64::MAX));
            diagnosis.pass(when, pins, |pins| match when {
                // Times before the trigger are negative, and the model's are not.
                When::Timed { ps, .. } => chip.pins(ps.abs_diff(i64::MIN), pins),
                When::Counted(_) | When::Listed(_) => chip.pins_untimed(pins),
            });
            Ok(drain(&mut diagnosis, chip, when.time_ps())?)
        });
        played.with_context(|| file.clone())?;
        diagnosis.finish();
        chip.finish();
        drain(&mut diagnosis, chip, now.time_ps())?;

        let [sck, _, sl] = &channels;
        if let Some(wire) = diagnosis.busier_than_the_clock() {
            let hint = "check which channel is which";
            note(console, &format!("`{}` changes more often than `{sck}`; {hint}", channels[wire]));
        }
        match now {
            _ if chip.clocks() == 0 && sck.is_empty() => note(console, "the table has no word"),
            _ if chip.clocks() == 0 => {
                note(console, &format!("`{sck}` never rises while `{sl}` is low"));
            }
            When::Timed { .. } => {}
            _ if sck.is_empty() => {}
            _ => note(
                console,
                "the file gives no real times or sample rate, so timing is not judged",
            ),
        }
        Ok(now.resolution_ps())
    }
}

/// The families of text files.
enum Format {
    Vcd,
    Decoded(decoded::Layout),
    Csv { separator: u8 },
}

impl Format {
    fn of(text: &Text) -> Option<Self> {
        if vcd::is_in(text) {
            return Some(Self::Vcd);
        }
        let csv = || csv::separator(text).map(|separator| Self::Csv { separator });
        decoded::Layout::of(text).map(Self::Decoded).or_else(csv)
    }
}
