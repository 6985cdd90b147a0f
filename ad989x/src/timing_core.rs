//! Restarting the timing core when its clock comes back or changes.
//!
//! This follows what the chip is sent, and not what is wanted, so a change that is undone in time
//! resets nothing.

use afe_common::Nanos;
use afe_common::internal::burst::{BurstShadow, Field};

use crate::PowerMode;
use crate::map::{Places, WORDS};
use crate::registers::{CLIDIVIDE, OPRMODE, POWERDOWN, Register, TGCORE_RSTB};

/// From leaving power-down 3 to the reset. Derived from the AD9923A.
const OSCILLATOR_START: Nanos = Nanos::us(500);

#[derive(Debug)]
pub struct TimingCore {
    /// Whether OPRMODE or CLIDIVIDE may have a change on its way.
    is_watched: bool,
    is_stopped: bool,
    is_divided: bool,
    is_starting: bool,
}

impl TimingCore {
    pub const EMPTY: Self =
        Self { is_watched: false, is_stopped: false, is_divided: false, is_starting: false };

    pub const fn watch(&mut self) {
        self.is_watched = true;
    }

    /// Whether a change to this power mode needs a `watch`.
    pub const fn minds(&self, mode: PowerMode) -> bool {
        self.is_stopped || matches!(mode, PowerMode::PowerDown3)
    }

    /// Whether it must hear of the next frame.
    pub const fn is_busy(&self) -> bool {
        self.is_watched | self.is_starting
    }

    /// A power-up resets the core anyway, but the chip may have been left in power-down 3.
    pub fn forget(&mut self, places: &Places, words: &BurstShadow<WORDS>) {
        let wanted = |register| places.field(register).filter(|&field| words.is_pending(field));
        let is_divided = wanted(CLIDIVIDE).is_some_and(|field| words.get(field) == 1);
        let is_stopped = wanted(OPRMODE).is_some();
        *self = Self { is_watched: true, is_stopped, is_divided, is_starting: false };
    }

    /// The wait before the next frame.
    pub fn pause(&self, words: &BurstShadow<WORDS>) -> Option<Nanos> {
        (self.is_starting && !words.owes_half()).then_some(OSCILLATOR_START)
    }

    #[inline(always)]
    pub const fn before_frame(&mut self, words: &BurstShadow<WORDS>) {
        self.is_starting &= words.owes_half();
    }

    #[inline(always)]
    pub fn after_frame(&mut self, places: &Places, words: &mut BurstShadow<WORDS>) {
        if self.is_watched {
            self.follow(places, words);
        }
    }

    #[inline(never)]
    fn follow(&mut self, places: &Places, words: &mut BurstShadow<WORDS>) {
        // The low six bits on the chip, unless a change has yet to be sent.
        let held = |register: Register| match places.field(register) {
            Some(field) if words.is_pending(field) => None,
            field => Some(field.map_or(0, |field| words.get(field))),
        };
        let stopped = held(OPRMODE).map(|mode| POWERDOWN.of(mode) == PowerMode::PowerDown3 as u16);
        let divided = held(CLIDIVIDE).map(|bit| bit == 1);
        let woke = self.is_stopped && stopped == Some(false);
        let needs_reset = woke || divided == Some(!self.is_divided);
        self.is_watched = stopped.is_none() || divided.is_none();
        self.is_stopped = stopped.unwrap_or(self.is_stopped);
        self.is_divided = divided.unwrap_or(self.is_divided);

        if let (true, Some(reset)) = (needs_reset, places.field(TGCORE_RSTB)) {
            self.is_starting |= woke;
            // A reset that has yet to end serves. Marking it again could put its end first.
            if !words.is_pending(Field { slot: reset.slot + 1, ..reset }) {
                words.mark(reset.slot.into());
                words.mark(usize::from(reset.slot) + 1);
            }
        }
    }
}
