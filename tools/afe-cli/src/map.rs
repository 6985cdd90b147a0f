//! An AD989x register map as a CSV file.

use std::io::Write;
use std::path::Path;

use ad989x::{Entry, Map, Stage};
use anyhow::{Context, Result, anyhow, bail, ensure};

use crate::console::{Console, printable, quoted};
use crate::input::{self, Input, Rows};
use crate::name::{folded, suggestion};
use crate::number;

/// A file needs the first two.
const COLUMNS: [&str; 6] = ["register", "address", "offset", "width", "default", "stage"];
/// The row whose `default` opts in to [`Map::assuming_ad9848_front_end`].
const ASSUMPTION: &str = "ASSUME_AD9848_FRONT_END";
const STAGES: [(&str, Stage); 6] = [
    ("first", Stage::First),
    ("after_reset", Stage::AfterReset),
    ("configure", Stage::Configure),
    ("after_configure", Stage::AfterConfigure),
    ("after_enable", Stage::AfterEnable),
    ("last", Stage::Last),
];
const MAX_NAME_CHARS: usize = 64;
/// One for each bit of the chip.
const MAX_ENTRIES: usize = 6 << 10;

/// The name and width of every register that the driver can use.
pub fn registers() -> impl Iterator<Item = (&'static str, u8)> + Clone {
    Map::REGISTERS.iter().chain(Map::SHUTTER_REGISTERS).copied()
}

/// Lists every register that the driver can use, with the addresses that it ships.
pub fn write_template(out: &mut impl Write) -> Result<()> {
    let shipped: Vec<_> = Map::new(&[])?.entries().collect();
    writeln!(out, "{}\n{ASSUMPTION},,,,no,", COLUMNS.join(","))?;
    for (name, width) in registers() {
        let entry = shipped.iter().find(|entry| entry.name() == name);
        let place = entry.map_or(",".into(), |e| format!("0x{:03X},{}", e.address(), e.offset()));
        let default = entry.and_then(Entry::default_value).map(|value| value.to_string());
        writeln!(out, "{name},{place},{width},{},", default.unwrap_or_default())?;
    }
    Ok(())
}

/// A map that the driver has accepted.
pub struct MapFile {
    pub map: Box<Map>,
    /// What the file itself gives, in its order.
    pub entries: Vec<Entry>,
}

impl MapFile {
    pub fn read(path: &Path, console: &mut Console) -> Result<Self> {
        let file = input::name(path);
        let mut read = || {
            let mut rows = find_header(Input::open(path)?)?;
            let (columns, ignored) = columns(&rows).with_context(|| input::line(rows.line()))?;
            for heading in ignored {
                console.remark(format_args!(
                    "{file}: note: the column {} is not read",
                    quoted(heading)
                ));
            }
            let (mut sheet, width) = (Sheet::default(), rows.width());
            while rows.advance()? {
                let cells = columns.map(|column| column.map_or("", |column| rows.cell(column)));
                let taken = sheet.take(cells, rows.width() > width, rows.line());
                taken.with_context(|| input::line(rows.line()))?;
            }
            sheet.check()
        };
        read().with_context(|| file.clone())
    }

    pub fn default_of(&self, name: &str) -> Option<u16> {
        self.entries.iter().find(|entry| entry.name() == name)?.default_value()
    }
}

fn is_header(cells: &[&str]) -> bool {
    COLUMNS[..2].iter().all(|column| cells.iter().any(|cell| folded(cell) == *column))
}

/// Passes over any title.
fn find_header(input: Input) -> Result<Rows> {
    let text = input.into_text()?;
    if let Some(separator) = Rows::find_separator(&text, is_header) {
        let mut rows = Rows::new(text, separator);
        while rows.advance()? {
            if is_header(&rows.cells()) {
                return Ok(rows);
            }
        }
    }
    bail!("no row has the headings `register` and `address`; start from `afe map --template`")
}

/// Where each of [`COLUMNS`] is, and the headings that may be slips of the pen.
fn columns(header: &Rows) -> Result<([Option<usize>; 6], Vec<&str>)> {
    let (mut columns, mut ignored) = ([None; _], Vec::new());
    for (place, heading) in header.cells().into_iter().enumerate() {
        let key = folded(heading);
        match COLUMNS.iter().position(|&column| column == key) {
            Some(column) => {
                ensure!(columns[column].replace(place).is_none(), "two columns are `{key}`");
            }
            None if matches!(&*key, "" | "note" | "notes" | "comment") => {}
            None => ignored.push(heading),
        }
    }
    Ok((columns, ignored))
}

