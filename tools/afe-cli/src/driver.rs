//! The drivers' own gain laws and frame code, chosen at run time.

use afe_common::{GainLaw, Invalid, Script};
use afe_sim::PartId;
use anyhow::{Result, bail};

/// An address and its data.
pub type Word = (u16, u16);

pub struct Driver {
    /// The part's marker type, as firmware spells it.
    pub path: &'static str,
    pub gain: GainLaw,
    /// The datasheet's name for the register that [`gain`](Self::gain) describes.
    pub gain_register: &'static str,
    pub script: fn(&[Word]) -> Result<Script<'_>, Invalid>,
    /// The hexadecimal digits of an address and of a data word.
    digits: [usize; 2],
}

impl Driver {
    pub fn of(part: PartId) -> Result<Self> {
        macro_rules! driver {
            ($part:ty, $gain_register:literal, $digits:expr) => {
                Self {
                    path: stringify!($part),
                    gain: <$part as afe_common::Part>::GAIN,
                    gain_register: $gain_register,
                    script: |words| Script::new::<$part>(words),
                    digits: $digits,
                }
            };
        }
        Ok(match part {
            PartId::Vsp2264 => driver!(vsp226x::Vsp2264, "PGA gain", [2, 3]),
            PartId::Vsp2265 => driver!(vsp226x::Vsp2265, "PGA gain", [2, 3]),
            PartId::Tlv990 => driver!(tlv990::Tlv990, "PGA gain", [2, 3]),
            PartId::Ad9848 => driver!(ad984x::Ad9848, "ccdgain", [2, 2]),
            PartId::Ad9849 => driver!(ad984x::Ad9849, "ccdgain", [2, 2]),
            PartId::Ad9891 => driver!(ad989x::Ad9891, "CCDGAIN", [3, 2]),
            PartId::Ad9895 => driver!(ad989x::Ad9895, "CCDGAIN", [3, 2]),
            _ => bail!("there is no driver for the {part}"),
        })
    }

    /// Checks that a word fits the part's frame.
    pub fn word(&self, address: u32, data: u32) -> Result<Word> {
        let narrow = |value: u32| value.try_into().unwrap_or(u16::MAX);
        let word = (narrow(address), narrow(data));
        for (what, value, alone) in [("address", address, (word.0, 0)), ("data", data, (0, word.1))]
        {
            if let Some(range) = (self.script)(&[alone]).err().and_then(|e| e.allowed()) {
                bail!(
                    "{what} {value:#04X} does not fit the frame; the most is {:#04X}",
                    range.end()
                );
            }
        }
        Ok(word)
    }

    /// The address and the data, each as wide as the part's can be.
    pub fn hex(&self, (address, data): Word) -> [String; 2] {
        let [address_digits, data_digits] = self.digits;
        [format!("0x{address:0address_digits$X}"), format!("0x{data:0data_digits$X}")]
    }
}
