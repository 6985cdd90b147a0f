//! The AD9891's and AD9895's shutter, still capture and sync generator.
//!
//! Every time is worked out from the field below: lines 0 to 3 have 200 pixels, lines 4 to 18 have
//! 100 and line 19 has 60, which makes 2,360. Line n starts at 200 n up to line 4, and at
//! 400 + 100 n from there. The gate pulse is pixels 150 to 170 of line 2, so it ends at 570.

use std::time::Duration;

use afe_sim::CapturePhase::{Exposure, Preview, Readout};
use afe_sim::{Ad989xMap, CapturePhase, Chip, PartId, Waveform};

use crate::ad989x_timing::blank;
use crate::support::{CLEAN, set, set_all, shape, verdict};

const FIELD: u64 = 2360;

/// A master in its first field, with five low SUBCK pulses at pixels 10 to 20 of lines 3 to 7.
pub fn camera() -> Chip {
    let mut chip = blank();
    chip.set_pixel_clock_hz(20_000_000);
    #[rustfmt::skip]
    set_all(&mut chip, &[
        ("MASTER", 1), ("VDLEN", 20), ("VDRISE", 3), ("HDRISE", 8),
        ("HDLEN_0", 200), ("VTPRCP_1", 4), ("VTPREGPTR_1", 1), ("HDLASTLEN", 60),
        ("SGACTLINE", 2), ("SGMASK", 0b1111_1110), ("SGTOG1_0", 150), ("SGTOG2_0", 170),
        ("SUBCKPOL", 1), ("SUBCK1TOG1", 10), ("SUBCK1TOG2", 20), ("SUBCKNUM", 5),
        ("VSUBPOL", 1), ("MSHUTPOL", 1), ("STROBEPOL", 1),
    ]);
    chip.vd();
    chip
}

fn exposure(chip: &Chip) -> Option<u64> {
    chip.ad989x().unwrap().exposure_pixels()
}

/// A camera that has run with these values for two fields, and broken no rule.
fn running(values: &[(&str, u32)]) -> Chip {
    let mut chip = camera();
    set_all(&mut chip, values);
    chip.vd();
    chip.vd();
    assert_eq!(verdict(&mut chip), CLEAN);
    chip
}

/// The phase of each of the next fields, and the exposure that it ends.
fn fields(chip: &mut Chip, count: usize) -> Vec<(CapturePhase, Option<u64>)> {
    let next = |_| {
        chip.vd();
        (chip.ad989x().unwrap().phase(), exposure(chip))
    };
    (0..count).map(next).collect()
}

fn record(chip: &mut Chip, count: usize) -> Waveform {
    chip.vd();
    let mut recording = chip.field_waveform().unwrap();
    for _ in 1..count {
        chip.vd();
        recording.append(&chip.field_waveform().unwrap()).unwrap();
    }
    recording
}

fn edges(chip: &Chip, name: &str) -> Vec<u64> {
    shape(&chip.field_waveform().unwrap(), name).1
}

#[test]
fn a_normal_exposure_runs_from_the_last_pulse_to_the_next_gate() {
    assert_eq!(exposure(&camera()), None);
    let chip = running(&[]);
    let pulses = vec![610, 620, 810, 820, 910, 920, 1010, 1020, 1110, 1120];
    assert_eq!(shape(&chip.field_waveform().unwrap(), "SUBCK"), (true, pulses));
    let state = chip.ad989x().unwrap();
    assert_eq!(state.field_pixels(), Some(FIELD));
    assert_eq!(state.exposure_pixels(), Some(2360 - 1120 + 570));
    assert_eq!(state.exposure(), Some(Duration::from_nanos(1810 * 50)));
}

#[test]
fn without_pulses_the_exposure_is_one_field() {
    let chip = running(&[("SUBCKNUM", 0), ("SUBCK2TOG1", 40), ("SUBCK2TOG2", 50)]);
    assert_eq!((exposure(&chip), edges(&chip, "SUBCK")), (Some(FIELD), vec![]));
}

