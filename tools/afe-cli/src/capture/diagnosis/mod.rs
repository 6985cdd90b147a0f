//! What is wrong on the wire, as opposed to what the chip makes of it.
//!
//! Clean traffic is uneven in many ways, so no rule here trusts one sign alone: an odd pulse counts
//! for most in a frame that also has a length that no sender would choose.

mod fault;
mod frame;
mod phase;
mod pulses;

use afe_sim::Pins;

pub use fault::Fault;

use super::framing::Framing;
use super::sample::When;
use fault::Cause;
use frame::Frame;
use phase::Phase;
use pulses::{FAR_SHORTER, Glitch, Pulse};

/// A pulse this much shorter than its neighbours, and too short for the chip, needs no other sign.
const PLAINLY_SHORTER: u64 = 8;

pub struct Diagnosis {
    framing: Framing,
    /// Half the part's shortest clock period.
    shortest_pulse_ps: u64,
    pins: Option<Pins>,
    /// The changes of clock, data and latch.
    edges: [u64; 3],
    /// While the latch is low.
    frame: Option<Frame>,
    frames: u64,
    longest_frame: u64,
    has_whole_frame: bool,
    gap: Gap,
    /// The clock's usual pulse in the last frame that had one.
    half_period: u64,
    /// The end of the first stretch with the latch high that held a write's worth of clocks.
    high_frame: Option<When>,
    phase: Phase,
    is_undersampled: bool,
    faults: Vec<Fault>,
}

/// What the latch did since the last frame that had a clock.
#[derive(Default)]
struct Gap {
    moved_at: Option<When>,
    clocks: u64,
    shortest: Option<Pulse>,
    /// It followed a broken frame, or the latch fell in it for nothing.
    is_suspect: bool,
}

impl Diagnosis {
    pub fn new(framing: Framing, max_sck_hz: u32) -> Self {
        Self {
            framing,
            shortest_pulse_ps: 500_000_000_000 / u64::from(max_sck_hz),
            pins: None,
            edges: [0; 3],
            frame: None,
            frames: 0,
            longest_frame: 0,
            has_whole_frame: false,
            gap: Gap::default(),
            half_period: 0,
            high_frame: None,
            phase: Phase::default(),
            is_undersampled: false,
            faults: Vec::new(),
        }
    }

    /// Looks at a sample, and hands it on as one or two changes.
    #[inline]
    pub fn pass(&mut self, when: When, pins: Pins, mut next: impl FnMut(Pins)) {
        if let Some(clocked) = self.last_clock_in(pins) {
            self.step(when, clocked);
            next(clocked);
        }
        self.step(when, pins);
        next(pins);
    }

    /// Judges what only the whole capture shows.
    pub fn finish(&mut self) {
        self.judge_gap(true);
        if let Some(when) = self.phase.wrong_since().filter(|_| !self.is_undersampled) {
            self.report(Cause::ClockPhase, when);
        }
        if let Some(when) = self.high_frame.filter(|_| self.longest_frame < 8) {
            let is_in_frame = self.frame.as_ref().is_some_and(|frame| frame.bits >= 8);
            if !is_in_frame && !self.is_undersampled {
                self.report(Cause::LatchPolarity, when);
            }
        }
    }

