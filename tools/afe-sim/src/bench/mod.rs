//! embedded-hal devices wired to a chip.

mod fault;
mod gpio;
mod spi;

use std::cell::{Ref, RefCell, RefMut};
use std::future::poll_fn;
use std::io;
use std::rc::Rc;
use std::task::Poll;

pub use fault::{BusError, Fault, Moment};
pub use gpio::{BenchDelay, BenchPin};
pub use spi::{BenchSpi, BenchSpiBus};

use crate::chip::{Chip, Control};
use crate::model::{NS, Pins, Trace, Unit, Waveform};

/// A [`Chip`] with embedded-hal devices wired to its serial pins, all on one simulated time line.
///
/// A `Bench` is a handle: its clones and the devices that it hands out share the chip. Give the
/// devices to the code under test and keep the bench to see what the chip made of it.
#[derive(Clone, Debug)]
pub struct Bench(Rc<RefCell<Board>>);

#[derive(Debug)]
struct Board {
    chip: Chip,
    pins: Pins,
    now: u64,
    traces: [Trace; 3],
    is_recording: bool,
    operations: u64,
    zero_delays: u64,
    /// Each fault with the number of the operation that it strikes.
    faults: Vec<(u64, Fault)>,
}

impl Board {
    fn wait(&mut self, ps: u64) {
        self.now = self.now.saturating_add(ps);
    }

    fn drive(&mut self, change: impl FnOnce(&mut Pins)) {
        change(&mut self.pins);
        self.chip.pins(self.now, self.pins);
        if self.is_recording {
            let Pins { sck, sdata, sl } = self.pins;
            for (trace, level) in self.traces.iter_mut().zip([sck, sdata, sl]) {
                trace.set(self.now / NS, level);
            }
        }
    }

    /// Counts an operation and returns the fault that strikes it.
    fn begin_operation(&mut self) -> Option<Fault> {
        let due = self.faults.iter().position(|&(number, _)| number == self.operations);
        self.operations += 1;
        due.map(|index| self.faults.remove(index).1)
    }
}

impl Bench {
    /// Wires up a [`Chip`], or a new chip of a [`PartId`](crate::PartId), with the pins at rest.
    pub fn new(chip: impl Into<Chip>) -> Self {
        Self::with_pins(chip, Pins::IDLE)
    }

    /// As [`new`](Self::new), with the pins at these levels before anything drives them.
    pub fn with_pins(chip: impl Into<Chip>, pins: Pins) -> Self {
        let mut chip = chip.into();
        chip.wire.power_up(pins);
        let traces = [("sck", pins.sck), ("sdata", pins.sdata), ("sl", pins.sl)];
        Self(Rc::new(RefCell::new(Board {
            chip,
            pins,
            now: 0,
            traces: traces.map(|(name, level)| Trace::new(name, level)),
            is_recording: true,
            operations: 0,
            zero_delays: 0,
            faults: Vec::new(),
        })))
    }

    /// The chip. Using a device while this borrow lives panics.
    pub fn chip(&self) -> Ref<'_, Chip> {
        Ref::map(self.0.borrow(), |board| &board.chip)
    }

    /// The chip, for VD, resets and the end of traffic. Using the bench or a device while this
    /// borrow lives panics.
    pub fn chip_mut(&self) -> RefMut<'_, Chip> {
        RefMut::map(self.board(), |board| &mut board.chip)
    }

    /// An SPI device that drives all three pins, at the part's top clock rate.
    pub fn spi(&self) -> BenchSpi {
        BenchSpi::new(self)
    }

    /// An SPI bus that drives clock and data, at the part's top clock rate. Pair it with
    /// [`sl`](Self::sl).
    pub fn spi_bus(&self) -> BenchSpiBus {
        BenchSpiBus::new(self)
    }

    /// The clock pin.
    pub fn sck(&self) -> BenchPin {
        BenchPin::new(self, |pins| &mut pins.sck)
    }

    /// The data pin.
    pub fn sdata(&self) -> BenchPin {
        BenchPin::new(self, |pins| &mut pins.sdata)
    }

    /// The latch pin.
    pub fn sl(&self) -> BenchPin {
        BenchPin::new(self, |pins| &mut pins.sl)
    }

    /// An input beside the serial port, such as RESET.
    pub fn control(&self, pin: Control) -> BenchPin {
        BenchPin::control(self, pin)
    }

    /// A delay that advances the simulated time.
    pub fn delay(&self) -> BenchDelay {
        BenchDelay::new(self)
    }

    /// Arms a fault to strike once, after `skip` more [`operations`](Self::operations) have begun.
    /// With 0 it strikes the next.
    pub fn inject(&self, skip: u64, fault: Fault) {
        let mut board = self.board();
        let number = board.operations.saturating_add(skip);
        board.faults.retain(|&(other, _)| other != number);
        board.faults.push((number, fault));
    }

    /// Disarms the faults that have not struck, and returns how many there were.
    pub fn clear_faults(&self) -> usize {
        self.board().faults.drain(..).count()
    }

    /// The operations begun so far: each [`BenchSpi`] transaction, [`BenchSpiBus`] call and [`BenchPin`] write.
    pub fn operations(&self) -> u64 {
        self.0.borrow().operations
    }

    /// The serial clocks so far: [`Chip::clocks`].
    pub fn clocks(&self) -> u64 {
        self.chip().clocks()
    }

    /// The frames so far: [`Chip::frames`].
    pub fn frames(&self) -> u64 {
        self.chip().frames()
    }

    /// How often a delay of zero was asked for, which hangs some real timers.
    pub fn zero_delays(&self) -> u64 {
        self.0.borrow().zero_delays
    }

    /// The simulated time in picoseconds.
    pub fn now_ps(&self) -> u64 {
        self.0.borrow().now
    }

    /// Whether the chip's output can be trusted now: [`Chip::is_settled_at`].
    pub fn is_settled(&self) -> bool {
        self.chip().is_settled_at(self.now_ps())
    }

    /// The present levels of the pins.
    pub fn pins(&self) -> Pins {
        self.0.borrow().pins
    }

    /// Stops or resumes the recording of the pins. It starts on; long runs are cheaper without.
    pub fn set_recording(&self, on: bool) {
        self.board().is_recording = on;
    }

    /// The recorded traces `sck`, `sdata` and `sl` in nanoseconds, to 100 ns past the last change.
    pub fn waveform(&self) -> Waveform {
        let traces = self.0.borrow().traces.to_vec();
        let last = traces.iter().filter_map(|trace| trace.edges().last()).max();
        Waveform::new(Unit::Nanosecond, Some(NS as f64), last.unwrap_or(&0) + 100, traces)
    }

    /// Writes [`waveform`](Self::waveform) as a Value Change Dump with a timescale of 1 ns.
    pub fn write_vcd(&self, out: impl io::Write) -> io::Result<()> {
        self.waveform().write_vcd(out)
    }

    fn board(&self) -> RefMut<'_, Board> {
        self.0.borrow_mut()
    }
}

/// An await point: pending once, and ready when polled again.
async fn yield_now() {
    let mut has_yielded = false;
    poll_fn(|context| {
        if std::mem::replace(&mut has_yielded, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}
