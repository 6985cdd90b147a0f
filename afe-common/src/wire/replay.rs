//! Joining a recorded list of writes into bursts, in its own order.

use crate::Limits;
use crate::wire::buffer::BurstBuffer;
use crate::wire::frame::{MAX_BURST, unsendable_length};

/// Encodes the longest burst that `writes` starts with, and takes it off the list. Returns its
/// length in words: zero if the list is empty.
#[inline(never)]
pub const fn next_burst(
    writes: &mut &[(u16, u16)],
    address_bits: u8,
    limits: Limits,
    buffer: &mut BurstBuffer,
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
    if words % 4 == unsendable_length(address_bits, limits) {
        words -= 1;
    }

    let (mut data, mut taken) = ([0; MAX_BURST as usize], 0);
    while let (true, [(_, word), rest @ ..]) = (taken < words && taken < data.len(), *writes) {
        (data[taken], *writes, taken) = (*word as u8, rest, taken + 1);
    }
    if let Some((data, _)) = data.split_at_mut_checked(taken) {
        buffer.set_burst(first, address_bits, data);
    }
    words as u8
}
