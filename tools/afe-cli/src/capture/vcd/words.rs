//! A VCD as words between white space.

use std::io::{self, BufRead};

use crate::input::Text;

pub struct Words {
    text: Text,
    /// The one that was last read. It is empty at the end of the file.
    pub word: Vec<u8>,
    pub line: u64,
}

impl Words {
    pub fn new(text: Text) -> Self {
        Self { text, word: Vec::new(), line: 1 }
    }

    /// Reads the first word of a command, which may be as long as a line.
    #[inline]
    pub fn begin(&mut self) -> io::Result<&[u8]> {
        self.text.allow_line();
        self.advance()
    }

    #[inline]
    pub fn advance(&mut self) -> io::Result<&[u8]> {
        self.word.clear();
        loop {
            let buffer = self.text.fill_buf()?;
            let (mut taken, mut is_done) = (0, buffer.is_empty());
            for &byte in buffer {
                if !byte.is_ascii_whitespace() {
                    self.word.push(byte);
                } else if self.word.is_empty() {
                    self.line += u64::from(byte == b'\n');
                } else {
                    is_done = true;
                    break;
                }
                taken += 1;
            }
            self.text.consume(taken);
            if is_done {
                return Ok(&self.word);
            }
        }
    }

    /// The words up to `$end`, or `None` if the file ends first.
    pub fn arguments(&mut self) -> io::Result<Option<Vec<String>>> {
        let mut arguments = Vec::new();
        loop {
            match self.advance()? {
                [] => return Ok(None),
                word if word.eq_ignore_ascii_case(b"$end") => return Ok(Some(arguments)),
                word => arguments.push(String::from_utf8_lossy(word).into()),
            }
        }
    }
}
