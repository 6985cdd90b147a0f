//! What the chip should hold, what it still lacks, and the commands that wait to go out.

use afe_common::internal::word::{WordShadow, word};
use afe_common::internal::{self, WordBuffer};
use afe_common::{Hertz, Invalid, Limits};

use crate::registers::*;
use crate::{Builder, Config};

/// A DAC's value must not overtake its mode.
const LINKED: u32 = ACD_AFD.register() | COARSE_DAC.register() | FINE_DAC.register();

/// The words never hold a command's bit, and its flag is cleared as its serial frame is encoded, so
/// no recovery can repeat it.
#[derive(Debug)]
#[repr(C)] // Small fields first, which Thumb code reaches in one instruction.
pub struct Shadow {
    pub(crate) wants_reset: bool,
    /// RTOB and SOF, by their registers, while they wait for the next round.
    pub(crate) asked: u32,
    /// Those that end this round, after the settings that they are to act on.
    due: u32,
    pub(crate) pixel_clock: Hertz,
    pub(crate) words: WordShadow<WORDS>,
}

impl Shadow {
    #[inline(always)]
    pub(crate) const fn new(config: &Config) -> Self {
        let (pixel_clock, words) = (config.pixel_clock, WordShadow::new(&config.image));
        Self { wants_reset: false, asked: 0, due: 0, pixel_clock, words }
    }

    #[inline]
    pub(crate) const fn encode_next(&mut self, buffer: &mut WordBuffer) -> bool {
        // RTSY acts on its edge, so the chip must be known to hold it low.
        let is_rtsy_low = !self.words.is_lost() && self.words.round & RTSY.register() == 0;
        let command = if self.wants_reset && is_rtsy_low && !self.words.is_held {
            self.wants_reset = false;
            self.words.forget();
            RTSY
        } else {
            if self.words.round == 0 && (self.due == 0 || self.words.is_lost()) {
                self.begin_round();
            }
            if let Some((address, data)) = self.words.next_word(LINKED) {
                buffer.set_word(address as u16, data);
                return true;
            }
            if self.due == 0 {
                return false;
            }
            let command = if self.due & RTOB.register() != 0 { RTOB } else { SOF };
            self.due ^= command.register();
            self.words.round = command.register();
            command
        };
        let data = self.words.committed(word(command.address()));
        buffer.set_word(command.address() as u16, command.put(data, 1));
        true
    }

    #[inline]
    const fn begin_round(&mut self) {
        let old_mode = self.words.committed(ACD_AFD);
        self.words.begin_round(TABLE.present);
        // Calibration moves a DAC away from its register, so one that leaves the automatic mode is
        // written again, even with the same value.
        let mode = self.words.committed(ACD_AFD);
        if old_mode == 0b00 && mode != 0b00 {
            self.words.round |= COARSE_DAC.register();
        }
        if mode & !old_mode & 0b01 != 0 {
            self.words.round |= FINE_DAC.register();
        }
        if !self.words.is_held {
            (self.due, self.asked) = (self.due | self.asked, 0);
        }
    }
}

impl internal::Shadow for Shadow {
    type Config = Config;
    type Builder = Builder;
    type Buffer = WordBuffer;

    #[inline]
    fn next_frame(&mut self, _: Limits, buffer: &mut WordBuffer) -> bool {
        self.encode_next(buffer)
    }

    #[inline]
    fn is_clean(&self) -> bool {
        self.words.is_clean(self.wants_reset || self.asked != 0) && self.due == 0
    }

    #[inline]
    fn forget(&mut self) {
        self.words.forget();
    }

    fn config(&self) -> Config {
        Config { image: self.words.image(), pixel_clock: self.pixel_clock }
    }

    fn set_held(&mut self, is_held: bool) -> Result<(), Invalid> {
        self.words.is_held = is_held;
        Ok(())
    }

    fn load(&mut self, config: &Config) -> Result<(), Invalid> {
        self.pixel_clock = config.pixel_clock;
        self.words.load(&self.words.image(), &config.image);
        Ok(())
    }

    fn edit(&mut self, edit: impl FnOnce(Builder) -> Builder) -> Result<(), Invalid> {
        self.load(&edit(self.config().to_builder()).build()?)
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
        refuse_command(register, data)?;
        self.words.write(register, data);
        Ok(())
    }
}
