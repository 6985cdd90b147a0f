//! The settings that only the VSP2264 has.

use crate::registers::{CLPDSEL, FINDX, OBSEL2};
use crate::{Builder, Vsp2264};

/// # VSP2264 only
///
/// ```compile_fail,E0599
/// # use vsp226x::*;
/// fn edit(builder: Builder<Vsp2265>) -> Builder<Vsp2265> {
///     builder.field_index(true)
/// }
/// ```
impl Builder<Vsp2264> {
    /// Whether the optical-black line after the readout gets the CPOB pulses of section 4.7,
    /// "Vertical-Rate CPOB Timing Chart". Off after reset. At readout.
    #[doc(alias = "OBSEL2")]
    pub const fn vertical_ob_clamp(self, enabled: bool) -> Self {
        self.put(OBSEL2, enabled as u16)
    }

    /// Whether CLPD carries on through vertical blanking. Off after reset. At readout.
    #[doc(alias = "CLPDSEL")]
    pub const fn continuous_dummy_clamp(self, enabled: bool) -> Self {
        self.put(CLPDSEL, enabled as u16)
    }

    /// Whether the FINDX pin shows the field, high for even. After reset it stays low. At readout.
    #[doc(alias = "FINDX")]
    pub const fn field_index(self, enabled: bool) -> Self {
        self.put(FINDX, !enabled as u16)
    }
}
