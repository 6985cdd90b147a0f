//! The machinery under the driver crates. It is no part of the public API and changes freely: the
//! drivers pin this crate's exact version.

pub mod adi;
pub mod burst;
pub mod check;
mod link;
pub mod word;

pub use crate::__attempt as attempt;
pub use crate::black_level::{black_level_scale, level_of};
pub use crate::frame::{FrameBuffer, Framing};
pub use crate::stream::Recording;
pub use link::{Link, Shadow};

use crate::{Change, FrontEnd, GainLaw, Invalid};

/// Keeps [`Part`](crate::Part) and [`FrontEnd`] to this family of crates.
pub trait Sealed {}

/// What a setter returns once it has staged its change, or refused it.
pub fn change<A: FrontEnd, V>(afe: &mut A, outcome: Result<V, Invalid>) -> Change<'_, A, V> {
    Change { afe, outcome }
}

/// A setter built on [`FrontEnd::update`], which returns what `read` finds in the new settings.
pub fn update_and_read<A: FrontEnd, V>(
    afe: &mut A,
    edit: impl FnOnce(A::Builder) -> A::Builder,
    read: impl FnOnce(&A::Config) -> V,
) -> Change<'_, A, V> {
    let shadow = &mut afe.link_mut().shadow;
    let outcome =
        shadow.edited(edit).and_then(|config| shadow.load(&config).map(|()| read(&config)));
    change(afe, outcome)
}

/// The gain laws of the parts.
pub mod gain_laws {
    pub use crate::gain::law::{AD984X_PXGA, AD984X_VGA, AD989X_PXGA, AD989X_VGA, TLV990, VSP226X};
}

/// The gain of a code that may have come from a raw write: one past the end counts as the last.
#[inline(always)]
pub const fn gain_of(law: GainLaw, code: u16) -> crate::Gain {
    match law.gain(code) {
        Ok(gain) => gain,
        Err(_) => law.max(),
    }
}
