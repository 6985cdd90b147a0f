//! What the generic tests need to know about a part, and the means to wire one up.

use std::convert::Infallible;
use std::fmt::Debug;
use std::num::NonZeroU8;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use afe_common::{
    AsyncTransport, BitBang, Frame, FrontEnd, Invalid, LatchedSpi, LatchedSpiError, Limits, Part,
    Spi, Stream, Transport,
};
use afe_sim::{Bench, BenchDelay, BenchPin, BusError, Chip, Pins};
use fastrand::Rng;

/// A part under test.
pub trait Subject: Part {
    type Config: Copy + PartialEq + Debug;
    type Driver<T>: FrontEnd<Part = Self, Config = Self::Config, Transport = T>;

    /// Settings that use as much of the part as they can.
    const CONFIG: Self::Config;
    /// The power-up of `CONFIG`.
    const STREAM: Stream;
    /// From the datasheet.
    const GAIN_WAITS_FOR_VD: bool;

    /// The model, told what the driver was told about the system.
    fn chip() -> Chip;
    fn driver<T>(transport: T, config: Self::Config) -> Self::Driver<T>;
    /// Queues one of the part's own changes, legal or not.
    fn random_change<T>(afe: &mut Self::Driver<T>, rng: &mut Rng) -> Result<(), Invalid>;
    /// Queues a gain code and a black-level code in one call.
    fn set_levels<T>(afe: &mut Self::Driver<T>, gain: u16, black: u16) -> Result<(), Invalid>;
    /// Queues one of the part's commands, if it has any. They repeat as `nth` grows.
    fn command<T>(afe: &mut Self::Driver<T>, nth: usize) -> Result<Option<Command>, Invalid>;
    /// The command that a word carries, from the datasheet.
    fn command_in(address: u16, data: u16) -> Option<Command>;
}

/// A write that acts each time that it is sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Command {
    CoreReset,
    NextField,
    WriteOnce,
    Trigger,
    Still,
    SystemReset,
    AveragerReset,
    StartFrame,
}

impl Command {
    /// Whether its call promises that it acts after the changes queued before it.
    pub fn follows_changes(self) -> bool {
        matches!(self, Self::WriteOnce | Self::AveragerReset | Self::StartFrame)
    }
}

/// A number from the environment, for longer runs.
pub fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect(name))
}