#[test]
fn the_first_unmasked_gate_ends_the_exposure() {
    let second = [("SGMASK", 0b1111_1001), ("SGSEL_2", 1), ("SGTOG1_1", 30), ("SGTOG2_1", 45)];
    assert_eq!(exposure(&running(&second)), Some(2360 - 1120 + 445));
    assert_eq!(exposure(&running(&[("SGMASK", 0xFF)])), None);
}

#[test]
fn high_precision_adds_a_pulse_to_the_last_line_only() {
    let chip = running(&[("SUBCKNUM", 2), ("SUBCK2TOG1", 70), ("SUBCK2TOG2", 83)]);
    assert_eq!(edges(&chip, "SUBCK"), [610, 620, 810, 820, 870, 883]);
    assert_eq!(exposure(&chip), Some(2360 - 883 + 570));
}

#[test]
fn suppression_delays_the_train() {
    let chip = running(&[("SUBCKNUM", 2), ("SUBCKSUPPRESS", 3)]);
    assert_eq!(edges(&chip, "SUBCK"), [1010, 1020, 1110, 1120]);
    assert_eq!(exposure(&chip), Some(1810));
}

#[test]
fn a_train_runs_on_past_vd_up_to_the_line_before_the_gates() {
    let chip = running(&[("SUBCKNUM", 3), ("SUBCKSUPPRESS", 16)]);
    assert_eq!(edges(&chip, "SUBCK"), [10, 20, 210, 220, 2310, 2320]);
    assert_eq!(exposure(&chip), Some(570 - 220));
}

#[test]
fn an_earlier_gate_line_cuts_the_running_train() {
    let mut chip = running(&[("SUBCKNUM", 19)]);
    set(&mut chip, "SGACTLINE", 1);
    chip.vd();
    assert_eq!(edges(&chip, "SUBCK")[..4], [10, 20, 410, 420]);
    assert_eq!((exposure(&chip), verdict(&mut chip)), (Some(370 - 20), vec![]));
}

#[test]
fn subck_loads_after_the_gate_line_and_not_at_vd() {
    let mut chip = running(&[]);
    set(&mut chip, "SUBCKNUM", 2);
    chip.vd_edge();
    assert_eq!((chip.active("SUBCKNUM"), exposure(&chip)), (Some(5), None));
    set(&mut chip, "SUBCKNUM", 1);
    chip.sensor_gate();
    assert_eq!((chip.active("SUBCKNUM"), exposure(&chip)), (Some(1), Some(1810)));
    set(&mut chip, "SUBCKNUM", 0);
    chip.sensor_gate();
    assert_eq!(fields(&mut chip, 2), [(Preview, Some(2360 - 620 + 570)), (Preview, Some(FIELD))]);
}

#[test]
fn a_hold_keeps_back_subck_and_triggers_but_not_the_counters() {
    let mut chip = running(&[("EXPOSURE", 1)]);
    set_all(&mut chip, &[("PREVENTUPDATE", 1), ("SUBCKNUM", 1), ("TRIGGER_EXPOSURE", 1)]);
    assert_eq!(fields(&mut chip, 2), [(Preview, Some(1810)); 2]);
    set(&mut chip, "PREVENTUPDATE", 0);
    assert_eq!(fields(&mut chip, 1), [(Exposure(0), Some(1810))]);
    set(&mut chip, "PREVENTUPDATE", 1);
    assert_eq!(fields(&mut chip, 2), [(Exposure(1), None), (Preview, Some(2310 + FIELD))]);
}

#[test]
fn low_speed_adds_whole_fields_once_for_each_trigger() {
    let mut chip = running(&[("EXPOSURE", 2)]);
    assert_eq!(exposure(&chip), Some(1810));
    set(&mut chip, "TRIGGER_EXPOSURE", 1);
    assert_eq!(
        fields(&mut chip, 5),
        [
            (Exposure(0), Some(1810)),
            (Exposure(1), None),
            (Exposure(2), None),
            (Preview, Some(1810 + 2 * FIELD)),
            (Preview, Some(1810)),
        ]
    );
    assert_eq!((chip.pending("TRIGGER_EXPOSURE"), verdict(&mut chip)), (Some(0), vec![]));
}

