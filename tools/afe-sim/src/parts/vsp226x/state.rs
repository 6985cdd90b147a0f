//! What the chip does over time: the still function and the recovery from standby.

use std::ops::Range;

use super::formulas::{
    integration_lines, line_seconds, strobe_lines, sub_pulses, trg_starts_exposure,
};
use super::registers::*;
use crate::model::{Log, NS, NoteKind, Stage, Stimulus, View};
use crate::parts::PartId;

/// "Power-Save Mode": the bypass capacitors take up to 300 ms to recharge.
const RECOVERY_PS: u64 = 300_000_000 * NS;

/// How far a still capture has come. See "Still Function" in the data manuals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StillPhase {
    /// STILL is not active.
    #[default]
    Off,
    /// SUB drains the sensor on every line until TRG falls.
    Draining,
    /// The sensor integrates until the trigger.
    Exposing,
    /// The trigger has started the fast transfer, and the first field is read out.
    FirstField,
    /// A VD has followed the trigger, and the other field is read out.
    SecondField,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct State {
    phase: StillPhase,
    subsw: Option<Subsw>,
    woke_at_ps: Option<u64>,
    /// When TRG started the first field.
    triggered_at_ps: Option<u64>,
    /// The strobe is on in this field, and TRG has not yet started the exposure.
    is_strobe_early: bool,
    counts: Counts,
}

#[derive(Clone, Copy, Debug, Default)]
struct Counts {
    captures: u64,
    still_readouts: u64,
    strobes: u64,
}

/// The settings with which SUBSW went high.
#[derive(Clone, Copy, Debug)]
struct Subsw {
    line: u32,
    sub_pulses: u32,
}

impl State {
    pub fn sub_pulses_when_subsw_rose(&self) -> Option<u32> {
        Some(self.subsw?.sub_pulses)
    }

    pub fn is_settled(&self, now_ps: u64) -> bool {
        self.woke_at_ps.is_none_or(|woke| now_ps.saturating_sub(woke) >= RECOVERY_PS)
    }

    pub fn react(&mut self, part: PartId, stimulus: Stimulus, view: View<'_>, log: &mut Log) {
        match stimulus {
            Stimulus::Reset => *self = Self { counts: self.counts, ..Self::default() },
            Stimulus::Write { address: AFE_STANDBY, value }
                if STANDBY.is_set(view) && !STANDBY.is_set_in(value) =>
            {
                self.woke_at_ps = log.now
            }
            Stimulus::SensorGate => {
                self.load(part, view);
                self.read_out(view, log);
            }
            Stimulus::Vd => self.vd(part, view, log),
            Stimulus::Trg { high } => self.trg(high, view, log),
            _ => {}
        }
    }

    fn is_reading_still(&self) -> bool {
        matches!(self.phase, StillPhase::FirstField | StillPhase::SecondField)
    }

    fn load(&mut self, part: PartId, view: View<'_>) {
        if let Some(subsw) = self.subsw.as_mut().filter(|_| sub_pulses(part, view) == Some(0)) {
            subsw.sub_pulses = 0;
        }
        self.counts.captures += u64::from(STILL.is_set(view) && self.phase == StillPhase::Off);
        self.phase = match self.phase {
            // Only VD ends a readout and lowers SUBSW.
            StillPhase::FirstField | StillPhase::SecondField => self.phase,
            _ if !STILL.is_set(view) => StillPhase::Off,
            StillPhase::Off | StillPhase::Draining if trg_starts_exposure(part, view) => {
                StillPhase::Draining
            }
            _ => StillPhase::Exposing,
        };
    }

    fn read_out(&mut self, view: View<'_>, log: &mut Log) {
        if self.is_strobe_early {
            log.note(NoteKind::EarlyStrobe, "the strobe fired before TRG started the exposure");
        }
        let fires = strobe_lines(view).is_some();
        self.counts.strobes += u64::from(fires);
        self.is_strobe_early = fires && self.phase == StillPhase::Draining;
        if !self.is_reading_still() {
            return;
        }
        if CHDEL.is_set(view) {
            let message = "long integration is on, so this field of the still is not read out";
            log.note(NoteKind::StillWithoutReadout, message);
        } else if !PWSV.is_set(view) {
            self.counts.still_readouts += 1;
        }
    }

    fn vd(&mut self, part: PartId, view: View<'_>, log: &mut Log) {
        if self.triggered_at_ps.take().and_then(|then| is_within_field(then, view)) == Some(true) {
            let message = "VD came less than a field after TRG rose, and cut the still's first \
                           field short; restart VD from TRG";
            log.note(NoteKind::EarlyVd, message);
        }
        match self.phase {
            _ if !STILL.is_set(view) => (self.phase, self.subsw) = (StillPhase::Off, None),
            StillPhase::Exposing if part == PartId::Vsp2264 || !EDGSL.is_set(view) => {
                self.trigger(part, view);
            }
            StillPhase::FirstField => self.phase = StillPhase::SecondField,
            _ => {}
        }
    }

