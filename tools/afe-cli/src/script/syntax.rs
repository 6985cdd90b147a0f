//! What one line of a script says.

use anyhow::{Result, bail};

use crate::console::quoted;
use crate::number;

pub const SEPARATORS: [char; 3] = ['\t', ';', ','];

pub enum Line {
    Empty,
    /// Words with no `=` and no number at either end, as in a spreadsheet's title or header.
    Words(String),
    /// An address or a register's name, and its value.
    Write(String, String),
}

impl Line {
    pub fn parse(line: &str) -> Result<Self> {
        // A spreadsheet adds quotes and empty cells, and joined files keep their byte-order marks.
        let code = line.split('#').next().unwrap_or_default().replace(['"', '\u{feff}'], "");
        let code = trimmed(&code);
        let words: Vec<_> = code.split(is_gap).filter(|word| !word.is_empty()).collect();
        // After a number, a second comma could start a third cell as well as decimals.
        let separators = &SEPARATORS[..if code.starts_with(char::is_numeric) { 2 } else { 3 }];
        let cells = separators.iter().find_map(|&separator| code.split_once(separator));
        let (target, value) = match (code.split_once('='), cells, &words[..]) {
            (Some(("sep", "")), ..) | (.., []) => return Ok(Self::Empty),
            (Some(sides), ..) => sides,
            _ if is_prose(&words) => return Ok(Self::Words(code.into())),
            (_, Some(cells), _) => cells,
            (.., &[address, data]) => (address, data),
            _ => bail!(not_a_write(code)),
        };
        Ok(Self::Write(trimmed(target).into(), trimmed(value).into()))
    }
}

pub fn not_a_write(code: &str) -> String {
    format!("{} is not `ADDRESS DATA` or `NAME = VALUE`; a comment starts with #", quoted(code))
}

fn is_prose(words: &[&str]) -> bool {
    let is_address =
        |word: &&str| word.starts_with(char::is_numeric) || number::integer(word).is_ok();
    !words.first().is_some_and(is_address)
        && !words.last().is_some_and(|w| number::is_like_integer(w))
}

fn is_gap(c: char) -> bool {
    c.is_whitespace() || SEPARATORS.contains(&c)
}

fn trimmed(text: &str) -> &str {
    text.trim_matches(is_gap)
}
