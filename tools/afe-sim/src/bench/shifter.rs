//! The part of a byte-wide, MSB-first, mode 0 SPI controller that moves the pins.

use super::{Bench, Fault, yield_now};

#[derive(Clone, Debug)]
pub(super) struct Shifter {
    pub bench: Bench,
    half_period: u64,
    /// How far DMA feeds the controller ahead of the wire.
    pub fifo_bits: usize,
}

impl Shifter {
    pub fn new(bench: &Bench) -> Self {
        let hz = bench.chip().max_sck_hz();
        Self { bench: bench.clone(), half_period: 0, fifo_bits: 0 }.at(hz)
    }

    pub fn at(self, hz: u32) -> Self {
        assert!(hz > 0, "the SPI clock must be above 0 Hz");
        Self { half_period: 500_000_000_000u64.div_ceil(hz.into()), ..self }
    }

    pub fn with_fifo(self, bytes: usize) -> Self {
        Self { fifo_bits: bytes.saturating_mul(8), ..self }
    }

    /// Sends the first `limit` bits, and yields before each byte. If it is dropped, or `fault` is
    /// a hang, what the FIFO holds by then still goes out as time passes.
    pub async fn send(&self, bits: &[bool], limit: usize, fault: Option<Fault>) {
        let end = bits.len().min(limit);
        let last = if matches!(fault, Some(Fault::Hang(_))) { bits.len() } else { end };
        let mut loaded = 0;
        let mut load_to = |position: usize| {
            if let Some(bits) = bits.get(loaded..position.min(last)) {
                self.bench.board().load(bits, self.half_period);
                loaded += bits.len();
            }
        };
        if !bits.is_empty() {
            let left_over = self.bench.board().busy_ps();
            self.bench.wait(left_over);
        }
        for sent in (0..end).step_by(8) {
            load_to(sent.saturating_add(self.fifo_bits));
            yield_now().await;
            let next = end.min(sent + 8);
            load_to(next);
            self.bench.wait((next - sent) as u64 * 2 * self.half_period);
        }
        load_to(end.saturating_add(self.fifo_bits));
    }

    pub fn rest(&self) {
        self.bench.wait(self.half_period);
    }

    pub fn set_select(&self, level: bool) {
        self.bench.act(|board| {
            if board.busy_ps() == 0 {
                board.drive_bus(|pins| pins.sck = false);
            }
        });
        self.rest();
        self.bench.act(|board| board.drive(self.bench.socket, |pins| pins.sl = level));
    }
}
