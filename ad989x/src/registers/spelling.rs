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

/// What cuts them apart.
static RUNS: [Run; SPELLING.run_count] = *SPELLING.runs.first_chunk().unwrap();

/// Names that differ only in a last digit, which counts up: their length less one, and their number.
#[derive(Clone, Copy)]
struct Run(u8);

impl Run {
    const fn len(self) -> usize {
        self.0 as usize / 16 + 1
    }

    const fn count(self) -> usize {
        self.0 as usize % 16
    }
}

impl Register {
    /// One of the driver's own, in any letter case. The search starts from the end, where those
    /// are whose rules take longest to check.
    #[inline(never)]
    pub const fn named(name: &str) -> Option<Self> {
        let (mut first, mut start, mut runs) = (KNOWN, TEXT.len(), RUNS.as_slice());
        while let [rest @ .., run] = runs {
            (first, start, runs) = (first - run.count(), start - run.count() * run.len(), rest);
            if run.len() == name.len() {
                let n = steps_from(start, name.as_bytes());
                if n < run.count() {
                    return Some(Self(first + n));
                }
            }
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
        while let [run, rest @ ..] = runs {
            let (len, count) = (run.len(), run.count());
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

/// How far the last letter of `name` is past that of the name at `start`, if the others are alike.
#[inline(never)]
const fn steps_from(mut start: usize, mut name: &[u8]) -> usize {
    while let ([theirs, rest @ ..], Some(ours)) = (name, at(TEXT.as_bytes(), start)) {
        // The plain comparison is the quicker.
        let steps =
            if *theirs == *ours { 0 } else { theirs.to_ascii_uppercase().wrapping_sub(*ours) };
        if rest.is_empty() {
            return steps as usize;
        } else if steps != 0 {
            break;
        }
        (start, name) = (start + 1, rest);
    }
    usize::MAX
}

pub const fn same_name(a: &str, b: &str) -> bool {
    let (mut a, mut b) = (a.as_bytes(), b.as_bytes());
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
    runs: [Run; KNOWN],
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
        if n == 0 || self.runs[self.run_count - 1].len() != len as usize {
            self.runs[self.run_count] = Run((len - 1) * 16);
            self.run_count += 1;
        }
        self.runs[self.run_count - 1].0 += 1;
    }
}

const SPELLING: Spelling = {
    let mut spelling =
        Spelling { bytes: [0; 16 * KNOWN], len: 0, runs: [Run(0); KNOWN], run_count: 0 };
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
