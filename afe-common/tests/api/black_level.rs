//! The clamp scale, here with the VSP2264's figures: 2 + 16 × code.

use afe_common::internal::{black_level_scale, black_levels};
use afe_common::{BlackLevelScale, Lsb};

const SCALE: BlackLevelScale = black_level_scale(&black_levels(Lsb::new(2), Lsb::new(242)), 15);

#[test]
fn a_level_gets_the_nearest_code() {
    let codes = [2, 9, 10, 18, 130, 242].map(|level| SCALE.code(Lsb::new(level)).unwrap());
    assert_eq!(codes, [0, 0, 1, 1, 8, 15]);
    assert_eq!(SCALE.level(8), Ok(Lsb::new(130)));
    assert_eq!((SCALE.min().get(), SCALE.max().get(), SCALE.max_code()), (2, 242, 15));
}

#[test]
fn beyond_the_ends_is_refused() {
    for quarters in [0, 7, 969, u32::MAX] {
        assert_eq!(SCALE.code(Lsb::from_quarters(quarters)).unwrap_err().allowed(), Some(8..=968));
    }
    assert!(SCALE.level(16).is_err() && SCALE.level(u16::MAX).is_err());
}
