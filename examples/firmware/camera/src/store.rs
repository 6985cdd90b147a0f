//! The calibration in two pages of flash. A save goes to the page that does not hold the last good
//! one, so losing power at any moment leaves either the old calibration or the new.
//!
//! A page holds the saved settings, a serial number, and that number inverted. The settings carry
//! their own checksum. The number is written last, and a cut write or erase spoils its inverse.

use crate::Settings;
use crate::board::Flash;
use ad984x::Invalid;

const NUMBER_AT: usize = Settings::SAVED_LEN;
const LENGTH: usize = NUMBER_AT + 8;

/// A page's serial number, or 0 if it has none, and its settings.
fn read(flash: &Flash, page: usize) -> (u32, Result<Settings, Invalid>) {
    let bytes: [u8; LENGTH] = flash.read(page);
    let word = |at: usize| u32::from_le_bytes(core::array::from_fn(|i| bytes[at + i]));
    let (number, inverse) = (word(NUMBER_AT), word(NUMBER_AT + 4));
    (if number == !inverse { number } else { 0 }, Settings::from_bytes(&bytes))
}

/// The page with the newest good settings, if either has any.
fn newest(flash: &Flash) -> usize {
    let rank = |page| {
        let (number, settings) = read(flash, page);
        (settings.is_ok(), number)
    };
    usize::from(rank(1) > rank(0))
}

pub fn load(flash: &Flash) -> Result<Settings, Invalid> {
    read(flash, newest(flash)).1
}

/// False if the flash is worn out. The earlier calibration then stays.
pub fn save(flash: &mut Flash, settings: &Settings) -> bool {
    let last = newest(flash);
    let (page, number) = (1 - last, read(flash, last).0.wrapping_add(1));
    flash.erase(page);
    flash.write(page, 0, &settings.to_bytes());
    flash.write(page, NUMBER_AT, [number, !number].map(u32::to_le_bytes).as_flattened());
    read(flash, page) == (number, Ok(*settings))
}
