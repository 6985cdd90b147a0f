//! The datasheet's "Complete Register Listing".

mod names;
mod table;

use afe_common::adi::Output;
use afe_common::internal::adi::NEVER;
use afe_common::internal::attempt;
use afe_common::internal::burst::{Field, Image, Layout, Slot};
use afe_common::internal::check::{self, Unit};
use afe_common::{Invalid, Signal};

pub use self::names::NAMES;
pub use self::table::WORDS;
use self::table::{Acts, HOLD_AND_RELEASE, Table, at, bits, register, slot_of};
use crate::Edge;

pub const ADDRESS_BITS: u8 = 8;

pub const OPRMODE: Field = register(0x00, 8);
pub const POWERDOWN: Field = bits(OPRMODE, 0, 2);
pub const DISBLACK: Field = bits(OPRMODE, 2, 1);
const TEST_BIT_SET_HIGH: Field = bits(OPRMODE, 4, 1);
pub const CCDGAIN: Field = register(0x02, 10);
pub const REFBLACK: Field = register(0x04, 8);
const CTLMODE: Field = register(0x06, 6);
pub const STEERING: Field = bits(CTLMODE, 0, 3);
pub const ENABLEPXGA: Field = bits(CTLMODE, 3, 1);
pub const OUTPUTLAT_TRISTATEOUT: Field = bits(CTLMODE, 4, 2);
pub const PXGA_GAIN: [Field; 4] =
    [register(0x07, 6), register(0x08, 6), register(0x09, 6), register(0x0A, 6)];

pub const OUT_CONT: Field = register(0x16, 1);
pub const UPDATE: Field = register(0x17, 12);
const PREVENTUPDATE_ADDRESS: u16 = 0x19;
const READBACK: Field = register(0x1A, 1);
const DOUTPHASE: Field = register(0x1B, 6);
pub const DISABLERESTORE: Field = register(0x1C, 1);
pub const VDHDPOL: Field = register(0x1D, 1);
pub const FIELDVAL: Field = register(0x1E, 1);
pub const HBLKRETIME: Field = register(0x1F, 1);
const TGCORE_RSTB_ADDRESS: u16 = 0x26;

const CLPDM: Block = Block::new(0x64, 0x66);
const CLPOB: Block = Block::new(0x84, 0x86);
pub const HBLK: Block = Block::new(0xA4, 0xA7);
pub const HBLKEXTMASK: Field = register(0xA6, 1);
const PBLK: Block = Block::new(0xC5, 0xC7);

pub const H1POL: Field = register(0xE5, 1);
const H1POSLOC: Field = register(0xE6, 6);
const H1NEGLOC: Field = register(0xE7, 6);
const H1DRV: Field = register(0xE8, 3);
const H2DRV: Field = register(0xE9, 3);
const H3DRV: Field = register(0xEA, 3);
const H4DRV: Field = register(0xEB, 3);
pub const RGPOL: Field = register(0xEC, 1);
const RGPOSLOC: Field = register(0xED, 6);
const RGNEGLOC: Field = register(0xEE, 6);
const RGDRV: Field = register(0xEF, 3);
const SHPPOSLOC: Field = register(0xF0, 6);
const SHDPOSLOC: Field = register(0xF1, 6);
pub const SAMPLING: [Field; 2] = [SHPPOSLOC, SHDPOSLOC];

