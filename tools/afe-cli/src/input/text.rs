//! Text in any common encoding and line ending, as UTF-8 lines that each end in LF.

use std::io::{self, BufRead, Cursor, Read};

use anyhow::{Result, ensure};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::read_head;

const MAX_LINE_MIB: usize = 1;

/// A reader that also bounds what a parser can hold: it fails once a line's worth has been taken
/// since the last [`allow_line`](Self::allow_line). That covers an unclosed quote or comment too.
pub struct Text {
    head: String,
    source: Box<dyn Read>,
    buffer: Vec<u8>,
    consumed: usize,
    last_byte: u8,
    allowance: usize,
}

impl Text {
    /// A byte-order mark outranks `encoding`. Bytes that are not valid in it become U+FFFD, so a
    /// legacy code page does no harm in a comment and matches nothing elsewhere.
    pub fn new(bytes: impl Read + 'static, encoding: Option<&'static Encoding>) -> Result<Self> {
        let mut decoder = DecodeReaderBytesBuilder::new();
        decoder.encoding(encoding.or(Some(UTF_8))).bom_override(true).strip_bom(true);
        let mut rest = decoder.build(bytes);
        let head = read_head(&mut rest)?;
        ensure!(!head.contains(&0), "it has NUL bytes, so it is neither UTF-8 nor UTF-16 text");
        Ok(Self {
            head: String::from_utf8_lossy(&head).replace('\r', "\n"),
            source: Box::new(Cursor::new(head).chain(rest)),
            buffer: Vec::new(),
            consumed: 0,
            last_byte: b'\n',
            allowance: MAX_LINE_MIB << 20,
        })
    }

    /// The first lines, to tell the format by.
    pub fn head(&self) -> &str {
        &self.head
    }

    pub fn allow_line(&mut self) {
        self.allowance = MAX_LINE_MIB << 20;
    }

    /// Leaves the buffer empty only at the end.
    #[cold]
    fn refill(&mut self) -> io::Result<()> {
        self.consumed = 0;
        loop {
            self.buffer.resize(8 << 10, 0);
            let size = self.source.read(&mut self.buffer).inspect_err(|_| self.buffer.clear())?;
            self.buffer.truncate(size);
            if size == 0 && self.last_byte != b'\n' {
                self.buffer.push(b'\n');
            }
            self.unify_line_ends();
            if size == 0 || !self.buffer.is_empty() {
                return Ok(());
            }
        }
    }

    fn unify_line_ends(&mut self) {
        if self.last_byte != b'\r' && !self.buffer.contains(&b'\r') {
            self.last_byte = self.buffer.last().copied().unwrap_or(self.last_byte);
            return;
        }
        self.buffer.retain_mut(|byte| {
            let pair = [std::mem::replace(&mut self.last_byte, *byte), *byte];
            if *byte == b'\r' {
                *byte = b'\n';
            }
            pair != *b"\r\n"
        });
    }
}

impl BufRead for Text {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.consumed == self.buffer.len() {
            if self.allowance == 0 {
                let message =
                    format!("a line, quote or comment is over the limit of {MAX_LINE_MIB} MiB");
                return Err(io::Error::other(message));
            }
            self.refill()?;
        }
        Ok(&self.buffer[self.consumed..])
    }

    #[inline]
    fn consume(&mut self, bytes: usize) {
        self.consumed += bytes;
        self.allowance = self.allowance.saturating_sub(bytes);
    }
}

impl Read for Text {
    #[inline]
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = self.fill_buf()?.read(buffer)?;
        self.consume(size);
        Ok(size)
    }
}

/// UTF-16 with no byte-order mark shows in the zero halves of its first characters.
pub fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    match head {
        [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    }
}
