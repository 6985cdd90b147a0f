//! Refusals, the range checks that make them, and their messages.

pub mod check;
pub mod index;
pub mod invalid;
pub mod text;

pub use crate::__attempt as attempt;
