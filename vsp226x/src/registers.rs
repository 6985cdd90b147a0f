//! The data manuals' section 3.1, "Serial Data Format".

use afe_common::internal::word::{Field, Table, bit, bits, word};

pub const ADDRESS_BITS: u8 = 6;
/// One past the highest address.
pub const WORDS: usize = 0x19;

// Both parts.
pub const OB_LEVEL: Field = bits(0x00, 8, 5);
pub const SHP_SHD_POLARITY: Field = bit(0x00, 4);
pub const CLPOB_POLARITY: Field = bit(0x00, 3);
pub const CLPDM_POLARITY: Field = bit(0x00, 2);
pub const OUTPUT_DELAY: Field = bits(0x00, 1, 0);
pub const GAIN: Field = word(0x01);
pub const STANDBY: Field = bit(0x03, 4);
pub const CHMOD: Field = bits(0x04, 8, 7);
pub const DRV: Field = bits(0x04, 6, 5);
pub const PWSV: Field = bits(0x04, 1, 0);
pub const FUNCTION: Field = word(0x05);
/// STLSUB, EDGSL and STILL. The VSP2264 fixes the first two at their reset values.
pub const STILL_MODE: Field = bits(0x05, 4, 2);
pub const STILL: Field = bit(0x05, 2);
pub const CHDEL: Field = bit(0x05, 0);
pub const ES: Field = word(0x07);
pub const POLHV: Field = bit(0x08, 7);
pub const SUBSW: Field = word(0x09);
pub const STVV: Field = bits(0x0A, 5, 0);
pub const H1_DELAY: Field = bits(0x0C, 3, 0);
pub const H2_DELAY: Field = bits(0x0F, 3, 0);
pub const R_FALL: Field = bits(0x11, 4, 0);
pub const SHP_EXT_MON: Field = bits(0x12, 9, 8);
pub const SHP_DELAY: Field = bits(0x12, 3, 0);
pub const SHD_EXT_MON: Field = bits(0x14, 9, 8);
pub const SHD_DELAY: Field = bits(0x14, 3, 0);
pub const ADCCK_EXT_MON: Field = bits(0x16, 9, 8);
pub const ADCCK_DELAY: Field = bits(0x16, 3, 0);
pub const TP23: Field = bits(0x18, 9, 7);
/// CLPOB ext, CLPDM ext and PBLK ext, in the order of `Signal`.
pub const SIGNAL_EXT: [Field; 3] = [bit(0x18, 1), bit(0x18, 5), bit(0x18, 3)];

// The VSP2264 only. On the VSP2265 these read as zero.
pub const ES10: Field = bit(0x04, 9);
pub const OBSEL2: Field = bit(0x08, 9);
pub const CLPDSEL: Field = bit(0x08, 8);
pub const FINDX: Field = bit(0x08, 2);
pub const ADCCK_Q: Field = bits(0x17, 9, 8);

// The VSP2265 only. On the VSP2264 these read as zero, except that CCD is fixed at 101.
pub const CCD: Field = bits(0x04, 4, 2);
pub const SWT: Field = bits(0x05, 9, 5);
pub const ZOOM: Field = bit(0x05, 1);
pub const ST: Field = word(0x06);
pub const DD: Field = bits(0x08, 1, 0);
pub const SUB2: Field = bits(0x0A, 9, 8);
pub const STROBE: Field = bit(0x0A, 6);
pub const EZ: Field = word(0x0B);
pub const H1_EXT_MON: Field = bits(0x0C, 9, 8);
pub const H2_EXT: Field = bit(0x0E, 9);
pub const R_EXT_MON: Field = bits(0x10, 9, 8);
pub const ADCCK_90: Field = bits(0x16, 5, 4);
pub const TP01: Field = bit(0x18, 6);

/// The reset values, from section 3.2, "Register Default Values".
pub const VSP2264: Table<WORDS> = Table::new(&[
    (0x00, 0b01_0000_0000, 0x1FF, "Configuration"),
    (0x01, 0b00_1000_0000, 0x3FF, "PGA gain"),
    (0x03, 0b00_0000_0000, 0x010, "AFE standby"),
    (0x04, 0b00_0111_0100, 0x3E3, "Operation mode"),
    (0x05, 0b00_0001_0000, 0x001, "Function"),
    (0x07, 0b01_1101_1001, 0x3FF, "E-shutter"),
    (0x08, 0b00_0000_1100, 0x384, "VDHD polarity"),
    (0x09, 0b00_0000_0000, 0x3FF, "SUBSW"),
    (0x0A, 0b00_0000_0000, 0x03F, "V-transfer"),
    (0x0C, 0b00_0000_0111, 0x00F, "H1"),
    (0x0F, 0b00_0000_0111, 0x00F, "H2"),
    (0x11, 0b00_0000_0000, 0x01F, "R"),
    (0x12, 0b01_0000_1000, 0x30F, "SHP"),
    (0x14, 0b01_0000_1000, 0x30F, "SHD"),
    (0x16, 0b01_0000_0100, 0x30F, "ADCCK"),
    (0x17, 0b01_0000_0000, 0x300, "ADCCK2"),
    (0x18, 0b00_0000_0000, 0x3AA, "Test AFE"),
]);

/// The reset values, from sections 3.1.1 to 3.1.20.
pub const VSP2265: Table<WORDS> = Table::new(&[
    (0x00, 0b01_0000_0000, 0x1FF, "Configuration"),
    (0x01, 0b00_1000_0000, 0x3FF, "PGA gain"),
    (0x03, 0b00_0000_0000, 0x010, "AFE standby"),
    (0x04, 0b00_0010_0100, 0x1FF, "Operation mode"),
    (0x05, 0b00_0001_0000, 0x3E3, "Function"),
    (0x06, 0b00_0000_0000, 0x3FF, "Strobe position"),
    (0x07, 0b01_1101_1001, 0x3FF, "E-shutter"),
    (0x08, 0b00_0000_1000, 0x083, "VDHD polarity"),
    (0x09, 0b00_0000_0000, 0x3FF, "SUBSW"),
    (0x0A, 0b00_0000_0000, 0x37F, "V-transfer"),
    (0x0B, 0b00_0000_0000, 0x3FF, "E-zoom"),
    (0x0C, 0b01_0000_0111, 0x30F, "H1"),
    (0x0E, 0b00_0000_0000, 0x200, "H2 I/O"),
    (0x0F, 0b00_0000_0111, 0x00F, "H2"),
    (0x10, 0b01_0000_0000, 0x300, "R I/O"),
    (0x11, 0b00_0000_0000, 0x01F, "R"),
    (0x12, 0b01_0000_1000, 0x30F, "SHP"),
    (0x14, 0b01_0000_1000, 0x30F, "SHD"),
    (0x16, 0b01_0001_0100, 0x33F, "ADCCK"),
    (0x18, 0b00_0000_0000, 0x3EA, "Test AFE"),
]);
