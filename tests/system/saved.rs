//! Saved settings and named registers, on every part's model.

use afe_common::{FrontEnd, Spi};
use afe_sim::Bench;
use fastrand::Rng;

use crate::rig::Subject;

for_each_part!(a_restore_brings_the_calibration_back, the_model_knows_each_register_by_its_name);

/// What each register of a chip holds once everything has taken effect.
fn settled(bench: &Bench) -> Vec<(String, Option<u32>)> {
    let mut chip = bench.chip_mut();
    chip.finish();
    chip.vd();
    assert_eq!(chip.findings().next().map(ToString::to_string), None);
    let names = chip.registers().iter().map(|register| register.name());
    names.map(|name| (name.to_owned(), chip.active(name))).collect()
}

fn a_restore_brings_the_calibration_back<P: Subject>() {
    let (mut rng, mut restored) = (Rng::with_seed(1), 0);
    for _ in 0..20 {
        let mut calibrated = P::driver((), P::CONFIG);
        for _ in 0..10 {
            // A refused change is no part of the calibration.
            let _ = P::random_change(&mut calibrated, &mut rng);
        }
        let Ok(saved) = calibrated.save() else { continue };

        let benches = [P::chip(), P::chip()].map(Bench::new);
        P::driver(Spi::new(benches[0].spi()), calibrated.config()).power_up().send().unwrap();
        let mut afe = P::driver(Spi::new(benches[1].spi()), P::CONFIG);
        afe.restore(saved.as_ref()).send().unwrap();
        assert_eq!(settled(&benches[1]), settled(&benches[0]));
        assert_eq!(afe.save().unwrap().as_ref(), saved.as_ref());
        restored += 1;
    }
    assert!(restored >= 10, "only {restored} calibrations kept the rules");
}

fn the_model_knows_each_register_by_its_name<P: Subject>() {
    let bench = Bench::new(P::chip());
    let mut afe = P::driver(Spi::new(bench.spi()), P::CONFIG);
    afe.power_up().send().unwrap();
    let chip = bench.chip();
    assert!(afe.registers().count() >= 14);
    for ours in afe.registers() {
        let theirs = chip.register(ours.name()).unwrap_or_else(|| panic!("{ours}"));
        assert_eq!((ours.address(), ours.width()), (theirs.address(), theirs.width()), "{ours}");
        if let Some(value) = ours.value() {
            assert_eq!(chip.pending(ours.name()), Some(value.into()), "{ours}");
            assert_eq!(afe.read_named(&ours.name().to_lowercase()), Ok(value));
        }
    }
}
