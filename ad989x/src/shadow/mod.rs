//! What the chip should hold, and what it still lacks.

mod chores;
mod configs;
mod setters;

use core::marker::PhantomData;

use afe_common::internal::adi::Sampling;
use afe_common::internal::adi::edge::PixelClock;
use afe_common::internal::burst::{BurstShadow, Field};
use afe_common::internal::{self, BurstBuffer, check};
use afe_common::{Invalid, Limits, Nanos};

use self::chores::Command;
use crate::config::no_value;
use crate::map::{NOT_IN_MAP, View, WORDS};
use crate::registers::*;
use crate::shutter::{Event, Framer, Hook, Timing, Triggers};
use crate::still::Sequencer;
use crate::timing_core::TimingCore;
use crate::{Ad989x, Builder, Config, Map, PowerMode, clamp_rule};

#[derive(Debug)]
#[repr(C)] // Small fields first, which Thumb code reaches in one instruction.
pub struct Shadow<P> {
    /// False only if none of the [`chores`] is left.
    has_chores: bool,
    core: TimingCore,
    sampling: Sampling,
    /// Whether SHP or SHD may have a change on its way.
    watches_sampling: bool,
    /// Numbers the updates: see [`Builder::ticket`].
    updates: u16,
    command: Option<Command>,
    /// See [`Values::lines`].
    pub(crate) lines: u16,
    pub(crate) triggers: Triggers,
    pub(crate) hook: Hook<P>,
    pub(crate) framer: Option<Framer<P>>,
    pub(crate) map: &'static Map,
    /// What is left of the boot script, which goes before the words.
    unsent_script: &'static [(u16, u16)],
    boot_script: &'static [(u16, u16)],
    pub(crate) clock: PixelClock,
    pub(crate) words: BurstShadow<WORDS>,
    pub(crate) known: RegisterSet,
    pub(crate) still: Sequencer,
    pub(crate) timing: Timing,
    part: PhantomData<P>,
}

impl<P: Ad989x> Shadow<P> {
    #[inline(always)]
    pub(crate) const fn new(config: &Config<P>) -> Self {
        Self {
            has_chores: false,
            core: TimingCore::EMPTY,
            sampling: Sampling::UNKNOWN,
            watches_sampling: false,
            updates: 0,
            command: None,
            lines: config.values.lines,
            triggers: Triggers::NONE,
            hook: config.hook,
            framer: None,
            map: config.map,
            unsent_script: &[],
            boot_script: config.boot_script,
            clock: config.clock,
            words: BurstShadow::new(&config.values.image),
            known: config.values.known,
            still: Sequencer::idle(),
            timing: Timing::UNKNOWN,
            part: PhantomData,
        }
    }

    pub(crate) fn value(&self, register: Register) -> Option<u16> {
        let field = self.map.places.field(register)?;
        self.known.contains(register).then(|| self.words.get(field))
    }

    #[inline(always)]
    pub(crate) fn require(&self, register: Register) -> Result<u16, Invalid> {
        self.value(register).ok_or_else(|| self.lack_of(register))
    }

    /// As `require`, but quicker, for a register of 12 bits.
    #[inline(always)]
    pub(crate) fn require_wide(&self, register: Register) -> Result<u16, Invalid> {
        self.check_known(register)?;
        let field = self.map.places.field(register);
        Ok(field.map_or(0, |field| self.words.get(Field { shift: 0, width: 12, ..field })))
    }

    #[inline(always)]
    pub(crate) fn check_known(&self, register: Register) -> Result<(), Invalid> {
        if self.known.contains(register) { Ok(()) } else { Err(self.lack_of(register)) }
    }

