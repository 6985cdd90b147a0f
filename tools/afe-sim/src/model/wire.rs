//! The serial port: from pin levels to words, judged against the timing table.

use super::event::{FindingKind, Log, NoteKind};

/// Picoseconds in a nanosecond.
pub(crate) const NS: u64 = 1_000;

/// The levels of the three serial pins; `true` is high.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pins {
    /// The clock: SCK or SCLK.
    pub sck: bool,
    /// The data: SDATA or SDIN.
    pub sdata: bool,
    /// The latch or select, low during a frame: SL, SLOAD or CS.
    pub sl: bool,
}

impl Pins {
    /// A mode 0 bus at rest: clock and data low, latch high.
    pub const IDLE: Self = Self { sck: false, sdata: false, sl: true };
}

impl Default for Pins {
    fn default() -> Self {
        Self::IDLE
    }
}

/// How the bits of a frame, sampled on rising clock edges, make words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Framing {
    /// An address, then any number of 6-bit words to rising addresses, all LSB first.
    Burst { address_bits: u8 },
    /// Six address bits and ten data bits, MSB first. Earlier bits fall out of the shift register.
    Last16,
    /// Two null bits, four address bits and ten data bits, MSB first. Any more break a rule.
    /// SCKP can invert the clock.
    First16,
}

impl Framing {
    pub fn address_bits(self) -> u8 {
        match self {
            Self::Burst { address_bits } => address_bits,
            Self::Last16 => 6,
            Self::First16 => 4,
        }
    }
}

/// A part's frame format and serial timing table: minima in picoseconds, 0 where none is printed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Port {
    pub framing: Framing,
    pub clock_period: u64,
    pub clock_high: u64,
    pub clock_low: u64,
    pub data_setup: u64,
    /// From the rising clock edge.
    pub data_hold: u64,
    /// From the latch falling to the first rising clock edge.
    pub latch_setup: u64,
    /// From the last rising clock edge to the latch rising.
    pub latch_hold: u64,
    /// From the last falling clock edge to the latch rising.
    pub latch_hold_after_fall: u64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Word {
    pub address: u16,
    pub data: u16,
}

/// What a change of the pins means to the registers.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    /// A word of a burst is complete.
    Word(Word),
    /// The latch rose and loaded this word.
    Load(Word),
    /// The latch rose after a burst.
    BurstEnd { may_end_in_padding: bool },
    /// The latch rose after bits that could not be placed.
    Skipped,
}

#[derive(Clone, Copy, Debug)]
enum Interval {
    ClockPeriod,
    ClockHigh,
    ClockLow,
    DataSetup,
    DataHold,
    LatchSetup,
    LatchHold,
    LatchHigh,
}

impl Interval {
    fn name(self) -> &'static str {
        match self {
            Self::ClockPeriod => "clock period",
            Self::ClockHigh => "clock high time",
            Self::ClockLow => "clock low time",
            Self::DataSetup => "data setup time",
            Self::DataHold => "data hold time",
            Self::LatchSetup => "latch-to-clock setup time",
            Self::LatchHold => "clock-to-latch hold time",
            Self::LatchHigh => "latch high time",
        }
    }
}

/// What has happened since the latch fell.
#[derive(Clone, Copy, Debug, Default)]
struct Frame {
    start_missed: bool,
    bits: u64,
    shift: u16,
    address: u16,
    last_data: u16,
    began_at: Option<u64>,
    rose_at: Option<u64>,
    fell_at: Option<u64>,
    /// One bit for each [`Interval`] that has been reported.
    reported: u8,
}

#[derive(Clone, Debug)]
pub(crate) struct Wire {
    port: Port,
    pins: Option<Pins>,
    data_changed_at: Option<u64>,
    frame: Frame,
    /// The SCKP pin, if it is known.
    pub sckp: Option<bool>,
    /// The clock's level when the latch last fell, on a part with an SCKP pin.
    clock_idles_high: bool,
    /// When the latch last rose, once a frame has ended.
    latch_rose_at: Option<u64>,
    /// The longest that it has stayed high since that frame.
    latch_high: Option<u64>,
    pub judges_latch_high: bool,
    pub resolution: u64,
    pub clocks: u64,
    pub frames: u64,
}

