//! From millidecibels to the AD9849's codes. `xtask` has this module too, and tests it.

/// The lower half of the VGA's law at every 1.024 dB from -0.4 dB, in 64ths of a code. Half a code
/// is added for rounding, and a little more because a chord runs below the curve.
static CURVE: [u16; 19] = [
    37, 2517, 4979, 7407, 9786, 12102, 14340, 16490, 18544, 20494, 22336, 24066, 25684, 27190,
    28585, 29874, 31059, 32146, 33140,
];

pub fn vga_code(millidb: i32) -> Option<u32> {
    match millidb {
        -400..17_850 => {
            let above = (millidb + 400) as u32;
            let [low, high] = CURVE.get(above as usize / 1024..)?.first_chunk()?.map(u32::from);
            Some(((low + (high - low) * (above % 1024) / 1024) / 64).min(511))
        }
        17_850..=36_174 => Some((((millidb as u32 + 58) * 14_810) >> 19).max(512)),
        _ => None,
    }
}

pub fn pxga_code(millidb: i32) -> Option<u32> {
    let codes_per_65536 = match millidb {
        -2_000..4_000 => 350,
        4_000..=10_000 => 339,
        _ => return None,
    };
    Some((((millidb - 4_000) * codes_per_65536 + 0x8000) >> 16) as u32 % 64)
}
