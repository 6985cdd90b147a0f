//! What a change to a running chip sends.

use ad984x::*;

use crate::bus::*;

const HOLD: (u8, u8) = (0x19, 1);
const RELEASE: (u8, u8) = (0x19, 0);

#[test]
fn a_double_wide_register_goes_whole_even_if_one_half_changed() {
    assert_eq!(frames_of(255, |afe| afe.set_gain_code(151).send()), [[(0x02, 0x17), (0x03, 0x02)]]);
    assert_eq!(frames_of(1, |afe| afe.set_black_level_code(64).send()), [[(0x04, 0)], [(0x05, 1)]]);
    assert_eq!(
        frames_of(255, |afe| afe.write_register(0x82, 5).send()),
        [[(0x81, 0x3F), (0x82, 5)]]
    );
}

#[test]
fn only_several_registers_that_wait_for_vd_are_held() {
    let update = |edit: fn(Builder<Ad9849>) -> Builder<Ad9849>| {
        frames_of(255, |afe| afe.update(edit).send())
    };
    assert_eq!(
        update(|c| c.gain_code(0).black_level_code(0)),
        [vec![HOLD], vec![(0x02, 0), (0x03, 0), (0x04, 0), (0x05, 0)], vec![RELEASE]]
    );
    assert_eq!(
        update(|c| c.edge(Edge::DataOut, 1).dc_restore_in_blanking(false).update_line(2)),
        [
            // PREVENTUPDATE acts only when the latch rises, so nothing may follow it in its frame.
            vec![HOLD],
            vec![(0x1B, 1), (0x1C, 1)],
            vec![(0x17, 2), (0x18, 0)],
            vec![RELEASE]
        ]
    );
    assert_eq!(
        update(|c| c.gain_code(0).rg_inverted(true)),
        [vec![(0xEC, 1)], vec![(0x02, 0), (0x03, 0)]]
    );
}

/// Table I lists the registers that act when SL rises. All others wait for VD.
#[test]
fn table_i_decides_which_registers_are_held() {
    let at_latch =
        |address| matches!(address, 0x00 | 0x01 | 0x06 | 0x1A | 0x1D..=0x1F | 0xE5..=0xF1);
    for address in
        registers(builder()).into_keys().filter(|address| ![0x19, 0x26].contains(address))
    {
        let other = if address == 0x07 { 0x08 } else { 0x07 };
        let frames = frames_of(255, |afe| {
            afe.write_register(other, 1).queue().unwrap();
            afe.write_register(address.into(), 0).send().unwrap();
        });
        assert_eq!(frames.concat().contains(&HOLD), !at_latch(address), "{address:#04X}");
    }
}

#[test]
fn three_words_take_a_fourth_or_split_so_that_padding_writes_nothing() {
    let drives = |c: Builder<Ad9849>| {
        c.drive_code(Output::H1, 1).drive_code(Output::H2, 1).drive_code(Output::H3, 1)
    };
    let frames = frames_of(255, |afe| afe.update(drives).send());
    assert_eq!(frames, [[(0xE8, 1), (0xE9, 1), (0xEA, 1), (0xEB, 3)]]);
    assert_eq!(
        frames_of(3, |afe| afe.update(drives).send()).concat(),
        [(0xE8, 1), (0xE9, 1), (0xEA, 1)]
    );
}

#[test]
fn the_field_is_always_written_but_never_as_filler() {
    assert_eq!(frames_of(255, |afe| afe.set_next_field(FieldParity::Even).send()), [[(0x1E, 1)]]);
    let around = frames_of(255, |afe| {
        afe.write_register(0x1C, 0).queue().unwrap();
        afe.update(|c| c.sync_polarity(Polarity::ActiveHigh).blanking_retimed(true)).send()
    });
    assert_eq!(around.concat(), [(0x1C, 0), (0x1D, 1), (0x1F, 1)]);
}

