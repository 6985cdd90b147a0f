//! `afe map`

use std::io::{self, Write};

use ad989x::Entry;
use anyhow::Result;

use crate::arguments;
use crate::console::Console;
use crate::map::{self, MapFile};

pub fn run(arguments: &arguments::Map, console: &mut Console) -> Result<()> {
    match &arguments.file {
        Some(path) => Ok(write_rust(&MapFile::read(path, console)?, console)?),
        None => map::write_template(console),
    }
}

pub fn write_rust(MapFile { map, entries }: &MapFile, out: &mut impl Write) -> io::Result<()> {
    let placed = map.entries().filter(|entry| entry.stage().is_none()).count();
    let constructor =
        if map.assumes_ad9848_front_end() { "assuming_ad9848_front_end" } else { "new" };
    writeln!(out, "/// Places {placed} of the driver's {} registers.", map::registers().count())?;
    writeln!(out, "pub static MAP: ad989x::Map = ad989x::checked!(ad989x::Map::{constructor}(&[")?;
    for entry in entries {
        writeln!(out, "    {},", expression(entry))?;
    }
    writeln!(out, "]));")
}

fn expression(entry: &Entry) -> String {
    let (name, address) = (entry.name(), entry.address());
    let place = format!("{name:?}, 0x{address:03X}, {}, {}", entry.offset(), entry.width());
    let call = match entry.stage() {
        Some(stage) => format!("custom({place}, ad989x::Stage::{stage:?})"),
        None => format!("new({place})"),
    };
    let default = entry.default_value().map(|value| format!(".with_default({value})"));
    format!("ad989x::Entry::{call}{}", default.unwrap_or_default())
}
