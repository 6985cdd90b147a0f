//! Where an AD989x's registers live.

use std::fmt;

use super::names::{self, Named};
use crate::model::{Load, Register, folded};
use crate::parts::adi::{Kind, WORD_BITS};

const ADDRESSES: u32 = 1 << 10;

/// Name, address and width of the registers whose address the datasheet's prose gives.
const SEEN: &[(&str, u16, u8)] = &[
    ("OPRMODE", 0x000, 8),
    ("DOUTPHASE", 0x01D, 6),
    ("DCLKMODE", 0x01E, 1),
    ("CLIDIVIDE", 0x01F, 1),
    ("SYNCPOL", 0x025, 1),
    ("SYNCSUSPEND", 0x026, 1),
    ("SINGLE_CLAMP", 0x031, 1),
    ("DOUT_DELAY", 0x032, 2),
    ("H1DRV", 0x0E1, 3),
    ("H2DRV", 0x0E2, 3),
    ("H3DRV", 0x0E3, 3),
    ("H4DRV", 0x0E4, 3),
    ("RGDRV", 0x0E8, 3),
];

const AD9848_FRONT_END: &[(&str, u16, u8)] = &[
    ("CCDGAIN", 0x002, 10),
    ("REFBLACK", 0x004, 8),
    ("CTLMODE", 0x006, 6),
    ("PXGA_GAIN_0", 0x007, 6),
    ("PXGA_GAIN_1", 0x008, 6),
    ("PXGA_GAIN_2", 0x009, 6),
    ("PXGA_GAIN_3", 0x00A, 6),
];

/// The addresses of an AD9891's or AD9895's registers, for [`Chip::with_map`](crate::Chip::with_map).
///
/// We have the datasheet's description of these parts but not its register listing, so the model
/// knows what a register does and a map says where it is. A write to an address that the map lacks
/// is shown as unknown and breaks no rule.
///
/// ```
/// use afe_sim::{Ad989xMap, Chip, PartId};
///
/// // Take the real address from your datasheet.
/// # let address = 0x100;
/// let map = Ad989xMap::new().with("HDLEN_0", address, 0, 12);
/// let mut chip = Chip::with_map(PartId::Ad9895, &map)?;
/// chip.write(address, 3120 % 64);
/// chip.write(address + 1, 3120 / 64);
/// assert_eq!(chip.pending("HDLEN_0"), Some(3120));
/// # Ok::<(), afe_sim::MapError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ad989xMap {
    entries: Vec<Register>,
    /// Invented entries that give way to any other at their addresses.
    yielding: Vec<Register>,
    pub(super) assumes_ad9848: bool,
}

impl Ad989xMap {
    /// The 14 addresses that we have seen: OPRMODE, DOUTPHASE, DCLKMODE, CLIDIVIDE, SYNCPOL,
    /// SYNCSUSPEND, SINGLE_CLAMP, DOUT_DELAY and the five drive strengths.
    pub fn new() -> Self {
        Self { entries: Vec::new(), yielding: Vec::new(), assumes_ad9848: false }.with_all(SEEN)
    }

    /// Every register that the model knows, most at **invented** addresses, to try timing out on
    /// the host. Never send these addresses to a real chip.
    ///
    /// The seen addresses and the assumed front end keep their places. The rest start at 0x100;
    /// some one-bit registers share an address, and sequences 0 to 5 have 12-bit toggles. The shutter,
    /// capture and sync registers come last, and one whose address you give to another is dropped.
    pub fn placeholder_never_flash() -> Self {
        let mut map = Self::new().assume_ad9848_front_end();
        let placed = map.entries.len();
        let mut next = 0x100;
        let mut free_bit = None;
        for Named { name, widths, load, is_borrowed, .. } in names::ALL.iter() {
            if map.entries[..placed].iter().any(|entry| entry.name() == name) {
                continue;
            }
            let is_wide = (0..=5).any(|sequence| name.ends_with(&format!("_{sequence}")));
            let width = if is_wide { widths[widths.len() - 1] } else { widths[0] };
            // A field without sensor gates leaves these alone, so they share with nothing.
            let is_gate_level = name.starts_with("SGPOL");
            let entry = match free_bit.filter(|&(_, of)| width == 1 && of == load && !is_gate_level)
            {
                Some((bit, _)) => entry(name, next - 1, bit, width),
                None => entry(name, next, 0, width),
            };
            next = entry.address() + u16::from(entry.words());
            let end = entry.offset() + width;
            free_bit = (end < WORD_BITS && *load != Load::Latch).then_some((end, load));
            if *is_borrowed {
                map.yielding.push(entry.clone());
            }
            map.entries.push(entry);
        }
        map
    }

    /// Assumes that gain, clamp level, CTLMODE and PxGA are at 0x002 to 0x00A as on the AD9848, and
    /// that OPRMODE and CTLMODE have its bit layout. We have not seen this in the datasheet.
    #[must_use]
    pub fn assume_ad9848_front_end(self) -> Self {
        Self { assumes_ad9848: true, ..self }.with_all(AD9848_FRONT_END)
    }

