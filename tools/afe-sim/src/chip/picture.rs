//! What a chip makes of a CCD's signal.

use std::time::Duration;

use super::Chip;
use crate::model::{SignalPath, Stage, Undefined};

/// # The picture
impl Chip {
    /// The whole way from the CCD's signal to the data pins, as the active values set it now.
    ///
    /// # Errors
    ///
    /// If the chip gives no picture, or one that the datasheet does not define. The error says why.
    pub fn signal_path(&self) -> Result<SignalPath, Undefined> {
        let (mut path, view) = (self.main_path()?, self.view(Stage::Active));
        if let Some(reason) = self.model.picture_stop(view) {
            return Err(Undefined::new(reason));
        }
        path.exposure = self.exposure();
        self.model.complete_path(view, path)
    }

    /// The main gain, the clamp and the converter.
    fn main_path(&self) -> Result<SignalPath, Undefined> {
        if !self.is_awake() {
            return Err(Undefined::new("the chip is not known to be awake"));
        }
        let (Some(gain), Some(black)) = (self.gain_db(), self.black_level()) else {
            return Err(Undefined::new("the gain or the black level is unknown"));
        };
        Ok(SignalPath::new(gain, black, self.adc_bits(), self.model.adc_volts()))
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

    /// The output code for the first pixel of the first line, through the gains and offsets of the
    /// [`signal_path`](Self::signal_path). For other pixels, volts or the exposure, use that.
    ///
    /// `signal` is the pixel's level above black, where 1.0 spans the converter at a main gain of
    /// 0 dB with the PxGA off. Only the converter clips. A TLV990-40's manual offsets move black
    /// from Vb. A PxGA or an offset DAC whose effect is undefined is left out.
    ///
    /// The result is `None` unless the chip is awake with a known gain and black level; the timing
    /// core and the output enables are not looked at. A TLV990-40 whose output multiplexer selects
    /// an offset DAC gives that DAC's word, if it was set by hand.
    pub fn digitise(&self, signal: f64) -> Option<u16> {
        let (main, view) = (self.main_path().ok()?, self.view(Stage::Active));
        let path = self.model.complete_path(view, main).unwrap_or(main);
        self.model.output(view, path.first_code(signal * self.model.adc_volts()))
    }
}
