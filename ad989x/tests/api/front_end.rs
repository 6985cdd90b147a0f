//! Gain, black level and power.

use ad989x::*;

use crate::bus::*;

#[test]
fn the_parts_have_the_datasheets_figures() {
    fn figures<P: Ad989x>() -> (&'static str, u8, u32, u32, i32, u32) {
        let (pixels, sck) = (P::MAX_PIXEL_CLOCK.get(), P::MAX_SPI_CLOCK.get());
        let black = P::BLACK_LEVEL.max().quarters();
        (P::NAME, P::ADC_BITS, pixels, sck, P::MIN_SHP_TO_SHD.get(), black)
    }
    assert_eq!(figures::<Ad9891>(), ("AD9891", 10, 20_000_000, 10_000_000, 20_000, 255));
    assert_eq!(figures::<Ad9895>(), ("AD9895", 12, 30_000_000, 10_000_000, 13_000, 1020));
    assert_eq!(
        refusal(Config::<Ad9891>::builder(Hertz::new(20_000_001), &SHIPPED)),
        "pixel clock is 20.000001 MHz; allowed: 0.001 MHz to 20 MHz"
    );
}

#[test]
fn the_vga_is_the_chains_equation_less_the_default_pxga() {
    // 0.035 dB x 70 + 3.55 dB is the printed 6 dB.
    assert_eq!(changes(|c| c.gain(Gain::from_millidb(6000 - 3500))), "CCDGAIN=70");
    assert_eq!(changes(|c| c.gain_code(1023)), "CCDGAIN=1023");
    assert_eq!(builder().gain_code(1023).build().unwrap().gain(), Ok(Gain::from_millidb(35_855)));
    assert_eq!(refusal(builder().gain_code(1024)), "gain code is 1024; allowed: 0 to 1023");
    assert_eq!(
        refusal(builder().gain(Gain::from_db(36)).gain_code(1024)),
        "gain is 36 dB; allowed: 0.05 dB to 35.855 dB"
    );
}

#[test]
fn the_black_level_is_in_each_parts_lsbs() {
    assert_eq!(changes(|c| c.black_level(Lsb::new(200))), "REFBLACK=200");
    let ten_bits = Config::<Ad9891>::builder(Hertz::mhz(20), &ASSUMED).black_level(Lsb::new(50));
    assert_sends(ten_bits, "REFBLACK=200");
    assert_eq!(ten_bits.build().unwrap().black_level(), Ok(Lsb::new(50)));
    assert_eq!(changes(|c| c.black_level_code(255)), "REFBLACK=255");
    assert!(builder().black_level_code(256).build().is_err());
}

#[test]
fn the_pxga_meets_its_three_printed_points() {
    let gains = [-2500, 3500, 9500, 3694].map(Gain::from_millidb);
    assert_eq!(
        changes(|c| c.pxga_gains(gains)),
        "CTLMODE=8 PXGA_GAIN_0=32 PXGA_GAIN_2=31 PXGA_GAIN_3=1"
    );
    assert_eq!(builder().pxga_codes([32, 0, 31, 1]).build().unwrap().pxga_gains(), Ok(gains));
    assert_eq!(
        refusal(builder().pxga_codes([0, 0, 64, 0])),
        "PxGA code[2] is 64; allowed: 0 to 63"
    );
    assert!(builder().pxga_gains([Gain::from_db(10); 4]).build().is_err());
}

#[test]
fn white_balance_evens_the_channels_out() {
    let (mut afe, _) = running(builder());
    let unsteered = afe.white_balance([1; 4]).queue().unwrap_err();
    assert_eq!(unsteered.to_string(), "white balance: it needs a steering mode");
    afe.update(|c| c.steering(Steering::MosaicSeparate)).send().unwrap();
    let gains = afe.white_balance([500, 1000, 1000, 500]).send().unwrap();
    assert!((gains[0].millidb() - gains[1].millidb() - 6021).abs() < 200, "{gains:?}");
    assert_eq!(afe.config().pxga_gains(), Ok(gains));
    assert!(running(on(&SHIPPED)).0.white_balance([1; 4]).send().is_err());
}

