//! What the driver crates build on. It is no part of the public API and changes freely: the
//! drivers pin this crate's exact version.

pub use crate::__front_end as front_end;
pub use crate::__serde_as_saved as serde_as_saved;
pub use crate::__show as show;
pub use crate::config::{Access, named, saved};
pub use crate::engine::change::change;
pub use crate::engine::link::{Link, Shadow};
pub use crate::engine::{burst, word};
pub use crate::error::index::{at, at_mut};
pub use crate::error::{attempt, check};
pub use crate::quantity::black_level::{black_level_scale, black_levels, level_of};
pub use crate::quantity::gain::law::{self as gain_laws, gain_of};
pub use crate::quantity::parse;
pub use crate::wire::buffer::{BurstBuffer, WordBuffer};
pub use crate::wire::frame::Framing;
pub use crate::wire::part::Sealed;
pub use crate::wire::replay::next_burst;
pub use crate::wire::stream::Recording;

/// What the AD984x and AD989x have in common.
pub mod adi {
    pub use crate::adi::regions::{NEVER, Regions, Sequence};
    pub use crate::adi::sampling::Sampling;
    pub use crate::{__adi_getters as getters, __adi_modes as modes, __adi_part as part};
    pub use crate::{__adi_setters as setters, __adi_settings as settings};

    #[allow(missing_docs)]
    pub mod drive {
        pub use crate::adi::drive::*;
    }
    #[allow(missing_docs)]
    pub mod edge {
        pub use crate::adi::edge::*;
    }
    #[allow(missing_docs)]
    pub mod read {
        pub use crate::adi::getters::*;
    }
    #[allow(missing_docs)]
    pub mod pxga {
        pub use crate::adi::pxga::*;
    }
}
