//! The facts that every part has.

use embedded_hal::spi::{MODE_0, Mode};

use crate::wire::frame::Framing;
use crate::{BlackLevelScale, GainLaw, Hertz, Nanos};

/// Keeps [`Part`] and [`FrontEnd`](crate::FrontEnd) to this family of crates.
pub trait Sealed {}

/// One chip, as a marker type such as `Ad9849`. Sealed.
pub trait Part: Sealed + Copy + core::fmt::Debug + Eq + 'static {
    /// The vendor's part number.
    const NAME: &'static str;
    /// The width of the converter's output.
    const ADC_BITS: u8;
    /// The law of the main amplifier (PGA or VGA).
    const GAIN: GainLaw;
    /// The scale of the optical-black clamp.
    const BLACK_LEVEL: BlackLevelScale;
    /// The top pixel rate.
    const MAX_PIXEL_CLOCK: Hertz;
    /// The mode to give an SPI controller, with 8-bit words, MSB first.
    const SPI_MODE: Mode = MODE_0;
    /// The top rate of the serial clock.
    const MAX_SPI_CLOCK: Hertz;
    /// How long [`wake`](crate::FrontEnd::wake) waits. Zero where the datasheet gives no time.
    const WAKE_TIME: Nanos = Nanos::new(0);
    #[doc(hidden)]
    const FRAMING: Framing;
}