#[test]
fn low_speed_counts_each_fields_own_length_and_can_be_chained() {
    let mut chip = running(&[("EXPOSURE", 1)]);
    set(&mut chip, "TRIGGER_EXPOSURE", 1);
    chip.vd();
    set(&mut chip, "VDLEN", 30);
    chip.vd();
    set(&mut chip, "TRIGGER_EXPOSURE", 1);
    assert_eq!(fields(&mut chip, 1), [(Exposure(0), Some(1810 + 3360))]);
    assert_eq!(verdict(&mut chip), CLEAN);
}

#[test]
fn the_longest_exposure_is_more_than_32_bits_of_nanoseconds() {
    let mut chip = running(&[("EXPOSURE", 4095)]);
    chip.set_pixel_clock_hz(1_000_000);
    set(&mut chip, "TRIGGER_EXPOSURE", 1);
    assert_eq!(
        fields(&mut chip, 4097)[4095..],
        [(Exposure(4095), None), (Preview, Some(9_666_010))]
    );
    assert_eq!(chip.ad989x().unwrap().exposure(), Some(Duration::from_micros(9_666_010)));
}

#[test]
fn a_zero_withdraws_a_trigger_only_before_its_vd() {
    let mut chip = running(&[("EXPOSURE", 1)]);
    set_all(&mut chip, &[("TRIGGER_EXPOSURE", 1), ("TRIGGER_EXPOSURE", 0)]);
    assert_eq!(fields(&mut chip, 1)[0].0, Preview);
    set(&mut chip, "TRIGGER_EXPOSURE", 1);
    chip.vd();
    set(&mut chip, "TRIGGER_EXPOSURE", 0);
    assert_eq!(fields(&mut chip, 1)[0].0, Exposure(1));
}

/// Two more fields of exposure and two of readout, with everything triggered.
pub fn still() -> Chip {
    let mut chip = running(&[("READOUT", 2), ("MSHUT_MAN", 1), ("SUBCKNUM", 1)]);
    #[rustfmt::skip]
    set_all(&mut chip, &[
        ("EXPOSURE", 2), ("VSUBON_LN", 5), ("MSHUT_MAN", 0),
        ("MSHUTOFF_FD", 2), ("MSHUTOFF_LN", 10), ("MSHUTOFF_PX", 7),
        ("STROBEON_LN", 18), ("STROBEON_PX", 3), ("STROBEOFF_FD", 1), ("STROBEOFF_LN", 1),
        ("TRIGGER_EXPOSURE", 1), ("TRIGGER_READOUT", 1), ("TRIGGER_VSUB", 1),
        ("TRIGGER_MSHUT", 1), ("TRIGGER_STROBE", 1),
    ]);
    chip
}

#[test]
fn a_still_is_recorded_field_by_field() {
    let mut chip = still();
    let recording = record(&mut chip, 6);
    let in_fields = |fields: &[u64], pixels: [u64; 2]| -> Vec<_> {
        fields.iter().flat_map(|field| pixels.map(|pixel| field * FIELD + pixel)).collect()
    };
    assert_eq!(shape(&recording, "VSG1").1, in_fields(&[0, 3, 4, 5], [550, 570]));
    assert_eq!(shape(&recording, "SUBCK").1, in_fields(&[0, 5], [610, 620]));
    assert_eq!(shape(&recording, "VD").1, in_fields(&[0, 1, 2, 3, 4, 5], [0, 600])[1..]);
    assert_eq!(shape(&recording, "VSUB"), (false, vec![900, 5 * FIELD]));
    assert_eq!(shape(&recording, "MSHUT"), (true, vec![2 * FIELD + 1407]));
    assert_eq!(shape(&recording, "STROBE"), (false, vec![2203, FIELD + 200]));
    assert_eq!((recording.steps(), recording.line_starts()[20]), (6 * FIELD, FIELD));
    assert_eq!(verdict(&mut chip), CLEAN);

    let mut vcd = Vec::new();
    recording.write_vcd(&mut vcd).unwrap();
    let vcd = String::from_utf8(vcd).unwrap();
    for name in ["SUBCK", "VSUB", "MSHUT", "STROBE", "VD", "HD"] {
        let is_wire = |line: &str| {
            line.starts_with("$var wire 1 ") && line.ends_with(&format!(" {name} $end"))
        };
        assert!(vcd.lines().any(is_wire), "{name}");
    }
    let mut unchanged = recording.clone();
    chip.set_pixel_clock_hz(10_000_000);
    assert!(unchanged.append(&chip.field_waveform().unwrap()).is_err());
    assert_eq!(unchanged, recording);
}

