//! Numbering the registers and spelling their names, at compile time.

use core::ops::Range;

use super::{FAMILIES, PREVENTUPDATE, TGCORE_RSTB, VTPLEN, VTPTOG1};

/// One register, or several that differ only in their number.
pub struct Family {
    stem: &'static str,
    first_number: Option<u8>,
    count: usize,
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

    /// One of the driver's own, in any letter case.
    pub const fn named(name: &str) -> Option<Self> {
        let (mut first, mut families) = (0, FAMILIES);
        while let [family, rest @ ..] = families {
            if let Some((stem, _)) = name.split_at_checked(family.stem.len())
                && same_name(stem, family.stem)
            {
                let mut left = family.count;
                while let Some(n) = left.checked_sub(1) {
                    if same_name(name, Self(first + n).name()) {
                        return Some(Self(first + n));
                    }
                    left = n;
                }
            }
            (first, families) = (first + family.count, rest);
        }
        None
    }

    /// Empty for one of the user's.
    pub const fn name(self) -> &'static str {
        static ENDS: [u16; KNOWN + 1] = SPELLING.ends;
        if let Some((_, [start, end, ..])) = ENDS.split_at_checked(self.0)
            && let Some((up_to_end, _)) = TEXT.split_at_checked(*end as usize)
            && let Some((_, name)) = up_to_end.split_at_checked(*start as usize)
        {
            name
        } else {
            ""
        }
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

pub const fn same_name(a: &str, b: &str) -> bool {
    a.eq_ignore_ascii_case(b)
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

/// All the names end to end, which takes half the flash of a list of `&str`.
struct Spelling {
    bytes: [u8; 16 * KNOWN],
    len: usize,
    ends: [u16; KNOWN + 1],
}

impl Spelling {
    const fn push(&mut self, byte: u8) {
        self.bytes[self.len] = byte;
        self.len += 1;
    }

    const fn push_name(&mut self, family: &Family, n: u8) {
        let mut stem = family.stem.as_bytes();
        while let [byte, rest @ ..] = stem {
            self.push(*byte);
            stem = rest;
        }
        if let Some(first) = family.first_number {
            self.push(b'_');
            if first + n >= 10 {
                self.push(b'1');
            }
            self.push(b'0' + (first + n) % 10);
        }
    }
}

const SPELLING: Spelling = {
    let mut spelling = Spelling { bytes: [0; _], len: 0, ends: [0; _] };
    let (mut register, mut families) = (0, FAMILIES);
    while let [family, rest @ ..] = families {
        let mut n = 0;
        while n < family.count {
            spelling.push_name(family, n as u8);
            (register, n) = (register + 1, n + 1);
            spelling.ends[register] = spelling.len as u16;
        }
        families = rest;
    }
    spelling
};

static TEXT: &str = {
    const BYTES: [u8; SPELLING.len] = *SPELLING.bytes.first_chunk().unwrap();
    match str::from_utf8(&BYTES) {
        Ok(text) => text,
        Err(_) => panic!("the names are ASCII"),
    }
};

pub static NAMES_AND_WIDTHS: [(&str, u8); KNOWN] = {
    let mut list = [("", 0); KNOWN];
    let mut i = 0;
    while i < KNOWN {
        list[i] = (Register(i).name(), Register(i).width());
        i += 1;
    }
    list
};
