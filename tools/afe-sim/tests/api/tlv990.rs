//! The TLV990-40.

use afe_sim::FindingKind::*;
use afe_sim::PartId::Tlv990;
use afe_sim::{Bench, Chip, Control, Pins};
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiDevice;

use crate::support::{CLEAN, broken_by, findings, meaning, reset_words, ti, verdict, writes};

const ACD: u16 = 1 << 6;
const AFD: u16 = 1 << 5;

#[test]
fn reset_values_are_the_printed_ones() {
    #[rustfmt::skip]
    assert_eq!(reset_words(Tlv990), [
        (0, 0), (1, 0), (2, 0), (3, 0), (4, 0), (5, 0), (6, 0x40), (7, 0b11), (8, 1), (10, 0),
        (11, 0), (12, 0), (13, 0), (14, 0b01_1000_0000),
    ]);
    assert_eq!(broken_by(Tlv990, &reset_words(Tlv990)), []);
    assert_eq!(Chip::new(Tlv990).tlv990().unwrap().ob_pixels(), Some(8));
}

#[test]
fn a_frame_is_two_null_bits_an_address_and_data_at_up_to_40_mhz() {
    for (bytes, hz, expected) in [
        (&[0x06, 0xFF][..], 40_000_000, None),
        (&[0x06, 0xFF], 50_000_000, Some(Timing)),
        (&[0x86, 0xFF], 40_000_000, Some(FixedBits)),
        (&[0x06, 0xFF, 0], 40_000_000, Some(LongFrame)),
    ] {
        let bench = Bench::new(Tlv990);
        bench.spi().clock_hz(hz).write(bytes).unwrap();
        assert_eq!(bench.chip().active("PGA"), Some(767));
        assert_eq!(findings(&bench.chip()).first().copied(), expected);
    }
}

/// Sends a word whose data is right only on the edge that leaves the idle level.
fn clock_out(chip: &mut Chip, idle: bool, word: u16) {
    let mut drive = |sck, sdata, sl| chip.pins_untimed(Pins { sck, sdata, sl });
    drive(idle, false, true);
    for bit in (0..16).rev().map(|n| word >> n & 1 == 1) {
        drive(idle, bit, false);
        drive(!idle, bit, false);
        drive(!idle, !bit, false);
        drive(idle, !bit, false);
    }
    drive(idle, false, true);
}

#[test]
fn sckp_sets_the_clocks_idle_level_or_follows_from_it() {
    for idle in [false, true] {
        for sckp in [None, Some(!idle), Some(idle)] {
            let mut chip = Chip::new(Tlv990);
            if let Some(high) = sckp {
                chip.set_control(Control::Sckp, high);
            }
            clock_out(&mut chip, idle, 0x0523);
            let suits = sckp != Some(idle);
            assert_eq!(writes(&chip) == [(1, 0x123)], suits);
            assert_eq!(findings(&chip).contains(&Timing), !suits);
        }
    }
}

#[test]
fn illegal_words_are_reported_and_their_legal_neighbours_are_not() {
    for (legal, illegal, kind) in [
        ((1, 767), (1, 768), IllegalCode),
        ((10, 8), (10, 9), IllegalCode),
        ((10, 0x87), (10, 0x27), IllegalCode),
        ((14, 0x188), (14, 0x184), IllegalCode),
        ((0, ACD), (0, AFD), IllegalCombination),
        ((11, 0x20), (11, 0x10), FixedBits),
        ((8, 0), (9, 0), ReservedAddress),
        ((14, 0), (15, 0), ReservedAddress),
    ] {
        assert_eq!(broken_by(Tlv990, &[legal]), []);
        assert_eq!(broken_by(Tlv990, &[illegal]), [kind]);
    }
}

#[test]
fn forty_msps_needs_bias_1011() {
    for (hz, bias, is_clean) in [
        (20_000_000, 0b0110, true),
        (40_000_000, 0b0110, false),
        (40_000_000, 0b1011, true),
        (40_000_001, 0b1011, false),
    ] {
        let mut chip = ti(Tlv990, &[(14, bias << 6)]);
        chip.set_pixel_clock_hz(hz);
        assert_eq!(verdict(&mut chip).is_empty(), is_clean);
    }
}

#[test]
fn commands_act_once_for_each_write_that_sets_them() {
    let words = [(1, 99), (0, 2), (0, 0), (10, 0x207), (10, 7), (10, 0x207)];
    let mut chip = ti(Tlv990, &words);
    assert_eq!(chip.active_word(1), Some(99));
    chip.write(0, 0x201);
    assert_eq!([0, 1, 10].map(|a| chip.active_word(a)), [Some(0); 3]);
    assert_eq!(chip.never_written().count(), 14);
    let state = chip.tlv990().unwrap();
    let counts = [state.averager_resets(), state.frame_starts(), state.system_resets()];
    assert_eq!(counts, [1, 2, 1]);
}

