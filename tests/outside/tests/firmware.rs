//! The firmware against a mock, for its bytes, and against the chip model, for its effect.

use afe_sim::{Bench, BusError, Fault, Moment, PartId};
use embedded_hal_mock::eh1::spi::{Mock, Transaction};
use outside::Camera;
use tlv990::{Error, Gain, Lsb};

/// 40 LSB over black, where the target is 400: 20 dB short.
const DIM: Lsb = Lsb::new(72);
/// The code nearest to 20 dB, at 0.045 dB a step.
const CODE: u16 = 444;
const GAIN: Gain = Gain::from_millidb(45 * CODE as i32);

/// The datasheet's defaults by address, but for a black level of 32.
const POWER_UP: [(u16, u16); 14] = [
    (0x0, 0),
    (0x1, 0),
    (0x2, 0),
    (0x3, 0),
    (0x4, 0),
    (0x5, 0),
    (0x6, 32),
    (0x7, 0b11),
    (0x8, 0b1),
    (0xA, 0b111), // 1/128, which the table of weights marks as the default
    (0xB, 0),
    (0xC, 0),
    (0xD, 0),
    (0xE, 0b01_1000_0000),
];

fn frame((address, data): (u16, u16)) -> [Transaction<u8>; 3] {
    let write = Transaction::write_vec((address << 10 | data).to_be_bytes().into());
    [Transaction::transaction_start(), write, Transaction::transaction_end()]
}

#[test]
fn a_dim_field_costs_one_word() {
    let expected: Vec<_> = POWER_UP.into_iter().chain([(0x1, CODE)]).flat_map(frame).collect();
    let mut spi = Mock::new(&expected);

    let mut camera = Camera::start(&mut spi).unwrap();
    assert_eq!(camera.end_of_field(DIM), Ok(GAIN));
    spi.done();
}

#[test]
fn a_field_at_black_is_refused_and_sends_nothing() {
    let bench = Bench::new(PartId::Tlv990);
    let mut camera = Camera::start(bench.spi()).unwrap();
    let frames = bench.frames();

    assert!(matches!(camera.end_of_field(Lsb::new(32)), Err(Error::Invalid(_))));
    assert_eq!(bench.frames(), frames);
}

#[test]
fn the_next_field_mends_a_bus_failure() {
    let bench = Bench::new(PartId::Tlv990);
    let mut camera = Camera::start(bench.spi()).unwrap();

    bench.inject(0, Fault::Fail(Moment::During(9)));
    assert_eq!(camera.end_of_field(DIM), Err(Error::Bus(BusError::Injected)));
    assert_eq!(bench.chip().active("PGA gain"), Some(0));

    // The picture is still dim, but the 20 dB must not be added twice.
    assert_eq!(camera.end_of_field(DIM), Ok(GAIN));
    assert_eq!(bench.chip().active("PGA gain"), Some(CODE.into()));
    assert_eq!(bench.chip().black_level(), Some(32.0));
}
