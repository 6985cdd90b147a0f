//! The reset values, the frame, the parts' figures and raw writes.

use std::collections::BTreeMap;

use embedded_hal::spi::MODE_0;
use embedded_hal_mock::eh1::spi::{Mock, Transaction};
use vsp226x::*;

use crate::bus::*;

/// Whole frames, from each data manual's defaults. 0x04, 0x05 and 0x0A come last.
const VSP2264: [u16; 17] = [
    0x0100, 0x0480, 0x0C00, 0x1DD9, 0x200C, 0x2400, 0x3007, 0x3C07, 0x4400, 0x4908, 0x5108, 0x5904,
    0x5D00, 0x6000, 0x1074, 0x1410, 0x2800,
];
const VSP2265: [u16; 20] = [
    0x0100, 0x0480, 0x0C00, 0x1800, 0x1DD9, 0x2008, 0x2400, 0x2C00, 0x3107, 0x3800, 0x3C07, 0x4100,
    0x4400, 0x4908, 0x5108, 0x5914, 0x6000, 0x1024, 0x1410, 0x2800,
];

const FIELD: FieldTiming = FieldTiming::new(1000, Nanos::us(100));

fn assert_sends<P: Vsp226x>(config: Config<P>, stream: Stream, frames: &[u16]) {
    let transactions = frames.iter().chain(frames).flat_map(|frame| {
        let write = Transaction::write_vec(frame.to_be_bytes().into());
        [Transaction::transaction_start(), write, Transaction::transaction_end()]
    });
    let mut afe = Driver::new(Spi::new(Mock::new(&transactions.collect::<Vec<_>>())), config);
    afe.power_up().send().unwrap();
    assert_eq!(afe.config(), config);
    let mut transport = afe.release();
    stream.send(&mut transport).unwrap();
    transport.release().done();
}

#[test]
fn the_driver_and_the_stream_write_every_reset_value() {
    const A: Config<Vsp2264> = checked!(Config::builder(Hertz::mhz(25), FIELD).build());
    const B: Config<Vsp2265> = checked!(Config::builder(Hertz::mhz(12), FIELD).build());
    assert_sends(A, stream!(A), &VSP2264);
    assert_sends(B, stream!(B), &VSP2265);
    assert_eq!((A.pixel_clock(), A.field_timing()), (Hertz::mhz(25), FIELD));
    assert_eq!((FIELD.lines(), FIELD.line_time()), (1000, Nanos::us(100)));
}

#[test]
fn the_parts_have_their_data_manuals_figures() {
    assert_eq!((Vsp2264::NAME, Vsp2264::ADC_BITS), ("VSP2264", 12));
    assert_eq!((Vsp2265::NAME, Vsp2265::ADC_BITS), ("VSP2265", 10));
    assert_eq!((Vsp2264::SPI_MODE, Vsp2264::MAX_SPI_CLOCK), (MODE_0, Hertz::mhz(10)));
    assert_eq!(Vsp2265::WAKE_TIME, Nanos::ms(300));
    assert!(Script::new::<Vsp2265>(&[(63, 1023)]).is_ok());
    assert!(Script::new::<Vsp2265>(&[(64, 0)]).is_err());
    assert!(Script::new::<Vsp2265>(&[(0, 1024)]).is_err());
}

#[test]
fn the_pixel_clock_is_12_to_25_mhz() {
    let at = |hertz| Config::<Vsp2265>::builder(Hertz::new(hertz), FIELD).exposure(Nanos::ms(1));
    assert_eq!(refusal(at(25_000_001)), "pixel clock is 25.000001 MHz; allowed: 12 MHz to 25 MHz");
    for hertz in [0, 11_999_999, u32::MAX] {
        assert!(refusal(at(hertz)).starts_with("pixel clock"));
    }
}

#[test]
fn a_field_has_more_than_90_lines_and_fits_the_counters() {
    let field = |lines, nanos| {
        let field = FieldTiming::new(lines, Nanos::new(nanos));
        vsp2264().field_timing(field).exposure(Nanos::new(nanos).max(Nanos::ms(1))).shutter_count(0)
    };
    assert!(field(91, 100_000).build().is_ok() && field(2047, 204_750).build().is_ok());
    assert!(field(2047, 1000).build().is_ok());
    assert_eq!(
        refusal(field(90, 100_000)),
        "field length is 90 lines; allowed: 91 lines to 2047 lines"
    );
    // 4095 pixels at 20 MHz.
    assert_eq!(refusal(field(91, 204_751)), "line time is 204.751 us; allowed: 1 us to 204.75 us");
    for (lines, nanos) in [(2048, 1000), (91, 999), (0, 0), (u16::MAX, u32::MAX), (91, u32::MAX)] {
        assert!(field(lines, nanos).build().is_err());
    }
}

#[test]
fn the_first_refusal_is_the_one_reported() {
    assert_eq!(
        refusal(vsp2264().gain_code(1024).black_level_code(16)),
        "gain code is 1024; allowed: 0 to 1023"
    );
}

#[test]
fn a_raw_write_goes_to_any_documented_register_and_is_kept() {
    fn check<P: Vsp226x>(frames: &[u16]) {
        let (mut afe, bus) = running(with_lines::<P>(1000));
        for address in (0..70).chain([256, u16::MAX]) {
            let is_documented = frames.iter().any(|frame| frame >> 10 == address);
            for _ in 0..2 {
                assert_eq!(afe.write_register(address, 1023).send().is_ok(), is_documented);
                assert_eq!(bus.take(), Vec::from_iter(is_documented.then_some((address, 1023))));
            }
        }
        assert_eq!(refused(afe.write_register(2, 0)), "address is 0x2: reserved");
        assert_eq!(
            refused(afe.write_register(1, 1024)),
            "register data is 1024; allowed: 0 to 1023"
        );
        afe.power_up().send().unwrap();
        let chip = BTreeMap::from_iter(bus.take());
        // All but STILL, which is a command.
        let kept = |frame: &u16| (frame >> 10, if frame >> 10 == 0x05 { 1023 - 4 } else { 1023 });
        assert_eq!(chip, frames.iter().map(kept).collect());
        // The getters and checks cope with a chip full of ones.
        assert_eq!(afe.config().exposure_lines(), 0);
        assert!(refusal(afe.config().to_builder()).starts_with("shutter count"));
    }
    check::<Vsp2264>(&VSP2264);
    check::<Vsp2265>(&VSP2265);
}

#[test]
fn raw_words_lie_over_the_settings_but_never_hold_a_command() {
    const BUILDER: Builder<Vsp2265> = Config::builder(Hertz::mhz(18), FIELD);
    const RAW: Config<Vsp2265> = checked!(BUILDER.build_with_raw(&[(0x07, 1000)]));
    assert_eq!(RAW.shutter_count(), 1000);
    for word in [(0x02, 0), (0x17, 0), (0x01, 0x400), (0x05, 0b1_0100)] {
        assert!(BUILDER.build_with_raw(&[word]).is_err(), "{word:?}");
    }
    assert!(BUILDER.shutter_count(1000).build_with_raw(&[(0x07, 5)]).is_err());
}
