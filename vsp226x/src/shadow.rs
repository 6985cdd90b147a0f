//! What the chip should hold, and what it still lacks.

use core::marker::PhantomData;

use afe_common::internal::word::{Field, WordShadow};
use afe_common::internal::{self, FrameBuffer, check};
use afe_common::{Hertz, Invalid, Limits};

use crate::registers::*;
use crate::still::Still;
use crate::{Builder, Config, FieldTiming, PowerSave, StillStep, Vsp226x};

/// The fields that count toward a limit together with another register, or switch one on. A
/// readout can fall between any two words, so a word in which one of these grows goes last. Then
/// each sum stays at or below the greater of its old and new values.
const GROW_LAST: [Field; 7] = [ES10, SWT, ZOOM, ST, SUBSW, STVV, STROBE];

#[derive(Debug)]
#[repr(C)] // Small fields first, which Thumb code reaches in one instruction.
pub struct Shadow<P> {
    pub(crate) still: Still,
    pub(crate) words: WordShadow<WORDS>,
    pixel_clock: Hertz,
    field: FieldTiming,
    part: PhantomData<P>,
}

impl<P> Shadow<P> {
    #[inline(always)]
    pub(crate) const fn new(config: &Config<P>) -> Self {
        Self {
            still: Still::IDLE,
            words: WordShadow::new(),
            pixel_clock: config.pixel_clock,
            field: config.field,
            part: PhantomData,
        }
    }
}

impl<P: Vsp226x> internal::Shadow for Shadow<P> {
    type Config = Config<P>;
    type Builder = Builder<P>;

    fn next_frame(&mut self, _: Limits, buffer: &mut FrameBuffer) -> bool {
        self.still.arm_if_due(&mut self.words);
        self.words.next_frame(buffer)
    }

    fn is_clean(&self) -> bool {
        self.words.is_clean() && self.still.step != StillStep::Arming
    }

    fn forget(&mut self) {
        self.still.abort(&mut self.words);
        self.words.forget(&P::TABLE);
    }

    fn config(&self) -> Config<P> {
        let mut image = self.words.image();
        self.still.hide(&mut image);
        Config { image, pixel_clock: self.pixel_clock, field: self.field, part: PhantomData }
    }

    fn load(&mut self, config: &Config<P>) -> Result<(), Invalid> {
        let (mut image, words) = (config.image, &mut self.words);
        self.still.admit(&mut image, words)?;
        let held = |field| words.held(field).unwrap_or(0);
        if held(ZOOM) != 0 && words.held(CCD).is_some_and(|ccd| ccd != image.get(CCD)) {
            return Err(check::broken_rule(
                "CCD model",
                "it cannot change while the chip is zoomed",
            ));
        }
        let growing = GROW_LAST.into_iter().filter(|&field| image.get(field) > held(field));
        let last = growing.fold(0, |registers, field| registers | field.register());
        words.send_last(last);
        words.load(&image);
        (self.pixel_clock, self.field) = (config.pixel_clock, config.field);
        Ok(())
    }

    fn edited(&self, edit: impl FnOnce(Builder<P>) -> Builder<P>) -> Result<Config<P>, Invalid> {
        edit(self.config().to_builder()).build()
    }

    fn gain_code(&self) -> Result<u16, Invalid> {
        Ok(self.words.get(GAIN))
    }

    #[inline]
    fn set_gain_code(&mut self, code: u16) -> Result<(), Invalid> {
        self.words.set(GAIN, code);
        Ok(())
    }

    fn black_level_code(&self) -> Result<u16, Invalid> {
        Ok(self.words.get(OB_LEVEL))
    }

    fn set_black_level_code(&mut self, code: u16) -> Result<(), Invalid> {
        self.words.set(OB_LEVEL, code);
        Ok(())
    }

    fn set_standby(&mut self, standby: bool) -> Result<(), Invalid> {
        if standby {
            self.still.refuse_if_under_way("standby")?;
            if self.words.get(PWSV) == PowerSave::Off as u16 {
                self.words.set(PWSV, PowerSave::Mode1 as u16);
            }
        } else {
            self.words.set(PWSV, PowerSave::Off as u16);
        }
        self.words.set(STANDBY, standby.into());
        Ok(())
    }

    fn write_register(&mut self, address: u16, data: u16) -> Result<(), Invalid> {
        let register = P::TABLE.check_write(address, data)?;
        if register.address() == STILL_MODE.address() {
            self.still.refuse_if_under_way("function register")?;
        }
        let mut image = self.words.image();
        image.set(register, data);
        self.still.admit(&mut image, &self.words)?;
        self.words.set(register, data);
        self.words.resend(register);
        Ok(())
    }
}
