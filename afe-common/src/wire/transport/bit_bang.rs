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
/// It pauses for 40 ns round each clock edge and holds the data across both, which meets the serial
/// timing of every part. The pins may start at any level, and must share an error type.
///
/// # Choosing the delay
///
/// | Platform | Delay |
/// |---|---|
/// | A pin write can take less than 40 ns | One that waits 40 ns or a little more, such as a cycle count |
/// | Every pin write takes 40 ns or more, as through Linux or an I/O expander | [`NoPause`]. A sleep on Linux lasts a thousand times what is asked |
/// | The delay rounds down to microseconds, as nrf-hal's `Timer` does, and hangs on zero | That one, with an [extra pause](Self::with_extra_pause) of 960 ns or more |
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct BitBang<Clock, Data, Latch, Delay> {
    clock: Clock,
    data: Data,
    latch: Latch,
    delay: Delay,
    limits: Limits,
    pause_ns: u32,
    idle_high: bool,
}

/// A delay that returns at once, for a [`BitBang`] whose every pin write takes 40 ns or more.
///
/// Do not pass it to [`Wake::send`](crate::Wake::send), which needs a real wait.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct NoPause;

impl DelayNs for NoPause {
    #[inline]
    fn delay_ns(&mut self, _: u32) {}
}

#[cfg(feature = "async")]
impl embedded_hal_async::delay::DelayNs for NoPause {
    async fn delay_ns(&mut self, _: u32) {}
}

/// [`Frame::bits`] from a shift register, which takes fewer instructions than indexing.
#[inline(always)]
fn bits(frame: Frame<'_>) -> impl Iterator<Item = bool> {
    let (mut bytes, mut shifter) = (frame.bytes().iter(), 0_u32);
    (0..frame.bit_len()).map(move |sent| {
        shifter <<= 1;
        if sent % 8 == 0 {
            shifter = bytes.next().map_or(0, |&byte| u32::from(byte) << 24);
        }
        shifter >> 31 == 1
    })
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

    /// Lengthens each pause by `extra`, for long wires or level shifters.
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

impl<Clock: OutputPin, Data, Latch, Delay> BitBang<Clock, Data, Latch, Delay> {
    #[inline(always)]
    fn pulse_clock(&mut self) -> Result<(), Clock::Error> {
        self.clock.set_state((!self.idle_high).into())
    }

    #[inline(always)]
    fn rest_clock(&mut self) -> Result<(), Clock::Error> {
        self.clock.set_state(self.idle_high.into())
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
        // A broken frame may have ended on a clock edge. The latch then goes first, so that the
        // chip ignores the edge that parks the clock.
        self.delay.delay_ns(self.pause_ns);
        self.latch.set_high()?;
        self.delay.delay_ns(self.pause_ns);
        self.rest_clock()?;
        self.delay.delay_ns(self.pause_ns);
        self.latch.set_low()?;
        for bit in bits(frame) {
            self.data.set_state(bit.into())?;
            self.delay.delay_ns(self.pause_ns);
            self.pulse_clock()?;
            self.delay.delay_ns(self.pause_ns);
            self.rest_clock()?;
            self.delay.delay_ns(self.pause_ns);
        }
        self.latch.set_high()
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
        // A broken frame may have ended on a clock edge. The latch then goes first, so that the
        // chip ignores the edge that parks the clock.
        self.delay.delay_ns(self.pause_ns).await;
        self.latch.set_high()?;
        self.delay.delay_ns(self.pause_ns).await;
        self.rest_clock()?;
        self.delay.delay_ns(self.pause_ns).await;
        self.latch.set_low()?;
        for bit in bits(frame) {
            self.data.set_state(bit.into())?;
            self.delay.delay_ns(self.pause_ns).await;
            self.pulse_clock()?;
            self.delay.delay_ns(self.pause_ns).await;
            self.rest_clock()?;
            self.delay.delay_ns(self.pause_ns).await;
        }
        self.latch.set_high()
    }

    fn limits_async(&self) -> Limits {
        self.limits
    }
}
