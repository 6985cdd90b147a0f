//! The AD9891's and AD9895's timing generator.

use afe_sim::{Ad989xMap, Chip, PartId};

use crate::support::{CLEAN, set, set_all, shape, verdict};

/// A field of one region with 100-pixel lines, every output steady, and nothing else in use.
pub fn blank() -> Chip {
    let mut chip = Chip::with_map(PartId::Ad9895, &Ad989xMap::placeholder_never_flash()).unwrap();
    for register in chip.registers().to_vec() {
        let name = register.name();
        let has = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
        if has(&["TOG", "SCP", "RCP", "SPTRFIRST", "SPTRSECOND", "SPTR_SGLINE", "SGACTLINE"]) {
            set(&mut chip, name, (1 << register.width()) - 1);
        } else if has(&["HDLEN", "HDLASTLEN"]) {
            set(&mut chip, name, 100);
        } else if !has(&["OPRMODE", "LOC"]) {
            set(&mut chip, name, 0);
        }
    }
    chip
}

pub fn sequence(chip: &mut Chip, n: u32, toggles: &[u32], length: u32, repeats: u32) {
    for (toggle, &pixel) in (1..).zip(toggles) {
        set(chip, &format!("VTPTOG{toggle}_{n}"), pixel);
    }
    set(chip, &format!("VTPLEN_{n}"), length);
    set(chip, &format!("VTPREP_{n}"), repeats);
}

/// Gives V1, V2, ... of a region a sequence and a start.
pub fn outputs(chip: &mut Chip, region: u32, outputs: &[(u32, u32)]) {
    for (x, &(sequence, start)) in (1..).zip(outputs) {
        set(chip, &format!("V{x}SPTRFIRST_{region}"), sequence);
        set(chip, &format!("V{x}START_{region}"), start);
    }
}

fn start(chip: &mut Chip) {
    chip.vd();
    assert_eq!(verdict(chip), CLEAN);
}

fn line(chip: &Chip, number: u32, name: &str) -> (bool, Vec<u64>) {
    shape(&chip.line_waveform(number).unwrap(), name)
}

#[test]
fn the_multiplier_puts_toggles_2_and_9_at_length_4_on_pixels_8_and_36() {
    let mut chip = blank();
    sequence(&mut chip, 0, &[2, 9], 4, 9);
    outputs(&mut chip, 0, &[(0, 0)]);
    set(&mut chip, "MULTI_0", 1);
    start(&mut chip);
    assert_eq!(line(&chip, 0, "V1"), (false, vec![8, 36]));

    set_all(&mut chip, &[("HDLEN_0", 20), ("SWEEP_0", 1)]);
    start(&mut chip);
    assert_eq!([0, 1].map(|n| line(&chip, n, "V1")), [(false, vec![8]), (true, vec![16])]);

    set(&mut chip, "VTPREP_0", 10);
    assert_eq!(
        verdict(&mut chip),
        ["VTPREP_0 is 10; in multiplier mode it must equal the highest toggle, 9"]
    );
}

#[test]
fn one_sequence_and_inversion_give_four_phases() {
    let mut chip = blank();
    sequence(&mut chip, 11, &[0, 20], 40, 2);
    outputs(&mut chip, 0, &[(11, 10), (11, 20), (11, 10), (11, 20)]);
    set_all(&mut chip, &[("V3INVFIRST_0", 1), ("V4INVFIRST_0", 1)]);
    start(&mut chip);
    assert_eq!(line(&chip, 3, "V1"), (false, vec![10, 30, 50, 70]));
    assert_eq!(line(&chip, 3, "V2"), (false, vec![20, 40, 60, 80]));
    assert_eq!(line(&chip, 3, "V3"), (true, vec![10, 30, 50, 70]));
    assert_eq!(line(&chip, 3, "V4"), (true, vec![20, 40, 60, 80]));
}

