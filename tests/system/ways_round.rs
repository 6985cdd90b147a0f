//! The ways round a wrong derived fact that docs/datasheets.md offers. Those of the TI parts are in
//! their crates, but for one that needs a capture's whole sequence.

use afe_common::{Change, FrontEnd, Transport};
use afe_sim::Bench;

use crate::rig::*;

/// The words that a change sends.
#[track_caller]
fn sent<A, V>(bench: &Bench, change: Change<'_, A, V>) -> Vec<(u16, u16)>
where
    A: FrontEnd<Transport: Transport>,
{
    bench.chip_mut().drain_events().for_each(drop);
    change.send().map(drop).unwrap();
    bench.chip().writes().map(|write| (write.address(), write.data())).collect()
}

#[test]
fn an_unreported_vd_puts_a_vsp226x_capture_off_by_a_field() {
    let (bench, mut afe) = running::<vsp226x::Vsp2264>(Via::Spi);
    afe.start_still().send().unwrap();
    let is_set_after_vd = [false, true, true].map(|is_reported| {
        bench.vd();
        if is_reported {
            afe.report_vd().send().unwrap();
        }
        // STILL is D2 of the function register.
        bench.chip().pending_word(0x05).unwrap() & 0b100 != 0
    });
    assert_eq!(is_set_after_vd, [true, true, false]);
}

mod ad9849 {
    use ad984x::*;

    use super::*;

    #[test]
    fn a_raw_oprmode_outlasts_standby_and_a_power_up() {
        let (bench, mut afe) = running::<Ad9849>(Via::Spi);
        assert_eq!(sent(&bench, afe.write_register(0x00, 0x00)), [(0x00, 0), (0x01, 0)]);
        afe.standby().send().unwrap();
        afe.wake().send(&mut bench.delay()).unwrap();
        afe.power_up().send().unwrap();
        assert_eq!(bench.chip().pending("oprmode"), Some(0));
    }

    #[test]
    fn a_doutphase_without_quadrant_coding_stays_and_blocks_nothing() {
        let (bench, mut afe) = running::<Ad9849>(Via::Spi);
        assert_eq!(sent(&bench, afe.write_register(0x1B, 13)), [(0x1B, 13)]);
        afe.update(|c| c.gain_code(1).edge(Edge::RgFall, 13)).send().unwrap();
        afe.power_up().send().unwrap();
        assert_eq!(bench.chip().pending_word(0x1B), Some(13));
    }

    #[test]
    fn the_update_line_can_be_set_after_a_power_up() {
        let (bench, mut afe) = running::<Ad9849>(Via::Spi);
        assert_eq!(sent(&bench, afe.update(|c| c.update_line(65))), [(0x17, 1), (0x18, 1)]);
    }

    #[test]
    fn hblk_can_mark_the_pixels_that_run() {
        let (bench, mut afe) = running::<Ad9849>(Via::Spi);
        afe.update(|c| c.blanking(Blanking::new(96..780, Level::High))).send().unwrap();
        // Sequence 0's two toggles, each in two words.
        let toggles = [0xA8, 0xA9, 0xAA, 0xAB].map(|at| bench.chip().pending_word(at).unwrap());
        assert_eq!(toggles, [96 % 64, 96 / 64, 780 % 64, 780 / 64]);
    }
}

mod ad9895 {
    use ad989x::*;

    use super::*;
    use crate::ad989x_shutter::{Camera, PLAIN, PREVIEW, address, settings};

    /// The made-up map, with these registers taken from the driver and given a default.
    fn map_with_custom(names: &[&str], default: u16) -> &'static Map {
        let own = |entry: Entry| {
            let (name, at, offset) = (entry.name(), entry.address(), entry.offset());
            let custom = Entry::custom(name, at, offset, entry.width(), Stage::Configure);
            if names.contains(&name) { custom.with_default(default) } else { entry }
        };
        let entries: Vec<_> = PLAIN.entries().map(own).collect();
        Box::leak(Box::new(Map::assuming_ad9848_front_end(&entries).unwrap()))
    }

    #[test]
    fn a_register_set_by_name_wins_over_the_typed_call_before_it() {
        let values = [("SGMASK", 0x7F), ("VDLEN", 39), ("MASTER", 0), ("SUBCKPOL", 0)];
        for (name, value) in values {
            let Camera { bench, mut afe } = Camera::new(settings(&PLAIN));
            assert_ne!(bench.chip().pending(name), Some(value.into()), "{name}");
            afe.set_register(name, value).send().unwrap();
            afe.set_exposure_lines(10).send().unwrap();
            afe.power_up().send().unwrap();
            assert_eq!(bench.chip().pending(name), Some(value.into()), "{name}");

            let config = settings(&PLAIN).register(name, value).build().unwrap();
            assert_eq!(Driver::new((), config).read_named(name), Ok(value), "{name}");
        }
    }

    #[test]
    fn a_long_exposures_fields_can_be_corrected() {
        let Camera { bench, mut afe } = Camera::new(settings(&PLAIN));
        afe.set_long_exposure_lines(3 * 40).queue().unwrap();
        assert_eq!(afe.read_named("EXPOSURE"), Ok(2));
        afe.set_register("EXPOSURE", 3).queue().unwrap();
        afe.trigger(Trigger::new().exposure()).send().unwrap();
        assert_eq!(bench.chip().pending("EXPOSURE"), Some(3));
    }

    #[test]
    fn the_shutter_leaves_a_custom_subck2tog_alone() {
        let toggles = ["SUBCK2TOG1", "SUBCK2TOG2"];
        let Camera { bench, mut afe } = Camera::new(settings(map_with_custom(&toggles, 0)));
        afe.set_exposure_lines(30).send().unwrap();
        assert_eq!(bench.chip().pending("SUBCKNUM"), Some(10));
        assert_eq!(toggles.map(|name| bench.chip().pending(name)), [Some(0); 2]);
    }

    #[test]
    fn a_raw_write_clears_a_trigger_bit_each_time() {
        let Camera { bench, mut afe } = Camera::new(settings(&PLAIN));
        let word = address("TRIGGER_EXPOSURE");
        for _ in 0..2 {
            afe.trigger(Trigger::new().exposure()).send().unwrap();
            bench.vd();
            assert_eq!(sent(&bench, afe.write_register(word, 0)), [(word, 0)]);
            bench.vd();
        }
    }

    #[test]
    fn a_capture_can_be_triggered_by_hand() {
        let entries: Vec<_> =
            PLAIN.entries().filter(|entry| !entry.name().starts_with("TRIGGER_")).collect();
        let map = Box::leak(Box::new(Map::assuming_ad9848_front_end(&entries).unwrap()));
        let Camera { bench, mut afe } = Camera::new(settings(map));
        afe.set_register("READOUT", 2).send().unwrap();
        assert_eq!(bench.chip().pending("READOUT"), Some(2));
        let word = address("TRIGGER_EXPOSURE");
        assert_eq!(sent(&bench, afe.write_once(word, 0b11)), [(word, 0b11)]);
        assert!(!sent(&bench, afe.power_up()).contains(&(word, 0b11)));
    }

    #[test]
    fn vsub_that_is_on_by_hand_stays_on_through_a_still() {
        static READOUT: [Field; 1] = [PREVIEW];
        let Camera { bench, mut afe } = Camera::new(settings(&PLAIN));
        let still = Still::new(&afe.config(), &PREVIEW, &READOUT).unwrap();
        afe.set_pin_on(ShutterPin::Vsub, true).queue().unwrap();
        afe.start_still(&still).send().unwrap();
        for _ in 0..5 {
            bench.vd();
            afe.report_vd().send().unwrap();
            assert_eq!(bench.chip().active("VSUB_MAN"), Some(1));
        }
        assert_eq!(afe.still_step(), StillStep::Complete);
    }

    #[test]
    fn clidivide_can_be_written_again_without_a_reset() {
        let Camera { bench, mut afe } = Camera::new(settings(&PLAIN).clock_divided(true));
        assert_eq!(sent(&bench, afe.write_register(0x01F, 1)), [(0x01F, 1)]);
    }

    #[test]
    fn a_power_up_after_a_wake_resets_the_timing_core_again() {
        let Camera { bench, mut afe } = Camera::new(settings(&PLAIN));
        afe.set_power_mode(PowerMode::PowerDown3).send().unwrap();
        afe.wake().send(&mut bench.delay()).unwrap();
        let reset = address("TGCORE_RSTB");
        assert!(sent(&bench, afe.power_up()).windows(2).any(|w| w == [(reset, 0), (reset, 1)]));
    }

    #[test]
    fn an_entry_replaces_a_shipped_address() {
        static MAP: Map = checked!(Map::new(&[
            Entry::new("H2DRV", 0x0E3, 0, 3),
            Entry::new("H3DRV", 0x0E2, 0, 3),
        ]));
        let config = Config::<Ad9895>::builder(Hertz::mhz(24), &MAP).drive_code(Output::H2, 5);
        let Camera { bench, .. } = Camera::new(config);
        assert_eq!(bench.chip().pending_word(0x0E3), Some(5));
    }
}
