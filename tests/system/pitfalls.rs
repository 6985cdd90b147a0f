//! Faults that users of other drivers have met, ruled out for every part.
//!
//! Two more are ruled out elsewhere: `cargo xtask bench` finds any soft-float code in the firmware,
//! and `.ci/run` links and runs every test with the `defmt` feature on.

use std::convert::Infallible;

use afe_common::{BitBang, Error, FrontEnd, Gain, LatchedSpi, Nanos, Spi};
use afe_sim::{Bench, BusError, Fault, FindingKind, Moment, Pins};
use embedded_hal::spi::{ErrorType, Operation, SpiDevice};
use embedded_hal_bus::spi::ExclusiveDevice;

use crate::rig::*;

for_each_part!(
    every_transport_leaves_the_same_state_with_any_burst_cap,
    select_pulses_between_bytes_are_reported,
    any_starting_pin_levels_latch_nothing_stray,
    a_frame_is_one_write_of_one_buffer_in_ram,
    a_device_without_a_delay_works,
    a_future_dropped_at_any_await_point_is_recovered,
    a_retry_mends_a_failure_at_any_moment,
    power_up_mends_a_brown_out,
    no_transfer_is_long,
    waits_are_never_short_or_zero,
    the_bus_comes_back_after_a_failed_power_up,
    errors_box_with_their_cause,
    gain_takes_effect_when_the_docs_say,
    power_up_leaves_no_register_unwritten,
);

const OTHER_GAIN: Gain = Gain::from_db(30);

/// The bench's SPI is MSB first and byte-wide, and its bus emits bits only on `flush`.
fn every_transport_leaves_the_same_state_with_any_burst_cap<S: Subject>() {
    for via in Via::ALL {
        for cap in (1..=13).chain([81, 82, 83, 255]) {
            let bench = warm_bench::<S>(cap.into());
            S::driver(via.wires(&bench, cap), S::CONFIG).power_up().send().unwrap();
            assert!(bench.chip().writes().count() as u64 <= bench.frames() * u64::from(cap));
            assert_no_rule_broken(&bench);
            assert_holds::<S>(&bench, S::CONFIG);
        }
    }
}

fn select_pulses_between_bytes_are_reported<S: Subject>() {
    let bench = Bench::new(S::chip());
    S::driver(Spi::new(bench.spi().select_per_byte()), S::CONFIG).power_up().send().unwrap();
    assert!(bench.chip().findings().any(|finding| finding.kind() == FindingKind::ShortFrame));
}

fn any_starting_pin_levels_latch_nothing_stray<S: Subject>() {
    let writes = |via: Via, pins| {
        let bench = Bench::with_pins(S::chip(), pins);
        S::driver(via.wires(&bench, u8::MAX), S::CONFIG).power_up().send().unwrap();
        let writes: Vec<_> = bench.chip().writes().map(|w| (w.address(), w.data())).collect();
        assert_no_rule_broken(&bench);
        writes
    };
    for via in [Via::BitBang, Via::LatchedSpi] {
        for levels in 0..8 {
            let [sck, sdata, sl] = [1, 2, 4].map(|bit| levels & bit != 0);
            // A controller parks its own clock.
            let sck = sck && via == Via::BitBang;
            assert_eq!(writes(via, Pins { sck, sdata, sl }), writes(via, Pins::IDLE));
        }
    }
}

/// Takes only what the most demanding DMA engine takes.
#[derive(Default)]
struct StrictDevice {
    frames: usize,
}

impl ErrorType for StrictDevice {
    type Error = Infallible;
}

impl SpiDevice for StrictDevice {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Infallible> {
        let [Operation::Write(bytes)] = operations else {
            panic!("not one write: {operations:?}");
        };
        let on_the_stack = 0_u8;
        let distance = bytes.as_ptr().addr().abs_diff((&raw const on_the_stack).addr());
        assert!(distance < 1 << 16, "the buffer is not on the stack");
        self.frames += 1;
        Ok(())
    }
}

