//! Section 2.17, "Still Function", as a state machine.

use afe_common::Invalid;
use afe_common::internal::check;
use afe_common::internal::word::Field;

use crate::order::Words;
use crate::registers::*;

/// How far a still capture has come.
///
/// | Step | Ends with | Then the driver writes |
/// |---|---|---|
/// | `Arming` | Every earlier change being sent | STILL = 1, with STLSUB and EDGSL |
/// | `Armed` | The readout, where the chip takes STILL | |
/// | `Draining`, if TRG starts the exposure | TRG falling | |
/// | `Exposing` | TRG rising if that starts the readout, or else VD | EDGSL = 0 |
/// | `FirstField` | VD | STILL = 0, as soon as this field's readout has passed |
/// | `SecondField` | The VD after the chip has taken that | |
/// | `Complete` | | |
///
/// Unless you [report the readouts](crate::Driver::report_readout), the driver takes one to come
/// just before each VD.
///
/// While a capture is [under way](Self::is_under_way) the driver refuses a change to zoom, long
/// integration, SUBSW, the fast transfer or the power state, and any new shutter count but 0. All
/// else, such as the gain, the strobe and the field selection, may change.
///
/// After a bus error, a dropped future or a [`power_up`](crate::FrontEnd::power_up), nobody knows
/// where in the sequence the chip is. The next send or report then aborts the capture: it clears
/// STILL, so that a recovery never starts a capture of its own. For the same reason a
/// [raw write](crate::FrontEnd::write_register) sends STILL once and does not keep it: the next word
/// for the function register clears it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum StillStep {
    /// No capture has been started.
    #[default]
    Idle,
    /// The picture has been read out and SUBSW is low again.
    Complete,
    /// The picture is lost, and the chip is back to normal.
    Aborted,
    /// The capture is started, but STILL has yet to be sent.
    Arming,
    /// The chip will take STILL at the next readout.
    Armed,
    /// SUB drains the sensor on every line.
    Draining,
    /// The sensor integrates.
    Exposing,
    /// SUBSW rises, the fast transfer dumps the smear, and the first field is read out.
    FirstField,
    /// The other field is read out.
    SecondField,
    /// The picture is lost. The chip leaves the still mode at the VD after it takes STILL = 0.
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
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum TrgRole {
    /// Its fall starts the exposure, and the next VD starts the readout.
    StartsExposure = 0b001,
    /// The electronic shutter starts the exposure, and its rise starts the readout.
    StartsReadout = 0b111,
    /// The sensor integrates while it is low, as with a mechanical shutter.
    Both = 0b011,
}

/// `STILL_MODE` in a capture without TRG. A `TrgRole` is its own code.
const BY_VD: u8 = 0b101;
const EDGSL: u8 = 0b010;

/// The capture's bits are laid over the function register as it goes out. The words never hold
/// STILL, so no recovery, config or saved record can start a capture.
#[derive(Debug)]
pub struct Still {
    pub step: StillStep,
    trg: Option<TrgRole>,
    /// `STILL_MODE` while STILL is set, and otherwise zero.
    mode: u8,
    /// STILL ends this round.
    is_due: bool,
    /// The last function word that the chip was sent may have had STILL set.
    pub may_be_set: bool,
    /// The last readout found STILL clear.
    has_left: bool,
    /// The user reports readouts, so VD does not stand for one.
    pub hears_readouts: bool,
    /// The chip was in standby, power save or zoom, and may not have left it yet.
    was_unready: bool,
    /// A raw write has STILL set, and has yet to go out.
    has_raw_still: bool,
}

impl Still {
    pub const IDLE: Self = Self {
        step: StillStep::Idle,
        trg: None,
        mode: 0,
        is_due: false,
        may_be_set: true,
        has_left: false,
        hears_readouts: false,
        was_unready: false,
        has_raw_still: false,
    };
    /// The registers that say whether a capture can start.
    pub const READINESS: u32 = STANDBY.register() | PWSV.register() | ZOOM.register();

    /// `is_settled` says that the chip has been sent what is committed for [`Self::READINESS`].
    pub fn start(
        &mut self,
        trg: Option<TrgRole>,
        words: &Words,
        is_settled: bool,
    ) -> Result<(), Invalid> {
        let obstacle = if self.step.is_under_way() {
            "the last one has not ended"
        } else if words.get(ZOOM) != 0 {
            "it cannot be combined with zoom"
        } else if words.get(STANDBY) != 0 || words.get(PWSV) != 0 {
            "the chip is in standby or power save"
        } else if words.get(CHDEL) != 0 {
            "long integration is on"
        } else if is_unready(words) || self.was_unready && (!is_settled || self.hears_readouts) {
            "a wake or zoom-off has yet to act"
        } else {
            (self.step, self.trg, self.has_raw_still) = (StillStep::Arming, trg, false);
            return Ok(());
        };
        Err(check::broken_rule("still capture", obstacle))
    }