    pub(crate) const fn view(&self) -> View<'_> {
        let (known, image) = (&self.known, self.words.image());
        View { map: self.map, known, image, lines: self.lines, patch: None, below: None }
    }

    pub(crate) const fn view_and_timing(&mut self) -> (View<'_>, &mut Timing) {
        let Self { map, known, words, lines, timing, .. } = self;
        (View { map, known, image: words.image(), lines: *lines, patch: None, below: None }, timing)
    }

    /// Lets the shutter refuse a change, if it is in use. Nothing else may refuse it afterwards.
    #[inline(always)]
    fn consult(&mut self, event: Event<'_, P>) -> Result<(), Invalid> {
        self.hook.0.map_or(Ok(()), |hook| hook(self, event))
    }

    // Some take the name as a constant, which keeps the list of all names out of firmware that only
    // sets gain and black level.
    #[inline(always)]
    fn get(&self, register: Register, name: &'static str) -> Result<u16, Invalid> {
        self.value(register).ok_or_else(|| no_value(self.map, register, name))
    }

    pub(crate) fn check_writable(&self, register: Register) -> Result<(), Invalid> {
        self.map
            .places
            .writable(&self.known, register)
            .map(drop)
            .map_err(|rule| check::broken_rule(register.name(), rule))
    }

    #[inline(never)]
    pub(crate) fn put(&mut self, register: Register, value: u16) -> Result<(), &'static str> {
        let field = self.map.places.field(register).ok_or(NOT_IN_MAP)?;
        if !self.known.contains(register) {
            self.map.places.writable(&self.known, register)?;
            self.known.insert(register);
        }
        self.words.set(field, value);
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn check_mapped(&self, register: Register) -> Result<(), Invalid> {
        self.map.places.field(register).map(drop).ok_or_else(|| self.lack_of(register))
    }

    /// As `put`, for a register of 12 bits. That has two whole words to itself, so it is quicker,
    /// and can always be written if the map has it.
    #[inline(always)]
    pub(crate) fn put_wide(&mut self, register: Register, value: u16) {
        if let Some(field) = self.map.places.field(register) {
            self.known.insert(register);
            self.words.set_pair(field.slot.into(), value);
        }
    }

    #[inline(always)]
    fn set_as(
        &mut self,
        register: Register,
        name: &'static str,
        value: u16,
    ) -> Result<(), Invalid> {
        self.put(register, value).map_err(|rule| check::broken_rule(name, rule))
    }

    pub(crate) fn set(&mut self, register: Register, value: u16) -> Result<(), Invalid> {
        self.put(register, value).map_err(|rule| check::broken_rule(register.name(), rule))
    }

    /// Stages all as a group, or none.
    pub(crate) fn set_all(&mut self, values: &[(Register, u16)]) -> Result<(), Invalid> {
        values.iter().try_for_each(|&(register, _)| self.check_writable(register))?;
        for &(register, value) in values {
            // Checked above.
            let _ = self.put(register, value);
        }
        self.words.end_group();
        Ok(())
    }

    pub(crate) fn set_named(&mut self, name: &'static str, value: u16) -> Result<(), Invalid> {
        let register = self.map.setting(name)?;
        if let Some(field) = self.map.places.field(register) {
            check::at_most(name, value, field.max())?;
        }
        self.set_checked(register, value)
    }

    /// Stages any register, if that keeps the rules that it takes part in.
    pub(crate) fn set_checked(&mut self, register: Register, value: u16) -> Result<(), Invalid> {
        self.check_writable(register)?;
        if matches!(register, SHPPOSLOC | SHDPOSLOC) {
            return self.set_sampling_edge(register, value);
        }
        if clamp_rule::involves(register) {
            let old = self.view();
            clamp_rule::check(&View { patch: Some((register, value)), ..old }, Some(&old))?;
        }
        self.consult(Event::Set(register, value))?;
        if matches!(register, OPRMODE | CLIDIVIDE) {
            self.watch_core();
        }
        self.set_as(register, "", value)
    }

    pub(crate) fn lack_of(&self, register: Register) -> Invalid {
        no_value(self.map, register, register.name())
    }
}

impl<P: Ad989x> internal::Shadow for Shadow<P> {
    type Config = Config<P>;
    type Builder = Builder<P>;
    type Buffer = BurstBuffer;

    #[inline(always)]
    fn next_frame(&mut self, limits: Limits, buffer: &mut BurstBuffer) -> bool {
        match self.framer {
            Some(framer) => framer(self, limits, buffer),
            None => self.next_plain_frame(limits, buffer),
        }
    }

    fn is_clean(&self) -> bool {
        self.words.is_clean() && self.unsent_script.is_empty() && self.command.is_none()
    }

    fn forget(&mut self) {
        let _ = self.consult(Event::Forget);
        self.words.forget(&self.map.places.layout);
        self.restart_chores();
    }

    fn pause(&self) -> Option<Nanos> {
        self.core.pause(&self.words)
    }

    fn set_held(&mut self, is_held: bool) -> Result<(), Invalid> {
        if self.map.places.field(PREVENTUPDATE).is_none() {
            return Err(check::broken_rule("PREVENTUPDATE", NOT_IN_MAP));
        }
        if is_held && self.still.is_under_way() {
            return Err(crate::still::busy("hold"));
        }
        self.words.set_held(is_held);
        Ok(())
    }

    #[inline(always)]
    fn config(&self) -> Config<P> {
        let mut config = self.builder(self.words.image().unmarked()).config;
        config.values.keeps_timing = false;
        config
    }

    fn load(&mut self, config: &Config<P>) -> Result<(), Invalid> {
        self.admit(config)
    }

    #[inline]
    fn edit(&mut self, edit: impl FnOnce(Builder<P>) -> Builder<P>) -> Result<(), Invalid> {
        self.update(edit)
    }

    fn gain_code(&self) -> Result<u16, Invalid> {
        self.get(CCDGAIN, "CCDGAIN")
    }

    #[inline]
    fn set_gain_code(&mut self, code: u16) -> Result<(), Invalid> {
        self.set_as(CCDGAIN, "CCDGAIN", code)
    }

    fn black_level_code(&self) -> Result<u16, Invalid> {
        self.get(REFBLACK, "REFBLACK")
    }

    #[inline]
    fn set_black_level_code(&mut self, code: u16) -> Result<(), Invalid> {
        self.set_as(REFBLACK, "REFBLACK", code)
    }

    fn set_standby(&mut self, standby: bool) -> Result<(), Invalid> {
        self.set_power_mode(if standby { PowerMode::PowerDown2 } else { PowerMode::Normal })
    }

    fn write_register(&mut self, address: u16, data: u16) -> Result<(), Invalid> {
        let word = self.map.writable(address, data)?.field();
        let places = &self.map.places;
        if places.timing_slots.contains(&word.slot) {
            self.timing.invalidate();
        }
        if !self.words.image().is_set(word.slot.into()) {
            return self.write_first(word, data);
        }
        if places.sampling.is_some_and(|[shp, shd]| shp.slot == word.slot || shd.slot == word.slot)
        {
            self.watch_sampling();
        }
        // OPRMODE and CLIDIVIDE are the first words, unless the user has put others with them.
        if usize::from(word.slot) < places.settings_start() || places.shared.contains(CLIDIVIDE) {
            self.watch_core();
        }
        self.words.write(&places.layout, word.slot.into(), data as u8);
        Ok(())
    }
}
