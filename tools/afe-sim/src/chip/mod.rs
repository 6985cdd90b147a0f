//! The chip: its set-up and the traffic that it takes.

mod ad989x;
mod field;
mod picture;
mod state;
mod ti;
mod words;

pub use ti::Control;

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use crate::model::{
    Bank, Event, Finding, Log, Memory, Model, Note, NoteKind, Pins, Stage, Step, Stimulus, System,
    View, Wire, Word, Write,
};
use crate::parts;
use crate::parts::PartId;
use crate::parts::ad989x::{Ad989xMap, MapError};
use words::Previous;

/// A model of one front end.
///
/// Feed it pin levels ([`pins`](Self::pins)) or whole words ([`write`](Self::write)), or wire it to
/// a driver with a [`Bench`](crate::Bench). Then call [`finish`](Self::finish), and read the
/// [`events`](Self::events) and the state. It prints as a table of its registers.
#[derive(Clone)]
pub struct Chip {
    part: PartId,
    model: Arc<dyn Model>,
    pub(crate) system: System,
    pub(crate) wire: Wire,
    bank: Bank,
    memory: Memory,
    /// The last word at each address that an AD989x's map lacks.
    unmapped: BTreeMap<u16, u16>,
    previous: Previous,
    /// The words taken so far.
    pub(crate) words: u64,
    log: Log,
    /// Whether this field's sensor-gate line is still to come.
    awaits_sensor_gate: bool,
    /// Whether anything changed since the combination rules were judged.
    is_unjudged: bool,
    /// What they found then, so that a fault that stays is reported once.
    standing: Vec<String>,
}

/// # Set-up
impl Chip {
    /// A chip that holds its reset values. An AD989x gets the map [`Ad989xMap::new`].
    pub fn new(part: PartId) -> Self {
        Self::with_model(part, parts::model(part))
    }

    /// An AD9891 or AD9895 whose registers are where `map` says. To make many, clone the first.
    ///
    /// # Errors
    ///
    /// If the part is another, or the map has an entry that cannot be right.
    pub fn with_map(part: PartId, map: &Ad989xMap) -> Result<Self, MapError> {
        Ok(Self::with_model(part, parts::ad989x::model(part, map)?))
    }

    fn with_model(part: PartId, model: Arc<dyn Model>) -> Self {
        Self {
            part,
            system: System::default(),
            wire: Wire::new(*model.port()),
            bank: Bank::new(model.layout()),
            memory: Memory::default(),
            unmapped: BTreeMap::new(),
            previous: Previous::Settled,
            words: 0,
            log: Log::default(),
            awaits_sensor_gate: model.loads_at_readout(),
            is_unjudged: false,
            standing: Vec::new(),
            model,
        }
    }

    /// Which part this is.
    pub fn part(&self) -> PartId {
        self.part
    }

    /// The fastest serial clock that the part takes, in hertz.
    pub fn max_sck_hz(&self) -> u32 {
        (1_000_000_000_000 / self.model.port().clock_period) as u32
    }

    /// Gives the sample period of a capture, in picoseconds. An interval is then reported only
    /// if it would still be too short with this much added. The default is 0: times are exact.
    pub fn set_resolution_ps(&mut self, resolution: u64) {
        self.wire.resolution = resolution;
    }

    /// Also judges how long the latch stays high between two serial frames, broken ones included.
    /// It is off at first, since no datasheet prints a minimum. The one used is the part's
    /// clock-to-latch hold time: 10 ns on the ADI parts, 30 ns on a VSP226x, 5 ns on the TLV990-40.
    pub fn set_judge_latch_high(&mut self, on: bool) {
        self.wire.judges_latch_high = on;
    }

    /// Gives the pixel rate in hertz, or withdraws it with 0. With it, meanings and waveforms come
    /// in real time and the rules that depend on it are judged.
    pub fn set_pixel_clock_hz(&mut self, hz: u32) {
        self.system.pixel_hz = (hz > 0).then_some(hz.into());
        self.is_unjudged = true;
    }

    /// Gives the pixels from one HD to the next, or withdraws them with 0, for the parts whose
    /// registers do not set them.
    pub fn set_line_pixels(&mut self, pixels: u16) {
        self.system.line_pixels = (pixels > 0).then_some(pixels.into());
        self.is_unjudged = true;
    }

    /// Gives the lines from one VD to the next, or withdraws them with 0.
    pub fn set_field_lines(&mut self, lines: u16) {
        self.system.field_lines = (lines > 0).then_some(lines.into());
        self.is_unjudged = true;
    }

    /// A brown-out: every register returns to its reset value and counts as never written, and a
    /// frame in progress is lost. The events and the set-up stay.
    pub fn reset(&mut self) {
        self.restart(Bank::new(self.model.layout()));
    }

    /// As [`reset`](Self::reset), but to random contents that depend only on `seed`: a chip that
    /// stayed powered while its controller restarted. No rule is judged on those contents.
    pub fn randomise(&mut self, seed: u64) {
        self.restart(Bank::random(self.model.layout(), seed));
    }

    fn restart(&mut self, bank: Bank) {
        self.bank = bank;
        self.awaits_sensor_gate = self.model.loads_at_readout();
        self.react(Stimulus::Reset);
        self.wire.lose_frame();
        self.unmapped.clear();
        self.standing.clear();
        self.previous = Previous::Settled;
    }
}

