//! Exact bytes and pin changes, worked out by hand from the frame format.

use ad984x::*;
use embedded_hal_mock::eh1::MockError;
use embedded_hal_mock::eh1::delay::{CheckedDelay, Transaction as Wait};
use embedded_hal_mock::eh1::digital::{Mock as Pin, State, Transaction as Set};
use embedded_hal_mock::eh1::spi::{Mock, Transaction};

use crate::bus::*;

/// Address 0x02 and the words 0x18 and 0x09, each LSB first: 01000000 000110 100100 0000.
const GAIN_600: &[u8] = &[0x40, 0x1A, 0x40];
const SET_GAIN_600: Script<'_> = checked!(Script::new::<Ad9849>(&[(0x02, 0x18), (0x03, 0x09)]));

/// The frames of a power-up with the defaults.
#[rustfmt::skip]
fn power_up() -> Vec<Vec<u8>> {
    let bits = |value: u8, width| (0..width).map(move |bit| value >> bit & 1);
    let burst = |first: u8, words: u8| {
        let listing = registers(builder());
        let mut frame: Vec<u8> = bits(first, 8).chain((0..words).flat_map(|i| bits(listing[&(first + i)], 6))).collect();
        frame.resize(frame.len().next_multiple_of(8), 0);
        frame.chunks(8).map(|byte| byte.iter().fold(0, |sum, bit| 2 * sum + bit)).collect()
    };
    vec![
        vec![0x64, 0x00],                                     // 0x26 = 0
        vec![0x64, 0x80],                                     // 0x26 = 1
        vec![0x98, 0x80],                                     // 0x19 = 1
        vec![0x58, 0x00, 0x00, 0x00, 0x80, 0x00],             // 0x1A to 0x1F
        burst(0x64, 82),                                      // As many as 63 bytes hold
        burst(0xB6, 60),
        vec![0x00, 0x08, 0x06, 0x90, 0x01, 0, 0, 0, 0],       // 0x00 to 0x09
        vec![0x50, 0x00],                                     // 0x0A
        vec![0x68, 0x80],                                     // 0x16 = 1
        vec![0xE8, 0x00, 0x00],                               // 0x17 and 0x18
        vec![0x98, 0x00],                                     // 0x19 = 0
    ]
}

#[test]
fn power_up_and_a_gain_over_an_spi_device() {
    let power_up = power_up();
    assert_eq!(power_up.concat().len() * 8, 1112);
    let frames: Vec<&[u8]> = power_up.iter().map(Vec::as_slice).chain([GAIN_600]).collect();
    let mut afe = Driver::new(Spi::new(expect(&frames)), builder().build().unwrap());
    afe.power_up().send().unwrap();
    afe.set_gain_code(600).send().unwrap();
    afe.release().release().done();
}

#[test]
fn a_capped_device_gets_one_word_a_frame() {
    let mut spi =
        Spi::new(expect(&[&[0x40, 0x18], &[0xC0, 0x90]])).with_max_burst(1.try_into().unwrap());
    SET_GAIN_600.send(&mut spi).unwrap();
    spi.release().done();
}

#[test]
fn a_latched_bus_parks_once_and_flushes_before_each_rise() {
    let frame = [Transaction::write_vec(GAIN_600.to_vec()), Transaction::flush()];
    let bus = Mock::new([&[Transaction::flush()][..], &frame, &frame].concat().iter());
    let latch =
        Pin::new(&[State::High, State::Low, State::High, State::Low, State::High].map(Set::set));
    let mut spi = LatchedSpi::new(bus, latch).with_max_burst(2.try_into().unwrap());
    assert_eq!(spi.limits(), Limits::WHOLE_BYTES.with_max_burst(2.try_into().unwrap()));
    SET_GAIN_600.send(&mut spi).unwrap();
    SET_GAIN_600.send(&mut spi).unwrap();
    let (mut bus, mut latch) = spi.release();
    bus.done();
    latch.done();
}

#[test]
fn bit_bang_sends_fourteen_bits_with_a_pause_after_each_change() {
    use State::{High, Low};
    for (idle, [rest, pulse], extra) in
        [(Level::Low, [Low, High], 0), (Level::High, [High, Low], 60)]
    {
        // Address 0xEF, data 4.
        let data = [1, 1, 1, 1, 0, 1, 1, 1, 0, 0, 1, 0, 0, 0].map(|bit| Set::set([Low, High][bit]));
        let clock: Vec<_> =
            [rest].into_iter().chain([pulse, rest].repeat(14)).map(Set::set).collect();
        let latch = [High, Low, High].map(Set::set);
        let delay = CheckedDelay::new(&vec![Wait::delay_ns(40 + extra); 3 + 3 * 14]);
        let mut pins = BitBang::new(Pin::new(&clock), Pin::new(&data), Pin::new(&latch), delay)
            .with_idle_clock(idle)
            .with_extra_pause(Nanos::new(extra));
        assert_eq!(pins.limits(), Limits::EXACT_BITS);

        Script::new::<Ad9849>(&[(0xEF, 4)]).unwrap().send(&mut pins).unwrap();
        let (clock, data, latch, mut delay) = pins.release();
        [clock, data, latch].iter_mut().for_each(Pin::done);
        delay.done();
    }
}

#[test]
fn a_pin_error_comes_back_with_its_cause() {
    let cause = MockError::Io(std::io::ErrorKind::NotConnected);
    let mut latch = Pin::new(&[Set::set(State::High).with_error(cause.clone())]);
    let mut bus = Mock::new(&[Transaction::flush()]);
    let mut afe = Driver::new(LatchedSpi::new(&mut bus, &mut latch), builder().build().unwrap());
    assert_eq!(afe.power_up().send(), Err(Error::Bus(LatchedSpiError::Latch(cause))));
    assert!(!afe.is_synced());
    bus.done();
    latch.done();
}
