//! One row of a register map.

use afe_common::Invalid;
use afe_common::internal::attempt;
use afe_common::internal::check::{self, Unit};

use crate::registers::{ADDRESS_BITS, HDRISE, Register, SUBCKSUPPRESS, VDRISE};

pub const WORD_BITS: u8 = 6;
pub const ADDRESSES: usize = 1 << ADDRESS_BITS;

/// Where in the power-up sequence one of your own registers is written. Within a stage, registers
/// go in the order of their addresses. Those that share an address must share a stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Stage {
    /// With OPRMODE, before the timing core is reset.
    First,
    /// After that reset, before updates are held.
    AfterReset,
    /// With the driver's own settings, while updates are held.
    Configure,
    /// After those settings, before the outputs are enabled.
    AfterConfigure,
    /// After the outputs are enabled, before updates are released.
    AfterEnable,
    /// After updates are released.
    Last,
}

/// Where one register is, from the "Complete Register Listing" of your datasheet.
///
/// It starts at bit `offset`, 0 to 5, of the word at `address`. Bits past the sixth continue at
/// the next address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Entry {
    name: &'static str,
    address: u16,
    offset: u8,
    width: u8,
    default: Option<u16>,
    stage: Option<Stage>,
}

impl Entry {
    /// One of the driver's registers: a constant from [`names`](crate::names), or the same string in
    /// any letter case.
    pub const fn new(name: &'static str, address: u16, offset: u8, width: u8) -> Self {
        Self { name, address, offset, width, default: None, stage: None }
    }

    /// A register to which the driver gives no meaning, even if it has the name of one of
    /// [`Map::SHUTTER_REGISTERS`](crate::Map::SHUTTER_REGISTERS). Give it a value with
    /// [`Builder::register`](crate::Builder::register).
    pub const fn custom(
        name: &'static str,
        address: u16,
        offset: u8,
        width: u8,
        stage: Stage,
    ) -> Self {
        Self { stage: Some(stage), ..Self::new(name, address, offset, width) }
    }

    /// The value that every config starts from, usually the reset value. Without one, the register
    /// is written only if a config sets it.
    ///
    /// For OPRMODE this supplies the bits above the power mode. It has no effect on TGCORE_RSTB,
    /// PREVENTUPDATE and OUT_CONT, which the power-up sequence sets, or on a trigger bit.
    pub const fn with_default(self, value: u16) -> Self {
        Self { default: Some(value), ..self }
    }

    /// The register's name.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The address of its lowest bit.
    pub const fn address(&self) -> u16 {
        self.address
    }

    /// The place of that bit in its word.
    pub const fn offset(&self) -> u8 {
        self.offset
    }

    /// Its number of bits.
    pub const fn width(&self) -> u8 {
        self.width
    }

    /// See [`with_default`](Self::with_default).
    pub const fn default_value(&self) -> Option<u16> {
        self.default
    }

    /// The stage of a [`custom`](Self::custom) register.
    pub const fn stage(&self) -> Option<Stage> {
        self.stage
    }

    pub(super) const fn is_double_wide(&self) -> bool {
        self.offset + self.width > WORD_BITS
    }

    pub(super) const fn overlaps(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.first_bit(), other.first_bit());
        ours < theirs + other.width as u16 && theirs < ours + self.width as u16
    }

    const fn first_bit(&self) -> u16 {
        self.address * WORD_BITS as u16 + self.offset as u16
    }

    pub(super) const fn refusal(&self, rule: &'static str) -> Invalid {
        check::broken_rule(self.name, rule)
    }

    /// Checks that the entry can be `register`, whatever else is in the map.
    pub(super) const fn check(&self, register: Register) -> Result<(), Invalid> {
        let (name, width) = (self.name, self.width as i64);
        match register.width() as i64 {
            printed if printed == 0 || matches!(register, VDRISE | HDRISE) => {
                attempt!(check::range(name, width, 1, 2 * WORD_BITS as i64, Unit::Bits))
            }
            _ if matches!(register, SUBCKSUPPRESS) => {
                if !matches!(width, 1 | 12) {
                    return Err(check::bad_value(name, width, Unit::Bits, "it has 1 or 12"));
                }
            }
            _ if register.is_vertical_toggle() => {
                if !matches!(width, 10 | 12) {
                    return Err(check::bad_value(name, width, Unit::Bits, "it has 10 or 12"));
                }
            }
            printed => attempt!(check::range(name, width, printed, printed, Unit::Bits)),
        }
        if self.offset >= WORD_BITS {
            return Err(self.refusal("its offset must be 0 to 5"));
        }
        if self.width > 2 * WORD_BITS - self.offset {
            return Err(self.refusal("its offset and width do not fit in two words"));
        }
        let last = (ADDRESSES - 1 - self.is_double_wide() as usize) as i64;
        attempt!(check::range(name, self.address as i64, 0, last, Unit::Hex));
        match self.default {
            Some(value) if value >> self.width != 0 => {
                Err(self.refusal("its default is wider than the register"))
            }
            _ => Ok(()),
        }
    }
}
