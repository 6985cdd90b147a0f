//! The datasheet's "Register Definition". The bits for the VIDEOIN pin, which this package lacks,
//! stay at zero.

use afe_common::Invalid;
use afe_common::internal::check::{self, Unit};
use afe_common::internal::word::{Field, Table, bit, bits, word};

pub const ADDRESS_BITS: u8 = 4;
/// One past the highest address.
pub const WORDS: usize = 0xF;

pub const STBY: Field = bit(0x0, 9);
pub const PDD1: Field = bit(0x0, 8);
pub const PDD2: Field = bit(0x0, 7);
pub const ACD_AFD: Field = bits(0x0, 6, 5);
pub const OBM: Field = bit(0x0, 4);
pub const SRSV: Field = bit(0x0, 2);
pub const RTOB: Field = bit(0x0, 1);
pub const RTSY: Field = bit(0x0, 0);
pub const PGA: Field = word(0x1);
pub const USER_DAC1: Field = bits(0x2, 7, 0);
pub const USER_DAC2: Field = bits(0x3, 7, 0);
pub const COARSE_DAC: Field = bits(0x4, 8, 0);
pub const FINE_DAC: Field = bits(0x5, 8, 0);
pub const VB: Field = word(0x6);
pub const OMUX: Field = bits(0x7, 9, 8);
pub const HYS: Field = bit(0x7, 7);
pub const SOFW: Field = bits(0x7, 5, 4);
pub const MP: Field = bit(0x7, 3);
pub const PN: Field = bits(0x7, 2, 0);
pub const HFIT: Field = bit(0x8, 0);
pub const SOF: Field = bit(0xA, 9);
pub const NOS: Field = bit(0xA, 8);
pub const ASOF: Field = bit(0xA, 7);
pub const WT: Field = bits(0xA, 3, 0);
pub const BDTA: Field = bit(0xB, 5);
pub const ADL: Field = bits(0xC, 3, 0);
pub const SVL: Field = bits(0xD, 7, 4);
pub const SRL: Field = bits(0xD, 3, 0);
pub const BIAS: Field = bits(0xE, 9, 6);
pub const EXTERNAL_REFERENCE: Field = bit(0xE, 3);

/// Rising addresses put the offset DACs' mode bits before their values, as the chip needs.
pub const TABLE: Table<WORDS> = Table::new(&[
    (0x0, 0b00_0000_0000, 0x3F4, "Control1"),
    (0x1, 0b00_0000_0000, 0x3FF, "PGA gain"),
    (0x2, 0b00_0000_0000, 0x0FF, "User DAC1"),
    (0x3, 0b00_0000_0000, 0x0FF, "User DAC2"),
    (0x4, 0b00_0000_0000, 0x1FF, "Coarse offset DAC"),
    (0x5, 0b00_0000_0000, 0x1FF, "Fine offset DAC"),
    (0x6, 0b00_0100_0000, 0x3FF, "Digital Vb"),
    (0x7, 0b00_0000_0011, 0x3BF, "Optical black setup"),
    (0x8, 0b00_0000_0001, 0x001, "Hot/cold pixel limit"),
    // Its default is printed as zero, but that of its weight as 1/128.
    (0xA, 0b00_0000_0111, 0x18F, "Control2"),
    (0xB, 0b00_0000_0000, 0x020, "Blanking data"),
    (0xC, 0b00_0000_0000, 0x00F, "ADCCLK delay"),
    (0xD, 0b00_0000_0000, 0x0FF, "SR and SV delay"),
    (0xE, 0b01_1000_0000, 0x3C8, "Test"),
]);

/// The greatest codes that the datasheet lists for PN and WT.
pub const MAX_PN: u16 = 6;
pub const MAX_WT: u16 = 8;

/// Refuses a word that sets a bit which acts once.
pub const fn refuse_command(register: Field, data: u16) -> Result<(), Invalid> {
    if register.address() == RTSY.address() && RTSY.of(data) | RTOB.of(data) == 1
        || register.address() == SOF.address() && SOF.of(data) == 1
    {
        let rule = "RTSY, RTOB and SOF are commands, which have calls of their own";
        return Err(check::bad_value("register data", data as i64, Unit::Hex, rule));
    }
    Ok(())
}
