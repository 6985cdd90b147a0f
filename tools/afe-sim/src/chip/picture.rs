//! What a chip makes of a CCD's signal.

use std::time::Duration;

use super::Chip;
use crate::model::{SignalPath, Stage, Undefined, ratio};

/// # The picture
impl Chip {
    /// The whole way from the CCD's signal to the data pins, as the active values set it now.
    ///
    /// # Errors
    ///
    /// If the chip gives no picture, or one that the datasheet does not define. The error says why.
    pub fn signal_path(&self) -> Result<SignalPath, Undefined> {
        if !self.is_awake() {
            return Err(Undefined::new("the chip is not known to be awake"));
        }
        let (Some(gain), Some(black)) = (self.gain_db(), self.black_level()) else {
            return Err(Undefined::new("the gain or the black level is unknown"));
        };
        let mut path = SignalPath::new(gain, black, self.adc_bits(), self.model.adc_volts());
        path.exposure = self.exposure();
        self.model.complete_path(self.view(Stage::Active), path)
    }

    fn exposure(&self) -> Option<Duration> {
        match self.vsp226x() {
            Some(generator) => generator.integration_seconds().map(Duration::from_secs_f64),
            None => self.ad989x()?.exposure(),
        }
    }

    /// The width of the output codes.
    pub fn adc_bits(&self) -> u8 {
        self.model.adc_bits()
    }

    /// The output code for a pixel: an ideal converter with the active main gain and black level.
    /// For the PxGA, the offset DACs and the exposure too, use [`signal_path`](Self::signal_path).
    ///
    /// `signal` is the pixel's level above black, where 1.0 spans the converter at 0 dB. The result
    /// is `None` unless the chip is awake with a known gain and black level. A TLV990-40 whose
    /// output multiplexer selects an offset DAC gives that DAC's word, if it was set by hand.
    pub fn digitise(&self, signal: f64) -> Option<u16> {
        let codes = f64::from(1u32 << self.adc_bits());
        let level = self.black_level()? + signal * codes * ratio(self.gain_db()?);
        let pixel = level.round().clamp(0.0, codes - 1.0) as u16;
        let output = self.model.output(self.view(Stage::Active), pixel);
        output.filter(|_| self.is_awake())
    }
}
