//! The driver, and the live setters and commands that only this part has.

use afe_common::internal::word::Field;
use afe_common::internal::{Link, change, front_end};

use crate::registers::*;
use crate::shadow::Shadow;
use crate::*;

/// A TLV990-40 on the transport `T`. Every change takes effect at once.
///
/// Power-up, gain, black level and standby are in [`FrontEnd`]. For a setting with no setter of
/// its own, use [`FrontEnd::update`].
#[derive(Debug)]
pub struct Driver<T> {
    link: Link<Shadow, T>,
}

impl<T> Driver<T> {
    /// A driver that will bring the chip to `config`. No pin moves until
    /// [`power_up`](FrontEnd::power_up).
    #[inline(always)]
    pub const fn new(transport: T, config: Config) -> Self {
        Self { link: Link::new(Shadow::new(&config), transport) }
    }

    /// Sets a user DAC to the nearest 255th of `supply`, and returns that voltage.
    pub fn set_user_dac(
        &mut self,
        dac: UserDac,
        output: Millivolts,
        supply: Millivolts,
    ) -> Change<'_, Self, Millivolts> {
        let achieved = scale::user_dac(supply).and_then(|scale| {
            let code = scale.code(output.get().into())?;
            self.stage(dac.value(), code);
            Ok(Millivolts::new(scale.value(code)))
        });
        change(self, achieved)
    }

    /// Sets a user DAC's code.
    pub fn set_user_dac_code(&mut self, dac: UserDac, code: u8) -> Change<'_, Self> {
        self.stage(dac.value(), code.into());
        self.flush()
    }

    /// Sets the offset DACs' mode, and then their values.
    pub fn set_offset_correction(&mut self, correction: OffsetCorrection) -> Change<'_, Self> {
        let outcome = correction.codes().map(|(mode, coarse, fine)| {
            for (field, code) in [(ACD_AFD, Some(mode)), (COARSE_DAC, coarse), (FINE_DAC, fine)] {
                if let Some(code) = code {
                    self.stage(field, code);
                }
            }
        });
        change(self, outcome)
    }

    /// Sets an edge's register code, 0 to 15, and returns its delay.
    pub fn set_edge_code(&mut self, edge: Edge, code: u16) -> Change<'_, Self, Picos> {
        let outcome = edge.check_code(code).map(|code| {
            self.stage(edge.field(), code);
            scale::delay(code)
        });
        change(self, outcome)
    }

    /// As [`set_edge_code`](Self::set_edge_code), to the step nearest to a delay of 0 to 10 ns.
    pub fn set_edge_offset(&mut self, edge: Edge, delay: Picos) -> Change<'_, Self, Picos> {
        match scale::delay_code(delay) {
            Ok(code) => self.set_edge_code(edge, code),
            Err(invalid) => change(self, Err(invalid)),
        }
    }

    /// Tells the driver of another rate of ADCCLK: see [`Builder::pixel_clock`]. Send it before the
    /// clock speeds up, and after it slows down, so that the bias is never too low. The edges keep
    /// their delays, whose range does not depend on the rate.
    pub fn set_pixel_clock(&mut self, rate: Hertz) -> Change<'_, Self> {
        let outcome = clock::check(rate).map(|()| {
            if let Some(code) = clock::bias_for_move(self.link.shadow.pixel_clock, rate) {
                self.stage(BIAS, code);
            }
            self.link.shadow.pixel_clock = rate;
        });
        change(self, outcome)
    }

    #[inline(always)]
    fn stage(&mut self, field: Field, value: u16) {
        self.link.shadow.words.set(field, value);
    }
}

/// # Commands
///
/// A command is a word with its bit set, then the same word with it clear. It goes out at most
/// once: if its own frame fails, the recovery restores the registers and does not repeat it, so
/// call it again if you need it. Calls that wait behind the same changes count as one, and a
/// [hold](FrontEnd::hold_updates) keeps a command back with those changes.
impl<T> Driver<T> {
    /// Resets the whole chip, calibration and all, then writes the wanted settings again.
    #[doc(alias = "RTSY")]
    pub fn reset(&mut self) -> Change<'_, Self> {
        self.link.shadow.wants_reset = true;
        self.flush()
    }

    /// Clears the averaged black level. It follows any changes that are queued.
    #[doc(alias = "RTOB")]
    pub fn reset_averager(&mut self) -> Change<'_, Self> {
        self.link.shadow.asked |= RTOB.register();
        self.flush()
    }

    /// Marks the next line as the first of a frame, so that the black level settles on that line
    /// alone. Use it after a change of exposure. It follows any changes that are queued.
    #[doc(alias = "SOF")]
    pub fn start_frame(&mut self) -> Change<'_, Self> {
        self.link.shadow.asked |= SOF.register();
        self.flush()
    }
}

#[cfg(feature = "defmt")]
impl<T> defmt::Format for Driver<T> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Driver {{ is_synced: {}, config: {} }}", self.is_synced(), self.config());
    }
}

front_end!(Tlv990);
