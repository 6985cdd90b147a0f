//! "Vertical Timing Generation": sequences, regions and areas.

use ad989x::*;

use crate::bus::*;

const PULSE: Sequence = Sequence::low(10..50);

#[test]
fn a_sequence_fills_the_registers_of_table_vii() {
    assert_sends(
        with_region(v1(Sequence::toggling(Level::Low, &[1, 20, 30])
            .repeated(7, 45)
            .starting_at(3))),
        "VTPPOL_0=0 VTPTOG1_0=1 VTPTOG2_0=20 VTPTOG3_0=30 VTPLEN_0=45 VTPREP_0=7 V1START_0=3
         VTPREP_1=0 VTPTOG1_11=1023",
    );
    assert_sends(with_region(v1(PULSE)), "VTPPOL_0=1 VTPTOG3_0=1023 VTPLEN_0=51 VTPREP_0=1");
    assert_sends(with_region(v1(Sequence::high(0..9))), "VTPPOL_0=0 VTPTOG1_0=0 VTPTOG2_0=9");
    let latest = Region::new(2000, [Sequence::toggling(Level::High, &[1022]); 4]);
    assert_sends(with_region(latest), "VTPTOG1_0=1022 VTPTOG2_0=1023 VTPLEN_0=1023");
}

#[test]
fn a_region_fills_the_registers_of_tables_viii_and_x() {
    let (a, b, low) = (PULSE, Sequence::low(5..6), Sequence::steady(Level::Low));
    let first = [a.starting_at(1), b.starting_at(2), a.inverted().starting_at(3), HIGH];
    let second = [b.inverted().starting_at(1), low, a.starting_at(3), b.starting_at(4)];
    assert_sends(
        with_areas(&[(0, IDLE), (9, Region::new(777, first).alternating_with(second))]),
        "HDLEN_0=1000 VTPALT_0=0 HDLEN_1=777 VTPALT_1=1 SWEEP_1=0 MULTI_1=0 HDLASTLEN=777 FTCCD=0
         V1START_1=1 V1SPTRFIRST_1=0 V1INVFIRST_1=0 V1SPTRSECOND_1=1 V1INVSECOND_1=1
         V2START_1=2 V2SPTRFIRST_1=1 V2INVFIRST_1=0 V2SPTRSECOND_1=15 V2INVSECOND_1=0
         V3START_1=3 V3SPTRFIRST_1=0 V3INVFIRST_1=1 V3SPTRSECOND_1=0 V3INVSECOND_1=0
         V4START_1=4 V4SPTRFIRST_1=15 V4INVFIRST_1=1 V4SPTRSECOND_1=1 V4INVSECOND_1=0
         HDLEN_4=4095 V1SPTRFIRST_4=15",
    );
    assert_eq!(
        refusal(with_region(v1(a).alternating_with([b.starting_at(1), low, low, low]))),
        "start of the second line[0] is 1 px; allowed: 0 px"
    );
}

#[test]
fn areas_point_to_regions_and_blankings() {
    let (moving, stop) = (v1(PULSE), Blanking::new(4..90, Level::Low));
    assert_sends(
        with_areas(&[
            (0, IDLE),
            (1, moving.blanking(stop)),
            (50, IDLE.blanking(stop)),
            (99, moving),
        ]),
        "VTPRCP_1=1 VTPRCP_2=50 VTPRCP_3=99 VTPRCP_4=4095 VTPRCP_7=4095
         VTPREGPTR_0=0 VTPREGPTR_1=1 VTPREGPTR_2=0 VTPREGPTR_3=1 VTPREGPTR_7=1
         HBLKSPTR_0=0 HBLKSPTR_1=1 HBLKSPTR_2=1 HBLKSPTR_3=0
         HBLKTOG1_0=4095 HBLKMASK_1=0 HBLKTOG1_1=4 HBLKTOG2_1=90 HBLKTOG1_3=4095",
    );
    let blanked = |pixels| with_region(IDLE.blanking(Blanking::new(pixels, Level::High)));
    assert_sends(blanked(0..1000), "HBLKMASK_0=1");
    assert_eq!(refusal(blanked(0..1001)), "HBLK toggle[0] is 1001 px; allowed: 0 px to 1000 px");
    assert_eq!(refusal(blanked(7..7)), "HBLK toggle[0] is 7 px; allowed: 8 px to 4095 px");
}

