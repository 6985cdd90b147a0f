//! Gain, black level and power.

use afe_common::adi::{DataOutput, Steering};
use afe_common::internal::adi::pxga;
use afe_common::internal::check;
use afe_common::{Gain, Lsb};

use crate::registers::assumed::*;
use crate::registers::*;
use crate::{Ad989x, Builder, PowerMode};

/// The front end.
impl<P: Ad989x> Builder<P> {
    /// The VGA's gain, 0.05 dB to 35.855 dB, to the nearest code. The datasheet specifies the
    /// amplifier from code 70, 2.5 dB, up. At VD.
    #[doc(alias("CCDGAIN", "VGA"))]
    pub const fn gain(self, gain: Gain) -> Self {
        self.try_put(CCDGAIN, P::GAIN.code(gain))
    }

    /// The VGA's code, 0 to 1023. At VD.
    pub const fn gain_code(self, code: u16) -> Self {
        self.try_put(CCDGAIN, check::at_most("gain code", code, P::GAIN.max_code()))
    }

    /// The output for a black pixel: up to 63.75 LSB on the AD9891 and 255 LSB on the AD9895.
    /// At VD.
    #[doc(alias = "REFBLACK")]
    pub const fn black_level(self, level: Lsb) -> Self {
        self.try_put(REFBLACK, P::BLACK_LEVEL.code(level))
    }

    /// The black level's code, 0 to 255. At VD.
    pub const fn black_level_code(self, code: u16) -> Self {
        self.try_put(REFBLACK, check::at_most("black level code", code, P::BLACK_LEVEL.max_code()))
    }

    /// The four PxGA gains, -2.5 dB to 9.5 dB, each to the nearest code. At VD. If the map assumes
    /// the AD9848's front end, this also enables the PxGA.
    #[doc(alias = "PXGA_GAIN")]
    pub const fn pxga_gains(self, gains: [Gain; 4]) -> Self {
        match pxga::codes(P::PXGA, gains) {
            Ok(codes) => self.pxga_codes(codes),
            Err(invalid) => self.refuse(invalid),
        }
    }

    /// The four PxGA codes, 0 to 63, in two's complement around 3.5 dB. Otherwise as
    /// [`pxga_gains`](Self::pxga_gains).
    pub const fn pxga_codes(mut self, codes: [u16; 4]) -> Self {
        if let Err(invalid) = pxga::gains(P::PXGA, codes) {
            return self.refuse(invalid);
        }
        let channels = [PXGA_GAIN, PXGA_GAIN.nth(1), PXGA_GAIN.nth(2), PXGA_GAIN.nth(3)];
        self.draft().put_each(true, &channels, 0, &codes);
        if self.config.map.assumes_ad9848_front_end() { self.pxga_enabled(true) } else { self }
    }

    /// How much of the chip is powered. At once. The map must give OPRMODE a default, for its
    /// other bits.
    #[doc(alias = "OPRMODE")]
    pub const fn power_mode(mut self, mode: PowerMode) -> Self {
        if let PowerMode::PowerDown3 = mode {
            self.draft().require(TGCORE_RSTB);
        }
        self.put_bits(POWERDOWN, mode as u16)
    }

    /// Whether the clock and data outputs run, or rest at a DC level. This overrides the power
    /// mode for the digital outputs. At VD.
    #[doc(alias = "OUT_CONT")]
    pub const fn outputs_enabled(self, enabled: bool) -> Self {
        self.put(OUT_CONT, enabled as u16)
    }

    const fn put_bits(mut self, bits: Bits, value: u16) -> Self {
        let outcome = self.draft().put_bits(bits, value);
        self.accept(outcome)
    }
}

/// Bits that are known only from the AD9848. They need
/// [`Map::assuming_ad9848_front_end`](crate::Map::assuming_ad9848_front_end).
impl<P: Ad989x> Builder<P> {
    /// Whether the black-level loop runs. Without it, the black level is a plain offset. At once.
    #[doc(alias = "disblack")]
    pub const fn black_clamp(self, enabled: bool) -> Self {
        self.put_assumed(DISBLACK, !enabled as u16)
    }

    /// Whether the PxGA is on. At once.
    #[doc(alias = "enablepxga")]
    pub const fn pxga_enabled(self, enabled: bool) -> Self {
        self.put_assumed(ENABLEPXGA, enabled as u16)
    }

    /// Which pixel gets which PxGA gain. At once.
    #[doc(alias = "CTLMODE")]
    pub const fn steering(self, steering: Steering) -> Self {
        self.put_assumed(STEERING, steering as u16)
    }

    /// Whether the data pins are latched, transparent or three-stated. At once.
    #[doc(alias("outputlat", "tristateout"))]
    pub const fn data_output(self, output: DataOutput) -> Self {
        self.put_assumed(OUTPUTLAT_TRISTATEOUT, output as u16)
    }

    const fn put_assumed(self, bits: Bits, value: u16) -> Self {
        if self.config.map.assumes_ad9848_front_end() {
            return self.put_bits(bits, value);
        }
        let rule = "its bits are known only to a map that assumes the AD9848's front end";
        self.refuse(check::broken_rule(bits.register.name(), rule))
    }
}
