//! The shadow of a chip that takes bursts of six-bit words: both ADI families.
//!
//! A [`Layout`] lists the chip's words in the order of its power-up sequence, so a power-up and an
//! update are the same job: a round that sends the marked words from first to last. PREVENTUPDATE
//! is in the list twice, as a 1 before the settings and as a 0 after them. Those two words are
//! never marked: the shadow sends them round whatever needs a hold.

mod cut;
mod image;
mod layout;
mod shadow;

pub use image::{Field, Image};
pub use layout::{Layout, Slot};
pub use shadow::BurstShadow;
