//! "Precision Timing High Speed Timing Generation".

use ad989x::*;

use crate::bus::*;

#[test]
fn each_edge_has_its_register_and_the_coding_of_table_ii() {
    let edges = [
        (Edge::H1Rise, 11, "H1POSLOC=11"),
        (Edge::H1Fall, 12, "H1NEGLOC=16"),
        (Edge::H3Rise, 23, "H3POSLOC=27"),
        (Edge::H3Fall, 24, "H3NEGLOC=32"),
        (Edge::RgRise, 35, "RGPOSLOC=43"),
        (Edge::RgFall, 36, "RGNEGLOC=48"),
        (Edge::Shp, 47, "SHPPOSLOC=59"),
        (Edge::Shd, 0, "SHDPOSLOC=0"),
        (Edge::DataOut, 13, "DOUTPHASE=17"),
        (Edge::HRise, 1, "H1POSLOC=1 H3POSLOC=1"),
        (Edge::HFall, 25, "H1NEGLOC=33 H3NEGLOC=33"),
    ];
    for (edge, position, expected) in edges {
        assert_eq!(changes(|c| c.edge(edge, position)), expected);
        assert_eq!(builder().edge(edge, position).build().unwrap().edge(edge), Ok(position));
    }
    assert_eq!(refusal(builder().edge(Edge::Shp, 48)), "edge position is 48; allowed: 0 to 47");
}

#[test]
fn edges_are_set_live_by_position_or_time() {
    // At 20 MHz a position is 50 ns / 48.
    let (mut afe, sent) = running(Config::builder(Hertz::mhz(20), &FULL));
    assert_eq!(afe.set_edge(Edge::RgFall, 12).send(), Ok(Picos::new(12_500)));
    assert_eq!(afe.set_edge_time(Edge::RgFall, Picos::new(25_400)).send(), Ok(Picos::ns(25)));
    assert!(afe.set_edge_time(Edge::RgFall, Picos::ns(51)).send().is_err());
    let at = address(&FULL, "RGNEGLOC");
    assert_eq!(sent.writes(), [(at, 16), (at, 32)]);
    assert_eq!(afe.config().pixel_clock(), Hertz::mhz(20));
}

#[test]
fn shd_keeps_its_distance_from_shp() {
    // 13 ns is 18.7 positions at 30 MHz.
    let config = builder().edge(Edge::Shp, 0).build().unwrap();
    assert!(config.legal_positions(Edge::Shd).eq(19..48));
    assert_eq!(
        refusal(config.to_builder().edge(Edge::Shd, 18)),
        "SHP-to-SHD spacing is 12.5 ns; allowed: 13 ns to 32.638 ns"
    );
}

#[test]
fn drives_go_in_steps_of_3_5_ma() {
    let (mut afe, sent) = running(on(&SHIPPED));
    let outputs = [Output::H1, Output::H2, Output::H3, Output::H4, Output::Rg];
    for (output, ma) in outputs.into_iter().zip([0, 4, 7, 14, 24]) {
        afe.set_drive(output, Microamps::ma(ma)).send().unwrap();
    }
    assert_eq!(sent.writes(), [(0x0E1, 0), (0x0E2, 1), (0x0E3, 2), (0x0E4, 4), (0x0E8, 7)]);
    assert_eq!(afe.config().drive(Output::Rg), Ok(Microamps::new(24_500)));
    assert_sends(builder().drive(Output::Rg, Microamps::new(1750)), "RGDRV=1");
    assert_eq!(
        refusal(builder().drive(Output::Rg, Microamps::new(1749))),
        "drive current is 1.749 mA: it would round to 0, which three-states the pin"
    );
    assert!(builder().drive_code(Output::H1, 8).build().is_err());
}

#[test]
fn the_output_delay_has_four_steps_to_12_ns() {
    use OutputDelay::*;
    for (code, delay) in [Ns0, Ns4, Ns8, Ns12].into_iter().enumerate() {
        assert_sends(builder().output_delay(delay), &format!("DOUT_DELAY={code}"));
    }
}

#[test]
fn each_switch_has_its_register() {
    assert_eq!(changes(|c| c.h1_inverted(true).h3_inverted(false)), "H1POL=1 H3POL=0");
    assert_eq!(changes(|c| c.rg_inverted(true)), "RGPOL=1");
    assert_eq!(
        changes(|c| c.data_clock_fixed(true).clock_divided(false)),
        "CLIDIVIDE=0 DCLKMODE=1"
    );
    assert_eq!(
        changes(|c| c.sync_polarity_bit(Level::Low).sync_suspends_clocks(true)),
        "SYNCPOL=0 SYNCSUSPEND=1"
    );
}
