//! Settings that come as whole words: saved, or set by a register's name.

use afe_common::internal::check::{self, Unit};
use afe_common::internal::word::{Image, Table, word};
use afe_common::internal::{Access, Shadow as _, saved, serde_as_saved};

use crate::registers::*;
use crate::shadow::Shadow;
use crate::*;

const SAVED_LEN: usize = saved::len(16 + 32 + Table::<WORDS>::SAVED_BITS);

/// # Saving
impl<P: Vsp226x> Config<P> {
    /// The length of [`to_bytes`](Self::to_bytes).
    pub const SAVED_LEN: usize = SAVED_LEN;

    /// These settings with the part, a format version and a checksum, to keep in flash or EEPROM.
    pub fn to_bytes(&self) -> [u8; SAVED_LEN] {
        saved::write::<P, SAVED_LEN>(self.pixel_clock, |writer| {
            writer.put(self.field.lines().into(), 16);
            writer.put(self.field.line_time().get(), 32);
            self.image.save(writer);
        })
    }

    /// The settings at the start of `bytes`, if they pass the builder's checks. Erased memory, a
    /// torn write, another part's record and a newer version are each refused by name.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Invalid> {
        let config = Self::from_bytes_lenient(bytes)?;
        config.check_codes(&P::TABLE.defaults)?;
        config.to_builder().build()
    }

    /// As [`from_bytes`](Self::from_bytes), but it takes any word that
    /// [`write_register`](FrontEnd::write_register) would keep.
    pub fn from_bytes_lenient(bytes: &[u8]) -> Result<Self, Invalid> {
        let (pixel_clock, mut reader) = saved::read::<P>(bytes, SAVED_LEN)?;
        let field = FieldTiming::new(reader.take(16) as u16, Nanos::new(reader.take(32)));
        let config = Self::new(P::TABLE.restore(&mut reader)?, pixel_clock, field);
        config.refuse_command()?;
        field.check::<P>(pixel_clock).map(|()| config)
    }

    /// Refuses what differs from `before` and no setter of the builder would give.
    fn check_codes(&self, before: &Image<WORDS>) -> Result<(), Invalid> {
        P::TABLE.check_bits(&self.image, before)?;
        // Each field with a bit for each code that the data manual lists.
        let (modes, models) = if P::IS_VSP2264 { (0b1010, 0b10_0000) } else { (0b1111, 0b110) };
        let choices = [
            ("PWSV", PWSV, 0b111),
            ("DRV", DRV, modes),
            ("CCD", CCD, models),
            ("TP23", TP23, 0b1100_0011),
        ];
        for (name, field, listed) in choices {
            let code = self.image.get(field);
            if code != before.get(field) && (listed >> (code % 8)) & 1 == 0 {
                let rule = "the data manual has no such code";
                return Err(check::bad_value(name, code.into(), Unit::Count, rule));
            }
        }
        Ok(())
    }
}

impl<P: Vsp226x> Access for Shadow<P> {
    type Saved = [u8; SAVED_LEN];
    const REGISTERS: usize = WORDS;

    fn save(&self) -> Result<Self::Saved, Invalid> {
        let bytes = self.config().to_bytes();
        Config::<P>::from_bytes(&bytes).map(|_| bytes)
    }

    fn restore(&mut self, bytes: &[u8]) -> Result<(), Invalid> {
        self.load(&Config::from_bytes(bytes)?)
    }

    fn register(&self, address: usize) -> Option<NamedRegister> {
        P::TABLE.named(address, |register| self.words.get(register))
    }

    fn set_register(&mut self, address: usize, data: u16) -> Result<(), Invalid> {
        let before = self.config();
        let mut config = before;
        config.image.set(word(address as u8), data);
        config.check_codes(&before.image)?;
        config.check(None, Some(&before))?;
        self.load(&config)
    }
}

serde_as_saved!(Config<P: Vsp226x>, SAVED_LEN);
