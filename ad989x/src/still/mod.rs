//! A still capture: its description, and the sequencer that takes it.

mod description;
mod sequencer;
mod step;

pub use description::Still;
pub use sequencer::{Sequencer, busy};
pub use step::StillStep;
