//! The shutter's registers in a user's map. `tests/system` runs the shutter on the chip model.

use ad989x::*;

use crate::bus::*;

const GATES: SensorGates = SensorGates::on_line(2).pulse(1, 0..20, Polarity::ActiveLow);
const FIELD: Field = Field::new(100, &[(0, IDLE)]).sensor_gates(GATES);

/// [`FULL`], and these at made-up addresses from 0x040.
fn with(names: &[&'static str], more: &[Entry]) -> &'static Map {
    let width = |name| Map::SHUTTER_REGISTERS.iter().find(|r| r.0 == name).unwrap().1;
    let placed =
        names.iter().zip((0x040..).step_by(2)).map(|(&n, at)| Entry::new(n, at, 0, width(n)));
    leak(&FULL.entries().chain(placed).chain(more.iter().copied()).collect::<Vec<_>>())
}

const SUBCK: [&str; 4] = [names::SUBCKPOL, names::SUBCK1TOG1, names::SUBCK1TOG2, names::SUBCKNUM];

fn shuttered(map: &'static Map) -> Builder<Ad9895> {
    on(map).field(&FIELD).shutter_pulse(10..30, Polarity::ActiveLow)
}

#[test]
fn a_custom_entry_keeps_a_shutter_registers_name_and_has_no_meaning() {
    let own = [("SUBCKNUM", 9), ("VDLEN", 11), ("TRIGGER", 5), ("Exposure", 12), ("MSHUTPOL", 2)];
    let entries: Vec<_> = (own.iter().zip((0x3F0..).step_by(2)))
        .map(|(&(name, width), at)| Entry::custom(name, at, 0, width, Stage::Last))
        .collect();
    let map = with(&[], &entries);
    let settings = on(map).field(&FIELD).register("subcknum", 500).register("MSHUTPOL", 3);
    let own_words = [(0x3F0, 52), (0x3F1, 7), (0x3F8, 3)];
    assert_eq!(power_up(settings), [&power_up(builder().field(&FIELD))[..], &own_words].concat());

    let (mut afe, sent) = running(settings);
    afe.set_register("VDLEN", 65).queue().unwrap();
    afe.set_register("EXPOSURE", 2).queue().unwrap();
    afe.write_named("TRIGGER", 31).send().unwrap();
    assert_eq!(sent.writes(), [(0x3F2, 1), (0x3F3, 1), (0x3F4, 31), (0x3F6, 2), (0x3F7, 0)]);
    assert_eq!(afe.config().register("VDLEN"), Ok(65));
    assert!(missing(shuttered(map)).ends_with("SUBCKNUM"));

    let twice = Map::new(&[entries[1], Entry::new(names::VDLEN, 0x100, 0, 12)]);
    assert_eq!(twice.unwrap_err().to_string(), "VDLEN: it is in the map twice");
}

#[test]
fn a_register_is_needed_only_by_the_call_that_uses_it() {
    let wanted = shuttered(&FULL).long_exposure(Micros::secs(1)).master(3, 8);
    let all = "SUBCKPOL SUBCK1TOG1 SUBCK1TOG2 SUBCKNUM EXPOSURE MASTER VDLEN VDRISE HDRISE";
    assert_eq!(missing(wanted), all);
    assert!(refusal(wanted).starts_with("SUBCKPOL: not in the register map"));

    let (mut afe, sent) = running(shuttered(with(&SUBCK, &[])));
    afe.set_exposure_lines(30).send().unwrap();
    assert_eq!(sent.frames(), [[(0x046, 6), (0x047, 1)]]);
    let lacking = [
        afe.set_precise_exposure(Nanos::ms(1)).queue().unwrap_err(),
        afe.set_long_exposure(Micros::secs(1)).queue().unwrap_err(),
        afe.set_pin_on(ShutterPin::Strobe, true).queue().unwrap_err(),
        afe.set_strobe_pulse(Position::default()..Position::new(0, 1, 0)).queue().unwrap_err(),
        afe.set_vsub_line(1).queue().unwrap_err(),
        afe.trigger(Trigger::new().strobe()).queue().unwrap_err(),
        running(builder().field(&FIELD)).0.set_exposure_lines(9).queue().unwrap_err(),
    ];
    let names = [
        "SUBCK2TOG1",
        "EXPOSURE",
        "STROBE_MAN",
        "STROBEON_FD",
        "VSUBON_LN",
        "TRIGGER_STROBE",
        "SUBCKNUM",
    ];
    assert_eq!(
        lacking.map(|e| e.to_string()),
        names.map(|n| format!("{n}: not in the register map"))
    );
    assert!(afe.is_synced());
}

#[test]
fn an_exposure_needs_a_field_with_sensor_gates() {
    let pulse = on(with(&SUBCK, &[])).shutter_pulse(10..30, Polarity::ActiveLow);
    assert_eq!(refusal(pulse.exposure_lines(9)), "field length: no `field` has given it yet");
    let gateless = pulse.field(&Field::new(100, &[(0, IDLE)])).exposure_lines(9);
    assert_eq!(refusal(gateless), "exposure: the field has no sensor gates to end it");
    let empty = pulse.shutter_pulse(30..30, Polarity::ActiveLow);
    assert_eq!(refusal(empty), "SUBCK end is 30 px; allowed: 31 px to 4094 px");

    let (mut afe, _) = running(pulse.field(&Field::new(100, &[(0, IDLE)])));
    let live = afe.update(|c| c.gain_code(5).exposure_lines(9)).queue().unwrap_err();
    assert_eq!(live.to_string(), "exposure: the field has no sensor gates to end it");
    assert!(afe.is_synced());
}

#[test]
fn suppression_and_the_sync_widths_take_their_width_from_the_map() {
    let narrow =
        [Entry::new(names::SUBCKSUPPRESS, 0x060, 0, 1), Entry::new(names::VDRISE, 0x061, 0, 4)];
    let settings = shuttered(with(&SUBCK, &narrow));
    assert_sends(settings.shutter_suppression(1).exposure_lines(90), "SUBCKSUPPRESS=1 SUBCKNUM=9");
    assert_eq!(
        refusal(settings.shutter_suppression(2)),
        "shutter suppression is 2; allowed: 0 to 1"
    );
    assert_eq!(refusal(settings.master(16, 1)), "VD width is 16; allowed: 0 to 15");
    let odd = Map::new(&[Entry::new(names::SUBCKSUPPRESS, 0x060, 0, 6)]).unwrap_err();
    assert_eq!(odd.to_string(), "SUBCKSUPPRESS is 6 bits: it has 1 or 12");
}

#[test]
fn no_default_name_raw_write_or_script_stores_a_trigger() {
    let word = [
        Entry::new(names::TRIGGER_EXPOSURE, 0x060, 5, 1).with_default(1),
        Entry::new(names::VDHDPOL, 0x060, 0, 1),
        Entry::new(names::EXPOSURE, 0x062, 0, 12).with_default(0),
    ];
    let settings = on(with(&[], &word));
    let kept = "a trigger is never kept";
    assert_eq!(
        refusal(settings.register("TRIGGER_EXPOSURE", 1)),
        format!("TRIGGER_EXPOSURE: {kept}")
    );
    assert_eq!(refusal(settings.boot_script(&[(0x060, 32)])), format!("address is 0x60: {kept}"));
    assert!(power_up(settings).iter().all(|write| write.0 != 0x060));

    let (mut afe, sent) = running(settings);
    let exposure = Trigger::new().exposure();
    let made_up = afe.trigger(exposure).queue().unwrap_err().to_string();
    assert_eq!(made_up, "TRIGGER_EXPOSURE: it goes out with a register that has no value");
    assert!(afe.write_register(0x060, 33).queue().is_err());
    assert!(afe.write_named("TRIGGER_EXPOSURE", 1).queue().is_err());
    afe.write_register(0x060, 1).send().unwrap();
    afe.trigger(exposure).send().unwrap();
    afe.update(|c| c.vd_hd_polarity(Polarity::ActiveLow)).send().unwrap();
    assert_eq!(sent.writes(), [(0x060, 1), (0x060, 33), (0x060, 0)]);
}
