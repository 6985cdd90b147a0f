//! What each transport does on the wire after a broken frame.

use std::collections::BTreeSet;

use afe_common::{
    AsyncTransport, BitBang, FrontEnd, LatchedSpi, LatchedSpiError, Nanos, NoPause, Spi, Transport,
};
use afe_sim::{Bench, Fault, FindingKind, Moment};
use embassy_futures::block_on;

use crate::rig::*;

for_each_part!(
    a_retry_among_stale_bytes_writes_nothing_stray,
    a_retry_keeps_the_latch_times,
    only_a_broken_frame_costs_filler_or_a_pause,
    bit_bang_needs_no_delay_on_slow_pins,
);

const FIFO_BYTES: usize = 8;
/// Eight bytes at 10 MHz, the slowest of the parts' fastest clocks.
const DRAIN: Nanos = Nanos::new(6_400);

fn latched(bench: &Bench) -> impl Transport + AsyncTransport + use<> {
    LatchedSpi::new(bench.spi_bus().dma_fifo(FIFO_BYTES), bench.sl())
}

fn pausing(bench: &Bench) -> impl Transport + AsyncTransport + use<> {
    Spi::new(bench.spi().dma_fifo(FIFO_BYTES)).with_recovery_pause(bench.delay(), DRAIN)
}

fn writes(bench: &Bench) -> BTreeSet<(u16, u16)> {
    bench.chip().writes().map(|write| (write.address(), write.data())).collect()
}

/// Drops a power-up at each await point and retries at once. Returns the words that reached the
/// chip and are no part of a power-up.
fn stray_writes<S: Subject, T: AsyncTransport>(wire: fn(&Bench) -> T) -> BTreeSet<(u16, u16)> {
    let mut broken = BTreeSet::new();
    for polls in (0..100).chain((100..).step_by(7)) {
        let bench = warm_bench::<S>(1);
        let mut afe = S::driver(wire(&bench), S::CONFIG);
        if poll_at_most(polls, afe.power_up().send_async()).is_some() {
            assert!(polls > 2, "the bench did not yield");
            return &broken - &writes(&bench);
        }
        block_on(afe.flush().send_async()).unwrap();
        broken.extend(writes(&bench));
    }
    unreachable!()
}

fn a_retry_among_stale_bytes_writes_nothing_stray<S: Subject>() {
    assert_eq!(stray_writes::<S, _>(latched), BTreeSet::new());
    assert_eq!(stray_writes::<S, _>(pausing), BTreeSet::new());
}

#[test]
fn a_plain_spi_does_write_stray_words_there_as_its_docs_warn() {
    let plain = |bench: &Bench| Spi::new(bench.spi().dma_fifo(FIFO_BYTES));
    assert_ne!(stray_writes::<ad984x::Ad9849, _>(plain), BTreeSet::new());
}

fn a_retry_keeps_the_latch_times<S: Subject>() {
    fn check<S: Subject, T: Transport>(wire: fn(&Bench) -> T, moments: &[Moment]) {
        let faults = moments.iter().flat_map(|&moment| [Fault::Fail(moment), Fault::Hang(moment)]);
        for (fault, skip) in faults.flat_map(|fault| (1..6).map(move |skip| (fault, skip))) {
            let bench = warm_bench::<S>(1);
            let mut afe = S::driver(wire(&bench), S::CONFIG);
            bench.inject(skip, fault);
            afe.power_up().send().unwrap_err();
            // For one frame only: between two, the bench's CPU takes no time at all.
            bench.chip_mut().set_judge_latch_high(true);
            assert!(matches!(afe.poll(), Err(afe_common::nb::Error::WouldBlock)));
            let chip = bench.chip();
            let late = chip.findings().find(|finding| finding.kind() == FindingKind::Timing);
            assert_eq!(late, None, "{fault:?} after {skip} operations");
        }
    }
    let moments = [Moment::Before, Moment::After, Moment::During(11)];
    check::<S, _>(|b| BitBang::new(b.sck(), b.sdata(), b.sl(), b.delay()), &moments[..2]);
    check::<S, _>(|b| LatchedSpi::new(b.spi_bus(), b.sl()), &moments);
    check::<S, _>(pausing, &moments);
}

fn only_a_broken_frame_costs_filler_or_a_pause<S: Subject>() {
    fn nanos<S: Subject, T: Transport>(wire: fn(&Bench) -> T) -> u64 {
        let bench = warm_bench::<S>(1);
        S::driver(wire(&bench), S::CONFIG).power_up().send().unwrap();
        bench.now_ps() / 1_000
    }
    let plain = nanos::<S, _>(|bench| Spi::new(bench.spi().dma_fifo(FIFO_BYTES)));
    assert_eq!(nanos::<S, _>(pausing), plain);
    assert!(nanos::<S, _>(latched) <= plain);
}

fn bit_bang_needs_no_delay_on_slow_pins<S: Subject>() {
    use embedded_hal::{delay::DelayNs, digital::*};
    struct Slow<P>(P, afe_sim::BenchDelay);
    impl<P: ErrorType> ErrorType for Slow<P> {
        type Error = P::Error;
    }
    impl<P: OutputPin> OutputPin for Slow<P> {
        fn set_low(&mut self) -> Result<(), P::Error> {
            self.1.delay_ns(40);
            self.0.set_low()
        }
        fn set_high(&mut self) -> Result<(), P::Error> {
            self.1.delay_ns(40);
            self.0.set_high()
        }
    }

    let bench = warm_bench::<S>(1);
    let [sck, sdata, sl] = [bench.sck(), bench.sdata(), bench.sl()].map(|p| Slow(p, bench.delay()));
    S::driver(BitBang::new(sck, sdata, sl, NoPause), S::CONFIG).power_up().send().unwrap();
    assert_no_rule_broken(&bench);
    assert_holds::<S>(&bench, S::CONFIG);
}

#[test]
fn a_latched_spi_error_boxes_and_names_the_half_that_failed() {
    let errors = [LatchedSpiError::Bus("overrun"), LatchedSpiError::Latch("absent")];
    let texts = errors.map(|error| Box::<dyn std::error::Error>::from(error).to_string());
    assert_eq!(texts, [r#"SPI bus error: "overrun""#, r#"latch pin error: "absent""#]);
}
