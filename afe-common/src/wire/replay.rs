//! Joining a recorded list of writes into bursts, in its own order.

use crate::Limits;
use crate::wire::frame::FrameBuffer;
use crate::wire::frame::can_send;

/// Encodes the longest burst that `writes` starts with, and takes it off the list. Returns its
/// length in words: zero if the list is empty.
pub const fn next_burst(
    writes: &mut &[(u16, u16)],
    address_bits: u8,
    limits: Limits,
    buffer: &mut FrameBuffer,
) -> u8 {
    let [(first, _), ..] = **writes else {
        return 0;
    };
    let mut words = 1;
    while words < writes.len()
        && words < limits.max_burst as usize
        && writes[words].0 == first + words as u16
    {
        words += 1;
    }
    if !can_send(address_bits, words, limits) {
        words -= 1;
    }

    let mut burst = buffer.burst(first, address_bits, words);
    let mut left = words;
    while let (1.., [(_, data), rest @ ..]) = (left, *writes) {
        burst.push(*data as u8);
        (*writes, left) = (rest, left - 1);
    }
    words as u8
}
