//! The VSP2264's and VSP2265's timing generator.

use afe_sim::PartId::{Vsp2264, Vsp2265};
use afe_sim::StillPhase::{self, *};
use afe_sim::{Chip, Control, NoteKind, PartId, Unit};

use crate::support::{CLEAN, notes, shape, ti, verdict};

const FUNCTION: u16 = 0x05;
const STILL: u16 = 0b0_0100;
const EDGSL: u16 = 0b0_1000;
const STLSUB: u16 = 0b1_0000;

fn running(part: PartId, words: &[(u16, u16)]) -> Chip {
    let mut chip = ti(part, words);
    chip.vd();
    chip
}

fn still(chip: &Chip) -> (StillPhase, bool) {
    let generator = chip.vsp226x().unwrap();
    (generator.still_phase(), generator.is_subsw_high())
}

#[test]
fn a_still_capture_triggered_by_vd_follows_the_steps() {
    for part in [Vsp2264, Vsp2265] {
        let mut chip = ti(part, &[(FUNCTION, STLSUB | STILL), (7, 100), (9, 20)]);
        assert_eq!(still(&chip), (Off, false));
        chip.vd();
        assert_eq!(still(&chip), (FirstField, true));
        chip.vd();
        chip.write(FUNCTION, STLSUB);
        assert_eq!(still(&chip), (SecondField, true));
        chip.vd();
        assert_eq!(still(&chip), (Off, false));
        assert_eq!(verdict(&mut chip), CLEAN);
    }
}

#[test]
fn a_still_capture_triggered_by_trg_follows_the_steps() {
    let mut chip = running(Vsp2265, &[(FUNCTION, EDGSL | STILL), (9, 20)]);
    assert_eq!(still(&chip), (Draining, false));
    chip.set_control(Control::Trg, false);
    chip.vd();
    assert_eq!(still(&chip), (Exposing, false));
    chip.set_control(Control::Trg, true);
    assert_eq!(still(&chip), (FirstField, true));
    chip.write(FUNCTION, STILL);
    chip.vd();
    assert_eq!(still(&chip), (SecondField, true));
    chip.write(FUNCTION, 0);
    chip.vd();
    assert_eq!(still(&chip), (Off, false));
}

#[test]
fn trg_is_ignored_until_a_field_has_loaded_still() {
    let mut chip = ti(Vsp2265, &[(FUNCTION, STLSUB | EDGSL | STILL), (9, 20)]);
    chip.set_control(Control::Trg, false);
    chip.set_control(Control::Trg, true);
    chip.vd();
    assert_eq!(still(&chip), (Exposing, false));
    assert_eq!(notes(&chip), [NoteKind::EarlyTrigger; 2]);
}

#[test]
fn subsw_stays_low_at_position_0() {
    let chip = running(Vsp2264, &[(FUNCTION, STLSUB | STILL)]);
    assert_eq!(still(&chip), (FirstField, false));
}

#[test]
fn the_shutter_must_not_change_while_subsw_is_high() {
    let capturing = running(Vsp2264, &[(FUNCTION, STLSUB | STILL), (9, 20)]);
    let after = |words: &[(u16, u16)]| {
        let mut chip = capturing.clone();
        words.iter().for_each(|&(a, data)| chip.write(a, data));
        verdict(&mut chip)
    };
    assert_eq!(after(&[(7, 473)]), CLEAN);
    assert_eq!(after(&[(7, 9), (FUNCTION, STLSUB)]), CLEAN);
    assert_eq!(
        after(&[(4, 0x274)]),
        ["the SUB pulse count changes from 473 to 1497 while SUBSW is high"]
    );
}

#[test]
fn the_default_shutter_gives_the_printed_70_3_ms() {
    let mut chip = Chip::new(Vsp2264);
    assert_eq!(chip.vsp226x().unwrap().integration_lines(), None);
    chip.set_pixel_clock_hz(25_000_000);
    chip.set_line_pixels(6240 / 2);
    chip.set_field_lines(1037);
    let seconds = chip.vsp226x().unwrap().integration_seconds().unwrap();
    assert!((seconds - 0.0703).abs() < 0.000_05, "{seconds}");

    let field = chip.field_waveform().unwrap();
    assert_eq!(shape(&field, "SUB pulses"), (false, vec![2, 475]));
    assert_eq!(chip.regions()[1].lines(), 474..1037);

    chip.write(FUNCTION, STLSUB | 1);
    chip.vd();
    assert_eq!(chip.vsp226x().unwrap().integration_lines(), None);
    let field = chip.field_waveform().unwrap();
    assert_eq!(shape(&field, "CH pulses"), (false, vec![]));
}

#[test]
fn the_strobe_needs_its_flag_and_a_width() {
    let strobe = |flag, width: u16| {
        let words = [(0x0A, flag), (0x06, 100), (FUNCTION, width << 5 | STLSUB)];
        running(Vsp2265, &words)
    };
    let lines = |chip: Chip| chip.vsp226x().unwrap().strobe_lines();
    assert_eq!(lines(strobe(0x40, 31)), Some(102..133));
    assert_eq!(lines(strobe(0x40, 0)), None);
    assert_eq!(lines(strobe(0, 31)), None);
    let field = strobe(0x40, 31).field_waveform().unwrap();
    assert_eq!(shape(&field, "STO"), (false, vec![102, 133]));
}

