//! Getters, and a config in print.

use vsp226x::*;

use crate::bus::*;

/// Each getter gives back each value of its setter.
macro_rules! assert_reads_back {
    ($builder:expr; $($setting:ident$(($key:expr))?: $values:expr,)*) => {$(
        for value in $values {
            let config = $builder.$setting($($key,)? value).build().unwrap();
            assert_eq!(config.$setting($($key)?), value, stringify!($setting));
        }
    )*};
}

const BOTH: [bool; 2] = [false, true];
const POLARITIES: [Polarity; 2] = [Polarity::ActiveLow, Polarity::ActiveHigh];
const ROUTES: [Routing; 3] = [Routing::Internal, Routing::Monitored, Routing::External];

fn check_shared<P: Vsp226x>() {
    use TestPins::*;
    assert_reads_back!(with_lines::<P>(1000);
        gain_code: [0, 1023],
        black_level_code: [0, 15],
        sampling_polarity: POLARITIES,
        ob_clamp_polarity: POLARITIES,
        dummy_clamp_polarity: POLARITIES,
        sync_polarity: POLARITIES,
        output_delay: [OutputDelay::Ns0, OutputDelay::Ns5, OutputDelay::Ns10, OutputDelay::Ns13],
        standby: BOTH,
        power_save: [PowerSave::Off, PowerSave::Mode1, PowerSave::Mode2],
        drive_mode: [DriveMode::FRAME, DriveMode::MONITOR],
        field_select: [FieldSelect::FromSync, FieldSelect::Odd, FieldSelect::Even],
        long_integration: BOTH,
        subsw_position: [0, 960],
        fast_transfer_delay: [0, 63],
        adc_phase: [AdcPhase::Deg0, AdcPhase::Deg90, AdcPhase::Deg180, AdcPhase::Deg270],
        routing(Clock::SHP): ROUTES,
        routing(Clock::SHD): ROUTES,
        routing(Clock::ADCCK): ROUTES,
        signal_external(Signal::ObClamp): BOTH,
        signal_external(Signal::DummyClamp): BOTH,
        signal_external(Signal::PreBlank): BOTH,
        test_pins: [Open, ShpAndShd, ObClampAndDummyClamp, PreBlankAndDummyClamp],
    );
}

#[test]
fn every_setting_reads_back() {
    check_shared::<Vsp2264>();
    check_shared::<Vsp2265>();
    assert_reads_back!(vsp2264();
        vertical_ob_clamp: BOTH,
        continuous_dummy_clamp: BOTH,
        field_index: BOTH,
    );
    assert_reads_back!(vsp2265();
        drive_mode: [DriveMode::FIELD, DriveMode::X2],
        routing(Clock::H1): ROUTES,
        routing(Clock::R): ROUTES,
        ccd_model: [CcdModel::Ccd2A, CcdModel::Ccd2B],
        sub_position: [SubPosition::A, SubPosition::B, SubPosition::C, SubPosition::D],
        subsw2: [Subsw2::FromDriveMode, Subsw2::Low, Subsw2::High],
        h2_external: BOTH,
        test_pin_1: [TestPin1::R, TestPin1::H2],
    );
    let [off, on] = [vsp2265(), vsp2265().strobe(7, 3).zoom(20)].map(|c| c.build().unwrap());
    assert_eq!((off.strobe(), off.zoom()), (None, None));
    assert_eq!((on.strobe(), on.zoom()), (Some((7, 3)), Some(20)));
}

#[test]
fn a_config_prints_as_the_settings_of_its_own_part() {
    /// A derive asks only `P: Debug`.
    #[derive(Debug)]
    struct Camera<P>(#[expect(dead_code)] Config<P>);

    let text = format!("{:?}", Camera(vsp2265().zoom(20).build().unwrap()));
    for part in ["drive_mode: Frame", "zoom: Some(20)", "(R, Monitored)", "shutter_count: 473"] {
        assert!(text.contains(part), "{text}");
    }
    assert!(!text.contains("field_index"));
    let text = format!("{:?}", Camera(vsp2264().build().unwrap()));
    assert!(text.contains("field_index: false") && !text.contains("zoom"), "{text}");
    assert!(text.contains(&format!("black_level: {:?}", Lsb::new(130))), "{text}");
}
