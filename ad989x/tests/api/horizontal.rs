//! "Horizontal Clamping and Blanking". The signals are active low.

use ad989x::*;

use crate::bus::*;

const BLACK: Pulse = Pulse::active(10..40);

#[test]
fn shared_clamps_follow_clpob() {
    assert_sends(
        builder().register("SINGLE_CLAMP", 0).clamp_regions(&[(0, Pulse::ALWAYS), (7, BLACK)]),
        "SINGLE_CLAMP=1 CLPSCP_1=7 CLPSCP_2=4095 CLPSCP_3=4095
         CLPOBSPOL_0=0 CLPOBTOG1_0=4095 CLPOBTOG2_0=4095 CLPOBSPOL_1=1 CLPOBTOG1_1=10 CLPOBTOG2_1=40
         CLPOBSPTR_0=0 CLPOBSPTR_1=1 CLPOBSPTR_2=1 CLPOBSPTR_3=1 CLPDMTOG2_1=40",
    );
    assert_eq!(
        refusal(builder().clamp_regions(&[(0, Pulse::active(0..3))])),
        "CLPDM width[0] is 3 px; allowed: 4 px to 4095 px"
    );
}

#[test]
fn separate_clamps_share_their_change_positions() {
    let dummy = Pulse::active(2..6);
    let regions = [(0, Pulse::active(0..2), dummy), (1, BLACK, dummy), (5, BLACK, BLACK)];
    assert_sends(
        builder().separate_clamp_regions(&[&regions[..], &[(9, Pulse::NEVER, dummy)]].concat()),
        "SINGLE_CLAMP=0 CLPSCP_1=1 CLPSCP_2=5 CLPSCP_3=9 CLPOBTOG2_0=2 CLPOBTOG1_3=4095
         CLPDMSPOL_0=1 CLPDMTOG1_0=2 CLPDMTOG2_0=6 CLPDMTOG2_2=40 CLPDMSPTR_3=3 CLPOBSPTR_2=2",
    );
    assert_eq!(
        refusal(builder().separate_clamp_regions(&[(0, BLACK, BLACK); 5])),
        "number of regions is 5; allowed: 1 to 4"
    );
    assert_eq!(
        refusal(builder().separate_clamp_regions(&[(0, BLACK, BLACK); 2])),
        "first line of region[1] is 0; allowed: 1 to 4095"
    );
}

#[test]
fn pblk_has_change_positions_of_its_own() {
    assert_sends(
        builder().pre_blank_regions(&[(0, Pulse::ALWAYS), (30, Pulse::active(5..6))]),
        "PBLKSCP_1=30 PBLKSPOL_0=0 PBLKSPOL_1=1 PBLKTOG1_1=5 PBLKTOG2_1=6 PBLKSPTR_1=1",
    );
    assert!(builder().pre_blank_regions(&[]).build().is_err());
}

#[test]
fn a_layout_sets_all_three_signals() {
    let ccd = CcdLayout::new(640, 480, 0..100, Level::Low).dummy_pixels(16).black_pixels(30, 2);
    assert_sends(
        builder().ccd_layout(ccd.dummy_lines(3)),
        "SINGLE_CLAMP=0 CLPSCP_1=3 CLPSCP_2=483 PBLKSCP_1=3 PBLKSCP_2=483
         CLPDMTOG1_1=116 CLPDMTOG2_1=146 CLPOBTOG1_1=116 CLPOBTOG2_1=146 PBLKTOG2_1=100",
    );
}

#[test]
fn only_the_registers_in_use_must_be_in_the_map() {
    assert_eq!(
        missing(on(&SHIPPED).clamp_regions(&[(0, BLACK)])),
        "CLPOBSPOL_0 CLPOBTOG1_0 CLPOBTOG2_0 CLPOBSPTR_0 CLPSCP_1 CLPSCP_2 CLPSCP_3"
    );
}

#[test]
fn a_clamp_past_the_end_of_every_line_is_refused_on_every_road() {
    const SHORT: Region = Region::new(600, [HIGH; 4]);
    const SHORT_FIELD: Field = Field::new(100, &[(0, SHORT)]).last_line(700);
    const MIXED_FIELD: Field = Field::new(100, &[(0, SHORT), (50, IDLE)]);
    let (early, late) = (Pulse::active(10..30), Pulse::active(700..720));
    let clamps =
        |c: Builder<Ad9895>| c.separate_clamp_regions(&[(0, early, early), (9, early, late)]);
    let stray = "clamp start, in the field's longest line, is 700 px; allowed: 0 px to 699 px";
    assert_eq!(refusal(clamps(builder().field(&SHORT_FIELD))), stray);
    assert_eq!(refusal(builder().clamp_regions(&[(0, late)]).field(&SHORT_FIELD)), stray);
    // One that runs across the end of a line still fires at the start of the next.
    builder().field(&SHORT_FIELD).clamp_regions(&[(0, Pulse::inactive(20..800))]).build().unwrap();

    let (mut afe, _) = running(clamps(builder()).field(&MIXED_FIELD));
    let only_a_field = builder().field(&SHORT_FIELD).build().unwrap();
    assert_eq!(afe.set_field(&SHORT_FIELD).queue().unwrap_err().to_string(), stray);
    assert_eq!(afe.update(|c| c.field(&SHORT_FIELD)).queue().unwrap_err().to_string(), stray);
    assert_eq!(afe.set_config(&only_a_field).queue().unwrap_err().to_string(), stray);
    assert!(afe.set_register("CLPOBTOG1_0", 1000).queue().is_err() && afe.is_synced());

    let (mut afe, _) = running(builder().field(&SHORT_FIELD).clamp_regions(&[(0, early)]));
    assert_eq!(afe.update(clamps).queue().unwrap_err().to_string(), stray);
    assert_eq!(
        afe.set_config(&clamps(builder()).build().unwrap()).queue().unwrap_err().to_string(),
        stray
    );

    // After a raw write past the rule, only a change that has a part in it answers for it.
    afe.write_register(address(&FULL, "CLPOBTOG1_0") + 1, 20).queue().unwrap();
    afe.update(|c| c.gain_code(1).pre_blank_regions(&[(0, early)])).queue().unwrap();
    assert!(afe.set_field(&MIXED_FIELD).queue().is_err());
}
