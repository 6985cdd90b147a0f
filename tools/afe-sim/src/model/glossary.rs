//! The names and meanings of a part's registers.

use std::panic::RefUnwindSafe;

use super::register::{Layout, Register};
use super::system::System;

/// As much of a part's model as it takes to put a write into words.
pub(crate) trait Glossary: Send + Sync + RefUnwindSafe {
    fn layout(&self) -> &Layout;

    /// A register's value in physical units, without the register's name. Any value can arrive.
    fn meaning(&self, register: &Register, value: u32, system: &System) -> String;
}
