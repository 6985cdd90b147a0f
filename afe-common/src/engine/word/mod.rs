//! The register image and shadow of the TI parts, which take one ten-bit word a serial frame.
//!
//! `N` is one past the highest address, and at most 32. A set of registers is a mask with a bit for
//! each address.

mod image;
mod shadow;
mod table;

pub use image::{Field, Image, bit, bits, word};
pub use shadow::WordShadow;
pub use table::{Row, Table};
