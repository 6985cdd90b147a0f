//! The registers that the driver can use: their names and widths. A [`Map`](crate::Map) says where
//! they are.

pub mod names;
mod set;
mod spelling;
mod table;

use afe_common::adi::Output;

pub use self::set::RegisterSet;
pub use self::spelling::same_name;
use self::table::{Family, first_of};
pub use self::table::{KNOWN, NAMES_AND_WIDTHS, Register};
use crate::Edge;

pub const ADDRESS_BITS: u8 = 10;
/// The registers that a user may add to a map.
pub const MAX_CUSTOM: usize = 96;
/// The driver's registers, then the user's.
pub const REGISTERS: usize = KNOWN + MAX_CUSTOM;

/// `NAME: width`, or `NAME[numbers]: width` for `NAME_0`, `NAME_1` and so on.
macro_rules! registers {
    ($($name:ident $([$numbers:expr])?: $width:literal $(=> $acts:ident)?,)*) => {
        const FAMILIES: &[Family] =
            &[$(Family::new(stringify!($name), $width)$(.numbered($numbers))?$(.$acts())?),*];
        $(#[allow(dead_code)] // Some are reached from a neighbour.
        pub const $name: Register = first_of(stringify!($name));)*
    };
}

// Our pages do not say which registers act at the latch, so that follows the AD9848.
registers! {
    OPRMODE: 8 => at_latch,
    CCDGAIN: 10,
    REFBLACK: 8,
    CTLMODE: 6 => at_latch,
    PXGA_GAIN[0..4]: 6,

    TGCORE_RSTB: 1 => at_latch,
    PREVENTUPDATE: 1 => at_latch,
    OUT_CONT: 1,
    DOUTPHASE: 6,
    DOUT_DELAY: 2,
    DCLKMODE: 1,
    CLIDIVIDE: 1,
    SYNCPOL: 1,
    SYNCSUSPEND: 1,

    // Table I
    H1POL: 1 => at_latch,
    H1POSLOC: 6 => at_latch,
    H1NEGLOC: 6 => at_latch,
    H3POL: 1 => at_latch,
    H3POSLOC: 6 => at_latch,
    H3NEGLOC: 6 => at_latch,
    RGPOL: 1 => at_latch,
    RGPOSLOC: 6 => at_latch,
    RGNEGLOC: 6 => at_latch,
    SHPPOSLOC: 6 => at_latch,
    SHDPOSLOC: 6 => at_latch,
    H1DRV: 3 => at_latch,
    H2DRV: 3 => at_latch,
    H3DRV: 3 => at_latch,
    H4DRV: 3 => at_latch,
    RGDRV: 3 => at_latch,

    // Tables III and V
    SINGLE_CLAMP: 1,
    CLPOBSPOL[0..4]: 1, CLPOBTOG1[0..4]: 12, CLPOBTOG2[0..4]: 12, CLPOBSPTR[0..4]: 2,
    CLPDMSPOL[0..4]: 1, CLPDMTOG1[0..4]: 12, CLPDMTOG2[0..4]: 12, CLPDMSPTR[0..4]: 2,
    CLPSCP[1..4]: 12,
    PBLKSPOL[0..4]: 1, PBLKTOG1[0..4]: 12, PBLKTOG2[0..4]: 12, PBLKSPTR[0..4]: 2,
    PBLKSCP[1..4]: 12,

    // Tables IV and VI
    HBLKMASK[0..4]: 1, HBLKTOG1[0..4]: 12, HBLKTOG2[0..4]: 12, HBLKSPTR[0..8]: 2,

    // Table VII
    VTPPOL[0..12]: 1,
    VTPTOG1[0..12]: 10, VTPTOG2[0..12]: 10, VTPTOG3[0..8]: 10,
    VTPLEN[0..12]: 10, VTPREP[0..12]: 12,

    // Tables VIII, X and XII, "Vertical Sweep Mode Operation" and "Frame Transfer CCD Mode"
    HDLEN[0..5]: 12, VTPALT[0..5]: 1, SWEEP[0..5]: 1, MULTI[0..5]: 1,
    V1START[0..5]: 12, V1SPTRFIRST[0..5]: 4, V1INVFIRST[0..5]: 1,
    V2START[0..5]: 12, V2SPTRFIRST[0..5]: 4, V2INVFIRST[0..5]: 1,
    V3START[0..5]: 12, V3SPTRFIRST[0..5]: 4, V3INVFIRST[0..5]: 1,
    V4START[0..5]: 12, V4SPTRFIRST[0..5]: 4, V4INVFIRST[0..5]: 1,
    V1SPTRSECOND[0..5]: 4, V1INVSECOND[0..5]: 1, V2SPTRSECOND[0..5]: 4, V2INVSECOND[0..5]: 1,
    V3SPTRSECOND[0..5]: 4, V3INVSECOND[0..5]: 1, V4SPTRSECOND[0..5]: 4, V4INVSECOND[0..5]: 1,
    FREEZE_V14[0..5]: 12, RESUME_V14[0..5]: 12, FREEZE_V58[0..5]: 12, RESUME_V58[0..5]: 12,
    FTCCD: 1,

    // Table IX
    VTPRCP[1..8]: 12, VTPREGPTR[0..8]: 3, HDLASTLEN: 12,

    // Table XI
    VTP_SGLINEMODE: 1,
    V1START_SGLINE: 12, V1SPTR_SGLINE: 4, V1INV_SGLINE: 1,
    V2START_SGLINE: 12, V2SPTR_SGLINE: 4, V2INV_SGLINE: 1,
    V3START_SGLINE: 12, V3SPTR_SGLINE: 4, V3INV_SGLINE: 1,
    V4START_SGLINE: 12, V4SPTR_SGLINE: 4, V4INV_SGLINE: 1,

    // Table XIII
    SGPOL[0..4]: 1, SGTOG1[0..4]: 12, SGTOG2[0..4]: 12,
    SGACTLINE: 12, SGSEL[1..9]: 2, SGMASK: 8,

    // Shutter, capture and sync, after related parts. A hold keeps the SUBCK registers from loading
    // too, so they are grouped like those that wait for VD.
    SUBCKPOL: 1, SUBCK1TOG1: 12, SUBCK1TOG2: 12, SUBCK2TOG1: 12, SUBCK2TOG2: 12,
    SUBCKNUM: 12, SUBCKSUPPRESS: 12, EXPOSURE: 12, READOUT: 3, VDHDOFF: 1,
    TRIGGER_EXPOSURE: 1, TRIGGER_READOUT: 1, TRIGGER_VSUB: 1, TRIGGER_MSHUT: 1, TRIGGER_STROBE: 1,
    VSUBPOL: 1, VSUB_MAN: 1, MSHUTPOL: 1, MSHUT_MAN: 1, STROBEPOL: 1, STROBE_MAN: 1,
    VSUBMODE: 1, VSUBON_LN: 12,
    MSHUTON_FD: 12, MSHUTON_LN: 12, MSHUTON_PX: 12,
    MSHUTOFF_FD: 12, MSHUTOFF_LN: 12, MSHUTOFF_PX: 12,
    STROBEON_FD: 12, STROBEON_LN: 12, STROBEON_PX: 12,
    STROBEOFF_FD: 12, STROBEOFF_LN: 12, STROBEOFF_PX: 12,
    MASTER: 1 => at_latch, VDHDPOL: 1, LDFD_SEL: 1, VDLEN: 12, VDRISE: 12, HDRISE: 12,
}