#[test]
fn reset_low_holds_the_defaults() {
    let bench = Bench::new(ti(Tlv990, &[(6, 5)]));
    bench.control(Control::Reset).set_low().unwrap();
    bench.spi().write(&[0x18, 9]).unwrap();
    bench.control(Control::Reset).set_high().unwrap();
    assert_eq!(bench.chip().black_level(), Some(64.0));
    assert_eq!(findings(&bench.chip()), [IllegalCombination]);
    bench.spi().write(&[0x18, 9]).unwrap();
    assert_eq!(bench.chip().black_level(), Some(9.0));
}

#[test]
fn standby_by_pin_or_by_bit_still_takes_writes() {
    let bench = Bench::new(Tlv990);
    bench.control(Control::Stby).set_low().unwrap();
    bench.spi().write(&[0x18, 9]).unwrap();
    assert_eq!(bench.chip().digitise(0.0), None);
    bench.control(Control::Stby).set_high().unwrap();
    assert_eq!(bench.chip().digitise(0.0), Some(9));
    assert!(!ti(Tlv990, &[(0, 0x200)]).is_awake());
}

#[test]
fn an_offset_counts_only_if_written_after_its_mode_bit() {
    let offsets = |chip: &Chip| {
        let state = chip.tlv990().unwrap();
        (state.coarse_offset(), state.fine_offset())
    };
    let mut chip = ti(Tlv990, &[(0, ACD | AFD), (4, 0x1FF), (5, 7)]);
    assert_eq!(offsets(&chip), (Some(-255), Some(7)));
    chip.write(0, ACD);
    chip.write(0, ACD | AFD);
    assert_eq!(offsets(&chip), (Some(-255), None));
    assert_eq!(verdict(&mut chip), CLEAN);

    let wrong_order = [(4, 3), (0, ACD)];
    assert_eq!(offsets(&ti(Tlv990, &wrong_order)), (None, None));
    assert_eq!(broken_by(Tlv990, &wrong_order), [IllegalCombination]);
    assert_eq!(broken_by(Tlv990, &[(4, 3), (0, ACD), (4, 3)]), []);
}

#[test]
fn the_output_is_the_signal_times_the_gain_plus_vb() {
    // 400 x 0.045 dB = 18 dB, or 7.943 times.
    let chip = ti(Tlv990, &[(1, 400)]);
    assert_eq!(chip.digitise(100.0 / 1024.0), Some(794 + 64));
    assert_eq!(ti(Tlv990, &[(1, 768)]).digitise(0.0), None);
}

#[test]
fn the_multiplexer_puts_a_dac_on_the_data_pins() {
    let pins = |mode, mux: u16| {
        ti(Tlv990, &[(0, mode), (4, 0x105), (5, 0x22), (7, mux << 8)]).digitise(0.0)
    };
    let manual = [0, 1, 2, 3].map(|mux| pins(ACD | AFD, mux).unwrap());
    let black = 64 - 4 * 5 + 0x22;
    assert_eq!(manual, [black, black, 0x105, 0x022]);
    assert_eq!([2, 3].map(|mux| pins(ACD, mux)), [Some(0x305), None]);
}

#[test]
fn the_black_pixel_counts_are_the_printed_14() {
    let count = |word| ti(Tlv990, &[(7, word)]).tlv990().unwrap().ob_pixels();
    let mut counts: Vec<_> = (0..16).filter_map(count).collect();
    counts.sort_unstable();
    counts.dedup();
    assert_eq!(counts, [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 192]);
}

#[test]
fn a_user_dac_can_be_powered_down() {
    let chip = ti(Tlv990, &[(2, 10), (3, 20), (0, 0x100)]);
    assert_eq!(chip.tlv990().unwrap().user_dacs(), [None, Some(20)]);
}

#[test]
fn meanings_are_in_physical_units() {
    for (address, data, phrase) in [
        (1, 767, "34.515 dB"),
        (2, 255, "100.0 % of the supply"),
        (5, 0x1FF, "-255 LSB"),
        (8, 0, "filter on"),
        (10, 7, "weight 1/128"),
        (10, 8, "weight 1/256"),
        (12, 15, "10.00 ns"),
        (13, 0xF0, "SR delay 0.00 ns, SV delay 10.00 ns"),
        (14, 0, "bias 8 uA"),
        (14, 0x3C8, "bias 38 uA, external reference"),
    ] {
        let meaning = meaning(Tlv990, address, data);
        assert!(meaning.contains(phrase), "{meaning}");
    }
}
