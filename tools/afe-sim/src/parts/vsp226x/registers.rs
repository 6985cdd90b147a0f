//! The register tables: "Serial Data Format" and the default values of both data manuals.

use crate::parts::PartId;
use crate::parts::bit_field::{BitField, bit, bits};

pub const CONFIGURATION: u16 = 0b00_0000;
pub const PGA_GAIN: u16 = 0b00_0001;
pub const AFE_STANDBY: u16 = 0b00_0011;
pub const OPERATION_MODE: u16 = 0b00_0100;
pub const FUNCTION: u16 = 0b00_0101;
pub const STROBE_POSITION: u16 = 0b00_0110;
pub const E_SHUTTER: u16 = 0b00_0111;
pub const VDHD_POLARITY: u16 = 0b00_1000;
pub const SUBSW: u16 = 0b00_1001;
pub const V_TRANSFER: u16 = 0b00_1010;
pub const E_ZOOM: u16 = 0b00_1011;
pub const H1: u16 = 0b00_1100;
pub const H2_IO: u16 = 0b00_1110;
pub const H2: u16 = 0b00_1111;
pub const R_IO: u16 = 0b01_0000;
pub const R: u16 = 0b01_0001;
pub const SHP: u16 = 0b01_0010;
pub const SHD: u16 = 0b01_0100;
pub const ADCCK: u16 = 0b01_0110;
pub const ADCCK2: u16 = 0b01_0111;
pub const TEST_AFE: u16 = 0b01_1000;

/// Address, name, the bits from D9 to D0 with `.` where one is free, and the default value.
pub type Row = (u16, &'static str, &'static str, u32);

#[rustfmt::skip]
const BOTH: &[Row] = &[
    (CONFIGURATION,   "Configuration",     "0.........", 0b01_0000_0000),
    (PGA_GAIN,        "PGA gain",          "..........", 0b00_1000_0000),
    (AFE_STANDBY,     "AFE standby",       "00000.0000", 0b00_0000_0000),
    (E_SHUTTER,       "E-shutter",         "..........", 0b01_1101_1001),
    (SUBSW,           "SUBSW",             "..........", 0b00_0000_0000),
    (H2,              "H2",                "000000....", 0b00_0000_0111),
    (R,               "R",                 "00000.....", 0b00_0000_0000),
    (SHP,             "SHP",               "..0000....", 0b01_0000_1000),
    (SHD,             "SHD",               "..0000....", 0b01_0000_1000),
];

#[rustfmt::skip]
const VSP2264: &[Row] = &[
    (OPERATION_MODE,  "Operation mode",    ".....101..", 0b00_0111_0100),
    (FUNCTION,        "Function",          "0000010.0.", 0b00_0001_0000),
    (VDHD_POLARITY,   "VDHD polarity",     "...0001.00", 0b00_0000_1100),
    (V_TRANSFER,      "V-transfer",        "0000......", 0b00_0000_0000),
    (H1,              "H1",                "000000....", 0b00_0000_0111),
    (ADCCK,           "ADCCK",             "..0000....", 0b01_0000_0100),
    (ADCCK2,          "ADCCK2",            "..00000000", 0b01_0000_0000),
    (TEST_AFE,        "Test AFE",          "...0.0.0.0", 0b00_0000_0000),
];

#[rustfmt::skip]
const VSP2265: &[Row] = &[
    (OPERATION_MODE,  "Operation mode",    "0.........", 0b00_0010_0100),
    (FUNCTION,        "Function",          "..........", 0b00_0001_0000),
    (STROBE_POSITION, "Strobe position",   "..........", 0b00_0000_0000),
    (VDHD_POLARITY,   "VDHD polarity",     "00.00010..", 0b00_0000_1000),
    (V_TRANSFER,      "V-transfer",        "..0.......", 0b00_0000_0000),
    (E_ZOOM,          "E-zoom",            "..........", 0b00_0000_0000),
    (H1,              "H1",                "..0000....", 0b01_0000_0111),
    (H2_IO,           "H2 I/O",            ".000000000", 0b00_0000_0000),
    (R_IO,            "R I/O",             "..00000000", 0b01_0000_0000),
    (ADCCK,           "ADCCK",             "..00......", 0b01_0001_0100),
    (TEST_AFE,        "Test AFE",          ".....0.0.0", 0b00_0000_0000),
];

