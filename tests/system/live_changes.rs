//! Changes to a running camera: none starves, tears, or is refused for another's sake.

use std::pin::pin;
use std::task::{Context, Waker};

use afe_common::{FrontEnd, Gain, Invalid, Microamps, Nanos};
use afe_sim::{Bench, Chip};

use crate::rig::*;

for_each_part!(
    one_poll_a_field_keeps_gain_and_black_level_moving,
    standby_undone_before_it_is_sent_leaves_no_trace,
);

const PXGA_GAINS: [Gain; 4] =
    [Gain::from_db(1), Gain::from_db(2), Gain::from_db(7), Gain::from_db(9)];

/// Runs 100 fields, each with a new gain, a new black level and one poll, and asserts that both
/// change on the chip at least every sixth field. Returns the chip as it was after a dozen.
fn run_camera<S: Subject>(bench: &Bench, afe: &mut S::Driver<Wires>, in_one_call: bool) -> Chip {
    let levels = || [bench.chip().gain_db(), bench.chip().black_level()];
    let (mut shown, mut changed_in, mut early) = (levels(), [0; 2], None);
    for field in 1..=100 {
        let (gain, black) = (7 * field, field % 13);
        if in_one_call {
            S::set_levels(afe, gain, black).unwrap();
        } else {
            afe.set_gain_code(gain).queue().unwrap();
            afe.set_black_level_code(black).queue().unwrap();
        }
        _ = afe.poll();
        next_field(&mut bench.chip_mut());
        for (n, name) in ["gain", "black level"].into_iter().enumerate() {
            if levels()[n] != shown[n] {
                changed_in[n] = field;
            }
            assert!(field - changed_in[n] < 6, "{name} has stood since field {}", changed_in[n]);
        }
        shown = levels();
        if field == 12 {
            early = Some(bench.chip().clone());
        }
    }
    early.unwrap()
}

fn one_poll_a_field_keeps_gain_and_black_level_moving<S: Subject>() {
    for via in Via::ALL {
        for in_one_call in [false, true] {
            let (bench, mut afe) = running::<S>(via);
            run_camera::<S>(&bench, &mut afe, in_one_call);
        }
    }
}

fn standby_undone_before_it_is_sent_leaves_no_trace<S: Subject>() {
    let (bench, mut afe) = running::<S>(Via::Spi);
    afe.standby().queue().unwrap();
    _ = afe.wake().queue().unwrap();
    while afe.poll().is_err() {
        assert!(bench.chip().is_awake());
    }
    assert!(bench.is_settled());
    assert_eq!(commands_sent::<S>(&bench), []);
}

/// Asserts that `names` all change at one VD, whichever await point of the transport it falls on.
/// Bit-bang has several to each bit.
fn assert_acts_in_one_field<S: Subject>(
    names: &[&str],
    change: impl Fn(&mut S::Driver<Wires>) -> Result<(), Invalid>,
) {
    for via in Via::ALL {
        let (bench, mut afe) = running::<S>(via);
        let after_vd = || {
            let mut chip = bench.chip().clone();
            chip.vd();
            names.iter().map(|name| chip.active(name).unwrap()).collect::<Vec<_>>()
        };
        let mut seen = vec![after_vd()];
        change(&mut afe).unwrap();
        let mut sending = pin!(afe.flush().send_async());
        while sending.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_pending() {
            seen.push(after_vd());
        }
        seen.push(after_vd());
        seen.dedup();
        assert_eq!(seen.len(), 2, "{via:?}: {names:?} go through {seen:?}");
        assert!(seen[0].iter().zip(&seen[1]).all(|(old, new)| old != new));
    }
}

