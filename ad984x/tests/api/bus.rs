//! Seeing what the driver sends.

use std::collections::BTreeMap;
use std::convert::Infallible;

use ad984x::*;
use embedded_hal_mock::eh1::spi::{Mock, Transaction};

pub fn builder() -> Builder<Ad9849> {
    Config::builder(Hertz::mhz(30))
}

/// A device that expects exactly these frames.
pub fn expect(frames: &[&[u8]]) -> Mock<u8> {
    let frame = |bytes: &&[u8]| {
        [
            Transaction::transaction_start(),
            Transaction::write_vec(bytes.to_vec()),
            Transaction::transaction_end(),
        ]
    };
    Mock::new(&frames.iter().flat_map(frame).collect::<Vec<_>>())
}

/// Reads frames as the chip does: an address, then every whole word, padding and all.
#[derive(Default)]
pub struct Decoder {
    pub frames: Vec<Vec<(u8, u8)>>,
    pub limits: Option<Limits>,
}

impl Transport for Decoder {
    type Error = Infallible;

    fn send(&mut self, frame: Frame<'_>) -> Result<(), Infallible> {
        let bits: Vec<u8> = frame
            .bytes()
            .iter()
            .flat_map(|byte| (0..8).rev().map(move |i| byte >> i & 1))
            .collect();
        let number = |bits: &[u8]| bits.iter().rev().fold(0, |sum, bit| 2 * sum + bit);
        let words = bits[8..].chunks_exact(6).enumerate();
        self.frames
            .push(words.map(|(i, word)| (number(&bits[..8]) + i as u8, number(word))).collect());
        assert!(self.frames.len() < 1000, "the driver does not stop");
        Ok(())
    }

    fn limits(&self) -> Limits {
        self.limits.unwrap_or(Limits::WHOLE_BYTES)
    }
}

pub type Afe<'a> = Driver<Ad9849, &'a mut Decoder>;

/// The frames that `calls` send to a chip that is running with the defaults.
pub fn frames_of<V>(max_burst: u8, calls: impl FnOnce(&mut Afe<'_>) -> V) -> Vec<Vec<(u8, u8)>> {
    fn run<V>(max_burst: u8, calls: impl FnOnce(&mut Afe<'_>) -> V) -> Vec<Vec<(u8, u8)>> {
        let limits = Limits::WHOLE_BYTES.with_max_burst(max_burst.try_into().unwrap());
        let mut decoder = Decoder { frames: Vec::new(), limits: Some(limits) };
        let mut afe = Driver::new(&mut decoder, builder().build().unwrap());
        afe.power_up().send().unwrap();
        calls(&mut afe);
        decoder.frames
    }
    run(max_burst, calls).split_off(run(max_burst, |_| ()).len())
}

/// The last word that a power-up writes to each address.
pub fn registers<P: Ad984x>(builder: Builder<P>) -> BTreeMap<u8, u8> {
    let mut decoder = Decoder::default();
    Driver::new(&mut decoder, builder.build().unwrap()).power_up().send().unwrap();
    decoder.frames.concat().into_iter().collect()
}

/// The words in which some settings differ from the defaults.
pub fn changes(edit: impl FnOnce(Builder<Ad9849>) -> Builder<Ad9849>) -> Vec<(u8, u8)> {
    let defaults = registers(builder());
    registers(edit(builder()))
        .into_iter()
        .filter(|(address, data)| defaults[address] != *data)
        .collect()
}

pub fn refusal<P: Ad984x>(builder: Builder<P>) -> String {
    builder.build().unwrap_err().to_string()
}
