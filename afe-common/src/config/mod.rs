//! What every family's settings can do besides reach the chip: be saved, named and printed.

pub mod named;
pub mod saved;
mod show;

use crate::{Invalid, NamedRegister};

/// The part of a family's shadow that [`FrontEnd`](crate::FrontEnd) saves and names.
///
/// A method that fails leaves the shadow as it was.
pub trait Access {
    /// `[u8; SAVED_LEN]`.
    type Saved: AsRef<[u8]> + Copy + core::fmt::Debug + Eq;
    /// One past the last index that can have a register.
    const REGISTERS: usize;

    /// The wanted settings, if [`restore`](Self::restore) would take them.
    fn save(&self) -> Result<Self::Saved, Invalid>;
    /// Stages saved settings.
    fn restore(&mut self, bytes: &[u8]) -> Result<(), Invalid>;

    /// A register that is a setting, with its wanted value.
    fn register(&self, index: usize) -> Option<NamedRegister>;
    /// Where to look for a name first, if there are too many registers to try each.
    fn likely_index(_name: &str) -> Option<usize> {
        None
    }
    /// Stages a value that fits that register, if it keeps the rules that it touches.
    fn set_register(&mut self, index: usize, value: u16) -> Result<(), Invalid>;
}
