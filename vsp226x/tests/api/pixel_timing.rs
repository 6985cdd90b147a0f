//! The pixel-rate clocks: delays, phase and routing.

use vsp226x::*;

use crate::bus::*;

/// "High-Speed Clock Timing Adjustable Range" at 25 MHz: MIN, STD and MAX in picoseconds. Then the
/// register with its other bits on a VSP2264, and the codes of those three.
const RANGES: [(Edge, [i32; 3], Word, [u16; 3]); 6] = [
    (Edge::RFall, [8200, 10_000, 14_800], (0x11, 0), [0b00011, 0, 0b11100]),
    (Edge::Shp, [15_200, 20_000, 24_200], (0x12, 0x100), [0, 8, 15]),
    (Edge::Shd, [35_200, 40_000, 44_200], (0x14, 0x100), [0, 8, 15]),
    (Edge::H1, [-4200, 0, 4800], (0x0C, 0), [0, 7, 15]),
    (Edge::H2, [15_800, 20_000, 24_800], (0x0F, 0), [0, 7, 15]),
    (Edge::Adcck, [3600, 6000, 12_600], (0x16, 0x100), [0, 4, 15]),
];

#[test]
fn each_edge_spans_the_adjustable_range_and_no_more() {
    for (edge, times @ [min, typical, max], (address, rest), codes) in RANGES {
        let (mut afe, bus) = running(vsp2264());
        for (time, code) in times.into_iter().zip(codes) {
            let offset = Picos::new(time - typical);
            assert_eq!(afe.set_edge_offset(edge, offset).send(), Ok(offset));
            assert_eq!(bus.take(), [(address, rest + code)]);
            assert_eq!(afe.config().edge_code(edge), code);
        }
        for offset in [i32::MIN, min - typical - 1, max - typical + 1, i32::MAX] {
            let error = afe.set_edge_offset(edge, Picos::new(offset)).queue().unwrap_err();
            assert_eq!(error.allowed(), Some((min - typical).into()..=(max - typical).into()));
        }
        let too_high = if edge == Edge::RFall { 32 } else { 16 };
        assert!(
            afe.set_edge_code(edge, too_high).queue().is_err()
                && afe.set_edge_code(edge, 255).queue().is_err()
        );
    }
}

#[test]
fn a_delay_goes_to_the_nearest_600_ps() {
    let (mut afe, _) = running(vsp2265());
    for code in 0..15 {
        let offset = 600 * (i32::from(code) - 8);
        assert_eq!(afe.set_edge_code(Edge::Shp, code).send(), Ok(Picos::new(offset)));
        let mut nearest =
            |ps| afe.set_edge_offset(Edge::Shp, Picos::new(ps)).queue().unwrap().get();
        assert_eq!([nearest(offset + 300), nearest(offset + 301)], [offset, offset + 600]);
    }
}

#[test]
fn the_r_codes_are_out_of_order_and_have_ignored_bits() {
    let (mut afe, _) = running(vsp2265());
    let shorter = [(0b00011, -1800), (0b00010, -1200), (0b00001, -600), (0b00000, 0)];
    let longer = [(0b10000, 1200), (0b10100, 2400), (0b11000, 3600), (0b11100, 4800)];
    for (widths, ignored) in [(shorter, 0b01100), (longer, 0b00011)] {
        for (code, offset) in widths.map(|(code, ps)| (code, Picos::new(ps))) {
            assert_eq!(afe.set_edge_code(Edge::RFall, code + ignored).queue(), Ok(offset));
            assert_eq!(afe.set_edge_offset(Edge::RFall, offset).queue(), Ok(offset));
            assert_eq!(afe.config().edge_code(Edge::RFall), code);
        }
    }
    let nearest = [600, 601].map(|ps| afe.set_edge_offset(Edge::RFall, Picos::new(ps)).queue());
    assert_eq!(nearest, [Ok(Picos::new(0)), Ok(Picos::new(1200))]);
}

#[test]
fn each_part_has_the_adc_phase_in_its_own_place() {
    for (phase, code) in [(AdcPhase::Deg0, 0), (AdcPhase::Deg180, 2), (AdcPhase::Deg270, 3)] {
        assert_eq!(changes(vsp2264(), |c| c.adc_phase(phase)), [(0x17, code << 8)]);
        assert_eq!(changes(vsp2265(), |c| c.adc_phase(phase)), [(0x16, 0x104 + (code << 4))]);
    }
    assert_eq!(changes(vsp2265(), |c| c.adc_phase(AdcPhase::Deg90)), []);
}

#[test]
fn a_clock_is_internal_monitored_or_external() {
    use Routing::*;
    let clocks = [
        (Clock::SHP, 0x12, 8),
        (Clock::SHD, 0x14, 8),
        (Clock::ADCCK, 0x16, 0x14),
        (Clock::H1, 0x0C, 7),
    ];
    for (clock, address, delay) in clocks {
        let sent =
            [Internal, Monitored, External].map(|to| changes(vsp2265(), |c| c.routing(clock, to)));
        assert_eq!(sent, [vec![], vec![(address, delay)], vec![(address, 0x300 + delay)]]);
    }
    // Section 3.1.15 has 1 for "monitor", unlike the rest.
    let sent =
        [Internal, Monitored, External].map(|to| changes(vsp2265(), |c| c.routing(Clock::R, to)));
    assert_eq!(sent, [vec![(0x10, 0)], vec![], vec![(0x10, 0x200)]]);
    assert_eq!(changes(vsp2264(), |c| c.routing(Clock::ADCCK, External)), [(0x16, 0x304)]);
    assert_eq!(changes(vsp2265(), |c| c.h2_external(true)), [(0x0E, 0x200)]);
}

#[test]
fn the_test_register_routes_the_shared_pins() {
    use TestPins::*;
    for (signal, bit) in [(Signal::DummyClamp, 5), (Signal::PreBlank, 3), (Signal::ObClamp, 1)] {
        assert_eq!(changes(vsp2264(), |c| c.signal_external(signal, true)), [(0x18, 1 << bit)]);
    }
    for (pins, code) in
        [(ShpAndShd, 0b001), (ObClampAndDummyClamp, 0b110), (PreBlankAndDummyClamp, 0b111)]
    {
        assert_eq!(changes(vsp2264(), |c| c.test_pins(pins)), [(0x18, code << 7)]);
        assert_eq!(changes(vsp2264().test_pins(pins), |c| c.test_pins(Open)), [(0x18, 0)]);
    }
    assert_eq!(changes(vsp2265(), |c| c.test_pin_1(TestPin1::H2)), [(0x18, 1 << 6)]);
    assert_eq!(changes(vsp2265(), |c| c.test_pin_1(TestPin1::R)), []);
}
