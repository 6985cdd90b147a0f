//! The calls that every driver has, against each model's own formulas.

use afe_common::{FrontEnd, Gain, Lsb, Nanos, Script, nb};
use embassy_futures::block_on;

use crate::rig::*;

for_each_part!(
    every_gain_code_is_the_gain_reported,
    every_black_level_code_is_the_level_reported,
    a_refused_change_sends_and_changes_nothing,
    an_unchanged_value_sends_nothing,
    the_three_loops_send_the_same_frames,
    a_queued_wake_counts_the_wait_after_its_frames,
    streams_and_scripts_play_over_every_transport_and_loop,
);

fn every_gain_code_is_the_gain_reported<S: Subject>() {
    let (bench, mut afe) = running::<S>(Via::Spi);
    assert_eq!(bench.chip().adc_bits(), S::ADC_BITS);
    assert_eq!(bench.chip().part().to_string(), S::NAME);
    assert_eq!(bench.chip().max_sck_hz(), S::MAX_SPI_CLOCK.get());
    for code in 0..=S::GAIN.max_code() {
        let gain = afe.set_gain_code(code).send().unwrap();
        assert_no_rule_broken(&bench);
        let error = f64::from(gain.millidb()) / 1000.0 - bench.chip().gain_db().unwrap();
        assert!(error.abs() < 0.002, "code {code} is {error} dB out");
        assert_eq!(afe.gain(), Ok(gain));
    }
}

fn every_black_level_code_is_the_level_reported<S: Subject>() {
    let (bench, mut afe) = running::<S>(Via::Spi);
    for code in 0..=S::BLACK_LEVEL.max_code() {
        let level = afe.set_black_level_code(code).send().unwrap();
        assert_no_rule_broken(&bench);
        assert_eq!(bench.chip().black_level(), Some(f64::from(level.quarters()) / 4.0));
        assert_eq!(afe.black_level(), Ok(level));
    }
}

fn a_refused_change_sends_and_changes_nothing<S: Subject>() {
    let (bench, mut afe) = running::<S>(Via::Spi);
    let operations = bench.operations();
    let too_high = afe.gain_range().end().saturating_add(Gain::from_millidb(1));
    let too_bright = Lsb::from_quarters(afe.black_level_range().end().quarters() + 1);

    assert!(afe.set_gain(too_high).send().unwrap_err().to_string().starts_with("gain is "));
    assert!(block_on(afe.set_gain_code(S::GAIN.max_code() + 1).send_async()).is_err());
    assert_eq!(afe.set_black_level(too_bright).queue().unwrap_err().setting(), "black level");
    assert!(afe.set_black_level_code(S::BLACK_LEVEL.max_code() + 1).send().is_err());
    assert!(afe.write_register(u16::MAX, 0).send().is_err());
    assert!(afe.write_register(0, u16::MAX).send().is_err());

    assert_eq!((afe.config(), afe.is_synced(), bench.operations()), (S::CONFIG, true, operations));
    assert_eq!(afe.set_gain_saturating(too_high).send(), Ok(S::GAIN.max()));
}

fn an_unchanged_value_sends_nothing<S: Subject>() {
    let (bench, mut afe) = running::<S>(Via::Spi);
    let operations = bench.operations();
    let (gain, level) = (afe.gain().unwrap(), afe.black_level().unwrap());
    afe.set_gain(gain).send().unwrap();
    afe.set_black_level(level).send().unwrap();
    afe.set_config(&S::CONFIG).send().unwrap();
    afe.update(|builder| builder).send().unwrap();
    assert_eq!(afe.poll(), Ok(()));
    assert_eq!(bench.operations(), operations);
}

fn the_three_loops_send_the_same_frames<S: Subject>() {
    for via in Via::ALL {
        let [blocking, asynchronous, polled] = [0, 1, 2].map(|way| {
            let bench = afe_sim::Bench::new(S::chip());
            let mut afe = S::driver(via.wires(&bench, 5), S::CONFIG);
            match way {
                0 => afe.power_up().send().unwrap(),
                1 => block_on(afe.power_up().send_async()).unwrap(),
                _ => {
                    afe.power_up().queue().unwrap();
                    let mut polls = 1;
                    while afe.poll() == Err(nb::Error::WouldBlock) {
                        polls += 1;
                    }
                    assert_eq!(polls, bench.frames(), "one frame a call");
                }
            }
            let mut vcd = Vec::new();
            bench.write_vcd(&mut vcd).unwrap();
            vcd
        });
        assert!(blocking == asynchronous && blocking == polled);
    }
}

fn a_queued_wake_counts_the_wait_after_its_frames<S: Subject>() {
    let (bench, mut afe) = running::<S>(Via::Spi);
    afe.standby().send().unwrap();
    let (frames, start) = (bench.frames(), bench.now_ps());

    let mut settling = afe.wake().queue().unwrap();
    let mut polls = 1;
    while settling.poll(&mut afe, Nanos::ms(100)) == Err(nb::Error::WouldBlock) {
        polls += 1;
    }
    assert_eq!(polls, bench.frames() - frames + u64::from(S::WAKE_TIME.get() / 100_000_000));
    assert!(bench.now_ps() - start < 1_000_000_000, "it blocked for a millisecond");
    assert_no_rule_broken(&bench);
    assert!(bench.chip().is_awake());

    afe.standby().send().unwrap();
    let start = bench.now_ps();
    block_on(afe.wake().send_async(&mut bench.delay())).unwrap();
    assert!(bench.now_ps() - start > u64::from(S::WAKE_TIME.get()) * 1000);
    assert_eq!(bench.zero_delays(), 0);
}

fn streams_and_scripts_play_over_every_transport_and_loop<S: Subject>() {
    let recorded = afe_sim::Bench::new(S::chip());
    S::driver(Via::BitBang.wires(&recorded, 1), S::CONFIG).power_up().send().unwrap();
    let writes: Vec<_> = recorded.chip().writes().map(|w| (w.address(), w.data())).collect();
    let script = Script::new::<S>(&writes).unwrap();

    for via in Via::ALL {
        for way in 0..4 {
            let bench = warm_bench::<S>(way);
            // By reference, and with a cap where one is allowed.
            let wires = &mut &mut via.wires(&bench, if way < 2 { u8::MAX } else { 2 });
            match way {
                0 => S::STREAM.send(wires),
                1 => block_on(S::STREAM.send_async(wires)),
                2 => script.send(wires),
                _ => block_on(script.send_async(wires)),
            }
            .unwrap();
            assert!(way < 2 || 2 * bench.frames() >= writes.len() as u64);
            assert_no_rule_broken(&bench);
            assert_holds::<S>(&bench, S::CONFIG);
        }
    }
}
