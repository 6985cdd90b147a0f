//! Getters, and a config in print.

use tlv990::*;

use crate::bus::*;

/// Each getter gives back each value of its setter, also from a saved record.
macro_rules! assert_reads_back {
    ($($setting:ident$(($key:expr))?: $values:expr,)*) => {$(
        for value in $values {
            let config = builder().$setting($($key,)? value).build().unwrap();
            assert_eq!(config.$setting($($key)?), value, stringify!($setting));
            assert_eq!(Config::from_bytes(&config.to_bytes()), Ok(config));
        }
    )*};
}

#[test]
fn every_setting_reads_back() {
    const BOTH: [bool; 2] = [false, true];
    assert_reads_back!(
        pixel_clock: [Hertz::new(1), Hertz::mhz(40)],
        gain_code: [0, 767],
        black_level_code: [0, 1023],
        standby: BOTH,
        user_dac_code(UserDac::Dac1): [0, 255],
        user_dac_code(UserDac::Dac2): [0, 255],
        user_dac_enabled(UserDac::Dac1): BOTH,
        user_dac_enabled(UserDac::Dac2): BOTH,
        offset_correction: [OffsetCorrection::Manual { coarse: -255, fine: -255 }],
        first_offset_dac: [OffsetDac::Coarse, OffsetDac::Fine],
        ob_pixels: [1, 3, 8, 64, 192],
        filter_divisor: [1, 128, 256],
        start_frame_weight: [0, 3],
        auto_start_frame: BOTH,
        hysteresis: BOTH,
        hot_cold_filter: BOTH,
        ob_test_offset: BOTH,
        output_mux: [OutputMux::Adc, OutputMux::CoarseDac, OutputMux::FineDac],
        blanking_data: [BlankingData::Zero, BlankingData::BlackLevel],
        sampling_polarity: [Polarity::ActiveLow, Polarity::ActiveHigh],
        edge_code(Edge::Adcclk): [0, 15],
        edge_code(Edge::Sr): [0, 15],
        edge_code(Edge::Sv): [0, 15],
        bias_code: [0, 15],
        external_reference: BOTH,
    );
}

#[test]
fn a_delay_is_its_fifteenths_of_10_ns_to_the_picosecond() {
    for code in 0..16 {
        let config = builder().edge_code(Edge::Sv, code).build().unwrap();
        let exact = f64::from(code) * 10_000.0 / 15.0;
        assert_eq!(config.edge_offset(Edge::Sv), Picos::new(exact.round() as i32));
    }
}

#[test]
fn a_config_prints_as_named_settings() {
    let text = format!("{CONFIG:?}");
    for part in ["offset_correction: Automatic", "ob_pixels: 8", "filter_divisor: 128"] {
        assert!(text.contains(part), "{text}");
    }
}
