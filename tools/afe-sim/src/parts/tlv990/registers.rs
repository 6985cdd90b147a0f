//! The datasheet's "Register Definition".

use crate::parts::bit_field::{BitField, bit, bits};

pub const CONTROL1: u16 = 0b0000;
pub const PGA: u16 = 0b0001;
pub const USER_DAC1: u16 = 0b0010;
pub const USER_DAC2: u16 = 0b0011;
pub const COARSE_DAC: u16 = 0b0100;
pub const FINE_DAC: u16 = 0b0101;
pub const VB: u16 = 0b0110;
pub const OB_SETUP: u16 = 0b0111;
pub const HOT_COLD: u16 = 0b1000;
pub const CONTROL2: u16 = 0b1010;
pub const BLANKING: u16 = 0b1011;
pub const ADCCLK_DELAY: u16 = 0b1100;
pub const SR_SV_DELAY: u16 = 0b1101;
pub const TEST: u16 = 0b1110;

/// Address, name, another spelling of it, and the default value.
#[rustfmt::skip]
pub const ROWS: &[(u16, &str, &str, u32)] = &[
    (CONTROL1,     "Control1",             "Control register1",        0),
    (PGA,          "PGA gain",             "PGA",                      0),
    (USER_DAC1,    "User DAC1",            "DAC1",                     0),
    (USER_DAC2,    "User DAC2",            "DAC2",                     0),
    (COARSE_DAC,   "Coarse offset DAC",    "CDAC",                     0),
    (FINE_DAC,     "Fine offset DAC",      "FDAC",                     0),
    (VB,           "Digital Vb",           "Vb",                       0x40),
    (OB_SETUP,     "Optical black setup",  "OB setup",                 0b00_0000_0011),
    (HOT_COLD,     "Hot/cold pixel limit", "Hot cold pixel limit",     0b00_0000_0001),
    // As printed, although the weight table marks 0111 as the default.
    (CONTROL2,     "Control2",             "Control register2",        0),
    (BLANKING,     "Blanking data",        "Blanking",                 0),
    (ADCCLK_DELAY, "ADCCLK delay",         "ADCCLK internal delay",    0),
    (SR_SV_DELAY,  "SR and SV delay",      "SR and SV internal delay", 0),
    (TEST,         "Test",                 "Test register",            0b01_1000_0000),
];

/// The one register with fixed bits. Elsewhere an unused bit is marked X.
pub const BLANKING_ROW: &str = "0000.00000";

pub const STBY: BitField = bit(CONTROL1, 9);
pub const PDD1: BitField = bit(CONTROL1, 8);
pub const PDD2: BitField = bit(CONTROL1, 7);
pub const ACD: BitField = bit(CONTROL1, 6);
pub const AFD: BitField = bit(CONTROL1, 5);
pub const OBM: BitField = bit(CONTROL1, 4);
pub const SRSV: BitField = bit(CONTROL1, 2);
pub const RTOB: BitField = bit(CONTROL1, 1);
pub const RTSY: BitField = bit(CONTROL1, 0);

pub const OMUX: BitField = bits(OB_SETUP, 9, 8);
pub const HYS: BitField = bit(OB_SETUP, 7);
pub const SOFW: BitField = bits(OB_SETUP, 5, 4);
pub const MP: BitField = bit(OB_SETUP, 3);
pub const PN: BitField = bits(OB_SETUP, 2, 0);

pub const HFIT: BitField = bit(HOT_COLD, 0);

pub const SOF: BitField = bit(CONTROL2, 9);
pub const NOS: BitField = bit(CONTROL2, 8);
pub const ASOF: BitField = bit(CONTROL2, 7);
pub const VGND: BitField = bit(CONTROL2, 6);
pub const INM: BitField = bit(CONTROL2, 5);
pub const ACL: BitField = bit(CONTROL2, 4);
pub const WT: BitField = bits(CONTROL2, 3, 0);

pub const BDTA: BitField = bit(BLANKING, 5);

pub const ADL: BitField = bits(ADCCLK_DELAY, 3, 0);
pub const SVL: BitField = bits(SR_SV_DELAY, 7, 4);
pub const SRL: BitField = bits(SR_SV_DELAY, 3, 0);

pub const BIAS: BitField = bits(TEST, 9, 6);
pub const TB3: BitField = bit(TEST, 3);
pub const TB2: BitField = bit(TEST, 2);

pub const HIGHEST_GAIN_CODE: u32 = 767;
pub const HIGHEST_WEIGHT_CODE: u32 = 0b1000;
pub const BIAS_AT_40_MSPS: u32 = 0b1011;
