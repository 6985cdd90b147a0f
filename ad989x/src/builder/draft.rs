//! Giving registers values through a map that may lack them.

use afe_common::Invalid;
use afe_common::internal::{attempt, check};

use super::Notes;
use crate::Map;
use crate::config::no_value;
use crate::map::Values;
use crate::registers::{Bits, KNOWN, Register, RegisterSet, SINGLE_CLAMP, VDLEN};
use crate::shutter::Shutter;

pub struct Draft<'a> {
    pub map: &'static Map,
    pub values: &'a mut Values,
    pub missing: &'a mut RegisterSet,
}

impl Draft<'_> {
    /// Notes the register as missing if the map lacks it.
    pub const fn require(&mut self, register: Register) {
        if self.map.places.field(register).is_none() {
            self.missing.insert(register);
        }
    }

    /// Sets a register that the chip will act on.
    pub const fn put(&mut self, register: Register, value: u16) {
        self.values.gives_single_clamp |= register.0 == SINGLE_CLAMP.0;
        self.values.keeps_timing &= !register.is_of_shutter();
        self.put_if(true, register, value);
    }

    /// A register that is not needed is still set if the map has it, so that it holds nothing left
    /// over. All ones, the mark of an unused position, is cut to the register's width.
    #[inline(never)]
    pub const fn put_if(&mut self, is_needed: bool, register: Register, value: u16) {
        match self.map.places.field(register) {
            Some(field) => self.values.set(register, field, value & field.max()),
            None if is_needed => self.missing.insert(register),
            None => {}
        }
    }

    pub const fn put_notes(&mut self, notes: &Notes) {
        if let Some(shutter) = &notes.shutter {
            self.put_shutter(shutter);
        }
        let mut notes = notes.values.as_slice();
        while let [(register, value), rest @ ..] = notes {
            if register.0 < KNOWN {
                self.put(*register, *value);
            }
            notes = rest;
        }
    }

    /// A register that the map lacks is one that `shutter` leaves unused.
    pub const fn put_shutter(&mut self, shutter: &Shutter) {
        self.values.keeps_timing = false;
        self.put_each(false, &Shutter::REGISTERS, 0, &shutter.values());
    }

    /// Sets number `n` of each of several families.
    pub const fn put_each<const N: usize>(
        &mut self,
        is_needed: bool,
        families: &[Register; N],
        n: usize,
        values: &[u16; N],
    ) {
        let mut i = 0;
        while i < N {
            self.put_if(is_needed, families[i].nth(n), values[i]);
            i += 1;
        }
    }

    pub const fn put_lines(&mut self, lines: u16) {
        (self.values.lines, self.values.keeps_timing) = (lines, false);
        self.put_if(false, VDLEN, lines);
    }

    /// Changes part of a register, whose other bits must be known.
    pub const fn put_bits(&mut self, bits: Bits, value: u16) -> Result<(), Invalid> {
        let Some(whole) = self.values.get(&self.map.places, bits.register) else {
            return Err(no_value(self.map, bits.register, bits.register.const_name()));
        };
        self.put(bits.register, bits.replaced(whole, value));
        Ok(())
    }

    pub const fn put_named(&mut self, name: &'static str, value: u16) -> Result<(), Invalid> {
        let register = attempt!(self.map.setting(name));
        if let Some(field) = self.map.places.field(register) {
            attempt!(check::at_most(name, value, field.max()));
        }
        self.values.keeps_timing = false;
        self.put(register, value);
        Ok(())
    }
}