fn a_frame_is_one_write_of_one_buffer_in_ram<S: Subject>() {
    let bench = Bench::new(S::chip());
    S::STREAM.send(&mut Spi::new(bench.spi())).unwrap();
    assert_no_rule_broken(&bench);
    assert_holds::<S>(&bench, S::CONFIG);

    let (mut by_driver, mut by_stream) = (StrictDevice::default(), StrictDevice::default());
    S::driver(Spi::new(&mut by_driver), S::CONFIG).power_up().send().unwrap();
    S::STREAM.send(&mut Spi::new(&mut by_stream)).unwrap();
    assert_eq!([by_driver.frames, by_stream.frames], [bench.frames() as usize; 2]);
}

fn a_device_without_a_delay_works<S: Subject>() {
    let bench = Bench::new(S::chip());
    let device = ExclusiveDevice::new_no_delay(bench.spi_bus(), bench.sl()).unwrap();
    let mut afe = S::driver(Spi::new(device), S::CONFIG);
    afe.standby().send().unwrap();
    assert_no_rule_broken(&bench);
    assert!(!bench.chip().is_awake());
    afe.wake().send(&mut bench.delay()).unwrap();
    assert_no_rule_broken(&bench);
    assert!(bench.chip().is_awake());
}

/// Every number below 150, and then a spread, since a power-up by bit-bang has thousands of steps.
fn steps(via: Via) -> impl Iterator<Item = usize> {
    let stride = if via == Via::BitBang { 397 } else { 1 };
    (0..150).chain((150..).step_by(stride))
}

fn a_future_dropped_at_any_await_point_is_recovered<S: Subject>() {
    for via in Via::ALL {
        for polls in steps(via) {
            let bench = warm_bench::<S>(polls as u64);
            let mut afe = S::driver(via.wires(&bench, u8::MAX), S::CONFIG);
            let finished = poll_at_most(polls, afe.power_up().send_async()).is_some();
            assert_eq!(afe.is_synced(), finished);
            embassy_futures::block_on(afe.flush().send_async()).unwrap();
            assert_holds::<S>(&bench, S::CONFIG);
            if finished {
                assert!(polls > 2, "the bench did not yield");
                break;
            }
        }
    }
}

fn a_retry_mends_a_failure_at_any_moment<S: Subject>() {
    let moments = [Moment::Before, Moment::During(11), Moment::During(15), Moment::After];
    for via in Via::ALL {
        // A pin write has no middle.
        let moments = moments.iter().step_by(if via == Via::BitBang { 3 } else { 1 });
        for fault in moments.flat_map(|&moment| [Fault::Fail(moment), Fault::Hang(moment)]) {
            for skip in steps(via) {
                let bench = warm_bench::<S>(skip as u64);
                let mut afe = S::driver(via.wires(&bench, u8::MAX), S::CONFIG);
                bench.inject(skip as u64, fault);
                if afe
                    .power_up()
                    .send()
                    .and(afe.set_gain(OTHER_GAIN).queue().map_err(Error::from))
                    .is_ok()
                    && afe.flush().send().is_ok()
                {
                    assert_eq!(bench.clear_faults(), 1, "an error was swallowed");
                    break;
                }
                assert!(!afe.is_synced());
                // The shadow has this gain already, which must not stop the retry.
                afe.set_gain(OTHER_GAIN).send().unwrap();
                assert_holds::<S>(&bench, afe.config());
            }
        }
    }
}

fn power_up_mends_a_brown_out<S: Subject>() {
    let (bench, mut afe) = running::<S>(Via::Spi);
    afe.set_gain(OTHER_GAIN).send().unwrap();
    bench.chip_mut().reset();
    afe.power_up().send().unwrap();
    assert_no_rule_broken(&bench);
    assert_holds::<S>(&bench, afe.config());
    assert!((bench.chip().gain_db().unwrap() - 30.0).abs() < 0.04);
}

