//! "Precision Timing High-Speed Timing Generation".

use ad984x::*;

use crate::bus::*;

#[test]
fn positions_take_the_codes_of_table_iii() {
    let codes = (0..=11).chain(16..=27).chain(32..=43).chain(48..=59);
    for (position, code) in (0..48).zip(codes) {
        let builder = builder().edge(Edge::RgFall, position);
        assert_eq!(registers(builder)[&0xEE], code);
        assert_eq!(builder.build().unwrap().edge(Edge::RgFall), position);
    }
    assert_eq!(refusal(builder().edge(Edge::RgFall, 48)), "edge position is 48; allowed: 0 to 47");
}

#[test]
fn each_edge_and_output_has_its_register() {
    use {Edge::*, Output::*};
    let edges = [H1Rise, H1Fall, RgRise, RgFall, Shp, Shd, DataOut];
    for (edge, address) in edges.into_iter().zip([0xE6, 0xE7, 0xED, 0xEE, 0xF0, 0xF1, 0x1B]) {
        assert_eq!(frames_of(255, |afe| afe.set_edge(edge, 13).send()), [[(address, 17)]]);
    }
    for (output, address) in [H1, H2, H3, H4, Rg].into_iter().zip([0xE8, 0xE9, 0xEA, 0xEB, 0xEF]) {
        assert_eq!(changes(|c| c.drive_code(output, 7)), [(address, 7)]);
    }
    assert_eq!(changes(|c| c.h1_inverted(true)), [(0xE5, 1)]);
    assert_eq!(changes(|c| c.rg_inverted(true)), [(0xEC, 1)]);
}

#[test]
fn a_time_takes_the_nearest_position() {
    // At 20 MHz a position is 1041.67 ps.
    let at = |picos| {
        Config::<Ad9848>::builder(Hertz::mhz(20)).edge_time(Edge::H1Fall, Picos::new(picos))
    };
    let positions = [0, 520, 521, 25_000, 49_479, 49_480, 50_000]
        .map(|t| at(t).build().unwrap().edge(Edge::H1Fall));
    assert_eq!(positions, [0, 0, 1, 24, 47, 0, 0]);
    assert_eq!(at(12_400).build().unwrap().edge_time(Edge::H1Fall), Picos::new(12_500));
    assert_eq!(refusal(at(50_001)), "edge time is 50.001 ns; allowed: 0 ns to 50 ns");
    for picos in [i32::MIN, -1, i32::MAX] {
        assert!(at(picos).build().is_err());
    }
    frames_of(255, |afe| {
        assert_eq!(afe.set_edge_time(Edge::RgRise, Picos::ns(8)).send(), Ok(Picos::new(8333)))
    });
}

#[test]
fn the_pixel_clock_has_each_parts_limit() {
    assert_eq!(builder().build().unwrap().pixel_clock(), Hertz::mhz(30));
    let message = refusal(Config::<Ad9848>::builder(Hertz::new(20_000_001)));
    assert_eq!(message, "pixel clock is 20.000001 MHz; allowed: 0.001 MHz to 20 MHz");
    for hertz in [0, 999, 30_000_001, u32::MAX] {
        let builder =
            Config::<Ad9849>::builder(Hertz::new(hertz)).edge_time(Edge::Shp, Picos::ns(i32::MAX));
        assert!(refusal(builder).starts_with("pixel clock"));
    }
    let slowest = Config::<Ad9849>::builder(Hertz::khz(1)).build().unwrap();
    assert_eq!(slowest.edge_time(Edge::H1Fall), Picos::ns(500_000));
}

#[test]
fn shd_keeps_its_distance_from_shp() {
    // 13 ns is 18.7 positions at 30 MHz, and 20 ns is 19.2 at 20 MHz. SHP is at 28 and SHD at 0.
    let ad9849 = builder().build().unwrap();
    let ad9848 = Config::<Ad9848>::builder(Hertz::mhz(20)).build().unwrap();
    assert!(ad9849.legal_positions(Edge::Shp).eq(1..=29));
    assert!(ad9848.legal_positions(Edge::Shp).eq(1..=28));
    assert!(ad9849.legal_positions(Edge::Shd).eq((0..=27).chain([47])));
    assert!(ad9849.legal_positions(Edge::H1Rise).eq(0..48));

    let message = "SHP-to-SHD spacing is 12.5 ns; allowed: 13 ns to 32.638 ns";
    assert_eq!(refusal(builder().edge(Edge::Shp, 30)), message);
    assert!(builder().edge(Edge::Shp, 30).edge(Edge::Shd, 1).build().is_ok(), "judged together");
    assert!(frames_of(255, |afe| afe.set_edge(Edge::Shp, 30).send().unwrap_err()).is_empty());
}

#[test]
fn a_new_config_brings_its_pixel_clock() {
    frames_of(255, |afe| {
        afe.set_config(&Config::builder(Hertz::mhz(10)).build().unwrap()).send().unwrap();
        assert_eq!(afe.set_edge(Edge::Shp, 36).send(), Ok(Picos::ns(75)));
    });
}

#[test]
fn drive_takes_the_nearest_step() {
    let drive = |microamps| builder().drive(Output::H2, Microamps::new(microamps));
    assert_eq!(
        [0, 1750, 5249, 14_000, 24_500].map(|current| registers(drive(current))[&0xE9]),
        [0, 1, 1, 4, 7]
    );
    assert_eq!(refusal(drive(24_501)), "drive current is 24.501 mA; allowed: 0 mA to 24.5 mA");
    assert!([1, 1749, u32::MAX].iter().all(|&current| drive(current).build().is_err()));
    assert_eq!(refusal(builder().drive_code(Output::Rg, 8)), "drive code is 8; allowed: 0 to 7");
    frames_of(255, |afe| {
        assert_eq!(afe.set_drive(Output::Rg, Microamps::ma(17)).send(), Ok(Microamps::new(17_500)));
    });
}

#[test]
fn a_raw_code_in_a_gap_reads_as_the_position_before_it() {
    frames_of(u8::MAX, |afe| {
        for (code, position) in [(12, 11), (31, 23), (60, 47)] {
            afe.write_register(0xE6, code).send().unwrap();
            assert_eq!(afe.config().edge(Edge::H1Rise), position);
        }
    });
}
