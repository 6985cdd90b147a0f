//! Where the registers are.

mod entry;
mod order;
mod places;
mod shipped;
mod survey;
mod values;
mod view;

use core::fmt;
use core::hash::{Hash, Hasher};

use afe_common::Invalid;
use afe_common::internal::burst::Field;
use afe_common::internal::check::{self, Unit};
use afe_common::internal::{at, attempt};

pub use self::entry::{Entry, Stage};
use self::places::Word;
pub use self::places::{NOT_IN_MAP, Places, WORDS};
use self::survey::Survey;
pub use self::values::Values;
pub use self::view::View;
use crate::registers::*;

/// The addresses of an AD9891's or AD9895's registers.
///
/// A map starts with the 14 addresses that this crate ships, and you add the rest from your
/// datasheet. Keep it in a `static`, where [`checked!`](crate::checked) makes a wrong name or
/// width, or an overlap, a compile error:
///
/// ```compile_fail,E0080
/// # use ad989x::*;
/// // DOUTPHASE: it overlaps OUT_CONT
/// static MAP: Map = checked!(Map::new(&[Entry::new("OUT_CONT", 0x01D, 0, 1)]));
/// ```
///
/// `afe map --template` prints a table to fill in, and `afe map FILE` turns that into Rust.
#[derive(Clone, PartialEq, Eq)]
#[repr(C)] // Small fields first, which Thumb code reaches in one instruction.
pub struct Map {
    assumes_ad9848: bool,
    pub(crate) places: Places,
    custom_names: [&'static str; MAX_CUSTOM],
}

impl Map {
    /// The name and width of each register of the front end, the timing core, the clamps and the
    /// vertical timing. The three `VTPTOG` families may also be 12 bits wide.
    pub const REGISTERS: &'static [(&'static str, u8)] = NAMES_AND_WIDTHS.split_at(SUBCKPOL.0).0;

    /// The others that the driver can use: those of the shutter, VSUB, MSHUT, STROBE and sync. Each
    /// is needed only by the calls that use it. SUBCKSUPPRESS may also be 1 bit wide, and VDRISE and
    /// HDRISE anything up to 12.
    ///
    /// A [custom](Entry::custom) entry may have one of these names. It is then yours alone.
    pub const SHUTTER_REGISTERS: &'static [(&'static str, u8)] =
        NAMES_AND_WIDTHS.split_at(SUBCKPOL.0).1;

    /// The shipped addresses and `entries`. An entry for a shipped register replaces ours.
    ///
    /// Registers may share an address but not a bit. Up to 96 may be [`custom`](Entry::custom).
    /// Those and the [shutter's](Self::SHUTTER_REGISTERS) have room for 192 addresses together.
    pub const fn new(entries: &[Entry]) -> Result<Self, Invalid> {
        Self::from_lists(&[], entries)
    }

    /// As [`new`](Self::new), and **assumes** that the front end is the AD9848's: gain, black
    /// level, CTLMODE and PxGA at 0x002 to 0x00A, and the same bits in OPRMODE and CTLMODE.
    ///
    /// The two parts' figures match and OPRMODE is in the same place, but we have not seen these
    /// addresses. Check them against your datasheet.
    pub const fn assuming_ad9848_front_end(entries: &[Entry]) -> Result<Self, Invalid> {
        Self::from_lists(shipped::AD9848_FRONT_END, entries)
    }

    /// Whether it came from [`assuming_ad9848_front_end`](Self::assuming_ad9848_front_end).
    pub const fn assumes_ad9848_front_end(&self) -> bool {
        self.assumes_ad9848
    }

    /// Every register that the map has, the shipped ones too, with the values that a config starts
    /// from as their defaults.
    pub fn entries(&self) -> impl Iterator<Item = Entry> + '_ {
        (0..REGISTERS).map(Register).filter_map(|register| {
            let (name, field) = (self.name(register), self.places.field(register)?);
            let Field { slot, shift, width } = field;
            let address = self.places.layout.slot(slot.into()).address();
            let entry = match register.0 {
                ..KNOWN => Entry::new(name, address, shift, width),
                _ => Entry::custom(name, address, shift, width, self.places.stage(slot)),
            };
            Some(self.places.default(register).map_or(entry, |value| entry.with_default(value)))
        })
    }
}

impl Map {
    const fn from_lists(assumed: &[Entry], given: &[Entry]) -> Result<Self, Invalid> {
        let mut survey = Survey::new();
        attempt!(survey.add(shipped::SEEN));
        attempt!(survey.add(assumed));
        attempt!(survey.add(given));
        attempt!(survey.occupy_words());
        let places = attempt!(order::arrange(&survey));
        let (mut custom_names, mut n) = ([""; MAX_CUSTOM], 0);
        while let (true, Some(Some(entry))) = (n < MAX_CUSTOM, at(&survey.entries, KNOWN + n)) {
            (custom_names[n], n) = (entry.name(), n + 1);
        }
        Ok(Self { assumes_ad9848: !assumed.is_empty(), places, custom_names })
    }

    pub(crate) fn name(&self, register: Register) -> &'static str {
        match self.custom_names.get(register.0.wrapping_sub(KNOWN)) {
            Some(name) => name,
            None => register.name(),
        }
    }

    /// See [`Register::const_name`].
    pub(crate) const fn const_name(&self, register: Register) -> &'static str {
        match at(&self.custom_names, register.0.wrapping_sub(KNOWN)) {
            Some(name) => name,
            None => register.const_name(),
        }
    }

    /// The register of this name, if it is a setting.
    pub(crate) const fn setting(&self, name: &'static str) -> Result<Register, Invalid> {
        let mut n = 0;
        while n < MAX_CUSTOM && !self.custom_names[n].is_empty() {
            if same_name(self.custom_names[n], name) {
                return Ok(Register(KNOWN + n));
            }
            n += 1;
        }
        let rule = match Register::named(name) {
            Some(register) if register.is_sequenced() => SEQUENCED,
            Some(register) if register.is_trigger() => TRIGGER,
            Some(register) => return Ok(register),
            None => NOT_IN_MAP,
        };
        Err(check::broken_rule(name, rule))
    }

    /// The word to which a raw write goes.
    pub(crate) const fn writable(&self, address: u16, data: u16) -> Result<Word, Invalid> {
        let rule = match self.places.word_at(address) {
            None => NOT_IN_MAP,
            Some(word) if word.is_sequenced => SEQUENCED,
            Some(word) if data & !(word.bits as u16) != 0 => {
                let rule = "it sets a bit that is in no register";
                return Err(check::bad_value("register data", data as i64, Unit::Hex, rule));
            }
            Some(word) if self.places.sets_trigger(word, data) => TRIGGER,
            Some(word) => return Ok(word),
        };
        Err(check::bad_value("address", address as i64, Unit::Hex, rule))
    }
}

const SEQUENCED: &str = "part of the power-up sequence";
pub const TRIGGER: &str = "a trigger is never kept";

impl Hash for Map {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.entries().for_each(|entry| entry.hash(state));
    }
}

impl fmt::Debug for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.entries()).finish()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Map {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Map of {=usize} registers", self.entries().count());
    }
}
