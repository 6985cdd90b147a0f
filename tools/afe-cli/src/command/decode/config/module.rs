//! Printing the module.

use std::io::{self, Write};

use afe_sim::Register;

use super::board::{Board, Command, MAX_UNLISTED, addresses};
use super::call::Source;
use super::chain::{Recipe, Settings};
use crate::command::map;
use crate::driver::Word;
use crate::map::MapFile;

const WIDTH: usize = 100;

pub struct Module<C: Settings> {
    pub recipe: Recipe<C>,
    /// The builder's argument after the pixel clock.
    pub argument: Option<Argument>,
    pub commands: Vec<Command>,
    pub remarks: Vec<String>,
}

pub enum Argument {
    Field(vsp226x::FieldTiming),
    /// The map, and the writes to addresses outside it.
    Map(MapFile, &'static [Word]),
}

pub fn write<C: Settings>(
    module: &Module<C>,
    board: &Board<'_>,
    out: &mut impl Write,
) -> io::Result<()> {
    let driver = &board.target.driver;
    let (krate, part) = driver.path.split_once("::").unwrap_or_default();
    for paragraph in paragraphs(module, board) {
        wrap(&paragraph, out)?;
        writeln!(out, "//")?;
    }
    writeln!(out, "// Made by `afe decode --format config`.\n\nuse {krate}::*;\n")?;

    let mut start = format!("Config::builder({}", board.pixel_clock.source());
    let mut lines = Vec::new();
    match &module.argument {
        None => {}
        Some(Argument::Field(field)) => {
            let (lines, time) = (field.lines(), field.line_time().source());
            writeln!(out, "/// The VD and HD that the settings are checked against.")?;
            writeln!(out, "pub const FIELD: FieldTiming = FieldTiming::new({lines}, {time});\n")?;
            start += ", FIELD";
        }
        Some(Argument::Map(file, script)) => {
            map::write_rust(file, out)?;
            writeln!(out)?;
            start += ", &MAP";
            if !script.is_empty() {
                write_boot_script(script, board, out)?;
                lines.push(".boot_script(BOOT_SCRIPT)".into());
            }
        }
    }
    lines.extend(chain(&module.recipe, board));

    let config = if krate == "tlv990" { "Config".into() } else { format!("Config<{part}>") };
    writeln!(out, "/// The captured settings of the {}.", board.target.chip.part())?;
    writeln!(out, "pub const CONFIG: {config} = checked!(\n    {start})")?;
    for line in lines.iter().flat_map(|text| text.lines()) {
        writeln!(out, "        {line}")?;
    }
    writeln!(out, ");")
}

fn write_boot_script(script: &[Word], board: &Board<'_>, out: &mut impl Write) -> io::Result<()> {
    writeln!(
        out,
        "/// Raw, since the map has no register at these addresses. Every power-up starts with them,"
    )?;
    writeln!(out, "/// so take out any trigger.")?;
    if board.traffic.is_thinned {
        writeln!(out, "/// Of over {MAX_UNLISTED} writes, these are the last to each address.")?;
    }
    writeln!(out, "pub const BOOT_SCRIPT: &[(u16, u16)] = &[")?;
    for row in script.chunks(6) {
        let row: Vec<_> = row.iter().map(|&word| tuple(word, board)).collect();
        writeln!(out, "    {},", row.join(", "))?;
    }
    writeln!(out, "];\n")
}

fn chain<C: Settings>(Recipe { calls, raw, .. }: &Recipe<C>, board: &Board<'_>) -> Vec<String> {
    let mut lines: Vec<_> = calls.iter().map(|call| call.text.clone()).collect();
    if let Some(first) = calls.iter().position(|call| call.is_by_name) {
        let why = "// By name: a field's timing, and what no typed call leaves as it was captured.";
        lines.insert(first, why.into());
    }
    if raw.is_empty() {
        lines.push(".build()".into());
        return lines;
    }
    lines.push("// Raw words, which replace what the calls above put at their addresses.".into());
    lines.push(".build_with_raw(&[".into());
    for (word, reason) in raw {
        let registers = board.target.chip.registers().iter();
        let here = registers.filter(|register| addresses(register).contains(&word.0));
        let names: Vec<_> = here.map(|register| register.name()).collect();
        lines.push(format!("    {}, // {}: {reason}", tuple(*word, board), names.join(", ")));
    }
    lines.push("])".into());
    lines
}

/// What the code cannot say.
fn paragraphs<C: Settings>(module: &Module<C>, board: &Board<'_>) -> Vec<String> {
    let (chip, traffic) = (&board.target.chip, &board.traffic);
    let (mut commands, mut unsettled) = (Vec::new(), Vec::new());
    for &command @ Command { name, address, rest, .. } in &module.commands {
        let writes = traffic.counts.range((address, 0)..=(address, u16::MAX));
        let acting = writes.filter(|((_, data), _)| command.of(*data) != rest);
        match acting.map(|(_, count)| count).sum::<u64>() {
            0 => {}
            1 => commands.push(format!("{name} = {} once", 1 - rest)),
            count => commands.push(format!("{name} = {} {count} times", 1 - rest)),
        }
        if chip.pending_word(address).is_some_and(|data| command.of(data) != rest) {
            unsettled.push(format!("{name} = {rest}"));
        }
    }

    let held = module.recipe.config.words();
    let (mut reserved, mut lost) = (Vec::new(), Vec::new());
    for (&address, &data) in &traffic.last {
        let command_bits = Command::bits_at(&module.commands, address);
        if !traffic.is_listed(address) {
            reserved.push(tuple((address, data), board));
        } else if held.get(&address).or((command_bits != 0).then_some(&0))
            != Some(&(data & !command_bits))
        {
            lost.push(tuple((address, data), board));
        }
    }
    if matches!(module.argument, Some(Argument::Map(..))) {
        reserved.clear();
    }
    let unwritten = chip.never_written().map(|register| register.name().to_owned()).collect();
    let is_undefined = |r: &&Register| {
        chip.pending(r.name()).is_none() && !chip.never_written().any(|unwritten| unwritten == *r)
    };
    let undefined = chip.registers().iter().filter(is_undefined).map(|r| r.name().to_owned());

    let lists = [
        ("Commands in the capture, which a config does not keep", commands),
        ("Unlike the capture, a power-up ends with", unsettled),
        ("Left out, as the last writes to reserved addresses", reserved),
        (
            "The chip did not keep these writes as they were sent (half a register, bits that it \
             lacks, or a later reset), so CONFIG does not either",
            lost,
        ),
        ("Undefined in the chip, since only the high half was written", undefined.collect()),
        ("Never written since the chip's reset", unwritten),
    ];
    let lists = lists.into_iter().filter(|(_, items)| !items.is_empty());
    let lists = lists.map(|(title, items)| format!("{title}: {}.", items.join(", ")));
    module.remarks.iter().cloned().chain(lists).collect()
}

fn tuple(word: Word, board: &Board<'_>) -> String {
    format!("({})", board.target.driver.hex(word).join(", "))
}

fn wrap(paragraph: &str, out: &mut impl Write) -> io::Result<()> {
    let mut line = String::from("//");
    for word in paragraph.split_whitespace() {
        if line.len() + 1 + word.len() > WIDTH {
            writeln!(out, "{line}")?;
            line.truncate(2);
        }
        line = line + " " + word;
    }
    writeln!(out, "{line}")
}
