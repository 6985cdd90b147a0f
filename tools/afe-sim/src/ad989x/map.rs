//! Where an AD989x's registers live.

use std::fmt;

use crate::Register;

/// The addresses of an AD9891's or AD9895's registers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Ad989xMap {
    entries: Vec<Register>,
}

impl Ad989xMap {
    /// The 14 addresses that we have seen in the datasheet.
    pub fn new() -> Self {
        todo!()
    }

    /// Invented addresses for every register, to try timing out on the host.
    pub fn placeholder_never_flash() -> Self {
        todo!()
    }

    /// Adds the AD9848's front-end block.
    #[must_use]
    pub fn assume_ad9848_front_end(self) -> Self {
        todo!()
    }

    /// Adds a register, or moves the one of that name.
    #[must_use]
    pub fn with(mut self, name: &str, address: u16, offset: u8, width: u8) -> Self {
        self.entries
            .push(Register::new(name, address, width, 6).at_bit(offset));
        self
    }

    /// The entries as plain data.
    pub fn entries(&self) -> &[Register] {
        &self.entries
    }
}

/// Why a map was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MapError(String);

impl fmt::Display for MapError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for MapError {}
