//! Gain, black level and power.

use afe_common::Invalid;
use afe_common::internal::adi::{drive, edge, modes, pxga, settings};
use afe_common::internal::check;

use crate::registers::assumed::*;
use crate::registers::{self, *};
use crate::{Ad989x, Builder, Edge, PowerMode};

/// The front end, and the other settings that the AD984x has too.
impl<P: Ad989x> Builder<P> {
    settings! {
        gains "0.05 dB to 35.855 dB. The datasheet specifies the amplifier from code 70, 2.5 dB, up",
        PxGA "-2.5 dB to 9.5 dB" around "3.5 dB"
    }

    /// How much of the chip is powered. At once. The map must give OPRMODE a default, for its
    /// other bits. [`outputs_enabled`](Self::outputs_enabled) overrides it for the digital outputs.
    #[doc(alias = "OPRMODE")]
    pub const fn power_mode(mut self, mode: PowerMode) -> Self {
        if let PowerMode::PowerDown3 = mode {
            self.draft().require(TGCORE_RSTB);
        }
        self.put_bits(POWERDOWN, mode as u16)
    }

    const fn put_pxga(mut self, codes: [u16; 4]) -> Self {
        let channels = [PXGA_GAIN, PXGA_GAIN.nth(1), PXGA_GAIN.nth(2), PXGA_GAIN.nth(3)];
        self.draft().put_each(true, &channels, 0, &codes);
        if self.config.map.assumes_ad9848_front_end() { self.pxga_enabled(true) } else { self }
    }

    const fn put_bits(mut self, bits: Bits, value: u16) -> Self {
        let outcome = self.draft().put_bits(bits, value);
        self.accept(outcome)
    }
}

/// Bits that are known only from the AD9848. They need
/// [`Map::assuming_ad9848_front_end`](crate::Map::assuming_ad9848_front_end).
impl<P: Ad989x> Builder<P> {
    modes!();

    const fn put_mode(self, bits: Bits, value: u16) -> Self {
        if self.config.map.assumes_ad9848_front_end() {
            return self.put_bits(bits, value);
        }
        self.refuse(check::broken_rule(bits.register.const_name(), NOT_ASSUMED))
    }
}
