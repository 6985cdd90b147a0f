//! The AD989x's still sequencer, on the camera of [`ad989x_shutter`](crate::ad989x_shutter).
//!
//! A readout field has lines of 300 pixels, and its gate pulse ends at 1,640.

use ad989x::StillStep::*;
use ad989x::*;
use afe_sim::CapturePhase::{self, Exposure, Preview, Readout};
use afe_sim::{Fault, Moment, Waveform};

use crate::ad989x_shutter::*;
use crate::rig::*;

const AREAS: &[(u16, Region)] = &[(0, idle(300))];
const GATES: SensorGates = SensorGates::on_line(5).pulse(1, 100..140, Polarity::ActiveLow);
static READOUT: [Field; 3] = [
    Field::new(60, AREAS).sensor_gates(GATES),
    Field::new(61, AREAS).sensor_gates(GATES),
    Field::new(62, AREAS).sensor_gates(GATES),
];

/// With an exposure of 6,630, and the mechanical shutter open.
fn preview(map: &'static Map) -> Builder<Ad9895> {
    settings(map).shutter_count(10).pin_on(ShutterPin::MechanicalShutter, true)
}

fn still(camera: &Camera, fields: usize) -> Still {
    Still::new(&camera.afe.config(), &PREVIEW, &READOUT[..fields]).unwrap()
}

/// It starts in line 12 of field 0, at 3,230, and the mechanical shutter ends it with field 1.
fn flash_picture(camera: &Camera) -> Still {
    still(camera, 2)
        .exposure(Micros::new(2 * 8720 - 3230))
        .strobe(Micros::new(100)..Micros::new(6000))
        .mechanical_shutter(Micros::ms(1))
        .vsub_from_readout(2)
}

#[derive(Clone, Copy, Debug)]
enum Loop {
    Blocking,
    Async,
    Polled,
}

fn finish<V>(change: Change<'_, Driver<Ad9895, Wires>, V>, by: Loop) -> V {
    match by {
        Loop::Blocking => change.send().unwrap(),
        Loop::Async => poll_at_most(10_000, change.send_async()).unwrap().unwrap(),
        Loop::Polled => change.queue().unwrap(),
    }
}

/// The driver's step, and the chip's phase and lines.
type Seen = (StillStep, CapturePhase, u32);

impl Camera {
    fn drain(&mut self) {
        assert!((0..2000).any(|_| self.afe.poll().is_ok()));
    }

    fn step(&mut self, by: Loop) -> Seen {
        self.drain();
        self.vd();
        let step = finish(self.afe.report_vd(), by);
        let chip = self.bench.chip();
        let state = chip.ad989x().unwrap();
        (step, state.phase(), state.field_lines().unwrap())
    }

    /// Runs a capture to its end. Returns each field, the waveform from field 0 on, and the exposure
    /// that the first readout field ends.
    fn capture(&mut self, by: Loop) -> (Vec<Seen>, Option<Waveform>, Option<u64>) {
        let (mut seen, mut recording, mut exposure) = (Vec::new(), None::<Waveform>, None);
        while self.afe.still_step().is_under_way() {
            seen.push(self.step(by));
            let chip = self.bench.chip();
            let state = chip.ad989x().unwrap();
            if state.phase() == Readout(1) {
                exposure = state.exposure_pixels();
            }
            match &mut recording {
                Some(recording) => recording.append(&chip.field_waveform().unwrap()).unwrap(),
                None if state.phase() == Exposure(0) => recording = chip.field_waveform().ok(),
                None => {}
            }
            assert!(seen.len() < 20, "{seen:?}");
        }
        (seen, recording, exposure)
    }

    #[track_caller]
    fn assert_previews(&mut self) {
        self.drain();
        assert_eq!([self.exposure(), self.exposure()], [6630; 2]);
        let pins = ["VSUB", "MSHUT", "STROBE"].map(|pin| edges(&self.waveform(), pin));
        assert_eq!(pins, [(false, vec![]), (true, vec![]), (false, vec![])]);
        assert_eq!(self.afe.set_exposure_lines(30).queue(), Ok(Nanos::us(6630)));
        assert!(self.afe.is_synced());
    }
}

