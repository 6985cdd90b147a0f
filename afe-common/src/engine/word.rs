//! The register image and shadow of the TI parts, which take one ten-bit word a frame.
//!
//! `N` is one past the highest address, and at most 32. A set of registers is a mask with a bit for
//! each address.

use crate::Invalid;
use crate::error::check::{self, Unit};
use crate::error::index::{at, at_mut};
use crate::wire::frame::FrameBuffer;
use crate::wire::stream::Recording;

/// Some neighbouring bits of one register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Field {
    address: u8,
    shift: u8,
    max: u16,
}

/// Bits D`high` to D`low` of a register.
pub const fn bits(address: u8, high: u8, low: u8) -> Field {
    Field { address, shift: low, max: (2 << (high - low)) - 1 }
}

/// Bit D`bit` of a register.
pub const fn bit(address: u8, bit: u8) -> Field {
    bits(address, bit, bit)
}

/// All of a register.
pub const fn word(address: u8) -> Field {
    bits(address, 9, 0)
}

impl Field {
    /// The register's address.
    pub const fn address(self) -> u8 {
        self.address
    }

    /// The set of just this register.
    pub const fn register(self) -> u32 {
        1 << self.address
    }

    /// The largest value that fits.
    pub const fn max(self) -> u16 {
        self.max
    }

    /// The field's value in a word.
    pub const fn of(self, word: u16) -> u16 {
        word >> self.shift & self.max
    }

    /// `word` with the field replaced by the low bits of `value`.
    pub const fn put(self, word: u16, value: u16) -> u16 {
        word ^ ((self.of(word) ^ value) & self.max) << self.shift
    }
}

/// A value for every register. A reserved address holds zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Image<const N: usize>([u16; N]);

impl<const N: usize> Image<N> {
    /// The value of a field.
    pub const fn get(&self, field: Field) -> u16 {
        match at(&self.0, field.address as usize) {
            Some(word) => field.of(*word),
            None => 0,
        }
    }

    /// Replaces a field.
    pub const fn set(&mut self, field: Field, value: u16) {
        if let Some(word) = at_mut(&mut self.0, field.address as usize) {
            *word = field.put(*word, value);
        }
    }
}

/// The registers of a part.
#[derive(Debug)]
pub struct Table<const N: usize> {
    /// The addresses that are not reserved.
    pub present: u32,
    /// The registers that a power-up writes after the others.
    pub last: u32,
    /// What a builder starts from.
    pub defaults: Image<N>,
}

impl<const N: usize> Table<N> {
    /// From each register's address and default, and a field of each register that goes last.
    pub const fn new(mut registers: &[(u8, u16)], mut last: &[Field]) -> Self {
        let mut table = Self { present: 0, last: 0, defaults: Image([0; N]) };
        while let [(address, default), rest @ ..] = registers {
            table.present += word(*address).register();
            table.defaults.set(word(*address), *default);
            registers = rest;
        }
        while let [field, rest @ ..] = last {
            table.last += field.register();
            last = rest;
        }
        table
    }

    /// Checks a raw write, and gives the register.
    pub fn check_write(&self, address: u16, data: u16) -> Result<Field, Invalid> {
        if self.present.checked_shr(address.into()).unwrap_or(0) & 1 == 0 {
            return Err(check::bad_value("address", address.into(), Unit::Hex, "reserved"));
        }
        let register = word(address as u8);
        check::at_most("register data", data, register.max).map(|_| register)
    }

    /// Records the power-up sequence of `image`.
    pub const fn record<const SIZE: usize>(
        &self,
        image: &Image<N>,
        mut recording: Recording<SIZE>,
    ) -> Recording<SIZE> {
        let (mut shadow, mut buffer) = (WordShadow::new(), FrameBuffer::new());
        shadow.fill(image);
        shadow.forget(self);
        while shadow.next_frame(&mut buffer) {
            recording.push(buffer.frame(), 1);
        }
        recording
    }
}

/// What a builder holds: an image, and the first setting that was refused.
#[derive(Clone, Copy, Debug)]
pub struct Draft<const N: usize> {
    image: Image<N>,
    refused: Option<Invalid>,
}

impl<const N: usize> Draft<N> {
    /// Starts from `image`.
    pub const fn new(image: Image<N>) -> Self {
        Self { image, refused: None }
    }

    /// Replaces a field, or keeps the refusal if it is the first.
    pub const fn put(&mut self, field: Field, value: Result<u16, Invalid>) {
        match value {
            Ok(value) => self.image.set(field, value),
            Err(invalid) if self.refused.is_none() => self.refused = Some(invalid),
            Err(_) => {}
        }
    }

