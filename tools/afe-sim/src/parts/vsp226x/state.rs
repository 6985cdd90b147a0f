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
            Stimulus::Reset => *self = Self::default(),
            Stimulus::Write { address, value } => {
                if address == AFE_STANDBY && STANDBY.is_set(view) && !STANDBY.is_set_in(value) {
                    self.woke_at_ps = log.now;
                }
            }
            Stimulus::Vd => self.vd(part, view),
            Stimulus::Trg { high } if part == PartId::Vsp2265 => self.trg(high, view, log),
            Stimulus::Trg { .. } | Stimulus::HeldVd | Stimulus::SensorGate => {}
        }
    }

    fn vd(&mut self, part: PartId, view: View<'_>) {
        if !STILL.is_set(view) {
            (self.phase, self.subsw) = (StillPhase::Off, None);
            return;
        }
        // The manuals' steps put no VD between the write of STILL and the VD that triggers.
        match self.phase {
            StillPhase::Off | StillPhase::Draining if trg_starts_exposure(part, view) => {
                self.phase = StillPhase::Draining;
            }
            StillPhase::FirstField | StillPhase::SecondField => {
                self.phase = StillPhase::SecondField;
            }
            _ if part == PartId::Vsp2265 && EDGSL.is_set(view) => self.phase = StillPhase::Exposing,
            _ => self.trigger(part, view),
        }
    }

    fn trg(&mut self, high: bool, view: View<'_>, log: &mut Log) {
        let stage = Stage::Chosen;
        match self.phase {
            StillPhase::Off if STILL.is_set(View { stage, ..view }) => {
                let message = "TRG changed before a new field had loaded STILL, and is ignored";
                log.note(NoteKind::EarlyTrigger, message);
            }
            StillPhase::Draining if !high => self.phase = StillPhase::Exposing,
            StillPhase::Draining | StillPhase::Exposing if high && EDGSL.is_set(view) => {
                self.trigger(PartId::Vsp2265, view);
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

/// The timing generator of a VSP2264 or VSP2265, as its active values and the VD and TRG events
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
    /// How far a still capture has come. The VD that makes STILL active is also its trigger,
    /// unless EDGSL or STLSUB make it wait for TRG, which counts only after that VD.
    pub fn still_phase(&self) -> StillPhase {
        self.view.memory.get::<State>().phase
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
