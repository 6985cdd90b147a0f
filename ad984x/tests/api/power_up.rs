//! The "Recommended Power-Up Sequence" and the "Complete Register Listing".

use ad984x::*;

use crate::bus::*;

/// The first address of each run in the listing, and its default values.
#[rustfmt::skip]
const LISTING: [(u8, &[u8]); 8] = [
    (0x00, &[0x00, 0x00, 0x16, 0x02, 0x00, 0x02, 0x00, 0x00, 0x00, 0x00, 0x00]),
    (0x16, &[0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x01, 0x00]),
    (0x26, &[0x00]),
    (0x64, &[
        0x01, 0x00, 0x01, 0x2C, 0x00, 0x35, 0x00, 0x01, 0x3E, 0x02, 0x16, 0x03, 0x00, 0x3F, 0x3F, 0x3F,
        0x3F, 0x01, 0x3F, 0x3F, 0x3F, 0x3F, 0x00, 0x3F, 0x3F, 0x00, 0x3F, 0x3F, 0x00, 0x3F, 0x3F, 0x00,
    ]),
    (0x84, &[
        0x01, 0x00, 0x01, 0x0E, 0x00, 0x2B, 0x00, 0x01, 0x2B, 0x06, 0x3F, 0x3F, 0x00, 0x3F, 0x3F, 0x3F,
        0x3F, 0x01, 0x3F, 0x3F, 0x3F, 0x3F, 0x03, 0x01, 0x00, 0x01, 0x02, 0x00, 0x00, 0x37, 0x03, 0x03,
    ]),
    (0xA4, &[
        0x01, 0x00, 0x01, 0x01, 0x3E, 0x00, 0x0D, 0x06, 0x01, 0x38, 0x00, 0x3C, 0x02, 0x00, 0x3F, 0x3F,
        0x3F, 0x3F, 0x01, 0x3F, 0x3F, 0x3F, 0x3F, 0x00, 0x3F, 0x3F, 0x00, 0x3F, 0x3F, 0x00, 0x3F, 0x3F,
        0x00,
    ]),
    (0xC5, &[
        0x01, 0x00, 0x01, 0x3D, 0x00, 0x2A, 0x06, 0x00, 0x2A, 0x06, 0x3F, 0x3F, 0x00, 0x3F, 0x3F, 0x3F,
        0x3F, 0x01, 0x3F, 0x3F, 0x3F, 0x3F, 0x02, 0x01, 0x00, 0x01, 0x02, 0x00, 0x00, 0x37, 0x03, 0x02,
    ]),
    (0xE5, &[0x00, 0x00, 0x20, 0x03, 0x03, 0x03, 0x03, 0x00, 0x00, 0x10, 0x02, 0x24, 0x00]),
];

#[test]
fn the_defaults_are_the_reset_values_but_for_what_a_running_chip_needs() {
    let mut listing: std::collections::BTreeMap<u8, u8> =
        LISTING.iter().flat_map(|&(first, run)| (first..).zip(run.iter().copied())).collect();
    // The test bit that "should be set high", OUT_CONT and TGCORE_RSTB.
    listing.extend([(0x00, 0x10), (0x16, 1), (0x26, 1)]);
    assert_eq!(registers(builder()), listing);
    assert_eq!(registers(Config::<Ad9848>::builder(Hertz::mhz(20))), listing);
}

#[test]
fn the_steps_come_in_the_datasheets_order() {
    let mut decoder = Decoder::default();
    Driver::new(&mut decoder, builder().build().unwrap()).power_up().send().unwrap();
    let writes = decoder.frames.concat();
    assert_eq!(writes[..3], [(0x26, 0), (0x26, 1), (0x19, 1)]);
    assert_eq!(writes[writes.len() - 4..], [(0x16, 1), (0x17, 0), (0x18, 0), (0x19, 0)]);
    assert_eq!(writes.len(), 164 + 2, "each address once, and the two controls twice");
}

