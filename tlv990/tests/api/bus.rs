//! Checking what the driver sends.

use embedded_hal_mock::eh1::spi::{Mock, Transaction};
use tlv990::*;

pub type Afe = Driver<Spi<Mock<u8>>>;
/// An address and its data.
pub type Word = (u8, u16);

/// From "Register Definition", with the weight of 1/128 in control register 2.
pub const RESET_VALUES: [Word; 14] = [
    (0x0, 0),
    (0x1, 0),
    (0x2, 0),
    (0x3, 0),
    (0x4, 0),
    (0x5, 0),
    (0x6, 0x40),
    (0x7, 0b11),
    (0x8, 1),
    (0xA, 0b0111),
    (0xB, 0),
    (0xC, 0),
    (0xD, 0),
    (0xE, 0b01_1000_0000),
];

pub const CONFIG: Config = checked!(builder().build());

pub const fn builder() -> Builder {
    Config::builder(Hertz::mhz(20))
}

/// A transport that expects exactly these words.
pub fn expect(words: &[Word]) -> Spi<Mock<u8>> {
    let mut transactions = Vec::new();
    for &(address, data) in words {
        let [high, low] = data.to_be_bytes();
        transactions.push(Transaction::transaction_start());
        transactions.push(Transaction::write_vec(vec![4 * address + high, low]));
        transactions.push(Transaction::transaction_end());
    }
    Spi::new(Mock::new(&transactions))
}

/// Asserts that `calls` send `words` to a chip that is running with the reset values.
pub fn assert_sends<V>(words: &[Word], calls: impl FnOnce(&mut Afe) -> V) -> V {
    let mut afe = Driver::new(expect(&[&RESET_VALUES, words].concat()), CONFIG);
    afe.power_up().send().unwrap();
    let value = calls(&mut afe);
    afe.flush().send().unwrap();
    afe.release().release().done();
    value
}

pub fn assert_sets(words: &[Word], edit: impl FnOnce(Builder) -> Builder) {
    assert_sends(words, |afe| afe.update(edit).send().unwrap());
}

pub fn refusal(builder: Builder) -> String {
    builder.build().unwrap_err().to_string()
}
