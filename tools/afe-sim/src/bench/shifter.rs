//! The part of a byte-wide, MSB-first, mode 0 SPI controller that moves the pins.

use super::board::Board;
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
        let mut load_to = |position: usize, board: &mut Board| {
            if let Some(bits) = bits.get(loaded..position.min(last)) {
                board.load(bits, self.half_period);
                loaded += bits.len();
            }
        };
        if !bits.is_empty() {
            let board = self.bench.board();
            let left_over = board.busy_ps();
            load_to(self.fifo_bits, &mut self.bench.pass(board, left_over));
        }
        for sent in (0..end).step_by(8) {
            yield_now().await;
            let (next, mut board) = (end.min(sent + 8), self.bench.board());
            load_to(next, &mut board);
            let mut board = self.bench.pass(board, (next - sent) as u64 * 2 * self.half_period);
            load_to(next.saturating_add(self.fifo_bits), &mut board);
        }
    }

    pub fn rest(&self) {
        self.bench.wait(self.half_period);
    }

    pub fn set_select(&self, level: bool) {
        let mut board = self.bench.board();
        if board.busy_ps() == 0 {
            board.drive_bus(|pins| pins.sck = false);
        }
        let mut board = self.bench.pass(board, self.half_period);
        board.drive(self.bench.socket, |pins| pins.sl = level);
        self.bench.after_move(board);
    }
}
