//! "Horizontal Clamping and Blanking".

use ad984x::*;

use crate::bus::*;

/// The address of each block's `dir`, and of its first sequence.
const CLPDM: (u8, u8) = (0x64, 0x66);
const CLPOB: (u8, u8) = (0x84, 0x86);
const HBLK: (u8, u8) = (0xA4, 0xA7);
const PBLK: (u8, u8) = (0xC5, 0xC7);
const NONE: u16 = 4095;

/// For each region that starts: its first line, and the polarity and toggles that it points to.
fn regions(builder: Builder<Ad9849>, (dir, sequences): (u8, u8)) -> Vec<[u16; 4]> {
    let words = registers(builder);
    let wide = |low: u8| u16::from(words[&low]) + 64 * u16::from(words[&(low + 1)]);
    assert_eq!(words[&dir], 0, "internal");
    let mut regions: Vec<[u16; 4]> = Vec::new();
    for region in 0..4 {
        let sptr = sequences + 20 + 3 * region;
        let (line, at) =
            (if region == 0 { 0 } else { wide(sptr - 2) }, sequences + 5 * words[&sptr]);
        let row = [line, words[&at].into(), wide(at + 1), wide(at + 3)];
        if line == NONE {
            assert_eq!(
                row[1..],
                regions[regions.len() - 1][1..],
                "an unused region changes nothing"
            );
        } else {
            regions.push(row);
        }
    }
    regions
}

#[test]
fn pulses_are_active_low_and_unused_toggles_never_come() {
    let shapes = [
        (Pulse::active(14..43), [1, 14, 43]),
        (Pulse::inactive(5..4094), [0, 5, 4094]),
        (Pulse::active_from(1000), [1, 1000, NONE]),
        (Pulse::active_until(70), [0, 70, NONE]),
        (Pulse::NEVER, [1, NONE, NONE]),
        (Pulse::ALWAYS, [0, NONE, NONE]),
    ];
    for (signal, block) in
        [(Signal::ObClamp, CLPOB), (Signal::DummyClamp, CLPDM), (Signal::PreBlank, PBLK)]
    {
        for (pulse, [spol, tog1, tog2]) in shapes {
            assert_eq!(regions(builder().pulse(signal, pulse), block), [[0, spol, tog1, tog2]]);
        }
    }
}

#[test]
fn each_region_points_to_its_own_sequence() {
    let pulses = [(0, 10..20), (1, 30..40), (200, 50..60), (4094, 70..80)];
    let list = pulses.clone().map(|(line, pixels)| (line, Pulse::active(pixels)));
    let expected = pulses.map(|(line, pixels)| [line, 1, pixels.start, pixels.end]);
    for count in 1..=4 {
        let builder = builder().pulse_regions(Signal::PreBlank, &list[..count]);
        assert_eq!(regions(builder, PBLK), expected[..count]);
    }
}

#[test]
fn hblk_masks_h1_at_the_level_of_table_v() {
    let list = [
        (0, Blanking::new(62..397, Level::High)),
        (9, Blanking::new(0..1, Level::Low)),
        (10, Blanking::NEVER),
    ];
    assert_eq!(
        regions(builder().blanking_regions(&list), HBLK),
        [[0, 1, 62, 397], [9, 0, 0, 1], [10, 1, NONE, NONE]]
    );
}

#[test]
fn an_external_signal_has_a_polarity() {
    for (signal, pol) in
        [(Signal::DummyClamp, 0x65), (Signal::ObClamp, 0x85), (Signal::PreBlank, 0xC6)]
    {
        assert_eq!(changes(|c| c.pulse_external(signal, Polarity::ActiveHigh)), [(pol, 1)]);
        let back =
            builder().pulse(signal, Pulse::NEVER).pulse_external(signal, Polarity::ActiveLow);
        assert_eq!(registers(back)[&(pol - 1)], 1);
    }
    assert_eq!(
        changes(|c| c.blanking_external(Polarity::ActiveHigh, Level::Low)),
        [(0xA5, 1), (0xA6, 0)]
    );
}

#[test]
#[allow(clippy::reversed_empty_ranges)]
fn order_and_minimum_widths_are_checked() {
    use Signal::*;
    for (signal, pulse) in [
        (ObClamp, Pulse::active(9..11)),
        (DummyClamp, Pulse::active_until(4)),
        (PreBlank, Pulse::active(4094..4095)),
    ] {
        assert!(builder().pulse(signal, pulse).build().is_ok());
    }
    for (signal, pulse, message) in [
        (ObClamp, Pulse::active(9..10), "CLPOB width[0] is 1 px; allowed: 2 px to 4095 px"),
        (DummyClamp, Pulse::active(9..12), "CLPDM width[0] is 3 px; allowed: 4 px to 4095 px"),
        (DummyClamp, Pulse::active_until(3), "CLPDM width[0] is 3 px; allowed: 4 px to 4095 px"),
        (PreBlank, Pulse::active_until(0), "PBLK width[0] is 0 px; allowed: 1 px to 4095 px"),
        (PreBlank, Pulse::inactive(9..9), "PBLK toggle[0] is 9 px; allowed: 10 px to 4095 px"),
        (ObClamp, Pulse::active(43..14), "CLPOB toggle[0] is 14 px; allowed: 44 px to 4095 px"),
        (ObClamp, Pulse::active(0..4096), "CLPOB toggle[0] is 4096 px; allowed: 1 px to 4095 px"),
        (
            DummyClamp,
            Pulse::active_from(65_535),
            "CLPDM toggle[0] is 65535 px; allowed: 0 px to 4095 px",
        ),
    ] {
        assert_eq!(refusal(builder().pulse(signal, pulse)), message);
    }

    let starting = |lines: &[u16]| {
        let list: Vec<_> = lines.iter().map(|&line| (line, Blanking::NEVER)).collect();
        refusal(builder().blanking_regions(&list))
    };
    assert_eq!(starting(&[]), "number of regions is 0; allowed: 1 to 4");
    assert_eq!(starting(&[0, 1, 2, 3, 4]), "number of regions is 5; allowed: 1 to 4");
    assert_eq!(starting(&[1]), "first line of region[0] is 1; allowed: 0");
    assert_eq!(starting(&[0, 7, 7]), "first line of region[2] is 7; allowed: 8 to 4095");
    assert_eq!(starting(&[0, 4096]), "first line of region[1] is 4096; allowed: 1 to 4095");
    assert!(builder().pulse_regions(ObClamp, &[]).build().is_err());
}

