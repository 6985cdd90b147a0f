//! The settings that only the VSP2265 has.

use crate::registers::{CCD, DD, EZ, H2_EXT, ST, STROBE, SUB2, SWT, TP01, ZOOM};
use crate::{Builder, CcdModel, SubPosition, Subsw2, TestPin1, Vsp2265};

/// # VSP2265 only
///
/// ```compile_fail,E0599
/// # use vsp226x::*;
/// fn edit(builder: Builder<Vsp2264>) -> Builder<Vsp2264> {
///     builder.strobe(100, 4)
/// }
/// ```
///
/// ```compile_fail,E0599
/// # use vsp226x::*;
/// fn edit(builder: Builder<Vsp2264>) -> Builder<Vsp2264> {
///     builder.zoom(100)
/// }
/// ```
impl Builder<Vsp2265> {
    /// The sensor. At readout. A running driver refuses another while the chip is zoomed, since no
    /// order of the two words would keep the zoom legal.
    #[doc(alias = "CCD")]
    pub const fn ccd_model(self, model: CcdModel) -> Self {
        self.put(CCD, model as u16)
    }

    /// Where in the line the SUB pulse falls. At readout.
    #[doc(alias = "DD")]
    pub const fn sub_position(self, position: SubPosition) -> Self {
        self.put(DD, position as u16)
    }

    /// The level of the SUBSW2 pin. At readout.
    #[doc(alias = "SUB2")]
    pub const fn subsw2(self, level: Subsw2) -> Self {
        self.put(SUB2, level as u16)
    }

    /// Raises STO in every field, for `width` lines (0 to 31) from `position` (0 to 1023), which
    /// counts from the second line after the readout. STO must fall two lines before the next
    /// readout, so the two add up to at most A - 4. At readout.
    #[doc(alias("STROBE", "STO", "ST", "SWT"))]
    #[inline(always)]
    pub const fn strobe(self, position: u16, width: u16) -> Self {
        self.put_number("strobe position", ST, position)
            .put_number("strobe width", SWT, width)
            .put(STROBE, 1)
    }

    /// Keeps STO low, as after reset. At readout.
    pub const fn strobe_off(self) -> Self {
        self.strobe(0, 0).put(STROBE, 0)
    }

    /// Skips `stages` of the vertical register by fast transfer after each readout: a multiple of
    /// 2 up to 640 on a 2A CCD, or of 5 up to 610 on a 2B. It excludes still capture. At readout,
    /// and the first field after it starts or stops is not valid.
    #[doc(alias("ZOOM", "EZ", "e-zoom"))]
    pub const fn zoom(self, stages: u16) -> Self {
        self.put_number("zoom", EZ, stages).put(ZOOM, 1)
    }

    /// Reads the whole field out, as after reset. At readout.
    pub const fn zoom_off(self) -> Self {
        self.zoom(0).put(ZOOM, 0)
    }

    /// Whether H2 comes from TP1, with [`TestPin1::H2`], and not from the timing generator.
    /// At readout.
    #[doc(alias = "H2 ext")]
    pub const fn h2_external(self, external: bool) -> Self {
        self.put(H2_EXT, external as u16)
    }

    /// Which signal TP1 carries. At readout.
    #[doc(alias = "TP01")]
    pub const fn test_pin_1(self, signal: TestPin1) -> Self {
        self.put(TP01, signal as u16)
    }
}