#[test]
fn the_readout_follows_the_exposure_without_subck() {
    assert_eq!(
        fields(&mut still(), 7)[3..],
        [
            (Readout(1), Some(2310 + 2 * FIELD)),
            (Readout(2), Some(FIELD)),
            (Preview, Some(FIELD)),
            (Preview, Some(2310)),
        ]
    );
    let mut alone = running(&[("READOUT", 1)]);
    set(&mut alone, "TRIGGER_READOUT", 1);
    assert_eq!(fields(&mut alone, 2), [(Readout(1), Some(1810)), (Preview, Some(FIELD))]);
}

#[test]
fn vsub_can_wait_for_the_readout_and_vd_and_hd_can_stop() {
    let mut chip = still();
    set_all(&mut chip, &[("VSUBMODE", 1), ("VSUBPOL", 0), ("VDHDOFF", 1)]);
    let recording = record(&mut chip.clone(), 6);
    assert_eq!(shape(&recording, "VSUB"), (true, vec![3 * FIELD + 900, 5 * FIELD]));
    assert_eq!(shape(&recording, "VD").1[..2], [600, 3 * FIELD]);
    assert_eq!(shape(&recording, "HD").1[38..40], [2308, 3 * FIELD]);
    let stopped = [(); 4].map(|()| {
        chip.vd();
        chip.ad989x().unwrap().is_sync_stopped()
    });
    assert_eq!(stopped, [false, true, true, false]);
}

#[test]
fn zero_counts_abort_a_capture_at_the_next_vd() {
    let mut chip = still();
    chip.vd();
    set_all(&mut chip, &[("EXPOSURE", 0), ("READOUT", 0)]);
    assert_eq!(fields(&mut chip, 1), [(Preview, Some(2310))]);
    let field = chip.field_waveform().unwrap();
    for name in ["VSUB", "MSHUT", "STROBE"] {
        assert_eq!(shape(&field, name), (false, vec![]), "{name}");
    }
    assert_eq!(verdict(&mut chip), CLEAN);
}

#[test]
fn a_strobe_without_an_exposure_falls_in_the_next_field_and_by_hand_stays_on() {
    let positions =
        [("STROBEON_FD", 9), ("STROBEON_LN", 4), ("STROBEOFF_LN", 4), ("STROBEOFF_PX", 30)];
    let mut chip = running(&positions);
    set_all(&mut chip, &[("TRIGGER_STROBE", 1), ("VSUB_MAN", 1)]);
    let recording = record(&mut chip, 2);
    assert_eq!(shape(&recording, "STROBE"), (false, vec![800, 830]));
    assert_eq!(shape(&recording, "VSUB"), (true, vec![]));
    assert_eq!(verdict(&mut chip), CLEAN);
}

#[test]
fn a_master_shapes_vd_and_hd_and_a_slave_takes_the_users_lines() {
    let mut chip = running(&[("VDHDPOL", 1)]);
    chip.set_field_lines(10);
    assert_eq!(shape(&chip.field_waveform().unwrap(), "VD"), (true, vec![600]));
    assert_eq!(shape(&chip.line_waveform(19).unwrap(), "HD"), (true, vec![8]));
    assert!(chip.line_waveform(20).is_err());

    set(&mut chip, "MASTER", 0);
    assert_eq!(fields(&mut chip, 2)[1], (Preview, Some(1360 - 1120 + 570)));
    assert_eq!(shape(&chip.field_waveform().unwrap(), "VD"), (true, vec![200]));
}

