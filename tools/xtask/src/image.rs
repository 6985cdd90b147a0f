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
            Self::SoftFloat => "Soft-float code",
            Self::Formatting => "core::fmt",
            Self::Panic => "Panic code",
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
    pub flash: u64,
    /// Bytes of statics.
    pub statics: u64,
    functions: Vec<String>,
    /// Each is a format string with its origin, in JSON.
    defmt_symbols: Vec<String>,
}

impl Image {
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = std::fs::read(path).with_context(|| path.display().to_string())?;
        let elf = object::File::parse(&*bytes)?;
        let size = |kinds: &[SectionKind]| {
            let sections = elf.sections().filter(|section| kinds.contains(&section.kind()));
            sections.map(|section| section.size()).sum()
        };
        let functions: Vec<String> = (elf.symbols())
            .filter(|symbol| symbol.kind() == SymbolKind::Text)
            .map(|symbol| Ok(format!("{:#}", rustc_demangle::demangle(symbol.name()?))))
            .collect::<Result<_>>()?;
        let defmt = elf.section_by_name(".defmt").map(|section| section.index());
        let defmt_symbols = (elf.symbols())
            .filter(|symbol| defmt.is_some() && symbol.section_index() == defmt)
            .map(|symbol| Ok(symbol.name()?.to_owned()))
            .collect::<Result<_>>()?;
        Ok(Self {
            flash: size(&[SectionKind::Text, SectionKind::ReadOnlyData, SectionKind::Data]),
            statics: size(&[SectionKind::Data, SectionKind::UninitializedData]),
            functions,
            defmt_symbols,
        })
    }

    pub fn links(&self, baggage: Baggage) -> bool {
        self.functions.iter().any(|name| baggage.is_in(name))
    }

    /// Whether the program logs a type of the crate `package` through `defmt`.
    pub fn formats_types_of(&self, package: &str) -> bool {
        let origin = format!(r#""package":"{package}""#);
        self.defmt_symbols.iter().any(|symbol| symbol.contains(&origin))
    }
}
