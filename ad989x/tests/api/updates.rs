//! Changes to a running chip.

use ad989x::*;

use crate::bus::*;

#[test]
fn gain_and_black_level_are_unknown_until_they_are_set() {
    let (mut afe, sent) = running(on(&ASSUMED));
    assert_eq!(afe.gain().unwrap_err().setting(), "CCDGAIN");
    assert_eq!(afe.black_level().unwrap_err().setting(), "REFBLACK");
    assert_eq!(afe.set_gain_code(0).send(), Ok(Gain::from_millidb(50)));
    assert_eq!(afe.set_black_level(Lsb::new(200)).send(), Ok(Lsb::new(200)));
    assert_eq!(sent.frames(), [[(0x002, 0), (0x003, 0)], [(0x004, 8), (0x005, 3)]]);
    assert_eq!((afe.gain(), afe.black_level()), (Ok(Gain::from_millidb(50)), Ok(Lsb::new(200))));
    assert!(format!("{:?}", afe.config().to_builder()).contains("\"REFBLACK\": 200"));
}

#[test]
fn a_register_that_the_map_lacks_is_refused_before_any_pin_moves() {
    let (mut afe, sent) = running(on(&SHIPPED));
    let before = afe.config();
    let error = afe.set_gain(Gain::from_db(6)).send().unwrap_err();
    assert_eq!(error.to_string(), "CCDGAIN: not in the register map");
    assert!(afe.update(|c| c.drive_code(Output::H1, 1).edge(Edge::Shp, 1)).send().is_err());
    assert_eq!((afe.config(), afe.is_synced(), sent.writes()), (before, true, vec![]));
}

#[test]
fn gain_is_not_sent_with_made_up_neighbours() {
    let (mut afe, sent) = running(on(leak(&[Entry::new("FTCCD", 0x003, 5, 1)])));
    let error = afe.set_gain_code(1).queue().unwrap_err();
    assert_eq!(error.to_string(), "CCDGAIN: it goes out with a register that has no value");
    afe.update(|c| c.gain_code(1).register("FTCCD", 1)).send().unwrap();
    afe.set_gain_code(64).send().unwrap();
    assert_eq!(sent.writes(), [(0x002, 1), (0x003, 32), (0x002, 0), (0x003, 33)]);
    assert!(afe.write_register(0x003, 0b10_1111).queue().is_ok());
    assert!(afe.write_register(0x002, 64).queue().is_err());
    assert!(afe.write_register(0x003, 0b01_0000).queue().is_err());
}

#[test]
fn only_changes_that_a_vd_could_split_are_held() {
    let hold = address(&FULL, "PREVENTUPDATE");
    let is_held = |edit: fn(Builder<Ad9895>) -> Builder<Ad9895>| {
        let (mut afe, sent) = running(builder());
        afe.update(edit).send().unwrap();
        let writes = sent.writes();
        let is_held = writes[0] == (hold, 1);
        assert_eq!(writes[writes.len() - 1] == (hold, 0), is_held);
        is_held
    };
    assert!(is_held(|c| c.gain_code(1).black_level_code(1)));
    assert!(!is_held(|c| c.gain_code(1).edge(Edge::HRise, 1).drive_code(Output::Rg, 1)));
    assert!(!is_held(|c| c.gain_code(1).steering(Steering::FourColor).black_clamp(false)));
}

#[test]
fn a_users_register_is_held_only_within_the_hold_and_never_fills_a_burst() {
    let hold = Entry::new("PREVENTUPDATE", 0x100, 0, 1);
    for (stage, words) in [(Stage::Configure, 5), (Stage::AfterEnable, 5), (Stage::Last, 3)] {
        let (mut afe, sent) = running(on(leak(&[hold, Entry::custom("A", 0x200, 0, 6, stage)])));
        afe.update(|c| c.gain_code(1).register("A", 1)).send().unwrap();
        assert_eq!(sent.writes().len(), words);
    }

    // Two runs of four words take two frames each, unless one frame may rewrite what is between.
    let sides = ["H1POL", "H3POL", "RGPOL", "FTCCD", "SWEEP_0", "SWEEP_1", "SWEEP_2", "SWEEP_3"];
    let is_bridged = |others: &[Entry]| {
        let addresses = (0x200..0x204).chain(0x205..);
        let mut entries: Vec<_> =
            sides.iter().zip(addresses).map(|(name, at)| Entry::new(name, at, 0, 1)).collect();
        entries.push(Entry::new("SGSEL_1", 0x204, 0, 2).with_default(0));
        let (mut afe, sent) = running(on(leak(&[&entries, others].concat())));
        afe.update(|c| sides.iter().fold(c, |c, name| c.register(name, 1))).send().unwrap();
        sent.writes().contains(&(0x204, 0))
    };
    assert!(is_bridged(&[]));
    assert!(!is_bridged(&[Entry::custom("B", 0x204, 5, 1, Stage::Configure).with_default(0)]));
}

#[test]
fn a_new_field_sends_only_what_differs() {
    let gates = SensorGates::on_line(3).pulse(1, 5..9, Polarity::ActiveLow);
    let field = Field::new(100, &[(0, IDLE)]);
    let (mut afe, sent) = running(builder().field(&field.sensor_gates(gates)));
    afe.set_field(&field.sensor_gates(gates.masked(1))).send().unwrap();
    let mask = address(&FULL, "SGMASK");
    assert_eq!(sent.frames(), [[(mask, 63), (mask + 1, 3)]]);
    afe.set_register("sgmask", 254).send().unwrap();
    assert_eq!(sent.frames(), [[(mask, 62), (mask + 1, 3)]]);
}

