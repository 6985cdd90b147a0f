//! The settings and live setters that both families have, written once.
//!
//! They are macros because a trait's methods cannot be `const`. The names in capitals and
//! `registers::` are the family's own.

/// The shared methods of a family's `Builder`, which has `config`, `refused`, and a `put` that
/// takes a register and its value.
#[doc(hidden)]
#[macro_export]
macro_rules! __adi_settings {
    (gains $gains:literal, PxGA $pxga:literal around $middle:literal) => {
        #[doc = concat!("The VGA's gain, to the nearest code: ", $gains, ". At VD.")]
        #[doc(alias("CCDGAIN", "VGA"))]
        #[inline(always)]
        pub const fn gain(self, gain: $crate::Gain) -> Self {
            self.try_put(CCDGAIN, P::GAIN.code(gain))
        }

        /// The VGA's code, 0 to 1023. At VD.
        #[inline(always)]
        pub const fn gain_code(self, code: u16) -> Self {
            self.try_put(CCDGAIN, check::at_most("gain code", code, P::GAIN.max_code()))
        }

        /// The output for a black pixel: up to 63.75 LSB on the 10-bit part and 255 LSB on the
        /// 12-bit one. At VD.
        #[doc(alias = "REFBLACK")]
        #[inline(always)]
        pub const fn black_level(self, level: $crate::Lsb) -> Self {
            self.try_put(REFBLACK, P::BLACK_LEVEL.code(level))
        }

        /// The black level's code, 0 to 255. At VD.
        #[inline(always)]
        pub const fn black_level_code(self, code: u16) -> Self {
            let max = P::BLACK_LEVEL.max_code();
            self.try_put(REFBLACK, check::at_most("black level code", code, max))
        }

        #[doc = concat!("The four PxGA gains, ", $pxga, ", each to the nearest code. At VD.")]
        /// This also [enables](Self::pxga_enabled) the PxGA, where the driver knows how.
        /// [`steering`](Self::steering) decides which pixel gets which gain.
        #[doc(alias("PXGA_GAIN", "pxga gain"))]
        #[inline(always)]
        pub const fn pxga_gains(self, mut gains: [$crate::Gain; 4]) -> Self {
            match pxga::round(P::PXGA, &mut gains) {
                Ok(codes) => self.put_pxga(pxga::unpack(codes)),
                Err(invalid) => self.refuse(invalid),
            }
        }

        #[doc = concat!("The four PxGA codes, 0 to 63, in two's complement around ", $middle, ".")]
        /// Otherwise as [`pxga_gains`](Self::pxga_gains).
        #[inline(always)]
        pub const fn pxga_codes(self, codes: [u16; 4]) -> Self {
            match pxga::gains(P::PXGA, codes) {
                Ok(_) => self.put_pxga(codes),
                Err(invalid) => self.refuse(invalid),
            }
        }

        /// Whether the clock and data outputs run, or rest at a DC level. At VD.
        #[doc(alias = "OUT_CONT")]
        #[inline(always)]
        pub const fn outputs_enabled(self, enabled: bool) -> Self {
            self.put(OUT_CONT, enabled as u16)
        }

        /// The pixel rate, against which the edges are checked. They keep their positions, so their
        /// times change with the period. The chip has no register for it.
        pub const fn pixel_clock(self, rate: $crate::Hertz) -> Self {
            self.put_clock(edge::PixelClock::new(rate))
                .accept(edge::check_pixel_clock(rate, P::MAX_PIXEL_CLOCK))
        }

        /// Puts an edge on the position nearest to a time within the pixel period. It takes effect
        /// as [`edge`](Self::edge) does.
        #[inline(always)]
        pub const fn edge_time(self, edge: Edge, time: $crate::Picos) -> Self {
            match self.config.clock.nearest(time) {
                Ok(position) => self.edge(edge, position),
                Err(invalid) => self.refuse(invalid),
            }
        }

        /// Inverts H1, and the clocks that follow it. At once.
        #[doc(alias("H1POL", "h12pol"))]
        #[inline(always)]
        pub const fn h1_inverted(self, inverted: bool) -> Self {
            self.put(H1POL, inverted as u16)
        }

        /// Inverts the reset gate. At once.
        #[doc(alias = "RGPOL")]
        #[inline(always)]
        pub const fn rg_inverted(self, inverted: bool) -> Self {
            self.put(RGPOL, inverted as u16)
        }

        /// An output's drive current, up to 24.5 mA, to the nearest 3.5 mA. Zero three-states it.
        /// At once.
        #[doc(alias = "DRV")]
        #[inline(always)]
        pub const fn drive(self, output: $crate::adi::Output, current: $crate::Microamps) -> Self {
            self.try_put(registers::drive(output), drive::code(current))
        }

        /// An output's drive code, 0 to 7. At once.
        #[inline(always)]
        pub const fn drive_code(self, output: $crate::adi::Output, code: u16) -> Self {
            self.try_put(registers::drive(output), drive::check_code(code))
        }

        #[inline(always)]
        pub(crate) const fn try_put(self, register: Register, value: Result<u16, Invalid>) -> Self {
            match value {
                Ok(value) => self.put(register, value),
                Err(invalid) => self.refuse(invalid),
            }
        }

        #[inline(always)]
        pub(crate) const fn accept(self, outcome: Result<(), Invalid>) -> Self {
            match outcome {
                Ok(()) => self,
                Err(invalid) => self.refuse(invalid),
            }
        }

        #[inline(always)]
        pub(crate) const fn refuse(mut self, invalid: Invalid) -> Self {
            if self.refused.is_none() {
                self.refused = Some(invalid);
            }
            self
        }
    };
}

/// The settings in OPRMODE and CTLMODE, through the family's `put_mode`.
#[doc(hidden)]
#[macro_export]
macro_rules! __adi_modes {
    () => {
        /// Whether the black-level loop runs. Without it, the black level is a plain offset. At once.
        #[doc(alias = "disblack")]
        #[inline(always)]
        pub const fn black_clamp(self, enabled: bool) -> Self {
            self.put_mode(DISBLACK, !enabled as u16)
        }

        /// Whether the PxGA is on. At once.
        #[doc(alias = "enablepxga")]
        #[inline(always)]
        pub const fn pxga_enabled(self, enabled: bool) -> Self {
            self.put_mode(ENABLEPXGA, enabled as u16)
        }

        /// Which pixel gets which PxGA gain. At once.
        #[doc(alias = "CTLMODE")]
        #[inline(always)]
        pub const fn steering(self, steering: $crate::adi::Steering) -> Self {
            self.put_mode(STEERING, steering as u16)
        }

        /// Whether the data pins are latched, transparent or three-stated. At once.
        #[doc(alias("outputlat", "tristateout"))]
        #[inline(always)]
        pub const fn data_output(self, output: $crate::adi::DataOutput) -> Self {
            self.put_mode(OUTPUTLAT_TRISTATEOUT, output as u16)
        }
    };
}