    fn trg(&mut self, high: bool, view: View<'_>, log: &mut Log) {
        let stage = Stage::Chosen;
        match self.phase {
            StillPhase::Off if STILL.is_set(View { stage, ..view }) => {
                let message = "TRG changed before a readout had loaded STILL, and is ignored";
                log.note(NoteKind::EarlyTrigger, message);
            }
            StillPhase::Draining if !high => {
                (self.phase, self.is_strobe_early) = (StillPhase::Exposing, false)
            }
            StillPhase::Draining | StillPhase::Exposing if high && EDGSL.is_set(view) => {
                self.trigger(PartId::Vsp2265, view);
                self.triggered_at_ps = view.system.event_ps;
            }
            _ => {}
        }
    }

    fn trigger(&mut self, part: PartId, view: View<'_>) {
        self.phase = StillPhase::FirstField;
        let line = view.at(SUBSW).filter(|&line| line > 0);
        let settings = line.zip(sub_pulses(part, view));
        self.subsw = settings.map(|(line, sub_pulses)| Subsw { line, sub_pulses });
    }
}

/// Whether the present edge comes less than a field after `then_ps`.
fn is_within_field(then_ps: u64, view: View<'_>) -> Option<bool> {
    let field = line_seconds(view.system)? * f64::from(view.system.field_lines?);
    Some(view.system.event_ps?.saturating_sub(then_ps) < (field * 1e12).round() as u64)
}

/// The timing generator of a VSP2264 or VSP2265, as its active values and the VD, readout and TRG events
/// so far leave it. From [`Chip::vsp226x`](crate::Chip::vsp226x).
///
/// ```
/// use afe_sim::{Chip, PartId, StillPhase};
///
/// let mut chip = Chip::new(PartId::Vsp2264);
/// chip.write(0x09, 20); // SUBSW
/// chip.write(0x05, 0b1_0100); // STILL
/// chip.vd();
///
/// let generator = chip.vsp226x().unwrap();
/// assert_eq!(generator.still_phase(), StillPhase::FirstField);
/// assert_eq!(generator.subsw_line(), Some(20));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Vsp226xState<'a> {
    pub(crate) part: PartId,
    pub(crate) view: View<'a>,
}

impl Vsp226xState<'_> {
    /// How far a still capture has come. It begins at the [readout](crate::Chip::sensor_gate) that
    /// loads STILL. The next VD is its trigger, unless EDGSL or STLSUB make it wait for TRG. The
    /// first VD after a readout has loaded STILL clear ends it.
    pub fn still_phase(&self) -> StillPhase {
        self.view.memory.get::<State>().phase
    }

    /// How often the chip has entered the still function. The counts run on through resets.
    pub fn captures(&self) -> u64 {
        self.view.memory.get::<State>().counts.captures
    }

    /// How many fields of stills the sensor has given: two for each whole capture, and none under
    /// long integration or power save.
    pub fn still_readouts(&self) -> u64 {
        self.view.memory.get::<State>().counts.still_readouts
    }

    /// How many readouts have been followed by a strobe pulse.
    pub fn strobes(&self) -> u64 {
        self.view.memory.get::<State>().counts.strobes
    }

    /// Whether the SUBSW pin is high, or rises in this field. Position 0 keeps it low.
    pub fn is_subsw_high(&self) -> bool {
        self.subsw_line().is_some()
    }

    /// While SUBSW is high, the HD at which it rose. The first HD after the trigger is 1.
    pub fn subsw_line(&self) -> Option<u32> {
        Some(self.view.memory.get::<State>().subsw?.line)
    }

    /// The level of the SUBSW2 pin, which only the VSP2265 has.
    pub fn subsw2(&self) -> Option<bool> {
        if self.part != PartId::Vsp2265 {
            return None;
        }
        Some(match SUB2.read(self.view)? {
            0b10 => false,
            0b11 => true,
            _ => ![DRV_X2, DRV_MONITOR].contains(&DRV.read(self.view)?),
        })
    }

    /// The lines after the readout pulse during which the strobe pin STO is high, if any.
    pub fn strobe_lines(&self) -> Option<Range<u32>> {
        strobe_lines(self.view)
    }

    /// The electronic shutter's count of SUB pulses, with ES10 on the VSP2264.
    pub fn sub_pulses(&self) -> Option<u32> {
        sub_pulses(self.part, self.view)
    }

    /// The integration time in lines. It needs the field's lines, a count that fits them, and that
    /// neither long integration nor TRG sets the exposure.
    pub fn integration_lines(&self) -> Option<u32> {
        integration_lines(self.part, self.view)
    }

    /// The integration time in seconds. It also needs the pixel clock and the line's pixels.
    pub fn integration_seconds(&self) -> Option<f64> {
        Some(f64::from(self.integration_lines()?) * line_seconds(self.view.system)?)
    }
}
