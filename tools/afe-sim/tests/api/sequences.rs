//! Commands that act once, states between words, and a still wherever the readout falls.

use afe_sim::PartId::{Ad9849, Ad9895, Vsp2264, Vsp2265};
use afe_sim::StillPhase::{self, *};
use afe_sim::{Ad989xMap, Bench, Chip, Control, Every, FindingKind, NoteKind};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiDevice;

use crate::support::{CLEAN, burst, bytes, findings, notes, set, set_all, ti, verdict};

const FUNCTION: u16 = 0x05;
const SHUTTER: u16 = 0x07;
const SUBSW: u16 = 0x09;
const STROBE_ON: (u16, u16) = (0x0A, 0x40);
const CHDEL: u16 = 0b0_0001;
const STILL: u16 = 0b0_0100;
const EDGSL: u16 = 0b0_1000;
const STLSUB: u16 = 0b1_0000;

fn phase(chip: &Chip) -> StillPhase {
    chip.vsp226x().unwrap().still_phase()
}

fn parities<const N: usize>(chip: &mut Chip) -> [bool; N] {
    std::array::from_fn(|_| {
        chip.vd();
        chip.adi().unwrap().is_field_even().unwrap()
    })
}

#[test]
fn fieldval_names_one_field_and_the_rest_alternate_even_under_a_hold() {
    let mut chip = Chip::new(Ad9849);
    assert_eq!(parities(&mut chip), [true, false, true]);
    set_all(&mut chip, &[("preventupdate", 1), ("fieldval", 1)]);
    assert_eq!(parities(&mut chip), [true, false, true, false]);
}

#[test]
fn fieldval_waits_for_the_latch() {
    let bench = Bench::new(Ad9849);
    assert_eq!(parities(&mut bench.chip_mut()), [true]);
    bench.watch(Every::Word, |bench| assert_eq!(parities(&mut bench.chip_mut()), [false]));
    bench.spi().write(&bytes(&burst(8, 0x1E, &[0]))).unwrap();
    assert_eq!(parities(&mut bench.chip_mut()), [false, true]);
}

#[test]
fn clidivide_belongs_before_the_timing_core_reset() {
    let [hold, run, divide] = [("tgcore_rstb", 0), ("tgcore_rstb", 1), ("clidivide", 1)];
    let after = |writes: &[(&str, u32)]| {
        let mut chip = Chip::with_map(Ad9895, &Ad989xMap::placeholder_never_flash()).unwrap();
        set_all(&mut chip, writes);
        chip.finish();
        (notes(&chip), chip.adi().unwrap().timing_core_resets())
    };
    assert_eq!(after(&[hold, run, divide]), (vec![NoteKind::LateClockDivider], 1));
    assert_eq!(after(&[divide, hold, run, divide]), (vec![], 1));
    assert_eq!(after(&[hold, run, divide, hold, run]), (vec![], 2));
}

#[test]
fn a_clamp_must_fire_on_some_line() {
    let mut chip = Chip::with_map(Ad9895, &Ad989xMap::placeholder_never_flash()).unwrap();
    for register in chip.registers().to_vec().iter().filter(|it| it.name() != "OPRMODE") {
        let is_position = ["SCP", "RCP", "TOG"].iter().any(|kind| register.name().contains(kind));
        set(&mut chip, register.name(), if is_position { (1 << register.width()) - 1 } else { 0 });
    }
    set_all(&mut chip, &[("shdposloc", 32), ("HDLEN_0", 800), ("HDLASTLEN", 800)]);
    set_all(&mut chip, &[("CLPOBSPOL_0", 1), ("CLPOBTOG1_0", 800), ("CLPOBTOG2_0", 820)]);
    chip.set_field_lines(100);
    let after = |writes: &[(&str, u32)]| {
        let mut chip = chip.clone();
        set_all(&mut chip, writes);
        verdict(&mut chip)
    };
    assert_eq!(after(&[]), ["CLPOB never fires: it starts at pixel 800, and its lines end by 800"]);
    assert_eq!(after(&[("CLPOBTOG1_0", 790)]), CLEAN);
    assert_eq!(after(&[("HDLASTLEN", 900)]), CLEAN);
    assert_eq!(after(&[("VTPRCP_1", 50), ("VTPREGPTR_1", 1), ("HDLEN_1", 900)]), CLEAN);

    // An AD984x's line is the user's. Sequence 0 of CLPDM starts at pixel 44.
    for (pixels, broken) in [(44, 1), (45, 0)] {
        let mut chip = Chip::new(Ad9849);
        chip.set_line_pixels(pixels);
        set(&mut chip, "clpdmdir", 0);
        assert_eq!(verdict(&mut chip).len(), broken);
    }
}

#[test]
fn an_illegal_state_between_two_words_can_be_seen() {
    let mut chip = ti(Vsp2264, &[(SHUTTER, 1000)]);
    chip.set_field_lines(1037);
    chip.write(0x04, 0x274);
    assert!(chip.findings_if_loaded()[0].message().contains("2024"));
    chip.write(SHUTTER, 1);
    assert_eq!(chip.findings_if_loaded(), []);
    assert_eq!(verdict(&mut chip), CLEAN);
}

