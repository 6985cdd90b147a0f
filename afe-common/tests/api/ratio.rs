//! Decibels to and from a linear ratio.

use afe_common::Gain;
use proptest::prelude::*;

/// Spread over every order of magnitude.
fn amplitude() -> impl Strategy<Value = u32> {
    (any::<u32>(), 0..32_u32).prop_map(|(bits, shift)| (bits >> shift).max(1))
}

proptest! {
    #![proptest_config(crate::seeded(3000))]

    #[test]
    fn a_ratio_gives_the_nearest_millidecibel(output in amplitude(), input in amplitude()) {
        let exact = 20_000.0 * (f64::from(output) / f64::from(input)).log10();
        let millidb = Gain::from_ratio(output, input).unwrap().millidb();
        prop_assert!((f64::from(millidb) - exact).abs() < 0.51);
    }

    #[test]
    fn amplifying_is_good_to_a_part_in_a_million(millidb in -220_000..220_000, input in amplitude()) {
        let exact = f64::from(input) * 10_f64.powf(f64::from(millidb) / 20_000.0);
        match Gain::from_millidb(millidb).amplify(input) {
            Some(output) => prop_assert!((f64::from(output) - exact).abs() <= 0.5 + exact * 1e-6),
            None => prop_assert!(exact * (1.0 + 1e-6) > f64::from(u32::MAX)),
        }
    }
}

#[test]
fn so_does_every_level_of_a_sixteen_bit_converter() {
    for level in 1..=0xFFFF {
        let millidb = Gain::from_ratio(level, 1).unwrap().millidb();
        assert!(
            (f64::from(millidb) - 20_000.0 * f64::from(level).log10()).abs() < 0.505,
            "{level}"
        );
    }
}

#[test]
fn a_saturating_white_balance_corrects_what_it_can() {
    use afe_common::internal::{adi::pxga, gain_laws::AD984X_PXGA};
    let balance = |means| {
        let gains = pxga::white_balance_saturating(AD984X_PXGA, true, [Gain::from_db(4); 4], means);
        gains.unwrap().map(Gain::millidb)
    };
    assert_eq!(balance([0; 4]), [4000; 4]);
    // The PxGA spans -2 to 10 dB. One channel out of reach leaves the others balanced.
    assert_eq!(balance([0, 1000, 1000, 500]), [10_000, -2000, -2000, 4021]);
    assert_eq!(balance([u32::MAX, 1000, 1000, 2000]), [-2000, 10_000, 10_000, 3979]);
    assert_eq!(balance([10, 1000, 1000, 100_000]), [10_000, 4000, 4000, -2000]);
}

#[test]
fn the_extremes_neither_wrap_nor_panic() {
    assert_eq!(Gain::from_ratio(u32::MAX, 1), Ok(Gain::from_millidb(192_659)));
    assert_eq!(Gain::from_ratio(1, u32::MAX), Ok(Gain::from_millidb(-192_659)));
    for (output, input) in [(0, 1), (1, 0), (0, 0)] {
        assert_eq!(Gain::from_ratio(output, input).unwrap_err().value(), Some(0));
    }

    let (least, most) = (Gain::from_db(i32::MIN), Gain::from_db(i32::MAX));
    assert_eq!((least.millidb(), most.millidb()), (i32::MIN, i32::MAX));
    assert_eq!(
        (least.amplify(u32::MAX), most.amplify(1), most.amplify(0)),
        (Some(0), None, Some(0))
    );
    assert_eq!(Gain::from_db(0).amplify(u32::MAX), Some(u32::MAX));
    assert_eq!(Gain::from_millidb(1).amplify(u32::MAX), None);
    assert_eq!(Gain::from_db(-198).amplify(u32::MAX), Some(1));
    assert_eq!((most.saturating_add(most), least.saturating_sub(most)), (most, least));
    assert_eq!(Gain::from_db(5).saturating_sub(Gain::from_db(2)), Gain::from_db(3));
}