#[test]
fn each_repetition_restarts_and_the_last_holds_its_level() {
    let mut chip = blank();
    sequence(&mut chip, 0, &[2, 4, 6], 10, 2);
    outputs(&mut chip, 0, &[(0, 0)]);
    start(&mut chip);
    assert_eq!(line(&chip, 1, "V1"), (false, vec![2, 4, 6, 10, 12, 14, 16]));
}

#[test]
fn no_repeats_or_a_pointer_above_11_give_a_steady_level() {
    let mut chip = blank();
    sequence(&mut chip, 0, &[2, 4], 10, 0);
    outputs(&mut chip, 0, &[(0, 0), (12, 0), (12, 0)]);
    set_all(&mut chip, &[("VTPPOL_0", 1), ("V3INVFIRST_0", 1)]);
    start(&mut chip);
    assert_eq!(
        ["V1", "V2", "V3"].map(|v| line(&chip, 0, v)),
        [true, false, true].map(|high| (high, vec![]))
    );
}

#[test]
fn alternation_starts_with_first_on_the_areas_first_line() {
    let mut chip = blank();
    sequence(&mut chip, 0, &[10, 20], 30, 1);
    sequence(&mut chip, 1, &[15, 40], 50, 1);
    outputs(&mut chip, 2, &[(0, 0)]);
    set_all(&mut chip, &[("VTPRCP_1", 3), ("VTPREGPTR_1", 2), ("V1SPTRSECOND_2", 1)]);
    start(&mut chip);
    assert_eq!(line(&chip, 4, "V1").1, [10, 20]);
    set(&mut chip, "VTPALT_2", 1);
    start(&mut chip);
    let expected = [vec![], vec![10, 20], vec![15, 40], vec![10, 20]];
    assert_eq!([2, 3, 4, 5].map(|n| line(&chip, n, "V1").1), expected);
}

#[test]
fn a_sweep_crosses_23_lines_and_the_next_region_resumes() {
    let mut chip = blank();
    chip.set_field_lines(26);
    sequence(&mut chip, 0, &[1, 4], 7, 328);
    sequence(&mut chip, 1, &[10, 20], 30, 1);
    outputs(&mut chip, 0, &[(1, 0)]);
    outputs(&mut chip, 1, &[(0, 0)]);
    set_all(&mut chip, &[("VTPRCP_1", 1), ("VTPREGPTR_1", 1), ("VTPRCP_2", 24)]);
    set_all(&mut chip, &[("SWEEP_1", 1), ("HDLASTLEN", 50)]);
    start(&mut chip);

    let field = chip.field_waveform().unwrap();
    let sweep = (0..328).flat_map(|pulse| [101 + 7 * pulse, 104 + 7 * pulse]);
    let expected: Vec<_> =
        [10, 20].into_iter().chain(sweep).chain([2410, 2420, 2510, 2520]).collect();
    assert_eq!(shape(&field, "V1"), (false, expected));
    assert_eq!((field.steps(), shape(&field, "HD").1.len()), (2550, 2 * 26 - 1));
    assert_eq!(shape(&field, "VD"), (false, vec![100]));
    let region = &chip.regions()[1];
    assert_eq!((region.signal(), region.label(), region.lines()), ("V", "region 1, sweep", 1..24));

    set(&mut chip, "VTPREP_0", 330);
    assert_eq!(
        verdict(&mut chip),
        ["V1 toggles at pixel 2307, but the sweep of region 1 ends at 2300"]
    );
}

#[test]
fn outside_a_sweep_a_train_is_cut_at_the_end_of_its_line() {
    let mut chip = blank();
    sequence(&mut chip, 0, &[10, 50], 60, 2);
    outputs(&mut chip, 0, &[(0, 0)]);
    chip.vd();
    assert_eq!(line(&chip, 1, "V1"), (false, vec![10, 50, 70]));
    assert_eq!(
        verdict(&mut chip),
        ["V1 toggles at pixel 110, but the line of region 0 ends at 100"]
    );
}

