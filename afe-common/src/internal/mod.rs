//! The machinery under the driver crates. It is no part of the public API and changes freely: the
//! drivers pin this crate's exact version.

pub mod adi;
pub mod burst;
pub mod check;
mod link;
pub mod word;

pub use crate::__attempt as attempt;
pub use crate::__front_end as front_end;
pub use crate::black_level::{black_level_scale, level_of};
pub use crate::frame::{FrameBuffer, Framing};
pub use crate::stream::Recording;
pub use link::{Link, Shadow};

use crate::{Change, FrontEnd, GainLaw, Invalid};

/// Keeps [`Part`](crate::Part) and [`FrontEnd`] to this family of crates.
pub trait Sealed {}

/// Implements [`FrontEnd`] for a driver crate's `Driver`, which holds nothing but its `link`.
#[doc(hidden)]
#[macro_export]
macro_rules! __front_end {
    ($part:ty $(where $p:ident: $family:ident)?) => {
        impl<$($p,)? T> $crate::internal::Sealed for Driver<$($p,)? T> {}

        impl<$($p: $family,)? T> $crate::FrontEnd for Driver<$($p,)? T> {
            type Part = $part;
            type Config = Config<$($p)?>;
            type Builder = Builder<$($p)?>;
            type Transport = T;
            type Shadow = Shadow<$($p)?>;

            fn link(&self) -> &Link<Self::Shadow, T> {
                &self.link
            }

            fn link_mut(&mut self) -> &mut Link<Self::Shadow, T> {
                &mut self.link
            }

            fn into_link(self) -> Link<Self::Shadow, T> {
                self.link
            }
        }
    };
}

/// Indexing with no path to a panic.
pub const fn at<T>(items: &[T], index: usize) -> Option<&T> {
    match items.split_at_checked(index) {
        Some((_, rest)) => rest.first(),
        None => None,
    }
}

/// As [`at`].
pub const fn at_mut<T>(items: &mut [T], index: usize) -> Option<&mut T> {
    match items.split_at_mut_checked(index) {
        Some((_, rest)) => rest.first_mut(),
        None => None,
    }
}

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
