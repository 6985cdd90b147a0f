//! Each gain law against its datasheet equation in floating point.

use afe_common::internal::gain_laws::*;
use afe_common::{Gain, GainLaw};

fn pxga(middle: f64, code: f64) -> f64 {
    if code < 32.0 { middle + 6.0 * code / 31.0 } else { middle + 6.0 * (code - 64.0) / 32.0 }
}

/// A law, its last code and its equation.
type Case = (GainLaw, u16, fn(f64) -> f64);

const LAWS: [Case; 6] = [
    (VSP226X, 1023, |code| {
        20.0 * (((code / 128.0).floor() - 1.0).exp2() * (1.0 + code % 128.0 / 128.0)).log10()
    }),
    (TLV990, 767, |code| 0.045 * code),
    (AD984X_VGA, 1023, |code| match code {
        ..512.0 => 20.0 * ((658.0 + code) / (658.0 - code)).log10() - 0.4,
        _ => 0.0354 * code - 0.04,
    }),
    (AD989X_VGA, 1023, |code| 0.035 * code + 0.05),
    (AD984X_PXGA, 63, |code| pxga(4.0, code)),
    (AD989X_PXGA, 63, |code| pxga(3.5, code)),
];

fn db(gain: Gain) -> f64 {
    f64::from(gain.millidb()) / 1000.0
}

#[test]
fn every_code_is_within_a_millidecibel_of_the_equation_and_converts_back() {
    for (law, max_code, equation) in LAWS {
        assert_eq!(law.max_code(), max_code);
        for code in 0..=max_code {
            let gain = law.gain(code).unwrap();
            assert!((db(gain) - equation(code.into())).abs() <= 0.001, "{law:?} at {code}: {gain}");
            assert_eq!(law.code(gain), Ok(code));
        }
    }
}

#[test]
fn a_straight_law_rounds_to_the_nearest_millidecibel() {
    // 35.4 x 524 - 40 is 18509.6, and 35.4 x 526 - 40 is 18580.4.
    assert_eq!([524, 526].map(|code| AD984X_VGA.gain(code).unwrap().millidb()), [18_510, 18_580]);
}

#[test]
fn every_gain_gets_the_nearest_code_and_more_never_gives_less() {
    for (law, max_code, equation) in LAWS {
        let mut points: Vec<f64> = (0..=max_code).map(|code| equation(code.into())).collect();
        points.sort_by(f64::total_cmp);
        let mut previous = law.min();
        for wanted in (law.min().millidb()..=law.max().millidb()).map(Gain::from_millidb) {
            let code = law.code(wanted).unwrap();
            let above =
                points.partition_point(|&point| point < db(wanted)).clamp(1, points.len() - 1);
            let best =
                (db(wanted) - points[above - 1]).abs().min((points[above] - db(wanted)).abs());
            assert!(
                (equation(code.into()) - db(wanted)).abs() <= best + 0.001,
                "{law:?} at {wanted}"
            );

            let achieved = law.gain(code).unwrap();
            assert!(achieved >= previous);
            previous = achieved;
        }
        assert!((db(law.min()) - points[0]).abs() <= 0.001);
        assert!((db(law.max()) - points[points.len() - 1]).abs() <= 0.001);
    }
}

#[test]
fn the_ends_are_refused_or_saturated() {
    for (law, max_code, _) in LAWS {
        let (min, max) = (law.min().millidb(), law.max().millidb());
        for (millidb, end) in [(i32::MIN, min), (min - 1, min), (max + 1, max), (i32::MAX, max)] {
            let invalid = law.code(Gain::from_millidb(millidb)).unwrap_err();
            assert_eq!(invalid.value(), Some(millidb.into()));
            assert_eq!(invalid.allowed(), Some(min.into()..=max.into()));
            assert_eq!(law.saturate(Gain::from_millidb(millidb)).millidb(), end);
        }
        assert_eq!(law.saturate(Gain::from_db(5)), Gain::from_db(5));
        assert!(law.gain(max_code + 1).is_err() && law.gain(u16::MAX).is_err());
    }
}

#[test]
fn the_printed_points_give_the_printed_codes() {
    let codes = |law: GainLaw, millidb: &[i32]| -> Vec<u16> {
        millidb.iter().map(|&millidb| law.code(Gain::from_millidb(millidb)).unwrap()).collect()
    };
    assert_eq!(
        codes(VSP226X, &[-6000, -3000, 0, 3000, 6000, 12_000, 20_000, 34_000]),
        [
            0,
            0b11_0101,
            0b1000_0000,
            0b1011_0101,
            0b1111_1111,
            0b1_0111_1111,
            0b10_0010_0000,
            0b11_0100_1000
        ]
    );
    assert_eq!(
        codes(AD984X_VGA, &[2000]),
        [90],
        "the table's 91 is 2.018 dB by the equation, and 90 is 1.991"
    );
    assert_eq!(codes(AD984X_PXGA, &[-2000, 4000, 10_000]), [32, 0, 31]);
    assert_eq!(codes(AD989X_PXGA, &[-2500, 3500, 9500]), [32, 0, 31]);
}
