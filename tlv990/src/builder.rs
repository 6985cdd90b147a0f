//! Every setting, in datasheet terms and physical units.

use afe_common::internal::attempt;
use afe_common::internal::check::{self, Unit};
use afe_common::internal::word::Field;
use afe_common::{Gain, Hertz, Invalid, Lsb, Microamps, Millivolts, Part, Picos, Polarity};

use crate::registers::*;
use crate::*;

/// Makes a [`Config`], in `const` code or at run time. [`build`](Self::build) reports the first
/// setting that was refused.
///
/// A change to any setting reaches a running chip at once, when CS rises. The calibration loop
/// follows at the next OBCLP pulse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use = "a builder does nothing until you call `.build()`"]
pub struct Builder {
    config: Config,
    refused: Option<Invalid>,
}

impl Builder {
    /// Gives the config.
    pub const fn build(self) -> Result<Config, Invalid> {
        attempt!(clock::check(self.config.pixel_clock));
        match self.refused {
            Some(invalid) => Err(invalid),
            None => Ok(self.config),
        }
    }

    /// As [`build`](Self::build), and then lays whole `(address, data)` words over the settings, as
    /// [`write_register`](crate::FrontEnd::write_register) would. The settings must pass by
    /// themselves. The rules that the words take part in are yours to keep.
    ///
    /// A reserved address, data that is too wide, and RTSY, RTOB and SOF are refused.
    pub const fn build_with_raw(self, mut words: &[(u16, u16)]) -> Result<Config, Invalid> {
        let mut config = attempt!(self.build());
        while let [(address, data), rest @ ..] = words {
            let register = attempt!(TABLE.check_write(*address, *data));
            attempt!(refuse_command(register, *data));
            config.image.set(register, *data);
            words = rest;
        }
        Ok(config)
    }

    /// The rate of ADCCLK, up to 40 MHz. A move across 28 MHz sets the
    /// [`bias_current`](Self::bias_current) for the new rate: 30 µA above it, and 20 µA below.
    #[doc(alias = "ADCCLK")]
    pub const fn pixel_clock(mut self, rate: Hertz) -> Self {
        if let Some(code) = clock::bias_for_move(self.config.pixel_clock, rate) {
            self.config.image.set(BIAS, code);
        }
        self.config.pixel_clock = rate;
        self
    }

    /// The PGA's gain, 0 dB to 34.515 dB, to the nearest 0.045 dB. That is the datasheet's
    /// equation; its tables put the top code at 36 dB, so a real part may give 4 % more in dB.
    #[doc(alias = "PGA")]
    pub const fn gain(self, gain: Gain) -> Self {
        self.try_put(PGA, Tlv990::GAIN.code(gain))
    }

    /// The PGA's code, 0 to 767.
    pub const fn gain_code(self, code: u16) -> Self {
        self.try_put(PGA, check::at_most("gain code", code, Tlv990::GAIN.max_code()))
    }

    /// The output to which the calibration brings a black pixel: 0 to 1023 LSB, 64 after reset.
    #[doc(alias = "Vb")]
    pub const fn black_level(self, level: Lsb) -> Self {
        self.try_put(VB, Tlv990::BLACK_LEVEL.code(level))
    }

    /// The black level's code, 0 to 1023.
    pub const fn black_level_code(self, code: u16) -> Self {
        self.put_number("black level code", VB, code)
    }

    /// Whether the chip is powered down.
    #[doc(alias = "STBY")]
    pub const fn standby(self, standby: bool) -> Self {
        self.put(STBY, standby as u16)
    }

    /// A user DAC's output, to the nearest 255th of a `supply` of 2.7 V to 3.3 V.
    #[doc(alias("DACO1", "DACO2"))]
    pub const fn user_dac(self, dac: UserDac, output: Millivolts, supply: Millivolts) -> Self {
        match scale::user_dac(supply) {
            Ok(scale) => self.try_put(dac.value(), scale.code(output.get() as i64)),
            Err(invalid) => self.try_put(dac.value(), Err(invalid)),
        }
    }

    /// A user DAC's code.
    pub const fn user_dac_code(self, dac: UserDac, code: u8) -> Self {
        self.put(dac.value(), code as u16)
    }

    /// Whether a user DAC is powered, as it is after reset. It keeps its code either way.
    #[doc(alias("PDD1", "PDD2"))]
    pub const fn user_dac_enabled(self, dac: UserDac, enabled: bool) -> Self {
        self.put(dac.power_down(), !enabled as u16)
    }

    /// How the offset DACs are set. The driver writes the mode first and the values after it.
    #[doc(alias("ACD", "AFD"))]
    pub const fn offset_correction(self, correction: OffsetCorrection) -> Self {
        match correction.codes() {
            Ok((mode, Some(coarse), Some(fine))) => {
                self.put(ACD_AFD, mode).put(COARSE_DAC, coarse).put(FINE_DAC, fine)
            }
            Ok((mode, Some(coarse), None)) => self.put(ACD_AFD, mode).put(COARSE_DAC, coarse),
            Ok((mode, ..)) => self.put(ACD_AFD, mode),
            Err(invalid) => self.try_put(ACD_AFD, Err(invalid)),
        }
    }

    /// The DAC with which the calibration starts: the coarse one after reset.
    #[doc(alias = "OBM")]
    pub const fn first_offset_dac(self, dac: OffsetDac) -> Self {
        self.put(OBM, dac as u16)
    }

