//! What a linked program holds: its sizes, and any code that ours must not pull in.

use anyhow::{Context, Result};
use object::{Object, ObjectSection, ObjectSymbol, SectionKind, SymbolKind};
use std::path::Path;

/// Code that costs kilobytes on a Cortex-M0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Baggage {
    SoftFloat,
    Formatting,
    Panic,
}

impl Baggage {
    pub const ALL: [Self; 3] = [Self::SoftFloat, Self::Formatting, Self::Panic];

    pub fn name(self) -> &'static str {
        match self {
            Self::SoftFloat => "soft-float code",
            Self::Formatting => "core::fmt",
            Self::Panic => "panic code",
        }
    }

    fn is_in(self, function: &str) -> bool {
        let marks: &[&str] = match self {
            Self::SoftFloat => &["__aeabi_f", "__aeabi_d", "__float", "builtins::float"],
            Self::Formatting => &["core::fmt"],
            Self::Panic => &["core::panicking", "rust_begin_unwind"],
        };
        marks.iter().any(|mark| function.contains(mark))
    }
}

pub struct Image {
    /// Bytes of vectors, code, constants and initial values.
    pub flash: u32,
    /// The functions and named constants, with their sizes.
    pub symbols: Vec<(String, u32)>,
    /// The address and bytes of the constants.
    constants: (u64, Vec<u8>),
    /// Each is a format string with its origin, in JSON.
    defmt_symbols: Vec<String>,
}

impl Image {
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = std::fs::read(path).with_context(|| path.display().to_string())?;
        let elf = object::File::parse(&*bytes)?;
        let in_flash = [SectionKind::Text, SectionKind::ReadOnlyData, SectionKind::Data];
        let sections = elf.sections().filter(|section| in_flash.contains(&section.kind()));
        let flash = sections.map(|section| section.size() as u32).sum();
        let demangled = |name| format!("{:#}", rustc_demangle::demangle(name));
        let symbols = (elf.symbols())
            .filter(|symbol| matches!(symbol.kind(), SymbolKind::Text | SymbolKind::Data))
            .map(|symbol| Ok((demangled(symbol.name()?), symbol.size() as u32)))
            .collect::<Result<_>>()?;
        let constants = elf.section_by_name(".rodata").context("no .rodata")?;
        let constants = (constants.address(), constants.data()?.to_vec());
        let defmt = elf.section_by_name(".defmt").map(|section| section.index());
        let defmt_symbols = (elf.symbols())
            .filter(|symbol| defmt.is_some() && symbol.section_index() == defmt)
            .map(|symbol| Ok(symbol.name()?.to_owned()))
            .collect::<Result<_>>()?;
        Ok(Self { flash, symbols, constants, defmt_symbols })
    }

    /// One of the program's string constants, on one line.
    pub fn text(&self, address: u32, length: u32) -> Result<String> {
        let (first, bytes) = &self.constants;
        let start = u64::from(address).wrapping_sub(*first) as usize;
        let text = bytes.get(start..).and_then(|rest| rest.get(..length as usize));
        Ok(str::from_utf8(text.context("not a constant")?)?.replace('\n', " "))
    }

    pub fn links(&self, baggage: Baggage) -> bool {
        self.symbols.iter().any(|(name, _)| baggage.is_in(name))
    }

    /// Whether the program logs a type of the crate `package` through `defmt`.
    pub fn formats_types_of(&self, package: &str) -> bool {
        let origin = format!(r#""package":"{package}""#);
        self.defmt_symbols.iter().any(|symbol| symbol.contains(&origin))
    }
}