#[test]
fn the_first_send_is_a_power_up_whatever_the_call() {
    let mut decoder = Decoder::default();
    let mut afe = Driver::new(&mut decoder, builder().build().unwrap());
    assert!(!afe.is_synced());
    afe.set_gain_code(1).send().unwrap();
    assert!(afe.is_synced());
    assert_eq!(afe.release().frames.concat().len(), 166);
    assert_eq!(frames_of(255, |afe| afe.power_up().send()).concat().len(), 166);
}

const CONFIG: Config<Ad9849> = checked!(Config::builder(Hertz::mhz(24)).gain_code(600).build());

#[test]
fn a_stream_is_what_the_driver_sends() {
    for (stream, cap) in [
        (stream!(CONFIG), 255),
        (stream!(CONFIG, max_burst = 1), 1),
        (stream!(CONFIG, max_burst = 6), 6),
    ] {
        let limits = Some(Limits::WHOLE_BYTES.with_max_burst(cap.try_into().unwrap()));
        let [mut by_stream, mut by_driver] =
            [(); 2].map(|()| Decoder { limits, ..Decoder::default() });
        stream.send(&mut by_stream).unwrap();
        Driver::new(&mut by_driver, CONFIG).power_up().send().unwrap();
        assert_eq!(by_stream.frames, by_driver.frames);
    }
}

#[test]
fn a_stream_refuses_a_transport_that_cannot_carry_it() {
    let mut spi = Spi::new(expect(&[])).with_max_burst(81.try_into().unwrap());
    let error = stream!(CONFIG).send(&mut spi).unwrap_err();
    assert_eq!(error.to_string(), "the stream's longest burst is 82; allowed: 1 to 81");
    spi.release().done();
}

#[test]
fn a_script_keeps_its_order_and_joins_what_it_safely_can() {
    let frames = |writes: &[(u16, u16)], cap: u8| {
        let limits = Some(Limits::WHOLE_BYTES.with_max_burst(cap.try_into().unwrap()));
        let mut decoder = Decoder { limits, ..Decoder::default() };
        Script::new::<Ad9848>(writes).unwrap().send(&mut decoder).unwrap();
        decoder.frames
    };
    let writes = [(9, 1), (7, 2), (8, 3), (9, 63), (255, 5)];
    assert_eq!(
        frames(&writes, 255),
        [vec![(9, 1)], vec![(7, 2), (8, 3)], vec![(9, 63)], vec![(255, 5)]]
    );
    assert_eq!(frames(&writes, 1).len(), 5);

    let everything: Vec<_> = (0..256).map(|address| (address, 63)).collect();
    assert_eq!(frames(&everything, 255).iter().map(Vec::len).collect::<Vec<_>>(), [82, 82, 82, 10]);
}

#[test]
fn a_script_refuses_a_word_that_does_not_fit() {
    let refusal = |write| Script::new::<Ad9849>(&[(0, 0), write]).unwrap_err().to_string();
    assert_eq!(refusal((256, 0)), "script address[1] is 256; allowed: 0 to 255");
    assert_eq!(refusal((0, 64)), "script data[1] is 64; allowed: 0 to 63");
}

#[test]
fn the_driver_fits_in_256_bytes() {
    assert!(size_of::<Driver<Ad9849, Spi<&mut ()>>>() <= 256);
}

#[test]
fn raw_words_lie_over_the_settings_but_never_hold_a_command() {
    const BUILDER: Builder<Ad9849> = Config::builder(Hertz::mhz(30));
    const RAW: Config<Ad9849> = checked!(BUILDER.build_with_raw(&[(0xF0, 0x3B)]));
    assert_eq!((RAW.edge(Edge::Shp), RAW.edge(Edge::Shd)), (47, 0));
    for word in [(0x0B, 0), (0x19, 1), (0x1E, 1), (0x26, 1), (0xE8, 8)] {
        assert!(BUILDER.build_with_raw(&[word]).is_err(), "{word:?}");
    }
    assert!(BUILDER.edge(Edge::Shp, 47).build_with_raw(&[(0xF0, 0x24)]).is_err());
}
