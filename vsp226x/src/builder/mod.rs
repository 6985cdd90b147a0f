//! Every setting that both parts have, in datasheet terms and physical units.

mod vsp2264;
mod vsp2265;

use afe_common::internal::word::Field;
use afe_common::internal::{attempt, check};

use crate::part::adc_phase_field;
use crate::registers::*;
use crate::*;

/// Makes a [`Config`], in `const` code or at run time. [`build`](Self::build) reports the first
/// setting that was refused.
///
/// Each setting says when a change to it reaches a running chip: *at once*, on the next ADCCK edge,
/// or *at readout*, one line before the CCD is next read out. "A" is the lines of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use = "a builder does nothing until you call `.build()`"]
pub struct Builder<P> {
    pub(crate) config: Config<P>,
    pub(crate) refused: Option<Invalid>,
}

// The settings that change in every field are inlined, since a call copies the builder twice.
impl<P: Vsp226x> Builder<P> {
    /// Checks the settings against each other and gives the config.
    pub const fn build(self) -> Result<Config<P>, Invalid> {
        attempt!(self.config.check(self.refused, None));
        Ok(self.config)
    }

    /// As [`build`](Self::build), and then lays whole `(address, data)` words over the settings, as
    /// [`write_register`](crate::FrontEnd::write_register) would. The settings must pass by
    /// themselves. The rules that the words take part in are yours to keep.
    ///
    /// A reserved address, data that is too wide, and STILL are refused.
    pub const fn build_with_raw(self, mut words: &[(u16, u16)]) -> Result<Config<P>, Invalid> {
        let mut config = attempt!(self.build());
        while let [(address, data), rest @ ..] = words {
            config.image.set(attempt!(P::TABLE.check_write(*address, *data)), *data);
            attempt!(config.refuse_command());
            words = rest;
        }
        Ok(config)
    }

    /// Moves to another pixel rate (half of MCLK), from 12 MHz to 25 MHz. Nothing is sent for it.
    ///
    /// A line keeps its pixels, so the line time and the exposure stretch or shrink with the
    /// period. If your HD does otherwise, give the [`field_timing`](Self::field_timing) after this.
    /// The edges keep their offsets, whose ranges do not depend on the rate.
    #[doc(alias = "MCLK")]
    pub const fn pixel_clock(mut self, rate: Hertz) -> Self {
        self.config.field = self.config.field.rescaled(self.config.pixel_clock, rate);
        self.config.pixel_clock = rate;
        self
    }

    /// The PGA's gain, -6.021 dB to 42.11 dB, to the nearest code. At once.
    #[doc(alias("PGA", "DPGA"))]
    #[inline(always)]
    pub const fn gain(self, gain: Gain) -> Self {
        self.try_put(GAIN, P::GAIN.code(gain))
    }

    /// The PGA's code, 0 to 1023. At once.
    pub const fn gain_code(self, code: u16) -> Self {
        self.put_number("gain code", GAIN, code)
    }

    /// The output for a black pixel, to the nearest code: 2 to 242 LSB in steps of 16 on the
    /// VSP2264, and 0 to 60 LSB in steps of 4 on the VSP2265. At once.
    #[doc(alias = "OB clamp level")]
    #[inline(always)]
    pub const fn black_level(self, level: Lsb) -> Self {
        self.try_put(OB_LEVEL, P::BLACK_LEVEL.code(level))
    }

    /// The black level's code, 0 to 15. At once.
    pub const fn black_level_code(self, code: u16) -> Self {
        self.put_number("black level code", OB_LEVEL, code)
    }

    /// The polarity of SHP and SHD: active low after reset. At once.
    #[doc(alias = "P2")]
    pub const fn sampling_polarity(self, polarity: Polarity) -> Self {
        self.put(SHP_SHD_POLARITY, polarity as u16)
    }

    /// The polarity of CLPOB: active low after reset. At once.
    #[doc(alias = "P1")]
    pub const fn ob_clamp_polarity(self, polarity: Polarity) -> Self {
        self.put(CLPOB_POLARITY, polarity as u16)
    }

    /// The polarity of CLPDM: active low after reset. At once.
    #[doc(alias = "P0")]
    pub const fn dummy_clamp_polarity(self, polarity: Polarity) -> Self {
        self.put(CLPDM_POLARITY, polarity as u16)
    }

    /// The delay added to the data outputs. At once.
    #[doc(alias("J0", "J1"))]
    pub const fn output_delay(self, delay: OutputDelay) -> Self {
        self.put(OUTPUT_DELAY, delay as u16)
    }

    /// Whether the front end is in standby, whatever the clocks do. At once. Leave standby with
    /// [`wake`](FrontEnd::wake), which also waits for the chip to settle.
    #[doc(alias = "C0")]
    pub const fn standby(self, standby: bool) -> Self {
        self.put(STANDBY, standby as u16)
    }

    /// Whether the timing generator's clocks run. At readout.
    #[doc(alias("PWSV1", "PWSV2"))]
    pub const fn power_save(self, mode: PowerSave) -> Self {
        self.put(PWSV, mode as u16)
    }

    /// How the CCD is read out. At readout. If the mode's field differs, give its
    /// [`field_timing`](Self::field_timing) too.
    #[doc(alias = "DRV")]
    pub const fn drive_mode(self, mode: DriveMode<P>) -> Self {
        self.put(DRV, mode.code())
    }

