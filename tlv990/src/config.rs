//! Checked settings.

use afe_common::internal::word::{Field, Image};
use afe_common::internal::{Recording, WordBuffer, attempt, gain_of, level_of, show};

use crate::registers::*;
use crate::shadow::Shadow;
use crate::*;

/// A checked value for every register. Each getter has the name of the [`Builder`]'s setter.
///
/// Wrap the builder in [`checked!`](crate::checked) and a bad value does not compile:
///
/// ```compile_fail,E0080
/// # use tlv990::*;
/// // gain is 36 dB; allowed: 0 dB to 34.515 dB
/// const CONFIG: Config = checked!(Config::builder(Hertz::mhz(40)).gain(Gain::from_db(36)).build());
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Config {
    pub(crate) image: Image<WORDS>,
    pub(crate) pixel_clock: Hertz,
}

impl Config {
    /// Starts from the reset values, for an ADCCLK of `pixel_clock`. Above 28 MHz the
    /// [`bias_current`](Builder::bias_current) starts at the 30 µA that 40 MHz needs.
    pub const fn builder(pixel_clock: Hertz) -> Builder {
        Self { image: TABLE.defaults, pixel_clock: Hertz::new(0) }
            .to_builder()
            .pixel_clock(pixel_clock)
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

    /// The PGA's code.
    pub const fn gain_code(&self) -> u16 {
        self.image.get(PGA)
    }

    /// The output for a black pixel.
    pub const fn black_level(&self) -> Lsb {
        level_of(Tlv990::BLACK_LEVEL, self.image.get(VB))
    }

    /// The black level's code.
    pub const fn black_level_code(&self) -> u16 {
        self.image.get(VB)
    }

    /// Whether STBY powers the chip down.
    pub const fn standby(&self) -> bool {
        self.is_set(STBY)
    }

    /// Whether a user DAC is powered.
    pub const fn user_dac_enabled(&self, dac: UserDac) -> bool {
        !self.is_set(dac.power_down())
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

    /// The DAC with which the calibration starts.
    pub const fn first_offset_dac(&self) -> OffsetDac {
        if self.is_set(OBM) { OffsetDac::Fine } else { OffsetDac::Coarse }
    }

    /// The optical-black pixels averaged on each line.
    pub const fn ob_pixels(&self) -> u16 {
        // The chip takes a greater PN, which only a raw write can give, for the greatest.
        let exponent = self.image.get(PN);
        (1 + 2 * self.image.get(MP)) << if exponent < MAX_PN { exponent } else { MAX_PN }
    }

    /// The inverse of a line's weight in the rolling average.
    pub const fn filter_divisor(&self) -> u16 {
        1 << self.image.get(WT)
    }

    /// SOFW, the filter's weight at a start of frame.
    pub const fn start_frame_weight(&self) -> u16 {
        self.image.get(SOFW)
    }

    /// Whether a large change of gain acts as a start of frame.
    pub const fn auto_start_frame(&self) -> bool {
        self.is_set(ASOF)
    }

    /// Whether the fine DAC's calibration has hysteresis.
    pub const fn hysteresis(&self) -> bool {
        !self.is_set(HYS)
    }

    /// Whether hot and cold black pixels are replaced.
    pub const fn hot_cold_filter(&self) -> bool {
        !self.is_set(HFIT)
    }

    /// Whether the chip adds 255 to each optical-black pixel.
    pub const fn ob_test_offset(&self) -> bool {
        self.is_set(NOS)
    }

    /// What the data pins carry.
    pub const fn output_mux(&self) -> OutputMux {
        use OutputMux::*;
        [Adc, Adc, CoarseDac, FineDac][self.image.get(OMUX) as usize % 4]
    }

    /// What they carry while BLKG is low.
    pub const fn blanking_data(&self) -> BlankingData {
        if self.is_set(BDTA) { BlankingData::BlackLevel } else { BlankingData::Zero }
    }

    /// The polarity of SR and SV.
    pub const fn sampling_polarity(&self) -> Polarity {
        if self.is_set(SRSV) { Polarity::ActiveHigh } else { Polarity::ActiveLow }
    }

    /// An edge's register code.
    pub const fn edge_code(&self, edge: Edge) -> u16 {
        self.image.get(edge.field())
    }

    /// An edge's typical delay.
    pub const fn edge_offset(&self, edge: Edge) -> Picos {
        scale::delay(self.edge_code(edge))
    }

    /// The internal bias current.
    pub const fn bias_current(&self) -> Microamps {
        Microamps::new(scale::BIAS_CURRENT.value(self.image.get(BIAS)))
    }

    /// The bias current's code.
    pub const fn bias_code(&self) -> u16 {
        self.image.get(BIAS)
    }

    /// Whether the internal reference is powered down.
    pub const fn external_reference(&self) -> bool {
        self.is_set(EXTERNAL_REFERENCE)
    }

    const fn is_set(&self, bit: Field) -> bool {
        self.image.get(bit) == 1
    }

    #[doc(hidden)]
    pub const fn record<const SIZE: usize>(&self, mut into: Recording<SIZE>) -> Recording<SIZE> {
        let (mut shadow, mut buffer) = (Shadow::new(self), WordBuffer::new());
        while shadow.encode_next(&mut buffer) {
            into.push(buffer.frame(), 1);
        }
        into
    }
}

show!(Config, |c| let dacs = [UserDac::Dac1, UserDac::Dac2]; {
    pixel_clock: c.pixel_clock(),
    gain: c.gain(),
    black_level: c.black_level(),
    standby: c.standby(),
    user_dac_code: dacs.map(|dac| c.user_dac_code(dac)),
    user_dac_enabled: dacs.map(|dac| c.user_dac_enabled(dac)),
    offset_correction: c.offset_correction(),
    first_offset_dac: c.first_offset_dac(),
    ob_pixels: c.ob_pixels(),
    filter_divisor: c.filter_divisor(),
    start_frame_weight: c.start_frame_weight(),
    auto_start_frame: c.auto_start_frame(),
    hysteresis: c.hysteresis(),
    hot_cold_filter: c.hot_cold_filter(),
    ob_test_offset: c.ob_test_offset(),
    output_mux: c.output_mux(),
    blanking_data: c.blanking_data(),
    sampling_polarity: c.sampling_polarity(),
    edge_offset: [Edge::Adcclk, Edge::Sr, Edge::Sv].map(|edge| (edge, c.edge_offset(edge))),
    bias_current: c.bias_current(),
    external_reference: c.external_reference(),
});
