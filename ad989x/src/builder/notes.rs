//! The first few registers that an update sets, kept apart so that it costs what it changes.

use crate::registers::Register;

/// Registers and their values, each once. None takes part in a rule of the clamps, the field or the
/// shutter.
#[derive(Clone, Copy)]
pub struct Notes(pub(super) [(Register, u16); 4]);

const NO_REGISTER: Register = Register(usize::MAX);

impl Notes {
    pub const NONE: Self = Self([(NO_REGISTER, 0); 4]);

    /// `None` if there is no room. It uses no index, so that the compiler can follow each note.
    #[inline(always)]
    pub const fn with(self, register: Register, value: u16) -> Option<Self> {
        let new = (register, value);
        match self.0 {
            [(same, _), b, c, d] if same.0 == register.0 => Some(Self([new, b, c, d])),
            [a, (same, _), c, d] if same.0 == register.0 => Some(Self([a, new, c, d])),
            [a, b, (same, _), d] if same.0 == register.0 => Some(Self([a, b, new, d])),
            [a, b, c, (NO_REGISTER, _)] => Some(Self([new, a, b, c])),
            _ => None,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (Register, u16)> {
        self.0.iter().copied().take_while(|note| note.0 != NO_REGISTER)
    }

    pub fn get(&self, register: Register) -> Option<u16> {
        self.iter().find(|note| note.0 == register).map(|(_, value)| value)
    }
}
