//! The reset values, the part's figures, the pins and raw writes.

use embedded_hal::spi::{MODE_0, MODE_2};
use embedded_hal_mock::eh1::MockError;
use embedded_hal_mock::eh1::digital::{Mock, State, Transaction};
use tlv990::*;

use crate::bus::*;

#[test]
fn the_driver_and_the_stream_write_every_reset_value() {
    assert_sends(&RESET_VALUES, |afe| afe.power_up().send().unwrap());
    let mut transport = expect(&RESET_VALUES);
    stream!(CONFIG).send(&mut transport).unwrap();
    transport.release().done();
}

#[test]
fn the_part_has_its_datasheets_figures() {
    assert_eq!((Tlv990::NAME, Tlv990::ADC_BITS), ("TLV990-40", 10));
    assert_eq!((Tlv990::SPI_MODE, Tlv990::MAX_SPI_CLOCK), (MODE_0, Hertz::mhz(40)));
    assert_eq!([Level::High, Level::Low].map(Tlv990::spi_mode), [MODE_0, MODE_2]);
    assert!(
        Script::new::<Tlv990>(&[(15, 1023)]).is_ok() && Script::new::<Tlv990>(&[(16, 0)]).is_err()
    );
}

#[test]
fn the_pixel_rate_sets_the_bias() {
    let at = |hertz| Config::builder(Hertz::new(hertz)).build();
    let bias = [1, 28_000_000, 28_000_001].map(|hertz| at(hertz).unwrap().bias_current().get());
    assert_eq!(bias, [20, 20, 30]);
    assert_sends(&[(0xE, 0b1011 << 6)], |afe| {
        afe.set_config(&at(40_000_000).unwrap()).send().unwrap();
        assert_eq!(afe.config().pixel_clock(), Hertz::mhz(40));
    });
    for hertz in [0, 40_000_001, u32::MAX] {
        assert_eq!(at(hertz).unwrap_err().allowed(), Some(1..=40_000_000));
    }
}

#[test]
fn a_raw_write_goes_to_any_documented_register_even_if_unchanged() {
    assert_sends(&RESET_VALUES, |afe| {
        for (address, data) in RESET_VALUES {
            afe.write_register(address.into(), data).send().unwrap();
        }
        for address in [0x9, 0xF, 0x10, 0x100, u16::MAX] {
            assert!(
                afe.write_register(address, 0)
                    .queue()
                    .unwrap_err()
                    .to_string()
                    .ends_with("reserved")
            );
        }
        assert!(afe.write_register(1, 1024).queue().is_err());
    });
    // A gain code past the end counts as the last.
    assert_sends(&[(0x1, 1023)], |afe| {
        afe.write_register(1, 1023).queue().unwrap();
        assert_eq!(afe.gain(), Ok(Gain::from_millidb(34_515)));
    });
}

#[test]
fn a_reset_by_pin_is_followed_by_a_power_up() {
    let mut pin = Mock::new(&[State::Low, State::High].map(Transaction::set));
    assert_sends(&RESET_VALUES, |afe| {
        afe.hold_reset(&mut pin).unwrap().release().unwrap().send().unwrap()
    });
    pin.done();
}

#[test]
fn a_reset_pin_that_fails_may_still_have_reset_the_chip() {
    let error = MockError::Io(std::io::ErrorKind::Other);
    let mut pin = Mock::new(&[Transaction::set(State::Low).with_error(error)]);
    assert_sends(&RESET_VALUES, |afe| assert!(afe.hold_reset(&mut pin).is_err()));
    pin.done();
}

#[test]
fn standby_by_pin_and_by_register() {
    let mut pin = StandbyPin::new(Mock::new(&[State::Low, State::High].map(Transaction::set)));
    pin.standby().unwrap();
    pin.wake().unwrap();
    pin.release().done();

    assert_sends(&[(0x0, 0x200), (0x0, 0)], |afe| {
        afe.standby().send().unwrap();
        assert_eq!(builder().standby(true).build(), Ok(afe.config()));
        let mut settling = afe.wake().queue().unwrap();
        assert_eq!(settling.poll(afe, Nanos::new(0)), Ok(()));
    });
}

#[test]
fn raw_words_lie_over_the_settings_but_never_hold_a_command() {
    const RAW: Config = checked!(builder().gain_code(5).build_with_raw(&[(0x1, 800)]));
    assert_eq!(RAW.gain_code(), 800);
    for word in [(0x9, 0), (0x21, 0), (0x1, 0x400), (0x0, 0b01), (0x0, 0b10), (0xA, 0x200)] {
        assert!(builder().build_with_raw(&[word]).is_err(), "{word:?}");
    }
    assert!(builder().gain_code(800).build_with_raw(&[(0x1, 5)]).is_err());
}
