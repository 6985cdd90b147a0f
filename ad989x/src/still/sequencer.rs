//! Stepping through a capture, one VD at a time.

use afe_common::internal::burst::BurstShadow;
use afe_common::internal::{change, check};
use afe_common::{Change, FrontEnd, Invalid, Micros};

use super::description::Plan;
use super::{Still, StillStep};
use crate::map::WORDS;
use crate::registers::*;
use crate::shadow::Shadow;
use crate::shutter::{self, Event, Hook, Shutter};
use crate::{Ad989x, Config, Driver, Field};

const POSITIONS: usize = STROBEOFF_PX.0 + 1 - VSUBMODE.0;

#[derive(Debug)]
pub struct Sequencer {
    step: StillStep,
    triggers: u8,
    /// The round by whose start this step's words have gone, until they have.
    round: Option<u8>,
    /// The preview's MSHUT_MAN, if the capture takes the pin over, and its READOUT.
    was_open: Option<bool>,
    readout_was: u8,
    /// The preview's registers from VSUBMODE to STROBEOFF_PX.
    positions_were: Option<[Option<u16>; POSITIONS]>,
    /// The fields of the exposure after this one.
    fields_left: u16,
    /// The shutter that the words do not hold: the still's while arming, and then the preview's.
    other: Shutter,
    preview: Option<&'static Field<'static>>,
    /// The readout fields that have yet to be staged.
    readout: Option<&'static [Field<'static>]>,
}

impl Sequencer {
    // A constant of this size would link `memcpy`.
    #[inline(always)]
    pub const fn idle() -> Self {
        Self {
            step: StillStep::Idle,
            triggers: 0,
            round: None,
            was_open: None,
            readout_was: 0,
            positions_were: None,
            fields_left: 0,
            other: Shutter { count: 0, extra: [0; 2], fields: 0 },
            preview: None,
            readout: None,
        }
    }

    #[inline(always)]
    pub fn refuse_if_under_way(&self, setting: &'static str) -> Result<(), Invalid> {
        if self.step.is_under_way() { Err(busy(setting)) } else { Ok(()) }
    }

    pub const fn is_under_way(&self) -> bool {
        self.step.is_under_way()
    }

    /// Whether this step's words are still on their way. Call it after each frame.
    pub fn follow(&mut self, words: &BurstShadow<WORDS>) -> bool {
        self.round = self.round.filter(|&round| !words.has_reached(round));
        self.round.is_some()
    }
}

pub const fn busy(setting: &'static str) -> Invalid {
    check::broken_rule(setting, "it cannot change during a still capture")
}

/// # Still capture
///
/// This is **derived** from related parts. The same calls serve `.send()`, `.send_async().await`
/// and `.queue()`.
///
/// ```
/// # use ad989x::*;
/// fn capture<T: Transport>(
///     afe: &mut Driver<Ad9895, T>,
///     still: &Still,
///     mut wait_for_vd: impl FnMut(),
/// ) -> Result<bool, Error<T::Error>> {
///     afe.start_still(still).send()?;
///     while afe.still_step().is_under_way() {
///         wait_for_vd();
///         afe.report_vd().send()?;
///     }
///     Ok(afe.still_step() == StillStep::Complete)
/// }
/// ```
impl<P: Ad989x, T> Driver<P, T> {
    /// Starts a capture, and returns the exposure that it will have. The second VD from now starts
    /// its first field. Let any [triggered](Self::trigger) exposure end first.
    ///
    /// It is refused during another capture, while updates are held or the chip is powered down, and
    /// if [VD would stop](crate::Builder::long_exposure_stops_sync).
    pub fn start_still(&mut self, still: &Still) -> Change<'_, Self, Micros> {
        let outcome = self.link.informed_shadow().start_still(still);
        change(self, outcome)
    }

    /// Tells the driver that VD has come, and returns the step that the capture is now at. Call it
    /// at each VD before you send anything else, and send its change within the field. With no
    /// capture under way it does nothing.
    ///
    /// A step that changes the vertical timing costs as much as [`set_field`](Self::set_field).
    pub fn report_vd(&mut self) -> Change<'_, Self, StillStep> {
        let shadow = self.link.informed_shadow();
        if shadow.still.is_under_way() {
            shadow.step_still();
        }
        let step = shadow.still.step;
        change(self, Ok(step))
    }

    /// Gives up the capture under way, if any. Keep reporting VD until it is
    /// [`Aborted`](StillStep::Aborted).
    pub fn abort_still(&mut self) -> Change<'_, Self> {
        self.link.shadow.abort_still();
        self.flush()
    }

    /// How far the last capture had come at the last send or report.
    pub fn still_step(&self) -> StillStep {
        self.link.shadow.still.step
    }
}