#[test]
fn toggles_and_areas_must_be_in_order() {
    for (name, value, message) in [
        (
            "VTPTOG2_0",
            5,
            "vertical sequence 0 has toggle 1 at 10 and toggle 2 at 5; they must rise",
        ),
        ("VTPLEN_0", 19, "vertical sequence 0 toggles at 20, but repeats after 19 pixels"),
        ("VTPRCP_2", 9, "VTPRCP_1 is unused and VTPRCP_2 is line 9; they must rise"),
        (
            "SGTOG2_0",
            9,
            "sensor-gate sequence 0 has toggle 1 unused and toggle 2 at 9; they must rise",
        ),
    ] {
        let mut chip = blank();
        sequence(&mut chip, 0, &[10, 20], 20, 2);
        outputs(&mut chip, 0, &[(0, 0), (0, 5)]);
        start(&mut chip);
        set(&mut chip, name, value);
        assert_eq!(verdict(&mut chip), [message]);
    }
}

/// The VSP2264 datasheet, section 4.4, prints these in master clocks, two to a pixel.
#[test]
fn the_mn39594s_frame_and_monitor_lines_are_reproduced() {
    const FRAME: [[u64; 2]; 4] = [[208, 608], [368, 768], [288, 528], [448, 688]];
    const MONITOR: [[u64; 8]; 4] = [
        [94, 224, 302, 432, 510, 640, 718, 848],
        [146, 276, 354, 484, 562, 692, 770, 900],
        [120, 198, 328, 406, 536, 614, 744, 822],
        [172, 250, 380, 458, 588, 666, 796, 874],
    ];
    let mut chip = blank();
    sequence(&mut chip, 0, &[0, 200], 200, 1);
    sequence(&mut chip, 1, &[0, 120], 120, 1);
    outputs(&mut chip, 0, &[(0, 104), (0, 184), (1, 144), (1, 224)]);
    sequence(&mut chip, 2, &[0, 65], 104, 4);
    sequence(&mut chip, 3, &[0, 39], 104, 4);
    outputs(&mut chip, 1, &[(2, 47), (2, 73), (3, 60), (3, 86)]);
    set_all(
        &mut chip,
        &[("HDLEN_0", 3120), ("HDLEN_1", 3120), ("VTPRCP_1", 1), ("VTPREGPTR_1", 1)],
    );
    start(&mut chip);

    for (phase, name) in ["V1", "V2", "V3", "V4"].into_iter().enumerate() {
        let clocks = |n| line(&chip, n, name).1.iter().map(|pixel| 2 * pixel).collect::<Vec<_>>();
        assert_eq!(clocks(0), FRAME[phase]);
        assert_eq!(clocks(1), MONITOR[phase]);
    }
    assert_eq!(2 * chip.line_waveform(0).unwrap().steps(), 6240);
}

#[test]
fn the_sensor_gate_line_has_its_gates_and_a_second_sequence() {
    let mut chip = blank();
    sequence(&mut chip, 0, &[10, 20], 30, 1);
    sequence(&mut chip, 1, &[5, 25], 30, 1);
    outputs(&mut chip, 0, &[(0, 0)]);
    set_all(&mut chip, &[("SGACTLINE", 2), ("VTP_SGLINEMODE", 1)]);
    set_all(&mut chip, &[("V1SPTR_SGLINE", 1), ("V1START_SGLINE", 50)]);
    set_all(&mut chip, &[("SGPOL_3", 1), ("SGTOG1_3", 60), ("SGTOG2_3", 70)]);
    set_all(&mut chip, &[("SGSEL_1", 3), ("SGSEL_8", 3), ("SGMASK", 0b0000_0001)]);
    start(&mut chip);
    assert_eq!(line(&chip, 2, "V1").1, [10, 20, 55, 75]);
    assert_eq!(line(&chip, 3, "V1").1, [10, 20]);
    let field = chip.field_waveform().unwrap();
    assert_eq!(shape(&field, "VSG8"), (true, vec![260, 270]));
    assert_eq!(shape(&field, "VSG1"), (true, vec![]));
}

