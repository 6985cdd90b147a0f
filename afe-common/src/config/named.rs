//! Registers by name.

use core::fmt;

use super::Access;
use crate::Invalid;
use crate::error::check;

/// A register and its wanted value, from [`FrontEnd::registers`](crate::FrontEnd::registers). It
/// prints as `CCDGAIN = 150`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct NamedRegister {
    name: &'static str,
    address: u16,
    width: u8,
    value: Option<u16>,
}

impl NamedRegister {
    /// The datasheet's name.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The address of its lowest bit.
    pub const fn address(&self) -> u16 {
        self.address
    }

    /// Its number of bits.
    pub const fn width(&self) -> u8 {
        self.width
    }

    /// The wanted value. Only an AD989x has registers without one.
    pub const fn value(&self) -> Option<u16> {
        self.value
    }
}

impl fmt::Display for NamedRegister {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.value {
            Some(value) => write!(f, "{} = {value}", self.name),
            None => write!(f, "{} has no value", self.name),
        }
    }
}

/// A row of a family's list.
pub const fn register(
    name: &'static str,
    address: u16,
    width: u8,
    value: Option<u16>,
) -> NamedRegister {
    NamedRegister { name, address, width, value }
}

pub(crate) fn read(shadow: &impl Access, name: &str) -> Result<u16, Invalid> {
    let (_, register) = find(shadow, name)?;
    register.value.ok_or(check::broken_rule(register.name, "it has not been given a value"))
}

pub(crate) fn write(shadow: &mut impl Access, name: &str, value: u16) -> Result<(), Invalid> {
    let (index, register) = find(shadow, name)?;
    check::at_most(register.name, value, ((1_u32 << register.width) - 1) as u16)?;
    shadow.set_register(index, value)
}

fn find<S: Access>(shadow: &S, name: &str) -> Result<(usize, NamedRegister), Invalid> {
    let fold = |byte: u8| if byte == b' ' { b'_' } else { byte.to_ascii_uppercase() };
    let name = name.trim_ascii();
    // A user's own registers are the last.
    S::likely_index(name)
        .into_iter()
        .chain((0..S::REGISTERS).rev())
        .filter_map(|index| Some((index, shadow.register(index)?)))
        .filter(|(_, register)| register.name.len() == name.len())
        .find(|(_, register)| register.name.bytes().map(fold).eq(name.bytes().map(fold)))
        .ok_or(check::broken_rule("register name", "no setting has it"))
}
