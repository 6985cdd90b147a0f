// A capture does not show VD, so FIELD's 2047 lines are a stand-in: the longest field, in which the
// most values are legal. Put in your camera's, or give --field-lines, before you set an exposure.
//
// A capture does not show HD, so FIELD's line time of 64 us is a stand-in. Put in your camera's, or
// give --line-pixels, before you set an exposure.
//
// Never written since the chip's reset: AFE standby, Function, V-transfer, H2, SHD, ADCCK.
//
// Made by `afe decode --format config`.

use vsp226x::*;

/// The VD and HD that the settings are checked against.
pub const FIELD: FieldTiming = FieldTiming::new(2047, Nanos::new(64000));

/// The captured settings of the VSP2264.
pub const CONFIG: Config<Vsp2264> = checked!(
    Config::builder(Hertz::new(24545400), FIELD)
        .gain(Gain::from_millidb(13060))
        .black_level(Lsb::new(82))
        .sampling_polarity(Polarity::ActiveHigh)
        .output_delay(OutputDelay::Ns5)
        .drive_mode(DriveMode::FRAME)
        .sync_polarity(Polarity::ActiveLow)
        .shutter_count(1030)
        .subsw_position(20)
        .edge_offset(Edge::H1, Picos::new(1200))
        .edge_code(Edge::RFall, 14)
        .adc_phase(AdcPhase::Deg180)
        .routing(Clock::SHP, Routing::External)
        .signal_external(Signal::ObClamp, true)
        .test_pins(TestPins::ObClampAndDummyClamp)
        .continuous_dummy_clamp(true)
        .field_index(true)
        .build()
);
