//! An AD9849 driven the way that a careful author would do it by hand: a table and a loop.
//!
//! The frames are encoded at compile time, two bytes a word, and nothing is checked.

use crate::Sink;
use embedded_hal::spi::SpiDevice;

const CCDGAIN: u8 = 0x02;

/// The datasheet's power-up sequence and default values, as first address and data.
#[rustfmt::skip]
const BLOCKS: &[(u8, &[u8])] = &[
    (0x26, &[0]), (0x26, &[1]), // TGCORE_RSTB
    (0x19, &[1]),               // PREVENTUPDATE
    (0x00, &[0x10, 0x00, 0x16, 0x02, 0x00, 0x02, 0x00, 0x00, 0x00, 0x00, 0x00]),
    (0x17, &[0x00, 0x00]),
    (0x1b, &[0x00, 0x00, 0x00, 0x01, 0x00]),
    // CLPDM
    (0x64, &[1, 0]),
    (0x66, &[1, 0x2c, 0x00, 0x35, 0x00, 1, 0x3e, 0x02, 0x16, 0x03]),
    (0x70, &[0, 0x3f, 0x3f, 0x3f, 0x3f, 1, 0x3f, 0x3f, 0x3f, 0x3f]),
    (0x7a, &[0, 0x3f, 0x3f, 0, 0x3f, 0x3f, 0, 0x3f, 0x3f, 0]),
    // CLPOB
    (0x84, &[1, 0]),
    (0x86, &[1, 0x0e, 0x00, 0x2b, 0x00, 1, 0x2b, 0x06, 0x3f, 0x3f]),
    (0x90, &[0, 0x3f, 0x3f, 0x3f, 0x3f, 1, 0x3f, 0x3f, 0x3f, 0x3f]),
    (0x9a, &[3, 0x01, 0x00, 1, 0x02, 0x00, 0, 0x37, 0x03, 3]),
    // HBLK
    (0xa4, &[1, 0, 1]),
    (0xa7, &[1, 0x3e, 0x00, 0x0d, 0x06, 1, 0x38, 0x00, 0x3c, 0x02]),
    (0xb1, &[0, 0x3f, 0x3f, 0x3f, 0x3f, 1, 0x3f, 0x3f, 0x3f, 0x3f]),
    (0xbb, &[0, 0x3f, 0x3f, 0, 0x3f, 0x3f, 0, 0x3f, 0x3f, 0]),
    // PBLK
    (0xc5, &[1, 0]),
    (0xc7, &[1, 0x3d, 0x00, 0x2a, 0x06, 0, 0x2a, 0x06, 0x3f, 0x3f]),
    (0xd1, &[0, 0x3f, 0x3f, 0x3f, 0x3f, 1, 0x3f, 0x3f, 0x3f, 0x3f]),
    (0xdb, &[2, 0x01, 0x00, 1, 0x02, 0x00, 0, 0x37, 0x03, 2]),
    // H1 to H4, RG, SHP and SHD
    (0xe5, &[0, 0x00, 0x20, 3, 3, 3, 3, 0, 0x00, 0x10, 2, 0x24, 0x00]),
    (0x16, &[1]), // OUT_CONT
    (0x19, &[0]), // PREVENTUPDATE
];

static POWER_UP: [[u8; 2]; 165] = {
    let mut frames = [[0; 2]; 165];
    let (mut block, mut filled) = (0, 0);
    while block < BLOCKS.len() {
        let (first, words) = BLOCKS[block];
        let mut word = 0;
        while word < words.len() {
            frames[filled + word] = frame(first + word as u8, words[word]);
            word += 1;
        }
        filled += words.len();
        block += 1;
    }
    assert!(filled == frames.len());
    frames
};

/// Address then data, each LSB first, for a controller that sends MSB first.
const fn frame(address: u8, data: u8) -> [u8; 2] {
    [address.reverse_bits(), data.reverse_bits()]
}

/// Sends the table, one word a frame.
pub fn power_up(spi: &mut Sink) {
    for frame in &POWER_UP {
        let Ok(()) = spi.write(frame);
    }
}

/// Sends both halves of the VGA gain.
pub fn set_gain_code(spi: &mut Sink, code: u16) {
    // One reversal serves both halves. The bits after each word are padding that the chip drops.
    let reversed = code.reverse_bits();
    let Ok(()) = spi.write(&[CCDGAIN.reverse_bits(), (reversed >> 8) as u8]);
    let Ok(()) = spi.write(&[(CCDGAIN + 1).reverse_bits(), (reversed >> 2) as u8]);
}

/// The datasheet's two gain equations, solved for the code.
pub fn gain_code(millidb: i32) -> u16 {
    // Half way between the gains of codes 511 and 512.
    const KNEE: i32 = 17_850;
    let millidb_f32 = millidb as f32;
    if millidb < KNEE {
        let ratio = libm::powf(10.0, (millidb_f32 + 400.0) * (1.0 / 20_000.0));
        ((658.5 - 1316.0 / (ratio + 1.0)) as u16).min(511)
    } else {
        (((millidb_f32 + (40.0 + 35.4 / 2.0)) * (1.0 / 35.4)) as u16).max(512)
    }
}
