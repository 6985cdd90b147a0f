//! The registers of a part: which exist, what they are called, and how they are saved.

use super::{Field, Image, word};
use crate::config::named;
use crate::config::saved::{Reader, Writer};
use crate::error::attempt;
use crate::error::check::{self, Unit};
use crate::{Invalid, NamedRegister};

/// A register's address, its default, the bits that are settings, and its name.
pub type Row = (u8, u16, u16, &'static str);

/// The registers of a part.
#[derive(Debug)]
pub struct Table<const N: usize> {
    /// The addresses that are not reserved.
    pub present: u32,
    /// What a builder starts from.
    pub defaults: Image<N>,
    rows: &'static [Row],
}

impl<const N: usize> Table<N> {
    /// The bits of a saved image.
    pub const SAVED_BITS: usize = 16 * N;

    /// From a row for each register.
    pub const fn new(mut rows: &'static [Row]) -> Self {
        let mut table = Self { present: 0, defaults: Image([0; N]), rows };
        while let [(address, default, ..), rest @ ..] = rows {
            table.present += word(*address).register();
            table.defaults.set(word(*address), *default);
            rows = rest;
        }
        table
    }

    /// Checks a raw write, and gives the register.
    #[inline]
    pub const fn check_write(&self, address: u16, data: u16) -> Result<Field, Invalid> {
        if address as u32 >= u32::BITS || self.present >> address & 1 == 0 {
            return Err(check::bad_value("address", address as i64, Unit::Hex, "reserved"));
        }
        let register = word(address as u8);
        attempt!(check::at_most("register data", data, register.max()));
        Ok(register)
    }

    /// Refuses a bit that is no setting, if it differs both from `before` and from its default.
    pub fn check_bits(&self, image: &Image<N>, before: &Image<N>) -> Result<(), Invalid> {
        for &(address, default, settings, name) in self.rows {
            let data = image.get(word(address));
            if (data ^ before.get(word(address))) & (data ^ default) & !settings != 0 {
                let rule = "it changes a bit that is fixed, reserved or a command";
                return Err(check::bad_value(name, data.into(), Unit::Hex, rule));
            }
        }
        Ok(())
    }

    /// The register at `address`, with the value that `get` gives for it.
    pub fn named(&self, address: usize, get: impl FnOnce(Field) -> u16) -> Option<NamedRegister> {
        let &(address, .., name) = self.rows.iter().find(|row| usize::from(row.0) == address)?;
        Some(named::register(name, address.into(), 10, Some(get(word(address)))))
    }

    /// Reads what [`Image::save`] wrote, with the checks of a raw write.
    pub fn restore(&self, reader: &mut Reader<'_>) -> Result<Image<N>, Invalid> {
        let mut image = Image([0; N]);
        for address in 0..N as u16 {
            if let data @ 1.. = reader.take(16) as u16 {
                image.set(self.check_write(address, data)?, data);
            }
        }
        Ok(image)
    }
}

impl<const N: usize> Image<N> {
    /// Writes 16 bits for each address.
    pub fn save(&self, writer: &mut Writer<'_>) {
        self.0.iter().for_each(|&data| writer.put(data.into(), 16));
    }
}
