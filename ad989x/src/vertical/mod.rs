//! "Vertical Timing Generation": sequences make regions, and regions make a field.

mod field;
mod gates;
mod outline;
mod plan;
mod region;
mod sequence;
mod shapes;

pub use field::Field;
pub use gates::SensorGates;
pub use region::Region;
pub use sequence::Sequence;

/// V1 to V4.
const OUTPUTS: usize = 4;