impl Register {
    /// Whether it is one of [`Map::SHUTTER_REGISTERS`](crate::Map::SHUTTER_REGISTERS).
    pub const fn is_of_shutter(self) -> bool {
        SUBCKPOL.0 <= self.0 && self.0 < KNOWN
    }

    /// Whether an exposure depends on it, or a rule of the shutter or the sync generator.
    pub const fn shapes_exposure(self) -> bool {
        HDLEN.0 <= self.0 && self.0 < VTPALT.0
            || FTCCD.0 <= self.0 && self.0 <= HDLASTLEN.0
            || SGTOG2.0 <= self.0 && self.0 <= EXPOSURE.0
            || matches!(self, MASTER | VDLEN | VDRISE | HDRISE)
    }

    pub const fn is_trigger(self) -> bool {
        TRIGGER_EXPOSURE.0 <= self.0 && self.0 <= TRIGGER_STROBE.0
    }

    /// Whether it acts when written, so that no config has a value for it.
    pub const fn is_command(self) -> bool {
        self.is_sequenced() || self.is_trigger()
    }
}

/// Some of a register's bits.
#[derive(Clone, Copy)]
pub struct Bits {
    pub register: Register,
    shift: u8,
    mask: u16,
}

impl Bits {
    const fn new(register: Register, shift: u8, width: u8) -> Self {
        Self { register, shift, mask: (1 << width) - 1 }
    }

    pub const fn of(self, whole: u16) -> u16 {
        whole >> self.shift & self.mask
    }

    pub const fn replaced(self, whole: u16, value: u16) -> u16 {
        (whole & !(self.mask << self.shift)) + (value << self.shift)
    }
}

pub const POWERDOWN: Bits = Bits::new(OPRMODE, 0, 2);

/// The AD9848's layout of OPRMODE and CTLMODE, which holds only if the map assumes it.
pub mod assumed {
    use super::{Bits, CTLMODE, OPRMODE};

    pub const NOT_ASSUMED: &str =
        "its bits are known only to a map that assumes the AD9848's front end";

    pub const DISBLACK: Bits = Bits::new(OPRMODE, 2, 1);
    pub const STEERING: Bits = Bits::new(CTLMODE, 0, 3);
    pub const ENABLEPXGA: Bits = Bits::new(CTLMODE, 3, 1);
    pub const OUTPUTLAT_TRISTATEOUT: Bits = Bits::new(CTLMODE, 4, 2);
}

/// The one or two registers that place an edge.
pub const fn edge(edge: Edge) -> [Register; 2] {
    match edge {
        Edge::HRise => [H1POSLOC, H3POSLOC],
        Edge::HFall => [H1NEGLOC, H3NEGLOC],
        Edge::H1Rise => [H1POSLOC; 2],
        Edge::H1Fall => [H1NEGLOC; 2],
        Edge::H3Rise => [H3POSLOC; 2],
        Edge::H3Fall => [H3NEGLOC; 2],
        Edge::RgRise => [RGPOSLOC; 2],
        Edge::RgFall => [RGNEGLOC; 2],
        Edge::Shp => [SHPPOSLOC; 2],
        Edge::Shd => [SHDPOSLOC; 2],
        Edge::DataOut => [DOUTPHASE; 2],
    }
}

pub const fn drive(output: Output) -> Register {
    [H1DRV, H2DRV, H3DRV, H4DRV, RGDRV][output.index()]
}
