//! "Vertical Sensor Gate (Shift Gate) Timing" and "Second Vertical Sequence During VSG Lines".

use ad989x::Polarity::{ActiveHigh, ActiveLow};
use ad989x::*;

use crate::bus::*;

const AREAS: &[(u16, Region)] = &[(0, Region::new(500, [HIGH; 4])), (10, IDLE)];
const FIELD: Field = Field::new(100, AREAS).last_line(700);
const ON_LINE_10: SensorGates = SensorGates::on_line(10);

fn with_gates(gates: SensorGates) -> Builder<Ad9895> {
    builder().field(&FIELD.sensor_gates(gates))
}

#[test]
fn gates_share_four_pulses_and_the_rest_are_masked() {
    let gates = (ON_LINE_10.pulse(1, 10..20, ActiveLow).pulse(3, 10..20, ActiveHigh))
        .pulse(4, 10..20, ActiveLow)
        .pulse(8, 30..40, ActiveLow);
    assert_sends(
        with_gates(gates),
        "SGACTLINE=10 SGMASK=114 SGSEL_1=0 SGSEL_2=0 SGSEL_3=1 SGSEL_4=0 SGSEL_8=2 VTP_SGLINEMODE=0
         SGPOL_0=1 SGTOG1_0=10 SGTOG2_0=20 SGPOL_1=0 SGTOG1_2=30 SGTOG2_2=40 SGTOG1_3=4095",
    );
    assert_sends(with_gates(gates.masked(8).masked(2).masked(2)), "SGMASK=242 SGSEL_8=2");
    assert_sends(builder().field(&FIELD), "SGMASK=255 SGACTLINE=4095 VTP_SGLINEMODE=0");

    let four = gates.pulse(5, 1..2, ActiveLow);
    assert_sends(with_gates(four), "SGSEL_8=3");
    assert_eq!(
        refusal(with_gates(four.pulse(6, 2..3, ActiveLow))),
        "sensor-gate pulses: more than 4 are different"
    );
}

#[test]
fn a_gate_must_exist_and_fit_its_line() {
    for gates in [ON_LINE_10.pulse(0, 1..2, ActiveLow), ON_LINE_10.masked(9)] {
        assert!(refusal(with_gates(gates)).ends_with("; allowed: 1 to 8"));
    }
    for (line, pixels) in [(9, 500), (10, 1000), (98, 1000), (99, 700)] {
        let gate = |range| with_gates(SensorGates::on_line(line).pulse(2, range, ActiveLow));
        assert!(gate(pixels - 2..pixels - 1).build().is_ok());
        let message = format!("VSG toggle[2] is {pixels} px; allowed: 6 px to {} px", pixels - 1);
        assert_eq!(refusal(gate(5..pixels)), message);
        assert!(refusal(gate(pixels..pixels)).ends_with(&format!("0 px to {} px", pixels - 1)));
    }
    assert_eq!(
        refusal(with_gates(SensorGates::on_line(100))),
        "sensor-gate line is 100; allowed: 0 to 99"
    );
}

#[test]
fn frame_transfer_mode_takes_the_first_four_pins() {
    let gate = |n| {
        builder().field(&FIELD.frame_transfer().sensor_gates(ON_LINE_10.pulse(n, 1..2, ActiveLow)))
    };
    assert_sends(gate(5), "SGMASK=224");
    assert_eq!(refusal(gate(4)), "VSG[4]: in frame-transfer mode its pin is a vertical clock");
}

#[test]
fn the_gate_line_has_the_second_sequences_of_table_xi() {
    let (a, b) = (Sequence::low(0..50), Sequence::low(0..60));
    let clocks =
        [a.starting_at(1), b.starting_at(2), b.inverted().starting_at(3), HIGH.starting_at(4)];
    assert_sends(
        with_gates(ON_LINE_10.second_sequences(clocks)),
        "VTP_SGLINEMODE=1 VTPTOG2_0=50 VTPTOG2_1=60
         V1START_SGLINE=1 V1SPTR_SGLINE=0 V1INV_SGLINE=0 V2START_SGLINE=2 V2SPTR_SGLINE=1 V2INV_SGLINE=0
         V3START_SGLINE=3 V3SPTR_SGLINE=1 V3INV_SGLINE=1 V4START_SGLINE=4 V4SPTR_SGLINE=15 V4INV_SGLINE=1",
    );
    let refused = |clock| refusal(with_gates(ON_LINE_10.second_sequences([a, a, clock, a])));
    assert_eq!(
        refused(a.starting_at(951)),
        "V3's last toggle in the sensor-gate line is 1001 px; allowed: 0 px to 1000 px"
    );
    let mixed = "second sequences: they cannot be combined with sweep or multiplier mode";
    assert_eq!(refused(a.multiplied(2)), mixed);
    for region in [IDLE.sweep(), v1(a.multiplied(2))] {
        let (areas, gates) = ([(0, region)], ON_LINE_10.second_sequences([HIGH; 4]));
        assert_eq!(refusal(builder().field(&Field::new(99, &areas).sensor_gates(gates))), mixed);
    }
}

#[test]
fn a_second_sequence_follows_the_regions() {
    let [even, odd] = [[10, 20, 30, 40], [50; 4]].map(|ends| ends.map(|end| Sequence::low(0..end)));
    let areas = [(0, IDLE), (3, Region::new(1000, even).alternating_with(odd))];
    let second = |line, clocks| {
        let gates = SensorGates::on_line(line).second_sequences(clocks);
        builder().field(&Field::new(99, &areas).sensor_gates(gates))
    };
    let pulse = Sequence::low(0..5);
    assert_sends(
        second(5, [HIGH, HIGH.starting_at(21), pulse.starting_at(30), HIGH.starting_at(39)]),
        "V1START_SGLINE=10 V2START_SGLINE=21 V3START_SGLINE=30 V4START_SGLINE=40",
    );
    assert_eq!(
        refusal(second(4, [HIGH, pulse.starting_at(49), HIGH, HIGH])),
        "start of V2's second sequence is 49 px; allowed: 50 px to 1000 px"
    );
}
