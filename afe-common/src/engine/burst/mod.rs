//! The shadow of a chip that takes bursts of six-bit words: both ADI families.
//!
//! A [`Layout`] lists the chip's words in the order of its power-up sequence, so a power-up and an
//! update are the same job: send the marked words from first to last, in the cheapest frames.
//! PREVENTUPDATE is in the list twice, as a 1 before the settings and as a 0 after them.

mod image;
mod layout;
mod plan;
mod shadow;

pub use image::{Field, Image};
pub use layout::{Layout, Slot};
pub use shadow::BurstShadow;
