//! What the chip should hold, and what it still lacks.

use core::marker::PhantomData;

use afe_common::adi::Steering;
use afe_common::internal::adi::edge::{self, PixelClock};
use afe_common::internal::adi::{Sampling, pxga};
use afe_common::internal::burst::{BurstShadow, Field, Touched};
use afe_common::internal::check::{self, Unit};
use afe_common::internal::{self, FrameBuffer, next_burst};
use afe_common::{Invalid, Limits, Nanos, Script};

use crate::builder::MISSING;
use crate::config::{MADE_UP, no_value};
use crate::map::{NOT_IN_MAP, Values, View, WORDS};
use crate::registers::assumed::{ENABLEPXGA, STEERING};
use crate::registers::{self, *};
use crate::shutter::{Event, Framer, Hook, Timing, Triggers};
use crate::still::Sequencer;
use crate::timing_core::TimingCore;
use crate::{Ad989x, Builder, Config, Edge, Map, PowerMode, clamp_rule};

#[derive(Debug)]
#[repr(C)] // Small fields first, which Thumb code reaches in one instruction.
pub struct Shadow<P> {
    core: TimingCore,
    sampling: Sampling,
    /// Whether SHP or SHD may have a change on its way.
    watches_sampling: bool,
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
    known: RegisterSet,
    pub(crate) still: Sequencer,
    pub(crate) timing: Timing,
    part: PhantomData<P>,
}

/// The slots of a whole image.
const ALL: (usize, usize) = (0, WORDS);

/// A write to send once, after the changes before it.
#[derive(Clone, Copy, Debug)]
struct Command {
    write: (u16, u16),
    /// The round by whose start those have gone, however many more come.
    round: u8,
}

/// Single registers.
impl<P: Ad989x> Shadow<P> {
    #[inline(always)]
    pub(crate) const fn new(config: &Config<P>) -> Self {
        Self {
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
            still: Sequencer::IDLE,
            timing: Timing::UNKNOWN,
            part: PhantomData,
        }
    }

    pub(crate) fn value(&self, register: Register) -> Option<u16> {
        let field = self.map.places.field(register)?;
        self.known.contains(register).then(|| self.words.get(field))
    }

