//! A running chip: progress, undone changes, holds, another rate, and the ways round that
//! docs/datasheets.md offers.

use tlv990::OffsetCorrection::*;
use tlv990::*;

use crate::bus::*;

const SOF: Word = (0xA, 0x207);

#[test]
fn a_command_and_a_delay_get_past_new_gains_with_one_poll_a_field() {
    assert_sends(&[(0x1, 1), (0xC, 3), SOF, (0xA, 7), (0x1, 5)], |afe| {
        afe.set_edge_code(Edge::Adcclk, 3).queue().unwrap();
        afe.start_frame().queue().unwrap();
        for field in 1..=5 {
            afe.set_gain_code(field).queue().unwrap();
            _ = afe.poll();
        }
    });
}

#[test]
fn a_mode_that_is_undone_before_it_goes_out_reloads_no_dac() {
    assert_sends(&[(0x0, 0x060), (0x4, 0), (0x5, 0)], |afe| {
        let manual = Manual { coarse: 0, fine: 0 };
        afe.set_offset_correction(manual).queue().unwrap();
        afe.set_offset_correction(Automatic).send().unwrap();
        afe.set_offset_correction(manual).send().unwrap();
        afe.set_offset_correction(Automatic).queue().unwrap();
        afe.set_offset_correction(manual).send().unwrap();
    });
}

#[test]
fn a_dac_value_never_overtakes_its_mode() {
    assert_sends(&[&RESET_VALUES[..], &[(0x0, 0x040), (0x4, 9)]].concat(), |afe| {
        afe.power_up().queue().unwrap();
        _ = afe.poll();
        afe.set_offset_correction(FineOnly { coarse: 9 }).send().unwrap();
    });
}

#[test]
fn a_hold_keeps_changes_and_commands_back_even_from_a_recovery() {
    assert_sends(&[&RESET_VALUES[..], &[(0x1, 9), SOF, (0xA, 7)]].concat(), |afe| {
        afe.hold_updates().send().unwrap();
        afe.set_gain_code(9).send().unwrap();
        afe.start_frame().send().unwrap();
        afe.power_up().send().unwrap();
        afe.release_updates().send().unwrap();
    });
}

#[test]
fn the_bias_follows_a_move_across_28_mhz() {
    assert_sends(&[0b1011, 0b1100, 0b0110].map(|code| (0xE, code << 6)), |afe| {
        afe.set_pixel_clock(Hertz::mhz(28)).send().unwrap();
        afe.set_pixel_clock(Hertz::mhz(40)).send().unwrap();
        // A bias of the user's own stays until the rate crosses again.
        afe.update(|c| c.bias_current(Microamps::new(32))).send().unwrap();
        afe.set_pixel_clock(Hertz::mhz(30)).send().unwrap();
        afe.update(|c| c.pixel_clock(Hertz::mhz(20))).send().unwrap();
        for hertz in [0, 40_000_001] {
            assert!(afe.set_pixel_clock(Hertz::new(hertz)).queue().is_err());
        }
        assert_eq!(afe.config(), CONFIG);
    });
}

#[test]
fn raw_video_bits_stay_through_a_command_and_an_update() {
    assert_sends(&[(0xA, 0x027), (0xA, 0x227), (0xA, 0x027), (0xA, 0x020)], |afe| {
        afe.write_register(0xA, 0x027).send().unwrap();
        afe.start_frame().send().unwrap();
        afe.update(|c| c.filter_divisor(1)).send().unwrap();
    });
}

#[test]
fn one_poll_leaves_sof_set_until_the_next() {
    assert_sends(&[SOF, (0xA, 7)], |afe| {
        afe.start_frame().queue().unwrap();
        assert_eq!((afe.poll(), afe.poll()), (Err(nb::Error::WouldBlock), Ok(())));
    });
}
