//! Checked settings.

use afe_common::internal::word::Image;
use afe_common::internal::{Recording, attempt, gain_of, level_of};
use afe_common::{Gain, Hertz, Invalid, Lsb, Microamps, Millivolts, Part, Picos};

use crate::registers::*;
use crate::{Builder, Edge, OffsetCorrection, Tlv990, UserDac, offset, scale};

/// The datasheet asks for the higher bias at 40 MHz and names no threshold. This is the top rate
/// of the next slower TLV990.
const MAX_CLOCK_AT_RESET_BIAS: Hertz = Hertz::mhz(28);
const BIAS_FOR_40_MHZ: u16 = 0b1011;

/// A checked value for every register.
///
/// Wrap the builder in [`checked!`](crate::checked) and a bad value does not compile:
///
/// ```compile_fail,E0080
/// # use tlv990::*;
/// // gain is 36 dB; allowed: 0 dB to 34.515 dB
/// const CONFIG: Config = checked!(Config::builder(Hertz::mhz(40)).gain(Gain::from_db(36)).build());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Config {
    pub(crate) image: Image<WORDS>,
    pub(crate) pixel_clock: Hertz,
}

impl Config {
    /// Starts from the reset values, for an ADCCLK of `pixel_clock`. Above 28 MHz the
    /// [`bias_current`](Builder::bias_current) starts at the 30 µA that 40 MHz needs.
    pub const fn builder(pixel_clock: Hertz) -> Builder {
        let mut image = TABLE.defaults;
        if pixel_clock.get() > MAX_CLOCK_AT_RESET_BIAS.get() {
            image.set(BIAS, BIAS_FOR_40_MHZ);
        }
        Self { image, pixel_clock }.to_builder()
    }

    /// Starts from these settings.
    pub const fn to_builder(self) -> Builder {
        Builder::new(self)
    }

    /// The pixel rate.
    pub const fn pixel_clock(&self) -> Hertz {
        self.pixel_clock
    }

    /// The PGA's gain.
    pub const fn gain(&self) -> Gain {
        gain_of(Tlv990::GAIN, self.image.get(PGA))
    }

    /// The output for a black pixel.
    pub const fn black_level(&self) -> Lsb {
        level_of(Tlv990::BLACK_LEVEL, self.image.get(VB))
    }

    /// A user DAC's code.
    pub const fn user_dac_code(&self, dac: UserDac) -> u8 {
        self.image.get(dac.value()) as u8
    }

    /// The voltage of that code with a `supply` of 2.7 V to 3.3 V.
    pub const fn user_dac(&self, dac: UserDac, supply: Millivolts) -> Result<Millivolts, Invalid> {
        Ok(Millivolts::new(attempt!(scale::user_dac(supply)).value(self.image.get(dac.value()))))
    }

    /// How the offset DACs are set.
    pub const fn offset_correction(&self) -> OffsetCorrection {
        let coarse = offset::value(self.image.get(COARSE_DAC));
        match self.image.get(ACD_AFD) {
            0b00 => OffsetCorrection::Automatic,
            0b10 => OffsetCorrection::FineOnly { coarse },
            // AFD alone, from a raw write, stops both calibrations too.
            _ => OffsetCorrection::Manual { coarse, fine: offset::value(self.image.get(FINE_DAC)) },
        }
    }

    /// The manual DAC values that add up to `offset` output LSBs at this gain. Up to ±255 the fine
    /// DAC does it alone, and exactly.
    ///
    /// Beyond that it is an estimate, since the datasheet's table of the coarse step disagrees with
    /// its own example; this follows the table. Split again after a change of gain.
    pub const fn split_offset(&self, offset: i32) -> Result<OffsetCorrection, Invalid> {
        offset::split(offset, self.image.get(PGA))
    }

    /// An edge's register code.
    pub const fn edge_code(&self, edge: Edge) -> u16 {
        self.image.get(edge.field())
    }

    /// An edge's typical delay.
    pub const fn edge_offset(&self, edge: Edge) -> Picos {
        Picos::new(scale::DELAY.value(self.image.get(edge.field())) as i32)
    }

    /// The internal bias current.
    pub const fn bias_current(&self) -> Microamps {
        Microamps::new(scale::BIAS_CURRENT.value(self.image.get(BIAS)))
    }

    #[doc(hidden)]
    pub const fn record<const SIZE: usize>(&self, recording: Recording<SIZE>) -> Recording<SIZE> {
        TABLE.record(&self.image, recording)
    }
}
