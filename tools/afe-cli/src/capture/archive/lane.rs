//! A run of chunks, unpacked as one stream. The `zip` crate opens one entry at a time, and three
//! wires that each have their own chunks are read side by side.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::rc::Rc;

use anyhow::{Context, Result, ensure};
use flate2::CrcReader;
use flate2::read::DeflateDecoder;

/// What the archive's index says of an entry.
#[derive(Clone, Copy)]
pub struct Chunk {
    pub start: u64,
    pub packed: u64,
    pub is_deflated: bool,
    pub size: u64,
    pub checksum: u32,
}

pub struct Lane {
    file: Rc<File>,
    /// Each with its number.
    chunks: Vec<(usize, Chunk)>,
    next: usize,
    /// The chunk `next`, and the bytes that it has given.
    open: Option<(CrcReader<Box<dyn Read>>, u64)>,
}

impl Lane {
    pub fn new(file: Rc<File>, chunks: Vec<(usize, Chunk)>) -> Self {
        Self { file, chunks, next: 0, open: None }
    }

    pub fn size(&self) -> u64 {
        self.chunks.iter().map(|(_, chunk)| chunk.size).sum()
    }

    pub fn rewind(&mut self) {
        (self.next, self.open) = (0, None);
    }

    /// Fills less than the whole buffer only at the end.
    pub fn fill<'a>(&mut self, buffer: &'a mut [u8]) -> Result<&'a [u8]> {
        let mut filled = 0;
        while let Some(&(number, chunk)) =
            self.chunks.get(self.next).filter(|_| filled < buffer.len())
        {
            let read = self.read(chunk, &mut buffer[filled..]);
            filled += read.with_context(|| format!("chunk {number} of the samples is damaged"))?;
        }
        Ok(&buffer[..filled])
    }

    fn read(&mut self, chunk: Chunk, buffer: &mut [u8]) -> Result<usize> {
        let (reader, given) = self.open.get_or_insert_with(|| {
            let packed = At { file: self.file.clone(), position: chunk.start }.take(chunk.packed);
            let reader: Box<dyn Read> = match chunk.is_deflated {
                true => Box::new(DeflateDecoder::new(packed)),
                false => Box::new(packed),
            };
            (CrcReader::new(reader), 0)
        });
        let read = reader.read(buffer)?;
        *given += read as u64;
        // The limit was checked against the size that the archive claims.
        ensure!(*given <= chunk.size, "it is longer than the index says");
        if read == 0 {
            ensure!(reader.crc().sum() == chunk.checksum, "its checksum is wrong");
            (self.next, self.open) = (self.next + 1, None);
        }
        Ok(read)
    }
}

/// A place of its own in a file that others read too.
struct At {
    file: Rc<File>,
    position: u64,
}

impl Read for At {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut file = &*self.file;
        file.seek(SeekFrom::Start(self.position))?;
        file.read(buffer).inspect(|&read| self.position += read as u64)
    }
}
