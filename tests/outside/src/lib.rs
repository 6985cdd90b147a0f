//! Automatic gain for a TLV990-40 board, as `no_std` firmware.

#![no_std]

use embedded_hal::spi::SpiDevice;
use tlv990::{Config, Driver, Error, FrontEnd, Gain, Hertz, Lsb, Spi, checked};

const BLACK: Lsb = Lsb::new(32);
const TARGET: Lsb = Lsb::new(432);
const CONFIG: Config = checked!(Config::builder(Hertz::mhz(20)).black_level(BLACK).build());

/// A camera that holds its picture's mean at 432 LSB.
pub struct Camera<D> {
    afe: Driver<Spi<D>>,
}

impl<D: SpiDevice> Camera<D> {
    /// Powers the front end up at 0 dB.
    pub fn start(device: D) -> Result<Self, Error<D::Error>> {
        let mut afe = Driver::new(Spi::new(device), CONFIG);
        afe.power_up().send()?;
        Ok(Self { afe })
    }

    /// Corrects the gain for a field with this mean, and returns the new gain.
    pub fn end_of_field(&mut self, mean: Lsb) -> Result<Gain, Error<D::Error>> {
        if !self.afe.is_synced() {
            // The field was taken at an unknown gain, so its mean says nothing.
            self.afe.flush().send()?;
            return Ok(self.afe.gain()?);
        }
        let wanted = self.afe.gain()?.retarget(mean, TARGET, BLACK)?;
        self.afe.set_gain_saturating(wanted).send()
    }
}
