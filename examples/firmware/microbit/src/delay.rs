//! A delay that can be shorter than a microsecond.

use embedded_hal::delay::DelayNs;

/// At 16 MHz, rounded down so that waits come out long.
const CYCLE_NS: u32 = 62;

/// Counts CPU cycles. nrf51-hal's `Timer` rounds `BitBang`'s 40 ns down to no ticks, and then
/// waits for a compare event that comes only when the counter wraps.
pub struct BusyWait;

impl DelayNs for BusyWait {
    fn delay_ns(&mut self, ns: u32) {
        cortex_m::asm::delay(ns.div_ceil(CYCLE_NS));
    }
}
