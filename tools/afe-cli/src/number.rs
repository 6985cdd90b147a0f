//! Numbers and quantities, as people type them and spreadsheets save them.

use afe_common::Gain;
use anyhow::{Context, Result, bail, ensure};

use crate::console::quoted;

/// Reads `31`, `0x1F`, `x01F`, `1Fh` or `0b1_1111`.
pub fn integer(text: &str) -> Result<u32> {
    let ((digits, radix), shown) = (digits(text), quoted(text));
    ensure!(!text.trim().is_empty(), "a number is missing");
    if digits.is_empty() || !digits.chars().all(|c| c.is_digit(radix)) {
        ensure!(
            radix != 10 || !is_hex(&digits),
            "{shown} needs a mark if it is hexadecimal, as in 0x1F"
        );
        bail!("{shown} is not a whole number such as 31, 0x1F or 0b11111");
    }
    let value = u32::from_str_radix(&digits, radix).ok();
    let value = value.with_context(|| format!("{shown} is too large"))?;
    ensure!(
        radix != 10 || value < 10 || !digits.starts_with('0'),
        "{shown} could be hexadecimal or decimal: write 0x{digits} or {value}"
    );
    Ok(value)
}

/// As [`integer`], but never in decimal, since the datasheets list addresses in bare hexadecimal.
pub fn address(text: &str) -> Result<u32> {
    let (digits, radix) = digits(text);
    if let (10, 2.., Ok(decimal)) = (radix, digits.len(), digits.parse::<u32>()) {
        let choice = match decimal {
            ..10 => format!("write 0x{digits}"),
            _ => format!("0x{digits} if it is hexadecimal, {decimal:#04X} if decimal"),
        };
        bail!("address {} needs a mark: {choice}", quoted(text));
    }
    integer(text)
}

/// Whether `text` was meant as an [`integer`], even if it is not a valid one.
pub fn is_like_integer(text: &str) -> bool {
    is_hex(&digits(text).0)
}

fn is_hex(digits: &str) -> bool {
    !digits.is_empty() && digits.chars().all(|c| c.is_ascii_hexdigit())
}

fn digits(text: &str) -> (String, u32) {
    let text = text.trim().to_ascii_lowercase().replace('_', "");
    let hex = text.strip_prefix("0x").or(text.strip_prefix('x')).or(text.strip_suffix('h'));
    match (hex, text.strip_prefix("0b"), text.split_once(['.', ','])) {
        (Some(digits), ..) => (digits.into(), 16),
        (_, Some(digits), _) if !digits.is_empty() => (digits.into(), 2),
        // Three zeros could be a thousand.
        (.., Some((whole, "0" | "00"))) => (whole.into(), 10),
        _ => (text, 10),
    }
}

/// Reads `-1.5`, `−1,5` or `-15E-1`, times ten to the `power`, to the nearest integer.
pub fn decimal(text: &str, power: i32) -> Option<i64> {
    let text = text.trim();
    let (sign, text) = match text.strip_prefix(['-', '−']) {
        Some(text) => (-1, text),
        None => (1, text.strip_prefix('+').unwrap_or(text)),
    };
    let (text, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    if whole.is_empty() && fraction.is_empty() {
        return None;
    }
    let digits = whole.chars().chain(fraction.chars()).try_fold(0_i128, |value, digit| {
        value.checked_mul(10)?.checked_add(digit.to_digit(10)?.into())
    })?;
    let power = power + i32::from(exponent.parse::<i8>().ok()?) - fraction.len() as i32;
    let scale = 10_i128.checked_pow(power.unsigned_abs())?;
    let value = match power {
        0.. => digits.checked_mul(scale)?,
        _ => digits.checked_add(scale / 2)? / scale,
    };
    (sign * value).try_into().ok()
}

/// Splits `12 dB` into its number and its unit, the unit in lower case.
pub fn split_unit(text: &str) -> (&str, String) {
    let number = text.trim().trim_end_matches(char::is_alphabetic);
    (number.trim_end(), text.trim()[number.len()..].to_lowercase())
}

/// Reads `12`, `12 dB` or `-3,5dB`.
pub fn gain(text: &str) -> Result<Gain> {
    let (number, unit) = split_unit(text);
    let millidb = decimal(number, 3).filter(|_| matches!(&*unit, "" | "db"));
    let millidb = millidb.and_then(|millidb| millidb.try_into().ok());
    millidb
        .map(Gain::from_millidb)
        .with_context(|| format!("{} is not a gain such as 12 dB", quoted(text)))
}

/// Reads `24 MHz`, `24.576M` or `24000000`.
pub fn hertz(text: &str) -> Result<u64> {
    let (number, unit) = split_unit(text);
    let prefixes = ["", "k", "m", "g"];
    let thousands = prefixes.iter().position(|&prefix| prefix == unit.trim_end_matches("hz"));
    let hertz = thousands.and_then(|thousands| decimal(number, 3 * thousands as i32));
    match hertz {
        Some(hertz @ 1..=1_000_000_000_000) => Ok(hertz as u64),
        _ => bail!("{} is not a frequency such as 24 MHz", quoted(text.trim())),
    }
}