/// VD and then the readout, so that any chip takes its pending values unless it holds them.
pub fn next_field(chip: &mut Chip) {
    chip.vd();
    chip.sensor_gate();
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Via {
    Spi,
    LatchedSpi,
    BitBang,
}

impl Via {
    pub const ALL: [Self; 3] = [Self::Spi, Self::LatchedSpi, Self::BitBang];

    pub fn wires(self, bench: &Bench, max_burst: u8) -> Wires {
        let cap = NonZeroU8::new(max_burst).unwrap();
        match self {
            Self::Spi => Wires::Spi(Spi::new(bench.spi()).with_max_burst(cap)),
            Self::LatchedSpi => {
                Wires::LatchedSpi(LatchedSpi::new(bench.spi_bus(), bench.sl()).with_max_burst(cap))
            }
            Self::BitBang => Wires::BitBang(
                BitBang::new(bench.sck(), bench.sdata(), bench.sl(), bench.delay())
                    .with_max_burst(cap),
            ),
        }
    }
}

/// Any of the ready-made transports.
pub enum Wires {
    Spi(Spi<afe_sim::BenchSpi>),
    LatchedSpi(LatchedSpi<afe_sim::BenchSpiBus, BenchPin>),
    BitBang(BitBang<BenchPin, BenchPin, BenchPin, BenchDelay>),
}

fn cause(error: LatchedSpiError<BusError, BusError>) -> BusError {
    let (LatchedSpiError::Bus(cause) | LatchedSpiError::Latch(cause)) = error else {
        panic!("{error:?}")
    };
    cause
}

impl Transport for Wires {
    type Error = BusError;

    fn send(&mut self, frame: Frame<'_>) -> Result<(), BusError> {
        match self {
            Self::Spi(wires) => wires.send(frame),
            Self::LatchedSpi(wires) => wires.send(frame).map_err(cause),
            Self::BitBang(wires) => wires.send(frame),
        }
    }

    fn limits(&self) -> Limits {
        match self {
            Self::Spi(wires) => wires.limits(),
            Self::LatchedSpi(wires) => wires.limits(),
            Self::BitBang(wires) => wires.limits(),
        }
    }
}

impl AsyncTransport for Wires {
    type Error = BusError;

    async fn send_async(&mut self, frame: Frame<'_>) -> Result<(), BusError> {
        match self {
            Self::Spi(wires) => wires.send_async(frame).await,
            Self::LatchedSpi(wires) => wires.send_async(frame).await.map_err(cause),
            Self::BitBang(wires) => wires.send_async(frame).await,
        }
    }

    fn limits_async(&self) -> Limits {
        match self {
            Self::Spi(wires) => wires.limits_async(),
            Self::LatchedSpi(wires) => wires.limits_async(),
            Self::BitBang(wires) => wires.limits_async(),
        }
    }
}

/// Straight to a chip's pins, which is several times quicker than a bench.
struct Direct(Chip, NonZeroU8);

impl Transport for Direct {
    type Error = Infallible;

    fn send(&mut self, frame: Frame<'_>) -> Result<(), Infallible> {
        self.0.pins_untimed(Pins::IDLE);
        for sdata in frame.bits() {
            self.0.pins_untimed(Pins { sck: false, sdata, sl: false });
            self.0.pins_untimed(Pins { sck: true, sdata, sl: false });
        }
        self.0.pins_untimed(Pins::IDLE);
        Ok(())
    }

    fn limits(&self) -> Limits {
        Limits::EXACT_BITS.with_max_burst(self.1)
    }
}

/// `chip` after a new driver's power-up.
pub fn powered_up<S: Subject>(chip: Chip, config: S::Config, max_burst: NonZeroU8) -> Chip {
    let mut afe = S::driver(Direct(chip, max_burst), config);
    afe.power_up().send().unwrap();
    afe.release().0
}

/// A chip that holds garbage, as after a restart of the controller alone.
pub fn warm_bench<S: Subject>(seed: u64) -> Bench {
    let bench = Bench::new(S::chip());
    bench.set_recording(false);
    bench.chip_mut().randomise(seed);
    bench
}

/// A chip that has been powered up with `S::CONFIG`, with no events left, and its driver.
pub fn running<S: Subject>(via: Via) -> (Bench, S::Driver<Wires>) {
    let bench = warm_bench::<S>(1);
    let mut afe = S::driver(via.wires(&bench, u8::MAX), S::CONFIG);
    afe.power_up().send().unwrap();
    assert_no_rule_broken(&bench);
    (bench, afe)
}

/// Polls a future at most `polls` times, then drops it.
pub fn poll_at_most<F: Future>(polls: usize, future: F) -> Option<F::Output> {
    let mut future = pin!(future);
    (0..polls).find_map(|_| match future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(output) => Some(output),
        Poll::Pending => None,
    })
}

/// Ends the traffic, starts a field, and forgets the events. Returns the rules broken.
pub fn settle(bench: &Bench) -> Vec<String> {
    let mut chip = bench.chip_mut();
    chip.finish();
    chip.vd();
    let broken = chip.findings().map(ToString::to_string).collect();
    chip.drain_events().for_each(drop);
    broken
}

#[track_caller]
pub fn assert_no_rule_broken(bench: &Bench) {
    assert_eq!(settle(bench), Vec::<String>::new());
}

/// Asserts that from the next field on, the chip acts as one that was powered up with `config` in
/// the plainest way: one word a frame.
#[track_caller]
pub fn assert_holds<S: Subject>(bench: &Bench, config: S::Config) {
    let mut reference = powered_up::<S>(S::chip(), config, NonZeroU8::MIN);
    reference.finish();
    reference.vd();
    assert_eq!(reference.findings().next(), None);
    settle(bench);

    let chip = bench.chip();
    for register in reference.registers() {
        if let wanted @ Some(_) = reference.active(register.name()) {
            assert_eq!(chip.active(register.name()), wanted, "{}", register.name());
        }
    }
}

/// Asserts that a power-up with `config` leaves each register at the model's reset value.
#[track_caller]
pub fn assert_powers_up_to_reset_values<S: Subject>(config: S::Config) {
    let bench = warm_bench::<S>(1);
    S::driver(Spi::new(bench.spi()), config).power_up().send().unwrap();
    settle(&bench);
    let chip = bench.chip();
    for register in chip.registers() {
        assert_eq!(chip.active(register.name()), register.reset_value(), "{}", register.name());
    }
}

/// The commands among the chip's events.
pub fn commands_sent<S: Subject>(bench: &Bench) -> Vec<Command> {
    bench.chip().writes().filter_map(|write| S::command_in(write.address(), write.data())).collect()
}
