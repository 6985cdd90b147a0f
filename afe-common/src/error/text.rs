//! Text built in `const` code, so that a compile error reads the same as a run-time one.

/// What a number in a message counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[allow(missing_docs)]
pub enum Unit {
    Count,
    /// An address.
    Hex,
    Bits,
    Pixels,
    Lines,
    Millidb,
    QuarterLsb,
    Hertz,
    Picos,
    Nanos,
    Micros,
    Microamps,
    Millivolts,
    Picofarads,
}

impl Unit {
    /// In order, so that a unit can be kept as its number. There is room for 16.
    pub(crate) const ALL: [Self; 14] = {
        use Unit::*;
        [
            Count, Hex, Bits, Pixels, Lines, Millidb, QuarterLsb, Hertz, Picos, Nanos, Micros,
            Microamps, Millivolts, Picofarads,
        ]
    };

    /// The symbol to print, and the stored unit as `factor` × 10^-`decimals` of it.
    const fn display(self) -> (&'static str, u64, u32) {
        match self {
            Self::Count | Self::Hex => ("", 1, 0),
            Self::Bits => (" bits", 1, 0),
            Self::Pixels => (" px", 1, 0),
            Self::Lines => (" lines", 1, 0),
            Self::Millidb => (" dB", 1, 3),
            Self::QuarterLsb => (" LSB", 25, 2),
            Self::Hertz => (" MHz", 1, 6),
            Self::Picos => (" ns", 1, 3),
            Self::Nanos => (" us", 1, 3),
            Self::Micros => (" ms", 1, 3),
            Self::Microamps => (" mA", 1, 3),
            Self::Millivolts => (" V", 1, 3),
            Self::Picofarads => (" nF", 1, 3),
        }
    }
}

const CAPACITY: usize = 200;

/// A short message. What does not fit is cut off.
#[derive(Debug)]
pub struct Text {
    bytes: [u8; CAPACITY],
    len: usize,
}

impl Text {
    pub(crate) const fn new() -> Self {
        Self { bytes: [0; CAPACITY], len: 0 }
    }

    #[inline(always)]
    pub(crate) const fn quantity(value: i128, unit: Unit) -> Self {
        let mut text = Self::new();
        text.push_number(value < 0, value.unsigned_abs() as u64, unit);
        text
    }

    /// The message.
    pub const fn as_str(&self) -> &str {
        let mut len = self.len;
        // A cut can fall inside a character of a user's register name.
        while let Some((bytes, _)) = self.bytes.split_at_checked(len) {
            match core::str::from_utf8(bytes) {
                Ok(text) => return text,
                Err(error) => len = error.valid_up_to(),
            }
        }
        ""
    }

    pub(crate) const fn push(&mut self, text: &str) {
        let mut rest = text.as_bytes();
        while let [byte, tail @ ..] = rest {
            self.push_byte(*byte);
            rest = tail;
        }
    }

    /// Appends a number with its unit and no trailing zeros.
    pub(crate) const fn push_quantity(&mut self, value: i64, unit: Unit) {
        self.push_number(value < 0, value.unsigned_abs(), unit);
    }

    const fn push_number(&mut self, is_negative: bool, value: u64, unit: Unit) {
        let (symbol, factor, decimals) = unit.display();
        if is_negative {
            self.push("-");
        }
        let radix = if let Unit::Hex = unit {
            self.push("0x");
            16
        } else {
            10
        };
        let mut rest = value.saturating_mul(factor);
        let one = 10_u64.pow(decimals);
        let mut place = one;
        while place <= rest / radix {
            place *= radix;
        }
        while let Some(digit) = rest.checked_div(place) {
            self.push_byte(b"0123456789ABCDEF"[digit as usize % 16]);
            rest -= digit * place;
            if place <= one && rest == 0 {
                break;
            }
            if place == one {
                self.push(".");
            }
            place /= radix;
        }
        self.push(match (unit, value) {
            (Unit::Bits, 1) => " bit",
            (Unit::Lines, 1) => " line",
            _ => symbol,
        });
    }

    const fn push_byte(&mut self, byte: u8) {
        if self.len < CAPACITY {
            self.bytes[self.len] = byte;
            self.len += 1;
        }
    }
}
