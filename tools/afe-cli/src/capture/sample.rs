//! The stream that every reader yields.

use afe_sim::Pins;
use anyhow::{Result, ensure};

use super::time::Tick;

/// The levels of the wires from one moment on.
pub struct Sample {
    pub when: When,
    pub pins: Pins,
}

/// What a file knows of a moment.
#[derive(Clone, Copy)]
pub enum When {
    /// An interval that ends here may have been `resolution_ps` longer than it shows.
    Timed { ps: i64, resolution_ps: Option<u64> },
    /// In steps of an unknown length: pulses can be compared, but not timed.
    Counted(i64),
    /// Only the order is real. The time, if there is one, is a label.
    Listed(Option<i64>),
}

impl When {
    pub fn of_sample(count: i64, period: Option<Tick>) -> Result<Self> {
        let Some(period) = period else { return Ok(Self::Counted(count)) };
        Ok(Self::Timed { ps: period.times(count)?, resolution_ps: Some(period.picos()) })
    }

    pub fn time_ps(self) -> Option<i64> {
        match self {
            Self::Timed { ps, .. } => Some(ps),
            Self::Counted(_) => None,
            Self::Listed(ps) => ps,
        }
    }

    pub fn resolution_ps(self) -> Option<u64> {
        match self {
            Self::Timed { resolution_ps, .. } => resolution_ps,
            _ => None,
        }
    }

    /// The steps or picoseconds from an earlier moment to this one.
    pub fn since(self, earlier: Self) -> Option<u64> {
        match (self, earlier) {
            (Self::Timed { ps: now, .. }, Self::Timed { ps: then, .. })
            | (Self::Counted(now), Self::Counted(then)) => Some(now.abs_diff(then)),
            _ => None,
        }
    }

    /// One sample period, in the unit of [`since`](Self::since).
    pub fn period(self) -> u64 {
        self.resolution_ps().unwrap_or(1)
    }
}

pub type Sink<'a> = dyn FnMut(Sample) -> Result<()> + 'a;

/// A file format's reader, past the header.
pub trait Samples {
    /// Gives the first levels and then every change, in order of time.
    fn play(&mut self, sink: &mut Sink<'_>) -> Result<()>;
}

pub struct Opened {
    pub samples: Box<dyn Samples>,
    /// The names of clock, data and latch.
    pub channels: [String; 3],
    /// What the reader assumed or worked out, for the user to check.
    pub notes: Vec<String>,
}

impl Opened {
    pub fn new(samples: impl Samples + 'static, channels: [String; 3]) -> Self {
        Self { samples: Box::new(samples), channels, notes: Vec::new() }
    }
}

/// Turns levels that may be unknown or repeated into changes of the pins.
#[derive(Default)]
pub struct Changes {
    last: Option<Pins>,
}

impl Changes {
    /// An undriven bus is at rest, but an unknown level inside a frame leaves a bit unknown.
    #[inline]
    pub fn take(&mut self, [sck, sdata, sl]: [Option<bool>; 3]) -> Result<Option<Pins>> {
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
        ensure!(pins.sl || !is_bit_unknown, "the clock or data is x or z in a frame");
        Ok((self.last.replace(pins) != Some(pins)).then_some(pins))
    }
}

/// One of VHDL's nine values, which include Verilog's four. The inner `None` is an unknown level.
#[inline]
pub fn logic_value(letter: u8) -> Option<Option<bool>> {
    match letter.to_ascii_lowercase() {
        b'0' | b'l' => Some(Some(false)),
        b'1' | b'h' => Some(Some(true)),
        b'x' | b'z' | b'u' | b'w' | b'-' => Some(None),
        _ => None,
    }
}
