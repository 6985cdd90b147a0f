//! What the chip should hold, and what it still lacks.

use core::marker::PhantomData;

use afe_common::internal::adi::edge;
use afe_common::internal::burst::{BurstShadow, Image};
use afe_common::internal::check::{self, Unit};
use afe_common::internal::{self, FrameBuffer, next_burst};
use afe_common::{Hertz, Invalid, Limits, Script};

use crate::config::no_value;
use crate::map::WORDS;
use crate::registers::*;
use crate::values::Values;
use crate::{Ad989x, Builder, Config, Map, PowerMode};

#[derive(Debug)]
pub struct Shadow<P> {
    map: &'static Map,
    pixel_clock: Hertz,
    boot_script: &'static [(u16, u16)],
    /// What is left of the boot script, which goes before the words.
    unsent_script: &'static [(u16, u16)],
    /// A write to send once, after the words.
    command: Option<(u16, u16)>,
    known: RegisterSet,
    pub(crate) words: BurstShadow<WORDS>,
    part: PhantomData<P>,
}

impl<P: Ad989x> Shadow<P> {
    #[inline(always)]
    pub(crate) const fn new(config: &Config<P>) -> Self {
        Self {
            map: config.map,
            pixel_clock: config.pixel_clock,
            boot_script: config.boot_script,
            unsent_script: &[],
            command: None,
            known: config.values.known,
            words: BurstShadow::new(Image::UNSET),
            part: PhantomData,
        }
    }

    pub(crate) fn write_once(&mut self, address: u16, data: u16) -> Result<(), Invalid> {
        Script::new::<P>(&[(address, data)])?;
        let rule = if self.map.word_at(address).is_some() {
            "it is in the register map, so the driver must remember what it holds"
        } else if self.command.is_some_and(|waiting| waiting != (address, data)) {
            "the last such write has yet to be sent"
        } else {
            self.command = Some((address, data));
            return Ok(());
        };
        Err(check::bad_value("address", address.into(), Unit::Hex, rule))
    }

    // These two take the name as a constant, which keeps the list of all names out of firmware
    // that only sets gain and black level.
    fn get(&self, register: Register, name: &'static str) -> Result<u16, Invalid> {
        match self.map.field(register) {
            Some(field) if self.known.contains(register) => Ok(self.words.get(field)),
            _ => Err(no_value(self.map, register, name)),
        }
    }

    fn set(&mut self, register: Register, name: &'static str, value: u16) -> Result<(), Invalid> {
        let field = self.map.field(register).ok_or(no_value(self.map, register, name))?;
        if !self.known.contains(register) {
            if self.map.shares_words(register) {
                let rule = "it goes out with a register that has no value";
                return Err(check::broken_rule(name, rule));
            }
            self.known.insert(register);
        }
        self.words.set(&self.map.layout, field, value);
        Ok(())
    }

    fn stage(&mut self, values: &Values) {
        let was_stopped = self.is_stopped();
        self.known.insert_all(&values.known);
        self.words.load(&self.map.layout, &values.image);
        self.restart_core_if_woken(was_stopped);
    }

    /// Whether the wanted mode is power-down 3, which stops the oscillator.
    fn is_stopped(&self) -> bool {
        let stopped = |oprmode| POWERDOWN.replaced(oprmode, PowerMode::PowerDown3 as u16);
        self.get(OPRMODE, "OPRMODE").is_ok_and(|oprmode| oprmode == stopped(oprmode))
    }

    /// The timing core needs a reset once its clock is back. OPRMODE goes out before that.
    fn restart_core_if_woken(&mut self, was_stopped: bool) {
        if was_stopped
            && !self.is_stopped()
            && let Some(reset) = self.map.field(TGCORE_RSTB)
        {
            self.words.mark(&self.map.layout, reset.slot.into());
            self.words.mark(&self.map.layout, usize::from(reset.slot) + 1);
        }
    }
}

impl<P: Ad989x> internal::Shadow for Shadow<P> {
    type Config = Config<P>;
    type Builder = Builder<P>;

    fn next_frame(&mut self, limits: Limits, buffer: &mut FrameBuffer) -> bool {
        next_burst(&mut self.unsent_script, ADDRESS_BITS, limits, buffer) > 0
            || self.words.next_frame(&self.map.layout, limits, buffer) > 0
            || next_burst(&mut self.command.take().as_slice(), ADDRESS_BITS, limits, buffer) > 0
    }

    fn is_clean(&self) -> bool {
        self.unsent_script.is_empty() && self.words.is_clean() && self.command.is_none()
    }

    fn forget(&mut self) {
        self.unsent_script = self.boot_script;
        self.words.forget(&self.map.layout);
    }

    fn config(&self) -> Config<P> {
        let Self { map, boot_script, pixel_clock, known, part, .. } = *self;
        let values = Values { image: self.words.image(), known };
        Config { map, boot_script, pixel_clock, values, part }
    }

    fn load(&mut self, config: &Config<P>) -> Result<(), Invalid> {
        if !core::ptr::eq(self.map, config.map) && self.map != config.map {
            return Err(check::broken_rule("register map", "a driver keeps the one it began with"));
        }
        // What `config` leaves out keeps its value, so the two together must be legal.
        let position = |register, name| match config.values.get(self.map, register) {
            None => self.get(register, name).ok().map(edge::position),
            given => given.map(edge::position),
        };
        if let (Some(shp), Some(shd)) =
            (position(SHPPOSLOC, "SHPPOSLOC"), position(SHDPOSLOC, "SHDPOSLOC"))
        {
            edge::check_sampling(shp, shd, config.pixel_clock, P::MIN_SHP_TO_SHD)?;
        }

        self.pixel_clock = config.pixel_clock;
        self.stage(&config.values);
        if !config.boot_script.is_empty() && config.boot_script != self.boot_script {
            self.boot_script = config.boot_script;
            self.forget();
        }
        Ok(())
    }

    fn edited(&self, edit: impl FnOnce(Builder<P>) -> Builder<P>) -> Result<Config<P>, Invalid> {
        edit(self.config().to_builder()).build()
    }

    fn gain_code(&self) -> Result<u16, Invalid> {
        self.get(CCDGAIN, "CCDGAIN")
    }

    fn set_gain_code(&mut self, code: u16) -> Result<(), Invalid> {
        self.set(CCDGAIN, "CCDGAIN", code)
    }

    fn black_level_code(&self) -> Result<u16, Invalid> {
        self.get(REFBLACK, "REFBLACK")
    }

    fn set_black_level_code(&mut self, code: u16) -> Result<(), Invalid> {
        self.set(REFBLACK, "REFBLACK", code)
    }

    fn set_standby(&mut self, standby: bool) -> Result<(), Invalid> {
        let (oprmode, was_stopped) = (self.get(OPRMODE, "OPRMODE")?, self.is_stopped());
        let mode = if standby { PowerMode::PowerDown2 } else { PowerMode::Normal };
        self.set(OPRMODE, "OPRMODE", POWERDOWN.replaced(oprmode, mode as u16))?;
        self.restart_core_if_woken(was_stopped);
        Ok(())
    }

    fn write_register(&mut self, address: u16, data: u16) -> Result<(), Invalid> {
        let word = self.map.writable(address, data)?.field();
        let mut values = self.config().values;
        values.set_word(self.map, word, data);
        values.check_whole(self.map)?;
        self.stage(&values);
        self.words.mark(&self.map.layout, word.slot.into());
        Ok(())
    }
}
