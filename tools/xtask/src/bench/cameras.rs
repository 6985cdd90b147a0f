//! What each part's camera program calls, what that may cost, and what the chip must then hold.

use super::budgets::*;
use super::made_up_map;
use afe_sim::{Ad989xMap, Chip, PartId};
use anyhow::Result;

pub struct Camera {
    /// The start of its programs' names.
    pub name: &'static str,
    pub driver: &'static str,
    part: PartId,
    pub flash: u32,
    pub stack: u32,
    pub calls: &'static [Call],
}

/// A name, a budget in instructions, and registers' values as worked out from the datasheet.
pub type Call = (&'static str, u32, &'static [(&'static str, u32)]);

impl Camera {
    /// A model that holds random values, so that no register passes by keeping its reset value.
    pub fn chip(&self, seed: u64) -> Result<Chip> {
        let mut chip = match self.part {
            PartId::Ad9895 => {
                let assumed = Ad989xMap::new().assume_ad9848_front_end();
                let map = made_up_map::ENTRIES.iter().fold(assumed, |map, entry| {
                    map.with(entry.name(), entry.address(), entry.offset(), entry.width())
                });
                Chip::with_map(self.part, &map)?
            }
            part => Chip::new(part),
        };
        chip.set_pixel_clock_hz(24_000_000);
        chip.randomise(seed);
        Ok(chip)
    }
}

pub const ALL: [Camera; 4] = [AD9849, VSP2265, TLV990, AD9895];

pub const AD9849: Camera = Camera {
    name: "ad9849",
    driver: "ad984x",
    part: PartId::Ad9849,
    flash: 4_000,
    stack: 1_000,
    calls: &[
        ("power_up", 12_000, &[("ccdgain", 403), ("ctlmode", 0b00_1001), ("clpobtog1_2", 756)]),
        ("set_gain", ONE_REGISTER, &[("ccdgain", 467)]),
        ("set_black_level", ONE_REGISTER, &[("refblack", 64)]),
        ("set_edge", ONE_REGISTER, &[("shpposloc", 0b10_0010)]),
        ("standby", ONE_REGISTER, &[("oprmode", 0b01_0010)]),
        ("wake", ONE_REGISTER, &[("oprmode", 0b01_0000)]),
        ("update of gain and black level", GROUP, &[("ccdgain", 232), ("refblack", 200)]),
        ("set_pxga_gains", GROUP, &[("pxga gain0", 31), ("pxga gain1", 10), ("pxga gain2", 48)]),
        ("set_config to half the size", 5_000, &[("clpobtog1_2", 436), ("preventupdate", 0)]),
    ],
};

const VSP2265: Camera = Camera {
    name: "vsp2265",
    driver: "vsp226x",
    part: PartId::Vsp2265,
    flash: 3_600,
    stack: 700,
    calls: &[
        ("power_up", 3_600, &[("SUBSW", 40)]),
        ("set_gain", ONE_REGISTER, &[("PGA gain", 0b10_0010_0000)]),
        ("set_exposure", ONE_REGISTER, &[("E-shutter", 424)]),
        ("set_edge_code", ONE_REGISTER, &[("SHD", 0b01_0000_0110)]),
        ("update of the strobe", GROUP, &[("Strobe position", 300)]),
        ("start_still", ONE_REGISTER, &[]),
        ("report_vd, the first", ONE_REGISTER, &[]),
        ("report_vd, which clears STILL", ONE_REGISTER, &[]),
    ],
};

pub const TLV990: Camera = Camera {
    name: "tlv990",
    driver: "tlv990",
    part: PartId::Tlv990,
    flash: 1_500,
    stack: 450,
    calls: &[
        ("power_up", 2_300, &[("PGA gain", 267)]),
        ("set_gain", ONE_REGISTER, &[("PGA gain", 400)]),
        ("set_edge_code", ONE_REGISTER, &[]),
        ("set_user_dac_code", ONE_REGISTER, &[("User DAC2", 200)]),
        ("start_frame", ONE_REGISTER, &[]),
    ],
};

const AD9895: Camera = Camera {
    name: "ad9895",
    driver: "ad989x",
    part: PartId::Ad9895,
    flash: 20_000,
    stack: 3_500,
    calls: &[
        ("power_up", 40_000, &[("REFBLACK", 128), ("HDLEN_1", 780)]),
        ("set_gain", ONE_REGISTER, &[("CCDGAIN", 599)]),
        ("set_edge", AD989X_EDGE, &[("SHPPOSLOC", 0b10_0010)]),
        ("set_register", AD989X_BY_NAME, &[("SGACTLINE", 24)]),
        ("set_field", AD989X_FIELD, &[("HDLEN_1", 800), ("PREVENTUPDATE", 0)]),
    ],
};
