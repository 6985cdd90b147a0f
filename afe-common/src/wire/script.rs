//! Replaying a recorded list of writes.

use super::replay::next_burst;
use crate::error::{attempt, check};
use crate::wire::buffer::{BurstBuffer, WordBuffer};
use crate::wire::frame::Framing;
use crate::{Error, Frame, Invalid, Limits, Part, Transport};

/// A list of `(address, data)` writes to replay in order, such as the boot sequence that
/// `afe decode --format rust` prints from a working board.
///
/// It needs no driver and no register map, and checks only that each word fits the part's frame.
/// On the ADI parts, writes to rising addresses are joined into bursts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Script<'a> {
    framing: Framing,
    writes: &'a [(u16, u16)],
}

impl<'a> Script<'a> {
    /// Checks `writes` for the part `P`.
    pub const fn new<P: Part>(writes: &'a [(u16, u16)]) -> Result<Self, Invalid> {
        let framing = P::FRAMING;
        let mut i = 0;
        while i < writes.len() {
            let (address, data) = writes[i];
            attempt!(check::indexed(
                check::at_most("script address", address, framing.max_address()),
                i
            ));
            attempt!(check::indexed(check::at_most("script data", data, framing.max_data()), i));
            i += 1;
        }
        Ok(Self { framing, writes })
    }

    /// Sends every write. After an error, send it again from the start.
    pub fn send<T: Transport>(mut self, transport: &mut T) -> Result<(), Error<T::Error>> {
        let mut buffers = (WordBuffer::new(), BurstBuffer::new());
        while let Some(frame) = self.next_frame(transport.limits(), &mut buffers) {
            transport.send(frame).map_err(Error::Bus)?;
        }
        Ok(())
    }

    /// As [`send`](Self::send).
    #[cfg(feature = "async")]
    pub async fn send_async<T: crate::AsyncTransport>(
        mut self,
        transport: &mut T,
    ) -> Result<(), Error<T::Error>> {
        let mut buffers = (WordBuffer::new(), BurstBuffer::new());
        while let Some(frame) = self.next_frame(transport.limits_async(), &mut buffers) {
            transport.send_async(frame).await.map_err(Error::Bus)?;
        }
        Ok(())
    }

    fn next_frame<'b>(
        &mut self,
        limits: Limits,
        (word, burst): &'b mut (WordBuffer, BurstBuffer),
    ) -> Option<Frame<'b>> {
        let (&(address, data), rest) = self.writes.split_first()?;
        if let Framing::Burst { address_bits } = self.framing {
            next_burst(&mut self.writes, address_bits, limits, burst);
            return Some(burst.frame());
        }
        word.set_word(address, data);
        self.writes = rest;
        Some(word.frame())
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Script<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Script {{ writes: {} }}", self.writes);
    }
}
