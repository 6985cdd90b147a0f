//! Sequences of legal calls that could leave an ADI part in a wrong state.

use afe_common::FrontEnd;
use afe_sim::{Bench, Fault, Moment};

use crate::rig::*;

/// Fails the frame of a gain change, and then recovers.
fn fail_and_recover<S: Subject>(bench: &Bench, afe: &mut S::Driver<Wires>) {
    bench.inject(0, Fault::Fail(Moment::Before));
    afe.write_register(0x02, 1).send().unwrap_err();
    afe.flush().send().unwrap();
}

macro_rules! both_families {
    ($part:ident) => {
        #[test]
        fn white_balance_takes_a_disabled_pxga_as_four_equal_gains() {
            let (_, mut afe) = running::<$part>(Via::Spi);
            afe.update(|c| c.pxga_codes([40, 0, 10, 20]).pxga_enabled(false)).send().unwrap();
            let gains = afe.white_balance([500; 4]).send().unwrap();
            assert_eq!(gains, [gains[0]; 4]);
        }

        #[test]
        fn a_saturating_white_balance_goes_as_far_as_the_pxga_does() {
            let (bench, mut afe) = running::<$part>(Via::Spi);
            let means = [100, 1000, 1000, 10_000];
            assert!(afe.white_balance(means).queue().is_err());
            let gains = afe.white_balance_saturating(means).send().unwrap();
            assert_eq!(gains[0].millidb() - gains[3].millidb(), Gain::from_db(12).millidb());
            assert_no_rule_broken(&bench);
            let codes = [0x07, 0x0A].map(|address| bench.chip().active_word(address));
            assert_eq!(codes, [Some(31), Some(32)]);
        }

        #[test]
        fn a_new_pixel_clock_sends_nothing_and_judges_the_edges_afresh() {
            let (bench, mut afe) = running::<$part>(Via::Spi);
            let frames = bench.frames();
            afe.set_pixel_clock(Hertz::mhz(10)).send().unwrap();
            assert_eq!(bench.frames(), frames);
            // A quarter of the period: 25 ns now, and less than tS1 at the top rate.
            afe.update(|c| c.edge(Edge::Shp, 24).edge(Edge::Shd, 40)).send().unwrap();
            assert_eq!(afe.set_edge(Edge::Shd, 36).send(), Ok(Picos::new(75_000)));
            let refusal = afe.set_pixel_clock($part::MAX_PIXEL_CLOCK).queue().unwrap_err();
            assert_eq!(refusal.setting(), "SHP-to-SHD spacing");
            assert_eq!(afe.config().pixel_clock(), Hertz::mhz(10));
        }
    };
}

macro_rules! ad984x {
    ($($module:ident: $part:ident),*) => {$(
        mod $module {
            use ::ad984x::*;

            use super::*;

            both_families!($part);

            fn field_flags(bench: &Bench) -> Vec<u16> {
                let chip = bench.chip();
                chip.writes().filter(|write| write.address() == 0x1E).map(|w| w.data()).collect()
            }

            #[test]
            fn an_update_s_builder_has_nothing_of_what_is_still_queued() {
                let (_, mut afe) = running::<$part>(Via::Spi);
                afe.set_gain_code(700).queue().unwrap();
                afe.set_next_field(FieldParity::Even).queue().unwrap();
                let wanted = $part::CONFIG.to_builder().gain_code(700);
                let check = |builder: Builder<$part>| {
                    assert_eq!(builder.build(), wanted.build());
                    assert_eq!(builder, wanted);
                    builder
                };
                afe.update(check).queue().unwrap();
            }

            #[test]
            fn a_new_config_does_not_write_the_field_flag() {
                let (bench, mut afe) = running::<$part>(Via::Spi);
                afe.set_next_field(FieldParity::Odd).send().unwrap();
                afe.set_config(&$part::CONFIG).send().unwrap();
                // Its two neighbours.
                afe.update(|c| c.sync_polarity(Polarity::ActiveHigh).blanking_retimed(true))
                    .send()
                    .unwrap();
                assert_eq!(field_flags(&bench), [0]);
            }

            #[test]
            fn a_recovery_does_not_write_the_field_flag() {
                let (bench, mut afe) = running::<$part>(Via::Spi);
                fail_and_recover::<$part>(&bench, &mut afe);
                afe.set_next_field(FieldParity::Odd).send().unwrap();
                fail_and_recover::<$part>(&bench, &mut afe);
                afe.power_up().send().unwrap();
                assert_eq!(field_flags(&bench), [0]);
            }

            #[test]
            fn each_call_for_the_field_flag_writes_it_once() {
                let (bench, mut afe) = running::<$part>(Via::Spi);
                afe.set_next_field(FieldParity::Odd).send().unwrap();
                afe.set_next_field(FieldParity::Odd).send().unwrap();
                afe.update(|c| c.next_field(FieldParity::Odd)).send().unwrap();
                afe.update(|c| c.gain_code(1)).send().unwrap();
                afe.write_register(0x1E, 1).send().unwrap();
                fail_and_recover::<$part>(&bench, &mut afe);
                assert_eq!(field_flags(&bench), [0, 0, 0, 1]);
            }
        }
    )*};
}