const FLASH_FIELDS: [Seen; 6] = [
    (Armed, Preview, 40),
    (Exposing, Exposure(0), 40),
    (Exposing, Exposure(1), 40),
    (FirstField, Readout(1), 60),
    (SecondField, Readout(2), 61),
    (Complete, Preview, 40),
];

#[test]
fn a_flash_picture_is_taken_alike_in_all_three_loops() {
    for by in [Loop::Blocking, Loop::Async, Loop::Polled] {
        for (map, max_burst) in [(&PLAIN, 99), (&SCATTERED, 99), (&SCATTERED, 1)] {
            let mut camera = Camera::with_bursts(preview(map), max_burst);
            let still = flash_picture(&camera);
            for _ in 0..2 {
                assert_eq!(finish(camera.afe.start_still(&still), by), Micros::new(14_210));
                let (seen, waveform, exposure) = camera.capture(by);
                assert_eq!((&seen[..], exposure), (&FLASH_FIELDS[..], Some(14_210 + 1640)));

                let (waveform, readout) = (waveform.unwrap(), 2 * 8720);
                let end = readout + 121 * 300;
                assert_eq!(edges(&waveform, "STROBE"), (false, vec![3330, 9230]));
                assert_eq!(edges(&waveform, "MSHUT"), (true, vec![readout - 1000, end]));
                assert_eq!(edges(&waveform, "VSUB"), (false, vec![readout + 600, end]));
                camera.assert_previews();
            }
        }
    }
}

#[test]
fn an_exposure_without_a_mechanical_shutter_ends_at_the_readout_fields_gates() {
    let mut camera = Camera::new(preview(&PLAIN));
    // They end 8,720 + 1,640 after field 0 starts. The shortest has its last pulse in line 1 there.
    for (fields, wanted, achieved) in [
        (1, None, 10_360 - 3630),
        (2, Some(7100), 10_360 - 3230),
        (3, Some(1300), 1640 - 330),
        (1, Some(9250), 10_360 - 1140),
        (3, Some(2 * 8720 + 7100), 2 * 8720 + 7130),
    ] {
        let still = still(&camera, fields);
        let still = wanted.map_or(still, |time| still.exposure(Micros::new(time)));
        assert_eq!(camera.afe.start_still(&still).send(), Ok(Micros::new(achieved)));
        let (seen, _, exposure) = camera.capture(Loop::Blocking);
        let readout = [
            (FirstField, Readout(1), 60),
            (SecondField, Readout(2), 61),
            (ThirdField, Readout(3), 62),
        ];
        assert!(seen.ends_with(&[&readout[..fields], &[(Complete, Preview, 40)]].concat()));
        assert_eq!(exposure, Some(achieved));
        camera.assert_previews();
    }
}

#[test]
fn the_previews_own_long_and_precise_exposures_come_back() {
    for settings in [
        preview(&PLAIN).long_exposure_lines(100),
        preview(&PLAIN).precise_exposure(Nanos::us(6500)),
    ] {
        let mut camera = Camera::new(settings);
        let before = camera.afe.config();
        camera.afe.start_still(&still(&camera, 1).exposure(Micros::ms(12))).send().unwrap();
        camera.capture(Loop::Blocking);
        assert_eq!(camera.afe.config(), before);
    }
}

#[test]
fn the_gain_may_change_in_every_field_even_in_a_triggers_word() {
    let mut camera = Camera::new(preview(&SCATTERED));
    camera.afe.start_still(&flash_picture(&camera)).send().unwrap();
    for (expected, gain) in FLASH_FIELDS.into_iter().zip((0..).step_by(129)) {
        assert_eq!(camera.step(Loop::Blocking), expected);
        camera.afe.update(|c| c.gain_code(gain).black_level_code(gain % 256)).send().unwrap();
    }
    camera.assert_previews();
}