macro_rules! adi {
    ($($module:ident: $family:ident::$part:ident, $first_pxga:literal;)*) => {$(
        mod $module {
            use ::$family::{Edge, Output, $part};

            use super::*;

            #[test]
            fn a_white_balance_gets_past_a_gain_in_every_field() {
                let (bench, mut afe) = running::<$part>(Via::Spi);
                afe.set_pxga_gains(PXGA_GAINS).queue().unwrap();
                let chip = run_camera::<$part>(&bench, &mut afe, false);
                assert_ne!(chip.active($first_pxga), Some(0));
            }

            /// On an AD984x, DOUTPHASE is two addresses after PREVENTUPDATE.
            #[test]
            fn a_group_acts_in_one_field_with_vd_inside_any_frame() {
                assert_acts_in_one_field::<$part>(&["ccdgain", "refblack", "doutphase"], |afe| {
                    afe.update(|c| c.gain_code(999).black_level_code(77).edge(Edge::DataOut, 5))
                        .queue()
                });
                assert_acts_in_one_field::<$part>(&["ccdgain", $first_pxga], |afe| {
                    afe.update(|c| c.gain_code(999).pxga_gains(PXGA_GAINS)).queue()
                });
            }

            #[test]
            fn a_raw_shp_blocks_only_the_sampling_edges() {
                let (bench, mut afe) = running::<$part>(Via::Spi);
                let shp = bench.chip().register("shpposloc").unwrap().address();
                afe.write_register(shp, 0x3B).send().unwrap();

                afe.set_pxga_gains(PXGA_GAINS).send().unwrap();
                afe.white_balance([100, 110, 120, 130]).send().unwrap();
                afe.set_drive(Output::Rg, Microamps::ma(14)).send().unwrap();
                afe.set_edge(Edge::RgFall, 9).send().unwrap();
                afe.update(|c| c.gain_code(9).rg_inverted(true)).send().unwrap();
                assert_eq!(bench.chip().active("shpposloc"), Some(0x3B));

                let refusal = afe.set_edge(Edge::Shd, 1).queue().unwrap_err();
                assert_eq!(refusal.setting(), "SHP-to-SHD spacing");
                assert!(afe.update(|c| c.edge(Edge::Shp, 46)).queue().is_err());
                afe.set_edge(Edge::Shd, 23).send().unwrap();
            }
        }
    )*};
}

adi! {
    on_ad9848: ad984x::Ad9848, "pxga gain0";
    on_ad9849: ad984x::Ad9849, "pxga gain0";
    on_ad9891: ad989x::Ad9891, "PXGA_GAIN_0";
    on_ad9895: ad989x::Ad9895, "PXGA_GAIN_0";
}

mod on_ti_parts {
    use ::tlv990::{Tlv990, UserDac};
    use ::vsp226x::{Edge, Vsp2264, Vsp2265};

    use super::*;

    #[test]
    fn a_vsp2264s_shutter_gets_past_a_gain_in_every_field() {
        let (bench, mut afe) = running::<Vsp2264>(Via::Spi);
        afe.set_shutter_count(200).queue().unwrap();
        let chip = run_camera::<Vsp2264>(&bench, &mut afe, false);
        assert_eq!(chip.vsp226x().unwrap().sub_pulses(), Some(200));
    }

    #[test]
    fn a_vsp2265s_shutter_gets_past_a_gain_in_every_field() {
        let (bench, mut afe) = running::<Vsp2265>(Via::Spi);
        afe.set_shutter_count(200).queue().unwrap();
        let chip = run_camera::<Vsp2265>(&bench, &mut afe, false);
        assert_eq!(chip.vsp226x().unwrap().sub_pulses(), Some(200));
    }

    #[test]
    fn a_tlv990s_command_gets_past_a_gain_in_every_field() {
        let (bench, mut afe) = running::<Tlv990>(Via::Spi);
        afe.start_frame().queue().unwrap();
        let chip = run_camera::<Tlv990>(&bench, &mut afe, false);
        assert_eq!(chip.tlv990().unwrap().frame_starts(), 1);
    }

    #[test]
    fn a_raw_zoom_blocks_only_the_zoom_and_the_ccd_model() {
        let (bench, mut afe) = running::<Vsp2265>(Via::Spi);
        afe.update(|c| c.zoom(10)).send().unwrap();
        afe.write_register(0x0B, 7).send().unwrap();

        afe.set_exposure(Nanos::ms(20)).send().unwrap();
        afe.set_edge_code(Edge::Shp, 3).send().unwrap();
        afe.update(|c| c.strobe(100, 4).gain_code(9)).send().unwrap();
        assert_eq!(bench.chip().pending("E-zoom"), Some(7));

        assert_eq!(afe.update(|c| c.zoom(12)).queue().unwrap_err().setting(), "zoom");
        afe.update(|c| c.zoom(15)).send().unwrap();
    }

    #[test]
    fn a_raw_subsw_position_blocks_only_the_fast_transfer() {
        let (bench, mut afe) = running::<Vsp2264>(Via::Spi);
        afe.write_register(0x09, 1020).send().unwrap();

        afe.set_exposure(Nanos::ms(20)).send().unwrap();
        afe.set_edge_code(Edge::Shp, 3).send().unwrap();
        afe.update(|c| c.field_index(false)).send().unwrap();
        assert_eq!(bench.chip().pending("SUBSW"), Some(1020));

        assert!(afe.update(|c| c.fast_transfer_delay(5)).queue().is_err());
    }

    #[test]
    fn a_raw_tlv990_gain_blocks_nothing() {
        let (bench, mut afe) = running::<Tlv990>(Via::Spi);
        afe.write_register(0x1, 1000).send().unwrap();
        afe.set_user_dac_code(UserDac::Dac1, 7).send().unwrap();
        afe.update(|c| c.ob_pixels(16)).send().unwrap();
        assert_eq!(bench.chip().active("PGA gain"), Some(1000));
    }
}
