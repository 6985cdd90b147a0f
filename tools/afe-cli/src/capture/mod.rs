//! Logic-analyser captures, played to a chip model one change at a time.

mod csv;
mod session;
mod time;
mod vcd;
mod wires;

use std::io;

use afe_sim::{Chip, Event, Pins};
use anyhow::{Context, Result, bail};

pub use time::seconds;

use crate::arguments::Probes;
use crate::console::Console;
use crate::input::{Input, Text};
use time::Place;

/// The levels of the wires from one moment on.
struct Sample {
    time_ps: Option<i64>,
    /// How much longer than it shows an interval that ends here may have been.
    resolution_ps: Option<u64>,
    pins: Pins,
}

type Sink<'a> = dyn FnMut(Sample) -> Result<()> + 'a;

/// A file format's reader, past the header.
trait Samples {
    /// Gives the first levels and then every change, in order of time.
    fn play(&mut self, sink: &mut Sink<'_>) -> Result<()>;
}

/// A reader, and the names of the channels that it takes for clock, data and latch.
type Opened = (Box<dyn Samples>, [String; 3]);

pub struct Capture {
    name: String,
    samples: Box<dyn Samples>,
    channels: [String; 3],
}

impl Capture {
    pub fn is_in(text: &Text) -> bool {
        vcd::is_in(text) || csv::separator(text).is_some()
    }

    /// Reads the header and finds the wires.
    pub fn open(name: &str, input: Input, probes: &Probes) -> Result<Self> {
        let open = || match input {
            Input::Zip(file) => session::open(file, probes),
            Input::Text(text) if vcd::is_in(&text) => vcd::open(text, probes),
            Input::Text(text) if text.head().trim().is_empty() => bail!("the file is empty"),
            Input::Text(text) => match csv::separator(&text) {
                Some(separator) => csv::open(text, separator, probes),
                None => bail!(
                    "this is not a capture: expected a sigrok session, a VCD, \
                     or a CSV with the levels of three or more channels"
                ),
            },
        };
        let (samples, channels) = open().context(name.to_owned())?;
        Ok(Self { name: name.into(), samples, channels })
    }

    /// The names of the channels taken for clock, data and latch.
    pub fn channels(&self) -> &[String; 3] {
        &self.channels
    }

    /// Plays it all, reports the findings and notes, and gives each event to `show` with its time
    /// in the capture. Returns how finely timing was judged, in picoseconds, if it was.
    pub fn play(
        mut self,
        chip: &mut Chip,
        console: &mut Console,
        mut show: impl FnMut(&mut Console, Option<i64>, &Event) -> io::Result<()>,
    ) -> Result<Option<u64>> {
        let (file, [sck, _, sl]) = (&self.name, &self.channels);
        let mut drain = |chip: &mut Chip, time_ps| {
            chip.drain_events().try_for_each(|event| {
                console.report(Place { file, time_ps }, &event);
                show(console, time_ps, &event)
            })
        };
        let (mut now, mut resolution) = (None, None);
        let played = self.samples.play(&mut |Sample { time_ps, resolution_ps, pins }| {
            (now, resolution) = (time_ps, resolution_ps);
            chip.set_resolution_ps(resolution_ps.unwrap_or(u64::MAX));
            match time_ps {
                // Times before the trigger are negative, and the model's are not.
                Some(time_ps) => chip.pins(time_ps.abs_diff(i64::MIN), pins),
                None => chip.pins_untimed(pins),
            }
            Ok(drain(chip, now)?)
        });
        played.with_context(|| file.clone())?;
        chip.finish();
        drain(chip, now)?;

        if chip.clocks() == 0 {
            console.remark(format_args!("{file}: note: `{sck}` never rises while `{sl}` is low"));
        } else if now.is_none() {
            let note = "the file gives no times or sample rate, so timing is not judged";
            console.remark(format_args!("{file}: note: {note}"));
        }
        Ok(resolution)
    }
}