/// A camera that has taken so many steps of a flash picture, with the last one's words unsent.
fn after_steps(map: &'static Map, steps: usize) -> Camera {
    let mut camera = Camera::new(preview(map));
    camera.afe.start_still(&flash_picture(&camera)).queue().unwrap();
    for _ in 0..steps {
        camera.step(Loop::Polled);
    }
    camera
}

#[test]
fn an_abort_at_any_step_brings_the_preview_back_at_the_next_vd() {
    for map in [&PLAIN, &SCATTERED] {
        for (steps, is_sent) in (0..6).flat_map(|steps| [(steps, false), (steps, true)]) {
            let mut camera = after_steps(map, steps);
            if is_sent {
                camera.drain();
            }
            camera.afe.abort_still().send().unwrap();
            assert_eq!(camera.afe.still_step(), Aborting);
            assert_eq!(camera.step(Loop::Blocking), (Aborted, Preview, 40), "{steps}");
            camera.assert_previews();
        }
    }
}

#[test]
fn a_bus_error_or_a_dropped_future_in_any_frame_ends_in_the_preview() {
    let faults =
        [Fault::Fail(Moment::Before), Fault::Fail(Moment::After), Fault::Hang(Moment::After)];
    for steps in 0..6 {
        for (frame, fault) in (0..).zip(faults.into_iter().cycle()) {
            let mut camera = after_steps([&PLAIN, &SCATTERED][frame as usize % 2], steps);
            camera.afe.set_gain_code(7).queue().unwrap();
            camera.bench.inject(frame, fault);
            if let Some(Ok(())) = poll_at_most(1000, camera.afe.flush().send_async()) {
                assert!(frame > 0);
                break;
            }
            // The retry comes in the same field, or only after the next VD.
            if frame % 4 >= 2 {
                camera.bench.chip_mut().vd();
                assert_eq!(camera.afe.report_vd().queue(), Ok(Aborting));
            }
            camera.afe.flush().send().unwrap();
            assert_eq!(camera.afe.still_step(), Aborting);
            camera.bench.chip_mut().drain_events().for_each(drop);
            assert_eq!(camera.step(Loop::Blocking), (Aborted, Preview, 40), "{steps} {frame}");
            camera.assert_previews();
        }
    }
}

#[test]
fn a_step_that_is_sent_too_late_waits_or_aborts_but_never_reports_a_wrong_picture() {
    let mut ends = Vec::new();
    for (map, steps) in [&PLAIN, &SCATTERED].into_iter().flat_map(|m| (0..6).map(move |n| (m, n))) {
        for frames in [0, 1, 2, 4] {
            let mut camera = after_steps(map, steps);
            let mut seen = FLASH_FIELDS[..steps].to_vec();
            (0..frames).for_each(|_| _ = camera.afe.poll());
            camera.vd();
            let step = camera.afe.report_vd().queue().unwrap();
            let chip = camera.bench.chip();
            let state = chip.ad989x().unwrap();
            seen.push((step, state.phase(), state.field_lines().unwrap()));
            drop(chip);
            seen.extend(camera.capture(Loop::Polled).0);
            if camera.afe.still_step() == Complete {
                assert!(seen.windows(4).any(|run| run == &FLASH_FIELDS[1..5]), "{seen:?}");
            }
            ends.push(camera.afe.still_step());
            camera.assert_previews();
        }
    }
    assert!(ends.contains(&Complete) && ends.contains(&Aborted));
}

#[test]
fn a_capture_gives_the_preview_its_own_pulses_back() {
    let at = Position::new;
    for is_aborted in [false, true] {
        let settings = preview(&PLAIN).strobe_pulse(at(0, 1, 5)..at(0, 10, 0)).vsub_line(4);
        let mut camera = Camera::new(settings);
        let still = flash_picture(&camera);
        camera.afe.start_still(&still).send().unwrap();
        if is_aborted {
            camera.step(Loop::Blocking);
            camera.afe.abort_still().send().unwrap();
        }
        camera.capture(Loop::Blocking);
        camera.assert_previews();
        camera.afe.trigger(Trigger::new().strobe().vsub()).send().unwrap();
        camera.vd();
        let pins = ["VSUB", "STROBE"].map(|pin| edges(&camera.waveform(), pin));
        assert_eq!(pins, [(false, vec![1600]), (false, vec![405, 2800])]);
    }
}