#[test]
fn another_config_must_have_the_same_map_and_keeps_what_it_leaves_out() {
    let (mut afe, sent) = running(on(&ASSUMED).gain_code(9));
    let error = afe.set_config(&builder().build().unwrap()).queue().unwrap_err();
    assert_eq!(error.to_string(), "register map: a driver keeps the one it began with");

    let slower = Config::builder(Hertz::mhz(10), leak(&[])).black_level_code(1);
    afe.set_config(&slower.build().unwrap()).send().unwrap();
    assert_eq!(sent.writes(), [(0x004, 1), (0x005, 0)]);
    assert_eq!(Ok(afe.config()), slower.gain_code(9).build());
}

#[test]
fn another_config_is_checked_together_with_what_it_leaves_out() {
    let (mut afe, _) = running(builder().edge(Edge::Shp, 0).edge(Edge::Shd, 24));
    for (edge, legal, illegal) in [(Edge::Shp, 5, 6), (Edge::Shd, 24, 23)] {
        let mut set = |at| afe.set_config(&builder().edge(edge, at).build().unwrap()).queue();
        assert_eq!(set(legal), Ok(()));
        assert_eq!(set(illegal).unwrap_err().setting(), "SHP-to-SHD spacing");
    }
}

#[test]
fn a_field_without_gates_masks_them_at_the_levels_that_they_had() {
    let gates = SensorGates::on_line(3).pulse(1, 5..9, Polarity::ActiveHigh);
    let field = Field::new(100, &[(0, IDLE)]);
    let (mut afe, _) = running(builder().field(&field.sensor_gates(gates)));
    afe.set_field(&field).send().unwrap();
    assert_sends(afe.config().to_builder(), "SGMASK=255 SGPOL_0=0");
}

#[test]
fn a_trigger_that_an_error_held_up_goes_once_on_a_retry() {
    let (mut afe, sent) = running(on(&SHIPPED));
    afe.set_drive(Output::H1, Microamps::ma(7)).queue().unwrap();
    sent.fail_next();
    afe.write_once(0x200, 1).send().unwrap_err();
    afe.write_once(0x200, 1).send().unwrap();
    assert_eq!(sent.writes(), [(0x031, 1), (0x032, 2), (0x0E1, 2), (0x200, 1)]);
}

#[test]
fn a_raw_write_does_not_reach_the_register_below() {
    let map = leak(&[
        Entry::custom("TARGET", 0x201, 0, 6, Stage::Configure),
        Entry::custom("BELOW", 0x200, 0, 6, Stage::Last),
    ]);
    let (mut afe, sent) = running(on(map));
    afe.write_register(0x201, 5).send().unwrap();
    assert_eq!(sent.writes(), [(0x201, 5)]);
}

#[test]
fn a_raw_write_is_sent_whole_and_remembered() {
    let (mut afe, sent) = running(builder().gain_code(0x3FF));
    afe.write_register(0x003, 1).send().unwrap();
    afe.write_register(0x003, 1).send().unwrap();
    afe.write_register(0x0E8, 7).send().unwrap();
    assert_eq!(sent.writes(), [(2, 63), (3, 1), (2, 63), (3, 1), (0x0E8, 7)]);
    assert_eq!(afe.config().register("CCDGAIN"), Ok(127));
    assert_eq!(afe.config().register("RGDRV"), Ok(7));

    afe.write_register(0x032, 1).send().unwrap();
    assert_eq!(sent.writes(), [(0x032, 1)]);

    let mut refused = |at, data| afe.write_register(at, data).queue().unwrap_err().to_string();
    assert_eq!(refused(0x0E9, 0), "address is 0xE9: not in the register map");
    assert!(refused(0x0E8, 64).starts_with("register data"));
    assert_eq!(refused(0x0E8, 8), "register data is 0x8: it sets a bit that is in no register");
    assert!(
        refused(0x002, 64).starts_with("register data")
            && refused(0x003, 16).starts_with("register data")
    );
    assert!(refused(address(&FULL, "TGCORE_RSTB"), 0).ends_with("part of the power-up sequence"));
    assert!(refused(0x004, 0).starts_with("REFBLACK: it goes out with a word that is set"));
    assert!(afe.is_synced());
}

#[test]
fn a_trigger_goes_last_and_is_never_replayed() {
    let (mut afe, sent) = running(on(&SHIPPED));
    afe.write_once(0x200, 1).queue().unwrap();
    assert!(!afe.is_synced());
    let second = afe.write_once(0x201, 1).queue().unwrap_err();
    assert_eq!(second.to_string(), "address is 0x201: the last such write has yet to be sent");
    afe.set_drive(Output::H1, Microamps::ma(7)).send().unwrap();
    assert_eq!(sent.writes(), [(0x0E1, 2), (0x200, 1)]);

    sent.fail_next();
    afe.write_once(0x200, 1).send().unwrap_err();
    afe.flush().send().unwrap();
    assert_eq!(sent.writes(), [(0x031, 1), (0x032, 2), (0x0E1, 2)]);
    for (at, data) in [(0x001, 0), (0x400, 0), (0x200, 64)] {
        assert!(afe.write_once(at, data).queue().is_err());
    }
}
