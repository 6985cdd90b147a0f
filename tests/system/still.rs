//! Still capture on the VSP226x: the driver's idea of the sequence against the chip's.

use afe_sim::{Bench, Control, Fault, Moment, StillPhase};
use fastrand::Rng;
use vsp226x::*;

use crate::rig::*;

/// Asserts that the chip is where a driver that has sent everything says it is.
#[track_caller]
fn assert_in_step(bench: &Bench, step: StillStep) {
    let expected = match step {
        StillStep::Draining => StillPhase::Draining,
        StillStep::Exposing => StillPhase::Exposing,
        StillStep::FirstField => StillPhase::FirstField,
        StillStep::SecondField => StillPhase::SecondField,
        StillStep::Aborting => return,
        _ => StillPhase::Off,
    };
    let chip = bench.chip();
    let generator = chip.vsp226x().unwrap();
    assert_eq!(generator.still_phase(), expected, "at {step:?}");
    let is_reading_out = matches!(step, StillStep::FirstField | StillStep::SecondField);
    assert_eq!(generator.is_subsw_high(), is_reading_out);
}

#[test]
fn a_vsp2264_follows_its_data_manuals_steps() {
    let (bench, mut afe) = running::<Vsp2264>(Via::BitBang);
    afe.start_still().send().unwrap();
    for step in [StillStep::FirstField, StillStep::SecondField, StillStep::Complete] {
        assert_no_rule_broken(&bench);
        assert_eq!(afe.report_vd().send(), Ok(step));
        assert_in_step(&bench, step);
    }
    assert_holds::<Vsp2264>(&bench, Vsp2264::CONFIG);
}

#[test]
fn a_vsp2265_keeps_in_step_through_random_events_and_mishaps() {
    let (mut completed, mut aborted) = (0, 0);
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let (bench, mut afe) = running::<Vsp2265>(Via::Spi);
        match rng.choice([
            None,
            Some(TrgRole::StartsExposure),
            Some(TrgRole::StartsReadout),
            Some(TrgRole::Both),
        ]) {
            Some(Some(role)) => afe.start_triggered_still(role).send().unwrap(),
            _ => afe.start_still().send().unwrap(),
        }
        let (mut is_healthy, mut trg) = (true, true);
        for _ in 0..1000 {
            if !afe.still_step().is_under_way() {
                break;
            }
            if rng.u8(..12) == 0 {
                mishap(&bench, &mut afe, rng);
                is_healthy = false;
            }
            next_event(&bench, &mut afe, &mut trg, rng);
            afe.flush().send().unwrap();
            assert_in_step(&bench, afe.still_step());
            assert!(!is_healthy || bench.chip().findings().next().is_none(), "seed {seed}");
        }
        let outcome = if is_healthy { StillStep::Complete } else { StillStep::Aborted };
        assert_eq!(afe.still_step(), outcome, "seed {seed}");
        *(if is_healthy { &mut completed } else { &mut aborted }) += 1;
        assert_holds::<Vsp2265>(&bench, afe.config());
    }
    assert!(completed > 50 && aborted > 50, "{completed} and {aborted}");
}

fn next_event(bench: &Bench, afe: &mut Driver<Vsp2265, Wires>, trg: &mut bool, rng: &mut Rng) {
    match rng.u8(..4) {
        0 => {
            bench.chip_mut().vd();
            afe.report_vd().queue().unwrap();
        }
        1 => _ = Vsp2265::random_change(afe, rng),
        _ => {
            // The pin moves only when the driver agrees that it may.
            if afe.report_trg(if *trg { Level::Low } else { Level::High }).queue().is_ok() {
                *trg = !*trg;
                bench.chip_mut().set_control(Control::Trg, *trg);
            }
        }
    }
}

/// A brown-out, a bus error or a dropped future.
fn mishap(bench: &Bench, afe: &mut Driver<Vsp2265, Wires>, rng: &mut Rng) {
    let moment = Moment::During(rng.u32(..=16));
    match rng.u8(..3) {
        0 => {
            bench.chip_mut().reset();
            afe.power_up().queue().unwrap();
        }
        1 => {
            bench.inject(0, Fault::Fail(moment));
            afe.write_register(0x01, rng.u16(..1024)).send().unwrap_err();
        }
        _ => {
            bench.inject(0, Fault::Hang(moment));
            assert!(
                poll_at_most(50, afe.write_register(0x01, rng.u16(..1024)).send_async()).is_none()
            );
        }
    }
}
