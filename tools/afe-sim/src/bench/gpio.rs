//! The pins and the delay that a bit-banging driver needs.

use embedded_hal::digital::{ErrorType, OutputPin};

use super::{Bench, BusError, Fault, yield_now};
use crate::chip::Control;
use crate::model::NS;

/// One of the chip's inputs, as an [`OutputPin`]. A write takes 1 ns.
#[derive(Clone, Debug)]
pub struct BenchPin {
    bench: Bench,
    input: Input,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Input {
    Sck,
    Sdata,
    Sl,
    Control(Control),
}

impl BenchPin {
    pub(super) fn new(bench: &Bench, input: Input) -> Self {
        Self { bench: bench.clone(), input }
    }

    fn set(&self, level: bool) -> Result<(), BusError> {
        let mut board = self.bench.board();
        let fault = board.begin_operation();
        let mut board = self.bench.pass(board, NS);
        if Fault::bit_limit(fault) > 0 {
            let (socket, now) = (self.bench.socket, board.now);
            match self.input {
                Input::Sck => board.drive_bus(|pins| pins.sck = level),
                Input::Sdata => board.drive_bus(|pins| pins.sdata = level),
                Input::Sl => board.drive(socket, |pins| pins.sl = level),
                Input::Control(pin) => {
                    board.sockets[socket].chip.set_control_at(Some(now), pin, level);
                }
            }
            self.bench.after_move(board);
        }
        Fault::outcome(fault)
    }
}

impl ErrorType for BenchPin {
    type Error = BusError;
}

impl OutputPin for BenchPin {
    fn set_low(&mut self) -> Result<(), BusError> {
        self.set(false)
    }

    fn set_high(&mut self) -> Result<(), BusError> {
        self.set(true)
    }
}

/// A blocking and async `DelayNs` that advances the bench's time by exactly what is asked.
/// The async one yields once before the time passes.
#[derive(Clone, Debug)]
pub struct BenchDelay(Bench);

impl BenchDelay {
    pub(super) fn new(bench: &Bench) -> Self {
        Self(bench.clone())
    }
}

impl embedded_hal::delay::DelayNs for BenchDelay {
    fn delay_ns(&mut self, ns: u32) {
        let mut board = self.0.board();
        board.zero_delays += u64::from(ns == 0);
        self.0.pass(board, u64::from(ns) * NS);
    }
}

impl embedded_hal_async::delay::DelayNs for BenchDelay {
    async fn delay_ns(&mut self, ns: u32) {
        yield_now().await;
        embedded_hal::delay::DelayNs::delay_ns(self, ns);
    }
}
