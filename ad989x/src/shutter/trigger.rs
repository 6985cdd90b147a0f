//! Starting a long exposure or a timed pulse.
//!
//! A trigger bit is laid over its word only while a frame is encoded. No config, saved record or
//! recovery can therefore hold one.

use afe_common::internal::burst::Field;
use afe_common::internal::check::{self, Unit};
use afe_common::internal::{BurstBuffer, change};
use afe_common::{Change, Invalid, Limits};

use super::{Hook, Raster, Timing, on_event};
use crate::registers::*;
use crate::shadow::Shadow;
use crate::{Ad989x, Driver};

/// A moment of an exposure. Field 0 is that of its last SUBCK pulse, which the trigger starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Position {
    field: u16,
    line: u16,
    pixel: u16,
}

impl Position {
    /// Each counts from 0.
    pub const fn new(field: u16, line: u16, pixel: u16) -> Self {
        Self { field, line, pixel }
    }

    fn check(self, raster: &Raster, last_field: u16) -> Result<(), Invalid> {
        check::at_most("field of a pulse", self.field, last_field)?;
        check::at_most("line of a pulse", self.line, raster.lines.saturating_sub(1))?;
        let last = i64::from(raster.line(self.line).pixels) - 1;
        check::range("pixel of a pulse", self.pixel.into(), 0, last, Unit::Pixels)
    }
}

/// What [`Driver::trigger`] starts, once, at the next VD. A [`Still`](crate::Still) works all of
/// this out from times.
///
/// ```
/// # use ad989x::*;
/// let flash = Trigger::new().strobe(Position::new(0, 100, 0), Position::new(0, 110, 0));
/// let long_exposure_with_flash = flash.exposure();
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Trigger {
    /// A bit for each trigger register, in their order.
    bits: u8,
    vsub_mode: bool,
    vsub_line: u16,
    /// MSHUT's and STROBE's, on and off.
    pulses: [[Position; 2]; 2],
}

/// Each pulse's trigger, its polarity, and the first of its six positions.
const PULSES: [[Register; 3]; 2] =
    [[TRIGGER_MSHUT, MSHUTPOL, MSHUTON_FD], [TRIGGER_STROBE, STROBEPOL, STROBEON_FD]];

impl Trigger {
    /// Nothing yet.
    pub const fn new() -> Self {
        Self { bits: 0, vsub_mode: false, vsub_line: 0, pulses: [[Position::new(0, 0, 0); 2]; 2] }
    }

    /// One [long exposure](Driver::set_long_exposure). Field 0 is an ordinary one, and the sensor
    /// gates then rest for EXPOSURE fields. Send the next trigger no sooner than in the last of those.
    #[doc(alias = "TRIGGER_EXPOSURE")]
    pub const fn exposure(self) -> Self {
        self.with(TRIGGER_EXPOSURE)
    }

    /// Opens the mechanical shutter from `on` up to `off`. Both lie within the
    /// [`exposure`](Self::exposure), or without one in field 0. Nothing shows while the pin is
    /// [on by hand](Driver::set_pin_on).
    #[doc(alias("TRIGGER_MSHUT", "MSHUTON", "MSHUTOFF"))]
    pub const fn mechanical_shutter(mut self, on: Position, off: Position) -> Self {
        self.pulses[0] = [on, off];
        self.with(TRIGGER_MSHUT)
    }

    /// As [`mechanical_shutter`](Self::mechanical_shutter), for STROBE.
    #[doc(alias("TRIGGER_STROBE", "STROBEON", "STROBEOFF"))]
    pub const fn strobe(mut self, on: Position, off: Position) -> Self {
        self.pulses[1] = [on, off];
        self.with(TRIGGER_STROBE)
    }

    /// An [`exposure`](Self::exposure), with VSUB on from this line of field 0 until it ends.
    #[doc(alias("TRIGGER_VSUB", "VSUBON_LN"))]
    pub const fn vsub_from_exposure(self, line: u16) -> Self {
        self.vsub(false, line).exposure()
    }