impl Wire {
    pub fn new(port: Port) -> Self {
        let frame = Frame::default();
        Self {
            port,
            pins: None,
            data_changed_at: None,
            frame,
            sckp: None,
            clock_idles_high: false,
            latch_rose_at: None,
            latch_high: None,
            judges_latch_high: false,
            resolution: 0,
            clocks: 0,
            frames: 0,
        }
    }

    /// Sets the levels that the chip is powered up with, so that no frame's start is missed.
    pub fn power_up(&mut self, pins: Pins) {
        self.pins = Some(pins);
        self.sckp.get_or_insert(true);
        self.frame = Frame::default();
    }

    /// Forgets the frame in progress, as a reset does.
    pub fn lose_frame(&mut self) {
        self.frame = Frame {
            start_missed: self.frame.start_missed || self.frame.bits > 0,
            ..Frame::default()
        };
    }

    /// The bits clocked in since the latch fell, if it is still low.
    pub fn open_bits(&self) -> u64 {
        self.frame.bits
    }

    /// Changes that come together are ordered as a logic analyser's decoder orders them: latch,
    /// data, clock.
    pub fn step(&mut self, pins: Pins, log: &mut Log) -> Option<Step> {
        let Some(before) = self.pins.replace(pins) else {
            self.frame.start_missed = !pins.sl;
            return None;
        };
        if pins.sdata != before.sdata {
            self.data_changed_at = log.now;
            self.judge(Interval::DataHold, self.frame.rose_at, self.port.data_hold, log);
        }
        if pins.sl {
            return if before.sl { None } else { self.end_frame(log) };
        }
        if before.sl {
            let high = log.now.zip(self.latch_rose_at).map(|(now, rose)| now.saturating_sub(rose));
            self.latch_high = self.latch_high.max(high);
            self.frame = Frame { began_at: log.now, ..Frame::default() };
            self.clock_idles_high = self.port.framing == Framing::First16 && before.sck;
        }
        let inverted = self.sckp.map_or(self.clock_idles_high, |high| !high);
        match (before.sck ^ inverted, pins.sck ^ inverted) {
            (false, true) => self.clock_in(pins.sdata, log).map(Step::Word),
            (true, false) => {
                self.judge(Interval::ClockHigh, self.frame.rose_at, self.port.clock_high, log);
                self.frame.fell_at = log.now;
                None
            }
            _ => None,
        }
    }

    fn clock_in(&mut self, bit: bool, log: &mut Log) -> Option<Word> {
        self.judge(Interval::LatchSetup, self.frame.began_at, self.port.latch_setup, log);
        self.judge(Interval::DataSetup, self.data_changed_at, self.port.data_setup, log);
        self.judge(Interval::ClockPeriod, self.frame.rose_at, self.port.clock_period, log);
        self.judge(Interval::ClockLow, self.frame.fell_at, self.port.clock_low, log);
        if let Some(high) = self.latch_high.take().filter(|_| self.judges_latch_high) {
            let minimum = self.port.latch_hold.max(self.port.latch_hold_after_fall);
            self.judge_length(Interval::LatchHigh, high, minimum, log);
        }
        self.clocks += 1;

        let frame = &mut self.frame;
        let (position, bit) = (frame.bits, u16::from(bit));
        frame.bits += 1;
        frame.began_at = None;
        frame.rose_at = log.now;
        match self.port.framing {
            Framing::First16 if position >= 16 => {}
            Framing::First16 | Framing::Last16 => frame.shift = frame.shift << 1 | bit,
            Framing::Burst { address_bits } if position < address_bits.into() => {
                frame.address |= bit << position;
            }
            Framing::Burst { address_bits } => {
                let place = (position - u64::from(address_bits)) % 6;
                frame.shift |= bit << place;
                if place == 5 && !frame.start_missed {
                    let address = frame.address;
                    frame.last_data = std::mem::take(&mut frame.shift);
                    frame.address = (address + 1) % (1 << address_bits);
                    return Some(Word { address, data: frame.last_data });
                }
            }
        }
        None
    }