#[test]
fn each_rule_holds_at_its_edge_and_breaks_one_past_it() {
    type Values = &'static [(&'static str, u32)];
    const STROBE: Values = &[("STROBEOFF_LN", 19), ("STROBEOFF_PX", 59), ("TRIGGER_STROBE", 1)];
    const EXTRA: Values = &[("SUBCK2TOG1", 21), ("SUBCK2TOG2", 99)];
    #[rustfmt::skip]
    let cases: &[(Values, (&str, u32), &str)] = &[
        (&[("SUBCKNUM", 18), ("SUBCKSUPPRESS", 1)], ("SUBCKNUM", 19), "SUBCKSUPPRESS and SUBCKNUM take 20 lines, but only 19 lie between sensor gates"),
        (&[("SUBCK1TOG1", 19)], ("SUBCK1TOG1", 20), "SUBCK1TOG1 is 20 and SUBCK1TOG2 is 20; they must rise"),
        (&[("SUBCK1TOG2", 60), ("SUBCKNUM", 16)], ("SUBCKNUM", 17), "SUBCK1TOG2 is 60, but a line with that pulse has 60 pixels"),
        (EXTRA, ("SUBCK2TOG1", 20), "SUBCK2TOG1 is 20; it must come after SUBCK1TOG2, 20"),
        (EXTRA, ("SUBCK2TOG2", 100), "SUBCK2TOG2 is 100, but a line with that pulse has 100 pixels"),
        (&[("TRIGGER_EXPOSURE", 1), ("SUBCK1TOG1", 19)], ("SUBCK1TOG1", 21), "SUBCK1TOG1 is 21 and SUBCK1TOG2 is 20; they must rise"),
        (&[("TRIGGER_EXPOSURE", 1)], ("READOUT", 2), "READOUT changes with the trigger; it must be written a field before"),
        (STROBE, ("STROBEOFF_LN", 20), "STROBEOFF_LN is 20, but the field has 20 lines"),
        (STROBE, ("STROBEOFF_PX", 60), "STROBEOFF_PX is 60, but line 19 has 60 pixels"),
        (&[("MSHUTOFF_PX", 1), ("TRIGGER_MSHUT", 1)], ("MSHUTON_PX", 1), "MSHUT must go on before it goes off"),
        (&[("MSHUTOFF_FD", 1), ("EXPOSURE", 1), ("TRIGGER_MSHUT", 1), ("TRIGGER_EXPOSURE", 1)], ("MSHUTOFF_FD", 2), "MSHUTOFF_FD is 2, but the exposure ends with field 1"),
        (&[("VSUBON_LN", 19), ("TRIGGER_VSUB", 1), ("TRIGGER_EXPOSURE", 1)], ("VSUBON_LN", 20), "VSUBON_LN is 20, but the field has 20 lines"),
        (&[("TRIGGER_VSUB", 1), ("TRIGGER_EXPOSURE", 1)], ("TRIGGER_EXPOSURE", 0), "TRIGGER_VSUB does nothing in preview"),
        (&[("VDRISE", 19)], ("VDRISE", 20), "VDRISE is 20; it must be less than VDLEN of 20"),
        (&[("HDRISE", 59)], ("HDRISE", 60), "HDRISE is 60; it must be less than a line of 60"),
        (&[("HDRISE", 1)], ("HDRISE", 0), "HDRISE is 0, which gives no pulse"),
        (&[], ("VDLEN", 0), "VDLEN is 0; a field needs lines"),
    ];
    let camera = camera();
    for &(legal, (name, value), message) in cases {
        let mut good = camera.clone();
        set_all(&mut good, legal);
        let mut bad = good.clone();
        set(&mut bad, name, value);
        good.vd();
        bad.vd();
        assert_eq!(verdict(&mut good), CLEAN, "{message}");
        assert_eq!(verdict(&mut bad), [message]);
    }
}

