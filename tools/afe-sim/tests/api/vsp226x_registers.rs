//! The VSP2264's and VSP2265's serial port, registers and rules.

use afe_sim::FindingKind::*;
use afe_sim::PartId::{Vsp2264, Vsp2265};
use afe_sim::{Bench, Chip, PartId};
use embedded_hal::delay::DelayNs;
use embedded_hal::spi::SpiDevice;

use crate::support::{broken_by, findings, meaning, reset_words, ti, writes};

const BOTH: [PartId; 2] = [Vsp2264, Vsp2265];

#[test]
fn reset_values_are_the_printed_ones() {
    #[rustfmt::skip]
    assert_eq!(reset_words(Vsp2264), [
        (0x00, 0x100), (0x01, 0x080), (0x03, 0), (0x04, 0x074), (0x05, 0x010), (0x07, 473),
        (0x08, 0x00C), (0x09, 0), (0x0A, 0), (0x0C, 7), (0x0F, 7), (0x11, 0), (0x12, 0x108),
        (0x14, 0x108), (0x16, 0x104), (0x17, 0x100), (0x18, 0),
    ]);
    #[rustfmt::skip]
    assert_eq!(reset_words(Vsp2265), [
        (0x00, 0x100), (0x01, 0x080), (0x03, 0), (0x04, 0x024), (0x05, 0x010), (0x06, 0),
        (0x07, 473), (0x08, 0x008), (0x09, 0), (0x0A, 0), (0x0B, 0), (0x0C, 0x107), (0x0E, 0),
        (0x0F, 7), (0x10, 0x100), (0x11, 0), (0x12, 0x108), (0x14, 0x108), (0x16, 0x114),
        (0x18, 0),
    ]);
    for part in BOTH {
        assert_eq!(broken_by(part, &reset_words(part)), []);
    }
}

#[test]
fn names_are_the_datasheets_with_or_without_punctuation() {
    let chip = Chip::new(Vsp2265);
    let names = ["pga_gain", "E-Shutter", "eshutter", "h2_io", "Test AFE I/O"];
    let addresses = names.map(|name| chip.register(name).unwrap().address());
    assert_eq!(addresses, [0x01, 0x07, 0x07, 0x0E, 0x18]);
}

#[test]
fn the_last_16_bits_of_a_frame_count_and_fewer_are_lost() {
    let bench = Bench::new(Vsp2265);
    bench.spi().write(&[0xFF, 0x06, 0x20]).unwrap();
    assert_eq!(writes(&bench.chip()), [(1, 0x220)]);
    assert_eq!(findings(&bench.chip()), []);
    bench.spi().write(&[0x04]).unwrap();
    assert_eq!(findings(&bench.chip()), [ShortFrame]);
    assert_eq!(bench.chip().active_word(1), Some(0x220));
}

#[test]
fn the_clock_may_run_at_10_mhz() {
    for (hz, is_clean) in [(10_000_000, true), (11_000_000, false)] {
        let bench = Bench::new(Vsp2264);
        bench.spi().clock_hz(hz).write(&[0x05, 0x55]).unwrap();
        assert_eq!(!findings(&bench.chip()).contains(&Timing), is_clean);
    }
}

#[test]
fn front_end_registers_act_at_once_and_the_others_at_the_next_field() {
    let mut chip = ti(Vsp2265, &[(0x00, 0x20), (0x01, 255), (0x07, 9)]);
    let active = |chip: &Chip| [0, 1, 7].map(|address| chip.active_word(address).unwrap());
    assert_eq!(active(&chip), [0x20, 255, 473]);
    chip.vd();
    assert_eq!(active(&chip), [0x20, 255, 9]);
}

#[test]
fn the_gain_meets_the_printed_points() {
    #[rustfmt::skip]
    let points = [
        (0b00_0000_0000, -6.0), (0b00_0011_0101, -3.0), (0b00_1000_0000, 0.0),
        (0b00_1011_0101, 3.0), (0b00_1111_1111, 6.0), (0b01_0111_1111, 12.0),
        (0b10_0010_0000, 20.0), (0b11_0100_1000, 34.0), (0b11_1111_1111, 42.0),
    ];
    for (code, db) in points {
        let error = ti(Vsp2264, &[(1, code)]).gain_db().unwrap() - db;
        let limit = if code == 1023 { 0.5 } else { 0.03 };
        assert!(error.abs() < limit, "code {code} is off by {error} dB");
    }
}