    /// Which field is read out. The monitor mode ignores this. At readout.
    #[doc(alias = "CHMOD")]
    pub const fn field_select(self, field: FieldSelect) -> Self {
        self.put(CHMOD, field as u16)
    }

    /// The polarity of the VD and HD inputs: active high ("positive") after reset. At readout.
    #[doc(alias = "POLHV")]
    pub const fn sync_polarity(self, polarity: Polarity) -> Self {
        self.put(POLHV, matches!(polarity, Polarity::ActiveLow) as u16)
    }

    /// Tells the driver that VD or HD has changed. The shutter keeps its count and not its time,
    /// so set the [`exposure`](Self::exposure) after this.
    pub const fn field_timing(mut self, field: FieldTiming) -> Self {
        self.config.field = field;
        self
    }

    /// The electronic shutter's integration time, to the nearest line. It takes the range and
    /// effect of [`exposure_lines`](Self::exposure_lines).
    #[inline(always)]
    pub const fn exposure(self, time: Nanos) -> Self {
        self.put_shutter(self.config.field.count_for_time::<P>(time))
    }

    /// The integration time in lines: 2 to A - 1, and on the VSP2265 at least A - 1024. It takes
    /// effect as [`shutter_count`](Self::shutter_count) does.
    #[inline(always)]
    pub const fn exposure_lines(self, lines: u16) -> Self {
        self.put_shutter(self.config.field.count_for_lines::<P>(lines))
    }

    /// The number n of SUB pulses, 0 to A - 3, which leaves A - n - 1 lines of integration. The
    /// VSP2265 counts up to 1023. At readout, so it shows in the picture of the readout after.
    ///
    /// On the VSP2264 a change across 1024 takes two words. If a readout falls between them, one
    /// field gets a legal but longer exposure.
    #[doc(alias("ES", "ES10"))]
    #[inline(always)]
    pub const fn shutter_count(self, count: u16) -> Self {
        self.put_shutter(self.config.field.check_count::<P>(count))
    }

    /// Whether the readout pulses CH1 to CH4 are held off, so that the sensor integrates over
    /// several fields. It must be off for a still capture to read anything out. At readout.
    #[doc(alias = "CHDEL")]
    pub const fn long_integration(self, enabled: bool) -> Self {
        self.put(CHDEL, enabled as u16)
    }

    /// The HD at which SUBSW rises in a still capture: the first after the trigger is 1, and 0
    /// keeps it low. Put it after the mechanical shutter has closed. At most 1023 and A - 2.
    /// At readout.
    #[doc(alias = "SUBSW")]
    pub const fn subsw_position(self, line: u16) -> Self {
        self.put_number("SUBSW position", SUBSW, line)
    }

    /// The lines, 0 to 63, from SUBSW's rise to the fast transfer that dumps the smear. On the
    /// VSP2264 this and the SUBSW position add up to at most A - 40. At readout.
    #[doc(alias = "STVV")]
    pub const fn fast_transfer_delay(self, lines: u16) -> Self {
        self.put_number("fast transfer delay", STVV, lines)
    }

    /// An edge's register code: 0 to 15, or 0 to 31 for [`Edge::RFall`]. At readout.
    pub const fn edge_code(self, edge: Edge, code: u16) -> Self {
        self.try_put(edge.field(), edge.check_code(code))
    }

    /// Moves an edge from its typical position, to the nearest step. [`Edge`] has the ranges.
    /// At readout.
    pub const fn edge_offset(self, edge: Edge, offset: Picos) -> Self {
        self.try_put(edge.field(), edge.code(offset))
    }

    /// ADCCK's phase, to which its [`edge_offset`](Self::edge_offset) adds. At readout.
    #[doc(alias("ADCCKQ", "ADCK90"))]
    pub const fn adc_phase(self, phase: AdcPhase) -> Self {
        self.put(adc_phase_field::<P>(), phase as u16)
    }

    /// Where a clock comes from, and whether its pin shows it. At readout.
    #[doc(alias("ext", "mon"))]
    pub const fn routing(self, clock: Clock<P>, routing: Routing) -> Self {
        self.put(clock.field(), routing.code(clock.field()))
    }

    /// Whether a signal comes from the pin that [`test_pins`](Self::test_pins) gives it, and not
    /// from the timing generator. At readout.
    #[doc(alias("CLPOB ext", "CLPDM ext", "PBLK ext"))]
    pub const fn signal_external(self, signal: Signal, external: bool) -> Self {
        self.put(SIGNAL_EXT[signal.index()], external as u16)
    }

    /// Which signals the two shared test pins carry. At readout.
    #[doc(alias = "TP23")]
    pub const fn test_pins(self, pins: TestPins) -> Self {
        self.put(TP23, pins as u16)
    }
}

impl<P: Vsp226x> Builder<P> {
    #[inline(always)]
    const fn put_shutter(self, count: Result<u16, Invalid>) -> Self {
        match count {
            Ok(count) if P::IS_VSP2264 => self.put(ES, count).put(ES10, count >> 10),
            count => self.try_put(ES, count),
        }
    }

    #[inline(always)]
    const fn put(self, field: Field, value: u16) -> Self {
        self.try_put(field, Ok(value))
    }

    #[inline(always)]
    const fn put_number(self, setting: &'static str, field: Field, value: u16) -> Self {
        self.try_put(field, check::at_most(setting, value, field.max()))
    }

    #[inline(always)]
    const fn try_put(mut self, field: Field, value: Result<u16, Invalid>) -> Self {
        self.config.image.put(field, value, &mut self.refused);
        self
    }
}
