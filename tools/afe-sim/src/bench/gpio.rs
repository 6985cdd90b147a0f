//! The pins and the delay that a bit-banging driver needs.

use embedded_hal::digital::{ErrorType, OutputPin};

use super::{Bench, BusError, Fault, yield_now};
use crate::chip::Control;
use crate::model::{NS, Pins};

/// One of the chip's inputs, as an [`OutputPin`]. A write takes 1 ns.
#[derive(Clone, Debug)]
pub struct BenchPin {
    bench: Bench,
    input: Input,
}

#[derive(Clone, Copy, Debug)]
enum Input {
    Serial(fn(&mut Pins) -> &mut bool),
    Control(Control),
}

impl BenchPin {
    pub(super) fn new(bench: &Bench, level: fn(&mut Pins) -> &mut bool) -> Self {
        Self { bench: bench.clone(), input: Input::Serial(level) }
    }

    pub(super) fn control(bench: &Bench, pin: Control) -> Self {
        Self { bench: bench.clone(), input: Input::Control(pin) }
    }

    fn set(&self, level: bool) -> Result<(), BusError> {
        let mut board = self.bench.board();
        let fault = board.begin_operation();
        board.wait(NS);
        if Fault::bit_limit(fault) > 0 {
            match self.input {
                Input::Serial(pin) => board.drive(|pins| *pin(pins) = level),
                Input::Control(pin) => board.chip.set_control(pin, level),
            }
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
        board.wait(u64::from(ns) * NS);
    }
}

impl embedded_hal_async::delay::DelayNs for BenchDelay {
    async fn delay_ns(&mut self, ns: u32) {
        yield_now().await;
        embedded_hal::delay::DelayNs::delay_ns(self, ns);
    }
}
