//! Each setting's bits and limits.

use tlv990::*;

use crate::bus::*;

#[test]
fn gain_is_45_millidecibels_a_code_up_to_767() {
    let achieved = assert_sends(&[(0x1, 133)], |afe| afe.set_gain(Gain::from_db(6)).send());
    assert_eq!(achieved, Ok(Gain::from_millidb(5985)));
    assert_sets(&[(0x1, 767)], |c| c.gain(Gain::from_millidb(34_515)));
    assert_eq!(builder().gain_code(767).build().unwrap().gain().millidb(), 34_515);
    assert_eq!(refusal(builder().gain_code(768)), "gain code is 768; allowed: 0 to 767");
    for millidb in [i32::MIN, -1, 34_516, i32::MAX] {
        assert!(
            refusal(builder().gain(Gain::from_millidb(millidb))).ends_with("0 dB to 34.515 dB")
        );
    }
}

#[test]
fn the_black_level_is_its_code() {
    assert_eq!(CONFIG.black_level(), Lsb::new(0x40));
    assert_sends(&[(0x6, 1023)], |afe| {
        afe.set_black_level(Lsb::new(1023)).send().unwrap();
        assert_eq!(afe.black_level(), Ok(Lsb::new(1023)));
    });
    assert_sets(&[(0x6, 0)], |c| c.black_level(Lsb::new(0)));
    assert_sets(&[(0x6, 1023)], |c| c.black_level_code(1023));
    assert!(builder().black_level(Lsb::new(1024)).build().is_err());
    assert!(builder().black_level_code(1024).build().is_err());
}

#[test]
fn a_user_dac_spans_the_supply() {
    let mv = Millivolts::new;
    // A step of 3 V is 11.76 mV.
    for (wanted, code, achieved) in
        [(6, 1, 12), (1000, 85, 1000), (2994, 254, 2988), (3000, 255, 3000)]
    {
        let set = |afe: &mut Afe| afe.set_user_dac(UserDac::Dac2, mv(wanted), mv(3000)).send();
        assert_eq!(assert_sends(&[(0x3, code)], set), Ok(mv(achieved)));
    }
    assert_sets(&[], |c| c.user_dac(UserDac::Dac1, mv(5), mv(2700)));
    assert_sends(&[(0x2, 255)], |afe| {
        afe.set_user_dac_code(UserDac::Dac1, 255).send().unwrap();
        assert_eq!(
            [UserDac::Dac1, UserDac::Dac2].map(|dac| afe.config().user_dac_code(dac)),
            [255, 0]
        );
        assert_eq!(afe.config().user_dac(UserDac::Dac1, mv(3300)), Ok(mv(3300)));

        let mut refusal = |output, supply| {
            afe.set_user_dac(UserDac::Dac1, mv(output), mv(supply)).queue().unwrap_err().to_string()
        };
        assert_eq!(refusal(3001, 3000), "user DAC is 3.001 V; allowed: 0 V to 3 V");
        assert!(refusal(u32::MAX, 3000).starts_with("user DAC"));
        for supply in [0, 2699, 3301, u32::MAX] {
            assert!(refusal(0, supply).ends_with("allowed: 2.7 V to 3.3 V"));
        }
    });
}