    pub(crate) const fn vsub(self, is_in_readout: bool, line: u16) -> Self {
        Self { vsub_mode: is_in_readout, vsub_line: line, ..self }.with(TRIGGER_VSUB)
    }

    pub(crate) const fn with(self, trigger: Register) -> Self {
        Self { bits: self.bits | bit(trigger), ..self }
    }

    pub(crate) const fn has(&self, trigger: Register) -> bool {
        self.bits & bit(trigger) != 0
    }

    pub(crate) const fn bits(&self) -> u8 {
        self.bits
    }
}

const fn bit(trigger: Register) -> u8 {
    1 << (trigger.0 - TRIGGER_EXPOSURE.0)
}

/// The trigger registers of some bits.
fn each(bits: u8) -> impl Iterator<Item = Register> {
    let (mut bits, mut next) = (bits, TRIGGER_EXPOSURE);
    core::iter::from_fn(move || {
        while bits != 0 {
            let (is_set, register) = (bits & 1 == 1, next);
            (bits, next) = (bits >> 1, next.nth(1));
            if is_set {
                return Some(register);
            }
        }
        None
    })
}

/// Stands in for [`next_frame`](afe_common::internal::Shadow::next_frame).
pub type Framer<P> = fn(&mut Shadow<P>, Limits, &mut BurstBuffer) -> bool;

/// The trigger bits that go out with their words.
#[derive(Debug)]
pub struct Triggers {
    /// Until the word has gone.
    once: u8,
    /// Until the VD that takes them, since a 0 before it would withdraw them.
    pub repeated: u8,
}

impl Triggers {
    pub const NONE: Self = Self { once: 0, repeated: 0 };

    pub const fn drop_all(&mut self) {
        *self = Self::NONE;
    }
}

impl<P: Ad989x, T> Driver<P, T> {
    /// Starts a long exposure or timed pulses at the next VD, after any other changes.
    ///
    /// A trigger acts once: neither a recovery nor a [`power_up`](crate::FrontEnd::power_up) sends
    /// it again, and a bus error drops one that is waiting. Until that VD, another write to its word
    /// withdraws it. So put all that belongs together in one call, and change the settings that
    /// share a word with it beforehand.
    pub fn trigger(&mut self, trigger: &Trigger) -> Change<'_, Self> {
        let outcome = self.link.informed_shadow().trigger(trigger);
        change(self, outcome)
    }
}

impl<P: Ad989x> Shadow<P> {
    fn trigger(&mut self, trigger: &Trigger) -> Result<(), Invalid> {
        self.still.refuse_if_under_way("trigger")?;
        let (mut fields, has_pulses) = (0, trigger.bits != bit(TRIGGER_EXPOSURE));
        if trigger.has(TRIGGER_EXPOSURE) && (has_pulses || !self.known.contains(EXPOSURE)) {
            fields = self.value(EXPOSURE).ok_or_else(|| self.lack_of(EXPOSURE))?;
        }
        if has_pulses && self.timing.raster.lines == 0 {
            self.work_out(Timing::of)?;
        }
        self.prepare(trigger, fields, self.timing.raster.lines)?;
        self.triggers.once |= trigger.bits;
        self.hook = Hook(self.hook.0.or(Some(on_event)));
        self.mark_triggers(trigger.bits);
        Ok(())
    }

    /// Stages the positions of a trigger, if it can be sent. `fields` is its EXPOSURE, and
    /// `vsub_lines` the length of the field in which VSUB goes on.
    #[inline(always)]
    pub(crate) fn prepare(
        &mut self,
        trigger: &Trigger,
        fields: u16,
        vsub_lines: u16,
    ) -> Result<(), Invalid> {
        each(trigger.bits).try_for_each(|register| self.check_trigger(register))?;
        if trigger.bits < bit(TRIGGER_VSUB) {
            return Ok(());
        }
        self.stage_pulses(trigger, fields, vsub_lines)
    }

