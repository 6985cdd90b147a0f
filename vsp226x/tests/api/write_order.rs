//! A readout can fall between any two words, so each word must leave the chip within its limits.

use vsp226x::*;

use crate::bus::*;

/// Goes from each config to each other, with a third queued after every number of polls, with and
/// without a bus error, and checks the chip's registers after each word.
fn assert_always_legal<P: Vsp226x>(configs: &[Builder<P>], is_legal: impl Fn(&[u16; 25]) -> bool) {
    let configs: Vec<_> = configs.iter().map(|builder| builder.build().unwrap()).collect();
    let pairs = || configs.iter().flat_map(|a| configs.iter().map(move |b| (a, b)));
    // The polls before a bus error, if there is one, and those before the third config.
    let timings = (0..4).flat_map(|early| {
        [None, Some(0), Some(5), Some(17), Some(19)].map(|recovering| (early, recovering))
    });
    for (first, second) in pairs() {
        for (third, (polls, recovering)) in
            configs.iter().flat_map(|third| timings.clone().map(move |timing| (third, timing)))
        {
            let bus = Bus::default();
            let mut afe = Driver::new(bus.clone(), *first);
            let mut chip = [0; 25];
            afe.power_up().send().unwrap();
            bus.take().into_iter().for_each(|(address, data)| chip[usize::from(address)] = data);

            // A refusal, which only a CCD model can get, is legal too.
            _ = afe.set_config(second).queue();
            (0..polls).for_each(|_| _ = afe.poll());
            if let Some(polls) = recovering {
                afe.set_gain_code(1).queue().unwrap();
                bus.fail_next();
                afe.flush().send().unwrap_err();
                (0..polls).for_each(|_| _ = afe.poll());
            }
            _ = afe.set_config(third).queue();
            afe.flush().send().unwrap();
            for (address, data) in bus.take() {
                chip[usize::from(address)] = data;
                assert!(is_legal(&chip), "{chip:?}");
            }
            assert!(afe.registers().all(|r| r.value() == Some(chip[usize::from(r.address())])));
        }
    }
}

#[test]
fn the_vsp2264_stays_within_its_limits() {
    let config = |count, subsw, delay| {
        with_lines::<Vsp2264>(1040)
            .shutter_count(count)
            .subsw_position(subsw)
            .fast_transfer_delay(delay)
    };
    let configs =
        [config(1000, 1000, 0), config(1037, 937, 63), config(3, 970, 30), config(1024, 0, 0)];
    assert_always_legal(&configs, |chip| {
        (chip[0x04] >> 9) * 1024 + chip[0x07] <= 1037 && chip[0x09] + chip[0x0A] <= 1000
    });
}

#[test]
fn the_vsp2265_stays_within_its_limits() {
    let configs = [
        vsp2265(),
        vsp2265().strobe(995, 1),
        vsp2265().strobe(965, 31).zoom(2),
        vsp2265().strobe(990, 6).zoom(640),
        vsp2265().strobe(965, 31),
        vsp2265().ccd_model(CcdModel::Ccd2B).zoom(605),
    ];
    assert_always_legal(&configs, |chip| {
        let (max, step) = if chip[0x04] >> 2 & 0b111 == 0b010 { (610, 5) } else { (640, 2) };
        let is_zoom_legal = chip[0x05] & 0b10 == 0 || chip[0x0B] <= max && chip[0x0B] % step == 0;
        is_zoom_legal && chip[0x06] + (chip[0x05] >> 5) <= 996
    });
}

#[test]
fn the_ccd_model_waits_until_the_chip_has_left_zoom() {
    let (mut afe, bus) = running(vsp2265().zoom(640));
    let other = |c: Builder<Vsp2265>| c.ccd_model(CcdModel::Ccd2B).zoom(605);
    afe.update(|c| c.zoom_off()).queue().unwrap();
    assert_eq!(refused(afe.update(other)), "CCD model: it cannot change while the chip is zoomed");
    afe.flush().send().unwrap();
    bus.take();
    afe.update(other).send().unwrap();
    assert_eq!(bus.take(), [(0x04, 0x028), (0x0B, 605), (0x05, 0x012)]);
}

#[test]
fn a_change_that_is_undone_before_it_goes_out_sends_nothing() {
    let (mut afe, bus) = running(vsp2264());
    afe.set_gain_code(500).queue().unwrap();
    assert!(!afe.is_synced());
    afe.set_gain_code(128).send().unwrap();
    assert_eq!(bus.take(), []);
}

#[test]
fn a_standby_that_is_undone_half_way_never_stops_the_clocks() {
    let (mut afe, bus) = running(vsp2264());
    afe.standby().queue().unwrap();
    _ = afe.poll();
    _ = afe.wake().queue().unwrap();
    afe.flush().send().unwrap();
    assert_eq!(bus.take(), [(0x03, 0x010), (0x04, 0b00_0111_0100), (0x03, 0)]);
}

#[test]
fn a_shutter_count_gets_past_new_gains_with_one_poll_a_field() {
    let (mut afe, bus) = running(vsp2265());
    afe.set_shutter_count(5).queue().unwrap();
    for field in 1..=5 {
        afe.update(|c| c.gain_code(field).black_level_code(field)).queue().unwrap();
        _ = afe.poll();
    }
    assert_eq!(bus.take(), [(0x00, 1 << 5), (0x01, 2), (0x07, 5), (0x00, 4 << 5), (0x01, 5)]);
}

#[test]
fn a_hold_keeps_changes_back_until_its_release() {
    let (mut afe, bus) = running(vsp2265());
    afe.hold_updates().send().unwrap();
    afe.set_gain_code(300).send().unwrap();
    afe.set_gain_code(400).send().unwrap();
    assert_eq!(bus.take(), []);
    afe.power_up().send().unwrap();
    let recovery = bus.take();
    assert_eq!((recovery.len(), recovery[1]), (20, (0x01, 128)));
    afe.release_updates().send().unwrap();
    assert_eq!(bus.take(), [(0x01, 400)]);
}
