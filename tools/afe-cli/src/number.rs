//! Numbers and quantities, as people type them and spreadsheets save them.

use afe_common::Gain;
use afe_common::internal::parse;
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

/// As [`integer`], or as a spreadsheet may have saved it: `0E+00` or `7.8E+02`.
pub fn in_cell(text: &str) -> Result<u32> {
    let Some((mantissa, exponent)) = text.split_once("E+").or(text.split_once("e+")) else {
        return integer(text);
    };
    let millionths = decimal(text, 6).filter(|millionths| millionths % 1_000_000 == 0);
    let value = millionths.and_then(|millionths| u32::try_from(millionths / 1_000_000).ok());
    let value = value.with_context(|| format!("{} is not a whole number", quoted(text)))?;
    // That is what a spreadsheet makes of a bare hexadecimal `1E2`.
    let is_mangled = value >= 10 && matches!(mantissa.get(1..), Some(".00" | ",00"));
    ensure!(
        !is_mangled,
        "{} could have been typed as hexadecimal: write 0x{}E{} or {value}",
        quoted(text),
        &mantissa[..1],
        exponent.trim_start_matches('0')
    );
    Ok(value)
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
    let (is_negative, magnitude) = parse::decimal(text.trim(), power).ok()?;
    if is_negative { 0_i64.checked_sub_unsigned(magnitude) } else { magnitude.try_into().ok() }
}

/// Splits `10 ns` into its number and its unit, the unit in lower case.
pub fn split_unit(text: &str) -> (&str, String) {
    let (number, unit) = parse::split_unit(text);
    (number, unit.to_lowercase())
}

/// Reads `12`, `12 dB` or `-3,5dB`.
pub fn gain(text: &str) -> Result<Gain> {
    text.parse().ok().with_context(|| format!("{} is not a gain such as 12 dB", quoted(text)))
}

/// Reads `24 MHz`, `24.576M` or `24000000`. An analyser can be faster than `Hertz` holds.
pub fn hertz(text: &str) -> Result<u64> {
    match parse::HERTZ.parse(text) {
        Ok(hertz @ 1..=1_000_000_000_000) => Ok(hertz),
        _ => bail!("{} is not a frequency such as 24 MHz", quoted(text.trim())),
    }
}
