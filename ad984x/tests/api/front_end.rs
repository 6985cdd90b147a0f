//! The "AFE Registers" and "Miscellaneous/Extra" rows of the listing.

use ad984x::*;

use crate::bus::*;

#[test]
fn each_switch_has_its_bit() {
    assert_eq!(changes(|c| c.black_clamp(false)), [(0x00, 0x14)]);
    assert_eq!(changes(|c| c.pxga_enabled(true)), [(0x06, 0x08)]);
    assert_eq!(changes(|c| c.data_output(DataOutput::Transparent)), [(0x06, 0x10)]);
    assert_eq!(changes(|c| c.data_output(DataOutput::ThreeState)), [(0x06, 0x20)]);
    assert_eq!(changes(|c| c.outputs_enabled(false)), [(0x16, 0)]);
    assert_eq!(changes(|c| c.dc_restore_in_blanking(false)), [(0x1C, 1)]);
    assert_eq!(changes(|c| c.sync_polarity(Polarity::ActiveHigh)), [(0x1D, 1)]);
    assert_eq!(changes(|c| c.next_field(FieldParity::Odd)), [(0x1E, 0)]);
    assert_eq!(changes(|c| c.blanking_retimed(true)), [(0x1F, 1)]);
    assert_eq!(
        changes(|c| c.black_clamp(false).black_clamp(true).data_output(DataOutput::Latched)),
        []
    );
}

#[test]
fn power_and_steering_modes_have_their_codes() {
    use {PowerMode::*, Steering::*};
    let modes = [Normal, FastRecovery, ReferenceStandby, TotalShutdown];
    assert_eq!(
        modes.map(|mode| registers(builder().power_mode(mode))[&0x00]),
        [0x10, 0x11, 0x12, 0x13]
    );
    let modes = [
        Off,
        MosaicSeparate,
        MosaicInterlaced,
        MosaicRepeat,
        ThreeColor,
        ThreeColorII,
        FourColor,
        FourColorII,
    ];
    assert_eq!(
        modes.map(|mode| registers(builder().steering(mode))[&0x06]),
        [0, 1, 2, 3, 4, 5, 6, 7]
    );
}

#[test]
fn double_wide_values_put_their_low_six_bits_first() {
    // 0.0354 × 1018 - 0.04 = 35.997 dB.
    assert_eq!(changes(|c| c.gain(Gain::from_db(36))), [(0x02, 0b11_1010), (0x03, 0b1111)]);
    assert_eq!(changes(|c| c.gain_code(1023)), [(0x02, 63), (0x03, 15)]);
    assert_eq!(changes(|c| c.black_level(Lsb::new(255))), [(0x04, 63), (0x05, 3)]);
    assert_eq!(changes(|c| c.black_level_code(65)), [(0x04, 1), (0x05, 1)]);
    assert_eq!(changes(|c| c.update_line(4095)), [(0x17, 63), (0x18, 63)]);
}

#[test]
fn the_ad9848_clamps_in_quarters() {
    let ad9848 = Config::<Ad9848>::builder(Hertz::mhz(20));
    assert_eq!(ad9848.build().unwrap().black_level(), Lsb::new(32));
    assert_eq!(builder().build().unwrap().black_level(), Lsb::new(128));
    assert_eq!(registers(ad9848.black_level(Lsb::from_quarters(5)))[&0x04], 5);
    assert_eq!(
        refusal(ad9848.black_level(Lsb::new(64))),
        "black level is 64 LSB; allowed: 0 LSB to 63.75 LSB"
    );
}

#[test]
fn pxga_gains_are_twos_complement_and_enable_the_amplifier() {
    let gains = [-2, 10, 4, 1].map(Gain::from_db);
    assert_eq!(changes(|c| c.pxga_gains(gains)), [(0x06, 8), (0x07, 32), (0x08, 31), (0x0A, 48)]);
    assert_eq!(changes(|c| c.pxga_codes([0, 0, 63, 0])), [(0x06, 8), (0x09, 63)]);
    assert_eq!(builder().pxga_gains(gains).build().unwrap().pxga_gains(), gains);
}