impl<P: Ad989x> Shadow<P> {
    fn start_still(&mut self, still: &Still) -> Result<Micros, Invalid> {
        let refusal = |rule| Err(check::broken_rule("still capture", rule));
        if self.still.is_under_way() {
            return refusal("the last one has not ended");
        } else if !core::ptr::eq(self.map, still.map) && self.map != still.map {
            return refusal("it was made for another register map");
        } else if self.words.is_held() {
            return refusal("updates are held");
        } else if self.value(OPRMODE).is_some_and(|mode| POWERDOWN.of(mode) != 0) {
            return refusal("the chip is powered down");
        } else if self.unsent_triggers(u8::MAX >> 3) != 0 {
            return refusal("a trigger has yet to be sent");
        }
        self.know_train()?;
        let Plan { shutter, trigger, windows, vsub, exposure } =
            still.plan(&self.timing, &Shutter::of(&self.view()))?;
        if shutter.fields > 0 && self.value(VDHDOFF) == Some(1) && self.value(MASTER) != Some(0) {
            return refusal("VD would stop during its exposure");
        }
        self.check_writable(EXPOSURE)?;
        self.check_writable(READOUT)?;
        let mut was_open = None;
        if trigger.has(TRIGGER_MSHUT) {
            was_open = self.value(MSHUT_MAN).map(|level| level == 1);
        }
        self.check_trigger(trigger)?;
        for (first, window) in windows.iter().flatten() {
            self.admit_window(*first, window)?;
        }

        let positions_were = Some(core::array::from_fn(|n| self.value(VSUBMODE.nth(n))));
        if let Some((mode, line)) = vsub {
            self.set_all(&[(VSUBMODE, mode.into()), (VSUBON_LN, line)])?;
        }
        windows.iter().flatten().for_each(|(first, window)| self.put_window(*first, window));
        self.still = Sequencer {
            triggers: trigger.bits,
            was_open,
            positions_were,
            readout_was: self.value(READOUT).unwrap_or(0) as u8,
            fields_left: shutter.fields,
            other: shutter,
            preview: Some(still.preview),
            readout: Some(still.readout),
            ..Sequencer::idle()
        };
        let _ = self.put(READOUT, still.readout.len() as u16);
        self.hook = Hook(Some(on_event));
        self.enter(StillStep::Arming, 0);
        Ok(exposure)
    }

    fn step_still(&mut self) {
        use StillStep::*;
        // A VD that finds PREVENTUPDATE set loads nothing, whoever has set it.
        let (loads, is_sent) = (!self.words.is_holding(), !self.still.follow(&self.words));
        let (has_loaded, triggers) = (loads && is_sent, self.still.triggers);
        match self.still.step {
            Arming if has_loaded => {
                self.swap_shutter();
                if self.still.was_open.is_some() {
                    let _ = self.put(MSHUT_MAN, 0);
                }
                self.triggers.repeated = triggers;
                self.enter(Armed, triggers);
            }
            Armed if has_loaded => {
                (self.triggers.repeated, self.still.step) = (0, Exposing);
                self.stage_readout_if_due();
            }
            // The chip may have taken some of the triggers.
            Armed if loads && self.unsent_triggers(triggers) != triggers => self.abort_still(),
            Exposing if self.still.fields_left > 0 => {
                self.still.fields_left -= 1;
                self.stage_readout_if_due();
            }
            Aborting if has_loaded => self.end_still(Aborted),
            // The picture is out, so a late preview can only delay the end.
            _ if self.still.readout.is_none() && has_loaded => self.end_still(Complete),
            _ if self.still.readout.is_none() => {}
            Exposing | FirstField | SecondField if !has_loaded => self.abort_still(),
            Exposing => self.stage_next_field(FirstField),
            FirstField => self.stage_next_field(SecondField),
            SecondField => self.stage_next_field(ThirdField),
            _ => {}
        }
    }