    pub(crate) const fn view(&self) -> View<'_> {
        let (known, image) = (&self.known, self.words.image());
        View { map: self.map, known, image, lines: self.lines, patch: None, below: None }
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
        let field = self.map.places.writable(&self.known, register)?;
        self.known.insert(register);
        self.words.set(field, value);
        Ok(())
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
            self.core.watch();
        }
        self.set_as(register, "", value)
    }

    pub(crate) fn set_edge(&mut self, edge: Edge, position: u8) -> Result<(), Invalid> {
        let code = edge::code(position)?;
        match registers::edge(edge) {
            [register @ (SHPPOSLOC | SHDPOSLOC), _] => self.set_sampling_edge(register, code),
            [first, second] if first == second => self.set(first, code),
            [first, second] => self.set_all(&[(first, code), (second, code)]),
        }
    }

    fn set_sampling_edge(&mut self, register: Register, code: u16) -> Result<(), Invalid> {
        let code_of = |edge| if edge == register { Some(code) } else { self.value(edge) };
        Config::<P>::check_sampling(self.clock, [code_of(SHPPOSLOC), code_of(SHDPOSLOC)])?;
        self.watch_sampling();
        self.set(register, code)?;
        self.words.end_group();
        Ok(())
    }

    /// Call this before the sampling edges may be staged.
    #[inline(never)]
    fn watch_sampling(&mut self) {
        if let Some(edges) = self.map.places.sampling {
            self.sampling.note(&self.words, edges);
            self.watches_sampling = true;
        }
    }

    #[inline(never)]
    fn make_way(&mut self, limits: Limits) {
        let places = &self.map.places;
        self.watches_sampling = places.sampling.is_some_and(|edges| {
            Sampling::is_needed(&places.layout, edges, limits)
                && self.sampling.make_way(&mut self.words, edges)
        });
    }

    pub(crate) fn set_pxga_codes(&mut self, codes: u32) -> Result<(), Invalid> {
        if let Some(ctlmode) = self.pxga_block() {
            let enable = u32::from(ENABLEPXGA.replaced(0, 1));
            self.words.set_bits(ctlmode, 0xFF_FFFF << 6 | enable, codes << 6 | enable);
            // Byte-wide SPI cannot send the four gains alone in one frame.
            if self.words.is_pending(Field { slot: ctlmode as u16 + 1, shift: 0, width: 6 }) {
                self.words.mark(ctlmode);
            }
            self.words.end_group();
            return Ok(());
        }
        let [a, b, c, d] = pxga::unpack(codes);
        let gain = |channel, code| (PXGA_GAIN.nth(channel), code);
        let mut values = [gain(0, a), gain(1, b), gain(2, c), gain(3, d), (CTLMODE, 0)];
        if !self.map.assumes_ad9848_front_end() {
            return self.set_all(&values[..4]);
        }
        values[4].1 = ENABLEPXGA.replaced(self.get(CTLMODE, "CTLMODE")?, 1);
        self.set_all(&values)
    }

    /// CTLMODE's slot, if the four gains follow it as on the AD9848. All five have defaults then.
    #[inline(always)]
    fn pxga_block(&self) -> Option<usize> {
        self.map.places.pxga_block.filter(|_| self.map.assumes_ad9848_front_end()).map(usize::from)
    }

    /// Some of CTLMODE's bits, if the map says what they mean.
    fn mode(&self, bits: Bits) -> Option<u16> {
        let mode = match self.pxga_block() {
            Some(ctlmode) => Some(self.words.word(ctlmode).into()),
            None => self.value(bits.register).filter(|_| self.map.assumes_ad9848_front_end()),
        };
        mode.map(|mode| bits.of(mode))
    }

    pub(crate) fn acting_pxga_codes(&self) -> Result<[u16; 4], Invalid> {
        let mut codes = [0; 4];
        if self.mode(ENABLEPXGA) != Some(0) {
            for (channel, code) in codes.iter_mut().enumerate() {
                let register = PXGA_GAIN.nth(channel);
                *code = match self.pxga_block() {
                    Some(ctlmode) => self.words.word(ctlmode + 1 + channel).into(),
                    None => self.value(register).ok_or_else(|| self.lack_of(register))?,
                };
            }
        }
        Ok(codes)
    }

    pub(crate) fn lack_of(&self, register: Register) -> Invalid {
        no_value(self.map, register, register.name())
    }

    pub(crate) fn is_steered(&self) -> bool {
        self.mode(STEERING) != Some(Steering::Off as u16)
    }

    #[inline]
    pub(crate) fn set_power_mode(&mut self, mode: PowerMode) -> Result<(), Invalid> {
        let oprmode = POWERDOWN.replaced(self.get(OPRMODE, "OPRMODE")?, mode as u16);
        if mode == PowerMode::PowerDown3 && self.map.places.field(TGCORE_RSTB).is_none() {
            return Err(check::broken_rule("TGCORE_RSTB", NOT_IN_MAP));
        }
        if self.still.is_under_way() && mode != PowerMode::Normal {
            return Err(crate::still::busy("power mode"));
        }
        self.core.watch_mode(mode);
        self.set_as(OPRMODE, "OPRMODE", oprmode)
    }

    pub(crate) fn write_once(&mut self, address: u16, data: u16) -> Result<(), Invalid> {
        let write = (address, data);
        Script::new::<P>(&[write])?;
        let rule = if self.map.places.word_at(address).is_some() {
            "it is in the register map, so the driver must remember what it holds"
        } else if self.command.is_some_and(|waiting| waiting.write != write) {
            "the last such write has yet to be sent"
        } else {
            self.command.get_or_insert(Command { write, round: self.words.round_after_next() });
            return Ok(());
        };
        Err(check::bad_value("address", address.into(), Unit::Hex, rule))
    }
}

/// Whole configs.
impl<P: Ad989x> Shadow<P> {
    #[inline(always)]
    fn builder(&self) -> Builder<P> {
        Builder::new(self.to_config(true))
    }

