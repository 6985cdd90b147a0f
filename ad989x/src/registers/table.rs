//! Numbering the registers, at compile time.

use core::ops::Range;

use super::{FAMILIES, PREVENTUPDATE, TGCORE_RSTB, VTPLEN, VTPTOG1, same_name};

/// One register, or several that differ only in their number.
pub struct Family {
    pub(super) stem: &'static str,
    pub(super) first_number: Option<u8>,
    pub(super) count: usize,
    width: u8,
    waits_for_vd: bool,
}

impl Family {
    pub const fn new(stem: &'static str, width: u8) -> Self {
        Self { stem, first_number: None, count: 1, width, waits_for_vd: true }
    }

    pub const fn numbered(self, numbers: Range<u8>) -> Self {
        let count = (numbers.end - numbers.start) as usize;
        Self { first_number: Some(numbers.start), count, ..self }
    }

    pub const fn at_latch(self) -> Self {
        Self { waits_for_vd: false, ..self }
    }
}

/// A register's place in the list of all: the driver's first, then the user's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Register(pub usize);

impl Register {
    /// The one `n` after this in its family.
    pub const fn nth(self, n: usize) -> Self {
        Self(self.0 + n)
    }

    const fn family(self) -> Option<&'static Family> {
        let (mut end, mut families) = (0, FAMILIES);
        while let [family, rest @ ..] = families {
            end += family.count;
            if self.0 < end {
                return Some(family);
            }
            families = rest;
        }
        None
    }

    /// The width in the datasheet's tables. Zero for one of the user's.
    pub const fn width(self) -> u8 {
        match self.family() {
            Some(family) => family.width,
            None => 0,
        }
    }

    /// Table VII gives these 10 bits and Table XII gives them 12.
    pub const fn is_vertical_toggle(self) -> bool {
        VTPTOG1.0 <= self.0 && self.0 < VTPLEN.0
    }

    /// Whether the driver writes it as a step of a sequence, and not as a setting.
    pub const fn is_sequenced(self) -> bool {
        self.0 == TGCORE_RSTB.0 || self.0 == PREVENTUPDATE.0
    }

    pub const fn acts_at_latch(self) -> bool {
        matches!(self.family(), Some(Family { waits_for_vd: false, .. }))
    }
}

/// For constants only. A name that is in no family gives the end of the list.
pub const fn first_of(stem: &str) -> Register {
    let (mut first, mut family) = (0, 0);
    while family < FAMILIES.len() && !same_name(FAMILIES[family].stem, stem) {
        first += FAMILIES[family].count;
        family += 1;
    }
    Register(first)
}

/// The number of registers that the driver can use.
pub const KNOWN: usize = first_of("").0;

pub static NAMES_AND_WIDTHS: [(&str, u8); KNOWN] = {
    let mut list = [("", 0); KNOWN];
    let mut i = 0;
    while i < KNOWN {
        list[i] = (Register(i).const_name(), Register(i).width());
        i += 1;
    }
    list
};
