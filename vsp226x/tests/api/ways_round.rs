//! The ways round a wrong derived fact that docs/datasheets.md offers.

use vsp226x::*;

use crate::bus::*;

#[test]
fn a_raw_write_blocks_only_the_rules_that_it_is_part_of() {
    // A zoom that the 2A cannot take, a strobe past the field's end, and a count past A - 3.
    for (address, data) in [(0x0B, 5), (0x06, 998), (0x07, 999)] {
        let (mut afe, bus) = running(vsp2265().zoom(10).strobe(0, 1));
        afe.write_register(address, data).send().unwrap();
        afe.set_edge_code(Edge::H2, 1).send().unwrap();
        afe.update(|c| c.drive_mode(DriveMode::X2).subsw_position(9)).send().unwrap();
        afe.set_pixel_clock(Hertz::mhz(25)).send().unwrap();
        assert_eq!(bus.take(), [(address, data), (0x0F, 1), (0x04, 0x044), (0x09, 9)]);

        assert_eq!(afe.update(|c| c.strobe(998, 2)).queue().unwrap_err().value(), Some(1000));
        assert_eq!(afe.set_exposure(Nanos::ms(8)).send(), Ok(Nanos::ms(8)));
    }
}

#[test]
fn raw_words_go_out_as_given_and_again_in_a_recovery() {
    // The fixed bits, ADCCK's six delay bits, R as an input, and the last strobe position.
    for word in [(0x08, 0), (0x16, 0x13F), (0x10, 0x300), (0x06, 998)] {
        let (mut afe, bus) = running(vsp2265().strobe(0, 1));
        afe.write_register(word.0, word.1).send().unwrap();
        assert_eq!(bus.take(), [word]);
        afe.power_up().send().unwrap();
        assert!(bus.take().contains(&word));
    }
}

#[test]
fn standby_goes_out_before_the_other_power_save_mode() {
    let words = [(0x03, 0x010), (0x04, 0b00_0010_0110)];
    assert_eq!(changes(vsp2265(), |c| c.standby(true).power_save(PowerSave::Mode2)), words);
    let (mut afe, bus) = running(vsp2265());
    afe.set_power_save(PowerSave::Mode2).queue().unwrap();
    afe.standby().send().unwrap();
    assert_eq!(bus.take(), words);
}

#[test]
fn a_field_of_fewer_than_91_lines_takes_its_own_count() {
    let (mut afe, bus) = running(with_lines::<Vsp2264>(91).shutter_count(0));
    afe.set_shutter_count(40).send().unwrap();
    assert_eq!(bus.take(), [(0x07, 40)]);
}
