//! From a CCD's signal to output codes.

use std::time::Duration;

/// The ratio of amplitudes for a gain in dB.
pub(crate) fn ratio(db: f64) -> f64 {
    10f64.powf(db / 20.0)
}

/// What sets the code of a black pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Black {
    /// A clamp removes the CCD's black offset, whatever it is.
    Clamped,
    /// DACs add a fixed offset, and a loop can add up to `reach` more, either way. Both in LSBs.
    Offset { fixed: f64, reach: f64 },
}

/// The way from a CCD's output to the data pins, as a chip's active values set it at one moment.
/// From [`Chip::signal_path`](crate::Chip::signal_path).
///
/// Each stage is ideal: the gains are nominal, loops have settled, and there is no noise. It clips
/// at the least range that the datasheet guarantees, where a real chip may go on a little.
///
/// | | Input | Colour gain | Main gain | Black | Converter |
/// |---|---|---|---|---|---|
/// | AD984x, AD989x | 1 V | PxGA, to 1.6 V | VGA | Clamp level | 2 V |
/// | VSP226x | 1 V | | Digital PGA | Clamp level | 1 V |
/// | TLV990-40 | 1 V | | PGA | Vb, or the offset DACs | 2 V |
///
/// A disabled PxGA counts as its default gain, which the datasheets include in the whole chain's.
/// The datasheet gives no direction for the offset DACs; here a positive value raises the code.
///
/// ```
/// use afe_sim::{Chip, PartId};
///
/// // At 0 dB, a quarter of the converter's 2 V, above a black level of 64.
/// let path = Chip::new(PartId::Tlv990).signal_path()?;
/// assert_eq!(path.code(0, 0, 0.5), 256 + 64);
/// # Ok::<(), afe_sim::Undefined>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SignalPath {
    /// By the parity of the line, then of the column.
    pub(crate) colour_gains: [[f64; 2]; 2],
    /// What each of those is with the PxGA off.
    pub(crate) resting_gain: f64,
    pub(crate) colour_range_volts: f64,
    /// From the main amplifier's input.
    pub(crate) lsb_per_volt: f64,
    pub(crate) black_level: f64,
    pub(crate) black: Black,
    /// What the data pins show in place of the picture.
    pub(crate) fixed_output: Option<u16>,
    pub(crate) exposure: Option<Duration>,
    black_volts: f64,
    top_code: u16,
}

const INPUT_RANGE_VOLTS: f64 = 1.0;

impl SignalPath {
    /// One amplifier and a clamp, ahead of a converter that spans `adc_volts`.
    pub(crate) fn new(gain_db: f64, black_level: f64, adc_bits: u8, adc_volts: f64) -> Self {
        let codes = 1u16 << adc_bits;
        Self {
            colour_gains: [[1.0; 2]; 2],
            resting_gain: 1.0,
            colour_range_volts: f64::INFINITY,
            lsb_per_volt: ratio(gain_db) * f64::from(codes) / adc_volts,
            black_level,
            black: Black::Clamped,
            fixed_output: None,
            exposure: None,
            black_volts: 0.0,
            top_code: codes - 1,
        }
    }

    /// Gives the CCD's optical black offset, which is 0 V at first. It shows only on a TLV990-40
    /// whose offset DACs are set by hand: every other setting clamps it away.
    #[must_use]
    pub fn with_black_volts(self, black_volts: f64) -> Self {
        Self { black_volts, ..self }
    }

    /// The code on the data pins for a pixel that is `volts` above black. `column` and `line` count
    /// from 0 where the PxGA's steering starts, and matter only to the PxGA.
    pub fn code(&self, column: u32, line: u32, volts: f64) -> u16 {
        let colour_gain = self.colour_gains[line as usize % 2][column as usize % 2];
        let volts = volts.clamp(-INPUT_RANGE_VOLTS, INPUT_RANGE_VOLTS) * colour_gain;
        self.convert(volts.min(self.colour_range_volts))
    }

    /// The first pixel's code, as [`Chip::digitise`](crate::Chip::digitise) defines it, for a level
    /// that is `volts` at the main amplifier with the PxGA off.
    pub(crate) fn first_code(self, volts: f64) -> u16 {
        let path = self.with_black_volts(self.black_level / self.lsb_per_volt);
        path.convert(volts * (self.colour_gains[0][0] / self.resting_gain))
    }

    /// From the main amplifier's input.
    fn convert(&self, volts: f64) -> u16 {
        let level = self.black_lsb() + volts * self.lsb_per_volt;
        self.fixed_output.unwrap_or((level.round() as u16).min(self.top_code))
    }

    /// The time for which the chip's electronic shutter lets the sensor integrate, if it has one
    /// and the time is known: see
    /// [`Vsp226xState::integration_seconds`](crate::Vsp226xState::integration_seconds) and
    /// [`Ad989xState::exposure`](crate::Ad989xState::exposure).
    pub fn exposure(&self) -> Option<Duration> {
        self.exposure
    }

    /// As [`code`](Self::code), for a pixel that gains `volts_per_second` during the
    /// [`exposure`](Self::exposure).
    pub fn exposed_code(&self, column: u32, line: u32, volts_per_second: f64) -> Option<u16> {
        Some(self.code(column, line, volts_per_second * self.exposure?.as_secs_f64()))
    }

    fn black_lsb(&self) -> f64 {
        let Black::Offset { fixed, reach } = self.black else {
            return self.black_level;
        };
        let uncorrected = fixed + self.black_volts * self.lsb_per_volt;
        uncorrected + (self.black_level - uncorrected).clamp(-reach, reach)
    }
}
