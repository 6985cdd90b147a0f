//! Every setting, in datasheet terms and physical units.

mod draft;
mod front_end;
mod horizontal;
mod notes;
mod shutter;
mod sync;
mod timing_core;

use core::fmt;
use core::hash::{Hash, Hasher};

use afe_common::internal::attempt;
use afe_common::internal::check::{self, Unit};
use afe_common::{Invalid, Script};

pub use self::draft::Draft;
pub use self::notes::Notes;
use crate::map::TRIGGER;
use crate::registers::{Register, RegisterSet};
use crate::shutter::Timing;
use crate::{Ad989x, Config, Field};

pub const MISSING: &str = "not in the register map; `Builder::missing` lists all that it lacks";

/// Makes a [`Config`], in `const` code or at run time. [`build`](Self::build) reports the first
/// setting that was refused, and [`missing`](Self::missing) every register that the map lacks.
///
/// Each setting says when a change to it reaches a running chip: *at once*, when the latch rises,
/// or *at VD*. That is derived from the AD9848: see "Notes on Register Listing" in your datasheet.
#[derive(Clone, Copy)]
#[must_use = "a builder does nothing until you call `.build()`"]
pub struct Builder<P> {
    pub(crate) refused: Option<Invalid>,
    /// The update that made it, whose closure may hand back another builder.
    pub(crate) ticket: usize,
    /// What `config` has yet to be given, until a [`draft`](Self::draft) does that.
    pub(crate) notes: Option<Notes>,
    /// The driver's, which holds for as long as there are `notes`.
    pub(crate) timing: Option<Timing>,
    pub(crate) missing: RegisterSet,
    pub(crate) config: Config<P>,
}

impl<P: Ad989x> Builder<P> {
    /// Checks the settings against each other and the map, and gives the config.
    pub const fn build(mut self) -> Result<Config<P>, Invalid> {
        self.draft();
        attempt!(self.check_settings());
        attempt!(self.config.check());
        self.config.finish();
        Ok(self.config)
    }

    /// As [`build`](Self::build), and then lays whole `(address, data)` words over the settings, as
    /// [`write_register`](crate::FrontEnd::write_register) would. The settings must pass by
    /// themselves. The rules that the words take part in are yours to keep.
    ///
    /// A bit outside the map, a word of the power-up sequence, a trigger and half of a register that
    /// has no value are refused. For other addresses there is [`boot_script`](Self::boot_script).
    pub const fn build_with_raw(self, mut words: &[(u16, u16)]) -> Result<Config<P>, Invalid> {
        let mut config = attempt!(self.build());
        while let [(address, data), rest @ ..] = words {
            let word = attempt!(config.map.writable(*address, *data));
            config.values.set_word(&config.map.places, word.field(), *data);
            words = rest;
        }
        attempt!(config.check_whole());
        Ok(config)
    }

    /// The name of every register that the settings so far need and the map lacks.
    pub fn missing(&self) -> impl Iterator<Item = &'static str> + use<P> {
        { *self }.draft().missing.iter().map(|register| register.name())
    }

    /// The vertical clocks, sensor gates, line lengths and HBLK of a whole field. At VD.
    ///
    /// This needs TGCORE_RSTB, PREVENTUPDATE and OUT_CONT in the map too, since without them the
    /// timing would not start, or would change a piece at a time. It writes VDLEN if the map has
    /// it. It must have a line in which each clamp starts, and room for the shutter's pulses.
    pub const fn field(mut self, field: &Field<'_>) -> Self {
        let outcome = field.program(&mut self.draft());
        self.accept(outcome)
    }

    /// Sets a whole register, the driver's or your own, by its name in the map.
    pub const fn register(mut self, name: &'static str, value: u16) -> Self {
        let outcome = self.draft().put_named(name, value);
        self.accept(outcome)
    }

    /// Starts every power-up by replaying `writes`, such as a working board's boot sequence from
    /// `afe decode --format rust`. They need not be in the map.
    ///
    /// Registers that are in the map take their values from it, so call this first and adjust them
    /// afterwards. The driver writes those again after the script, so a VD in between can show the
    /// recorded values for a field. A running driver keeps its script if a new config has none, and
    /// powers up afresh if it has another.
    pub const fn boot_script(mut self, mut writes: &'static [(u16, u16)]) -> Self {
        if let Err(invalid) = Script::new::<P>(writes) {
            return self.refuse(invalid);
        }
        self.config.boot_script = writes;
        let Draft { map, values, .. } = self.draft();
        values.keeps_timing = false;
        while let [(address, data), rest @ ..] = writes {
            match map.places.word_at(*address) {
                Some(word) if map.places.sets_trigger(word, *data) => {
                    let address = *address as i64;
                    return self.refuse(check::bad_value("address", address, Unit::Hex, TRIGGER));
                }
                Some(word) if !word.is_sequenced => {
                    values.set_word(&map.places, word.field(), *data)
                }
                _ => {}
            }
            writes = rest;
        }
        self
    }
}

impl<P: Ad989x> Builder<P> {
    #[inline(always)]
    pub(crate) const fn new(config: Config<P>) -> Self {
        let missing = RegisterSet::EMPTY;
        Self { config, missing, refused: None, ticket: 0, notes: None, timing: None }
    }

    /// The first setting that was refused, or that the map cannot take.
    pub(crate) const fn check_settings(&self) -> Result<(), Invalid> {
        if let Some(invalid) = self.refused {
            return Err(invalid);
        }
        let Some(register) = self.missing.first() else {
            return Ok(());
        };
        Err(check::broken_rule(register.const_name(), MISSING))
    }

    #[inline(always)]
    pub(crate) const fn draft(&mut self) -> Draft<'_> {
        let Config { map, values, .. } = &mut self.config;
        let mut draft = Draft { map, values, missing: &mut self.missing };
        if let Some(notes) = self.notes.take() {
            draft.put_notes(&notes);
        }
        draft
    }

    /// For a register that may be among the [`Notes`].
    #[inline(always)]
    const fn put(mut self, register: Register, value: u16) -> Self {
        let old = self.notes;
        if let Some(notes) = old {
            self.notes = notes.with(register, value);
        }
        // The call gets a copy, or the compiler would keep the whole builder in memory for it.
        if self.notes.is_some() {
            self
        } else {
            Self { notes: old, ..self }.put_drafted(register, value)
        }
    }

    const fn put_drafted(mut self, register: Register, value: u16) -> Self {
        self.draft().put(register, value);
        self
    }
}

/// Two builders are equal if they [`build`](Self::build) the same.
impl<P: Ad989x + PartialEq> PartialEq for Builder<P> {
    fn eq(&self, other: &Self) -> bool {
        self.build() == other.build()
    }
}

impl<P: Ad989x + Eq> Eq for Builder<P> {}

impl<P: Ad989x> Hash for Builder<P> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.build().hash(state);
    }
}

impl<P: Ad989x> fmt::Debug for Builder<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Builder").field(&self.build()).finish()
    }
}

#[cfg(feature = "defmt")]
impl<P: Ad989x> defmt::Format for Builder<P> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Builder({})", self.build());
    }
}
