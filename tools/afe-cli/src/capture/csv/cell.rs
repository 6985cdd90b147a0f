//! What a cell says of a wire.

use anyhow::{Context, Result};

use crate::capture::sample::logic_value;
use crate::console::quoted;

#[derive(Clone, Copy)]
pub enum Reading {
    Level,
    /// One bit of a number. With no radix, it is binary if it has a digit for each bit of `width`.
    Bit {
        bit: u32,
        radix: Option<u32>,
        width: u32,
    },
    Volts {
        scale: f32,
    },
}

impl Reading {
    pub fn is_analog(self) -> bool {
        matches!(self, Self::Volts { .. })
    }

    /// `None` is an unknown level.
    #[inline]
    pub fn level(self, cell: &str) -> Result<Option<bool>> {
        match self {
            Self::Bit { bit, radix, width } => {
                let radix = radix.unwrap_or(if cell.len() == width as usize { 2 } else { 16 });
                bit_of(cell, bit, radix)
                    .with_context(|| format!("{} is not a number in base {radix}", quoted(cell)))
            }
            _ => level(cell).with_context(|| format!("the level {} is not 0 or 1", quoted(cell))),
        }
    }

    /// NaN is an unknown voltage.
    pub fn volts(self, cell: &str) -> Result<f32> {
        match self {
            _ if cell.is_empty() => Ok(f32::NAN),
            Self::Volts { scale } => volts(cell)
                .map(|volts| volts * scale)
                .with_context(|| format!("the voltage {} is not a number", quoted(cell))),
            _ => Ok(self.level(cell)?.map_or(f32::NAN, f32::from)),
        }
    }
}

#[inline]
pub fn level(cell: &str) -> Option<Option<bool>> {
    match cell.as_bytes() {
        &[letter] => logic_value(letter),
        b"0.0" | b"0,0" | b"0.00" | b"0,00" | b"0E+00" | b"0.00E+00" => Some(Some(false)),
        b"1.0" | b"1,0" | b"1.00" | b"1,00" | b"1E+00" | b"1.00E+00" => Some(Some(true)),
        _ if cell.eq_ignore_ascii_case("false") => Some(Some(false)),
        _ if cell.eq_ignore_ascii_case("true") => Some(Some(true)),
        _ => None,
    }
}

fn bit_of(cell: &str, bit: u32, radix: u32) -> Option<Option<bool>> {
    let (digits, radix) = match cell.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => (digits, 16),
        Some(("0b" | "0B", digits)) if radix == 2 => (digits, 2),
        _ => (cell, radix),
    };
    if !digits.is_empty() && digits.bytes().all(|digit| digit.eq_ignore_ascii_case(&b'x')) {
        return Some(None);
    }
    let value = match digits.contains(' ') {
        true => i128::from_str_radix(&digits.replace(' ', ""), radix),
        false => i128::from_str_radix(digits, radix),
    };
    Some(Some(value.ok()?.unbounded_shr(bit) & 1 == 1))
}

/// PicoScope writes `∞` where the trace leaves the screen.
pub fn volts(cell: &str) -> Option<f32> {
    cell.parse().ok().or_else(|| {
        let number = cell.trim_end_matches(['V', 'v']).trim_end();
        number.replace(',', ".").replace('−', "-").replace('∞', "inf").parse().ok()
    })
}

/// With no word of volts in a file, a first row such as `0.04,0,3.3` tells.
pub fn is_fraction(cell: &str) -> bool {
    cell.contains(['.', ',']) && level(cell).is_none() && volts(cell).is_some()
}

fn starts_like_a_number(cell: &str) -> bool {
    cell.starts_with(|c: char| c.is_ascii_digit() || "+-−.,".contains(c))
}

/// Whether three cells or more are filled, the first like a number, and two with values. That
/// allows for one bad cell, so that it is reported and not passed over.
pub fn are_values(cells: &[&str]) -> bool {
    let filled = cells.iter().filter(|cell| !cell.is_empty());
    let is_value = |cell: &&&str| level(cell).is_some() || volts(cell).is_some();
    filled.clone().next().is_some_and(|first| starts_like_a_number(first))
        && filled.clone().count() >= 3
        && filled.filter(is_value).count() >= 2
}