/// # Traffic
impl Chip {
    /// Takes the pin levels at a time in picoseconds. Times must not decrease; unchanged levels
    /// may be repeated. The first call gives the starting levels, and if the latch is low in
    /// them, that frame's start counts as not seen.
    #[inline]
    pub fn pins(&mut self, time_ps: u64, pins: Pins) {
        self.step(Some(time_ps), pins);
    }

    /// As [`pins`](Self::pins), for a trace that has an order but no times. Timing is not judged.
    pub fn pins_untimed(&mut self, pins: Pins) {
        self.step(None, pins);
    }

    /// Takes one word as a frame of its own, without pins.
    pub fn write(&mut self, address: u16, data: u16) {
        self.log.now = None;
        self.apply(Step::Load(Word { address, data }));
    }

    /// The rules that span registers which the chip would break if it took its pending values now.
    /// Nothing is changed or logged, so a [watcher](crate::Bench::watch) can ask after every word.
    /// Under PREVENTUPDATE the chip takes nothing, and there are none.
    pub fn findings_if_loaded(&self) -> Vec<Finding> {
        let finding = |event| match event {
            Event::Finding(finding) if !self.holds_updates() => Some(finding),
            _ => None,
        };
        self.combination_events().into_iter().filter_map(finding).collect()
    }

    /// Ends the traffic: reports a dangling half of a double-wide register and judges the rules
    /// that span registers. In the middle of a frame it only notes that, since the update is
    /// incomplete. It is no VD, and more traffic may follow.
    pub fn finish(&mut self) {
        match self.wire.open_bits() {
            0 => self.drop_low_half(),
            bits => {
                let message = format!("the traffic ends {bits} bits into a frame");
                return self.log.note(NoteKind::EndedMidFrame, message);
            }
        }
        if self.holds_updates() {
            let message = "PREVENTUPDATE is still set, so pending values will not become active";
            self.log.note(NoteKind::UpdatesHeld, message);
        }
        self.judge_combinations();
    }

    /// Everything that has happened and has not been drained, in order.
    pub fn events(&self) -> &[Event] {
        &self.log.events
    }

    /// The notes among the [`events`](Self::events).
    pub fn notes(&self) -> impl Iterator<Item = &Note> {
        self.events().iter().filter_map(|event| match event {
            Event::Note(note) => Some(note),
            _ => None,
        })
    }

    /// Takes the events out. Nothing else in a chip grows with the traffic.
    pub fn drain_events(&mut self) -> impl Iterator<Item = Event> + '_ {
        self.log.events.drain(..)
    }

    /// The writes among the [`events`](Self::events).
    pub fn writes(&self) -> impl Iterator<Item = &Write> {
        self.events().iter().filter_map(|event| match event {
            Event::Write(write) => Some(write),
            _ => None,
        })
    }

    /// The broken rules among the [`events`](Self::events).
    pub fn findings(&self) -> impl Iterator<Item = &Finding> {
        self.events().iter().filter_map(|event| match event {
            Event::Finding(finding) => Some(finding),
            _ => None,
        })
    }

    /// The rising clock edges seen with the latch low.
    pub fn clocks(&self) -> u64 {
        self.wire.clocks
    }

    /// The latch pulses that held at least one clock.
    pub fn frames(&self) -> u64 {
        self.wire.frames
    }

    #[inline]
    fn step(&mut self, now: Option<u64>, pins: Pins) {
        self.log.now = now;
        if let Some(step) = self.wire.step(pins, &mut self.log) {
            self.apply(step);
        }
    }

    fn holds_updates(&self) -> bool {
        let hold = self.model.update_hold();
        hold.is_some_and(|hold| self.view(Stage::Active).value(hold) == Some(1))
    }

    fn combination_events(&self) -> Vec<Event> {
        let mut found = Log { now: self.log.now, events: Vec::new() };
        self.model.check_combinations(self.view(Stage::Chosen), &mut found);
        found.events
    }

    fn judge_combinations(&mut self) {
        if !std::mem::take(&mut self.is_unjudged) {
            return;
        }
        let known = std::mem::take(&mut self.standing);
        for event in self.combination_events() {
            let text = event.to_string();
            if !known.contains(&text) && !self.standing.contains(&text) {
                self.log.events.push(event);
            }
            self.standing.push(text);
        }
    }

    fn react(&mut self, stimulus: Stimulus) {
        let (mut memory, mut log) = (self.memory.clone(), std::mem::take(&mut self.log));
        self.model.react(stimulus, self.view(Stage::Active), &mut memory, &mut log);
        (self.memory, self.log) = (memory, log);
    }

    /// For what does not come over the serial port, and so has a time of its own or none.
    fn react_at(&mut self, time_ps: Option<u64>, stimulus: Stimulus) {
        self.system.event_ps = time_ps;
        self.react(stimulus);
    }

    fn view(&self, stage: Stage) -> View<'_> {
        View {
            layout: self.model.layout(),
            system: &self.system,
            bank: &self.bank,
            memory: &self.memory,
            stage,
        }
    }
}

impl From<PartId> for Chip {
    fn from(part: PartId) -> Self {
        Self::new(part)
    }
}

impl fmt::Debug for Chip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Chip").field("part", &self.part).finish_non_exhaustive()
    }
}
