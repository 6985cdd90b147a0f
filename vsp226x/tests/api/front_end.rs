//! Gain, the clamp, the configuration register and power.

use vsp226x::*;

use crate::bus::*;

#[test]
fn each_printed_gain_gives_its_printed_code() {
    let (mut afe, bus) = running(vsp2265().gain_code(1));
    let points = [
        (-6, 0b00_0000_0000),
        (-3, 0b00_0011_0101),
        (0, 0b00_1000_0000),
        (3, 0b00_1011_0101),
        (6, 0b00_1111_1111),
        (12, 0b01_0111_1111),
        (20, 0b10_0010_0000),
        (34, 0b11_0100_1000),
    ];
    for (db, code) in points {
        let achieved = afe.set_gain(Gain::from_db(db)).send().unwrap();
        assert_eq!(bus.take(), [(0x01, code)]);
        assert!((achieved.millidb() - 1000 * db).abs() <= 30);
        assert_eq!(afe.gain(), Ok(achieved));
        assert_eq!(vsp2264().gain(Gain::from_db(db)).build().unwrap().gain(), achieved);
    }
    // The last point is printed as 42 dB, to within the gain error of 0.5 dB.
    assert!((afe.set_gain_code(1023).send().unwrap().millidb() - 42_000).abs() < 500);
    for millidb in [i32::MIN, -6100, 42_200, i32::MAX] {
        assert!(refusal(vsp2264().gain(Gain::from_millidb(millidb))).starts_with("gain is"));
    }
}

#[test]
fn each_clamp_level_gives_its_printed_code() {
    fn check<P: Vsp226x>(levels: [u16; 16]) {
        let (mut afe, bus) = running(with_lines::<P>(1000));
        for (code, level) in (0..).zip(levels.map(Lsb::new)) {
            assert_eq!(afe.set_black_level(level).send(), Ok(level));
            assert_eq!((bus.take(), afe.black_level()), (vec![(0x00, code << 5)], Ok(level)));
            assert_eq!(with_lines(1000).black_level(level).build(), Ok(afe.config()));
            assert_eq!(
                with_lines::<P>(1000).black_level_code(code).build().unwrap().black_level(),
                level
            );
        }
        assert!(afe.set_black_level(Lsb::new(levels[15] + 1)).queue().is_err());
        assert!(with_lines::<P>(1000).black_level_code(16).build().is_err());
    }
    check::<Vsp2264>([2, 18, 34, 50, 66, 82, 98, 114, 130, 146, 162, 178, 194, 210, 226, 242]);
    check::<Vsp2265>([0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56, 60]);
}

#[test]
fn polarities_and_output_delay() {
    use OutputDelay::*;
    let high = Polarity::ActiveHigh;
    assert_eq!(changes(vsp2264(), |c| c.sampling_polarity(high)), [(0x00, 0b01_0001_0000)]);
    assert_eq!(changes(vsp2264(), |c| c.ob_clamp_polarity(high)), [(0x00, 0b01_0000_1000)]);
    assert_eq!(changes(vsp2264(), |c| c.dummy_clamp_polarity(high)), [(0x00, 0b01_0000_0100)]);
    for (from, to, code) in [(Ns13, Ns0, 0), (Ns0, Ns5, 1), (Ns5, Ns10, 2), (Ns10, Ns13, 3)] {
        assert_eq!(
            changes(vsp2265().output_delay(from), |c| c.output_delay(to)),
            [(0x00, 0x100 + code)]
        );
    }
}

#[test]
fn the_clamp_loop_follows_equations_1_and_2() {
    let figures = |picofarads| {
        let clamp = ClampLoop::new(Picofarads::new(picofarads)).unwrap();
        (clamp.time_constant().get(), clamp.slew_volts_per_second())
    };
    assert_eq!(figures(100_000), (40_690, 1530));
    assert_eq!(figures(220_000), (89_518, 695));
    assert_eq!(figures(1), (0, 153_000_000));
    assert_eq!(figures(u32::MAX), (1_747_626_666, 0));
    let error = ClampLoop::new(Picofarads::nf(0)).unwrap_err();
    assert_eq!(error.to_string(), "COB capacitor is 0 nF: the loop needs one");
}

#[test]
fn standby_reaches_the_front_end_before_its_clock_stops() {
    let (mut afe, bus) = running(vsp2265());
    afe.standby().send().unwrap();
    assert_eq!(bus.take(), [(0x03, 0x010), (0x04, 0x025)]);
    assert_eq!(vsp2265().standby(true).power_save(PowerSave::Mode1).build(), Ok(afe.config()));

    let mut settling = afe.wake().queue().unwrap();
    let polls = [0, 0, 299, 1].map(|ms| settling.poll(&mut afe, Nanos::ms(ms)).is_ok());
    assert_eq!((polls, bus.take()), ([false, false, false, true], vec![(0x03, 0), (0x04, 0x024)]));
}

#[test]
fn the_two_power_saves_are_never_on_together() {
    let (mut afe, bus) = running(vsp2264());
    afe.set_power_save(PowerSave::Mode1).send().unwrap();
    afe.set_power_save(PowerSave::Mode2).send().unwrap();
    afe.standby().send().unwrap();
    afe.set_power_save(PowerSave::Off).send().unwrap();
    assert_eq!(bus.take(), [(0x04, 0x075), (0x04, 0x076), (0x03, 0x010), (0x04, 0x074)]);
}
