//! A byte-wide, MSB-first, mode 0 SPI controller, as a device and as a bare bus.
//!
//! Each operation is written once, as a future. The blocking traits poll it to its end.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use embedded_hal::delay::DelayNs;
use embedded_hal::spi::{ErrorType, Operation};

use super::shifter::Shifter;
use super::{Bench, BusError, Fault, Moment, yield_now};

/// The bits that an operation sends. The chip drives no data back, so all that is read is zero.
fn exchange(operation: &mut Operation<'_, u8>) -> Vec<bool> {
    let (mut sent, read): (Vec<u8>, &mut [u8]) = match operation {
        Operation::Write(write) => (write.to_vec(), &mut []),
        Operation::Read(read) => (Vec::new(), read),
        Operation::Transfer(read, write) => (write.to_vec(), read),
        Operation::TransferInPlace(both) => (both.to_vec(), both),
        Operation::DelayNs(_) => (Vec::new(), &mut []),
    };
    read.fill(0);
    sent.resize(sent.len().max(read.len()), 0);
    sent.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1)).collect()
}

fn block_on(operation: impl Future<Output = Result<(), BusError>>) -> Result<(), BusError> {
    let mut operation = pin!(operation);
    loop {
        if let Poll::Ready(result) =
            operation.as_mut().poll(&mut Context::from_waker(Waker::noop()))
        {
            return result;
        }
    }
}

/// Turns a hang, which blocking callers see as a time-out, into a future that never ends.
async fn or_hang(operation: impl Future<Output = Result<(), BusError>>) -> Result<(), BusError> {
    match operation.await {
        Err(BusError::TimedOut) => std::future::pending().await,
        result => result,
    }
}

/// A blocking and async `SpiDevice<u8>`: mode 0, MSB first, with the latch as its select.
///
/// An async transaction yields before select falls, before each byte, before select rises and
/// after it. Dropped in between, it leaves select low, as real devices do, and the next
/// transaction's bits join the broken frame. An empty transaction just pulses select.
#[derive(Clone, Debug)]
pub struct BenchSpi {
    shifter: Shifter,
    select_per_byte: bool,
    max_transfer: usize,
}

impl BenchSpi {
    pub(super) fn new(bench: &Bench) -> Self {
        let shifter = Shifter::new(bench);
        Self { shifter, select_per_byte: false, max_transfer: usize::MAX }
    }

    /// Sets the clock rate.
    ///
    /// # Panics
    ///
    /// If `hz` is 0.
    #[must_use]
    pub fn clock_hz(self, hz: u32) -> Self {
        Self { shifter: self.shifter.at(hz), ..self }
    }

    /// Pulses select between bytes, as the hardware select of some controllers does.
    #[must_use]
    pub fn select_per_byte(self) -> Self {
        Self { select_per_byte: true, ..self }
    }

    /// Refuses buffers of more than `bytes` with [`BusError::TooLong`], as DMA engines do.
    #[must_use]
    pub fn max_transfer(self, bytes: usize) -> Self {
        Self { max_transfer: bytes, ..self }
    }

    /// Makes it a device on a bus like [`BenchSpiBus::dma_fifo`]. What a dropped or hung
    /// transaction leaves in the FIFO goes out ahead of the next one's bytes, and an empty
    /// transaction raises select without waiting for it.
    #[must_use]
    pub fn dma_fifo(self, bytes: usize) -> Self {
        Self { shifter: self.shifter.with_fifo(bytes), ..self }
    }

    async fn run(&self, operations: &mut [Operation<'_, u8>]) -> Result<(), BusError> {
        let shifter = &self.shifter;
        yield_now().await;
        let fault = shifter.bench.board().begin_operation();
        if fault.map(Fault::moment) == Some(Moment::Before) {
            return Fault::outcome(fault);
        }
        let buffers: Vec<_> = operations.iter_mut().map(exchange).collect();
        if buffers.iter().any(|buffer| buffer.len() / 8 > self.max_transfer) {
            return Err(BusError::TooLong);
        }

        let limit = Fault::bit_limit(fault);
        let mut sent = 0;
        shifter.set_select(false);
        for (operation, buffer) in operations.iter().zip(buffers) {
            if let Operation::DelayNs(ns) = operation {
                shifter.bench.delay().delay_ns(*ns);
            }
            for chunk in buffer.chunks(if self.select_per_byte { 8 } else { usize::MAX }) {
                if self.select_per_byte && (1..limit).contains(&sent) {
                    shifter.set_select(true);
                    shifter.set_select(false);
                }
                if sent <= limit {
                    shifter.send(chunk, limit - sent, fault).await;
                }
                sent += chunk.len();
            }
        }
        if !matches!(fault, Some(Fault::Hang(Moment::During(_)))) {
            yield_now().await;
            shifter.set_select(true);
            yield_now().await;
        }
        Fault::outcome(fault)
    }
}

impl ErrorType for BenchSpi {
    type Error = BusError;
}

impl embedded_hal::spi::SpiDevice for BenchSpi {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), BusError> {
        block_on(self.run(operations))
    }
}

