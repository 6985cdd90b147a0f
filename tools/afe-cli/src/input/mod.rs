//! Opening a file or standard input, whatever it holds.

pub mod closed;
mod rows;
mod text;

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use anyhow::{Error, Result, bail, ensure};

pub use rows::Rows;
pub use text::Text;

use crate::progress::Progress;

/// How much of a file is looked at to tell its format.
const HEAD_BYTES: u64 = 64 << 10;
/// The most that an archive may hold.
pub const MAX_UNPACKED_GIB: u64 = 64;

pub enum Input {
    Zip(File),
    Text(Text),
}

impl Input {
    pub fn open(path: &Path) -> Result<Self> {
        if is_standard_stream(path) {
            return Self::from_stream(path, io::stdin(), None);
        }
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        let seekable = metadata.is_file().then(|| file.try_clone()).transpose()?;
        Self::from_stream(path, file, seekable.map(|file| (file, metadata.len())))
    }

    fn from_stream(
        path: &Path,
        mut rest: impl Read + 'static,
        seekable: Option<(File, u64)>,
    ) -> Result<Self> {
        let head = read_head(&mut rest)?;
        let is_zip = head.starts_with(b"PK\x03\x04");
        let encoding = text::unmarked_utf16(&head);
        let advice = closed::advice(path, &head);
        let whole = Cursor::new(head).chain(rest);
        match seekable {
            Some((file, _)) if is_zip => Ok(Self::Zip(file)),
            None if is_zip => spool(whole).map(Self::Zip),
            _ => {
                let progress = Progress::new(seekable.map(|(_, size)| size));
                let text = Text::new(Watched(whole, progress), encoding);
                text.map(Self::Text).map_err(|error| advice.map_or(error, Error::msg))
            }
        }
    }

    pub fn into_text(self) -> Result<Text> {
        match self {
            Self::Text(text) => Ok(text),
            Self::Zip(_) => bail!("this is a zip archive, not text; save a spreadsheet as CSV"),
        }
    }
}

pub fn is_standard_stream(path: &Path) -> bool {
    path == "-"
}

/// What messages call the input at `path`.
pub fn name(path: &Path) -> String {
    if is_standard_stream(path) { "standard input".into() } else { path.display().to_string() }
}

/// The context of an error in a text file.
pub fn line(number: u64) -> String {
    format!("line {number}")
}

fn read_head(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    reader.take(HEAD_BYTES).read_to_end(&mut head)?;
    Ok(head)
}

/// An archive's index is at its end, so one that comes through a pipe goes to disk first.
fn spool(pipe: impl Read) -> Result<File> {
    let (mut file, limit) = (tempfile::tempfile()?, MAX_UNPACKED_GIB << 30);
    let size = io::copy(&mut Watched(pipe, Progress::new(None)).take(limit + 1), &mut file)?;
    ensure!(size <= limit, "the archive is over the limit of {MAX_UNPACKED_GIB} GiB");
    Ok(file)
}

struct Watched<R>(R, Progress);

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&bytes| self.1.advance(bytes))
    }
}
