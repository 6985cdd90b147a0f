//! Settings that come as whole words: saved, or set by a register's name.

use afe_common::internal::word::{Image, Table, word};
use afe_common::internal::{Access, Shadow as _, check, saved, serde_as_saved};

use crate::registers::*;
use crate::shadow::Shadow;
use crate::*;

const SAVED_LEN: usize = saved::len(Table::<WORDS>::SAVED_BITS);

/// # Saving
impl Config {
    /// The length of [`to_bytes`](Self::to_bytes).
    pub const SAVED_LEN: usize = SAVED_LEN;

    /// These settings with the part, a format version and a checksum, to keep in flash or EEPROM.
    pub fn to_bytes(&self) -> [u8; SAVED_LEN] {
        saved::write::<Tlv990, SAVED_LEN>(self.pixel_clock, |writer| self.image.save(writer))
    }

    /// The settings at the start of `bytes`, if they pass the builder's checks. Erased memory, a
    /// torn write, another part's record and a newer version are each refused by name.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Invalid> {
        let config = Self::from_bytes_lenient(bytes)?;
        config.check_codes(&TABLE.defaults).map(|()| config)
    }

    /// As [`from_bytes`](Self::from_bytes), but it takes any word that
    /// [`write_register`](FrontEnd::write_register) would keep.
    pub fn from_bytes_lenient(bytes: &[u8]) -> Result<Self, Invalid> {
        let (pixel_clock, mut reader) = saved::read::<Tlv990>(bytes, SAVED_LEN)?;
        let image = TABLE.restore(&mut reader)?;
        for register in [word(RTSY.address()), word(SOF.address())] {
            refuse_command(register, image.get(register))?;
        }
        clock::check(pixel_clock).map(|()| Self { image, pixel_clock })
    }

    /// Refuses what differs from `before` and no setter of the builder would give.
    fn check_codes(&self, before: &Image<WORDS>) -> Result<(), Invalid> {
        TABLE.check_bits(&self.image, before)?;
        let changed = |field| Some(self.image.get(field)).filter(|&code| code != before.get(field));
        let max_gain = Tlv990::GAIN.max_code();
        for (name, field, max) in
            [("gain code", PGA, max_gain), ("PN", PN, MAX_PN), ("WT", WT, MAX_WT)]
        {
            check::at_most(name, changed(field).unwrap_or(0), max)?;
        }
        if changed(ACD_AFD) == Some(0b01) {
            return Err(check::broken_rule("AFD", "it needs ACD, or it stops both calibrations"));
        }
        Ok(())
    }
}

impl Access for Shadow {
    type Saved = [u8; SAVED_LEN];
    const REGISTERS: usize = WORDS;

    fn save(&self) -> Result<Self::Saved, Invalid> {
        let bytes = self.config().to_bytes();
        Config::from_bytes(&bytes).map(|_| bytes)
    }

    fn restore(&mut self, bytes: &[u8]) -> Result<(), Invalid> {
        self.load(&Config::from_bytes(bytes)?)
    }

    fn register(&self, address: usize) -> Option<NamedRegister> {
        TABLE.named(address, |register| self.words.get(register))
    }

    fn set_register(&mut self, address: usize, data: u16) -> Result<(), Invalid> {
        let before = self.config();
        let mut config = before;
        config.image.set(word(address as u8), data);
        config.check_codes(&before.image)?;
        self.load(&config)
    }
}

serde_as_saved!(Config, SAVED_LEN);