#[test]
fn areas_start_at_line_0_and_rise_within_the_field() {
    let from = |lines: &[u16]| with_areas(&lines.iter().map(|&n| (n, IDLE)).collect::<Vec<_>>());
    assert_sends(from(&[0, 1, 2, 3, 4, 5, 6, 99]), "VTPRCP_7=99");
    assert_eq!(refusal(from(&[1])), "first line of area[0] is 1; allowed: 0");
    assert_eq!(refusal(from(&[0, 5, 5])), "first line of area[2] is 5; allowed: 6 to 99");
    assert_eq!(refusal(from(&[0, 100])), "first line of area[1] is 100; allowed: 1 to 99");
    assert_eq!(refusal(from(&[])), "number of areas is 0; allowed: 1 to 8");
    assert_eq!(refusal(from(&[0; 9])), "number of areas is 9; allowed: 1 to 8");
    for lines in [0, 4096] {
        let message = format!("field length is {lines} lines; allowed: 1 line to 4095 lines");
        assert_eq!(refusal(builder().field(&Field::new(lines, &[(0, IDLE)]))), message);
    }
    for pixels in [0, 4096] {
        let allowed = format!("is {pixels} px; allowed: 1 px to 4095 px");
        let region = Region::new(pixels, [HIGH; 4]);
        assert_eq!(refusal(with_region(region)), format!("line length[0] {allowed}"));
        let field = Field::new(9, &[(0, IDLE)]).last_line(pixels);
        assert_eq!(refusal(builder().field(&field)), format!("last line {allowed}"));
    }
}

#[test]
fn a_bad_sequence_is_refused() {
    let refused = |clock| refusal(with_areas(&[(0, IDLE), (1, v1(clock).sweep())]));
    let toggling = |pixels: &[u16]| refused(Sequence::toggling(Level::Low, pixels));
    assert_eq!(toggling(&[5, 5]), "vertical toggle[1] is 5 px; allowed: 6 px to 4094 px");
    assert_eq!(toggling(&[1, 9, 8]), "vertical toggle[1] is 8 px; allowed: 10 px to 4094 px");
    assert_eq!(toggling(&[u16::MAX]), "vertical toggle[1] is 65535 px; allowed: 0 px to 4094 px");
    assert_eq!(toggling(&[1, 2, 3, 4]), "number of vertical toggles[1] is 4; allowed: 0 to 3");
    assert_eq!(toggling(&[0; 256]), "number of vertical toggles[1] is 255; allowed: 0 to 3");
    assert_eq!(
        refused(PULSE.starting_at(4096)),
        "vertical sequence start[1] is 4096 px; allowed: 0 px to 4095 px"
    );
    assert_eq!(refused(PULSE.repeated(0, 60)), "vertical repeats[1] is 0; allowed: 1 to 4095");
    assert_eq!(
        refused(PULSE.repeated(4096, 60)),
        "vertical repeats[1] is 4096; allowed: 1 to 4095"
    );
    assert_eq!(
        refused(PULSE.repeated(2, 1024)),
        "vertical period[1] is 1024 px; allowed: 1 px to 1023 px"
    );
    assert_eq!(
        refused(PULSE.repeated(2, 49)),
        "repeated vertical toggle[1] is 50 px; allowed: 0 px to 49 px"
    );
}

#[test]
fn a_pulse_stays_in_its_line_outside_a_sweep() {
    // The last toggle is at 650 + 3 x 100 + 50.
    let train = |start| PULSE.repeated(4, 100).starting_at(start);
    assert_sends(with_region(v1(train(650))), "V1START_0=650");
    for x in 0..4 {
        let mut clocks = [HIGH; 4];
        clocks[x] = train(651);
        let message = "'s last toggle in a line[0] is 1001 px; allowed: 0 px to 1000 px";
        let message = format!("V{}{message}", x + 1);
        assert_eq!(refusal(with_region(Region::new(1000, clocks))), message);
        assert_eq!(refusal(with_region(IDLE.alternating_with(clocks))), message);
    }
    assert_sends(with_region(v1(HIGH.starting_at(4095).repeated(0, 0))), "V1START_0=4095");
}

