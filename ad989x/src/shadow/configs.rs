//! Staging a whole config, a field, or what an update's builder has changed.

use afe_common::Invalid;
use afe_common::internal::adi::edge::PixelClock;
use afe_common::internal::burst::{Field, Image};
use afe_common::internal::{self, check};

use super::Shadow;
use crate::builder::{MISSING, Notes};
use crate::config::MADE_UP;
use crate::map::{Values, WORDS};
use crate::registers::*;
use crate::shutter::{Event, Hook};
use crate::{Ad989x, Builder, Config, clamp_rule};

impl<P: Ad989x> Shadow<P> {
    /// The wanted settings, with a copy of the words.
    #[inline(always)]
    pub(super) fn builder(&self, image: Image<WORDS>) -> Builder<P> {
        let Self { map, boot_script, clock, hook, lines, known, part, .. } = *self;
        let values = Values { gives_single_clamp: false, keeps_timing: true, lines, known, image };
        Builder::new(Config { map, boot_script, clock, hook, values, part })
    }

    /// While the builder has only taken [`Notes`], nothing here reads its copy of the registers, and
    /// the compiler makes none.
    #[inline(always)]
    pub(super) fn update(
        &mut self,
        edit: impl FnOnce(Builder<P>) -> Builder<P>,
    ) -> Result<(), Invalid> {
        self.updates = self.updates.wrapping_add(1);
        let driver = core::ptr::from_ref(self) as usize;
        let ticket = driver ^ usize::from(self.updates).rotate_right(16);
        if !self.timing.is_current {
            let _ = self.consult(Event::Edit);
        }
        let (notes, timing) = (Some(Notes::NONE), Some(self.timing));
        let builder = edit(Builder { ticket, notes, timing, ..self.builder(*self.words.image()) });
        let is_ours = builder.ticket == ticket;
        if is_ours && builder.notes.is_some_and(|notes| notes.shutter.is_some()) {
            self.admit_exposure()?;
        }
        match (builder.refused, builder.notes) {
            (Some(invalid), _) => Err(invalid),
            (_, Some(notes)) if is_ours => {
                self.take_notes(&notes)?;
                notes.shutter.inspect(|shutter| self.stage_shutter(shutter));
                Ok(())
            }
            _ => self.commit(&mut { builder }, is_ours),
        }
    }

    #[inline(never)]
    fn take_notes(&mut self, notes: &Notes) -> Result<(), Invalid> {
        let mut has_rule = false;
        for (register, value) in notes.iter() {
            if !self.known.contains(register) {
                return self.commit_notes(notes);
            }
            if register.is_of_shutter() {
                self.consult(Event::Set(register, value))?;
            }
            has_rule |= matches!(register, SHPPOSLOC | SHDPOSLOC | CLIDIVIDE);
        }
        if has_rule {
            self.check_sampling(self.clock, [notes.get(SHPPOSLOC), notes.get(SHDPOSLOC)])?;
            self.watch_sampling();
            self.watch_core();
        }
        for (register, value) in notes.iter() {
            // A register that has a value can take another.
            let _ = self.put(register, value);
        }
        self.words.end_group();
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn commit_notes(&mut self, notes: &Notes) -> Result<(), Invalid> {
        self.commit(
            &mut Builder { notes: Some(*notes), ..self.builder(self.words.image().unmarked()) },
            true,
        )
    }

    /// As `update`, less the rules that no field touches.
    #[inline(always)]
    pub(crate) fn set_field(&mut self, field: &crate::Field<'_>) -> Result<(), Invalid> {
        let mut builder = self.builder(self.words.image().unmarked());
        field.program(&mut builder.draft())?;
        self.check_complete(&builder, false)?;
        let config = &builder.config;
        clamp_rule::check(&config.view(), Some(&self.view()))?;
        self.consult(Event::Load(config))?;
        self.take(&config.values);
        Ok(())
    }

    /// Stages a field that [`Still::new`](crate::Still::new) has checked.
    #[inline(never)]
    pub(crate) fn stage_field(&mut self, field: &crate::Field<'_>) {
        let mut builder = self.builder(self.words.image().unmarked());
        if field.program(&mut builder.draft()).is_ok() {
            self.take(&builder.config.values);
        }
    }

    /// Stages a builder's changes, after checking the rules that they touch.
    #[inline(never)]
    fn commit(&mut self, builder: &mut Builder<P>, is_ours: bool) -> Result<(), Invalid> {
        builder.draft().values.keeps_timing &= is_ours;
        let has_script = !core::ptr::eq(builder.config.boot_script, self.boot_script);
        self.check_complete(builder, has_script)?;
        self.admit(&builder.config)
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

    /// Stages what differs in a config, if it suits what the config leaves out.
    pub(super) fn admit(&mut self, config: &Config<P>) -> Result<(), Invalid> {
        if !core::ptr::eq(self.map, config.map) && self.map != config.map {
            return Err(check::broken_rule("register map", "a driver keeps the one it began with"));
        }
        // What `config` leaves out keeps its value, so the two together must be legal.
        self.check_sampling(config.clock, [config.value(SHPPOSLOC), config.value(SHDPOSLOC)])?;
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
        self.stage(&config.values);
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

    /// Passes edges that stay as they are, which a raw write may have put anywhere.
    fn check_sampling(&self, clock: PixelClock, codes: [Option<u16>; 2]) -> Result<(), Invalid> {
        let old = [self.value(SHPPOSLOC), self.value(SHDPOSLOC)];
        let new = [codes[0].or(old[0]), codes[1].or(old[1])];
        if new == old && clock == self.clock {
            Ok(())
        } else {
            Config::<P>::check_sampling(clock, new)
        }
    }

    fn stage(&mut self, values: &Values) {
        let kept = self.map.places.field(SINGLE_CLAMP).filter(|_| self.keeps_clamps(values));
        let kept = kept.map(|field| (field, self.words.get(field)));
        if let Some((field, _)) = kept {
            self.words.pretend(field, values.image.get(field));
        }
        self.take(values);
        if let Some((field, value)) = kept {
            self.words.pretend(field, value);
        }
    }

    /// Stages every value that differs.
    #[inline(always)]
    fn take(&mut self, values: &Values) {
        self.watch_sampling();
        self.watch_core();
        self.known.insert_all(&values.known);
        if values.lines > 0 {
            self.lines = values.lines;
        }
        self.words.load(&values.image);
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
    pub(super) fn write_first(&mut self, word: Field, data: u16) -> Result<(), Invalid> {
        let mut config = self.builder(self.words.image().unmarked()).config;
        config.values.set_word(&self.map.places, word, data);
        Self::check_whole(&config)?;
        self.stage(&config.values);
        Ok(())
    }
}
