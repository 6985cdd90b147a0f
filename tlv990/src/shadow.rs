//! What the chip should hold, what it still lacks, and the commands that wait to go out.

use core::mem::take;

use afe_common::internal::check::{self, Unit};
use afe_common::internal::word::{Field, WordShadow, word};
use afe_common::internal::{self, FrameBuffer};
use afe_common::{Hertz, Invalid, Limits};

use crate::registers::*;
use crate::{Builder, Config};

/// The bits that act once. Each flag is cleared as its frame is encoded, and the wanted words never
/// hold the bit, so no recovery can repeat a command.
#[derive(Debug)]
pub struct Commands {
    pub reset: bool,
    pub reset_averager: bool,
    pub start_frame: bool,
}

#[derive(Debug)]
#[repr(C)] // Small fields first, which Thumb code reaches in one instruction.
pub struct Shadow {
    pub(crate) commands: Commands,
    pub(crate) words: WordShadow<WORDS>,
    pixel_clock: Hertz,
}

impl Shadow {
    #[inline(always)]
    pub(crate) const fn new(config: &Config) -> Self {
        Self {
            commands: Commands { reset: false, reset_averager: false, start_frame: false },
            words: WordShadow::new(),
            pixel_clock: config.pixel_clock,
        }
    }

    /// Takes the command whose turn it is.
    #[inline]
    fn next_command(&mut self) -> Option<Field> {
        // RTSY acts on its edge, so the chip must be known to hold it low. The other two wait for
        // the settings that they are to act on.
        if self.words.held(RTSY).is_some() && take(&mut self.commands.reset) {
            self.words.forget(&TABLE);
            Some(RTSY)
        } else if !self.words.is_clean() {
            None
        } else if take(&mut self.commands.reset_averager) {
            Some(RTOB)
        } else {
            take(&mut self.commands.start_frame).then_some(SOF)
        }
    }

    /// Calibration moves a DAC away from its register, so one that leaves the automatic mode is
    /// written again, even with the same value.
    fn reload_bypassed_dacs(&mut self, old_mode: u16) {
        let bypassed = |mode| [mode != 0b00, mode & 0b01 != 0];
        let modes = bypassed(old_mode).into_iter().zip(bypassed(self.words.get(ACD_AFD)));
        for (dac, (was_bypassed, is_bypassed)) in [COARSE_DAC, FINE_DAC].into_iter().zip(modes) {
            if is_bypassed && !was_bypassed {
                self.words.resend(dac);
            }
        }
    }
}

impl internal::Shadow for Shadow {
    type Config = Config;
    type Builder = Builder;

    #[inline]
    fn next_frame(&mut self, _: Limits, buffer: &mut FrameBuffer) -> bool {
        let Some(command) = self.next_command() else {
            return self.words.next_frame(buffer);
        };
        let address = command.address();
        buffer.set_word(address.into(), command.put(self.words.get(word(address)), 1));
        self.words.resend(command);
        true
    }

    #[inline]
    fn is_clean(&self) -> bool {
        let Commands { reset, reset_averager, start_frame } = self.commands;
        self.words.is_clean() && !(reset || reset_averager || start_frame)
    }

    #[inline]
    fn forget(&mut self) {
        self.words.forget(&TABLE);
    }

    fn config(&self) -> Config {
        Config { image: self.words.image(), pixel_clock: self.pixel_clock }
    }

    fn load(&mut self, config: &Config) -> Result<(), Invalid> {
        let old_mode = self.words.get(ACD_AFD);
        self.pixel_clock = config.pixel_clock;
        self.words.load(&config.image);
        self.reload_bypassed_dacs(old_mode);
        Ok(())
    }

    fn edited(&self, edit: impl FnOnce(Builder) -> Builder) -> Result<Config, Invalid> {
        edit(self.config().to_builder()).build()
    }

    #[inline]
    fn gain_code(&self) -> Result<u16, Invalid> {
        Ok(self.words.get(PGA))
    }

    #[inline]
    fn set_gain_code(&mut self, code: u16) -> Result<(), Invalid> {
        self.words.set(PGA, code);
        Ok(())
    }

    #[inline]
    fn black_level_code(&self) -> Result<u16, Invalid> {
        Ok(self.words.get(VB))
    }

    #[inline]
    fn set_black_level_code(&mut self, code: u16) -> Result<(), Invalid> {
        self.words.set(VB, code);
        Ok(())
    }

    #[inline]
    fn set_standby(&mut self, standby: bool) -> Result<(), Invalid> {
        self.words.set(STBY, standby.into());
        Ok(())
    }

    fn write_register(&mut self, address: u16, data: u16) -> Result<(), Invalid> {
        let register = TABLE.check_write(address, data)?;
        let is_set = |bit: Field| bit.address() == register.address() && bit.of(data) == 1;
        if [RTSY, RTOB, SOF].into_iter().any(is_set) {
            let rule = "RTSY, RTOB and SOF are commands, which have calls of their own";
            return Err(check::bad_value("register data", data.into(), Unit::Hex, rule));
        }
        let mut config = self.config();
        config.image.set(register, data);
        self.words.resend(register);
        self.load(&config)
    }
}