impl embedded_hal_async::spi::SpiDevice for BenchSpi {
    async fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), BusError> {
        or_hang(self.run(operations)).await
    }
}

/// A blocking and async `SpiBus<u8>`: mode 0, MSB first, with no select of its own.
///
/// It is the slowest FIFO that embedded-hal allows: bits reach the pins only during `flush`, which
/// returns half a clock after the last edge. Async calls yield at their start, before each byte
/// that `flush` sends, and at their end.
#[derive(Clone, Debug)]
pub struct BenchSpiBus {
    shifter: Shifter,
    queue: Vec<bool>,
}

impl BenchSpiBus {
    pub(super) fn new(bench: &Bench) -> Self {
        Self { shifter: Shifter::new(bench), queue: Vec::new() }
    }

    /// Sets the clock rate.
    ///
    /// # Panics
    ///
    /// If `hz` is 0.
    #[must_use]
    pub fn clock_hz(self, hz: u32) -> Self {
        Self { shifter: self.shifter.at(hz), ..self }
    }

    /// Makes it a controller that DMA feeds through a FIFO of so many bytes, such as 8, driven in
    /// Embassy's style: a write ends when its last bit is out, and `flush` returns at once. A write
    /// that is dropped or hangs leaves the FIFO shifting, which goes on while time passes: during
    /// delays, pin writes and the start of the next write.
    #[must_use]
    pub fn dma_fifo(self, bytes: usize) -> Self {
        Self { shifter: self.shifter.with_fifo(bytes), ..self }
    }

    async fn enqueue(&mut self, mut operation: Operation<'_, u8>) -> Result<(), BusError> {
        yield_now().await;
        let fault = self.shifter.bench.board().begin_operation();
        let (bits, limit) = (exchange(&mut operation), Fault::bit_limit(fault));
        if self.shifter.fifo_bits == 0 {
            self.queue.extend(bits.into_iter().take(limit));
        } else if fault.map(Fault::moment) != Some(Moment::Before) {
            self.shifter.send(&bits, limit, fault).await;
            if !matches!(fault, Some(Fault::Hang(_))) {
                self.shifter.rest();
            }
        }
        yield_now().await;
        Fault::outcome(fault)
    }

    async fn drain(&mut self) -> Result<(), BusError> {
        if self.shifter.fifo_bits > 0 {
            return Fault::outcome(self.shifter.bench.board().begin_operation());
        }
        yield_now().await;
        let fault = self.shifter.bench.board().begin_operation();
        let mut left = self.queue.len().min(Fault::bit_limit(fault));
        while left > 0 {
            let bits = left.min(8);
            self.shifter.send(&self.queue[..bits], bits, None).await;
            self.queue.drain(..bits);
            left -= bits;
        }
        if let Some(Fault::Fail(_)) = fault {
            self.queue.clear();
        }
        self.shifter.rest();
        yield_now().await;
        Fault::outcome(fault)
    }
}

impl ErrorType for BenchSpiBus {
    type Error = BusError;
}

impl embedded_hal::spi::SpiBus for BenchSpiBus {
    fn read(&mut self, words: &mut [u8]) -> Result<(), BusError> {
        block_on(self.enqueue(Operation::Read(words)))
    }

    fn write(&mut self, words: &[u8]) -> Result<(), BusError> {
        block_on(self.enqueue(Operation::Write(words)))
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), BusError> {
        block_on(self.enqueue(Operation::Transfer(read, write)))
    }

    fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), BusError> {
        block_on(self.enqueue(Operation::TransferInPlace(words)))
    }

    fn flush(&mut self) -> Result<(), BusError> {
        block_on(self.drain())
    }
}

impl embedded_hal_async::spi::SpiBus for BenchSpiBus {
    async fn read(&mut self, words: &mut [u8]) -> Result<(), BusError> {
        or_hang(self.enqueue(Operation::Read(words))).await
    }

    async fn write(&mut self, words: &[u8]) -> Result<(), BusError> {
        or_hang(self.enqueue(Operation::Write(words))).await
    }

    async fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), BusError> {
        or_hang(self.enqueue(Operation::Transfer(read, write))).await
    }

    async fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), BusError> {
        or_hang(self.enqueue(Operation::TransferInPlace(words))).await
    }

    async fn flush(&mut self) -> Result<(), BusError> {
        or_hang(self.drain()).await
    }
}