#[test]
fn each_switch_has_its_bit() {
    assert_sets(&[(0x0, 1 << 8)], |c| c.user_dac_enabled(UserDac::Dac1, false));
    assert_sets(&[(0x0, 1 << 7)], |c| c.user_dac_enabled(UserDac::Dac2, false));
    assert_sets(&[(0x0, 1 << 4)], |c| c.first_offset_dac(OffsetDac::Fine));
    assert_sets(&[(0x0, 1 << 2)], |c| c.sampling_polarity(Polarity::ActiveHigh));
    assert_sets(&[(0x7, 0b10_0000_0011)], |c| c.output_mux(OutputMux::CoarseDac));
    assert_sets(&[(0x7, 0b11_0000_0011)], |c| c.output_mux(OutputMux::FineDac));
    assert_sets(&[(0x7, 0b00_1000_0011)], |c| c.hysteresis(false));
    assert_sets(&[(0x7, 0b00_0011_0011)], |c| c.start_frame_weight(3));
    assert_sets(&[(0x8, 0)], |c| c.hot_cold_filter(true));
    assert_sets(&[(0xA, 0b01_0000_0111)], |c| c.ob_test_offset(true));
    assert_sets(&[(0xA, 0b00_1000_0111)], |c| c.auto_start_frame(true));
    assert_sets(&[(0xB, 1 << 5)], |c| c.blanking_data(BlankingData::BlackLevel));
    assert_sets(&[(0xE, 0b01_1000_1000)], |c| c.external_reference(true));
    assert_sets(&[], |c| {
        c.output_mux(OutputMux::Adc)
            .blanking_data(BlankingData::Zero)
            .first_offset_dac(OffsetDac::Coarse)
    });
    assert!(builder().start_frame_weight(4).build().is_err());
}

#[test]
fn only_the_14_printed_pixel_counts_are_legal() {
    let plain = [1, 2, 4, 8, 16, 32, 64];
    let tripled = [3, 6, 12, 24, 48, 96, 192];
    for (code, count) in (0..).zip(plain).chain((0b1000..).zip(tripled)) {
        assert_sets(&[(0x7, 0x080 + code)], |c| {
            c.hysteresis(false).ob_pixels(192).ob_pixels(count)
        });
    }
    assert_eq!(
        (0..=u16::MAX).filter(|&count| builder().ob_pixels(count).build().is_ok()).count(),
        14
    );
    assert!(
        refusal(builder().ob_pixels(128)).starts_with("optical-black pixel count is 128: it must")
    );
}

#[test]
fn the_filter_weight_halves_with_each_code() {
    for (code, divisor) in (0..).zip([1, 2, 4, 8, 16, 32, 64, 128, 256]) {
        assert_sets(&[(0xA, 0x080 + code)], |c| c.auto_start_frame(true).filter_divisor(divisor));
    }
    assert_eq!((0..=u16::MAX).filter(|&n| builder().filter_divisor(n).build().is_ok()).count(), 9);
}

#[test]
fn each_delay_reaches_10_ns_in_15_steps() {
    for (edge, address, shift) in [(Edge::Adcclk, 0xC, 0), (Edge::Sr, 0xD, 0), (Edge::Sv, 0xD, 4)] {
        assert_sends(&[15, 1, 0, 6].map(|code| (address, code << shift)), |afe| {
            for (wanted, achieved) in [(10_000, 10_000), (334, 667), (333, 0)] {
                assert_eq!(
                    afe.set_edge_offset(edge, Picos::new(wanted)).send(),
                    Ok(Picos::new(achieved))
                );
            }
            assert_eq!(afe.set_edge_code(edge, 6).send(), Ok(Picos::ns(4)));
            assert_eq!(afe.config().edge_code(edge), 6);

            for picos in [i32::MIN, -1, 10_001, i32::MAX] {
                let error = afe.set_edge_offset(edge, Picos::new(picos)).queue().unwrap_err();
                assert_eq!(error.allowed(), Some(0..=10_000));
            }
            assert!(afe.set_edge_code(edge, 16).queue().is_err());
        });
    }
}

#[test]
fn the_bias_is_8_microamps_and_2_more_a_code() {
    for (microamps, code) in [(8, 0), (9, 1), (30, 0b1011), (38, 15)] {
        assert_sets(&[(0xE, code << 6)], |c| c.bias_current(Microamps::new(microamps)));
        let config = builder().bias_code(code).build().unwrap();
        assert_eq!(config.bias_current().get(), 8 + 2 * u32::from(code));
    }
    for microamps in [0, 7, 39, u32::MAX] {
        assert!(
            refusal(builder().bias_current(Microamps::new(microamps))).starts_with("bias current")
        );
    }
    assert!(builder().bias_code(16).build().is_err());
}
