//! The shadows of a chip's registers, and the loops that send what the chip lacks.

pub mod burst;
pub mod change;
pub mod front_end;
pub mod link;
pub mod wake;
pub mod word;