#[test]
fn pixels_are_digitised_with_each_parts_clamp_level_and_width() {
    for (part, levels, quarter_doubled, top) in [
        (Vsp2264, [2.0, 130.0, 242.0], 130 + 2048, 4095),
        (Vsp2265, [0.0, 32.0, 60.0], 32 + 512, 1023),
    ] {
        let level = |code: u16| ti(part, &[(0, code << 5)]).black_level().unwrap();
        assert_eq!([0, 8, 15].map(level), levels);
        let mut chip = ti(part, &[(1, 256)]);
        assert_eq!(chip.digitise(0.25), Some(quarter_doubled));
        assert_eq!(chip.digitise(0.75), Some(top));
        chip.write(3, 0x10);
        assert_eq!(chip.digitise(0.25), None);
    }
}

#[test]
fn reserved_addresses_differ_between_the_parts() {
    let both = [0x02, 0x0D, 0x13, 0x15, 0x19, 0x3F];
    for (part, own) in [(Vsp2264, &[0x06, 0x0B, 0x0E, 0x10][..]), (Vsp2265, &[0x17])] {
        for &address in both.iter().chain(own) {
            assert_eq!(broken_by(part, &[(address, 0)]), [ReservedAddress]);
        }
    }
}

#[test]
fn exactly_the_printed_bits_are_fixed() {
    #[rustfmt::skip]
    let fixed: [(PartId, &[u16]); 2] = [
        (Vsp2264, &[0x200, 0, 0x3EF, 0x01C, 0x3FA, 0, 0x07B, 0, 0x3C0, 0x3F0, 0x3F0, 0x3E0,
            0x0F0, 0x0F0, 0x0F0, 0x0FF, 0x055]),
        (Vsp2265, &[0x200, 0, 0x3EF, 0x200, 0, 0, 0, 0x37C, 0, 0x080, 0, 0x0F0, 0x1FF, 0x3F0,
            0x0FF, 0x3E0, 0x0F0, 0x0F0, 0x0C0, 0x015]),
    ];
    for (part, masks) in fixed {
        let fixed_bits = |(address, word): (u16, u16)| {
            let is_fixed =
                |bit: &u16| broken_by(part, &[(address, word ^ bit)]).contains(&FixedBits);
            (0..10).map(|n| 1 << n).filter(is_fixed).sum()
        };
        let found: Vec<u16> = reset_words(part).into_iter().map(fixed_bits).collect();
        assert_eq!(found, masks, "{part}");
    }
}

#[test]
fn undefined_codes_and_rival_bits_are_reported() {
    for (part, word, kind) in [
        (Vsp2264, (0x04, 0b001_0100), IllegalCode),
        (Vsp2264, (0x04, 0b101_0100), IllegalCode),
        (Vsp2265, (0x04, 0b010_0000), IllegalCode),
        (Vsp2265, (0x04, 0b010_1100), IllegalCode),
        (Vsp2265, (0x18, 0b010 << 7), IllegalCode),
        (Vsp2264, (0x04, 0b111_0111), IllegalCombination),
        (Vsp2265, (0x05, 0b001_0110), IllegalCombination),
    ] {
        assert_eq!(broken_by(part, &[word]), [kind], "{part} {word:?}");
    }
}

