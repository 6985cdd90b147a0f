//! Serial frames, and what carries them to the pins.

pub mod buffer;
pub mod frame;
pub mod part;
pub mod replay;
pub mod script;
pub mod stream;
pub mod transport;
