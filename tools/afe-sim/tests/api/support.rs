//! Ways to talk to a chip, and to ask what it found.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use afe_sim::{Chip, FindingKind, NoteKind, PartId, Waveform};

/// Writes a whole register by name, keeping the other registers in its words.
pub fn set(chip: &mut Chip, name: &str, value: u32) {
    let register = chip.register(name).unwrap_or_else(|| panic!("no register {name}")).clone();
    let mask = ((1 << register.width()) - 1) << register.offset();
    for word in 0..u16::from(register.words()) {
        let address = register.address() + word;
        let part = |bits: u32| (bits >> (6 * word) & 0x3F) as u16;
        let others = chip.pending_word(address).unwrap_or(0) & !part(mask);
        chip.write(address, others | part(value << register.offset()));
    }
}

pub fn set_all(chip: &mut Chip, values: &[(&str, u32)]) {
    for &(name, value) in values {
        set(chip, name, value);
    }
}

/// The bits of an ADI burst, in the order in which they are sent.
pub fn burst(address_bits: u32, address: u16, words: &[u16]) -> Vec<bool> {
    let lsb_first = |value: u16, bits| (0..bits).map(move |bit| value >> bit & 1 == 1);
    lsb_first(address, address_bits)
        .chain(words.iter().flat_map(|&word| lsb_first(word, 6)))
        .collect()
}

/// Bits as the bytes of an MSB-first controller, padded with zeros.
pub fn bytes(bits: &[bool]) -> Vec<u8> {
    let byte =
        |bits: &[bool]| bits.iter().zip((0..8).rev()).map(|(&bit, at)| u8::from(bit) << at).sum();
    bits.chunks(8).map(byte).collect()
}

pub fn writes(chip: &Chip) -> Vec<(u16, u16)> {
    chip.writes().map(|write| (write.address(), write.data())).collect()
}

pub fn findings(chip: &Chip) -> Vec<FindingKind> {
    chip.findings().map(|finding| finding.kind()).collect()
}

pub fn notes(chip: &Chip) -> Vec<NoteKind> {
    chip.notes().map(|note| note.kind()).collect()
}

/// Ends the traffic, and returns the messages of the broken rules.
pub fn verdict(chip: &mut Chip) -> Vec<String> {
    chip.finish();
    chip.findings().map(|finding| finding.message().to_owned()).collect()
}

pub const CLEAN: [&str; 0] = [];

/// A trace's first level and its edges.
pub fn shape(waveform: &Waveform, name: &str) -> (bool, Vec<u64>) {
    let trace = waveform.trace(name).unwrap_or_else(|| panic!("no trace {name}"));
    (trace.level_at(0), trace.edges().to_vec())
}

/// A TI part that has taken these words, each an address and its data.
pub fn ti(part: PartId, words: &[(u16, u16)]) -> Chip {
    let mut chip = Chip::new(part);
    for &(address, data) in words {
        chip.write(address, data);
    }
    chip
}

/// The rules that these words break on a new TI part.
pub fn broken_by(part: PartId, words: &[(u16, u16)]) -> Vec<FindingKind> {
    let mut chip = ti(part, words);
    chip.finish();
    findings(&chip)
}

pub fn meaning(part: PartId, address: u16, data: u16) -> String {
    let chip = ti(part, &[(address, data)]);
    chip.writes().next().unwrap().meaning()
}

/// The address and reset value of every register.
pub fn reset_words(part: PartId) -> Vec<(u16, u16)> {
    let chip = Chip::new(part);
    let word = |address| Some((address, chip.active_word(address)?));
    (0..64).filter_map(word).collect()
}

/// Polls at most `polls` times, then drops the future.
pub fn poll<T>(polls: usize, future: impl Future<Output = T>) -> Option<T> {
    let mut future = pin!(future);
    (0..polls).find_map(|_| match future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(output) => Some(output),
        Poll::Pending => None,
    })
}