    /// The image, unless a setting was refused.
    pub const fn finish(self) -> Result<Image<N>, Invalid> {
        match self.refused {
            Some(invalid) => Err(invalid),
            None => Ok(self.image),
        }
    }
}

/// Wider than any word, so that it differs from every wanted value.
const UNKNOWN: u16 = u16::MAX;

#[derive(Clone, Copy, Debug)]
struct Register {
    wanted: u16,
    /// What the chip was last sent, or `UNKNOWN`.
    held: u16,
}

/// What each register should hold and what it was last sent. Those that differ go out by rising
/// address, except that the [late](Self::send_last) ones wait for the rest.
#[derive(Debug)]
#[repr(C)] // Small fields first: see `Link`.
pub struct WordShadow<const N: usize> {
    stale: u32,
    late: u32,
    registers: [Register; N],
}

impl<const N: usize> WordShadow<N> {
    /// A shadow that awaits [`fill`](Self::fill) and [`forget`](Self::forget). It is all zeros,
    /// which the compiler writes in place.
    #[allow(clippy::new_without_default)]
    #[inline(always)]
    pub const fn new() -> Self {
        Self { stale: 0, late: 0, registers: [Register { wanted: 0, held: 0 }; N] }
    }

    /// Gives a new shadow its values, in place. Moving a filled one into a driver links `memcpy`.
    #[inline(always)]
    pub const fn fill(&mut self, image: &Image<N>) {
        let (mut registers, mut words) = (self.registers.as_mut_slice(), image.0.as_slice());
        while let ([register, more_registers @ ..], [word, more_words @ ..]) = (registers, words) {
            register.wanted = *word;
            (registers, words) = (more_registers, more_words);
        }
    }

    /// The wanted values.
    pub fn image(&self) -> Image<N> {
        Image(self.registers.map(|register| register.wanted))
    }

    /// The wanted value of a field.
    #[inline]
    pub const fn get(&self, field: Field) -> u16 {
        match at(&self.registers, field.address as usize) {
            Some(register) => field.of(register.wanted),
            None => 0,
        }
    }

    /// The value of a field on the chip, if that is known.
    #[inline]
    pub fn held(&self, field: Field) -> Option<u16> {
        let held = at(&self.registers, field.address as usize)?.held;
        (held != UNKNOWN).then_some(field.of(held))
    }

    /// Whether nothing is left to send.
    pub const fn is_clean(&self) -> bool {
        self.stale == 0
    }

    /// Stages a field. A change that is undone before it goes out costs no frame.
    #[inline]
    pub fn set(&mut self, field: Field, value: u16) {
        if let Some(register) = at_mut(&mut self.registers, field.address as usize) {
            register.wanted = field.put(register.wanted, value);
            if register.wanted == register.held {
                self.stale &= !field.register();
            } else {
                self.stale |= field.register();
            }
        }
    }

    /// Stages each word that differs in `image`.
    pub fn load(&mut self, image: &Image<N>) {
        for (address, &data) in (0..N as u8).zip(&image.0) {
            if self.get(word(address)) != data {
                self.set(word(address), data);
            }
        }
    }

    /// Has a field's register written, changed or not.
    #[inline]
    pub fn resend(&mut self, field: Field) {
        if let Some(register) = at_mut(&mut self.registers, field.address as usize) {
            register.held = UNKNOWN;
            self.stale |= field.register();
        }
    }

    /// Has these registers, and no others, wait for the rest.
    pub fn send_last(&mut self, registers: u32) {
        self.late = registers;
    }

    /// Takes nothing about the chip as known, so that a whole power-up is left to send.
    #[inline]
    pub const fn forget(&mut self, table: &Table<N>) {
        (self.stale, self.late) = (table.present, table.last);
        let mut registers = self.registers.as_mut_slice();
        while let [register, rest @ ..] = registers {
            register.held = UNKNOWN;
            registers = rest;
        }
    }

    /// Encodes the next word and counts it as sent. False if none is left.
    #[inline]
    pub const fn next_frame(&mut self, buffer: &mut FrameBuffer) -> bool {
        let due = match self.stale & !self.late {
            0 => self.stale,
            early => early,
        };
        // A Cortex-M0 has no instruction for `trailing_zeros`, and the library's is larger.
        let mut address = 0;
        while let Some(register) = at_mut(&mut self.registers, address as usize) {
            if due >> address & 1 == 1 {
                self.stale -= 1 << address;
                register.held = register.wanted;
                buffer.set_word(address as u16, register.wanted);
                return true;
            }
            address += 1;
        }
        false
    }
}
