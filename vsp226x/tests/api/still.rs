//! "Still Function", step by step. The function register's D4 to D2 are STLSUB, EDGSL and STILL.

use vsp226x::Level::{High, Low};
use vsp226x::StillStep::*;
use vsp226x::*;

use crate::bus::*;

type Afe = Driver<Vsp2265, Bus>;

/// VD, or an edge of TRG.
type Event = Option<Level>;
const VD: Event = None;
/// An event, the step that it leads to, and what it has written to the function register.
type Step = (Event, StillStep, Option<u16>);

const READOUT: [Step; 3] =
    [(VD, SecondField, Some(0b10000)), (VD, Complete, None), (VD, Complete, None)];

fn report(afe: &mut Afe, event: Event) -> Change<'_, Afe, StillStep> {
    match event {
        VD => afe.report_vd(),
        Some(level) => afe.report_trg(level),
    }
}

fn assert_follows(role: TrgRole, function: u16, steps: &[Step]) {
    let (mut afe, bus) = running(vsp2265());
    for _ in 0..2 {
        afe.start_triggered_still(role).send().unwrap();
        assert_eq!((afe.still_step(), bus.take()), (Armed, vec![(0x05, function)]));
        for &(event, step, written) in steps.iter().chain(&READOUT) {
            assert_eq!(report(&mut afe, event).send(), Ok(step));
            assert_eq!(bus.take(), Vec::from_iter(written.map(|data| (0x05, data))));
            assert_eq!(vsp2265().build(), Ok(afe.config()));
        }
    }
}

/// A capture with TRG in both roles, after `events` of them.
fn after(events: usize) -> (Afe, Bus) {
    let (mut afe, bus) = running(vsp2265());
    afe.start_triggered_still(TrgRole::Both).send().unwrap();
    for event in [VD, Some(Low), Some(High), VD, VD].into_iter().take(events) {
        report(&mut afe, event).send().unwrap();
    }
    bus.take();
    (afe, bus)
}

#[test]
fn a_capture_by_vd_takes_three_of_them() {
    fn check<P: Vsp226x>() {
        let (mut afe, bus) = running(with_lines::<P>(1000));
        assert_eq!(afe.report_vd().send(), Ok(Idle));
        afe.start_still().send().unwrap();
        assert_eq!(bus.take(), [(0x05, 0b10100)]);
        let steps = [(); 3].map(|()| (afe.report_vd().send().unwrap(), bus.take()));
        assert_eq!(
            steps,
            [(FirstField, vec![]), (SecondField, vec![(0x05, 0b10000)]), (Complete, vec![])]
        );
    }
    check::<Vsp2264>();
    check::<Vsp2265>();
}

#[test]
fn trg_times_the_whole_exposure() {
    let steps = [
        (VD, Draining, None),
        (VD, Draining, None),
        (Some(Low), Exposing, None),
        (VD, Exposing, None),
        (Some(High), FirstField, Some(0b00100)),
    ];
    assert_follows(TrgRole::Both, 0b01100, &steps);
}

#[test]
fn trg_starts_the_exposure_and_its_rise_does_nothing() {
    let steps = [
        (VD, Draining, None),
        (Some(Low), Exposing, None),
        (Some(High), Exposing, None),
        (VD, FirstField, None),
    ];
    assert_follows(TrgRole::StartsExposure, 0b00100, &steps);
}

#[test]
fn trg_starts_the_readout_and_its_fall_does_nothing() {
    let steps =
        [(Some(Low), Armed, None), (VD, Exposing, None), (Some(High), FirstField, Some(0b10100))];
    assert_follows(TrgRole::StartsReadout, 0b11100, &steps);
}

#[test]
fn an_edge_out_of_order_is_refused() {
    let early = "it must follow the VD at which the chip takes STILL";
    let late = "the capture is past that step";
    let cases = [
        (0, Low, early),
        (0, High, early),
        (1, High, "it must follow TRG's fall"),
        (2, Low, late),
        (3, High, late),
        (4, Low, late),
        (5, High, late),
    ];
    for (events, level, rule) in cases {
        let (mut afe, _) = after(events);
        let (step, edge) = (afe.still_step(), if level == Low { "fall" } else { "rise" });
        assert_eq!(refused(afe.report_trg(level)), format!("TRG's {edge}: {rule}"));
        assert_eq!((afe.still_step(), afe.is_synced()), (step, true));
    }
    let (mut afe, _) = running(vsp2265());
    assert_eq!(refused(afe.report_trg(Low)), "TRG's fall: no still capture has been started");
}

#[test]
fn a_capture_needs_a_running_chip_with_no_zoom() {
    let refusal = |builder| refused(running::<Vsp2265>(builder).0.start_still());
    assert_eq!(refusal(vsp2265().zoom(0)), "still capture: it cannot be combined with zoom");
    for asleep in [vsp2265().standby(true), vsp2265().power_save(PowerSave::Mode2)] {
        assert_eq!(refusal(asleep), "still capture: the chip is in standby or power save");
    }
    assert_eq!(refused(after(4).0.start_still()), "still capture: the last one has not ended");
}

