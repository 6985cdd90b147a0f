//! The register codings that the AD984x and AD989x have in common.

pub mod drive;
pub mod edge;
pub mod pxga;
mod regions;

pub use regions::{NEVER, Regions, Sequence};

use super::black_level_scale;
use crate::{BlackLevelScale, Hertz, Lsb};

/// The top rate of SCK.
pub const MAX_SPI_CLOCK: Hertz = Hertz::mhz(10);
/// The clamp of the AD9848 and AD9891: 0 to 63.75 LSB.
pub const CLAMP_10_BIT: BlackLevelScale =
    black_level_scale(Lsb::new(0), Lsb::from_quarters(1), 255);
/// The clamp of the AD9849 and AD9895: 0 to 255 LSB.
pub const CLAMP_12_BIT: BlackLevelScale = black_level_scale(Lsb::new(0), Lsb::new(1), 255);
