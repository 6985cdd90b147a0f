//! What the chip should hold, and what it still lacks.

use core::marker::PhantomData;

use afe_common::adi::Steering;
use afe_common::internal::adi::Sampling;
use afe_common::internal::adi::edge::{self, PixelClock};
use afe_common::internal::burst::{BurstShadow, Field, Image};
use afe_common::internal::check::{self, Unit};
use afe_common::internal::{self, FrameBuffer};
use afe_common::{Invalid, Limits};

use crate::registers::{self, *};
use crate::{Ad984x, Builder, Config, Edge, FieldParity, PowerMode};

#[derive(Debug)]
#[repr(C)] // Small fields first, which Thumb code reaches in one instruction.
pub struct Shadow<P> {
    fieldval: Fieldval,
    next_field: FieldParity,
    sampling: Sampling,
    pub(crate) clock: PixelClock,
    pub(crate) words: BurstShadow<WORDS>,
    part: PhantomData<P>,
}

/// Who writes FIELDVAL next. The chip's field moves on by itself, so a second write can swap them.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Fieldval {
    ThisPowerUp,
    NextPowerUp,
    User,
}

impl<P: Ad984x> Shadow<P> {
    #[inline(always)]
    pub(crate) const fn new(config: &Config<P>) -> Self {
        Self {
            fieldval: Fieldval::ThisPowerUp,
            next_field: config.next_field,
            sampling: Sampling::EMPTY,
            clock: config.clock,
            words: BurstShadow::EMPTY,
            part: PhantomData,
        }
    }

    pub(crate) const fn command_field(&mut self, parity: u8) {
        self.fieldval = Fieldval::User;
        self.words.command(&LAYOUT, FIELDVAL.slot as usize, parity);
    }

    /// Fails only in the other family, whose map may lack a register.
    #[inline(always)]
    pub(crate) const fn set(&mut self, field: Field, value: u16) -> Result<(), Invalid> {
        self.words.set(&LAYOUT, field, value);
        Ok(())
    }

    pub(crate) fn set_edge(&mut self, edge: Edge, position: u8) -> Result<(), Invalid> {
        let (field, code) = (registers::edge(edge), edge::code(position)?);
        if !matches!(edge, Edge::Shp | Edge::Shd) {
            return self.set(field, code);
        }
        Config::<P>::check_move(self.clock, self.wanted_sampling(), edge, position)?;
        self.sampling.note(&self.words, SAMPLING);
        self.words.begin_group();
        self.words.set(&LAYOUT, field, code);
        self.words.end_group();
        self.order_sampling();
        Ok(())
    }

    fn wanted_sampling(&self) -> [u8; 2] {
        let [shp, shd] = SAMPLING;
        [edge::position(self.words.get(shp)), edge::position(self.words.get(shd))]
    }

    #[inline(never)]
    fn order_sampling(&mut self) {
        self.sampling.order(&mut self.words, SAMPLING, self.clock, P::MIN_SHP_TO_SHD);
    }

    #[inline]
    pub(crate) fn set_pxga_codes(&mut self, codes: [u16; 4]) -> Result<(), Invalid> {
        self.words.begin_group();
        for (slot, code) in (PXGA_GAIN[0].slot..).zip(codes) {
            self.words.set(&LAYOUT, Field { slot, ..PXGA_GAIN[0] }, code);
        }
        self.words.set(&LAYOUT, ENABLEPXGA, 1);
        self.words.end_group();
        Ok(())
    }

    pub(crate) fn acting_pxga_codes(&self) -> Result<[u16; 4], Invalid> {
        let is_on = self.words.get(ENABLEPXGA) == 1;
        Ok(if is_on { PXGA_GAIN.map(|field| self.words.get(field)) } else { [0; 4] })
    }

    pub(crate) fn is_steered(&self) -> bool {
        self.words.get(STEERING) != Steering::Off as u16
    }

    #[inline(always)]
    pub(crate) const fn set_power_mode(&mut self, mode: PowerMode) -> Result<(), Invalid> {
        self.set(POWERDOWN, mode as u16)
    }