#[test]
fn what_would_disturb_a_capture_is_refused_until_it_ends() {
    for events in 0..=5 {
        let (mut afe, bus) = after(events);
        let outcomes = [
            ("shutter", afe.set_shutter_count(5).queue().map(drop)),
            ("shutter", afe.write_register(0x04, 0x224).queue()),
            ("function register", afe.write_register(0x05, 0x010).queue()),
            ("zoom", afe.update(|c| c.zoom(2).shutter_count(473)).queue()),
            ("long integration", afe.update(|c| c.long_integration(true)).queue()),
            ("SUBSW position", afe.update(|c| c.subsw_position(1)).queue()),
            ("fast transfer delay", afe.update(|c| c.fast_transfer_delay(1)).queue()),
            ("power save", afe.set_power_save(PowerSave::Mode1).queue()),
            ("standby", afe.update(|c| c.standby(true)).queue()),
            ("standby", afe.standby().queue()),
        ];
        for (setting, outcome) in outcomes {
            let expected = format!("{setting}: it cannot change during a still capture");
            assert_eq!(
                outcome.err().map(|error| error.to_string()),
                (events < 5).then_some(expected)
            );
        }
        assert_eq!((afe.is_synced(), bus.take()), (events < 5, vec![]));
    }
}

#[test]
fn other_settings_change_around_the_captures_bits() {
    let (mut afe, bus) = after(2);
    afe.set_gain_code(7).send().unwrap();
    afe.write_register(0x06, 9).send().unwrap();
    afe.update(|c| c.strobe(9, 1)).send().unwrap();
    assert_eq!(bus.take(), [(0x01, 7), (0x06, 9), (0x05, 0b1_01100), (0x0A, 0x040)]);
}

#[test]
fn still_goes_out_after_all_else_and_no_vd_counts_before_that() {
    let bus = Bus::default();
    let mut afe = Driver::new(bus.clone(), vsp2264().build().unwrap());
    afe.start_still().queue().unwrap();
    while afe.poll().is_err() {
        assert_eq!(afe.report_vd().queue(), Ok(Arming));
    }
    let words = bus.take();
    assert_eq!((words.len(), words.last(), afe.still_step()), (18, Some(&(0x05, 0b10100)), Armed));
}

#[test]
fn a_capture_is_not_complete_until_still_has_been_cleared() {
    let (mut afe, _) = after(3);
    assert_eq!([(); 2].map(|()| afe.report_vd().queue()), [Ok(SecondField); 2]);
    afe.flush().send().unwrap();
    assert_eq!(afe.report_vd().send(), Ok(Complete));
}

#[test]
fn a_bus_error_a_power_up_or_a_call_aborts_at_any_step() {
    let mishaps: [fn(&mut Afe, &Bus); 3] = [
        |afe, bus| {
            bus.fail_next();
            assert_eq!(afe.set_gain_code(1).send(), Err(Error::Bus(())));
        },
        |afe, _| afe.power_up().queue().unwrap(),
        |afe, _| afe.abort_still().queue().unwrap(),
    ];
    for (events, mishap) in (0..4).flat_map(|events| mishaps.map(|mishap| (events, mishap))) {
        let (mut afe, bus) = after(events);
        mishap(&mut afe, &bus);
        assert_eq!(afe.report_vd().queue(), Ok(Aborting));
        assert_eq!(afe.report_trg(High).send(), Ok(Aborting));
        let function = bus.take().into_iter().filter(|&(address, _)| address == 0x05);
        assert_eq!(function.collect::<Vec<_>>(), [(0x05, 0b10000)]);
        assert_eq!(afe.report_vd().send(), Ok(Aborted));
        assert_eq!(afe.start_still().send(), Ok(()));
    }
}

#[test]
fn a_finished_capture_stays_complete() {
    let (mut afe, _) = after(5);
    afe.abort_still().send().unwrap();
    afe.power_up().send().unwrap();
    assert_eq!(afe.still_step(), Complete);
}

#[test]
fn a_capture_that_could_not_read_out_is_refused() {
    let (mut afe, bus) = running(vsp2264().long_integration(true));
    assert_eq!(refused(afe.start_still()), "still capture: long integration is on");
    // The end of a long exposure is read out as a still.
    afe.update(|c| c.long_integration(false)).queue().unwrap();
    afe.start_still().send().unwrap();
    assert_eq!(bus.take(), [(0x05, 0b10000), (0x05, 0b10100)]);
}

