//! Saved settings, registers by name, and serde.

use vsp226x::*;

use crate::bus::*;

const VSP2264_V1: &[u8] = include_bytes!("../data/vsp2264-v1.bin");
const VSP2265_V1: &[u8] = include_bytes!("../data/vsp2265-v1.bin");

fn calibrated_2264() -> Config<Vsp2264> {
    with_lines(1037).gain_code(544).shutter_count(1030).edge_code(Edge::Shd, 6).build().unwrap()
}

fn calibrated_2265() -> Config<Vsp2265> {
    vsp2265().gain_code(544).strobe(300, 4).ccd_model(CcdModel::Ccd2B).zoom(605).build().unwrap()
}

#[test]
fn the_files_of_version_1_open_whole() {
    assert_eq!(Config::from_bytes(VSP2264_V1), Ok(calibrated_2264()));
    assert_eq!(Config::from_bytes(VSP2265_V1), Ok(calibrated_2265()));
    assert_eq!(calibrated_2264().to_bytes(), VSP2264_V1);
    assert_eq!(calibrated_2265().to_bytes(), VSP2265_V1);
    assert_eq!(Config::<Vsp2264>::SAVED_LEN, 72);
}

#[test]
fn a_refused_record_leaves_the_driver_as_it_was() {
    let (mut afe, _) = running(vsp2265());
    let mut torn = VSP2265_V1.to_vec();
    torn[40..].fill(0xFF);
    for (bytes, setting) in [
        (&[0xFF; 72][..], "saved settings"),
        (&torn, "saved checksum"),
        (&VSP2265_V1[..71], "saved length"),
        (VSP2264_V1, "saved part"),
    ] {
        assert_eq!(afe.restore(bytes).queue().unwrap_err().setting(), setting);
        assert_eq!((Ok(afe.config()), afe.is_synced()), (vsp2265().build(), true));
    }
    afe.restore(VSP2265_V1).send().unwrap();
    assert_eq!(afe.config(), calibrated_2265());
}

#[test]
fn a_record_saved_during_a_capture_starts_none() {
    let (mut afe, _) = running(vsp2265());
    afe.start_triggered_still(TrgRole::Both).send().unwrap();
    assert_eq!(afe.save(), Ok(vsp2265().build().unwrap().to_bytes()));
}

#[test]
fn a_raw_word_past_a_rule_comes_back_only_leniently() {
    for (address, data, setting) in [(0x0B, 5, "zoom"), (0x08, 0, "VDHD polarity")] {
        let (mut afe, _) = running(vsp2265());
        afe.write_register(address, data).send().unwrap();
        assert_eq!(afe.save().unwrap_err().setting(), setting);
        let bytes = afe.config().to_bytes();
        assert!(Config::<Vsp2265>::from_bytes(&bytes).is_err());
        assert_eq!(Config::from_bytes_lenient(&bytes), Ok(afe.config()));
    }
}

#[test]
fn every_setting_of_the_builder_can_be_saved() {
    fn all<P: Vsp226x>(c: Builder<P>) -> Builder<P> {
        let edges = [Edge::H1, Edge::H2, Edge::Shp, Edge::Shd, Edge::Adcck];
        let signals = [Signal::ObClamp, Signal::DummyClamp, Signal::PreBlank];
        let c = edges.into_iter().fold(c, |c, edge| c.edge_code(edge, 9));
        let c = signals.into_iter().fold(c, |c, signal| c.signal_external(signal, true));
        c.black_level_code(7)
            .sampling_polarity(Polarity::ActiveHigh)
            .ob_clamp_polarity(Polarity::ActiveHigh)
            .dummy_clamp_polarity(Polarity::ActiveHigh)
            .sync_polarity(Polarity::ActiveLow)
            .output_delay(OutputDelay::Ns13)
            .standby(true)
            .power_save(PowerSave::Mode2)
            .field_select(FieldSelect::Even)
            .long_integration(true)
            .fast_transfer_delay(63)
            .edge_code(Edge::RFall, 31)
            .adc_phase(AdcPhase::Deg180)
            .routing(Clock::SHP, Routing::External)
            .routing(Clock::SHD, Routing::Monitored)
            .routing(Clock::ADCCK, Routing::External)
            .test_pins(TestPins::PreBlankAndDummyClamp)
    }
    let a = all(vsp2264()).vertical_ob_clamp(true).continuous_dummy_clamp(true).field_index(true);
    let b = all(vsp2265())
        .drive_mode(DriveMode::X2)
        .sub_position(SubPosition::D)
        .subsw2(Subsw2::High)
        .strobe(1, 31)
        .h2_external(true)
        .test_pin_1(TestPin1::H2)
        .routing(Clock::H1, Routing::External)
        .routing(Clock::R, Routing::External);
    assert_eq!(Config::from_bytes(&a.build().unwrap().to_bytes()), a.build());
    assert_eq!(Config::from_bytes(&b.build().unwrap().to_bytes()), b.build());
}

#[test]
fn a_write_by_name_may_put_back_a_fixed_bit_that_a_raw_write_cleared() {
    let (mut afe, bus) = running(vsp2264());
    afe.write_register(0x05, 0).send().unwrap();
    afe.write_named("Function", 0b1_0000).send().unwrap();
    assert_eq!(bus.take(), [(0x05, 0), (0x05, 0b1_0000)]);
}

#[test]
fn registers_are_listed_read_and_set_by_name() {
    let (mut afe, bus) = running(vsp2264());
    assert_eq!((afe.registers().count(), running(vsp2265()).0.registers().count()), (17, 20));
    assert_eq!(afe.read_named("e-shutter"), Ok(473));
    afe.write_named("pga_gain", 544).send().unwrap();
    assert_eq!(bus.take(), [(0x01, 544)]);
    for (name, value, setting) in [
        ("E-zoom", 0, "register name"),
        ("SUBSW", 1024, "SUBSW"),
        ("E-shutter", 998, "shutter count"),
        ("Function", 0b10100, "Function"),
        ("Function", 0, "Function"),
        ("Operation mode", 0b00_0111_0111, "PWSV"),
        ("Operation mode", 0b00_0001_0100, "DRV"),
        ("Test AFE", 0b010 << 7, "TP23"),
    ] {
        assert_eq!(afe.write_named(name, value).queue().unwrap_err().setting(), setting);
    }
    assert!(afe.is_synced());
}

#[cfg(feature = "serde")]
#[test]
fn serde_goes_through_the_checks() {
    use serde_json::{from_str, to_string};
    let json = to_string(&calibrated_2265()).unwrap();
    assert_eq!(from_str::<Config<Vsp2265>>(&json).unwrap(), calibrated_2265());
    assert!(from_str::<Config<Vsp2264>>(&json).unwrap_err().to_string().starts_with("saved part"));

    assert_eq!(to_string(&(DriveMode::X2, Clock::R, Edge::Shp)).unwrap(), r#"["X2","R","Shp"]"#);
    assert_eq!(from_str::<DriveMode<Vsp2265>>(r#""X2""#).unwrap(), DriveMode::X2);
    assert_eq!(from_str::<Clock<Vsp2264>>(r#""Shd""#).unwrap(), Clock::SHD);
    assert!(from_str::<DriveMode<Vsp2264>>(r#""X2""#).is_err());
    assert!(from_str::<Clock<Vsp2264>>(r#""H1""#).is_err());
}
