//! A scope's samples, kept on disk between the pass that finds the thresholds and the next.

use std::io::{BufReader, BufWriter, Read, Seek, Write};

use anyhow::{Context, Result, ensure};
use tempfile::SpooledTempFile;

use crate::capture::sample::When;
use crate::capture::volts::{See, Trace};
use crate::input::MAX_UNPACKED_GIB;

const IN_MEMORY_BYTES: usize = 1 << 20;
/// A time, and three voltages.
const RECORD_BYTES: u64 = 8 + 3 * 4;
const NO_ROOM: &str = "cannot keep the samples in a temporary file";

pub struct Writer {
    file: BufWriter<SpooledTempFile>,
    records: u64,
    last: When,
    /// A scope's samples are evenly spaced, but for the rounding of their times.
    longest_gap: u64,
}

impl Writer {
    pub fn new() -> Self {
        let file = BufWriter::new(SpooledTempFile::new(IN_MEMORY_BYTES));
        Self { file, records: 0, last: When::Listed(None), longest_gap: 0 }
    }

    pub fn push(&mut self, when: When, volts: [f32; 3]) -> Result<()> {
        self.records += 1;
        ensure!(
            self.records * RECORD_BYTES <= MAX_UNPACKED_GIB << 30,
            "the samples are over the limit of {MAX_UNPACKED_GIB} GiB"
        );
        self.longest_gap = self.longest_gap.max(when.since(self.last).unwrap_or(0));
        self.last = when;
        let time = when.time_ps().unwrap_or(self.records as i64);
        self.file.write_all(&time.to_le_bytes()).context(NO_ROOM)?;
        self.file.write_all(volts.map(f32::to_le_bytes).as_flattened()).context(NO_ROOM)
    }

    pub fn finish(self) -> Result<Spool> {
        let file = self.file.into_inner().map_err(|error| error.into_error()).context(NO_ROOM)?;
        let resolution_ps = self.last.time_ps().map(|_| self.longest_gap);
        Ok(Spool { file, records: self.records, resolution_ps })
    }
}

pub struct Spool {
    file: SpooledTempFile,
    records: u64,
    /// If the times are real.
    resolution_ps: Option<u64>,
}

impl Trace for Spool {
    fn scan(&mut self, see: &mut See<'_>) -> Result<()> {
        self.file.rewind()?;
        let mut file = BufReader::new(&mut self.file);
        let (mut time, mut volts) = ([0; 8], [[0; 4]; 3]);
        for _ in 0..self.records {
            file.read_exact(&mut time)?;
            file.read_exact(volts.as_flattened_mut())?;
            let when = match (i64::from_le_bytes(time), self.resolution_ps) {
                (count, None) => When::Counted(count),
                (ps, resolution_ps) => When::Timed { ps, resolution_ps },
            };
            see(when, volts.map(f32::from_le_bytes))?;
        }
        Ok(())
    }
}