#[test]
fn a_capture_waits_until_the_chip_has_left_sleep_and_zoom() {
    let early = "still capture: a wake or zoom-off has yet to act";
    let awake = vsp2265().build().unwrap();
    for from in [vsp2265().zoom(10), vsp2265().standby(true).power_save(PowerSave::Mode1)] {
        let (mut afe, bus) = running(from);
        afe.set_config(&awake).queue().unwrap();
        assert_eq!(refused(afe.start_still()), early);
        bus.fail_next();
        afe.flush().send().unwrap_err();
        assert_eq!(refused(afe.start_still()), early);
        afe.flush().send().unwrap();
        assert_eq!(afe.start_still().send(), Ok(()));

        // With readouts reported, the driver knows when the chip has taken it.
        let (mut afe, _) = running(from);
        afe.report_readout().send().unwrap();
        afe.set_config(&awake).send().unwrap();
        afe.set_gain_code(1).send().unwrap();
        assert_eq!(refused(afe.start_still()), early);
        afe.report_readout().send().unwrap();
        assert_eq!(afe.start_still().send(), Ok(()));
    }
}

#[test]
fn the_shutter_may_stop_during_a_capture() {
    let (mut afe, bus) = running(with_lines::<Vsp2264>(1037).shutter_count(1030));
    afe.start_still().send().unwrap();
    bus.take();
    afe.set_shutter_count(1030).send().unwrap();
    afe.update(|c| c.shutter_count(0)).send().unwrap();
    assert_eq!(bus.take(), [(0x04, 0b00_0111_0100), (0x07, 0)]);
    assert!(afe.set_shutter_count(1030).queue().is_err());

    let (mut afe, bus) = after(3);
    afe.set_shutter_count(0).send().unwrap();
    assert_eq!(bus.take(), [(0x07, 0)]);
}

#[test]
fn a_raw_still_goes_out_once_and_is_not_kept() {
    let (mut afe, bus) = running(vsp2265());
    afe.write_register(0x05, 0b10100).send().unwrap();
    assert_eq!((bus.take(), Ok(afe.config())), (vec![(0x05, 0b10100)], vsp2265().build()));
    afe.power_up().send().unwrap();
    assert!(bus.take().iter().filter(|word| word.0 == 0x05).eq(&[(0x05, 0b10000)]));
}

#[test]
fn a_capture_that_is_given_up_before_it_is_sent_writes_nothing() {
    let (mut afe, bus) = running(vsp2265());
    afe.start_still().queue().unwrap();
    afe.abort_still().send().unwrap();
    assert_eq!((afe.report_vd().send(), bus.take()), (Ok(Aborted), vec![]));
}

#[test]
fn reported_readouts_keep_the_driver_in_step() {
    type Report = fn(&mut Afe) -> Change<'_, Afe, StillStep>;
    let (vd, readout): (Report, Report) = (Afe::report_vd, Afe::report_readout);
    let (mut afe, bus) = running(vsp2265());
    readout(&mut afe).send().unwrap();
    afe.start_still().send().unwrap();
    assert_eq!(bus.take(), [(0x05, 0b10100)]);
    for (report, step, written) in [
        (vd, Armed, None),
        (readout, Exposing, None),
        (vd, FirstField, None),
        (readout, FirstField, Some((0x05, 0b10000))),
        (vd, SecondField, None),
        (readout, SecondField, None),
        (vd, Complete, None),
    ] {
        assert_eq!((report(&mut afe).send(), bus.take()), (Ok(step), Vec::from_iter(written)));
    }
}

#[test]
fn a_capture_gets_past_new_gains_with_one_poll_a_field() {
    let (mut afe, _) = running(vsp2265());
    afe.start_still().queue().unwrap();
    for field in 1..=12 {
        afe.report_vd().queue().unwrap();
        afe.update(|c| c.gain_code(field).black_level_code(field)).queue().unwrap();
        _ = afe.poll();
    }
    assert_eq!(afe.still_step(), Complete);
}

#[test]
fn a_hold_keeps_back_the_start_of_a_capture_but_not_its_end() {
    let (mut afe, bus) = running(vsp2265());
    afe.hold_updates().send().unwrap();
    afe.start_still().send().unwrap();
    assert_eq!((afe.report_vd().send(), bus.take()), (Ok(Arming), vec![]));
    afe.release_updates().send().unwrap();
    afe.hold_updates().send().unwrap();
    afe.update(|c| c.strobe(5, 1)).send().unwrap();
    let steps = [(); 3].map(|()| afe.report_vd().send().unwrap());
    assert_eq!(steps, [FirstField, SecondField, Complete]);
    assert_eq!(bus.take(), [(0x05, 0b10100), (0x05, 0b10000)]);
}

#[test]
fn a_function_word_on_its_way_does_not_hide_that_still_is_clear() {
    let (mut afe, _) = after(4);
    afe.update(|c| c.drive_mode(DriveMode::X2).strobe(0, 1)).queue().unwrap();
    _ = afe.poll();
    assert_eq!(afe.report_vd().queue(), Ok(Complete));
}
