//! Reading back the settings that both families have.

use core::fmt;
use core::ops::Deref;

use super::regions::{NEVER, Regions};
use super::{DataOutput, Steering};

/// The getters that both families have, followed by a family's own. `$getters` is the family's
/// macro that makes methods of these rows, each of which names a reader and what it is to read.
#[doc(hidden)]
#[macro_export]
macro_rules! __adi_getters {
    ($getters:ident! { $($own:tt)* }) => {
        $getters! {
            /// The VGA's code.
            gain_code() -> u16 = get(CCDGAIN) as code => code;
            /// The black level's code.
            black_level_code() -> u16 = get(REFBLACK) as code => code;
            /// Whether the black-level loop runs.
            black_clamp() -> bool = mode(DISBLACK) as bit => bit == 0;
            /// Whether the PxGA is on.
            pxga_enabled() -> bool = mode(ENABLEPXGA) as bit => bit == 1;
            /// Which pixel gets which PxGA gain.
            steering() -> $crate::adi::Steering = mode(STEERING) as code =>
                $crate::internal::adi::read::steering(code);
            /// What the data pins do.
            data_output() -> $crate::adi::DataOutput = mode(OUTPUTLAT_TRISTATEOUT) as code =>
                $crate::internal::adi::read::data_output(code);
            /// Whether the clock and data outputs run.
            outputs_enabled() -> bool = get(OUT_CONT) as bit => bit == 1;
            /// Whether H1 and H2 are inverted, and on an AD984x H3 and H4 with them.
            h1_inverted() -> bool = get(H1POL) as bit => bit == 1;
            /// Whether the reset gate is inverted.
            rg_inverted() -> bool = get(RGPOL) as bit => bit == 1;
            /// An output's drive code.
            drive_code(output: $crate::adi::Output) -> u16 = get(drive(output)) as code => code;
            $($own)*
        }
    };
}

/// The mode of a three-bit code.
pub const fn steering(code: u16) -> Steering {
    use Steering::*;
    let [three, four] = [[ThreeColor, ThreeColorII], [FourColor, FourColorII]];
    let modes = [[Off, MosaicSeparate], [MosaicInterlaced, MosaicRepeat], three, four];
    modes[code as usize / 2 % 4][code as usize % 2]
}

/// The mode of `outputlat` and `tristateout`. With both set, the pins are not driven.
pub const fn data_output(code: u16) -> DataOutput {
    match code {
        0 => DataOutput::Latched,
        1 => DataOutput::Transparent,
        _ => DataOutput::ThreeState,
    }
}

/// A signal's regions, as a slice that a builder takes.
#[derive(Clone, Copy)]
pub struct RegionList<T> {
    regions: [T; Regions::MAX],
    len: usize,
}

impl<T: Copy> RegionList<T> {
    /// Asks `start` for the first line of regions 1 to 3, and `region` for each that is in use.
    pub fn read<E>(
        start: impl Fn(usize) -> Result<u16, E>,
        region: impl Fn(usize, u16) -> Result<T, E>,
    ) -> Result<Self, E> {
        let mut list = Self { regions: [region(0, 0)?; Regions::MAX], len: 1 };
        for index in 1..Regions::MAX {
            if let line @ ..NEVER = start(index)? {
                list.regions[list.len % Regions::MAX] = region(index, line)?;
                list.len += 1;
            }
        }
        Ok(list)
    }
}

impl<T> Deref for RegionList<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        self.regions.get(..self.len).unwrap_or_default()
    }
}

impl<T: fmt::Debug> fmt::Debug for RegionList<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.deref().fmt(f)
    }
}