    #[inline(always)]
    fn to_config(&self, keeps_timing: bool) -> Config<P> {
        let Self { map, boot_script, clock, hook, lines, known, part, .. } = *self;
        let image = self.words.image().unmarked();
        let values = Values { gives_single_clamp: false, keeps_timing, lines, known, image };
        Config { map, boot_script, clock, hook, values, part }
    }

    /// As `edit`, less the rules that no field touches.
    #[inline(always)]
    pub(crate) fn set_field(&mut self, field: &crate::Field<'_>) -> Result<(), Invalid> {
        let mut builder = self.builder();
        field.program(&mut builder.draft())?;
        self.check_complete(&builder, false)?;
        let config = &builder.config;
        clamp_rule::check(&config.view(), Some(&self.view()))?;
        self.consult(Event::Load(config))?;
        self.take(&config.values, ALL);
        Ok(())
    }

    /// Stages a field that [`Still::new`](crate::Still::new) has checked.
    #[inline(never)]
    pub(crate) fn stage_field(&mut self, field: &crate::Field<'_>) {
        let mut builder = self.builder();
        if field.program(&mut builder.draft()).is_ok() {
            self.take(&builder.config.values, ALL);
        }
    }

    /// Stages a builder's changes, after checking the rules that they touch.
    #[inline(never)]
    fn commit(&mut self, builder: &Builder<P>, start: Touched) -> Result<(), Invalid> {
        builder.refused.map_or(Ok(()), Err)?;
        let has_script = !core::ptr::eq(builder.config.boot_script, self.boot_script);
        self.check_complete(builder, has_script)?;
        self.admit(&builder.config, builder.touched.since(start))
    }

    /// Refuses a register that the map lacks, or whose bits would be made up.
    #[inline(always)]
    fn check_complete(&self, builder: &Builder<P>, has_script: bool) -> Result<(), Invalid> {
        let Builder { missing, config, .. } = builder;
        if let Some(register) = missing.first() {
            return Err(check::broken_rule(register.name(), MISSING));
        }
        if has_script || config.values.known.has_new(&self.known, &config.map.places.shared) {
            Self::check_whole(config)?;
        }
        Ok(())
    }

    /// As [`Config::check_whole`], without the cost of [`Register::const_name`].
    fn check_whole(Config { map, values, .. }: &Config<P>) -> Result<(), Invalid> {
        let register = values.first_made_up(&map.places);
        register.map_or(Ok(()), |register| Err(check::broken_rule(map.name(register), MADE_UP)))
    }

    /// Stages what differs in some `slots` of a config, if it suits what the config leaves out.
    fn admit(&mut self, config: &Config<P>, slots: (usize, usize)) -> Result<(), Invalid> {
        if !core::ptr::eq(self.map, config.map) && self.map != config.map {
            return Err(check::broken_rule("register map", "a driver keeps the one it began with"));
        }
        // What `config` leaves out keeps its value, so the two together must be legal.
        let old = [self.value(SHPPOSLOC), self.value(SHDPOSLOC)];
        let new = [config.value(SHPPOSLOC).or(old[0]), config.value(SHDPOSLOC).or(old[1])];
        if new != old || config.clock != self.clock {
            Config::<P>::check_sampling(config.clock, new)?;
        }
        if !config.values.keeps_timing {
            let old = self.view();
            let mut new = config.view_over(&old);
            if self.keeps_clamps(&config.values) {
                new.patch = self.value(SINGLE_CLAMP).map(|kept| (SINGLE_CLAMP, kept));
            }
            clamp_rule::check(&new, Some(&old))?;
        }
        if let Some(hook) = self.hook.0.or(config.hook.0) {
            hook(self, Event::Load(config))?;
            self.hook = Hook(Some(hook));
        }

        self.clock = config.clock;
        self.stage(&config.values, slots);
        let script = config.boot_script;
        if !script.is_empty()
            && !core::ptr::eq(script, self.boot_script)
            && script != self.boot_script
        {
            self.boot_script = script;
            internal::Shadow::forget(self);
        }
        Ok(())
    }