#[test]
fn a_vd_neither_loads_nor_judges_what_came_after_the_readout() {
    let mut chip = Chip::new(Vsp2265);
    chip.set_field_lines(500);
    chip.sensor_gate();
    chip.write(SHUTTER, 600);
    chip.vd();
    assert_eq!((chip.active("E-shutter"), findings(&chip)), (Some(473), vec![]));
    chip.sensor_gate();
    assert_eq!(chip.active("E-shutter"), Some(600));
    assert_eq!(findings(&chip), [FindingKind::IllegalCombination]);
}

#[test]
fn a_still_runs_a_field_later_if_the_readout_comes_before_the_writes() {
    let phases = |is_readout_early| {
        let mut chip = ti(Vsp2264, &[(SUBSW, 20)]);
        let phases = [STILL, STILL, 0, 0, 0].map(|still| {
            if is_readout_early {
                chip.sensor_gate();
            }
            chip.write(FUNCTION, STLSUB | still);
            chip.vd();
            phase(&chip)
        });
        let generator = chip.vsp226x().unwrap();
        assert_eq!((generator.captures(), generator.still_readouts()), (1, 2));
        phases
    };
    assert_eq!(phases(false), [FirstField, SecondField, Off, Off, Off]);
    assert_eq!(phases(true), [Off, FirstField, SecondField, Off, Off]);
}

#[test]
fn a_still_under_long_integration_is_never_read_out() {
    let mut chip = ti(Vsp2265, &[(FUNCTION, STLSUB | STILL | CHDEL)]);
    chip.vd();
    chip.vd();
    chip.write(FUNCTION, STLSUB | CHDEL);
    chip.vd();
    assert_eq!(chip.vsp226x().unwrap().still_readouts(), 0);
    assert_eq!(notes(&chip), [NoteKind::StillWithoutReadout; 2]);
}

#[test]
fn a_power_up_that_replays_still_counts_as_a_second_capture() {
    let mut chip = Chip::new(Vsp2264);
    for captures in [1, 2] {
        chip.reset();
        chip.write(FUNCTION, STLSUB | STILL);
        chip.vd();
        assert_eq!(chip.vsp226x().unwrap().captures(), captures);
    }
}

#[test]
fn only_a_count_of_0_may_load_while_subsw_is_high() {
    let mut chip = ti(Vsp2264, &[(FUNCTION, STLSUB | STILL), (SUBSW, 20)]);
    chip.vd();
    chip.write(SHUTTER, 0);
    chip.vd();
    assert_eq!(verdict(&mut chip), CLEAN);

    chip.write(FUNCTION, STLSUB);
    chip.write(SHUTTER, 473);
    chip.sensor_gate();
    assert_eq!(
        verdict(&mut chip),
        ["the SUB pulse count changes from 0 to 473 while SUBSW is high"]
    );
}

#[test]
fn a_strobe_before_the_last_sub_pulse_is_noted() {
    // Pulse 100 is on line 101, and the strobe's position counts from line 2.
    for (position, expected) in [(98, &[NoteKind::EarlyStrobe][..]), (99, &[])] {
        let words = [STROBE_ON, (0x06, position), (FUNCTION, 1 << 5 | STLSUB), (SHUTTER, 100)];
        let mut chip = ti(Vsp2265, &words);
        chip.vd();
        assert_eq!((notes(&chip).as_slice(), chip.vsp226x().unwrap().strobes()), (expected, 1));
    }
}

#[test]
fn a_strobe_before_trg_falls_is_noted() {
    for (trg_high, expected) in [(true, &[NoteKind::EarlyStrobe][..]), (false, &[])] {
        let mut chip = ti(Vsp2265, &[STROBE_ON, (FUNCTION, 1 << 5 | EDGSL | STILL)]);
        chip.vd();
        chip.set_control(Control::Trg, trg_high);
        chip.vd();
        assert_eq!(notes(&chip), expected);
    }
}

#[test]
fn vd_must_wait_a_field_after_trg() {
    for (us, expected) in [(49_999, &[NoteKind::EarlyVd][..]), (50_000, &[])] {
        let mut chip = ti(Vsp2265, &[(FUNCTION, EDGSL | STILL)]);
        chip.set_pixel_clock_hz(20_000_000);
        chip.set_line_pixels(2000);
        chip.set_field_lines(500);
        let bench = Bench::new(chip);
        bench.vd();
        bench.control(Control::Trg).set_low().unwrap();
        bench.control(Control::Trg).set_high().unwrap();
        bench.delay().delay_us(us);
        bench.vd();
        assert_eq!(notes(&bench.chip()), expected);
        assert_eq!(bench.chip().vsp226x().unwrap().still_readouts(), 1);
    }
}

#[test]
fn two_signals_on_one_test_pin_are_noted() {
    let shared = |words: &[(u16, u16)]| {
        let mut chip = ti(Vsp2265, words);
        assert_eq!(verdict(&mut chip), CLEAN);
        chip.events()[words.len()..].iter().map(ToString::to_string).collect::<Vec<_>>()
    };
    assert_eq!(shared(&[(0x0E, 0x200)]), ["note: H2 and R share TP1"]);
    assert_eq!(shared(&[(0x0E, 0x200), (0x10, 0)]), CLEAN);
    assert_eq!(shared(&[(0x18, 0b1010)]), ["note: CLPOB and PBLK share TP2"]);
    assert_eq!(shared(&[(0x14, 0x308), (0x18, 0b110 << 7)]), ["note: SHD and CLPDM share TP3"]);
}
