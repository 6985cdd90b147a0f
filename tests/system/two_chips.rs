//! Two front ends of a dual-tap sensor on one bus, whose gains must change in the same field.

use afe_common::FrontEnd;
use afe_sim::{Bench, Every, Fault, Moment};

use crate::rig::*;

for_each_part!(
    held_gains_change_in_the_same_field,
    a_queued_hold_goes_before_the_change_after_it,
    a_hold_outlasts_a_recovery_until_its_release
);

fn pair<S: Subject>(via: Via) -> [(Bench, S::Driver<Wires>); 2] {
    let left = warm_bench::<S>(1);
    [left.attach(S::chip()), left].map(|bench| {
        let mut afe = S::driver(via.wires(&bench, u8::MAX), S::CONFIG);
        afe.power_up().send().unwrap();
        assert_no_rule_broken(&bench);
        (bench, afe)
    })
}

fn held_gains_change_in_the_same_field<S: Subject>() {
    for via in Via::ALL {
        let mut taps = pair::<S>(via);
        for code in [300, 500, 700] {
            let old = taps[0].0.chip().gain_db();
            for (bench, afe) in &mut taps {
                afe.hold_updates().send().unwrap();
                bench.watch(Every::Clock, Bench::vd);
            }
            for (_, afe) in &mut taps {
                afe.set_gain_code(code).send().unwrap();
                // A group, whose own hold must not end the user's.
                S::set_levels(afe, code + 1, code / 100).unwrap();
                afe.flush().send().unwrap();
            }
            taps[0].0.vd();
            for (bench, afe) in &mut taps {
                bench.clear_watchers();
                assert_eq!(bench.chip().gain_db(), old);
                let frames = bench.frames();
                afe.release_updates().send().unwrap();
                assert!(bench.frames() - frames <= 2, "the release is slow");
            }
            taps[0].0.vd();
            for (bench, afe) in &taps {
                assert_ne!(bench.chip().gain_db(), old);
                assert_no_rule_broken(bench);
                assert_holds::<S>(bench, afe.config());
            }
        }
    }
}

fn a_queued_hold_goes_before_the_change_after_it<S: Subject>() {
    let [(bench, mut afe), _] = pair::<S>(Via::Spi);
    bench.vd();
    let old = bench.chip().gain_db();
    bench.watch(Every::Clock, Bench::vd);
    afe.hold_updates().queue().unwrap();
    afe.set_gain_code(700).send().unwrap();
    assert_eq!(bench.chip().gain_db(), old);
}

fn a_hold_outlasts_a_recovery_until_its_release<S: Subject>() {
    // The first frame fails, or the second. A TI part is sent none before the release.
    for skip in 0..2 {
        let [(bench, mut afe), (other, _)] = pair::<S>(Via::Spi);
        let old = bench.chip().gain_db();
        bench.inject(skip, Fault::Fail(Moment::Before));
        _ = afe.hold_updates().send();
        S::set_levels(&mut afe, 700, 3).unwrap();
        _ = afe.flush().send();
        afe.flush().send().unwrap();
        bench.vd();
        assert_eq!(bench.chip().gain_db(), old);

        _ = afe.release_updates().send();
        afe.flush().send().unwrap();
        assert_eq!(bench.clear_faults(), 0);
        assert_holds::<S>(&bench, afe.config());
        assert_holds::<S>(&other, S::CONFIG);
    }
}
