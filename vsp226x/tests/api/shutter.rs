//! The electronic shutter.

use vsp226x::*;

use crate::bus::*;

#[test]
fn the_vsp2264s_reset_count_gives_the_printed_70_3_ms() {
    // A line is 6240 periods of a 50 MHz MCLK.
    let field = FieldTiming::new(1037, Nanos::new(6240 * 20));
    let config = Config::<Vsp2264>::builder(Hertz::mhz(25), field).build().unwrap();
    assert_eq!((config.shutter_count(), config.exposure_lines()), (473, 563));
    assert_eq!((config.exposure().get() + 50_000) / 100_000, 703);
}

#[test]
fn a_count_of_n_leaves_a_minus_n_minus_1_lines() {
    let (mut afe, bus) = running(vsp2265());
    assert_eq!(afe.set_shutter_count(0).send(), Ok(Nanos::us(99_900)));
    assert_eq!(afe.set_shutter_count(997).send(), Ok(Nanos::us(200)));
    assert_eq!(afe.set_exposure_lines(100).send(), Ok(Nanos::ms(10)));
    assert_eq!(bus.take(), [(0x07, 0), (0x07, 997), (0x07, 899)]);
    assert_eq!(afe.config().exposure_lines_range(), 2..=999);
}

#[test]
fn a_time_goes_to_the_nearest_line() {
    let (mut afe, _) = running(vsp2264());
    for (wanted, achieved) in [(200_000, 200), (249_999, 200), (250_000, 300), (99_900_000, 99_900)]
    {
        assert_eq!(afe.set_exposure(Nanos::new(wanted)).send(), Ok(Nanos::us(achieved)));
    }
}

#[test]
fn the_count_is_at_most_a_minus_3() {
    let (mut afe, bus) = running(vsp2264());
    assert_eq!(refused(afe.set_shutter_count(998)), "shutter count is 998; allowed: 0 to 997");
    assert_eq!(
        refused(afe.set_shutter_count(u16::MAX)),
        "shutter count is 65535; allowed: 0 to 997"
    );
    for lines in [0, 1, 1000, u16::MAX] {
        assert!(refused(afe.set_exposure_lines(lines)).ends_with("allowed: 2 lines to 999 lines"));
    }
    for nanos in [0, 199_999, 99_900_001, u32::MAX] {
        assert!(
            refused(afe.set_exposure(Nanos::new(nanos))).ends_with("allowed: 200 us to 99900 us")
        );
    }
    assert_eq!((afe.is_synced(), bus.take()), (true, vec![]));
}

#[test]
fn a_shorter_field_is_checked_against_the_count() {
    let field = |lines| FieldTiming::new(lines, Nanos::us(50));
    let (mut afe, bus) = running(vsp2264());
    assert_eq!(
        refused(afe.update(|c| c.field_timing(field(475)))),
        "shutter count is 473; allowed: 0 to 472"
    );
    afe.update(|c| c.field_timing(field(476))).send().unwrap();
    assert_eq!((afe.config().exposure(), bus.take()), (Nanos::us(100), vec![]));
}

#[test]
fn the_vsp2265_counts_in_ten_bits() {
    let long = with_lines::<Vsp2265>(2047);
    assert_eq!(changes(long, |c| c.shutter_count(1023)), [(0x07, 1023)]);
    assert_eq!(refusal(long.shutter_count(1024)), "shutter count is 1024; allowed: 0 to 1023");
    assert_eq!(long.build().unwrap().exposure_lines_range(), 1023..=2046);
}

#[test]
fn the_vsp2264s_eleventh_bit_shares_a_word_with_the_mode() {
    let (mut afe, bus) = running(with_lines::<Vsp2264>(2047));
    assert_eq!(afe.set_shutter_count(2044).send(), Ok(Nanos::us(200)));
    assert_eq!(bus.take(), [(0x07, 1020), (0x04, 0b10_0111_0100)]);
    afe.update(|c| c.drive_mode(DriveMode::FRAME)).send().unwrap();
    assert_eq!((bus.take(), afe.config().shutter_count()), (vec![(0x04, 0b10_0011_0100)], 2044));
    afe.set_shutter_count(1023).send().unwrap();
    assert_eq!(bus.take(), [(0x04, 0b00_0011_0100), (0x07, 1023)]);
}

#[test]
fn sub_position_and_long_integration() {
    use SubPosition::*;
    for (from, to, code) in [(D, A, 0), (A, B, 1), (B, C, 2), (C, D, 3)] {
        assert_eq!(
            changes(vsp2265().sub_position(from), |c| c.sub_position(to)),
            [(0x08, 8 + code)]
        );
    }
    assert_eq!(changes(vsp2264(), |c| c.long_integration(true)), [(0x05, 0b1_0001)]);
}

#[test]
fn a_line_keeps_its_pixels_at_another_rate() {
    // 2000 pixels at 20 MHz, and 526 lines of integration.
    let (mut afe, bus) = running(vsp2264());
    afe.set_pixel_clock(Hertz::mhz(25)).send().unwrap();
    assert_eq!((afe.config().exposure(), bus.take()), (Nanos::us(526 * 80), vec![]));
    assert_eq!(Ok(afe.config()), vsp2264().pixel_clock(Hertz::mhz(25)).build());
    assert_eq!(afe.set_exposure(Nanos::ms(8)).send(), Ok(Nanos::ms(8)));
    assert_eq!(bus.take(), [(0x07, 899)]);

    let before = afe.config();
    for hertz in [0, 11_999_999, 25_000_001, u32::MAX] {
        assert!(refused(afe.set_pixel_clock(Hertz::new(hertz))).starts_with("pixel clock"));
        assert!(refused(afe.update(|c| c.pixel_clock(Hertz::new(hertz)))).starts_with("pixel"));
    }
    assert_eq!(afe.config(), before);

    // The longest line stays legal, and one that gets shorter than HD's pulse does not.
    let line = |nanos| vsp2264().field_timing(FieldTiming::new(1000, Nanos::new(nanos)));
    let slowest = line(204_750).pixel_clock(Hertz::mhz(12)).build().unwrap();
    assert_eq!(slowest.field_timing().line_time(), Nanos::new(341_250));
    assert!(refusal(line(1000).pixel_clock(Hertz::mhz(21))).starts_with("line time"));
}
