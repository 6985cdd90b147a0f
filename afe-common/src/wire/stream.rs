//! A power-up sequence encoded at compile time.

use core::num::NonZeroU8;

use crate::error::check::{self, Unit};
use crate::wire::frame::MAX_BYTES;
use crate::{Error, Frame, Limits, Transport};

/// Turns a `const` config into a [`Stream`] at compile time.
///
/// Write `stream!(CONFIG)`, or `stream!(CONFIG, max_burst = 4)` for a transport with capped bursts.
#[macro_export]
macro_rules! stream {
    ($config:expr $(,)?) => {
        $crate::stream!($config, max_burst = u8::MAX)
    };
    ($config:expr, max_burst = $words:expr $(,)?) => {{
        const AFE_STREAM_CAP: ::core::num::NonZeroU8 =
            ::core::num::NonZeroU8::new($words).expect("max_burst is 0; allowed: 1 to 255");
        const AFE_STREAM_LEN: usize =
            $config.record($crate::internal::Recording::<0>::new(AFE_STREAM_CAP)).size();
        const AFE_STREAM: &$crate::internal::Recording<AFE_STREAM_LEN> =
            &$config.record($crate::internal::Recording::new(AFE_STREAM_CAP));
        const { AFE_STREAM.stream() }
    }};
}

/// A ready-encoded power-up sequence, for firmware with no flash to spare for the driver. Make one
/// with [`stream!`](crate::stream!).
///
/// It holds the frames that the driver would send over SPI. Every transport sends them in whole
/// bytes, and the chip drops the padding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Stream {
    /// Each frame's length in bytes, then the frame.
    bytes: &'static [u8],
    longest_burst: u8,
}

impl Stream {
    /// Sends every frame. After an error, send it again from the start.
    ///
    /// It refuses a transport whose burst cap is below the stream's longest burst.
    #[inline]
    pub fn send<T: Transport>(mut self, transport: &mut T) -> Result<(), Error<T::Error>> {
        self.check_fits(transport.limits())?;
        let mut staging = [FILLER; MAX_BYTES / 2];
        while let Some(frame) = self.next_frame() {
            transport.send(stage(frame, &mut staging)).map_err(Error::Bus)?;
        }
        Ok(())
    }

    /// As [`send`](Self::send).
    #[cfg(feature = "async")]
    pub async fn send_async<T: crate::AsyncTransport>(
        mut self,
        transport: &mut T,
    ) -> Result<(), Error<T::Error>> {
        self.check_fits(transport.limits_async())?;
        let mut staging = [FILLER; MAX_BYTES / 2];
        while let Some(frame) = self.next_frame() {
            transport.send_async(stage(frame, &mut staging)).await.map_err(Error::Bus)?;
        }
        Ok(())
    }

    #[inline]
    fn check_fits(self, limits: Limits) -> Result<(), crate::Invalid> {
        let (longest, cap) = (self.longest_burst.into(), limits.max_burst.into());
        check::range("the stream's longest burst", longest, 1, cap, Unit::Count)
    }

    #[inline]
    fn next_frame(&mut self) -> Option<&'static [u8]> {
        let (&len, rest) = self.bytes.split_first()?;
        let frame;
        (frame, self.bytes) = rest.split_at_checked(len.into())?;
        Some(frame)
    }
}

/// Two unequal bytes, so that filling a buffer with them does not link `memset`.
const FILLER: [u8; 2] = [1, 0];

/// Copies a frame to RAM, because some DMA engines cannot read flash.
#[inline(always)]
fn stage<'a>(frame: &[u8], staging: &'a mut [[u8; 2]; MAX_BYTES / 2]) -> Frame<'a> {
    let bytes = &mut staging.as_flattened_mut()[..frame.len().min(MAX_BYTES)];
    for (copy, &byte) in bytes.iter_mut().zip(frame) {
        // Keeps the loop from becoming a call to `memcpy`, which is larger than a whole stream.
        *copy = core::hint::black_box(byte);
    }
    Frame { bytes, bit_len: 8 * bytes.len() }
}

/// A stream being made. One of size 0 keeps nothing, and measures the size needed.
#[derive(Debug)]
pub struct Recording<const SIZE: usize> {
    bytes: [u8; SIZE],
    size: usize,
    limits: Limits,
    longest_burst: u8,
}

impl<const SIZE: usize> Recording<SIZE> {
    /// An empty recording.
    pub const fn new(max_burst: NonZeroU8) -> Self {
        let limits = Limits::WHOLE_BYTES.with_max_burst(max_burst);
        Self { bytes: [0; SIZE], size: 0, limits, longest_burst: 1 }
    }

    /// The limits to plan for.
    pub const fn limits(&self) -> Limits {
        self.limits
    }

    /// Appends a frame of `words` register words.
    pub const fn push(&mut self, frame: Frame<'_>, words: u8) {
        if words > self.longest_burst {
            self.longest_burst = words;
        }
        let mut rest = frame.bytes;
        self.push_byte(rest.len() as u8);
        while let [byte, tail @ ..] = rest {
            self.push_byte(*byte);
            rest = tail;
        }
    }

    const fn push_byte(&mut self, byte: u8) {
        if self.size < SIZE {
            self.bytes[self.size] = byte;
        }
        self.size += 1;
    }

    /// The bytes pushed.
    pub const fn size(&self) -> usize {
        self.size
    }

    /// The finished stream.
    pub const fn stream(&'static self) -> Stream {
        Stream { bytes: &self.bytes, longest_burst: self.longest_burst }
    }
}