#[test]
fn each_limit_holds_at_its_edge_and_breaks_one_past_it() {
    const STILL: (u16, u16) = (0x05, 0b1_0100);
    const ZOOM: (u16, u16) = (0x05, 0b1_0010);
    const STROBE: (u16, u16) = (0x0A, 0x40);
    const CCD_2B: (u16, u16) = (0x04, 0b010_1000);
    // The part, the field's lines, the set-up, an address, and a legal and an illegal value for it.
    type Case = (PartId, u16, &'static [(u16, u16)], u16, u16, u16);
    let cases: [Case; 12] = [
        (Vsp2265, 600, &[], 0x07, 597, 598),
        (Vsp2264, 1037, &[(0x04, 0x274)], 0x07, 10, 11),
        (Vsp2265, 600, &[STILL], 0x09, 598, 599),
        (Vsp2264, 600, &[STILL, (0x0A, 60)], 0x09, 500, 501),
        (Vsp2265, 600, &[STROBE], 0x06, 598, 599),
        (Vsp2265, 600, &[STROBE, (0x05, 6 << 5 | 16)], 0x06, 590, 591),
        (Vsp2265, 600, &[ZOOM], 0x0B, 640, 642),
        (Vsp2265, 600, &[ZOOM], 0x0B, 2, 5),
        (Vsp2265, 600, &[ZOOM, CCD_2B], 0x0B, 610, 615),
        (Vsp2265, 600, &[ZOOM, CCD_2B], 0x0B, 5, 2),
        (Vsp2264, 90, &[(0x07, 0)], 0x05, 0x10, STILL.1),
        (Vsp2265, 90, &[(0x07, 0)], 0x05, 0x10, ZOOM.1),
    ];
    for (part, lines, set_up, address, legal, illegal) in cases {
        let mut chip = ti(part, set_up);
        chip.set_field_lines(lines);
        // A value that is replaced before the field starts never counts.
        chip.write(address, illegal);
        chip.write(address, legal);
        chip.vd();
        assert_eq!(findings(&chip), [], "{part} {address} {legal}");
        chip.write(address, illegal);
        chip.vd();
        assert_eq!(findings(&chip), [IllegalCombination], "{part} {address}");
    }
    assert_eq!(broken_by(Vsp2265, &[STILL, (0x07, 1023), (0x09, 1023)]), []);
}

#[test]
fn the_system_must_suit_the_part() {
    for (hz, pixels, lines, is_clean) in [
        (12_000_000, 4095, 2047, true),
        (25_000_000, 4095, 2047, true),
        (11_999_999, 4095, 2047, false),
        (25_000_001, 4095, 2047, false),
        (25_000_000, 4096, 2047, false),
        (25_000_000, 4095, 2048, false),
    ] {
        let mut chip = Chip::new(Vsp2264);
        chip.set_pixel_clock_hz(hz);
        chip.set_line_pixels(pixels);
        chip.set_field_lines(lines);
        chip.finish();
        assert_eq!(findings(&chip).is_empty(), is_clean);
    }
}

#[test]
fn meanings_are_in_physical_units() {
    for (part, address, data, phrase) in [
        (Vsp2264, 0x00, 0x103, "clamp level 130 LSB"),
        (Vsp2265, 0x00, 0x103, "output delay 13 ns"),
        (Vsp2265, 0x01, 0x220, "20.000 dB"),
        (Vsp2264, 0x04, 0x074, "5A CCD, monitor mode"),
        (Vsp2265, 0x04, 0x1C8, "2B CCD, x2 mode, even field"),
        (Vsp2265, 0x0C, 0x000, "delay -4.2 ns, internal, monitored"),
        (Vsp2265, 0x10, 0x300, "external, monitored"),
        (Vsp2264, 0x11, 0b01101, "width -0.6 ns"),
        (Vsp2264, 0x11, 0b10111, "width +2.4 ns"),
        (Vsp2265, 0x16, 0x134, "phase 270 degrees"),
        (Vsp2264, 0x17, 0x200, "phase 180 degrees"),
        (Vsp2265, 0x18, 0x308, "CLPOB and CLPDM"),
    ] {
        let meaning = meaning(part, address, data);
        assert!(meaning.contains(phrase), "{meaning}");
    }
}

#[test]
fn the_output_settles_300_ms_after_standby() {
    let bench = Bench::new(Vsp2265);
    assert!(bench.is_settled());
    bench.spi().write(&[0x0C, 0x10]).unwrap();
    bench.delay().delay_ms(500);
    assert!(!bench.is_settled());
    bench.spi().write(&[0x0C, 0x00]).unwrap();
    bench.delay().delay_ms(299);
    assert!(bench.chip().is_awake() && !bench.is_settled());
    bench.delay().delay_ms(1);
    bench.spi().write(&[0x0C, 0x00]).unwrap();
    assert!(bench.is_settled());
}

#[test]
fn power_save_starts_with_the_next_field() {
    let mut chip = ti(Vsp2265, &[(0x04, 0x026)]);
    assert!(chip.is_awake());
    chip.vd();
    assert!(!chip.is_awake());
}