#[test]
fn a_ccd_layout_gives_all_four_signals() {
    // Dummy pixels at 100, black at 128, active at 130, black at 770; the line ends at 810.
    let ccd = CcdLayout::new(640, 480, 0..100, Level::Low).dummy_pixels(28).black_pixels(2, 40);
    let builder = builder().ccd_layout(ccd.dummy_lines(5).black_lines(10, 2));
    let off = |line, spol| [line, spol, NONE, NONE];
    assert_eq!(regions(builder, HBLK), [[0, 0, 0, 100]]);
    assert_eq!(
        regions(builder, CLPOB),
        [off(0, 1), [5, 1, 128, 810], [15, 1, 770, 810], off(497, 1)]
    );
    assert_eq!(regions(builder, PBLK), [off(0, 0), [5, 1, 0, 100], [15, 1, 0, 100], off(497, 0)]);
    assert_eq!(
        regions(builder, CLPDM),
        [off(0, 1), [5, 1, 770, 810], [15, 1, 770, 810], off(497, 1)]
    );
    let on_dummy = builder.ccd_layout(ccd.clamp_dummy_pixels());
    assert!(regions(on_dummy, CLPDM).iter().all(|region| region[1..] == [1, 100, 128]));
}

#[test]
fn a_ccd_layout_clamps_on_the_longest_black_run() {
    let first_region = |wrapped, dummy, leading, trailing, block| {
        let ccd = CcdLayout::new(600, 400, wrapped..100, Level::High);
        regions(
            builder().ccd_layout(ccd.dummy_pixels(dummy).black_pixels(leading, trailing)),
            block,
        )
        .into_iter()
        .find(|region| region[2] != NONE)
        .unwrap()
    };
    assert_eq!(first_region(0, 4, 30, 20, CLPOB), [0, 1, 104, 134]);
    assert_eq!(first_region(0, 4, 20, 20, CLPOB), [0, 1, 104, 124], "a tie goes to the leading");
    assert_eq!(first_region(15, 4, 10, 40, CLPOB), [0, 1, 714, 739]);
    assert_eq!(first_region(25, 4, 10, 40, CLPOB), [1, 1, 0, 25], "a line later");
    assert_eq!(first_region(25, 4, 10, 40, PBLK), [0, 1, 25, 100]);
    assert_eq!(first_region(0, 4, 0, 3, CLPDM), [0, 1, 100, 104], "too few black pixels");
    assert_eq!(first_region(0, 3, 0, 20, CLPDM), [0, 1, 703, 723]);
}

#[test]
fn a_ccd_layout_that_cannot_work_is_refused() {
    let ccd = |pixels, lines, start| {
        CcdLayout::new(pixels, lines, start..100, Level::High).black_pixels(0, 20)
    };
    assert!(builder().ccd_layout(ccd(3985, 4095, 10)).build().is_ok());
    assert!(builder().ccd_layout(ccd(9, 4095, 20)).build().is_ok());
    assert!(builder().ccd_layout(ccd(9, 1, 20).dummy_lines(4094)).build().is_ok());
    for (ccd, message) in [
        (ccd(3986, 9, 10), "line length is 4096 px; allowed: 1 px to 4095 px"),
        (
            ccd(9, 4090, 0).dummy_lines(1).black_lines(2, 3),
            "field length is 4096 lines; allowed: 1 line to 4095 lines",
        ),
        (ccd(9, 9, 30), "blanking start is 30 px; allowed: 0 px to 29 px"),
        (
            ccd(9, 9, 0).dummy_pixels(3).clamp_dummy_pixels(),
            "run of dummy pixels is 3 px; allowed: 4 px to 4095 px",
        ),
        (ccd(0, 9, 0), "active width is 0 px; allowed: 1 px to 4095 px"),
        (ccd(9, 0, 0), "active height is 0 lines; allowed: 1 line to 4095 lines"),
        (ccd(9, 9, 100), "HBLK toggle is 100 px; allowed: 101 px to 4095 px"),
        (
            ccd(9, 9, 0).black_pixels(0, 0),
            "longest run of black pixels is 0 px; allowed: 2 px to 4095 px",
        ),
    ] {
        assert_eq!(refusal(builder().ccd_layout(ccd)), message);
    }
    let most = u16::MAX;
    let huge = ccd(4095, 4095, 0)
        .dummy_pixels(most)
        .black_pixels(most, most)
        .dummy_lines(most)
        .black_lines(most, most);
    assert!(builder().ccd_layout(huge).build().is_err());
}
