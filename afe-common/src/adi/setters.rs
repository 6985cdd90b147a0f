//! The live setters that both families have, written once.

/// The shared methods of a family's `Driver`, over the methods of its shadow.
#[doc(hidden)]
#[macro_export]
macro_rules! __adi_setters {
    () => {
        /// Moves one edge to a position, 0 to 47, and returns its time. At once, but
        /// [`Edge::DataOut`] at VD. [`Config::legal_positions`] lists where it may go.
        #[inline]
        pub fn set_edge(&mut self, edge: Edge, position: u8) -> Change<'_, Self, $crate::Picos> {
            let shadow = &mut self.link.shadow;
            let outcome = shadow.set_edge(edge, position).map(|()| shadow.clock.time(position));
            change(self, outcome)
        }

        /// As [`set_edge`](Self::set_edge), to the position nearest to a time within the pixel
        /// period.
        #[inline]
        pub fn set_edge_time(
            &mut self,
            edge: Edge,
            time: $crate::Picos,
        ) -> Change<'_, Self, $crate::Picos> {
            match self.link.shadow.clock.nearest(time) {
                Ok(position) => self.set_edge(edge, position),
                Err(invalid) => change(self, Err(invalid)),
            }
        }

        /// Sets an output's drive to the nearest 3.5 mA, and returns that current. At once.
        #[inline]
        pub fn set_drive(
            &mut self,
            output: $crate::adi::Output,
            current: $crate::Microamps,
        ) -> Change<'_, Self, $crate::Microamps> {
            let shadow = &mut self.link.shadow;
            let outcome = drive::code(current).and_then(|code| {
                shadow.set(registers::drive(output), code).map(|()| drive::current(code))
            });
            change(self, outcome)
        }

        /// Sets the PxGA's gains as [`Builder::pxga_gains`] does, and returns those achieved. All
        /// four change at the same VD, through PREVENTUPDATE.
        #[inline]
        pub fn set_pxga_gains(&mut self, mut gains: [Gain; 4]) -> Change<'_, Self, [Gain; 4]> {
            let (shadow, codes) = (&mut self.link.shadow, pxga::round(P::PXGA, &mut gains));
            let outcome = codes.and_then(|codes| shadow.set_pxga_codes(codes)).map(|()| gains);
            change(self, outcome)
        }

        /// Sets the PxGA gains so that a grey scene reads the same in all four channels, and returns
        /// them. It takes effect as [`set_pxga_gains`](Self::set_pxga_gains) does.
        ///
        /// `means` are the channels' levels above black, in any one unit, measured at the present
        /// gains, which are equal while the PxGA is off. The new gains are centred in the PxGA's
        /// range, so the picture's overall level can move. It is refused if
        /// [`steering`](Builder::steering) is known to be off, and for channels more than the PxGA's
        /// 12 dB apart. Wait for a picture at the new gains before you call it again.
        pub fn white_balance(&mut self, means: [u32; 4]) -> Change<'_, Self, [Gain; 4]> {
            self.balance(|is_steered, now| pxga::white_balance(P::PXGA, is_steered, now, means))
        }

        /// As [`white_balance`](Self::white_balance), but channels too far apart get the ends of the
        /// PxGA's range, so that a loop runs on through a strong colour cast.
        pub fn white_balance_saturating(&mut self, means: [u32; 4]) -> Change<'_, Self, [Gain; 4]> {
            self.balance(|is_steered, now| {
                pxga::white_balance_saturating(P::PXGA, is_steered, now, means)
            })
        }

        #[inline]
        fn balance(
            &mut self,
            gains: impl FnOnce(bool, [Gain; 4]) -> Result<[Gain; 4], $crate::Invalid>,
        ) -> Change<'_, Self, [Gain; 4]> {
            let shadow = &self.link.shadow;
            let table = const { &pxga::table(P::PXGA) };
            let now = shadow.acting_pxga_codes().map(|codes| pxga::gains_of(table, codes));
            match now.and_then(|now| gains(shadow.is_steered(), now)) {
                Ok(gains) => self.set_pxga_gains(gains),
                Err(invalid) => change(self, Err(invalid)),
            }
        }

        /// Sets how much of the chip is powered: see [`PowerMode`]. At once.
        #[inline]
        pub fn set_power_mode(&mut self, mode: PowerMode) -> Change<'_, Self> {
            let outcome = self.link.shadow.set_power_mode(mode);
            change(self, outcome)
        }

        /// Moves to another pixel rate, as [`Builder::pixel_clock`] does. It is refused if the
        /// sampling edges would be too close there: move both with [`FrontEnd::update`] then.
        pub fn set_pixel_clock(&mut self, rate: $crate::Hertz) -> Change<'_, Self> {
            self.update(|c| c.pixel_clock(rate))
        }
    };
}
