//! Frames over three GPIOs.

use core::num::NonZeroU8;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;

use crate::{Frame, Level, Limits, Nanos, Transport};

/// The longest minimum in any part's serial timing table: the VSP226x's clock pulse. Three of
/// these also exceed the longest minimum clock period, 100 ns.
const MIN_PAUSE_NS: u32 = 40;

/// A transport over three GPIOs and a delay, blocking or async.
///
/// It pauses for 40 ns after each pin change and holds the data across both clock edges, which
/// meets the serial timing of every part. The pins may start at any level, and must share an
/// error type.
#[derive(Debug)]
pub struct BitBang<Clock, Data, Latch, Delay> {
    clock: Clock,
    data: Data,
    latch: Latch,
    delay: Delay,
    limits: Limits,
    pause_ns: u32,
    idle_high: bool,
}

#[derive(Clone, Copy)]
enum Move {
    Clock { pulse: bool },
    Data(bool),
    Latch(bool),
}

/// The pin changes of a frame, up to the latch's final rise.
fn moves(frame: Frame<'_>) -> impl Iterator<Item = [Move; 3]> {
    // The latch goes first, so that the chip ignores the edge that parks the clock.
    let opening = [Move::Latch(true), Move::Clock { pulse: false }, Move::Latch(false)];
    let bit = |bit| [Move::Data(bit), Move::Clock { pulse: true }, Move::Clock { pulse: false }];
    core::iter::once(opening).chain(frame.bits().map(bit))
}

impl<Clock, Data, Latch, Delay> BitBang<Clock, Data, Latch, Delay> {
    /// Wraps the pins on SCK, SDATA and SL (SCLK, SDIN or SDATA, and CS or SLOAD on the TI parts)
    /// and a delay, or a `&mut` to each.
    pub const fn new(clock: Clock, data: Data, latch: Latch, delay: Delay) -> Self {
        let limits = Limits::EXACT_BITS;
        Self { clock, data, latch, delay, limits, pause_ns: MIN_PAUSE_NS, idle_high: false }
    }

    /// Sends at most `words` register words in a frame. `NonZeroU8::MIN` turns bursts off.
    #[must_use]
    pub const fn with_max_burst(mut self, words: NonZeroU8) -> Self {
        self.limits = self.limits.with_max_burst(words);
        self
    }

    /// Lengthens the pause after each pin change by `extra`, for long wires or level shifters.
    #[must_use]
    pub const fn with_extra_pause(mut self, extra: Nanos) -> Self {
        self.pause_ns = MIN_PAUSE_NS.saturating_add(extra.get());
        self
    }

    /// Sets where the clock rests between bits: low, unless this is a TLV990-40 with SCKP low.
    #[doc(alias = "SCKP")]
    #[must_use]
    pub const fn with_idle_clock(mut self, level: Level) -> Self {
        self.idle_high = matches!(level, Level::High);
        self
    }

    /// Gives the pins and the delay back.
    pub fn release(self) -> (Clock, Data, Latch, Delay) {
        (self.clock, self.data, self.latch, self.delay)
    }
}

impl<Clock, Data, Latch, Delay> BitBang<Clock, Data, Latch, Delay>
where
    Clock: OutputPin,
    Data: OutputPin<Error = Clock::Error>,
    Latch: OutputPin<Error = Clock::Error>,
{
    fn make(&mut self, next: Move) -> Result<(), Clock::Error> {
        match next {
            Move::Clock { pulse } => self.clock.set_state((pulse != self.idle_high).into()),
            Move::Data(high) => self.data.set_state(high.into()),
            Move::Latch(high) => self.latch.set_state(high.into()),
        }
    }
}

impl<Clock, Data, Latch, Delay> Transport for BitBang<Clock, Data, Latch, Delay>
where
    Clock: OutputPin,
    Data: OutputPin<Error = Clock::Error>,
    Latch: OutputPin<Error = Clock::Error>,
    Delay: DelayNs,
{
    type Error = Clock::Error;

    fn send(&mut self, frame: Frame<'_>) -> Result<(), Self::Error> {
        for three in moves(frame) {
            for next in three {
                self.make(next)?;
                self.delay.delay_ns(self.pause_ns);
            }
        }
        self.make(Move::Latch(true))
    }

    fn limits(&self) -> Limits {
        self.limits
    }
}

#[cfg(feature = "async")]
impl<Clock, Data, Latch, Delay> crate::AsyncTransport for BitBang<Clock, Data, Latch, Delay>
where
    Clock: OutputPin,
    Data: OutputPin<Error = Clock::Error>,
    Latch: OutputPin<Error = Clock::Error>,
    Delay: embedded_hal_async::delay::DelayNs,
{
    type Error = Clock::Error;

    async fn send_async(&mut self, frame: Frame<'_>) -> Result<(), Self::Error> {
        for three in moves(frame) {
            for next in three {
                self.make(next)?;
                self.delay.delay_ns(self.pause_ns).await;
            }
        }
        self.make(Move::Latch(true))
    }

    fn limits_async(&self) -> Limits {
        self.limits
    }
}
