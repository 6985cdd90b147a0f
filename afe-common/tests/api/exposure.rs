//! The auto-exposure arithmetic, against `f64`.

use std::ops::RangeInclusive;

use afe_common::{Exposure, Gain, LongExposure, Lsb};
use proptest::prelude::*;

fn db(low: i32, high: i32) -> RangeInclusive<Gain> {
    Gain::from_db(low)..=Gain::from_db(high)
}

fn exposure(lines: u16, millidb: i32) -> Exposure {
    Exposure::new(lines, Gain::from_millidb(millidb))
}

fn brightness_db(exposure: Exposure) -> f64 {
    20.0 * f64::from(exposure.lines()).log10() + f64::from(exposure.gain().millidb()) / 1000.0
}

#[test]
fn the_shutter_takes_all_that_it_can() {
    assert_eq!(exposure(10, 20_001).split(2..=500, db(0, 36)), Ok(exposure(100, 1)));
    assert_eq!(exposure(500, 20_000).split(2..=500, db(0, 36)), Ok(exposure(500, 20_000)));
    // Half of 5 lines rounds down to 2, and 1.938 dB makes up the rest.
    assert_eq!(exposure(5, -6021).split(2..=500, db(0, 36)), Ok(exposure(2, 1938)));
    assert_eq!(exposure(100, 6000).split(2..=500, db(6, 6)), Ok(exposure(100, 6000)));
}

#[test]
fn a_brightness_out_of_reach_is_refused_or_saturates() {
    let error = exposure(50, 60_000).split(2..=500, db(0, 36)).unwrap_err();
    assert_eq!(error.to_string(), "gain is 40 dB; allowed: 0 dB to 36 dB");
    assert_eq!(exposure(1, 0).split(10..=500, db(0, 36)).unwrap_err().value(), Some(-20_000));

    for lines in [1, u16::MAX] {
        let nearest = |millidb| exposure(lines, millidb).split_saturating(2..=500, db(0, 36));
        assert_eq!(
            [nearest(i32::MIN), nearest(i32::MAX)],
            [Ok(exposure(2, 0)), Ok(exposure(500, 36_000))]
        );
        let widest = exposure(lines, i32::MAX).split(1..=u16::MAX, db(i32::MIN, i32::MAX));
        assert_eq!(widest.map(Exposure::lines), Ok(u16::MAX));
    }
}

#[test]
fn zero_lines_and_empty_ranges_are_refused() {
    let cause = |lines, range, gains| {
        exposure(lines, 0).split_saturating(range, gains).unwrap_err().setting()
    };
    assert_eq!(cause(0, 1..=9, db(0, 1)), "exposure");
    assert_eq!(cause(1, 0..=9, db(0, 1)), "shortest exposure");
    assert_eq!(cause(1, RangeInclusive::new(9, 8), db(0, 1)), "shortest exposure");
    assert_eq!(cause(1, 1..=9, db(1, 0)), "gain range");
}

#[test]
fn gain_scales_only_what_is_above_black() {
    let retarget = |gain, levels: [u32; 3]| {
        let [measured, target, black] = levels.map(Lsb::from_quarters);
        Gain::from_millidb(gain).retarget(measured, target, black).map(Gain::millidb)
    };
    assert_eq!(retarget(6000, [1128, 228, 128]), Ok(-14_000));
    assert_eq!(retarget(0, [1, u32::MAX, 0]), Ok(192_659));
    assert_eq!(retarget(i32::MAX, [1, 2, 0]), Ok(i32::MAX));
    assert_eq!(retarget(i32::MIN, [2, 1, 0]), Ok(i32::MIN));

    let error = retarget(0, [128, 400, 128]).unwrap_err();
    assert_eq!(error.to_string(), "measured level is 32 LSB: it must be above the black level");
    assert_eq!(retarget(0, [400, 0, 128]).unwrap_err().setting(), "target level");
    assert!(retarget(0, [u32::MAX; 3]).is_err());
}

proptest! {
    #![proptest_config(crate::seeded(500))]

    #[test]
    fn a_split_keeps_the_brightness_and_wastes_no_line(
        lines in 2..=2046_u16, millidb in 0..36_000, floor in -6..=0,
    ) {
        let wanted = exposure(lines, millidb);
        let split = wanted.split(2..=2046, db(floor, 36)).unwrap();
        prop_assert!((brightness_db(split) - brightness_db(wanted)).abs() < 0.001);
        let one_more = brightness_db(exposure(split.lines() + 1, 1000 * floor));
        prop_assert!(split.lines() == 2046 || one_more > brightness_db(wanted) - 0.001);
    }

    #[test]
    fn so_does_a_long_one(bits in 0..=u32::MAX, shift in 0..32_u32, millidb in -200_000..200_000) {
        let lines = (bits >> shift).max(1);
        let exact = f64::from(lines) * 10_f64.powf(f64::from(millidb) / 20_000.0);
        let wanted = LongExposure::new(lines, Gain::from_millidb(millidb));
        let Ok(split) = wanted.split(1..=u32::MAX, db(0, 200)) else {
            prop_assert!(exact < 1.0);
            return Ok(());
        };
        let (lines, gain) = (f64::from(split.lines()), f64::from(split.gain().millidb()));
        prop_assert!((20_000.0 * (lines / exact).log10() + gain).abs() < 0.51);
        prop_assert!(split.lines() == u32::MAX || lines + 1.0 > exact * (1.0 - 1e-6));
    }
}