/// Every register with its reset value and, from Table I, when it acts.
const TABLE: Table = {
    use Acts::{AtLatch, AtVd};
    const UNUSED: [u16; 3] = [NEVER; 3];

    let mut table = Table::new();
    table.add(AtLatch, &[(OPRMODE, 0), (CTLMODE, 0), (READBACK, 0), (VDHDPOL, 0), (HBLKRETIME, 0)]);
    table.add(AtVd, &[(CCDGAIN, 150), (REFBLACK, 128)]);
    table.add(AtVd, &[(PXGA_GAIN[0], 0), (PXGA_GAIN[1], 0), (PXGA_GAIN[2], 0), (PXGA_GAIN[3], 0)]);
    table.add(AtVd, &[(UPDATE, 0), (DOUTPHASE, 0), (DISABLERESTORE, 0), (HBLKEXTMASK, 1)]);
    table.describe(FIELDVAL.slot, Slot::ACTS_AGAIN, FIELDVAL.width);

    table.add_block(CLPDM, [[1, 44, 53], [1, 190, 214]], UNUSED, [0, 0, 0, 0]);
    table.add_block(CLPOB, [[1, 14, 43], [1, 427, NEVER]], [1, 2, 247], [3, 1, 0, 3]);
    table.add_block(HBLK, [[1, 62, 397], [1, 56, 188]], UNUSED, [0, 0, 0, 0]);
    table.add_block(PBLK, [[1, 61, 426], [0, 426, NEVER]], [1, 2, 247], [2, 1, 0, 2]);

    table.add(AtLatch, &[(H1POL, 0), (H1POSLOC, 0x00), (H1NEGLOC, 0x20)]);
    table.add(AtLatch, &[(H1DRV, 3), (H2DRV, 3), (H3DRV, 3), (H4DRV, 3)]);
    table.add(AtLatch, &[(RGPOL, 0), (RGPOSLOC, 0x00), (RGNEGLOC, 0x10), (RGDRV, 2)]);
    table.add(AtLatch, &[(SHPPOSLOC, 0x24), (SHDPOSLOC, 0x00)]);
    table.describe(SHDPOSLOC.slot, Slot::TIED, SHDPOSLOC.width);

    // These two reset to 0, but a running chip needs both high.
    table.add(AtVd, &[(OUT_CONT, 1)]);
    table.defaults.set(TEST_BIT_SET_HIGH, 1);
    table
};

pub static LAYOUT: Layout<WORDS, 1> = Layout::new(&TABLE.slots, HOLD_AND_RELEASE);
pub const DEFAULTS: Image<WORDS> = TABLE.defaults;

/// The whole word at an address, unless that is reserved or part of the power-up sequence.
pub const fn word_at(address: u16) -> Option<Field> {
    static WIDTHS: [u8; WORDS] = TABLE.widths;
    match slot_of(address) {
        Some(slot) if (slot as usize) < WORDS => Some(at(slot, WIDTHS[slot as usize])),
        _ => None,
    }
}

/// The word to which a raw write goes.
#[inline]
pub const fn writable(address: u16, data: u16) -> Result<Field, Invalid> {
    let Some(word) = word_at(address) else {
        let rule = "reserved, or part of the power-up sequence";
        return Err(check::bad_value("address", address as i64, Unit::Hex, rule));
    };
    attempt!(check::at_most("register data", data, word.max()));
    Ok(word)
}

pub const fn edge(edge: Edge) -> Field {
    const SLOTS: [u8; 7] = {
        let fields = [H1POSLOC, H1NEGLOC, RGPOSLOC, RGNEGLOC, SHPPOSLOC, SHDPOSLOC, DOUTPHASE];
        let (mut slots, mut i) = ([0; 7], 0);
        while i < slots.len() {
            slots[i] = fields[i].slot as u8;
            i += 1;
        }
        slots
    };
    at(SLOTS[edge as usize] as u16, 6)
}

pub const fn drive(output: Output) -> Field {
    [H1DRV, H2DRV, H3DRV, H4DRV, RGDRV][output.index()]
}

pub const fn block(signal: Signal) -> Block {
    [CLPOB, CLPDM, PBLK][signal.index()]
}

/// The registers of one clamp or blanking signal: `dir` and `pol`, four sequences of five words,
/// then the four pointers with a double-wide change position between each two.
#[derive(Clone, Copy)]
pub struct Block {
    pub dir: Field,
    first_sequence: u16,
}

impl Block {
    const fn new(dir: u16, first_sequence: u16) -> Self {
        Self { dir: register(dir, 1), first_sequence: register(first_sequence, 1).slot }
    }

    pub const fn pol(self) -> Field {
        at(self.dir.slot + 1, 1)
    }

    /// `spol` or `mask`, `tog1` and `tog2`.
    pub const fn sequence(self, index: usize) -> [Field; 3] {
        let slot = self.first_sequence + 5 * index as u16;
        [at(slot, 1), at(slot + 1, 12), at(slot + 3, 12)]
    }

    pub const fn sptr(self, region: usize) -> Field {
        at(self.first_sequence + 20 + 3 * region as u16, 2)
    }

    /// For regions 1 to 3. Region 0 starts at line 0.
    pub const fn scp(self, region: usize) -> Field {
        at(self.sptr(region).slot - 2, 12)
    }
}