#[test]
fn subsw2_is_fixed_or_follows_the_drive_mode() {
    let level = |sub2: u16, drv: u16| {
        let chip = running(Vsp2265, &[(0x0A, sub2 << 8), (0x04, drv << 5 | 4)]);
        chip.vsp226x().unwrap().subsw2().unwrap()
    };
    assert_eq!([0, 1, 2, 3].map(|drv| level(0, drv)), [true, true, false, false]);
    assert_eq!([level(2, 0), level(3, 3)], [false, true]);
}

/// Every entry of "High-Speed Clock Timing Adjustable Range": the rising and the falling edge at
/// the minimum, standard and maximum code, at 25, 20 and 12 MHz.
#[test]
fn the_adjustable_range_table_is_reproduced() {
    type Row = [[f64; 3]; 3];
    const AT_ZERO: Row = [[-4.2, 0.0, 4.8]; 3];
    const AT_HALF: Row = [[15.8, 20.0, 24.8], [20.8, 25.0, 29.8], [37.5, 41.7, 46.5]];
    #[rustfmt::skip]
    let table: [(&str, u16, [u16; 3], Row, Row); 6] = [
        ("R", 0x11, [0b00011, 0, 0b11100], [[0.0; 3]; 3],
            [[8.2, 10.0, 14.8], [10.7, 12.5, 17.3], [19.0, 20.8, 25.6]]),
        ("SHP", 0x12, [0, 8, 15],
            [[15.2, 20.0, 24.2], [20.2, 25.0, 29.2], [36.9, 41.7, 45.9]],
            [[1.2, 6.0, 10.2], [6.2, 11.0, 15.2], [22.9, 27.7, 31.9]]),
        ("SHD", 0x14, [0, 8, 15],
            [[35.2, 40.0, 44.2], [45.2, 50.0, 54.2], [78.5, 83.3, 87.5]],
            [[24.2, 29.0, 33.2], [34.2, 39.0, 43.2], [67.5, 72.3, 76.5]]),
        ("H1", 0x0C, [0, 7, 15], AT_ZERO, AT_HALF),
        ("H2", 0x0F, [0, 7, 15], AT_HALF, AT_ZERO),
        ("ADCCK", 0x16, [0, 4, 15],
            [[3.6, 6.0, 12.6], [7.1, 9.5, 16.1], [15.1, 17.5, 24.1]],
            [[23.6, 26.0, 32.6], [32.1, 34.5, 41.1], [56.7, 59.1, 65.7]]),
    ];
    for (name, address, codes, rising, falling) in table {
        for (column, mhz) in [25, 20, 12].into_iter().enumerate() {
            for (index, code) in codes.into_iter().enumerate() {
                let mut chip = running(Vsp2265, &[(address, code)]);
                chip.set_pixel_clock_hz(mhz * 1_000_000);
                let pixel = chip.pixel_waveform().unwrap();
                let level = |ns: f64| {
                    let ps = (ns * 1e3).rem_euclid(pixel.steps() as f64);
                    pixel.trace(name).unwrap().level_at(ps as u64)
                };
                let around = |row: Row| [-0.1, 0.1].map(|by| level(row[column][index] + by));
                assert_eq!(around(rising), [false, true], "{name} {code} {mhz}");
                assert_eq!(around(falling), [true, false], "{name} {code} {mhz}");
            }
        }
    }
}

#[test]
fn phase_polarity_and_routing_change_the_pixel_clocks() {
    let mut chip = running(Vsp2264, &[(0x00, 0x110), (0x14, 0x308)]);
    assert!(chip.pixel_waveform().is_err());
    chip.set_pixel_clock_hz(25_000_000);
    let pixel = chip.pixel_waveform().unwrap();
    assert_eq!(shape(&pixel, "ADCCK"), (false, vec![16_000, 36_000]));
    assert_eq!(shape(&pixel, "SHP"), (false, vec![6_000, 20_000]));
    assert_eq!(pixel.trace("SHD"), None);
}

#[test]
fn a_vsp2264_line_is_the_printed_chart() {
    let line = |words: &[(u16, u16)], n| running(Vsp2264, words).line_waveform(n).unwrap();
    let frame = line(&[(0x04, 0x034)], 2);
    assert_eq!((frame.unit(), frame.steps()), (Unit::MasterClock, 6240));
    for (name, edges) in [
        ("V1", [208, 608]),
        ("V2", [368, 768]),
        ("V3", [288, 528]),
        ("V4", [448, 688]),
        ("SUB", [120, 204]),
        ("PBLK", [110, 996]),
        ("CLPD", [924, 970]),
    ] {
        assert_eq!(shape(&frame, name).1, edges, "{name}");
    }
    let monitor = line(&[], 475);
    assert_eq!(shape(&monitor, "V3").1, [120, 198, 328, 406, 536, 614, 744, 822]);
    assert_eq!(shape(&monitor, "SUB"), (true, vec![]));
    let long = line(&[(FUNCTION, STLSUB | 1)], 5);
    assert_eq!(shape(&long, "V3").1, [128, 368, 608, 848]);
    assert!(Chip::new(Vsp2265).line_waveform(5).is_err());
}
