//! embedded-hal devices wired to a chip.

mod board;
mod fault;
mod gpio;
mod lock;
mod shifter;
mod spi;
mod watch;

use std::future::poll_fn;
use std::io;
use std::sync::Arc;
use std::task::Poll;

pub use fault::{BusError, Fault, Moment};
pub use gpio::{BenchDelay, BenchPin};
pub use lock::{BenchRef, BenchRefMut};
use parking_lot::Mutex;
pub use spi::{BenchSpi, BenchSpiBus};
pub use watch::Every;

use crate::chip::{Chip, Control};
use crate::model::{NS, Pins, Unit, Waveform};
use board::Board;
use gpio::Input;
use lock::Lock;
use watch::Watcher;

/// A [`Chip`] with embedded-hal devices wired to its serial pins, all on one simulated time line.
///
/// A `Bench` is a handle: its clones and the devices that it hands out share the chip. Give the
/// devices to the code under test and keep the bench to see what the chip made of it.
/// All of them are `Send` and `Sync`, and the devices' futures are `Send`.
#[derive(Clone, Debug)]
pub struct Bench {
    shared: Arc<Shared>,
    socket: usize,
}

#[derive(Debug, Default)]
struct Shared {
    board: Lock<Board>,
    watchers: Mutex<Vec<Watcher>>,
}

type BoardGuard<'a> = BenchRefMut<'a, Board>;

impl Bench {
    /// Wires up a [`Chip`], or a new chip of a [`PartId`](crate::PartId), with the pins at rest.
    pub fn new(chip: impl Into<Chip>) -> Self {
        Self::with_pins(chip, Pins::IDLE)
    }

    /// As [`new`](Self::new), with the pins at these levels before anything drives them.
    pub fn with_pins(chip: impl Into<Chip>, pins: Pins) -> Self {
        let bench = Self { shared: Arc::default(), socket: 0 };
        bench.board().fit(chip.into(), pins);
        bench
    }

    /// Puts another chip on the same clock and data wires, and returns a bench for it. That has a
    /// latch and control pins of its own. The time line, the faults and the borrows are shared.
    ///
    /// ```
    /// use afe_sim::{Bench, PartId};
    /// use embedded_hal::spi::SpiDevice;
    ///
    /// let left = Bench::new(PartId::Ad9849);
    /// let right = left.attach(PartId::Ad9849);
    /// right.spi().write(&[0x40, 0x1A, 0x40]).unwrap();
    /// left.vd();
    /// assert_eq!(left.chip().active("ccdgain"), Some(150));
    /// assert_eq!(right.chip().active("ccdgain"), Some(600));
    /// ```
    #[must_use]
    pub fn attach(&self, chip: impl Into<Chip>) -> Self {
        let (chip, pins) = (chip.into(), Pins { sl: true, ..self.pins() });
        let socket = self.board().fit(chip, pins);
        Self { socket, ..self.clone() }
    }

    /// The chip. While this borrow lives, using a device panics on this thread and waits on others.
    #[track_caller]
    pub fn chip(&self) -> BenchRef<'_, Chip> {
        self.shared.board.read(|board| &board.sockets[self.socket].chip)
    }

    /// The chip, for VD, resets and the end of traffic. While this borrow lives, using the bench or
    /// a device panics on this thread and waits on others.
    #[track_caller]
    pub fn chip_mut(&self) -> BenchRefMut<'_, Chip> {
        self.shared.board.write(|board| &mut board.sockets[self.socket].chip)
    }

    /// [`Chip::vd`] for every chip on the bus, at the bench's present time.
    pub fn vd(&self) {
        let mut board = self.board();
        let now = Some(board.now);
        board.sockets.iter_mut().for_each(|socket| socket.chip.vd_at(now));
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
        BenchPin::new(self, Input::Sck)
    }

    /// The data pin.
    pub fn sdata(&self) -> BenchPin {
        BenchPin::new(self, Input::Sdata)
    }

    /// The latch pin.
    pub fn sl(&self) -> BenchPin {
        BenchPin::new(self, Input::Sl)
    }

    /// An input beside the serial port, such as RESET.
    pub fn control(&self, pin: Control) -> BenchPin {
        BenchPin::new(self, Input::Control(pin))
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
        self.look().operations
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
        self.look().zero_delays
    }

    /// The simulated time in picoseconds.
    pub fn now_ps(&self) -> u64 {
        self.look().now
    }

    /// Whether the chip's output can be trusted now: [`Chip::is_settled_at`].
    pub fn is_settled(&self) -> bool {
        self.chip().is_settled_at(self.now_ps())
    }

    /// The present levels of the pins.
    pub fn pins(&self) -> Pins {
        self.look().sockets[self.socket].pins
    }

    /// Stops or resumes the recording of the pins. It starts on; long runs are cheaper without.
    pub fn set_recording(&self, on: bool) {
        self.board().skips_recording = !on;
    }

    /// The recorded traces `sck`, `sdata` and `sl` in nanoseconds, to 100 ns past the last change.
    pub fn waveform(&self) -> Waveform {
        let traces = self.look().sockets[self.socket].traces.to_vec();
        let last = traces.iter().filter_map(|trace| trace.edges().last()).max();
        Waveform::new(Unit::Nanosecond, Some(NS as f64), last.unwrap_or(&0) + 100, traces)
    }

    /// Writes [`waveform`](Self::waveform) as a Value Change Dump with a timescale of 1 ns.
    pub fn write_vcd(&self, out: impl io::Write) -> io::Result<()> {
        self.waveform().write_vcd(out)
    }

    fn look(&self) -> BenchRef<'_, Board> {
        self.shared.board.read(|board| board)
    }

    fn board(&self) -> BoardGuard<'_> {
        self.shared.board.write(|board| board)
    }

    /// Lets time pass, in which the controller shifts out the bits that it holds.
    fn wait(&self, ps: u64) {
        self.pass(self.board(), ps);
    }

    /// As `wait`, for a caller that has the board and goes on with it: taking it is the main cost
    /// of a pin write.
    fn pass<'a>(&'a self, mut board: BoardGuard<'a>, ps: u64) -> BoardGuard<'a> {
        let end = board.now.saturating_add(ps);
        while board.step_towards(end) {
            board = self.after_move(board);
        }
        board
    }

    /// Tells the watchers that pins have moved.
    fn after_move<'a>(&'a self, board: BoardGuard<'a>) -> BoardGuard<'a> {
        if !board.is_watched {
            return board;
        }
        drop(board);
        self.notify();
        self.board()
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
