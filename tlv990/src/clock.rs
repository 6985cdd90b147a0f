//! The pixel rate, and the bias current that it needs.

use afe_common::internal::check::{self, Unit};
use afe_common::{Hertz, Invalid, Part};

use crate::Tlv990;
use crate::registers::{BIAS, TABLE};

/// The datasheet asks for the higher bias at 40 MHz and names no threshold. This is the top rate
/// of the next slower TLV990.
const MAX_CLOCK_AT_RESET_BIAS: u32 = Hertz::mhz(28).get();
const BIAS_FOR_40_MHZ: u16 = 0b1011;
const RESET_BIAS: u16 = TABLE.defaults.get(BIAS);

#[inline]
pub const fn check(rate: Hertz) -> Result<(), Invalid> {
    let max = Tlv990::MAX_PIXEL_CLOCK.get() as i64;
    check::range("pixel clock", rate.get() as i64, 1, max, Unit::Hertz)
}

/// The bias code for the rate `to`, unless `from` has the same: then a user's own code stays.
pub const fn bias_for_move(from: Hertz, to: Hertz) -> Option<u16> {
    match (from.get() > MAX_CLOCK_AT_RESET_BIAS, to.get() > MAX_CLOCK_AT_RESET_BIAS) {
        (false, true) => Some(BIAS_FOR_40_MHZ),
        (true, false) => Some(RESET_BIAS),
        _ => None,
    }
}