    fn end_frame(&mut self, log: &mut Log) -> Option<Step> {
        let Port { framing, latch_hold, latch_hold_after_fall, .. } = self.port;
        if self.frame.bits > 0 {
            self.frames += 1;
            self.judge(Interval::LatchHold, self.frame.rose_at, latch_hold, log);
            self.judge(Interval::LatchHold, self.frame.fell_at, latch_hold_after_fall, log);
        }
        self.latch_rose_at = log.now.filter(|_| self.frames > 0);
        let frame = std::mem::take(&mut self.frame);
        let bits = frame.bits;
        if bits == 0 {
            return None;
        }
        if frame.start_missed && !(framing == Framing::Last16 && bits >= 16) {
            let message = format!("skipped {bits} bits of a frame whose start was not seen");
            log.note(NoteKind::StartedMidFrame, message);
            return Some(Step::Skipped);
        }
        let needed = match framing {
            Framing::Burst { address_bits } => u64::from(address_bits) + 6,
            Framing::Last16 | Framing::First16 => 16,
        };
        let Some(extra) = bits.checked_sub(needed) else {
            let message = format!("the latch rose after {bits} of the {needed} bits of a write");
            log.broken(FindingKind::ShortFrame, message);
            return None;
        };
        if let Framing::Burst { .. } = framing {
            return Some(end_burst(&frame, extra, log));
        }
        if framing == Framing::First16 && extra > 0 {
            log.broken(FindingKind::LongFrame, format!("{bits} bits in a frame; a write has 16"));
        }
        if framing == Framing::First16 {
            self.judge_select(frame.shift, log);
        }
        Some(Step::Load(Word {
            address: (frame.shift >> 10) % (1 << framing.address_bits()),
            data: frame.shift & 0x3FF,
        }))
    }

    /// Judges how a frame began on a part with null bits and an SCKP pin.
    fn judge_select(&self, word: u16, log: &mut Log) {
        if word >> 14 != 0 {
            log.broken(FindingKind::FixedBits, "the two leading bits must be 0");
        }
        if self.sckp == Some(self.clock_idles_high) {
            let level = if self.clock_idles_high { "high" } else { "low" };
            let message = format!("the clock idles {level}, which SCKP {level} does not allow");
            log.broken(FindingKind::Timing, message);
        }
    }

    #[inline]
    fn judge(&mut self, interval: Interval, since: Option<u64>, minimum: u64, log: &mut Log) {
        if let (Some(since), Some(now)) = (since, log.now) {
            self.judge_length(interval, now.saturating_sub(since), minimum, log);
        }
    }

    #[inline]
    fn judge_length(&mut self, interval: Interval, measured: u64, minimum: u64, log: &mut Log) {
        let flag = 1 << interval as u8;
        if measured.saturating_add(self.resolution) < minimum && self.frame.reported & flag == 0 {
            self.frame.reported |= flag;
            report_timing(interval, measured, minimum, log);
        }
    }
}

/// `extra` counts the bits after the first word.
fn end_burst(frame: &Frame, extra: u64, log: &mut Log) -> Step {
    let whole_bytes = frame.bits.is_multiple_of(8);
    let left_over = extra % 6;
    // Left-over bits that fill a byte are padding, which the chip drops.
    if left_over > 0 && !whole_bytes {
        let address = frame.address;
        let message = format!("the word for 0x{address:02X} has {left_over} of 6 bits and is lost");
        log.broken(FindingKind::ShortFrame, message);
    }
    let ends_in_zero_word = extra > 0 && left_over == 0 && frame.last_data == 0;
    Step::BurstEnd { may_end_in_padding: whole_bytes && ends_in_zero_word }
}

#[cold]
fn report_timing(interval: Interval, measured: u64, minimum: u64, log: &mut Log) {
    let [measured, minimum] = [measured, minimum].map(|ps| ps as f64 / NS as f64);
    let message = format!("{} is {measured} ns; the minimum is {minimum} ns", interval.name());
    log.broken(FindingKind::Timing, message);
}
