//! The driver, and the live setters and commands that only this part has.

use afe_common::internal::{Link, change, front_end, update_and_read};
use afe_common::{Change, FrontEnd, Millivolts, Picos};

use crate::shadow::Shadow;
use crate::{Builder, Config, Edge, OffsetCorrection, Tlv990, UserDac};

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
        let mut driver = Self { link: Link::new(Shadow::new(&config), transport) };
        driver.link.shadow.words.fill(&config.image);
        driver
    }

    /// Sets a user DAC to the nearest 255th of `supply`, and returns that voltage.
    pub fn set_user_dac(
        &mut self,
        dac: UserDac,
        output: Millivolts,
        supply: Millivolts,
    ) -> Change<'_, Self, Millivolts> {
        let outcome = self.update(|c| c.user_dac(dac, output, supply)).queue();
        let achieved = outcome.and_then(|()| self.config().user_dac(dac, supply));
        change(self, achieved)
    }

    /// Sets a user DAC's code.
    pub fn set_user_dac_code(&mut self, dac: UserDac, code: u8) -> Change<'_, Self> {
        self.update(|c| c.user_dac_code(dac, code))
    }

    /// Sets the offset DACs' mode, and then their values.
    pub fn set_offset_correction(&mut self, correction: OffsetCorrection) -> Change<'_, Self> {
        self.update(|c| c.offset_correction(correction))
    }

    /// Sets an edge's register code, 0 to 15, and returns its delay.
    pub fn set_edge_code(&mut self, edge: Edge, code: u16) -> Change<'_, Self, Picos> {
        update_and_read(self, |c| c.edge_code(edge, code), |c| c.edge_offset(edge))
    }

    /// As [`set_edge_code`](Self::set_edge_code), to the step nearest to a delay of 0 to 10 ns.
    pub fn set_edge_offset(&mut self, edge: Edge, delay: Picos) -> Change<'_, Self, Picos> {
        update_and_read(self, |c| c.edge_offset(edge, delay), |c| c.edge_offset(edge))
    }
}

/// # Commands
///
/// A command is a word with its bit set, then the same word with it clear. It goes out at most
/// once: if its own frame fails, the recovery restores the registers and does not repeat it, so
/// call it again if you need it. Calls made before it has gone out count as one.
impl<T> Driver<T> {
    /// Resets the whole chip, calibration and all, then writes the wanted settings again.
    #[doc(alias = "RTSY")]
    pub fn reset(&mut self) -> Change<'_, Self> {
        self.link.shadow.commands.reset = true;
        self.flush()
    }

    /// Clears the averaged black level. It follows any changes that are queued.
    #[doc(alias = "RTOB")]
    pub fn reset_averager(&mut self) -> Change<'_, Self> {
        self.link.shadow.commands.reset_averager = true;
        self.flush()
    }

    /// Marks the next line as the first of a frame, so that the black level settles on that line
    /// alone. Use it after a change of exposure. It follows any changes that are queued.
    #[doc(alias = "SOF")]
    pub fn start_frame(&mut self) -> Change<'_, Self> {
        self.link.shadow.commands.start_frame = true;
        self.flush()
    }
}

front_end!(Tlv990);
