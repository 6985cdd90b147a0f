//! VD, HD and LD/FD.

use afe_common::Polarity;
use afe_common::internal::adi::NEVER;
use afe_common::internal::check::{self, Unit};

use crate::registers::*;
use crate::{Ad989x, Builder, Designator};

/// The sync generator. The datasheet's "System Overview" gives the two modes, but their registers
/// are **assumed**.
impl<P: Ad989x> Builder<P> {
    /// Makes the chip drive VD, for `vd_lines` of each [`field`](Self::field), and HD, for
    /// `hd_pixels` of each line. It drives them at once, and the widths load at VD.
    #[doc(alias("MASTER", "VDRISE", "HDRISE"))]
    pub const fn master(self, vd_lines: u16, hd_pixels: u16) -> Self {
        self.put_ruled(MASTER, 1)
            .needing(VDLEN)
            .put_number("VD width", VDRISE, vd_lines)
            .put_number("HD width", HDRISE, hd_pixels)
    }

    /// Makes VD and HD inputs. At once.
    pub const fn slave(self) -> Self {
        self.put_ruled(MASTER, 0)
    }

    /// The lines from one VD to the next, 1 to 4095, where no [`field`](Self::field) gives them: as
    /// with the timing of a [`boot_script`](Self::boot_script). At VD.
    #[doc(alias = "VDLEN")]
    pub const fn field_lines(mut self, lines: u16) -> Self {
        self.draft().put_lines(lines);
        self.config.hook = crate::shutter::Hook(Some(crate::shutter::on_event));
        self.accept(check::range("field length", lines as i64, 1, NEVER as i64, Unit::Lines))
    }

    /// The polarity of VD and HD. At VD.
    #[doc(alias = "VDHDPOL")]
    #[inline(always)]
    pub const fn vd_hd_polarity(self, polarity: Polarity) -> Self {
        self.put(VDHDPOL, matches!(polarity, Polarity::ActiveHigh) as u16)
    }

    /// What the LD/FD pin shows. At VD.
    #[doc(alias("LD/FD", "LDFD_SEL"))]
    #[inline(always)]
    pub const fn designator(self, designator: Designator) -> Self {
        self.put(LDFD_SEL, designator as u16)
    }
}
