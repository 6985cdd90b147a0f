//! A place for every register that the AD989x driver knows. `xtask` has this module too.
//!
//! The addresses are MADE UP, since the real ones are not known to us. They are for QEMU only:
//! never send their frames to a chip.

use ad989x::{Entry, Map};

pub const ENTRIES: [Entry; Map::REGISTERS.len() + Map::SHUTTER_REGISTERS.len()] = {
    let mut entries = [Entry::new("", 0, 0, 0); _];
    let (mut i, mut address, mut bit) = (0, 0x100, 0);
    while i < entries.len() {
        let (name, width) = match i.checked_sub(Map::REGISTERS.len()) {
            Some(i) => Map::SHUTTER_REGISTERS[i],
            None => Map::REGISTERS[i],
        };
        entries[i] = Entry::new(name, address, bit, width);
        // Each register has an address to itself, but for the triggers, as in the model's own map.
        bit = if matches!(name.as_bytes(), [b'T', b'R', b'I', b'G', ..]) && bit < 4 {
            bit + 1
        } else {
            0
        };
        address += if bit == 0 { width.div_ceil(6) as u16 } else { 0 };
        i += 1;
    }
    entries
};