#[test]
fn what_would_disturb_a_capture_is_refused() {
    let mut camera = after_steps(&PLAIN, 3);
    camera.drain();
    let (still, afe) = (flash_picture(&camera), &mut camera.afe);
    for refusal in [
        refusal(afe.set_exposure_lines(3)),
        refusal(afe.update(|c| c.gain_code(1).exposure_lines(3))),
        refusal(afe.set_strobe_pulse(Position::default()..Position::new(0, 1, 0))),
        refusal(afe.set_vsub_line(1)),
        refusal(afe.update(|c| c.pin_on(ShutterPin::Strobe, true))),
        refusal(
            afe.update(|c| c.designator(Designator::Field).pre_blank_regions(&[(0, Pulse::NEVER)])),
        ),
        refusal(afe.set_field(&PREVIEW)),
        refusal(afe.set_config(&preview(&PLAIN).build().unwrap())),
        refusal(afe.update(|c| c.shutter_suppression(1))),
        refusal(afe.update(|c| c.power_mode(PowerMode::PowerDown1))),
        refusal(afe.set_register(names::READOUT, 0)),
        refusal(afe.set_pin_on(ShutterPin::Strobe, true)),
        refusal(afe.set_pixel_clock(Hertz::mhz(2))),
        refusal(afe.trigger(Trigger::new().exposure())),
        refusal(afe.hold_updates()),
        refusal(afe.standby()),
        afe.save().unwrap_err().to_string(),
    ] {
        assert!(refusal.ends_with("it cannot change during a still capture"), "{refusal}");
    }
    assert_eq!(refusal(afe.start_still(&still)), "still capture: the last one has not ended");
    assert!(afe.is_synced());
    afe.update(|c| c.clamp_regions(&[(0, Pulse::active(50..70))])).send().unwrap();
    assert_eq!(camera.capture(Loop::Blocking).0, FLASH_FIELDS[3..]);
}

#[test]
fn a_still_that_cannot_be_taken_is_refused_before_anything_is_sent() {
    let mut camera = Camera::new(preview(&PLAIN).long_exposure_stops_sync(true));
    let (still, afe) = (still(&camera, 1), &mut camera.afe);
    // The preview's exposure starts at 3,630, and field 0 has 5,089 more pixels.
    let late = still.strobe(Micros::new(0)..Micros::ms(6));
    assert_eq!(refusal(afe.start_still(&late)), "strobe end is 6 ms; allowed: 0 ms to 5.089 ms");
    let slow = still.mechanical_shutter(Micros::ms(9));
    assert!(refusal(afe.start_still(&slow)).starts_with("shutter's closing time is 9 ms"));
    let vsub = still.vsub_from_readout(60);
    assert_eq!(refusal(afe.start_still(&vsub)), "VSUB's line is 60; allowed: 0 to 59");
    assert!(refusal(afe.start_still(&still.exposure(Micros::ms(20)))).contains("VD would stop"));
    assert!(afe.is_synced() && afe.still_step() == Idle);

    afe.hold_updates().queue().unwrap();
    assert!(refusal(afe.start_still(&still)).ends_with("updates are held"));
    afe.release_updates().queue().unwrap();
    afe.set_field(&READOUT[0]).queue().unwrap();
    assert!(refusal(afe.start_still(&still)).ends_with("its preview is not the present field"));

    let new = |readout| Still::new(&afe.config(), &PREVIEW, readout).unwrap_err().to_string();
    assert_eq!(new(&[]), "readout fields is 0; allowed: 1 to 3");
    assert!(new(&const { [Field::new(60, AREAS)] }).ends_with("needs sensor gates"));
}