    pub const fn is_arming(&self) -> bool {
        matches!(self.step, StillStep::Arming)
    }

    pub const fn is_due(&self) -> bool {
        self.is_due
    }

    /// Call it before the round commits the changes that STILL is to follow.
    #[inline]
    pub const fn begin_round(&mut self, words: &Words) {
        self.is_due = self.is_arming() && !words.is_held;
        self.was_unready &= words.is_lost() || self.hears_readouts;
        self.was_unready |= is_unready(words);
    }

    #[inline]
    pub const fn arm_if_due(&mut self) -> bool {
        if !self.is_due {
            return false;
        }
        self.mode = match self.trg {
            Some(role) => role as u8,
            None => BY_VD,
        };
        (self.step, self.is_due, self.has_left) = (StillStep::Armed, false, false);
        true
    }

    /// The function register as it goes out. A raw STILL waits for the word that `is_newest`.
    #[inline]
    pub const fn overlay(&mut self, data: u16, is_newest: bool) -> u16 {
        self.may_be_set = self.mode != 0;
        if self.mode != 0 {
            STILL_MODE.put(data, self.mode as u16)
        } else if self.has_raw_still && is_newest {
            self.has_raw_still = false;
            STILL.put(data, 1)
        } else {
            data
        }
    }

    /// Takes STILL out of a raw write to the function register, to send it once.
    pub fn pass_raw_word(&mut self, data: u16) -> Result<u16, Invalid> {
        self.refuse_if_under_way("function register")?;
        self.has_raw_still = STILL.of(data) == 1;
        Ok(STILL.put(data, 0))
    }

    /// Like each event, it returns whether the capture's bits have changed.
    #[inline]
    pub fn abort(&mut self) -> bool {
        if self.step.is_under_way() {
            (self.step, self.is_due, self.has_left) = (StillStep::Aborting, false, false);
        }
        core::mem::take(&mut self.mode) != 0
    }

    /// The chip takes its registers.
    pub fn readout(&mut self, is_settled: bool) -> bool {
        use StillStep::*;
        self.has_left |= !self.may_be_set;
        self.was_unready &= !is_settled;
        if self.step == Armed {
            self.step = if self.trg_starts_exposure() { Draining } else { Exposing };
        }
        // The second field's readout must find STILL clear, however early in that field it comes.
        self.step == FirstField && core::mem::take(&mut self.mode) != 0
    }

    pub fn vd(&mut self) -> bool {
        use StillStep::*;
        self.step = match self.step {
            Exposing if !self.trg_starts_readout() => FirstField,
            FirstField => SecondField,
            SecondField if self.has_left => Complete,
            Aborting if self.has_left => Aborted,
            unchanged => unchanged,
        };
        self.step == SecondField && core::mem::take(&mut self.mode) != 0
    }

    pub fn trg_fell(&mut self) -> Result<bool, Invalid> {
        if self.takes_edge(self.trg_starts_exposure(), StillStep::Draining, "TRG's fall")? {
            self.step = StillStep::Exposing;
        }
        Ok(false)
    }

    pub fn trg_rose(&mut self) -> Result<bool, Invalid> {
        let rose = self.takes_edge(self.trg_starts_readout(), StillStep::Exposing, "TRG's rise")?;
        if rose {
            (self.step, self.mode) = (StillStep::FirstField, self.mode & !EDGSL);
        }
        Ok(rose)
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
            Arming | Armed if self.hears_readouts => {
                "it must follow the readout at which the chip takes STILL"
            }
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

    /// Refuses a move that would disturb the capture.
    #[inline]
    pub fn admit(
        &self,
        before: impl Fn(Field) -> u16,
        after: impl Fn(Field) -> u16,
    ) -> Result<(), Invalid> {
        let changes = |field| after(field) != before(field);
        let setting = if !self.step.is_under_way() {
            return Ok(());
        } else if (changes(ES) || changes(ES10)) && after(ES) | after(ES10) != 0 {
            "shutter"
        } else if changes(ZOOM) {
            "zoom"
        } else if changes(CHDEL) {
            "long integration"
        } else if changes(SUBSW) {
            "SUBSW position"
        } else if changes(STVV) {
            "fast transfer delay"
        } else if changes(STANDBY) {
            "standby"
        } else if changes(PWSV) {
            "power save"
        } else {
            return Ok(());
        };
        self.refuse_if_under_way(setting)
    }
}

/// Whether the chip is in standby, power save or zoom, or will be when the round is over.
const fn is_unready(words: &Words) -> bool {
    words.committed(STANDBY) | words.committed(PWSV) | words.committed(ZOOM) != 0
}
