//! A readout can fall between any two words, so each word must leave the chip within its limits.

use vsp226x::*;

use crate::bus::*;

/// Goes from each config to each other, with a third queued after every number of polls, and
/// checks the chip's registers after each word.
fn assert_always_legal<P: Vsp226x>(configs: &[Builder<P>], is_legal: impl Fn(&[u16; 25]) -> bool) {
    let configs: Vec<_> = configs.iter().map(|builder| builder.build().unwrap()).collect();
    let pairs = || configs.iter().flat_map(|a| configs.iter().map(move |b| (a, b)));
    for ((first, second), (third, polls)) in pairs()
        .flat_map(|pair| configs.iter().flat_map(move |c| (0..4).map(move |n| (pair, (c, n)))))
    {
        let bus = Bus::default();
        let mut afe = Driver::new(bus.clone(), *first);
        let mut chip = [0; 25];
        afe.power_up().send().unwrap();
        bus.take().into_iter().for_each(|(address, data)| chip[usize::from(address)] = data);

        afe.set_config(second).queue().unwrap();
        (0..polls).for_each(|_| _ = afe.poll());
        afe.set_config(third).send().unwrap();
        for (address, data) in bus.take() {
            chip[usize::from(address)] = data;
            assert!(is_legal(&chip), "{chip:?}");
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
    ];
    assert_always_legal(&configs, |chip| chip[0x06] + (chip[0x05] >> 5) <= 996);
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
