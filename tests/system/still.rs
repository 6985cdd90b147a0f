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
    for seed in 0..setting("AFE_SEQUENCES", 400) {
        let rng = &mut Rng::with_seed(seed);
        let mut capture = Capture::start(rng);
        let mut is_healthy = true;
        for _ in 0..1000 {
            if !capture.afe.still_step().is_under_way() {
                break;
            }
            if rng.u8(..24) == 0 {
                mishap(&capture.bench, &mut capture.afe, rng);
                is_healthy = false;
            }
            capture.next_event(rng);
            let Capture { bench, afe, .. } = &capture;
            if afe.is_synced() {
                assert_in_step(bench, afe.still_step());
            }
            let finding = bench.chip().findings().next().cloned();
            assert!(!is_healthy || finding.is_none(), "seed {seed}: {finding:?}");
        }
        let Capture { bench, mut afe, .. } = capture;
        let outcome = if is_healthy { StillStep::Complete } else { StillStep::Aborted };
        assert_eq!(afe.still_step(), outcome, "seed {seed}");
        let readouts = bench.chip().vsp226x().unwrap().still_readouts();
        assert!(!is_healthy || readouts == 2, "seed {seed}: {readouts} fields are read out");
        *(if is_healthy { &mut completed } else { &mut aborted }) += 1;
        afe.flush().send().unwrap();
        assert_holds::<Vsp2265>(&bench, afe.config());
    }
    assert!(completed > 50 && aborted > 50, "{completed} and {aborted}");
}

struct Capture {
    bench: Bench,
    afe: Driver<Vsp2265, Wires>,
    is_trg_high: bool,
    /// The readout falls anywhere in the field. If not, it is just before VD.
    reports_readouts: bool,
    awaits_readout: bool,
}

impl Capture {
    fn start(rng: &mut Rng) -> Self {
        let (bench, afe) = running::<Vsp2265>(Via::Spi);
        let reports_readouts = rng.bool();
        let mut capture =
            Self { bench, afe, is_trg_high: true, reports_readouts, awaits_readout: true };
        capture.readout();
        if rng.bool() {
            capture.vd();
        }
        let roles = [TrgRole::StartsExposure, TrgRole::StartsReadout, TrgRole::Both];
        match roles.get(rng.usize(..4)) {
            Some(&role) => capture.afe.start_triggered_still(role).queue().unwrap(),
            None => capture.afe.start_still().queue().unwrap(),
        }
        capture
    }

    fn next_event(&mut self, rng: &mut Rng) {
        match rng.u8(..8) {
            0 | 1 => self.vd(),
            2 => self.readout(),
            3 => _ = Vsp2265::random_change(&mut self.afe, rng),
            4 | 5 => _ = self.afe.poll(),
            _ => self.toggle_trg(),
        }
    }

    fn readout(&mut self) {
        if self.reports_readouts && std::mem::take(&mut self.awaits_readout) {
            self.bench.chip_mut().sensor_gate();
            self.afe.report_readout().queue().unwrap();
        }
    }

    /// Each field's changes go out within it, but may miss its readout.
    fn vd(&mut self) {
        self.readout();
        self.afe.flush().send().unwrap();
        self.bench.chip_mut().vd();
        self.afe.report_vd().queue().unwrap();
        self.awaits_readout = true;
    }

    /// The pin moves only when the driver agrees that it may.
    fn toggle_trg(&mut self) {
        let before = self.afe.still_step();
        let level = if self.is_trg_high { Level::Low } else { Level::High };
        if let Ok(step) = self.afe.report_trg(level).queue() {
            self.is_trg_high = !self.is_trg_high;
            self.bench.chip_mut().set_control(Control::Trg, self.is_trg_high);
            if step != before && step == StillStep::FirstField {
                self.awaits_readout = true;
                self.afe.flush().send().unwrap();
            }
        }
    }
}

#[test]
fn a_raw_still_bit_starts_one_capture_and_is_not_kept() {
    let (bench, mut afe) = running::<Vsp2264>(Via::Spi);
    afe.write_register(0x05, 0b1_0100).send().unwrap();
    afe.power_up().send().unwrap();
    assert_eq!(commands_sent::<Vsp2264>(&bench), [Command::Still]);
    assert_holds::<Vsp2264>(&bench, Vsp2264::CONFIG);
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