    /// Adds a register, or moves the one of that name. It starts at bit `offset` of the word at
    /// `address`, and bits beyond the sixth continue at the next address.
    ///
    /// The model acts on the names in [`placeholder_never_flash`](Self::placeholder_never_flash).
    /// Any other is stored and shown, and waits for VD. So is a shutter, capture or sync register
    /// with a width that the model does not know for it.
    #[must_use]
    pub fn with(self, name: &str, address: u16, offset: u8, width: u8) -> Self {
        self.with_entry(entry(name, address, offset, width))
    }

    pub(super) fn with_entry(mut self, new: Register) -> Self {
        let key = folded(new.name());
        let end = |entry: &Register| u32::from(entry.address()) + u32::from(entry.words());
        let meets = |old: &Register| {
            u32::from(old.address()) < end(&new) && u32::from(new.address()) < end(old)
        };
        let gives_way = |old: &Register| meets(old) && self.yielding.contains(old);
        self.entries.retain(|old| folded(old.name()) != key && !gives_way(old));
        self.entries.push(new);
        self
    }

    /// The entries as plain data: name, address, offset and width. For reset values and when a
    /// write acts, see [`Chip::registers`](crate::Chip::registers).
    pub fn entries(&self) -> &[Register] {
        &self.entries
    }

    fn with_all(self, rows: &[(&str, u16, u8)]) -> Self {
        rows.iter().fold(self, |map, &(name, address, width)| map.with(name, address, 0, width))
    }

    /// Checks the entries and adds what their names tell.
    pub(super) fn resolve(&self) -> Result<Vec<(Register, Kind)>, MapError> {
        self.entries.iter().try_for_each(check_range)?;
        check_overlaps(&self.entries)?;
        let resolve = |given: &Register| match Named::of(given) {
            Some(named) => self.describe(given, named),
            None => Ok((given.clone().custom(), Kind::Opaque)),
        };
        self.entries.iter().map(resolve).collect()
    }

    fn describe(&self, given: &Register, named: &Named) -> Result<(Register, Kind), MapError> {
        let (name, width) = (named.name.as_str(), given.width());
        if !named.widths.contains(&width) {
            let widths: Vec<_> = named.widths.iter().map(u8::to_string).collect();
            let widths = widths.join(" or ");
            return Err(MapError(format!("{name} has a width of {widths}, not {width}")));
        }
        let mut register = entry(name, given.address(), given.offset(), width).loading(named.load);
        if let Some(value) = named.reset_value() {
            register = register.resets_to(value);
        }
        let kind = match name {
            "OPRMODE" if self.assumes_ad9848 => Kind::OperationMode,
            "CTLMODE" if self.assumes_ad9848 => Kind::ControlMode,
            _ => named.kind,
        };
        Ok((register, kind))
    }
}

impl Default for Ad989xMap {
    fn default() -> Self {
        Self::new()
    }
}

pub(super) fn entry(name: &str, address: u16, offset: u8, width: u8) -> Register {
    Register::new(name, address, width, WORD_BITS).at_bit(offset)
}

fn check_range(entry: &Register) -> Result<(), MapError> {
    let (name, address) = (entry.name(), entry.address());
    let (offset, width) = (entry.offset(), entry.width());
    Err(MapError(if folded(name).is_empty() {
        format!("the entry at 0x{address:03X} has no name")
    } else if offset >= WORD_BITS {
        format!("{name} starts at bit {offset}; a word has bits 0 to 5")
    } else if width == 0 || entry.words() > 2 {
        format!("{name} has a width of {width}; from bit {offset} it can be 1 to {}", 12 - offset)
    } else if u32::from(address) + u32::from(entry.words()) > ADDRESSES {
        format!("{name} at 0x{address:03X} goes past the last address, 0x3FF")
    } else {
        return Ok(());
    }))
}

fn check_overlaps(entries: &[Register]) -> Result<(), MapError> {
    let first_bit = |entry: &Register| entry.address() * 6 + u16::from(entry.offset());
    let mut sorted: Vec<_> = entries.iter().collect();
    sorted.sort_by_key(|entry| first_bit(entry));
    if let Some(pair) = sorted
        .windows(2)
        .find(|pair| first_bit(pair[0]) + u16::from(pair[0].width()) > first_bit(pair[1]))
    {
        let (first, second, address) = (pair[0].name(), pair[1].name(), pair[1].address());
        return Err(MapError(format!("{first} and {second} overlap at 0x{address:03X}")));
    }
    sorted.retain(|entry| entry.words() == 2);
    match sorted.windows(2).find(|pair| pair[0].address() + 1 == pair[1].address()) {
        Some(pair) => Err(MapError(format!(
            "0x{:03X} cannot be both the high half of {} and the low half of {}",
            pair[1].address(),
            pair[0].name(),
            pair[1].name(),
        ))),
        None => Ok(()),
    }
}

/// Why a map was refused. It names the entry.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MapError(pub(super) String);

impl fmt::Display for MapError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for MapError {}
