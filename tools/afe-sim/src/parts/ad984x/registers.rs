//! The datasheet's "Complete Register Listing".

use crate::model::{Layout, Register};
use crate::parts::adi::{Kind, WORD_BITS};

const UNUSED: u32 = 4095;

/// Address, name, width, reset value and kind of all but the clamp and blanking registers.
#[rustfmt::skip]
const SINGLES: &[(u16, &str, u8, u32, Kind)] = &[
    (0x00, "oprmode",         8, 0x00, Kind::OperationMode),
    (0x02, "ccdgain",        10,  150, Kind::Vga),
    (0x04, "refblack",        8,  128, Kind::ClampLevel),
    (0x06, "ctlmode",         6, 0x00, Kind::ControlMode),
    (0x07, "pxga gain0",      6, 0x00, Kind::Pxga),
    (0x08, "pxga gain1",      6, 0x00, Kind::Pxga),
    (0x09, "pxga gain2",      6, 0x00, Kind::Pxga),
    (0x0A, "pxga gain3",      6, 0x00, Kind::Pxga),
    (0x16, "out_cont",        1,    0, Kind::OUTPUT_ENABLE),
    (0x17, "update",         12,    0, Kind::Line),
    (0x19, "preventupdate",   1,    0, Kind::UPDATE_HOLD),
    (0x1A, "readback",        1,    0, Kind::ON_OFF),
    (0x1B, "doutphase",       6, 0x00, Kind::Edge),
    (0x1C, "disablerestore",  1,    0, Kind::Switch("DC restore during PBLK", "no DC restore during PBLK")),
    (0x1D, "vdhdpol",         1,    0, Kind::ACTIVE_LEVEL),
    (0x1E, "fieldval",        1,    1, Kind::Switch("next field odd", "next field even")),
    (0x1F, "hblkretime",      1,    0, Kind::ON_OFF),
    (0x26, "tgcore_rstb",     1,    0, Kind::CORE_RESET),
    (0xE5, "h1pol",           1,    0, Kind::INVERSION),
    (0xE6, "h1posloc",        6, 0x00, Kind::Edge),
    (0xE7, "h1negloc",        6, 0x20, Kind::Edge),
    (0xE8, "h1drv",           3,    3, Kind::Drive),
    (0xE9, "h2drv",           3,    3, Kind::Drive),
    (0xEA, "h3drv",           3,    3, Kind::Drive),
    (0xEB, "h4drv",           3,    3, Kind::Drive),
    (0xEC, "rgpol",           1,    0, Kind::INVERSION),
    (0xED, "rgposloc",        6, 0x00, Kind::Edge),
    (0xEE, "rgnegloc",        6, 0x10, Kind::Edge),
    (0xEF, "rgdrv",           3,    2, Kind::Drive),
    (0xF0, "shpposloc",       6, 0x24, Kind::Edge),
    (0xF1, "shdposloc",       6, 0x00, Kind::Edge),
];

/// Table I: the registers that are updated by SL.
fn acts_at_latch(address: u16) -> bool {
    matches!(address, 0x00 | 0x06 | 0x19 | 0x1A | 0x1D..=0x1F | 0x26 | 0xE5..=0xF1)
}

/// The reset values of one clamp or blanking signal, whose registers follow one pattern.
struct Block {
    name: &'static str,
    address: u16,
    /// Start polarity (for HBLK, mask polarity) and two toggles.
    sequences: [[u32; 3]; 4],
    /// Change position and sequence pointer.
    regions: [[u32; 2]; 4],
}

const BLOCKS: [Block; 4] = [
    Block {
        name: "clpdm",
        address: 0x64,
        sequences: [[1, 44, 53], [1, 190, 214], [0, UNUSED, UNUSED], [1, UNUSED, UNUSED]],
        regions: [[0, 0], [UNUSED, 0], [UNUSED, 0], [UNUSED, 0]],
    },
    Block {
        name: "clpob",
        address: 0x84,
        sequences: [[1, 14, 43], [1, 427, UNUSED], [0, UNUSED, UNUSED], [1, UNUSED, UNUSED]],
        regions: [[0, 3], [1, 1], [2, 0], [247, 3]],
    },
    Block {
        name: "hblk",
        address: 0xA4,
        sequences: [[1, 62, 397], [1, 56, 188], [0, UNUSED, UNUSED], [1, UNUSED, UNUSED]],
        regions: [[0, 0], [UNUSED, 0], [UNUSED, 0], [UNUSED, 0]],
    },
    Block {
        name: "pblk",
        address: 0xC5,
        sequences: [[1, 61, 426], [0, 426, UNUSED], [0, UNUSED, UNUSED], [1, UNUSED, UNUSED]],
        regions: [[0, 2], [1, 1], [2, 0], [247, 2]],
    },
];

impl Block {
    fn push_to(&self, all: &mut Vec<(Register, Kind)>) {
        let mut address = self.address;
        let mut push = |suffix: &str, width, reset, kind| {
            let register = register(&format!("{}{suffix}", self.name), address, width, reset);
            address += u16::from(register.words());
            all.push((register, kind));
        };
        let is_hblk = self.name == "hblk";
        push("dir", 1, 1, Kind::Switch("internal", "external"));
        push("pol", 1, 0, Kind::ACTIVE_LEVEL);
        if is_hblk {
            push("extmask", 1, 1, Kind::MASK_LEVEL);
        }
        for (n, [level, first, second]) in self.sequences.into_iter().enumerate() {
            if is_hblk {
                push(&format!("mask{n}"), 1, level, Kind::MASK_LEVEL);
            } else {
                push(&format!("spol{n}"), 1, level, Kind::START_LEVEL);
            }
            push(&format!("tog1_{n}"), 12, first, Kind::Toggle);
            push(&format!("tog2_{n}"), 12, second, Kind::Toggle);
        }
        for (n, [change, pointer]) in self.regions.into_iter().enumerate() {
            if n > 0 {
                push(&format!("scp{n}"), 12, change, Kind::Change);
            }
            push(&format!("sptr{n}"), 2, pointer, Kind::Sequence);
        }
    }
}

fn register(name: &str, address: u16, width: u8, reset: u32) -> Register {
    let register = Register::new(name, address, width, WORD_BITS).resets_to(reset);
    if acts_at_latch(address) { register.at_latch() } else { register }
}

pub(super) fn all() -> Vec<(Register, Kind)> {
    let singles = SINGLES.iter();
    let singles = singles
        .map(|&(address, name, width, reset, kind)| (register(name, address, width, reset), kind));
    let mut all = singles.collect();
    for block in &BLOCKS {
        block.push_to(&mut all);
    }
    all
}

/// The datasheet spells a few names in a second way, or against its own pattern.
pub(super) fn add_aliases(layout: &mut Layout) {
    layout.alias("h12pol", "h1pol");
    layout.alias("preventpdate", "preventupdate");
    layout.alias("clpobpol0", "clpobspol0");
    layout.alias("clpobpol1", "clpobspol1");
    layout.alias("hblkbtog2_0", "hblktog2_0");
    layout.alias("pblkbtog2_0", "pblktog2_0");
}