macro_rules! ad989x {
    ($($module:ident: $part:ident),*) => {$(
        mod $module {
            use ::ad989x::*;

            use super::*;

            both_families!($part);

            /// When each word for a register came, in picoseconds.
            fn times(bench: &Bench, name: &str) -> Vec<u64> {
                let chip = bench.chip();
                let address = chip.register(name).unwrap().address();
                let writes = chip.writes().filter(|write| write.address() == address);
                writes.map(|write| write.time_ps().unwrap()).collect()
            }

            #[test]
            fn an_undone_change_of_the_cores_clock_leaves_it_running() {
                let (bench, mut afe) = running::<$part>(Via::Spi);
                afe.set_power_mode(PowerMode::PowerDown3).queue().unwrap();
                afe.wake().send(&mut bench.delay()).unwrap();
                afe.update(|c| c.power_mode(PowerMode::PowerDown3).clock_divided(true))
                    .queue()
                    .unwrap();
                afe.set_config(&$part::CONFIG).send().unwrap();
                assert_eq!(commands_sent::<$part>(&bench), []);
            }

            #[test]
            fn the_core_is_reset_once_its_oscillator_has_started() {
                let (bench, mut afe) = running::<$part>(Via::Spi);
                afe.set_power_mode(PowerMode::PowerDown3).send().unwrap();
                afe.standby().queue().unwrap();
                afe.wake().send(&mut bench.delay()).unwrap();
                assert_eq!(commands_sent::<$part>(&bench), [Command::CoreReset]);
                let wait_ps = times(&bench, "TGCORE_RSTB")[0] - times(&bench, "OPRMODE").last().unwrap();
                assert!(wait_ps >= 500_000_000, "the reset comes after {wait_ps} ps");
                assert_no_rule_broken(&bench);
            }

            #[test]
            fn a_power_up_divides_the_clock_before_it_resets_the_core() {
                let bench = warm_bench::<$part>(1);
                Driver::new(Spi::new(bench.spi()), $part::CONFIG).power_up().send().unwrap();
                assert!(times(&bench, "CLIDIVIDE").last().unwrap() < &times(&bench, "TGCORE_RSTB")[0]);
            }

            #[test]
            fn a_new_clock_divider_is_followed_by_a_core_reset() {
                let (bench, mut afe) = running::<$part>(Via::Spi);
                afe.update(|c| c.clock_divided(true)).send().unwrap();
                assert_eq!(commands_sent::<$part>(&bench), [Command::CoreReset]);
                assert!(times(&bench, "CLIDIVIDE").last().unwrap() < &times(&bench, "TGCORE_RSTB")[0]);
                assert_no_rule_broken(&bench);
            }

            #[test]
            fn a_config_that_leaves_out_the_clamps_keeps_all_of_their_registers() {
                // Made-up addresses, and no defaults, so that a config can leave registers out.
                let clamps = Map::REGISTERS.iter().filter(|(name, _)| name.starts_with("CLP"));
                let entries: Vec<_> = (clamps.zip((0x100..).step_by(2)))
                    .map(|(&(name, width), address)| Entry::new(name, address, 0, width))
                    .collect();
                let map = Box::leak(Box::new(Map::assuming_ad9848_front_end(&entries).unwrap()));
                let bench = Bench::new(crate::ad989x::chip::<$part>(afe_sim::PartId::$part, map));
                let bare = Config::<$part>::builder(Hertz::mhz(20), map);
                let clamps = [(0, Pulse::active(10..30), Pulse::active(40..50))];
                let first = bare.separate_clamp_regions(&clamps).build().unwrap();
                let mut afe = Driver::new(Spi::new(bench.spi()), first);
                afe.power_up().send().unwrap();

                afe.set_config(&bare.gain_code(7).build().unwrap()).send().unwrap();
                assert_no_rule_broken(&bench);
                let held = ["SINGLE_CLAMP", "CLPDMTOG1_0"].map(|name| bench.chip().active(name));
                assert_eq!(held, [Some(0), Some(40)]);
            }

            #[test]
            fn a_recovery_does_not_repeat_a_single_write() {
                let (bench, mut afe) = running::<$part>(Via::Spi);
                $part::command(&mut afe, 0).unwrap();
                afe.flush().send().unwrap();
                fail_and_recover::<$part>(&bench, &mut afe);
                let expected = [Command::WriteOnce, Command::CoreReset];
                assert_eq!(commands_sent::<$part>(&bench), expected);
            }
        }
    )*};
}

ad984x!(ad9848: Ad9848, ad9849: Ad9849);
ad989x!(ad9891: Ad9891, ad9895: Ad9895);
