//! Reading the registers as they would be after a change, without making it.

use afe_common::Invalid;
use afe_common::internal::burst::Image;

use super::{Map, WORDS};
use crate::config::no_value;
use crate::registers::{Register, RegisterSet};

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub map: &'static Map,
    pub known: &'a RegisterSet,
    pub image: &'a Image<WORDS>,
    /// See [`Values::lines`](super::Values::lines).
    pub lines: u16,
    /// A value that counts before all others.
    pub patch: Option<(Register, u16)>,
    /// Its own values count where `known` has nothing.
    pub below: Option<&'a View<'a>>,
}

impl View<'_> {
    #[inline(never)]
    pub const fn value(&self, register: Register) -> Option<u16> {
        let Some(field) = self.map.places.field(register) else { return None };
        let mut image = self.image;
        match (self.patch, self.below) {
            (Some((patched, value)), _) if patched.0 == register.0 => return Some(value),
            _ if self.known.contains(register) => {}
            (_, Some(below)) if below.known.contains(register) => image = below.image,
            _ => return None,
        }
        Some(image.get(field))
    }

    pub const fn value_or(&self, register: Register, fallback: u16) -> u16 {
        match self.value(register) {
            Some(value) => value,
            None => fallback,
        }
    }

    pub const fn get(&self, register: Register) -> Result<u16, Invalid> {
        match self.value(register) {
            Some(value) => Ok(value),
            None => Err(no_value(self.map, register, register.const_name())),
        }
    }
}
