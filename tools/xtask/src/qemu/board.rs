//! The chips around the micro:bit, and what its firmware should leave in them.

use afe_sim::{Ad989xMap, Chip, PartId};
use anyhow::Result;

// Pins are the nRF51's GPIO numbers, as in `examples/firmware/microbit/README.md`.
pub const CLOCK: u8 = 23;
pub const DATA: u8 = 21;

pub struct Socket {
    pub chip: Chip,
    pub latch: u8,
    /// The crate whose `defmt` formatting the image must hold.
    pub driver: &'static str,
    /// Worked out from the datasheet for the settings in the firmware's source.
    pub expected: &'static [(&'static str, u32)],
}

pub fn sockets() -> Result<[Socket; 4]> {
    let ad9895 = Chip::with_map(PartId::Ad9895, &Ad989xMap::new().assume_ad9848_front_end())?;
    let mut vsp2265 = Chip::new(PartId::Vsp2265);
    vsp2265.set_field_lines(525);

    let socket = |mut chip: Chip, pixel_mhz: u32, latch, driver, expected| {
        chip.set_pixel_clock_hz(pixel_mhz * 1_000_000);
        Socket { chip, latch, driver, expected }
    };
    Ok([
        socket(Chip::new(PartId::Ad9849), 24, 3, "ad984x", AD9849),
        socket(ad9895, 24, 2, "ad989x", AD9895),
        socket(vsp2265, 24, 1, "vsp226x", VSP2265),
        socket(Chip::new(PartId::Tlv990), 40, 16, "tlv990", TLV990),
    ])
}

const AD9849: &[(&str, u32)] = &[
    ("oprmode", 0b01_0000), // Full power, and the test bit that is to be high.
    ("ccdgain", 679),       // (24 dB + 0.04) / 0.0354
    ("refblack", 200),
    ("ctlmode", 0b00_1001), // PxGA on, mosaic separate.
    ("pxga gain0", 31),     // 10 dB
    ("pxga gain1", 0),      // 4 dB
    ("pxga gain3", 32),     // -2 dB
    ("out_cont", 1),
    ("preventupdate", 0),
    ("tgcore_rstb", 1),
    ("clpobdir", 0),
    ("clpobtog1_0", 100),
    ("clpobtog2_0", 130),
    ("h1drv", 6),             // 21 mA / 3.5
    ("h2drv", 3),             // The reset value.
    ("shpposloc", 0b10_0010), // Edge 26 is step 2 of the third quadrant.
];

const AD9895: &[(&str, u32)] = &[
    ("CCDGAIN", 599), // (21 dB - 0.05) / 0.035
    ("REFBLACK", 128),
    ("DOUTPHASE", 5),
    ("DOUT_DELAY", 1), // 4 ns
    ("CLIDIVIDE", 0),
    ("SYNCSUSPEND", 1),
    ("H4DRV", 4), // 14 mA / 3.5
    ("RGDRV", 2), // 7 mA
];

const VSP2265: &[(&str, u32)] = &[
    ("Configuration", 0b1010 << 5),     // 40 LSB
    ("PGA gain", 0b10_0010_0000),       // The gain table's 20 dB.
    ("Operation mode", 0b00_0110_0100), // Monitor mode, 2A CCD.
    ("E-shutter", 424),                 // 100 lines of exposure are 525 - n - 1.
    ("SHP", 0b01_0000_1000),            // The reset value.
    ("SHD", 0b01_0000_0110),            // Two steps of 0.6 ns before the typical 8.
];

const TLV990: &[(&str, u32)] = &[
    ("Control1", 0),
    ("PGA gain", 400), // 18 dB / 0.045
    ("Digital Vb", 32),
    ("Optical black setup", 4), // 2^4 pixels
    ("Control2", 0b0111),       // A weight of 1/128, and SOF clear again.
    ("Test", 0b1011 << 6),      // For 40 MSPS.
];
