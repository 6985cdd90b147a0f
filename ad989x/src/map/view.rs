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
    /// What counts where `known` has nothing.
    pub below: Option<&'a View<'a>>,
}

impl View<'_> {
    #[inline(never)]
    pub const fn value(&self, register: Register) -> Option<u16> {
        let mut view = self;
        loop {
            match (view.patch, view.below) {
                (Some((patched, value)), _) if patched.0 == register.0 => return Some(value),
                _ if view.known.contains(register) => break,
                (_, Some(below)) => view = below,
                (_, None) => return None,
            }
        }
        match view.map.places.field(register) {
            Some(field) => Some(view.image.get(field)),
            None => None,
        }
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