    fn stage(&mut self, values: &Values, slots: (usize, usize)) {
        let kept = self.map.places.field(SINGLE_CLAMP).filter(|_| self.keeps_clamps(values));
        let kept = kept.map(|field| (field, self.words.get(field)));
        if let Some((field, _)) = kept {
            self.words.pretend(field, values.image.get(field));
        }
        self.take(values, slots);
        if let Some((field, value)) = kept {
            self.words.pretend(field, value);
        }
    }

    /// Stages every value that differs in some `slots`.
    #[inline(always)]
    fn take(&mut self, values: &Values, slots: (usize, usize)) {
        self.watch_sampling();
        self.core.watch();
        self.known.insert_all(&values.known);
        if values.lines > 0 {
            self.lines = values.lines;
        }
        self.words.load(&values.image, slots);
    }

    /// Whether `values` leave the clamps out, and have SINGLE_CLAMP only as the map's default. It
    /// then stays as it is, like the rest of them.
    fn keeps_clamps(&self, values: &Values) -> bool {
        let is_left_out =
            |register| self.known.contains(register) && !values.known.contains(register);
        !values.gives_single_clamp && [CLPOBSPOL, CLPDMSPOL].into_iter().any(is_left_out)
    }

    /// A raw write to a word that has no value yet, which may give one to several registers.
    #[inline(never)]
    fn write_first(&mut self, word: Field, data: u16) -> Result<(), Invalid> {
        let mut config = internal::Shadow::config(self);
        config.values.set_word(&self.map.places, word, data);
        Self::check_whole(&config)?;
        self.stage(&config.values, ALL);
        Ok(())
    }
}

impl<P: Ad989x> internal::Shadow for Shadow<P> {
    type Config = Config<P>;
    type Builder = Builder<P>;

    fn next_frame(&mut self, limits: Limits, buffer: &mut FrameBuffer) -> bool {
        if let Some(framer) = self.framer {
            return framer(self, limits, buffer);
        }
        let (places, words) = (&self.map.places, &mut self.words);
        self.core.before_frame(words);
        if !self.unsent_script.is_empty() {
            return next_burst(&mut self.unsent_script, ADDRESS_BITS, limits, buffer) > 0;
        }
        if let Some(command) = self.command.take_if(|command| words.has_reached(command.round)) {
            let (address, data) = command.write;
            buffer.set_burst(address, ADDRESS_BITS, &mut [data as u8]);
            return true;
        }
        if self.watches_sampling {
            self.make_way(limits);
        }
        let sent = self.words.next_frame(&places.layout, limits, buffer);
        self.core.after_frame(places, &mut self.words);
        sent > 0
    }

    fn is_clean(&self) -> bool {
        self.unsent_script.is_empty() && self.words.is_clean() && self.command.is_none()
    }

    fn forget(&mut self) {
        let _ = self.consult(Event::Forget);
        (self.unsent_script, self.sampling) = (self.boot_script, Sampling::UNKNOWN);
        self.words.forget(&self.map.places.layout);
        self.core.forget(&self.map.places, &self.words);
        if let Some(command) = &mut self.command {
            command.round = self.words.round_after_next();
        }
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
        self.to_config(false)
    }

    fn load(&mut self, config: &Config<P>) -> Result<(), Invalid> {
        self.admit(config, ALL)
    }

    #[inline]
    fn edit(&mut self, edit: impl FnOnce(Builder<P>) -> Builder<P>) -> Result<(), Invalid> {
        let start = Touched::none(&mut self.updates);
        self.commit(&edit(Builder::tracking(self.to_config(true), start)), start)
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
        self.timing.invalidate();
        if !self.words.image().is_set(word.slot.into()) {
            return self.write_first(word, data);
        }
        let places = &self.map.places;
        if places.sampling.is_some_and(|[shp, shd]| shp.slot == word.slot || shd.slot == word.slot)
        {
            self.watch_sampling();
        }
        // OPRMODE and CLIDIVIDE are the first words, unless the user has put others with them.
        if usize::from(word.slot) < places.settings_start() || places.shared.contains(CLIDIVIDE) {
            self.core.watch();
        }
        self.words.write(word.slot.into(), data as u8);
        // From its lower half, a lone register takes the short way.
        self.words.mark(places.layout.span(word.slot.into()).0);
        Ok(())
    }
}
