//! The only addresses in this crate.

use super::Entry;

/// What the datasheet's prose gives. The order of the four H drives is derived, as is the code of
/// DOUT_DELAY's default of 8 ns.
pub const SEEN: &[Entry] = &[
    Entry::new("OPRMODE", 0x000, 0, 8),
    Entry::new("DOUTPHASE", 0x01D, 0, 6),
    Entry::new("DCLKMODE", 0x01E, 0, 1),
    Entry::new("CLIDIVIDE", 0x01F, 0, 1),
    Entry::new("SYNCPOL", 0x025, 0, 1),
    Entry::new("SYNCSUSPEND", 0x026, 0, 1),
    Entry::new("SINGLE_CLAMP", 0x031, 0, 1).with_default(1),
    Entry::new("DOUT_DELAY", 0x032, 0, 2).with_default(2),
    Entry::new("H1DRV", 0x0E1, 0, 3),
    Entry::new("H2DRV", 0x0E2, 0, 3),
    Entry::new("H3DRV", 0x0E3, 0, 3),
    Entry::new("H4DRV", 0x0E4, 0, 3),
    Entry::new("RGDRV", 0x0E8, 0, 3),
];

/// From the AD9848's datasheet, with the test bit that it wants high in OPRMODE.
pub const AD9848_FRONT_END: &[Entry] = &[
    Entry::new("OPRMODE", 0x000, 0, 8).with_default(0x10),
    Entry::new("CCDGAIN", 0x002, 0, 10),
    Entry::new("REFBLACK", 0x004, 0, 8),
    Entry::new("CTLMODE", 0x006, 0, 6).with_default(0),
    Entry::new("PXGA_GAIN_0", 0x007, 0, 6).with_default(0),
    Entry::new("PXGA_GAIN_1", 0x008, 0, 6).with_default(0),
    Entry::new("PXGA_GAIN_2", 0x009, 0, 6).with_default(0),
    Entry::new("PXGA_GAIN_3", 0x00A, 0, 6).with_default(0),
];
