//! The clocks within a pixel period, and SYNC.

use afe_common::adi::Output;
use afe_common::internal::adi::{drive, edge};
use afe_common::{Level, Microamps, Picos};

use crate::registers::{self, *};
use crate::{Ad989x, Builder, Edge, OutputDelay};

/// The Precision Timing core.
impl<P: Ad989x> Builder<P> {
    /// Puts an edge on a position, 0 to 47. At once, but [`Edge::DataOut`] at VD.
    ///
    /// SHD must follow SHP by [`MIN_SHP_TO_SHD`](Ad989x::MIN_SHP_TO_SHD).
    #[doc(alias("POSLOC", "NEGLOC"))]
    pub const fn edge(self, edge: Edge, position: u8) -> Self {
        let ([first, second], code) = (registers::edge(edge), edge::code(position));
        self.try_put(first, code).try_put(second, code)
    }

    /// Puts an edge on the position nearest to a time within the pixel period. It takes effect as
    /// [`edge`](Self::edge) does.
    pub const fn edge_time(self, edge: Edge, time: Picos) -> Self {
        match edge::nearest(time, self.config.pixel_clock) {
            Ok(position) => self.edge(edge, position),
            Err(invalid) => self.refuse(invalid),
        }
    }

    /// Inverts H1 and H2. At once.
    #[doc(alias = "H1POL")]
    pub const fn h1_inverted(self, inverted: bool) -> Self {
        self.put(H1POL, inverted as u16)
    }

    /// Inverts H3 and H4. At once.
    #[doc(alias = "H3POL")]
    pub const fn h3_inverted(self, inverted: bool) -> Self {
        self.put(H3POL, inverted as u16)
    }

    /// Inverts the reset gate. At once.
    #[doc(alias = "RGPOL")]
    pub const fn rg_inverted(self, inverted: bool) -> Self {
        self.put(RGPOL, inverted as u16)
    }

    /// An output's drive current, up to 24.5 mA, to the nearest 3.5 mA. Zero three-states it.
    /// At once.
    #[doc(alias = "DRV")]
    pub const fn drive(self, output: Output, current: Microamps) -> Self {
        self.try_put(registers::drive(output), drive::code(current))
    }

    /// An output's drive code, 0 to 7. At once.
    pub const fn drive_code(self, output: Output, code: u16) -> Self {
        self.try_put(registers::drive(output), drive::check_code(code))
    }

    /// The delay from DCLK's rising edge to the data. At VD.
    #[doc(alias("DOUT_DELAY", "tOD"))]
    pub const fn output_delay(self, delay: OutputDelay) -> Self {
        self.put(DOUT_DELAY, delay as u16)
    }

    /// Whether DCLK stays at the phase of CLO, the inverse of CLI, instead of following
    /// [`Edge::DataOut`]. At VD.
    #[doc(alias = "DCLKMODE")]
    pub const fn data_clock_fixed(self, fixed: bool) -> Self {
        self.put(DCLKMODE, fixed as u16)
    }

    /// Whether CLI runs at twice the pixel rate, for the chip to divide. By the next VD.
    #[doc(alias = "CLIDIVIDE")]
    pub const fn clock_divided(self, divided: bool) -> Self {
        self.put(CLIDIVIDE, divided as u16)
    }

    /// The bit that selects the SYNC input's polarity. Which value means which is in the
    /// datasheet's register listing. By the next VD.
    #[doc(alias = "SYNCPOL")]
    pub const fn sync_polarity_bit(self, bit: Level) -> Self {
        self.put(SYNCPOL, bit as u16)
    }

    /// Whether the clocks rest at their default levels during a SYNC pulse. By the next VD.
    #[doc(alias = "SYNCSUSPEND")]
    pub const fn sync_suspends_clocks(self, suspends: bool) -> Self {
        self.put(SYNCSUSPEND, suspends as u16)
    }
}