    pub fn drain_faults(&mut self) -> impl Iterator<Item = Fault> + '_ {
        self.faults.drain(..)
    }

    /// The wire that is more likely the clock, in a capture that gave no whole frame.
    pub fn busier_than_the_clock(&self) -> Option<usize> {
        let busiest = (1..3).max_by_key(|&wire| self.edges[wire])?;
        let is_busier = self.edges[busiest] > self.edges[0] + self.framing.shortest();
        (is_busier && !self.has_whole_frame && !self.is_undersampled).then_some(busiest)
    }

    /// A slow analyser sees a frame's last clock edge in the same sample as the latch's rise. The
    /// edge came first if the frame lacks just that bit; otherwise the clock is only being parked.
    #[inline]
    fn last_clock_in(&self, pins: Pins) -> Option<Pins> {
        let (frame, before) = (self.frame.as_ref().filter(|_| pins.sl)?, self.pins?);
        let is_edge = pins.sck != before.sck && pins.sck == frame.sampling_level;
        let sdata = if self.phase.changes_with_the_edge() { pins.sdata } else { before.sdata };
        (is_edge && self.framing.is_whole(frame.bits + 1)).then_some(Pins {
            sck: pins.sck,
            sdata,
            sl: false,
        })
    }

    /// Changes that come together are in the model's order: latch, data, clock.
    fn step(&mut self, when: When, pins: Pins) {
        let Some(before) = self.pins.replace(pins) else {
            self.frame = (!pins.sl).then(|| Frame::new(true, false));
            return;
        };
        let moved = [pins.sck != before.sck, pins.sdata != before.sdata, pins.sl != before.sl];
        self.edges.iter_mut().zip(moved).for_each(|(edges, moved)| *edges += u64::from(moved));
        let [clock_moved, data_moved, latch_moved] = moved;
        if latch_moved {
            self.move_latch(when, before.sck);
        }
        let Some(frame) = &mut self.frame else {
            self.gap.clocks += u64::from(clock_moved && pins.sck);
            return;
        };
        if data_moved {
            frame.move_data(when);
        }
        if clock_moved {
            frame.move_clock(when, pins, &mut self.phase);
        }
    }

    fn move_latch(&mut self, when: When, clock: bool) {
        let pulse = self.gap.moved_at.replace(when).and_then(|from| Pulse::between(from, when));
        let clocks = std::mem::take(&mut self.gap.clocks);
        match self.frame.take() {
            Some(frame) if frame.bits > 0 => return self.judge_frame(frame, when),
            Some(frame) => self.gap.is_suspect |= frame.is_seen_from_its_start,
            None => {
                self.frame = Some(Frame::new(!(self.framing == Framing::FirstWord && clock), true));
                if clocks >= self.framing.shortest() {
                    self.high_frame.get_or_insert(when);
                }
            }
        }
        self.gap.shortest = Pulse::shorter(self.gap.shortest, pulse);
    }

    fn judge_frame(&mut self, mut frame: Frame, end: When) {
        let bits = frame.bits;
        let is_whole = self.framing.is_whole(bits);
        let is_broken = !is_whole && frame.is_seen_from_its_start;
        self.frames += 1;
        self.longest_frame = self.longest_frame.max(bits);
        self.has_whole_frame |= is_whole;

        let lacks_bits = is_broken && (self.framing.has_bursts() || bits < self.framing.shortest());
        let is_coarse = lacks_bits && frame.is_coarse();
        if is_coarse && !std::mem::replace(&mut self.is_undersampled, true) {
            self.report(Cause::Undersampled { bits }, end);
        }
        let (half_period, glitch) = frame.clock_pulses();
        self.half_period = half_period.unwrap_or(self.half_period);
        if !is_coarse {
            self.judge_gap(!is_broken);
            match glitch.filter(|glitch| is_broken || self.is_plain(glitch)) {
                Some(glitch) => self.report(Cause::ClockGlitch(glitch), glitch.pulse.start),
                None => self.judge_surplus(&frame, end),
            }
        }
        self.gap = Gap { moved_at: Some(end), is_suspect: is_broken, ..Gap::default() };
    }

    fn is_plain(&self, Glitch { pulse, usual }: &Glitch) -> bool {
        let is_too_short = match pulse.start {
            When::Timed { .. } => pulse.width < self.shortest_pulse_ps,
            _ => pulse.width <= 1,
        };
        is_too_short && pulse.width.saturating_mul(PLAINLY_SHORTER) <= *usual
    }

    /// The latch may be high only briefly between two frames, if both are whole.
    fn judge_gap(&mut self, is_next_whole: bool) {
        let glitch =
            self.gap.shortest.take().map(|pulse| Glitch { pulse, usual: self.half_period });
        let glitch = glitch.filter(|glitch| glitch.ratio() >= FAR_SHORTER);
        if let Some(glitch) = glitch.filter(|_| self.gap.is_suspect || !is_next_whole) {
            self.report(Cause::LatchGlitch(glitch), glitch.pulse.start);
        }
    }

    /// A burst that runs into the next looks like a longer burst.
    fn judge_surplus(&mut self, frame: &Frame, end: When) {
        let (bits, word) = (frame.bits, self.framing.shortest());
        let (holds_two, lost) = (bits >= 2 * word, bits.saturating_sub(word));
        let cause = match self.framing {
            Framing::FirstWord if holds_two => Cause::WordsRunTogether { bits, kept: "first" },
            Framing::LastWord => match (holds_two, frame.first_one.is_some_and(|one| one < lost)) {
                (true, true) => Cause::WordsRunTogether { bits, kept: "last" },
                (false, false) => return,
                _ => Cause::LongWord { bits },
            },
            _ => return,
        };
        self.report(cause, end);
    }

    fn report(&mut self, cause: Cause, when: When) {
        self.faults.push(Fault::new(cause, when.time_ps(), self.frames));
    }
}
