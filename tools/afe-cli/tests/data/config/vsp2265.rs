// Commands in the capture, which a config does not keep: STILL = 1 once.
//
// Unlike the capture, a power-up ends with: STILL = 0.
//
// Left out, as the last writes to reserved addresses: (0x02, 0x001).
//
// Never written since the chip's reset: Configuration, PGA gain, AFE standby, E-shutter, SUBSW, H1,
// H2 I/O, H2, R, SHP, SHD.
//
// Made by `afe decode --format config`.

use vsp226x::*;

/// The VD and HD that the settings are checked against.
pub const FIELD: FieldTiming = FieldTiming::new(263, Nanos::new(63555));

/// The captured settings of the VSP2265.
pub const CONFIG: Config<Vsp2265> = checked!(
    Config::builder(Hertz::mhz(18), FIELD)
        .shutter_count(0)
        .drive_mode(DriveMode::X2)
        .field_select(FieldSelect::Odd)
        .edge_offset(Edge::Adcck, Picos::new(600))
        .adc_phase(AdcPhase::Deg270)
        .routing(Clock::R, Routing::Internal)
        .test_pin_1(TestPin1::H2)
        .ccd_model(CcdModel::Ccd2B)
        .sub_position(SubPosition::C)
        .subsw2(Subsw2::High)
        .strobe(100, 4)
        .zoom(105)
        // Raw words, which replace what the calls above put at their addresses.
        .build_with_raw(&[
            (0x07, 0x1D9), // E-shutter: refused, as shutter count is 473; allowed: 0 to 260
        ])
);
