//! The rows of a CSV file, with whichever separator the spreadsheet chose.

use std::io::Cursor;

use anyhow::{Context, Result};
use csv::{Reader, ReaderBuilder, StringRecord};

use super::Text;

/// The comma comes last, since beside another separator it is a decimal mark.
const SEPARATORS: [u8; 4] = *b"\t;|,";

pub struct Rows {
    reader: Reader<Text>,
    row: StringRecord,
}

impl Rows {
    /// The separator that makes some line near the top a row of the expected kind.
    pub fn find_separator(text: &Text, is_expected: fn(&[&str]) -> bool) -> Option<u8> {
        text.head().lines().find_map(|line| Self::separator_in(line, is_expected))
    }

    /// The same for one line.
    pub fn separator_in(line: &str, is_expected: fn(&[&str]) -> bool) -> Option<u8> {
        SEPARATORS.into_iter().find(|&separator| {
            is_expected(&line.split(char::from(separator)).map(clean).collect::<Vec<_>>())
        })
    }

    pub fn new(text: Text, separator: u8) -> Self {
        let mut builder = ReaderBuilder::new();
        builder.delimiter(separator).has_headers(false).flexible(true);
        Self { reader: builder.from_reader(text), row: StringRecord::new() }
    }

    /// The whole lines at the top of `text`, to look ahead in.
    pub fn preview(text: &Text, separator: u8) -> Result<Self> {
        let lines = text.head().rsplit_once('\n').map_or("", |(lines, _)| lines);
        Ok(Self::new(Text::new(Cursor::new(lines.to_owned()), None)?, separator))
    }

    /// Moves to the next row that is not empty, if there is one.
    pub fn advance(&mut self) -> Result<bool> {
        loop {
            self.reader.get_mut().allow_line();
            let start = self.reader.position().line();
            if !self.reader.read_record(&mut self.row).with_context(|| super::line(start))? {
                return Ok(false);
            }
            if self.width() > 0 {
                return Ok(true);
            }
        }
    }

    /// The line on which the row ends.
    pub fn line(&self) -> u64 {
        self.reader.position().line() - 1
    }

    /// A cell's text, which is empty beyond the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        clean(self.row.get(column).unwrap_or_default())
    }

    /// The columns up to the last that is not empty.
    pub fn width(&self) -> usize {
        (0..self.row.len())
            .rfind(|&column| !self.cell(column).is_empty())
            .map_or(0, |last| last + 1)
    }

    pub fn cells(&self) -> Vec<&str> {
        (0..self.width()).map(|column| self.cell(column)).collect()
    }
}

/// Drops the space around a cell, and the quotes that a space after the separator leaves in it.
#[inline]
fn clean(cell: &str) -> &str {
    if let [b'0'..=b'9'] = cell.as_bytes() {
        return cell;
    }
    let cell = cell.trim();
    cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).map_or(cell, str::trim)
}