#[test]
fn the_assumed_bits_are_the_ad9848s_and_need_the_opt_in() {
    assert_eq!(changes(|c| c.black_clamp(false)), "OPRMODE=20");
    assert_eq!(changes(|c| c.steering(Steering::FourColorII)), "CTLMODE=7");
    assert_eq!(changes(|c| c.data_output(DataOutput::ThreeState)), "CTLMODE=32");
    let all = builder().register("CTLMODE", 63).register("OPRMODE", 255);
    assert_sends(
        all.steering(Steering::MosaicInterlaced).black_clamp(true),
        "CTLMODE=58 OPRMODE=251",
    );
    assert_sends(all.pxga_enabled(false).data_output(DataOutput::Transparent), "CTLMODE=23");
    assert_sends(all.power_mode(PowerMode::PowerDown1), "OPRMODE=253");

    assert_eq!(
        refusal(on(&SHIPPED).steering(Steering::Off)),
        "CTLMODE: its bits are known only to a map that assumes the AD9848's front end"
    );
    assert_eq!(
        missing(on(&SHIPPED).pxga_codes([0; 4])),
        "PXGA_GAIN_0 PXGA_GAIN_1 PXGA_GAIN_2 PXGA_GAIN_3"
    );
}

#[test]
fn a_power_mode_needs_the_rest_of_oprmode() {
    let unknown = "OPRMODE: neither the config nor the map gives it a value";
    assert_eq!(refusal(on(&SHIPPED).power_mode(PowerMode::Normal)), unknown);
    assert_eq!(running(on(&SHIPPED)).0.standby().queue().unwrap_err().to_string(), unknown);
    assert_eq!(changes(|c| c.power_mode(PowerMode::PowerDown2)), "OPRMODE=18");
    assert_eq!(changes(|c| c.outputs_enabled(false)), "OUT_CONT=0");
}

#[test]
fn leaving_power_down_3_resets_the_timing_core() {
    let reset = address(&FULL, "TGCORE_RSTB");
    let (mut afe, sent) = running(builder());
    let mut writes_for = |mode| {
        afe.set_power_mode(mode).send().unwrap();
        sent.writes()
    };
    assert_eq!(writes_for(PowerMode::PowerDown1), [(0, 0x11), (1, 0)]);
    assert_eq!(writes_for(PowerMode::PowerDown3), [(0, 0x13), (1, 0)]);
    assert_eq!(writes_for(PowerMode::PowerDown3), []);
    assert_eq!(writes_for(PowerMode::PowerDown2), [(0, 0x12), (1, 0), (reset, 0), (reset, 1)]);
    writes_for(PowerMode::PowerDown3);

    let mut settling = afe.wake().queue().unwrap();
    nb::block!(settling.poll(&mut afe, Nanos::new(0))).unwrap();
    assert_eq!(sent.writes(), [(0, 0x10), (1, 0), (reset, 0), (reset, 1)]);
    assert_eq!(missing(on(&ASSUMED).power_mode(PowerMode::PowerDown3)), "TGCORE_RSTB");
}

#[test]
fn a_polled_wake_gives_the_oscillator_500_us_before_the_reset() {
    let reset = address(&FULL, "TGCORE_RSTB");
    let (mut afe, sent) = running(builder().power_mode(PowerMode::PowerDown3));
    let mut settling = afe.wake().queue().unwrap();
    let mut writes_after = |elapsed| {
        let _ = settling.poll(&mut afe, Nanos::us(elapsed));
        sent.writes()
    };
    assert_eq!(writes_after(0), [(0, 0x10), (1, 0)]);
    assert_eq!(writes_after(499), []);
    assert_eq!(writes_after(0), []);
    assert_eq!(writes_after(1), [(reset, 0)]);
    assert_eq!(writes_after(0), [(reset, 1)]);
}