fn no_transfer_is_long<S: Subject>() {
    let bench = Bench::new(S::chip());
    S::driver(Spi::new(bench.spi().max_transfer(128)), S::CONFIG).power_up().send().unwrap();
    assert_holds::<S>(&bench, S::CONFIG);
}

fn waits_are_never_short_or_zero<S: Subject>() {
    let (bench, mut afe) = running::<S>(Via::BitBang);
    afe.standby().send().unwrap();
    let before = bench.now_ps();
    afe.wake().send(&mut bench.delay()).unwrap();
    assert!(bench.now_ps() - before > u64::from(S::WAKE_TIME.get()) * 1000);
    assert_eq!(bench.zero_delays(), 0);

    let slowest = BitBang::new(bench.sck(), bench.sdata(), bench.sl(), bench.delay())
        .with_extra_pause(Nanos::new(u32::MAX));
    let (before, clocks) = (bench.now_ps(), bench.clocks());
    S::driver(slowest, S::CONFIG).power_up().send().unwrap();
    assert!(bench.now_ps() - before > (bench.clocks() - clocks) * 3 * u64::from(u32::MAX) * 1000);
}

fn the_bus_comes_back_after_a_failed_power_up<S: Subject>() {
    fn fail<S: Subject, T: afe_common::Transport>(bench: &Bench, transport: T) -> T {
        let mut afe = S::driver(transport, S::CONFIG);
        bench.inject(1, Fault::Fail(Moment::Before));
        assert!(afe.power_up().send().is_err());
        afe.release()
    }
    let bench = Bench::new(S::chip());
    let (mut bus, mut sck, mut sdata, mut sl) =
        (bench.spi_bus(), bench.sck(), bench.sdata(), bench.sl());
    fail::<S, _>(&bench, LatchedSpi::new(&mut bus, &mut sl)).release();
    fail::<S, _>(&bench, &mut BitBang::new(&mut sck, &mut sdata, &mut sl, &mut bench.delay()));
    let (sck, sdata, sl, delay) =
        fail::<S, _>(&bench, BitBang::new(sck, sdata, sl, bench.delay())).release();
    fail::<S, _>(&bench, BitBang::new(sck, sdata, sl, delay));
    let device = fail::<S, _>(&bench, Spi::new(bench.spi())).release();

    S::driver(Spi::new(device), S::CONFIG).power_up().send().unwrap();
    assert_holds::<S>(&bench, S::CONFIG);
}

fn errors_box_with_their_cause<S: Subject>() {
    let (bench, mut afe) = running::<S>(Via::Spi);
    bench.inject(0, Fault::Fail(Moment::Before));
    let mut attempt =
        || -> Result<Gain, Box<dyn std::error::Error>> { Ok(afe.set_gain(OTHER_GAIN).send()?) };
    let error = attempt().unwrap_err();
    assert_eq!(error.to_string(), "bus error: Injected");
    assert_eq!(error.downcast_ref(), Some(&Error::Bus(BusError::Injected)));
}

fn gain_takes_effect_when_the_docs_say<S: Subject>() {
    let (bench, mut afe) = running::<S>(Via::Spi);
    let old = bench.chip().gain_db();
    afe.set_gain(OTHER_GAIN).send().unwrap();
    assert_eq!(bench.chip().gain_db() == old, S::GAIN_WAITS_FOR_VD);
    bench.chip_mut().vd();
    assert_ne!(bench.chip().gain_db(), old);
}

fn power_up_leaves_no_register_unwritten<S: Subject>() {
    let bench = Bench::new(S::chip());
    assert_ne!(bench.chip().never_written().count(), 0);
    S::driver(Spi::new(bench.spi()), S::CONFIG).power_up().send().unwrap();
    let unwritten: Vec<_> = bench.chip().never_written().map(|r| r.name().to_owned()).collect();
    assert_eq!(unwritten, Vec::<String>::new());
}
