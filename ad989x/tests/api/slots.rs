//! Sharing the chip's few slots, and running out of them.

use ad989x::*;

use crate::bus::*;

/// A region for each four sequences, each 20 lines long and a sweep.
fn using(map: &'static Map, sequences: &[Sequence]) -> Builder<Ad9895> {
    let region = |four: &[Sequence]| {
        Region::new(4000, std::array::from_fn(|x| *four.get(x).unwrap_or(&HIGH))).sweep()
    };
    let areas: Vec<_> = (0..).step_by(20).zip(sequences.chunks(4).map(region)).collect();
    on(map).field(&Field::new(100, &areas))
}

fn two_toggles(count: u16) -> Vec<Sequence> {
    (0..count).map(|n| Sequence::low(n..100)).collect()
}

fn three_toggles(count: u16) -> Vec<Sequence> {
    (0..count).map(|n| Sequence::toggling(Level::Low, &[n, 100, 200])).collect()
}

#[test]
fn there_are_12_sequences() {
    assert_sends(using(&FULL, &two_toggles(12)), "VTPTOG1_11=11 VTPPOL_11=1 V4SPTRFIRST_2=11");
    let copies = two_toggles(8).into_iter().map(|sequence| sequence.inverted().starting_at(5));
    assert_sends(
        using(&FULL, &[two_toggles(12), copies.collect()].concat()),
        "V4SPTRFIRST_4=7 V4INVFIRST_4=1 VTPPOL_7=1",
    );
    assert_eq!(
        refusal(using(&FULL, &two_toggles(13))),
        "vertical sequences: more than 12 are different"
    );
}

#[test]
fn a_third_toggle_gets_one_of_the_first_eight_whatever_the_order() {
    assert_sends(
        using(&FULL, &[two_toggles(4), three_toggles(8)].concat()),
        "VTPTOG3_0=200 VTPTOG3_7=200 V1SPTRFIRST_0=8 V4SPTRFIRST_0=11 V1SPTRFIRST_1=0
         VTPPOL_0=0 VTPPOL_8=1",
    );
    assert_eq!(
        refusal(using(&FULL, &three_toggles(9))),
        "vertical sequences: no slot with a third toggle is left, of 8"
    );
}

#[test]
fn a_toggle_above_1022_needs_a_12_bit_register() {
    let wide = |last| Sequence::low(0..last);
    assert_eq!(
        refusal(using(&FULL, &[wide(1023)])),
        "vertical toggle is 1023 px: above 1022 it needs a free sequence whose toggles are 12 bits \
         wide in the map"
    );
    let lacking = missing(using(&SHIPPED, &[wide(1023)]));
    assert!(lacking.contains("VTPTOG2_11") && lacking.ends_with("SGMASK"), "{lacking}");
    let first_only = leak(&[Entry::new("VTPTOG1_0", 0x100, 0, 10)]);
    assert!(refusal(using(first_only, &[wide(1023)])).starts_with("vertical toggle is 1023"));
    assert!(missing(using(&SHIPPED, &[wide(1022)])).contains("VTPTOG2_0"));

    let is_wide = |name: &str| name.starts_with("VTPTOG") && name.ends_with(['2', '9']);
    let map = full_map(|name, width| Some(if is_wide(name) { 12 } else { width }));
    let wide_third = Sequence::toggling(Level::Low, &[1, 2, 3000]);
    assert_sends(
        using(map, &[&three_toggles(7)[..], &[wide(4094), wide(1022), wide_third]].concat()),
        "VTPTOG2_9=4094 VTPLEN_9=1023 VTPTOG3_2=3000 VTPTOG2_8=1022 V4SPTRFIRST_1=9 V2SPTRFIRST_2=2",
    );
    assert_sends(using(map, &[wide(1023)]), "VTPTOG2_9=1023 VTPTOG1_2=4095");
    assert!(using(map, &[wide(2000), wide(2001), wide(2002)]).build().is_err());
}

#[test]
fn there_are_5_regions_and_4_blankings() {
    let field = |regions: Vec<Region>| with_areas(&(0..).zip(regions).collect::<Vec<_>>());
    let lengths =
        |pixels: &[u16]| field(pixels.iter().map(|&n| Region::new(n, [HIGH; 4])).collect());
    assert_sends(lengths(&[1, 2, 3, 4, 5, 1, 5, 3]), "HDLEN_4=5 VTPREGPTR_6=4 VTPREGPTR_7=2");
    assert_eq!(
        refusal(lengths(&[1, 2, 3, 4, 5, 6])),
        "vertical regions: more than 5 are different"
    );

    let blanked = |&end: &u16| IDLE.blanking(Blanking::new(0..end, Level::Low));
    let blankings = |ends: &[u16]| field(ends.iter().map(blanked).collect());
    assert_sends(blankings(&[1, 2, 3, 4, 2]), "HBLKTOG2_3=4 HBLKSPTR_4=1 VTPREGPTR_4=0");
    assert_eq!(refusal(blankings(&[1, 2, 3, 4, 5])), "HBLK sequences: more than 4 are different");
}