    /// The optical-black pixels averaged on each line: 1, 2, 4, 8 (after reset), 16, 32 or 64, or
    /// three times one of those.
    #[doc(alias("PN", "MP"))]
    pub const fn ob_pixels(self, count: u16) -> Self {
        let is_tripled = count % 3 == 0;
        let exponent = match exponent(if is_tripled { count / 3 } else { count }, MAX_PN) {
            Some(exponent) => Ok(exponent),
            None => {
                let rule = "it must be 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96 or 192";
                Err(check::bad_value("optical-black pixel count", count as i64, Unit::Count, rule))
            }
        };
        self.try_put(PN, exponent).put(MP, is_tripled as u16)
    }

    /// Gives each line a weight of 1/`divisor` in the rolling average of the black level: a power
    /// of two from 1, the fastest, to 256, the quietest. It starts at 128.
    #[doc(alias("WT", "filter weight"))]
    pub const fn filter_divisor(self, divisor: u16) -> Self {
        let rule = "it must be a power of two from 1 to 256";
        let code = match exponent(divisor, MAX_WT) {
            Some(exponent) => Ok(exponent),
            None => Err(check::bad_value("filter divisor", divisor as i64, Unit::Count, rule)),
        };
        self.try_put(WT, code)
    }

    /// The filter's weight for the line after [`start_frame`](Driver::start_frame), as the
    /// datasheet numbers it: 0 (after reset) to 3.
    #[doc(alias = "SOFW")]
    pub const fn start_frame_weight(self, weight: u16) -> Self {
        self.put_number("start-of-frame weight", SOFW, weight)
    }

    /// Whether a large change of gain acts as a [`start_frame`](Driver::start_frame). Off after
    /// reset.
    #[doc(alias = "ASOF")]
    pub const fn auto_start_frame(self, enabled: bool) -> Self {
        self.put(ASOF, enabled as u16)
    }

    /// Whether the fine DAC's calibration has hysteresis. On after reset.
    #[doc(alias = "HYS")]
    pub const fn hysteresis(self, enabled: bool) -> Self {
        self.put(HYS, !enabled as u16)
    }

    /// Whether a black pixel far from the black level is replaced by the one before it. Off after
    /// reset.
    #[doc(alias = "HFIT")]
    pub const fn hot_cold_filter(self, enabled: bool) -> Self {
        self.put(HFIT, !enabled as u16)
    }

    /// Whether the chip adds 255 to each optical-black pixel, as a test. Off after reset.
    #[doc(alias = "NOS")]
    pub const fn ob_test_offset(self, enabled: bool) -> Self {
        self.put(NOS, enabled as u16)
    }

    /// What the data pins carry.
    #[doc(alias = "OMUX")]
    pub const fn output_mux(self, output: OutputMux) -> Self {
        self.put(OMUX, output as u16)
    }

    /// What the data pins carry while BLKG is low.
    #[doc(alias = "BDTA")]
    pub const fn blanking_data(self, data: BlankingData) -> Self {
        self.put(BDTA, data as u16)
    }

    /// The polarity of SR and SV: active low after reset.
    #[doc(alias = "SRSV")]
    pub const fn sampling_polarity(self, polarity: Polarity) -> Self {
        self.put(SRSV, polarity as u16)
    }

    /// An edge's register code, 0 to 15.
    pub const fn edge_code(self, edge: Edge, code: u16) -> Self {
        self.try_put(edge.field(), edge.check_code(code))
    }

    /// Delays an edge by 0 to 10 ns, to the nearest step of 0.667 ns.
    pub const fn edge_offset(self, edge: Edge, delay: Picos) -> Self {
        self.try_put(edge.field(), scale::delay_code(delay))
    }

    /// Overrides the bias current that the pixel rate chose: 8 µA to 38 µA, to the nearest 2 µA.
    /// The datasheet requires 30 µA at 40 MHz.
    #[doc(alias("TB6", "TB7", "TB8", "TB9"))]
    pub const fn bias_current(self, current: Microamps) -> Self {
        self.try_put(BIAS, scale::BIAS_CURRENT.code(current.get() as i64))
    }

    /// The bias current's code, 0 to 15.
    pub const fn bias_code(self, code: u16) -> Self {
        self.put_number("bias code", BIAS, code)
    }

    /// Whether the internal reference is powered down in favour of an external one.
    #[doc(alias = "TB3")]
    pub const fn external_reference(self, external: bool) -> Self {
        self.put(EXTERNAL_REFERENCE, external as u16)
    }
}

impl Builder {
    pub(crate) const fn new(config: Config) -> Self {
        Self { config, refused: None }
    }

    #[inline(always)]
    const fn try_put(mut self, field: Field, value: Result<u16, Invalid>) -> Self {
        self.config.image.put(field, value, &mut self.refused);
        self
    }

    #[inline(always)]
    const fn put(self, field: Field, value: u16) -> Self {
        self.try_put(field, Ok(value))
    }

    #[inline(always)]
    const fn put_number(self, setting: &'static str, field: Field, value: u16) -> Self {
        self.try_put(field, check::at_most(setting, value, field.max()))
    }
}

/// The n, up to `max`, for which `value` is 2^n.
const fn exponent(value: u16, max: u16) -> Option<u16> {
    let zeros = value.trailing_zeros() as u16;
    if value.is_power_of_two() && zeros <= max { Some(zeros) } else { None }
}
