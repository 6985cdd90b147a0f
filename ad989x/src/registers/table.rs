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
        static HASHES: [u8; KNOWN] = SPELLING.hashes;
        let (hash, mut index) = (hash(name.as_bytes()), 0);
        while index < KNOWN {
            if HASHES[index] == hash && same_bytes(name.as_bytes(), Self(index).spelling()) {
                return Some(Self(index));
            }
            index += 1;
        }
        None
    }

    /// Empty for one of the user's.
    pub const fn name(self) -> &'static str {
        match core::str::from_utf8(self.spelling()) {
            Ok(name) => name,
            Err(_) => "",
        }
    }

    const fn spelling(self) -> &'static [u8] {
        static ENDS: [u16; KNOWN + 1] = SPELLING.ends;
        static TEXT: [u8; SPELLING.len] = *SPELLING.bytes.first_chunk().unwrap();
        if let Some((_, [start, end, ..])) = ENDS.split_at_checked(self.0) {
            if let Some((up_to_end, _)) = TEXT.split_at_checked(*end as usize) {
                if let Some((_, name)) = up_to_end.split_at_checked(*start as usize) {
                    return name;
                }
            }
        }
        &[]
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
    same_bytes(a.as_bytes(), b.as_bytes())
}

const fn same_bytes(mut a: &[u8], mut b: &[u8]) -> bool {
    if a.len() != b.len() {
        return false;
    }
    while let ([ours, more_ours @ ..], [theirs, more_theirs @ ..]) = (a, b) {
        if !ours.eq_ignore_ascii_case(theirs) {
            return false;
        }
        (a, b) = (more_ours, more_theirs);
    }
    true
}

/// The same in any letter case. It spares a search most comparisons.
const fn hash(mut name: &[u8]) -> u8 {
    let mut hash = 0_u8;
    while let [byte, rest @ ..] = name {
        (hash, name) = (hash.wrapping_mul(37).wrapping_add(*byte | 0x20), rest);
    }
    hash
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
    hashes: [u8; KNOWN],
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
    let mut spelling =
        Spelling { bytes: [0; 16 * KNOWN], len: 0, ends: [0; KNOWN + 1], hashes: [0; KNOWN] };
    let (mut register, mut families) = (0, FAMILIES);
    while let [family, rest @ ..] = families {
        let mut n = 0;
        while n < family.count {
            let start = spelling.len;
            spelling.push_name(family, n as u8);
            spelling.hashes[register] =
                hash(spelling.bytes.split_at(spelling.len).0.split_at(start).1);
            (register, n) = (register + 1, n + 1);
            spelling.ends[register] = spelling.len as u16;
        }
        families = rest;
    }
    spelling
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
