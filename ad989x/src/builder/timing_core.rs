//! The clocks within a pixel period, and SYNC.

use afe_common::Level;
use afe_common::internal::adi::edge;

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

    /// Inverts H3 and H4. At once.
    #[doc(alias = "H3POL")]
    pub const fn h3_inverted(self, inverted: bool) -> Self {
        self.put(H3POL, inverted as u16)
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

    /// Whether CLI runs at twice the pixel rate, for the chip to divide. At once, and the timing core
    /// is then reset.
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

    #[inline(always)]
    pub(super) const fn put_clock(mut self, clock: edge::PixelClock) -> Self {
        // That ends the notes, and with them the use of a timing made for the old clock.
        self.draft();
        self.config.clock = clock;
        self
    }
}
