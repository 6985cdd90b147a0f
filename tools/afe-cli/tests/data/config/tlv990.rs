// Commands in the capture, which a config does not keep: RTSY = 1 once, RTOB = 1 once.
//
// Unlike the capture, a power-up ends with: RTOB = 0.
//
// Left out, as the last writes to reserved addresses: (0x09, 0x003).
//
// Never written since the chip's reset: User DAC1, Hot/cold pixel limit, ADCCLK delay.
//
// Made by `afe decode --format config`.

use tlv990::*;

/// The captured settings of the TLV990-40.
pub const CONFIG: Config = checked!(
    Config::builder(Hertz::mhz(40))
        .black_level(Lsb::new(40))
        .user_dac_code(UserDac::Dac2, 200)
        .user_dac_enabled(UserDac::Dac1, false)
        .offset_correction(OffsetCorrection::Manual { coarse: -5, fine: 34 })
        .ob_pixels(12)
        .filter_divisor(32)
        .auto_start_frame(true)
        .hysteresis(false)
        .output_mux(OutputMux::CoarseDac)
        .blanking_data(BlankingData::BlackLevel)
        .sampling_polarity(Polarity::ActiveHigh)
        .edge_offset(Edge::Sr, Picos::new(667))
        .edge_offset(Edge::Sv, Picos::new(1333))
        // Raw words, which replace what the calls above put at their addresses.
        .build_with_raw(&[
            (0x01, 0x320), // PGA gain: refused, as gain code is 800; allowed: 0 to 767
        ])
);
