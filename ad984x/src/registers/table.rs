//! Putting the registers in the order of the "Recommended Power-Up Sequence", at compile time.

use afe_common::internal::adi::{NEVER, Regions};
use afe_common::internal::burst::{Field, Image, Slot};

use super::{Block, PREVENTUPDATE_ADDRESS, TGCORE_RSTB_ADDRESS, UPDATE};

/// The words before the settings: reset the timing core, start it, and hold updates.
const OPENING: [(u16, u16); 3] =
    [(TGCORE_RSTB_ADDRESS, 0), (TGCORE_RSTB_ADDRESS, 1), (PREVENTUPDATE_ADDRESS, 1)];
/// The first and last address of each run of settings. OUT_CONT goes with the last.
const RUNS: [(u16, u16); 4] = [(0x1A, 0x1F), (0x64, 0xF1), (0x00, 0x0A), (0x16, 0x18)];
const RELEASE: u16 = UPDATE.slot + 2;
pub const HOLD_AND_RELEASE: (u16, u16) = (OPENING.len() as u16 - 1, RELEASE);
pub const WORDS: usize = (RELEASE as usize + 2).next_multiple_of(4);

pub const fn slot_of(address: u16) -> Option<u16> {
    let (mut slot, mut run) = (OPENING.len() as u16, 0);
    while run < RUNS.len() {
        let (first, last) = RUNS[run];
        if first <= address && address <= last {
            return Some(slot + (address - first));
        }
        slot += last + 1 - first;
        run += 1;
    }
    None
}

pub const fn at(slot: u16, width: u8) -> Field {
    Field { slot, shift: 0, width }
}

/// For constants only, where a wrong address stops the build.
pub const fn register(address: u16, width: u8) -> Field {
    at(slot_of(address).expect("the address is in no run"), width)
}

pub const fn bits(register: Field, shift: u8, width: u8) -> Field {
    Field { shift, width, ..register }
}

#[derive(Clone, Copy)]
pub enum Acts {
    AtLatch = 0,
    AtVd = Slot::WAITS_FOR_VD as isize,
}

pub struct Table {
    pub slots: [Slot; WORDS],
    pub defaults: Image<WORDS>,
    pub widths: [u8; WORDS],
}

impl Table {
    /// The addresses of all slots, and the words of the power-up sequence.
    pub const fn new() -> Self {
        let slots = [Slot::new(PREVENTUPDATE_ADDRESS, Slot::STEP); WORDS];
        let mut table = Self { slots, defaults: Image::UNSET, widths: [0; WORDS] };

        let mut slot = 0;
        while slot < OPENING.len() {
            let (address, data) = OPENING[slot];
            table.slots[slot] = Slot::new(address, Slot::STEP);
            table.defaults.set(at(slot as u16, 1), data);
            slot += 1;
        }
        table.defaults.keep(HOLD_AND_RELEASE.0 as usize, 1);

        let mut address = 0;
        while address <= u8::MAX as u16 {
            if let Some(slot) = slot_of(address) {
                table.slots[slot as usize] = Slot::new(address, 0);
            }
            address += 1;
        }
        table
    }

    pub const fn add(&mut self, acts: Acts, mut registers: &[(Field, u16)]) {
        while let [(field, reset), rest @ ..] = registers {
            self.defaults.set(*field, *reset);
            if field.is_double_wide() {
                self.describe(field.slot, acts as u16, 6);
                self.describe(
                    field.slot + 1,
                    acts as u16 + Slot::UPPER_HALF + Slot::TIED,
                    field.width - 6,
                );
            } else {
                self.describe(field.slot, acts as u16, field.width);
            }
            registers = rest;
        }
    }

    pub const fn describe(&mut self, slot: u16, flags: u16, width: u8) {
        self.slots[slot as usize] = Slot::new(self.slots[slot as usize].address(), flags);
        self.widths[slot as usize] = width;
    }

    /// Sequences 2 and 3 reset to the same values in every block.
    pub const fn add_block(
        &mut self,
        block: Block,
        sequences: [[u16; 3]; 2],
        scp: [u16; 3],
        sptr: [u16; 4],
    ) {
        let sequences = [sequences[0], sequences[1], [0, NEVER, NEVER], [1, NEVER, NEVER]];
        self.add(Acts::AtVd, &[(block.dir, 1), (block.pol(), 0)]);
        let mut i = 0;
        while i < Regions::MAX {
            let ([spol, tog1, tog2], [start, first, second]) = (block.sequence(i), sequences[i]);
            self.add(
                Acts::AtVd,
                &[(spol, start), (tog1, first), (tog2, second), (block.sptr(i), sptr[i])],
            );
            if i > 0 {
                self.add(Acts::AtVd, &[(block.scp(i), scp[i - 1])]);
            }
            i += 1;
        }
    }
}