    /// The wanted settings, into a config that has no words yet.
    #[inline(always)]
    fn blank_config(&self) -> Config<P> {
        let Self { clock, next_field, part, .. } = *self;
        Config { clock, next_field, image: Image::UNSET, part }
    }

    #[inline(always)]
    fn copy_words(&self, image: &mut Image<WORDS>) {
        image.copy_from(self.words.image());
        image.unset(FIELDVAL.slot.into());
    }

    #[inline(never)]
    fn stage(&mut self, config: &Config<P>) {
        (self.clock, self.next_field) = (config.clock, config.next_field);
        self.sampling.note(&self.words, SAMPLING);
        self.words.load(&LAYOUT, &config.image, None);
        self.order_sampling();
    }
}

impl<P: Ad984x> internal::Shadow for Shadow<P> {
    type Config = Config<P>;
    type Builder = Builder<P>;

    fn next_frame(&mut self, limits: Limits, buffer: &mut FrameBuffer) -> bool {
        // The frame before this one has landed, or `forget` would have marked the word again.
        if self.fieldval == Fieldval::ThisPowerUp && !self.words.is_pending(FIELDVAL) {
            self.fieldval = Fieldval::NextPowerUp;
        }
        self.words.next_frame(&LAYOUT, limits, buffer) > 0
    }

    fn is_clean(&self) -> bool {
        self.words.is_clean()
    }

    fn forget(&mut self) {
        self.sampling = Sampling::UNKNOWN;
        self.words.forget(&LAYOUT);
        if self.fieldval == Fieldval::ThisPowerUp {
            self.words.command(&LAYOUT, FIELDVAL.slot.into(), self.next_field as u8);
        }
    }

    fn ask_power_up(&mut self) {
        if self.fieldval == Fieldval::NextPowerUp {
            self.fieldval = Fieldval::ThisPowerUp;
        }
    }

    fn set_held(&mut self, is_held: bool) -> Result<(), Invalid> {
        self.words.set_held(&LAYOUT, is_held);
        Ok(())
    }

    fn config(&self) -> Config<P> {
        let mut config = self.blank_config();
        self.copy_words(&mut config.image);
        config
    }

    #[inline]
    fn load(&mut self, config: &Config<P>) -> Result<(), Invalid> {
        self.stage(config);
        Ok(())
    }

    #[inline]
    fn edit(&mut self, edit: impl FnOnce(Builder<P>) -> Builder<P>) -> Result<(), Invalid> {
        let mut builder = Builder::new(self.blank_config());
        self.copy_words(&mut builder.config.image);
        let Builder { refused, gives_next_field, config } = &mut edit(builder);
        if let Some(invalid) = refused {
            return Err(*invalid);
        }
        if config.clock != self.clock || config.sampling() != self.wanted_sampling() {
            config.check()?;
        }
        if *gives_next_field {
            self.command_field(config.next_field as u8);
            config.next_field = self.next_field;
        }
        self.load(config)
    }

    fn gain_code(&self) -> Result<u16, Invalid> {
        Ok(self.words.get(CCDGAIN))
    }

    #[inline]
    fn set_gain_code(&mut self, code: u16) -> Result<(), Invalid> {
        self.set(CCDGAIN, code)
    }

    fn black_level_code(&self) -> Result<u16, Invalid> {
        Ok(self.words.get(REFBLACK))
    }

    #[inline]
    fn set_black_level_code(&mut self, code: u16) -> Result<(), Invalid> {
        self.set(REFBLACK, code)
    }

    #[inline]
    fn set_standby(&mut self, standby: bool) -> Result<(), Invalid> {
        self.set_power_mode(if standby { PowerMode::ReferenceStandby } else { PowerMode::Normal })
    }

    fn write_register(&mut self, address: u16, data: u16) -> Result<(), Invalid> {
        let Some(word) = registers::word_at(address) else {
            let rule = "reserved, or part of the power-up sequence";
            return Err(check::bad_value("address", address.into(), Unit::Hex, rule));
        };
        check::at_most("register data", data, word.max())?;
        if word == FIELDVAL {
            self.command_field(data as u8);
            return Ok(());
        }
        self.sampling.note(&self.words, SAMPLING);
        self.words.write(&LAYOUT, word.slot.into(), data as u8);
        Ok(())
    }
}