#[derive(Default)]
struct Sheet {
    entries: Vec<Entry>,
    lines: Vec<u64>,
    assumes_ad9848: Option<bool>,
}

impl Sheet {
    fn take(&mut self, cells: [&str; 6], is_too_wide: bool, line: u64) -> Result<()> {
        let [name, address, offset, width, default, stage] = cells;
        let key = folded(name);
        if name.starts_with('#') {
            return Ok(());
        }
        ensure!(!is_too_wide, "the row has more cells than the header");
        if key == folded(ASSUMPTION) {
            let answer = match (&*folded(default), [address, offset, width, stage]) {
                ("yes" | "true" | "1", ["", "", "", ""]) => true,
                ("no" | "false" | "0" | "", ["", "", "", ""]) => false,
                _ => bail!("{ASSUMPTION} takes only `yes` or `no`, under `default`"),
            };
            ensure!(self.assumes_ad9848.replace(answer).is_none(), "{ASSUMPTION} comes twice");
            return Ok(());
        }
        if address.is_empty() {
            ensure!(default.is_empty() && stage.is_empty(), "{} needs an address", quoted(name));
            return Ok(());
        }

        ensure!(!key.is_empty(), "the register has no name");
        if let Some(twin) = self.entries.iter().position(|entry| folded(entry.name()) == key) {
            bail!("{} is also on line {}", quoted(name), self.lines[twin]);
        }
        ensure!(
            self.entries.len() < MAX_ENTRIES,
            "the map has more registers than the chip has bits"
        );
        self.entries.push(entry(cells)?);
        self.lines.push(line);
        Ok(())
    }

    fn check(self) -> Result<MapFile> {
        let map = match self.assumes_ad9848 {
            Some(true) => Map::assuming_ad9848_front_end(&self.entries),
            _ => Map::new(&self.entries),
        };
        let map = map.map_err(|invalid| {
            match self.entries.iter().position(|entry| entry.name() == invalid.setting()) {
                Some(index) => anyhow!(invalid).context(input::line(self.lines[index])),
                None => invalid.into(),
            }
        })?;
        Ok(MapFile { map: Box::new(map), entries: self.entries })
    }
}

fn entry([name, address, offset, width, default, stage]: [&str; 6]) -> Result<Entry> {
    // With a stage, the name of a shutter register is free for one of the user's own.
    let reserved = if stage.is_empty() { usize::MAX } else { Map::REGISTERS.len() };
    let known = registers().take(reserved).find(|(known, _)| folded(known) == folded(name));
    let address = narrow(number::address(address))?;
    let offset = optional(offset).context("offset")?.unwrap_or(0);
    let width = optional(width).context("width")?.or(known.map(|(_, width)| width));
    let entry = match (known, stage) {
        (Some((name, usual)), "") => Entry::new(name, address, offset, width.unwrap_or(usual)),
        (Some((name, _)), _) => bail!("{name} takes no stage, since the driver places it"),
        (None, "") => {
            let hint = suggestion(name, registers().map(|(name, _)| name));
            bail!(
                "the driver has no register {}{hint}; one of your own needs a stage",
                quoted(name)
            )
        }
        (None, _) => {
            let width = width.with_context(|| format!("{} needs a width", quoted(name)))?;
            Entry::custom(custom_name(name)?, address, offset, width, parse_stage(stage)?)
        }
    };
    Ok(optional(default).context("default")?.map_or(entry, |value| entry.with_default(value)))
}

/// Names go into comments and tables as they are, so they must be plain text.
fn custom_name(name: &str) -> Result<&'static str> {
    let is_plain = printable(name) == name && !name.contains(char::REPLACEMENT_CHARACTER);
    ensure!(is_plain, "{} has a control character, or is not saved as UTF-8", quoted(name));
    ensure!(
        name.chars().count() <= MAX_NAME_CHARS,
        "a name has at most {MAX_NAME_CHARS} characters"
    );
    // The driver's names are literals, and a map lives as long as the command.
    Ok(name.to_owned().leak())
}

fn parse_stage(text: &str) -> Result<Stage> {
    let found = STAGES.iter().find(|(name, _)| folded(name) == folded(text));
    let names = || STAGES.map(|(name, _)| name).join(", ");
    Ok(found.with_context(|| format!("the stage {} is not one of {}", quoted(text), names()))?.1)
}

fn optional<T: TryFrom<u32>>(cell: &str) -> Result<Option<T>> {
    (!cell.is_empty()).then(|| narrow(number::in_cell(cell))).transpose()
}

fn narrow<T: TryFrom<u32>>(value: Result<u32>) -> Result<T> {
    let value = value?;
    value.try_into().ok().with_context(|| format!("{value} is too large"))
}
