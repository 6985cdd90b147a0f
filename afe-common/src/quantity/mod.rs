//! Physical quantities in integers, and the laws that tie them to register codes.

pub mod black_level;
pub mod exposure;
pub mod gain;
pub mod logic;
pub mod parse;
pub mod signal;
pub mod units;
