//! A terminal's log of the Bus Pirate's sniffer: `[0x04(0x00)0x75(0x00)]`, with MISO in the
//! parentheses. It prints no line ends of its own, and a terminal may add them anywhere.

use std::io::BufRead;

use anyhow::{Context, Result, ensure};

use super::List;
use super::bus::Bus;
use crate::console::quoted;
use crate::input::{self, Text};

/// More than any word takes, with its answer.
const MAX_WORD_BYTES: usize = 64;

pub fn is_in(text: &Text) -> bool {
    text.head().split('[').skip(1).any(|frame| {
        let start: String = frame.chars().filter(|c| !c.is_whitespace()).take(7).collect();
        matches!(start.to_ascii_lowercase().as_bytes(), [b'0', b'x', _, _, b'(', b'0', b'x'])
    })
}

pub struct Log(pub Text);

#[derive(Default)]
struct Scanner {
    /// The word so far, inside a frame.
    word: Option<String>,
    has_words: bool,
}

impl Scanner {
    fn take(&mut self, byte: u8, bus: &mut Bus<'_, '_>) -> Result<()> {
        match (byte, &mut self.word) {
            (b'[' | b']', word) => {
                // Brackets with no word in them are the terminal's, or a typed command's.
                let rest = word.take().filter(|_| self.has_words).unwrap_or_default();
                ensure!(rest.is_empty(), "{} is not a word such as 0x04(0x00)", quoted(&rest));
                *self = Self { word: (byte == b'[').then(String::new), has_words: false };
                bus.raise_latch()?;
            }
            (b')', Some(word)) if self.has_words || word.starts_with('0') => {
                bus.word(word.split('(').next().unwrap_or_default(), 10)?;
                word.clear();
                self.has_words = true;
            }
            (_, Some(word)) if !byte.is_ascii_whitespace() && word.len() < MAX_WORD_BYTES => {
                word.push(byte.into());
            }
            _ => {}
        }
        Ok(())
    }
}

impl List for Log {
    fn name(&self) -> String {
        "MOSI".into()
    }

    fn has_frames(&self) -> bool {
        true
    }

    fn play(&mut self, bus: &mut Bus<'_, '_>) -> Result<()> {
        let (mut scanner, mut line) = (Scanner::default(), 1);
        while let bytes @ [_, ..] = self.0.fill_buf()? {
            for &byte in bytes {
                scanner.take(byte, bus).with_context(|| input::line(line))?;
                line += u64::from(byte == b'\n');
            }
            let length = bytes.len();
            self.0.consume(length);
            self.0.allow_line();
        }
        Ok(())
    }
}