#[test]
fn white_balance_evens_the_channels_around_the_middle_gain() {
    frames_of(255, |afe| {
        // Halving is 6.02 dB, so 4 ± 3.01 dB, on steps of 6/31 dB up and 6/32 dB down.
        let unsteered = afe.white_balance([1; 4]).queue().unwrap_err();
        assert_eq!(unsteered.to_string(), "white balance: it needs a steering mode");
        afe.update(|c| c.steering(Steering::MosaicSeparate)).send().unwrap();
        let gains = afe.white_balance([500, 1000, 1000, 707]).send().unwrap();
        assert_eq!(gains.map(Gain::millidb), [7097, 1000, 1000, 4000]);
        assert_eq!(afe.white_balance([900; 4]).send().unwrap(), gains, "balanced already");

        let mut refusal = |means| afe.white_balance(means).send().unwrap_err().to_string();
        assert_eq!(refusal([1, 1, 0, 1]), "channel mean[2] is 0; allowed: 1 to 4294967295");
        assert_eq!(
            refusal([50, 100, 100, 100]),
            "white-balance spread is 12.118 dB; allowed: 0 dB to 12 dB"
        );
        assert!(refusal([u32::MAX, 1, 1, 1]).starts_with("white-balance spread"));
    });
}

#[test]
fn one_past_each_limit_is_refused_and_the_first_refusal_is_reported() {
    let too_high = [4000, 10_001, 4000, 4000].map(Gain::from_millidb);
    for (builder, message) in [
        (builder().gain(Gain::from_db(40)), "gain is 40 dB; allowed: -0.4 dB to 36.174 dB"),
        (builder().gain_code(1024).update_line(4096), "gain code is 1024; allowed: 0 to 1023"),
        (builder().black_level(Lsb::new(256)), "black level is 256 LSB; allowed: 0 LSB to 255 LSB"),
        (builder().black_level_code(256), "black level code is 256; allowed: 0 to 255"),
        (builder().update_line(4096), "update line is 4096; allowed: 0 to 4095"),
        (builder().pxga_gains(too_high), "PxGA gain[1] is 10.001 dB; allowed: -2 dB to 10 dB"),
        (builder().pxga_codes([0, 0, 0, 64]), "PxGA code[3] is 64; allowed: 0 to 63"),
    ] {
        assert_eq!(refusal(builder), message);
    }
}

#[test]
fn the_getters_give_what_was_achieved() {
    frames_of(255, |afe| {
        assert_eq!(afe.gain_range(), Gain::from_millidb(-400)..=Gain::from_millidb(36_174));
        assert_eq!(afe.black_level_range(), Lsb::new(0)..=Lsb::new(255));
        assert_eq!(afe.set_gain(Gain::from_millidb(21_210)).send(), Ok(Gain::from_millidb(21_200)));
        assert_eq!(
            (afe.gain(), afe.config().gain()),
            (Ok(Gain::from_millidb(21_200)), Gain::from_millidb(21_200))
        );
        assert_eq!(afe.set_black_level(Lsb::from_quarters(39)).send(), Ok(Lsb::new(10)));
        assert_eq!(afe.black_level(), Ok(Lsb::new(10)));
        assert_eq!(afe.set_gain_saturating(Gain::from_db(-9)).send(), Ok(Gain::from_millidb(-400)));
    });
}

#[cfg(feature = "defmt")]
#[test]
fn settings_and_errors_can_be_logged() {
    fn format<T: defmt::Format>(value: T) -> T {
        value
    }
    let config = format(builder().build().unwrap());
    assert!(
        format(config.to_builder().gain_code(1024).build().map_err(Error::<u8>::from)).is_err()
    );
}