    #[inline(never)]
    fn stage_pulses(
        &mut self,
        trigger: &Trigger,
        fields: u16,
        vsub_lines: u16,
    ) -> Result<(), Invalid> {
        let pulses = PULSES.iter().zip(&trigger.pulses).filter(|([bit, ..], _)| trigger.has(*bit));
        for (&[_, polarity, first], &[on, off]) in pulses.clone() {
            self.value(polarity).ok_or_else(|| self.lack_of(polarity))?;
            (0..6).try_for_each(|n| self.check_writable(first.nth(n)))?;
            on.check(&self.timing.raster, fields)?;
            off.check(&self.timing.raster, fields)?;
            if off <= on {
                return Err(check::broken_rule(
                    first.const_name(),
                    "a pulse must go on before it goes off",
                ));
            }
        }
        if trigger.has(TRIGGER_VSUB) {
            self.value(VSUBPOL).ok_or_else(|| self.lack_of(VSUBPOL))?;
            check::at_most("VSUB's line", trigger.vsub_line, vsub_lines.saturating_sub(1))?;
            self.set_all(&[(VSUBMODE, trigger.vsub_mode.into()), (VSUBON_LN, trigger.vsub_line)])?;
        }
        for (&[.., first], &[on, off]) in pulses {
            let values = [on.field, on.line, on.pixel, off.field, off.line, off.pixel];
            for (n, &value) in values.iter().enumerate() {
                // Checked above.
                let _ = self.put(first.nth(n), value);
            }
        }
        Ok(())
    }

    /// Refuses a trigger whose word would carry made-up bits.
    fn check_trigger(&self, register: Register) -> Result<(), Invalid> {
        let places = &self.map.places;
        let slot = places.field(register).ok_or_else(|| self.lack_of(register))?.slot;
        if self.words.image().is_set(slot.into()) || places.triggers_only & bit(register) != 0 {
            return Ok(());
        }
        Err(check::broken_rule(register.name(), "it goes out with a register that has no value"))
    }

    fn trigger_fields(&self, bits: u8) -> impl Iterator<Item = (u8, Field)> + use<P> {
        let places = &self.map.places;
        each(bits).filter_map(|register| Some((bit(register), places.field(register)?)))
    }

    /// Has the words of these triggers sent, as a group with the changes before them.
    pub(crate) fn mark_triggers(&mut self, bits: u8) {
        for (_, field) in self.trigger_fields(bits) {
            self.words.mark(field.slot.into());
        }
        self.words.end_group();
        self.framer = Some(Self::next_frame_with_triggers);
    }

    /// Those of these triggers whose words have yet to be sent.
    pub(crate) fn unsent_triggers(&self, bits: u8) -> u8 {
        let unsent = self.trigger_fields(bits).filter(|&(_, field)| self.words.is_pending(field));
        unsent.fold(0, |bits, (bit, _)| bits | bit)
    }

    fn next_frame_with_triggers(&mut self, limits: Limits, buffer: &mut BurstBuffer) -> bool {
        let bits = self.triggers.once | self.triggers.repeated;
        self.flip_triggers(bits);
        let has_frame = self.next_plain_frame(limits, buffer);
        self.triggers.once &= self.flip_triggers(bits);
        let is_sending = self.still.follow(&self.words);
        if !is_sending && self.triggers.once | self.triggers.repeated == 0 {
            self.framer = None;
        }
        has_frame
    }

    /// Returns those whose words have yet to be sent.
    #[inline(never)]
    fn flip_triggers(&mut self, bits: u8) -> u8 {
        let mut unsent = 0;
        for (bit, field) in self.trigger_fields(bits) {
            self.words.flip(field);
            unsent |= bit * u8::from(self.words.is_pending(field));
        }
        unsent
    }
}
