//! The register codings that the AD984x and AD989x have in common.

pub mod drive;
pub mod edge;
pub mod pxga;
mod regions;

pub use regions::{NEVER, Regions, Sequence};