    /// Starts a step whose words have been staged, but for those of `triggers`.
    fn enter(&mut self, step: StillStep, triggers: u8) {
        self.mark_triggers(triggers);
        (self.still.step, self.still.round) = (step, Some(self.words.round_after_next()));
    }

    fn swap_shutter(&mut self) {
        let present = Shutter::of(&self.view());
        let other = core::mem::replace(&mut self.still.other, present);
        self.stage_shutter(&other);
    }

    fn stage_readout_if_due(&mut self) {
        if self.still.fields_left == 0 {
            self.stage_next_field(StillStep::Exposing);
        }
    }

    fn stage_next_field(&mut self, step: StillStep) {
        if let Some([field, rest @ ..]) = self.still.readout {
            self.still.readout = Some(rest);
            self.stage_field(field);
        } else {
            self.stage_preview();
        }
        self.enter(step, 0);
    }

    /// Zeros in EXPOSURE and READOUT end whatever is running.
    fn stage_preview(&mut self) {
        let has_left = self.still.readout.take().is_none();
        if self.still.step == StillStep::Arming {
            self.still.other = Shutter::of(&self.view());
        }
        if let (false, Some(preview)) = (has_left, self.still.preview) {
            self.stage_field(preview);
        }
        self.stage_shutter(&Shutter { fields: 0, ..self.still.other });
        let _ = self.put(READOUT, 0);
        if let Some(was_open) = self.still.was_open {
            let _ = self.put(MSHUT_MAN, was_open.into());
        }
    }

    fn abort_still(&mut self) {
        if self.still.is_under_way() {
            self.triggers.drop_all();
            self.stage_preview();
            self.enter(StillStep::Aborting, self.still.triggers);
        }
    }

    fn end_still(&mut self, step: StillStep) {
        self.stage_shutter(&{ self.still.other });
        let _ = self.put(READOUT, self.still.readout_was.into());
        for (n, value) in self.still.positions_were.take().into_iter().flatten().enumerate() {
            if let Some(value) = value {
                let _ = self.put(VSUBMODE.nth(n), value);
            }
        }
        self.still.step = step;
    }
}

/// The hook of a driver that has started a capture.
fn on_event<P: Ad989x>(shadow: &mut Shadow<P>, event: Event<'_, P>) -> Result<(), Invalid> {
    if !shadow.still.is_under_way() {
        return shutter::on_event(shadow, event);
    }
    match event {
        Event::Load(config) => admit(shadow, config),
        Event::Set(register, value) if disturbs(register, shadow.value(register), value) => {
            Err(busy(register.name()))
        }
        Event::Set(..) | Event::Edit => Ok(()),
        Event::Forget => {
            shadow.abort_still();
            Ok(())
        }
    }
}

fn admit<P: Ad989x>(shadow: &Shadow<P>, config: &Config<P>) -> Result<(), Invalid> {
    if config.clock != shadow.clock {
        return Err(busy("pixel clock"));
    }
    let end = if config.values.keeps_timing { 0 } else { KNOWN };
    for register in core::iter::once(OPRMODE).chain((HBLKMASK.0..end).map(Register)) {
        if config.value(register).is_some_and(|new| disturbs(register, shadow.value(register), new))
        {
            return Err(busy(register.name()));
        }
    }
    if config.values.lines != 0 && config.values.lines != shadow.lines {
        return Err(busy("field length"));
    }
    Ok(())
}

fn disturbs(register: Register, old: Option<u16>, new: u16) -> bool {
    match register {
        OPRMODE => POWERDOWN.of(new) != 0,
        Register(index) => (HBLKMASK.0..KNOWN).contains(&index) && old != Some(new),
    }
}
