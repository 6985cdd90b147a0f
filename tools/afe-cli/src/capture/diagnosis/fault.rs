//! Each fault of the wire, with its likely cause and what to change.

use std::fmt;

use super::pulses::Glitch;
use crate::capture::sample::When;

#[derive(Clone, Copy)]
pub enum Cause {
    ClockGlitch(Glitch),
    LatchGlitch(Glitch),
    ClockPhase,
    LatchPolarity,
    WordsRunTogether {
        bits: u64,
        kept: &'static str,
    },
    /// More than a word, in a way that may be meant.
    LongWord {
        bits: u64,
    },
    Undersampled {
        bits: u64,
    },
}

pub struct Fault {
    cause: Cause,
    pub time_ps: Option<i64>,
    /// Counted from 1, to place it where there is no time.
    frame: u64,
}

impl Fault {
    pub(super) fn new(cause: Cause, time_ps: Option<i64>, frame: u64) -> Self {
        Self { cause, time_ps, frame }
    }

    /// Its name in JSON, which never changes.
    pub fn kind(&self) -> &'static str {
        match self.cause {
            Cause::ClockGlitch(_) => "clock_glitch",
            Cause::LatchGlitch(_) => "latch_glitch",
            Cause::ClockPhase => "clock_phase",
            Cause::LatchPolarity => "latch_polarity",
            Cause::WordsRunTogether { .. } | Cause::LongWord { .. } => "surplus_bits",
            Cause::Undersampled { .. } => "undersampled",
        }
    }

    /// Otherwise it is a note.
    pub fn is_finding(&self) -> bool {
        !matches!(self.cause, Cause::LongWord { .. })
    }

    pub fn message(&self) -> String {
        let message = match self.cause {
            Cause::ClockGlitch(glitch) => format!(
                "{}, so the later bits of this serial frame may be shifted. Ringing or crosstalk \
                 is likely: shorten the probe's ground lead, and if it stays, put a series \
                 resistor at the clock's driver",
                pulse("clock", glitch)
            ),
            Cause::LatchGlitch(glitch) => format!(
                "{}, so the chip may load part of a word. Crosstalk or a floating line is likely: \
                 shorten the probe's ground lead, and if it stays, pull the latch up and route it \
                 away from the clock",
                pulse("latch", glitch)
            ),
            Cause::ClockPhase => "the data changes on the edge that samples it, throughout the \
                capture, so any bit may be its neighbour's. The SPI mode is likely wrong: use mode \
                0 (CPOL 0, CPHA 0), or set the data well before the clock's edge"
                .into(),
            Cause::LatchPolarity => "the clock runs only while the latch is high, so the chip \
                takes no bit. The latch is likely inverted, or this is another chip's select: hold \
                it low for each serial frame, and raise it after the last bit"
                .into(),
            Cause::WordsRunTogether { bits, kept } => format!(
                "{bits} bits in one serial frame, of which only the {kept} 16 count. The latch \
                 likely stays low between words: raise it after each"
            ),
            Cause::LongWord { bits } => format!(
                "{bits} bits in one serial frame, of which only the last 16 count. If the others \
                 are not padding, raise the latch after each word"
            ),
            Cause::Undersampled { bits } => format!(
                "pulses are one sample long and a serial frame shows {bits} bits, so no write can \
                 be trusted. The analyser likely misses clock edges: sample at four times the \
                 clock's rate or more, or slow the clock"
            ),
        };
        match (self.time_ps, self.cause) {
            (Some(_), _) | (_, Cause::ClockPhase | Cause::LatchPolarity) => message,
            (None, _) => format!("at serial frame {}, {message}", self.frame),
        }
    }
}

fn pulse(wire: &str, glitch: Glitch) -> String {
    let [width, usual] = [glitch.pulse.width, glitch.usual].map(|ps| (ps / 100) as f64 / 10.0);
    match glitch.pulse.start {
        When::Timed { .. } => {
            format!("a {wire} pulse of {width} ns, where the clock's are {usual} ns")
        }
        _ => format!("a {wire} pulse is 1/{} of the clock's usual one", glitch.ratio()),
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let grade = if self.is_finding() { "wire fault" } else { "note" };
        write!(f, "{grade}: {}: {}", self.kind().replace('_', " "), self.message())
    }
}
