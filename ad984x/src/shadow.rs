//! What the chip should hold, and what it still lacks.

use core::marker::PhantomData;

use afe_common::internal::burst::{BurstShadow, Image};
use afe_common::internal::check::{self, Unit};
use afe_common::internal::{self, FrameBuffer};
use afe_common::{Hertz, Invalid, Limits};

use crate::registers::{self, CCDGAIN, FIELDVAL, LAYOUT, POWERDOWN, REFBLACK, WORDS};
use crate::{Ad984x, Builder, Config, FieldParity, PowerMode};

#[derive(Debug)]
pub struct Shadow<P> {
    pub(crate) words: BurstShadow<WORDS>,
    pixel_clock: Hertz,
    part: PhantomData<P>,
}

impl<P> Shadow<P> {
    #[inline(always)]
    pub(crate) const fn new(config: &Config<P>) -> Self {
        Self {
            words: BurstShadow::new(Image::UNSET),
            pixel_clock: config.pixel_clock,
            part: PhantomData,
        }
    }

    pub(crate) const fn write_next_field(&mut self, field: FieldParity) {
        self.words.write(&LAYOUT, FIELDVAL, field as u16);
    }
}

impl<P: Ad984x> internal::Shadow for Shadow<P> {
    type Config = Config<P>;
    type Builder = Builder<P>;

    fn next_frame(&mut self, limits: Limits, buffer: &mut FrameBuffer) -> bool {
        self.words.next_frame(&LAYOUT, limits, buffer) > 0
    }

    fn is_clean(&self) -> bool {
        self.words.is_clean()
    }

    fn forget(&mut self) {
        self.words.forget(&LAYOUT);
    }

    fn config(&self) -> Config<P> {
        Config { image: self.words.image(), pixel_clock: self.pixel_clock, part: PhantomData }
    }

    fn load(&mut self, config: &Config<P>) -> Result<(), Invalid> {
        self.pixel_clock = config.pixel_clock;
        self.words.load(&LAYOUT, &config.image);
        Ok(())
    }

    fn edited(&self, edit: impl FnOnce(Builder<P>) -> Builder<P>) -> Result<Config<P>, Invalid> {
        edit(self.config().to_builder()).build()
    }

    fn gain_code(&self) -> Result<u16, Invalid> {
        Ok(self.words.get(CCDGAIN))
    }

    #[inline]
    fn set_gain_code(&mut self, code: u16) -> Result<(), Invalid> {
        self.words.set(&LAYOUT, CCDGAIN, code);
        Ok(())
    }

    fn black_level_code(&self) -> Result<u16, Invalid> {
        Ok(self.words.get(REFBLACK))
    }

    fn set_black_level_code(&mut self, code: u16) -> Result<(), Invalid> {
        self.words.set(&LAYOUT, REFBLACK, code);
        Ok(())
    }

    fn set_standby(&mut self, standby: bool) -> Result<(), Invalid> {
        let mode = if standby { PowerMode::ReferenceStandby } else { PowerMode::Normal };
        self.words.set(&LAYOUT, POWERDOWN, mode as u16);
        Ok(())
    }

    fn write_register(&mut self, address: u16, data: u16) -> Result<(), Invalid> {
        let rule = "reserved, or part of the power-up sequence";
        let word = registers::word_at(address).ok_or(check::bad_value(
            "address",
            address.into(),
            Unit::Hex,
            rule,
        ))?;
        self.words.write(&LAYOUT, word, check::at_most("register data", data, word.max())?);
        Ok(())
    }
}