#[test]
fn the_last_line_has_its_own_length_and_must_hold_its_pulses() {
    let areas = [(0, v1(PULSE)), (10, v1(PULSE).alternating_with([HIGH; 4]))];
    let field = |lines, last| builder().field(&Field::new(lines, &areas).last_line(last));
    assert_sends(field(13, 50), "HDLASTLEN=50");
    assert_sends(field(12, 1), "HDLASTLEN=1");
    let late = [(0, IDLE), (9, v1(PULSE.starting_at(1000)))];
    assert_sends(builder().field(&Field::new(10, &late).last_line(1050)), "HDLASTLEN=1050");
    assert!(builder().field(&Field::new(11, &late).last_line(1050)).build().is_err());
    assert_eq!(
        refusal(field(13, 49)),
        "V1's last toggle in a line[1] is 50 px; allowed: 0 px to 49 px"
    );
}

#[test]
fn a_sweep_stays_in_its_area() {
    // 23 lines of 1000 pixels hold 460 pulses of 50.
    let sweep = |start| v1(PULSE.repeated(460, 50).starting_at(start)).sweep();
    assert_sends(with_areas(&[(0, IDLE), (2, sweep(0)), (25, IDLE)]), "SWEEP_1=1 VTPREP_0=460");
    assert_eq!(
        refusal(with_areas(&[(0, IDLE), (2, sweep(1)), (25, IDLE)])),
        "V1's last toggle in a sweep[1] is 23001 px; allowed: 0 px to 23000 px"
    );
    assert_eq!(
        refusal(builder().field(&Field::new(23, &[(0, sweep(0))]).last_line(999))),
        "V1's last toggle in a sweep[0] is 23000 px; allowed: 0 px to 22999 px"
    );
    assert_eq!(
        refusal(with_region(sweep(0).alternating_with([HIGH; 4]))),
        "sweep[0]: it ignores HD, so it cannot alternate"
    );
}

#[test]
fn multiplier_mode_repeats_to_the_highest_toggle() {
    let wide = Sequence::high(2..9).multiplied(4);
    assert_sends(
        with_region(v1(wide)),
        "MULTI_0=1 VTPPOL_0=0 VTPTOG1_0=2 VTPTOG2_0=9 VTPLEN_0=4 VTPREP_0=9",
    );
    assert_sends(with_region(IDLE.alternating_with([HIGH, HIGH, HIGH, wide])), "MULTI_0=1");
    assert_sends(with_region(v1(HIGH.multiplied(4))), "MULTI_0=0");
    assert_eq!(
        refusal(with_region(v1(wide.starting_at(965)))),
        "V1's last toggle in a line[0] is 1001 px; allowed: 0 px to 1000 px"
    );
    let refused = |clock| refusal(with_region(v1(clock)));
    assert_eq!(refused(wide.repeated(8, 4)), "repeats in multiplier mode[0] is 8; allowed: 9");
    assert_eq!(
        refused(Sequence::toggling(Level::Low, &[0]).multiplied(1)),
        "repeats in multiplier mode[0] is 0; allowed: 1"
    );
    assert_eq!(
        refused(PULSE.multiplied(0)),
        "multiplier factor[0] is 0 px; allowed: 1 px to 1023 px"
    );
    for mixed in [Region::new(99, [wide, HIGH, HIGH, PULSE]), v1(wide).alternating_with([PULSE; 4])]
    {
        assert_eq!(
            refusal(with_region(mixed)),
            "multiplier mode[0]: every clock of its region must be multiplied or steady"
        );
    }
}

#[test]
fn frame_transfer_mode_freezes_either_half() {
    let field = |region| builder().field(&Field::new(9, &[(0, region)]).frame_transfer());
    assert_sends(
        field(IDLE.freeze_image(5..20).freeze_storage(999..1000)),
        "FTCCD=1 FREEZE_V14_0=5 RESUME_V14_0=20 FREEZE_V58_0=999 RESUME_V58_0=1000",
    );
    assert_sends(field(IDLE), "FREEZE_V14_0=4095 RESUME_V58_0=4095");
    assert_eq!(
        refusal(field(IDLE.freeze_image(5..5))),
        "resume[0] is 5 px; allowed: 6 px to 1000 px"
    );
    assert_eq!(
        refusal(field(IDLE.freeze_storage(1000..1001))),
        "freeze[0] is 1000 px; allowed: 0 px to 999 px"
    );
    assert_eq!(
        refusal(with_region(IDLE.freeze_image(5..20))),
        "freeze[0]: it needs a frame-transfer field"
    );
}