#[test]
fn a_change_between_two_halves_waits_for_the_second() {
    let interrupted = |next: fn(&mut Afe<'_>)| {
        frames_of(1, |afe| {
            afe.set_gain_code(0x3FF).queue().unwrap();
            assert_eq!(afe.poll(), Err(nb::Error::WouldBlock));
            next(afe);
            assert!(afe.is_synced());
        })
        .concat()
    };
    assert_eq!(
        interrupted(|afe| assert!(afe.set_gain_code(0).send().is_ok())),
        [(0x02, 63), (0x03, 15), (0x02, 0), (0x03, 0)]
    );
    assert_eq!(
        interrupted(|afe| assert!(afe.set_edge(Edge::Shd, 1).send().is_ok())),
        [(0x02, 63), (0x03, 15), (0xF1, 1)]
    );
}

#[test]
fn a_change_during_a_hold_joins_it() {
    let frames = frames_of(255, |afe| {
        afe.update(|c| c.gain_code(0).black_level_code(0)).queue().unwrap();
        assert_eq!(afe.poll(), Err(nb::Error::WouldBlock));
        let queued = afe.config();
        assert_eq!(queued, builder().gain_code(0).black_level_code(0).build().unwrap());
        afe.set_gain_code(1).send()
    });
    assert_eq!(frames.concat(), [HOLD, (0x02, 1), (0x03, 0), (0x04, 0), (0x05, 0), RELEASE]);
}

#[test]
fn a_refused_group_changes_nothing() {
    let frames = frames_of(255, |afe| {
        assert!(afe.update(|c| c.gain_code(5).update_line(5000)).send().is_err());
        assert_eq!(afe.config(), builder().build().unwrap());
        afe.flush().send()
    });
    assert!(frames.is_empty());
}

#[test]
fn standby_and_wake_keep_the_test_bit() {
    let mut delay = embedded_hal_mock::eh1::delay::CheckedDelay::new(&[]);
    let frames = frames_of(255, |afe| {
        afe.standby().send().unwrap();
        afe.set_power_mode(PowerMode::TotalShutdown).send().unwrap();
        afe.wake().send(&mut delay)
    });
    assert_eq!(frames, [0x12, 0x13, 0x10].map(|low| [(0x00, low), (0x01, 0)]));
    delay.done();
}

#[test]
fn a_raw_write_is_remembered_and_fits_its_register() {
    frames_of(255, |afe| {
        afe.write_register(0x03, 15).send().unwrap();
        assert_eq!(afe.gain(), Ad9849::GAIN.gain(15 * 64 + 0x16));
        afe.write_register(0xE6, 15).send().unwrap();
        assert_eq!(afe.config().edge(Edge::H1Rise), 11, "a code between two quadrants");

        let widths = [
            (0x00, 6),
            (0x01, 2),
            (0x03, 4),
            (0x05, 2),
            (0x18, 6),
            (0x1A, 1),
            (0x7A, 2),
            (0xA6, 1),
            (0xEF, 3),
        ];
        for (address, width) in widths {
            let invalid = afe.write_register(address, 1 << width).queue().unwrap_err();
            assert_eq!(invalid.allowed(), Some(0..=(1 << width) - 1));
        }
        for address in [0x0B, 0x15, 0x19, 0x20, 0x25, 0x26, 0x63, 0xF2, 0x102] {
            let message = afe.write_register(address, 0).queue().unwrap_err().to_string();
            assert_eq!(
                message,
                format!("address is {address:#X}: reserved, or part of the power-up sequence")
            );
        }
    });
}

#[test]
fn an_update_may_hand_back_the_builder_of_an_earlier_one() {
    let frames = frames_of(255, |afe| {
        let mut earlier = None;
        afe.update(|c| *earlier.insert(c.gain_code(1))).queue().unwrap();
        afe.set_drive(Output::Rg, Microamps::new(0)).send().unwrap();
        afe.update(|_| earlier.unwrap()).send()
    });
    assert_eq!(frames.last().unwrap(), &[(0xEF, 2)]);
}