#[test]
fn a_trigger_in_mid_capture_is_reported_and_ignored() {
    for (wait, trigger, phase, message) in [
        (1, "TRIGGER_EXPOSURE", Exposure(1), "TRIGGER_EXPOSURE does nothing in exposure field 1"),
        (4, "TRIGGER_READOUT", Readout(2), "TRIGGER_READOUT does nothing in readout field 2"),
    ] {
        let mut chip = still();
        fields(&mut chip, wait);
        set(&mut chip, trigger, 1);
        assert_eq!(fields(&mut chip, 1)[0].0, phase);
        assert_eq!(verdict(&mut chip), [message]);
    }
}

#[test]
fn a_readout_field_need_not_suit_the_shutter_but_the_preview_after_it_must() {
    let mut chip = still();
    fields(&mut chip, 3);
    set(&mut chip, "SUBCKSUPPRESS", 19);
    fields(&mut chip, 2);
    assert_eq!(verdict(&mut chip), CLEAN);
    chip.vd();
    assert_eq!(verdict(&mut chip).len(), 1);
}

#[test]
fn a_users_own_register_of_the_same_name_means_nothing() {
    use ad989x::{Entry, Map, Stage};
    let own = Map::new(&[
        Entry::custom("SUBCKNUM", 0x200, 0, 12, Stage::Configure),
        Entry::custom("TRIGGER_EXPOSURE", 0x202, 0, 1, Stage::Last),
    ]);
    let map = Ad989xMap::from(&own.unwrap()).with("VDLEN", 0x204, 0, 11);
    let leaked = map.leak().unwrap();
    assert_eq!(leaked.entries().filter(|entry| entry.stage().is_some()).count(), 3);

    let mut chip = Chip::with_map(PartId::Ad9895, &map).unwrap();
    let names = ["SUBCKNUM", "TRIGGER_EXPOSURE", "VDLEN"];
    set_all(&mut chip, &names.map(|name| (name, 1)));
    chip.vd_edge();
    assert_eq!(names.map(|name| chip.active(name)), [Some(1); 3]);
    assert_eq!(names.map(|name| chip.meaning(name).unwrap()), ["0x01"; 3]);
    assert_eq!(chip.ad989x().unwrap().phase(), Preview);
}

#[test]
fn a_placeholder_shutter_register_gives_its_address_up() {
    let map = Ad989xMap::placeholder_never_flash();
    let entry = map.entries().iter().find(|entry| entry.name() == "SUBCKNUM").unwrap();
    let map = map.clone().with("MINE", entry.address() + 1, 0, 6);
    let chip = Chip::with_map(PartId::Ad9895, &map).unwrap();
    assert!(chip.register("SUBCKNUM").is_none() && chip.register("SUBCKSUPPRESS").is_some());
}

#[test]
fn shutter_registers_that_nobody_wrote_are_not_drawn() {
    let mut chip = Chip::with_map(PartId::Ad9895, &Ad989xMap::placeholder_never_flash()).unwrap();
    for seed in 0..8 {
        chip.randomise(seed);
        chip.vd();
        assert!(chip.line_waveform(0).unwrap().trace("SUBCK").is_none());
        let state = chip.ad989x().unwrap();
        assert_eq!((state.phase(), state.field_lines()), (Preview, None));
    }
}

#[test]
fn writes_are_decoded() {
    let chip = still();
    let names = ["SUBCKNUM", "SUBCK2TOG1", "EXPOSURE", "MSHUTOFF_FD", "TRIGGER_VSUB", "MASTER"];
    assert_eq!(
        names.map(|name| chip.meaning(name).unwrap()),
        ["1 pulse", "unused", "2 fields", "exposure field 2", "starts at the next VD", "master"]
    );
}