#[test]
fn a_field_reports_its_length_and_rate() {
    let areas = [(0, Region::new(500, [HIGH; 4])), (10, IDLE)];
    let field = Field::new(100, &areas).last_line(250);
    assert_eq!((field.lines(), field.pixels()), (100, Ok(10 * 500 + 89 * 1000 + 250)));
    assert_eq!(field.duration(Hertz::mhz(20)), Ok(Nanos::new(4_712_500)));
    assert_eq!(field.rate_millihertz(Hertz::mhz(20)), Ok(212_202));

    let longest = [(0, Region::new(4095, [HIGH; 4]))];
    assert_eq!(Field::new(4095, &longest).pixels(), Ok(4095 * 4095));
    assert_eq!(
        Field::new(4095, &longest).duration(Hertz::khz(1)).unwrap_err().setting(),
        "field duration"
    );
    assert_eq!(field.duration(Hertz::new(0)).unwrap_err().setting(), "pixel clock");
    let shortest = Field::new(1, &longest).last_line(1);
    assert_eq!(shortest.rate_millihertz(Hertz::new(u32::MAX)), Ok(1000 * u64::from(u32::MAX)));
    assert!(Field::new(0, &[]).rate_millihertz(Hertz::mhz(1)).is_err());
}

#[test]
fn only_the_registers_in_use_must_be_in_the_map() {
    let needs = |field: Field<'_>| on(&SHIPPED).field(&field).missing().collect::<Vec<_>>();
    let areas = [(0, v1(PULSE))];
    let plain = needs(Field::new(9, &areas));
    let expected = "TGCORE_RSTB PREVENTUPDATE OUT_CONT HBLKMASK_0 HBLKTOG1_0 HBLKTOG2_0 HBLKSPTR_0
        VTPPOL_0 VTPTOG1_0 VTPTOG2_0 VTPTOG3_0 VTPLEN_0 VTPREP_0 HDLEN_0 VTPALT_0 SWEEP_0 MULTI_0
        V1START_0 V1SPTRFIRST_0 V1INVFIRST_0 V2START_0 V2SPTRFIRST_0 V2INVFIRST_0
        V3START_0 V3SPTRFIRST_0 V3INVFIRST_0 V4START_0 V4SPTRFIRST_0 V4INVFIRST_0 FTCCD
        VTPRCP_1 VTPRCP_2 VTPRCP_3 VTPRCP_4 VTPRCP_5 VTPRCP_6 VTPRCP_7 VTPREGPTR_0 HDLASTLEN
        VTP_SGLINEMODE SGMASK";
    assert_eq!(plain, expected.split_whitespace().collect::<Vec<_>>());

    let extra = |field| needs(field).into_iter().filter(|n| !plain.contains(n)).collect::<Vec<_>>();
    assert_eq!(
        extra(Field::new(9, &areas).frame_transfer()),
        ["FREEZE_V14_0", "RESUME_V14_0", "FREEZE_V58_0", "RESUME_V58_0"]
    );
    let alternating = [(0, v1(PULSE).alternating_with([HIGH; 4]))];
    let second = extra(Field::new(9, &alternating));
    assert!(second.len() == 8 && second.iter().all(|name| name.ends_with("SECOND_0")));
    let gates = SensorGates::on_line(1).pulse(3, 1..2, Polarity::ActiveLow);
    assert_eq!(
        extra(Field::new(9, &areas).sensor_gates(gates)),
        ["SGPOL_0", "SGTOG1_0", "SGTOG2_0", "SGACTLINE", "SGSEL_3"]
    );

    let exact = full_map(|name, width| plain.contains(&name).then_some(width));
    assert_sends(on(exact).field(&Field::new(9, &areas)), "VTPTOG2_0=50");
}
