//! From a register to its name and back, in little more flash than the letters take.

use afe_common::internal::at;

use super::table::Family;
use super::{FAMILIES, KNOWN, Register};

/// All the names, end to end.
const TEXT: &str = {
    static BYTES: [u8; SPELLING.len] = *SPELLING.bytes.first_chunk().unwrap();
    match core::str::from_utf8(&BYTES) {
        Ok(text) => text,
        Err(_) => panic!(),
    }
};

/// What cuts them apart: the length and the number of each run of equally long names.
static RUNS: [(u8, u8); SPELLING.run_count] = *SPELLING.runs.first_chunk().unwrap();

impl Register {
    /// One of the driver's own, in any letter case.
    #[inline(never)]
    pub const fn named(name: &str) -> Option<Self> {
        let [.., last] = name.as_bytes() else { return None };
        let (mut register, mut end, mut runs) = (0, 0, RUNS.as_slice());
        while let [(len, count), rest @ ..] = runs {
            let (len, next) = (*len as usize, register + *count as usize);
            while len == name.len() && register < next {
                end += len;
                // The last letter spares most comparisons.
                if matches!(at(TEXT.as_bytes(), end - 1), Some(letter) if (*letter ^ *last) % 32 == 0)
                    && same_bytes(letters(end - len, len), name.as_bytes())
                {
                    return Some(Self(register));
                }
                register += 1;
            }
            (register, end, runs) = (next, end + (next - register) * len, rest);
        }
        None
    }

    /// Empty for one of the user's.
    #[inline(never)]
    pub fn name(self) -> &'static str {
        let (start, len) = self.place_in_text();
        TEXT.get(start..start + len).unwrap_or("")
    }

    /// As [`name`](Self::name). Rust 1.85 cannot slice a `str` in `const` code, so at run time this
    /// links a UTF-8 check of 600 bytes.
    pub const fn const_name(self) -> &'static str {
        let (start, len) = self.place_in_text();
        match core::str::from_utf8(letters(start, len)) {
            Ok(name) => name,
            Err(_) => "",
        }
    }

    const fn place_in_text(self) -> (usize, usize) {
        let (mut n, mut start, mut runs) = (self.0, 0, RUNS.as_slice());
        while let [(len, count), rest @ ..] = runs {
            let (len, count) = (*len as usize, *count as usize);
            if n < count {
                return (start + n * len, len);
            }
            (n, start, runs) = (n - count, start + count * len, rest);
        }
        (0, 0)
    }
}

const fn letters(start: usize, len: usize) -> &'static [u8] {
    if let Some((_, rest)) = TEXT.as_bytes().split_at_checked(start) {
        if let Some((letters, _)) = rest.split_at_checked(len) {
            return letters;
        }
    }
    &[]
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

struct Spelling {
    bytes: [u8; 16 * KNOWN],
    len: usize,
    runs: [(u8, u8); KNOWN],
    run_count: usize,
}

impl Spelling {
    const fn push(&mut self, byte: u8) {
        self.bytes[self.len] = byte;
        self.len += 1;
    }

    const fn push_name(&mut self, family: &Family, n: u8) {
        let (start, mut stem) = (self.len, family.stem.as_bytes());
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

        let len = (self.len - start) as u8;
        if self.run_count == 0 || self.runs[self.run_count - 1].0 != len {
            self.runs[self.run_count].0 = len;
            self.run_count += 1;
        }
        self.runs[self.run_count - 1].1 += 1;
    }
}

const SPELLING: Spelling = {
    let mut spelling =
        Spelling { bytes: [0; 16 * KNOWN], len: 0, runs: [(0, 0); KNOWN], run_count: 0 };
    let mut families = FAMILIES;
    while let [family, rest @ ..] = families {
        let mut n = 0;
        while n < family.count {
            spelling.push_name(family, n as u8);
            n += 1;
        }
        families = rest;
    }
    spelling
};
