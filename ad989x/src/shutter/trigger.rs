//! Starting a long exposure or a timed pulse.
//!
//! A trigger bit is laid over its word only while a frame is encoded. No config, saved record or
//! recovery can therefore hold one.

use afe_common::internal::burst::Field;
use afe_common::internal::{BurstBuffer, change, check};
use afe_common::{Change, Invalid, Limits};

use super::pins::VSUB_LINE;
use super::{Hook, on_event};
use crate::registers::*;
use crate::shadow::Shadow;
use crate::{Ad989x, Driver, Map};

/// What [`Driver::trigger`] starts, once, at the next VD. For a picture with a readout of its own
/// there is [`Still`](crate::Still).
///
/// ```
/// # use ad989x::*;
/// fn flash<T: Transport>(afe: &mut Driver<Ad9895, T>) -> Result<(), Error<T::Error>> {
///     afe.set_strobe_pulse(Position::new(0, 100, 0)..Position::new(0, 110, 0)).send()?;
///     afe.trigger(Trigger::new().exposure().strobe()).send()
/// }
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Trigger {
    /// A bit for each trigger register, in their order.
    pub(crate) bits: u8,
}

impl Trigger {
    /// Nothing yet.
    pub const fn new() -> Self {
        Self { bits: 0 }
    }

    /// One [long exposure](Driver::set_long_exposure). Field 0 is an ordinary one, and the sensor
    /// gates then rest for EXPOSURE fields. Send the next trigger no sooner than in the last of those.
    #[doc(alias = "TRIGGER_EXPOSURE")]
    pub const fn exposure(self) -> Self {
        self.with(TRIGGER_EXPOSURE)
    }

    /// One [pulse of STROBE](Driver::set_strobe_pulse), which must lie within the
    /// [`exposure`](Self::exposure), or without one in field 0. Nothing shows while the pin is
    /// [on by hand](Driver::set_pin_on).
    #[doc(alias = "TRIGGER_STROBE")]
    pub const fn strobe(self) -> Self {
        self.with(TRIGGER_STROBE)
    }

    /// As [`strobe`](Self::strobe), for a [pulse of MSHUT](Driver::set_mechanical_shutter_pulse).
    #[doc(alias = "TRIGGER_MSHUT")]
    pub const fn mechanical_shutter(self) -> Self {
        self.with(TRIGGER_MSHUT)
    }

    /// An [`exposure`](Self::exposure), with VSUB on from [its line](Driver::set_vsub_line) of
    /// field 0 to the end. That takes the VSUBMODE of 0 that
    /// [`pin_polarity`](crate::Builder::pin_polarity) gives, unless you or the map have given it 1.
    #[doc(alias = "TRIGGER_VSUB")]
    pub const fn vsub(self) -> Self {
        self.with(TRIGGER_VSUB).exposure()
    }

    pub(crate) const fn with(self, trigger: Register) -> Self {
        Self { bits: self.bits | bit(trigger) }
    }

    pub(crate) const fn has(self, trigger: Register) -> bool {
        self.bits & bit(trigger) != 0
    }
}

const fn bit(trigger: Register) -> u8 {
    1 << (trigger.0 - TRIGGER_EXPOSURE.0)
}

/// The bit, register and place of each of some triggers.
#[inline(always)]
fn each(map: &Map, bits: u8) -> impl Iterator<Item = (u8, Register, Option<Field>)> {
    let (mut rest, mut bit, mut register) = (u32::from(bits), 1_u8, TRIGGER_EXPOSURE);
    core::iter::from_fn(move || {
        while rest != 0 && register.0 <= TRIGGER_STROBE.0 {
            let (is_set, this) = (rest & 1 == 1, (bit, register));
            (rest, bit, register) = (rest >> 1, bit << 1, register.nth(1));
            if is_set {
                return Some((this.0, this.1, map.places.field(this.1)));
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
    pub fn trigger(&mut self, trigger: Trigger) -> Change<'_, Self> {
        let outcome = self.link.informed_shadow().trigger(trigger);
        change(self, outcome)
    }
}

impl<P: Ad989x> Shadow<P> {
    fn trigger(&mut self, trigger: Trigger) -> Result<(), Invalid> {
        self.still.refuse_if_under_way("trigger")?;
        self.check_trigger(trigger)?;
        if trigger != Trigger::new().exposure() || !self.known.contains(EXPOSURE) {
            self.check_timing(trigger)?;
        }
        self.triggers.once |= trigger.bits;
        self.hook = Hook(self.hook.0.or(Some(on_event)));
        self.mark_triggers(trigger.bits);
        Ok(())
    }

    /// Refuses a trigger that the map lacks, whose word would carry made-up bits, or whose pin has
    /// no polarity.
    #[inline(always)]
    pub(crate) fn check_trigger(&self, trigger: Trigger) -> Result<(), Invalid> {
        let places = &self.map.places;
        for (bit, register, field) in each(self.map, trigger.bits) {
            let slot = field.ok_or_else(|| self.lack_of(register))?.slot;
            if places.triggers_only & bit == 0 && !self.words.image().is_set(slot.into()) {
                let rule = "it goes out with a register that has no value";
                return Err(check::broken_rule(register.name(), rule));
            }
            // The pins are in the same order as their triggers.
            if let Some(pin) = register.0.checked_sub(TRIGGER_VSUB.0) {
                self.check_known(VSUBPOL.nth(2 * pin))?;
            }
        }
        Ok(())
    }

    /// Refuses a trigger whose length or positions have no value, or do not suit each other.
    #[inline(never)]
    fn check_timing(&mut self, trigger: Trigger) -> Result<(), Invalid> {
        let fields = if trigger.has(TRIGGER_EXPOSURE) { self.require_wide(EXPOSURE)? } else { 0 };
        self.know_raster()?;
        if trigger.has(TRIGGER_VSUB) {
            self.check_known(VSUBMODE)?;
            let last = self.timing.raster.lines.saturating_sub(1);
            check::at_most(VSUB_LINE, self.require_wide(VSUBON_LN)?, last)?;
        }
        if trigger.has(TRIGGER_MSHUT) {
            self.check_window(MSHUTON_FD, fields)?;
        }
        if trigger.has(TRIGGER_STROBE) {
            self.check_window(STROBEON_FD, fields)?;
        }
        Ok(())
    }

    fn trigger_fields(&self, bits: u8) -> impl Iterator<Item = (u8, Field)> + use<P> {
        each(self.map, bits).filter_map(|(bit, _, field)| Some((bit, field?)))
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