/// The VSP2265's manual heads some registers with a list of all that they hold.
pub const VSP2265_HEADINGS: &[(&str, &str)] = &[
    ("Function, ExtTRG, strobe duration", "Function"),
    ("E-shutter, VDHD polarity", "VDHD polarity"),
    ("Strobe/V-transfer E-zoom/SUBSW2", "V-transfer"),
    ("Test AFE I/O", "Test AFE"),
];

pub fn rows(part: PartId) -> impl Iterator<Item = &'static Row> {
    let own = match part {
        PartId::Vsp2264 => VSP2264,
        _ => VSP2265,
    };
    BOTH.iter().chain(own)
}

pub const OB_LEVEL: BitField = bits(CONFIGURATION, 8, 5);
pub const SH_ACTIVE_HIGH: BitField = bit(CONFIGURATION, 4);
pub const CLPOB_ACTIVE_HIGH: BitField = bit(CONFIGURATION, 3);
pub const CLPDM_ACTIVE_HIGH: BitField = bit(CONFIGURATION, 2);
pub const OUTPUT_DELAY: BitField = bits(CONFIGURATION, 1, 0);

pub const STANDBY: BitField = bit(AFE_STANDBY, 4);

pub const ES10: BitField = bit(OPERATION_MODE, 9);
pub const CHMOD: BitField = bits(OPERATION_MODE, 8, 7);
pub const DRV: BitField = bits(OPERATION_MODE, 6, 5);
pub const CCD: BitField = bits(OPERATION_MODE, 4, 2);
pub const PWSV: BitField = bits(OPERATION_MODE, 1, 0);

pub const DRV_FRAME: u32 = 0b01;
pub const DRV_X2: u32 = 0b10;
pub const DRV_MONITOR: u32 = 0b11;
pub const CCD_2A: u32 = 0b001;
pub const CCD_2B: u32 = 0b010;

pub const SWT: BitField = bits(FUNCTION, 9, 5);
pub const STLSUB: BitField = bit(FUNCTION, 4);
pub const EDGSL: BitField = bit(FUNCTION, 3);
pub const STILL: BitField = bit(FUNCTION, 2);
pub const ZOOM: BitField = bit(FUNCTION, 1);
pub const CHDEL: BitField = bit(FUNCTION, 0);

pub const OBSEL2: BitField = bit(VDHD_POLARITY, 9);
pub const CLPDSEL: BitField = bit(VDHD_POLARITY, 8);
pub const POLHV: BitField = bit(VDHD_POLARITY, 7);
pub const FINDX: BitField = bit(VDHD_POLARITY, 2);
pub const DD: BitField = bits(VDHD_POLARITY, 1, 0);

pub const SUB2: BitField = bits(V_TRANSFER, 9, 8);
pub const STROBE: BitField = bit(V_TRANSFER, 6);
pub const STVV: BitField = bits(V_TRANSFER, 5, 0);

pub const VSP2264_PHASE: BitField = bits(ADCCK2, 9, 8);
pub const VSP2265_PHASE: BitField = bits(ADCCK, 5, 4);

pub const TP23: BitField = bits(TEST_AFE, 9, 7);
pub const TP01: BitField = bit(TEST_AFE, 6);
pub const CLPDM_EXT: BitField = bit(TEST_AFE, 5);
pub const PBLK_EXT: BitField = bit(TEST_AFE, 3);
pub const CLPOB_EXT: BitField = bit(TEST_AFE, 1);

/// The "ext" bit of a pixel-rate clock's register.
pub const fn external(address: u16) -> BitField {
    bit(address, 9)
}

/// The "mon" bit of a pixel-rate clock's register.
pub const fn monitor(address: u16) -> BitField {
    bit(address, 8)
}