#[test]
fn frame_transfer_mode_copies_the_clocks_and_freezes_each_half() {
    let mut chip = blank();
    sequence(&mut chip, 0, &[5, 15], 20, 4);
    outputs(&mut chip, 0, &[(0, 0)]);
    set_all(&mut chip, &[("FTCCD", 1), ("FREEZE_V58_0", 10), ("RESUME_V58_0", 40)]);
    start(&mut chip);
    assert_eq!(line(&chip, 1, "V1").1, [5, 15, 25, 35, 45, 55, 65, 75]);
    assert_eq!(line(&chip, 1, "V5").1, [5, 40, 45, 55, 65, 75]);
    assert!(chip.line_waveform(1).unwrap().trace("VSG4").is_none());

    // Frozen high late in line 0, V1 stays so through a region that is frozen from end to end.
    set_all(&mut chip, &[("FREEZE_V14_0", 70), ("RESUME_V14_0", 100), ("RESUME_V14_1", 100)]);
    set_all(&mut chip, &[("VTPRCP_1", 1), ("VTPREGPTR_1", 1)]);
    start(&mut chip);
    assert_eq!(line(&chip, 3, "V1"), (true, vec![]));
}

#[test]
fn clpdm_can_track_clpob_and_hblk_follows_the_vertical_areas() {
    let mut chip = blank();
    set_all(&mut chip, &[("CLPOBSPOL_1", 1), ("CLPOBTOG1_1", 10), ("CLPOBTOG2_1", 30)]);
    set_all(&mut chip, &[("CLPDMSPOL_0", 1), ("CLPDMTOG1_0", 40), ("CLPDMTOG2_0", 50)]);
    set_all(&mut chip, &[("CLPSCP_1", 2), ("CLPOBSPTR_1", 1)]);
    set_all(&mut chip, &[("VTPRCP_1", 3), ("HBLKSPTR_1", 2), ("HBLKTOG1_2", 1), ("HBLKTOG2_2", 9)]);
    start(&mut chip);
    assert_eq!(line(&chip, 2, "CLPDM"), (true, vec![40, 50]));
    assert_eq!([2, 3].map(|n| line(&chip, n, "HBLK").1), [vec![], vec![1, 9]]);
    set(&mut chip, "SINGLE_CLAMP", 1);
    start(&mut chip);
    assert_eq!(line(&chip, 2, "CLPDM"), (true, vec![10, 30]));
}

#[test]
fn a_waveform_is_written_in_real_time() {
    let mut chip = blank();
    chip.set_pixel_clock_hz(20_000_000);
    sequence(&mut chip, 0, &[10, 20], 30, 1);
    outputs(&mut chip, 0, &[(0, 0)]);
    start(&mut chip);
    let mut vcd = Vec::new();
    chip.line_waveform(0).unwrap().write_vcd(&mut vcd).unwrap();
    let vcd = String::from_utf8(vcd).unwrap();
    assert!(vcd.contains("$timescale 1 ns") && vcd.contains("$var wire 1 # V1 $end"), "{vcd}");
    assert!(vcd.ends_with("#500\n1#\n#1000\n0#\n#5000\n"), "{vcd}");
}

#[test]
fn h3_has_edges_of_its_own() {
    let mut chip = blank();
    set_all(&mut chip, &[("H1POSLOC", 0), ("H1NEGLOC", 32), ("H3POSLOC", 16), ("H3NEGLOC", 48)]);
    let pixel = chip.pixel_waveform().unwrap();
    assert_eq!(shape(&pixel, "H1"), (true, vec![24]));
    assert_eq!(shape(&pixel, "H4"), (true, vec![12, 36]));
    assert_eq!(pixel.trace("RG"), None, "its edges are unknown");
}
