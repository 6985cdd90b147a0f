//! Section 2.9, "Black-Level Clamp Loop and 10-Bit DAC".

use core::num::NonZeroU32;

use afe_common::internal::check::{self, Unit};
use afe_common::{Invalid, Nanos, Picofarads};

/// The control DAC's least and greatest currents.
const MIN_NANOAMPS: u64 = 150;
const MAX_PICOAMPS: u32 = 153_000_000;
/// The factor in equation 1.
const LOOP_GAIN: u64 = 16_384;

/// How fast the black-level clamp settles with a given capacitor on COB. The data manuals suggest
/// 100 nF to 220 nF: a larger one is quieter but slower.
///
/// ```
/// # use vsp226x::*;
/// const CLAMP: ClampLoop = checked!(ClampLoop::new(Picofarads::nf(100)));
/// assert_eq!(CLAMP.time_constant(), Nanos::new(40_690));
/// assert_eq!(CLAMP.slew_volts_per_second(), 1530);
/// ```
#[doc(alias = "COB")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ClampLoop {
    picofarads: NonZeroU32,
}

impl ClampLoop {
    /// The loop with this capacitor, which must not be zero.
    pub const fn new(capacitor: Picofarads) -> Result<Self, Invalid> {
        match NonZeroU32::new(capacitor.get()) {
            Some(picofarads) => Ok(Self { picofarads }),
            None => {
                Err(check::bad_value("COB capacitor", 0, Unit::Picofarads, "the loop needs one"))
            }
        }
    }

    /// The time constant for a small error, counted while CPOB is active. Rounded down.
    pub const fn time_constant(self) -> Nanos {
        Nanos::new((self.picofarads.get() as u64 * 1_000_000 / (LOOP_GAIN * MIN_NANOAMPS)) as u32)
    }

    /// How fast COB moves for an error that saturates the control DAC. Rounded down.
    pub const fn slew_volts_per_second(self) -> u32 {
        MAX_PICOAMPS / self.picofarads.get()
    }
}
