//! Section 2.17, "Still Function", as a state machine.

use afe_common::Invalid;
use afe_common::internal::check;
use afe_common::internal::word::{Field, Image, WordShadow};

use crate::registers::*;

/// How far a still capture has come.
///
/// | Step | Ends with | Then the driver writes |
/// |---|---|---|
/// | `Arming` | Every earlier change being sent | STILL = 1, with STLSUB and EDGSL |
/// | `Armed` | VD | |
/// | `Draining`, if TRG starts the exposure | TRG falling | |
/// | `Exposing`, if TRG has any role | TRG rising if that starts the readout, or else VD | EDGSL = 0 |
/// | `FirstField` | VD | STILL = 0 |
/// | `SecondField` | VD | |
/// | `Complete` | | |
///
/// While a capture is [under way](Self::is_under_way) the driver refuses a change to the shutter,
/// zoom, SUBSW, the fast transfer or the power state. All else, such as the gain, the strobe and the
/// field selection, may change.
///
/// After a bus error, a dropped future or a [`power_up`](crate::FrontEnd::power_up), nobody knows
/// where in the sequence the chip is. The next send or report then aborts the capture: it clears
/// STILL, so that a recovery never starts a capture of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum StillStep {
    /// No capture has been started.
    Idle,
    /// The picture has been read out and SUBSW is low again.
    Complete,
    /// The picture is lost, and the chip is back to normal.
    Aborted,
    /// The capture is started, but STILL has yet to be sent.
    Arming,
    /// The chip will take STILL at the next VD.
    Armed,
    /// SUB drains the sensor on every line.
    Draining,
    /// The sensor integrates.
    Exposing,
    /// SUBSW rises, the fast transfer dumps the smear, and the first field is read out.
    FirstField,
    /// The other field is read out.
    SecondField,
    /// The picture is lost. The chip leaves the still mode at the VD after STILL is cleared.
    Aborting,
}

impl StillStep {
    /// Whether the capture has started and not yet ended, one way or the other.
    pub const fn is_under_way(self) -> bool {
        !matches!(self, Self::Idle | Self::Complete | Self::Aborted)
    }
}

/// What the VSP2265's TRG pin does in a still capture.
#[doc(alias("STLSUB", "EDGSL"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum TrgRole {
    /// Its fall starts the exposure, and the next VD starts the readout.
    StartsExposure = 0b001,
    /// The electronic shutter starts the exposure, and its rise starts the readout.
    StartsReadout = 0b111,
    /// The sensor integrates while it is low, as with a mechanical shutter.
    Both = 0b011,
}

/// `STILL_MODE` with no capture, and in one without TRG. A `TrgRole` is its own code.
const NORMAL: u16 = 0b100;
const BY_VD: u16 = 0b101;

/// What must not change during a capture.
const FROZEN: [(Field, &str); 7] = [
    (ES, "shutter"),
    (ES10, "shutter"),
    (ZOOM, "zoom"),
    (SUBSW, "SUBSW position"),
    (STVV, "fast transfer delay"),
    (STANDBY, "standby"),
    (PWSV, "power save"),
];

type Words = WordShadow<WORDS>;

#[derive(Debug)]
pub struct Still {
    pub step: StillStep,
    trg: Option<TrgRole>,
}

impl Still {
    pub const IDLE: Self = Self { step: StillStep::Idle, trg: None };

    pub fn start(&mut self, trg: Option<TrgRole>, words: &Words) -> Result<(), Invalid> {
        let obstacle = if self.step.is_under_way() {
            "the last one has not ended"
        } else if words.get(ZOOM) != 0 {
            "it cannot be combined with zoom"
        } else if words.get(STANDBY) != 0 || words.get(PWSV) != 0 {
            "the chip is in standby or power save"
        } else {
            *self = Self { step: StillStep::Arming, trg };
            return Ok(());
        };
        Err(check::broken_rule("still capture", obstacle))
    }

    /// Stages STILL once all else is out, so that the capture starts with the wanted settings.
    #[inline]
    pub fn arm_if_due(&mut self, words: &mut Words) {
        if self.step == StillStep::Arming && words.is_clean() {
            self.step = StillStep::Armed;
            words.set(STILL_MODE, self.trg.map_or(BY_VD, |role| role as u16));
        }
    }

    #[inline]
    pub fn abort(&mut self, words: &mut Words) {
        if self.step.is_under_way() {
            self.step = StillStep::Aborting;
            words.set(STILL_MODE, NORMAL);
        }
    }

    pub fn vd(&mut self, words: &mut Words) {
        use StillStep::*;
        let has_left = words.held(STILL_MODE) == Some(NORMAL);
        self.step = match self.step {
            Armed if self.trg_starts_exposure() => Draining,
            Armed | Exposing if self.trg_starts_readout() => Exposing,
            Armed | Exposing => FirstField,
            FirstField => {
                words.set(STILL_MODE, NORMAL);
                SecondField
            }
            SecondField if has_left => Complete,
            Aborting if has_left => Aborted,
            unchanged => unchanged,
        };
    }

    pub fn trg_fell(&mut self) -> Result<(), Invalid> {
        if self.takes_edge(self.trg_starts_exposure(), StillStep::Draining, "TRG's fall")? {
            self.step = StillStep::Exposing;
        }
        Ok(())
    }

    pub fn trg_rose(&mut self, words: &mut Words) -> Result<(), Invalid> {
        if self.takes_edge(self.trg_starts_readout(), StillStep::Exposing, "TRG's rise")? {
            self.step = StillStep::FirstField;
            words.set(EDGSL, 0);
        }
        Ok(())
    }

    /// Whether an edge of TRG moves the capture on. One that has a role must come at its step.
    fn takes_edge(
        &self,
        has_role: bool,
        at: StillStep,
        edge: &'static str,
    ) -> Result<bool, Invalid> {
        use StillStep::*;
        let rule = match self.step {
            Aborting | Aborted => return Ok(false),
            Idle => "no still capture has been started",
            _ if !has_role => return Ok(false),
            step if step == at => return Ok(true),
            Arming | Armed => "it must follow the VD at which the chip takes STILL",
            Draining => "it must follow TRG's fall",
            Exposing | FirstField | SecondField | Complete => "the capture is past that step",
        };
        Err(check::broken_rule(edge, rule))
    }

    fn trg_starts_exposure(&self) -> bool {
        matches!(self.trg, Some(TrgRole::StartsExposure | TrgRole::Both))
    }

    fn trg_starts_readout(&self) -> bool {
        matches!(self.trg, Some(TrgRole::StartsReadout | TrgRole::Both))
    }

    pub fn refuse_if_under_way(&self, setting: &'static str) -> Result<(), Invalid> {
        if self.step.is_under_way() {
            return Err(check::broken_rule(setting, "it cannot change during a still capture"));
        }
        Ok(())
    }

    /// Takes the capture's own bits out of the wanted values, since they are no setting.
    pub fn hide(&self, image: &mut Image<WORDS>) {
        if self.step.is_under_way() {
            image.set(STILL_MODE, NORMAL);
        }
    }

    /// Refuses new values that would disturb the capture, and puts its own bits into the rest.
    pub fn admit(&self, image: &mut Image<WORDS>, words: &Words) -> Result<(), Invalid> {
        for (field, setting) in FROZEN {
            if image.get(field) != words.get(field) {
                self.refuse_if_under_way(setting)?;
            }
        }
        if self.step.is_under_way() {
            image.set(STILL_MODE, words.get(STILL_MODE));
        }
        Ok(())
    }
}
