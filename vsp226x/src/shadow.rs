//! What the chip should hold, and what it still lacks.

use core::marker::PhantomData;

use afe_common::internal::word::Field;
use afe_common::internal::{self, WordBuffer, check};
use afe_common::{Hertz, Invalid, Level, Limits};

use crate::order::{self, Words};
use crate::registers::*;
use crate::still::Still;
use crate::{Builder, Config, FieldTiming, PowerSave, StillStep, TrgRole, Vsp226x};

#[derive(Debug)]
#[repr(C)] // Small fields first, which Thumb code reaches in one instruction.
pub struct Shadow<P> {
    pub(crate) still: Still,
    /// Whether the CCD model or the field's length has ever changed.
    has_varied: bool,
    /// The registers that wait for the rest of the round.
    late: u32,
    pub(crate) field: FieldTiming,
    pub(crate) pixel_clock: Hertz,
    pub(crate) words: Words,
    part: PhantomData<P>,
}

impl<P: Vsp226x> Shadow<P> {
    #[inline(always)]
    pub(crate) const fn new(config: &Config<P>) -> Self {
        Self {
            still: Still::IDLE,
            has_varied: false,
            late: 0,
            field: config.field,
            pixel_clock: config.pixel_clock,
            words: Words::new(&config.image),
            part: PhantomData,
        }
    }

    #[inline]
    pub(crate) const fn encode_next(&mut self, buffer: &mut WordBuffer) -> bool {
        if self.words.round == 0 {
            if self.late == 0 && !self.still.is_due() {
                self.begin_round();
            }
            if self.words.round == 0 {
                (self.words.round, self.late) = (self.late, 0);
            }
            if self.words.round == 0 && self.still.arm_if_due() {
                self.words.round = STILL.register();
            }
        }
        let Some((address, mut data)) = self.words.next_word(order::linked::<P>()) else {
            return false;
        };
        if self.late >> address & 1 == 1 {
            data = order::disarm::<P>(data);
        } else if address == STILL.address() {
            data = self.still.overlay(data, data == self.words.get(FUNCTION));
        }
        buffer.set_word(address as u16, data);
        true
    }

    #[inline]
    const fn begin_round(&mut self) {
        let (is_lost, growing) = (self.words.is_lost(), order::growing::<P>(&self.words));
        self.still.begin_round(&self.words);
        self.words.begin_round(P::TABLE.present);
        (self.words.round, self.late) = if is_lost {
            order::power_up::<P>(&self.words, self.field.lines(), self.has_varied)
        } else {
            (self.words.round & !growing, self.words.round & growing)
        };
    }

    /// Whether the chip has been sent what is committed for these registers.
    fn has_sent(&self, registers: u32) -> bool {
        !self.words.is_lost() && (self.words.round | self.late) & registers == 0
    }

    /// If an event has changed the capture's bits, they go out in this round, held or not.
    fn follow(&mut self, has_new_bits: bool) -> StillStep {
        if has_new_bits && self.has_sent(STILL.register()) {
            self.words.round |= STILL.register();
        }
        self.still.step
    }

    pub(crate) fn vd(&mut self) -> StillStep {
        let has_new_bits = !self.still.hears_readouts && self.load_registers();
        let has_new_bits = has_new_bits | self.still.vd();
        self.follow(has_new_bits)
    }

    pub(crate) fn readout(&mut self) -> StillStep {
        self.still.hears_readouts = true;
        let has_new_bits = self.load_registers();
        self.follow(has_new_bits)
    }

    fn load_registers(&mut self) -> bool {
        self.still.readout(self.has_sent(Still::READINESS))
    }

    pub(crate) fn trg(&mut self, level: Level) -> Result<StillStep, Invalid> {
        let has_new_bits = match level {
            Level::Low => self.still.trg_fell()?,
            Level::High => self.still.trg_rose()?,
        };
        Ok(self.follow(has_new_bits))
    }

    pub(crate) fn abort_still(&mut self) {
        let has_new_bits = self.still.abort();
        self.follow(has_new_bits);
    }

    pub(crate) fn start_still(&mut self, trg: Option<TrgRole>) -> Result<(), Invalid> {
        let is_settled = self.has_sent(Still::READINESS);
        self.still.start(trg, &self.words, is_settled)
    }

    /// Stages `after` in place of the wanted settings, unless the chip cannot go there now.
    #[inline]
    fn move_to(&mut self, after: &Config<P>, before: &Config<P>) -> Result<(), Invalid> {
        self.still.admit(|field| before.image.get(field), |field| after.image.get(field))?;
        let is_other_ccd = !P::IS_VSP2264 && after.image.get(CCD) != before.image.get(CCD);
        if is_other_ccd && self.words.committed(ZOOM) == 1 {
            let rule = "it cannot change while the chip is zoomed";
            return Err(check::broken_rule("CCD model", rule));
        }
        self.has_varied |= is_other_ccd || after.field.lines() != before.field.lines();
        self.words.load(&before.image, &after.image);
        (self.pixel_clock, self.field) = (after.pixel_clock, after.field);
        Ok(())
    }

    /// Stages a shutter count that is in range.
    #[inline]
    pub(crate) fn set_shutter_count(&mut self, count: u16) -> Result<(), Invalid> {
        let top = if P::IS_VSP2264 { self.words.get(ES10) << 10 } else { 0 };
        if count != 0 && count != top + self.words.get(ES) {
            self.still.refuse_if_under_way("shutter")?;
        }
        self.words.set(ES, count);
        if P::IS_VSP2264 {
            self.words.set(ES10, count >> 10);
        }
        Ok(())
    }

    pub(crate) fn set_power_save(&mut self, mode: PowerSave) -> Result<(), Invalid> {
        if mode != PowerSave::Off {
            self.still.refuse_if_under_way("power save")?;
        }
        self.words.set(PWSV, mode as u16);
        Ok(())
    }
}

impl<P: Vsp226x> internal::Shadow for Shadow<P> {
    type Config = Config<P>;
    type Builder = Builder<P>;
    type Buffer = WordBuffer;

    #[inline]
    fn next_frame(&mut self, _: Limits, buffer: &mut WordBuffer) -> bool {
        self.encode_next(buffer)
    }

    #[inline]
    fn is_clean(&self) -> bool {
        self.words.is_clean(self.still.is_arming()) && self.late == 0 && !self.still.is_due()
    }

    fn forget(&mut self) {
        self.still.abort();
        self.still.may_be_set = true;
        self.words.forget();
        self.late = 0;
    }

    #[inline]
    fn config(&self) -> Config<P> {
        Config::new(self.words.image(), self.pixel_clock, self.field)
    }

    fn set_held(&mut self, is_held: bool) -> Result<(), Invalid> {
        self.words.is_held = is_held;
        Ok(())
    }

    fn load(&mut self, config: &Config<P>) -> Result<(), Invalid> {
        self.move_to(config, &self.config())
    }

    fn edit(&mut self, edit: impl FnOnce(Builder<P>) -> Builder<P>) -> Result<(), Invalid> {
        let before = self.config();
        let after = edit(before.to_builder());
        after.config.check(after.refused, Some(&before))?;
        self.move_to(&after.config, &before)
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
        let data = if register == FUNCTION { self.still.pass_raw_word(data)? } else { data };
        let before = |field| self.words.get(field);
        let is_written = |field: Field| field.address() == register.address();
        self.still.admit(before, |f| if is_written(f) { f.of(data) } else { before(f) })?;
        self.words.write(register, data);
        Ok(())
    }
}
