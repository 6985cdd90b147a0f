//! The first few registers that an update sets, kept apart so that it costs what it changes.

use crate::registers::Register;
use crate::shutter::Shutter;

#[derive(Clone, Copy)]
pub struct Notes {
    /// Registers and their values, each once. None takes part in a rule of the clamps or the field,
    /// or [shapes an exposure](Register::shapes_exposure).
    pub(super) values: [(Register, u16); 4],
    /// An exposure that suits the driver's field.
    pub shutter: Option<Shutter>,
}

const NO_REGISTER: Register = Register(usize::MAX);

impl Notes {
    pub const NONE: Self = Self { values: [(NO_REGISTER, 0); 4], shutter: None };

    /// `None` if there is no room. It uses no index, so that the compiler can follow each note.
    #[inline(always)]
    pub const fn with(self, register: Register, value: u16) -> Option<Self> {
        let new = (register, value);
        let values = match self.values {
            [(same, _), b, c, d] if same.0 == register.0 => [new, b, c, d],
            [a, (same, _), c, d] if same.0 == register.0 => [a, new, c, d],
            [a, b, (same, _), d] if same.0 == register.0 => [a, b, new, d],
            [a, b, c, (NO_REGISTER, _)] => [new, a, b, c],
            _ => return None,
        };
        Some(Self { values, ..self })
    }

    pub fn iter(&self) -> impl Iterator<Item = (Register, u16)> {
        self.values.iter().copied().take_while(|note| note.0 != NO_REGISTER)
    }

    pub fn get(&self, register: Register) -> Option<u16> {
        self.iter().find(|note| note.0 == register).map(|(_, value)| value)
    }
}
