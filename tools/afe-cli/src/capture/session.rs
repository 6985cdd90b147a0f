//! Sigrok's `.sr`: a zip archive of an INI file and numbered chunks of raw samples.

use std::collections::{BTreeMap, HashMap};
use std::fs::File;
use std::io::{BufReader, Read};

use afe_sim::Pins;
use anyhow::{Context, Result, bail, ensure};
use zip::ZipArchive;

use super::time::Tick;
use super::wires::{self, Channel};
use super::{Opened, Sample, Samples, Sink};
use crate::arguments::Probes;
use crate::input::MAX_UNPACKED_GIB;
use crate::number;
use crate::progress::Progress;

const MAX_METADATA_MIB: u64 = 1;
const MAX_SAMPLE_BYTES: usize = 128;
/// The samples compared in one go, to skip where the three wires rest.
const BLOCK: usize = 32;

type Archive = ZipArchive<BufReader<File>>;

struct Session {
    archive: Archive,
    /// Each chunk's place in the archive, and its unpacked size.
    chunks: Vec<(usize, u64)>,
    sample_bytes: usize,
    /// Where clock, data and latch are in a sample.
    bits: [usize; 3],
    period: Option<Tick>,
}

pub fn open(file: File, probes: &Probes) -> Result<Opened> {
    let mut archive = ZipArchive::new(BufReader::new(file)).context("the archive is damaged")?;
    let metadata = read_metadata(&mut archive)?;
    let prefix = metadata.get("capturefile").context("the session has no logic channels")?;
    let sample_bytes = metadata.get("unitsize").and_then(|size| size.parse().ok());
    let Some(sample_bytes @ 1..=MAX_SAMPLE_BYTES) = sample_bytes else {
        bail!("metadata: `unitsize` must be 1 to {MAX_SAMPLE_BYTES}");
    };
    let stated_rate = metadata.get("samplerate").filter(|rate| !rate.starts_with("0 "));
    let rate = match probes.sample_rate {
        None => stated_rate.map(|rate| number::hertz(rate)).transpose().context("metadata")?,
        rate => rate,
    };
    let name_of = |bit: usize| metadata.get(&format!("probe{}", bit + 1));
    let channels = (0..8 * sample_bytes).filter_map(|bit| Some(Channel::new(name_of(bit)?, bit)));
    let (bits, names) = wires::find(&channels.collect::<Vec<_>>(), probes)?;
    let chunks = find_chunks(&mut archive, prefix)?;
    let period = rate.map(Tick::of_rate);
    Ok((Box::new(Session { archive, chunks, sample_bytes, bits, period }), names))
}

/// The keys of the first device.
fn read_metadata(archive: &mut Archive) -> Result<HashMap<String, String>> {
    let entry = archive.by_name("metadata").context(
        "this archive is not a sigrok session; from Saleae Logic, export the raw data as CSV",
    )?;
    let (mut bytes, limit) = (Vec::new(), MAX_METADATA_MIB << 20);
    let size = entry.take(limit + 1).read_to_end(&mut bytes).context("metadata")?;
    ensure!(size as u64 <= limit, "the metadata is over the limit of {MAX_METADATA_MIB} MiB");
    let text = String::from_utf8_lossy(&bytes);
    let lines = text.lines().map(str::trim).skip_while(|&line| line != "[device 1]").skip(1);
    let pairs = lines.take_while(|line| !line.starts_with('[')).filter_map(|l| l.split_once('='));
    Ok(pairs.map(|(key, value)| (key.trim().into(), value.trim().into())).collect())
}

/// The chunks are `PREFIX-1`, `PREFIX-2` and so on. Old files have just `PREFIX`.
fn find_chunks(archive: &mut Archive, prefix: &str) -> Result<Vec<(usize, u64)>> {
    let (mut chunks, mut total) = (BTreeMap::new(), 0_u64);
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).context("the archive is damaged")?;
        let number = match String::from_utf8_lossy(entry.name_raw()).strip_prefix(prefix) {
            Some("") => Some(1),
            suffix => suffix.and_then(|suffix| suffix.strip_prefix('-')?.parse::<usize>().ok()),
        };
        if let Some(number) = number {
            let twin = chunks.insert(number, (index, entry.size()));
            ensure!(twin.is_none(), "the archive has chunk {number} twice");
            total = total.saturating_add(entry.size());
        }
    }
    ensure!(
        total <= MAX_UNPACKED_GIB << 30,
        "the samples unpack to over the limit of {MAX_UNPACKED_GIB} GiB"
    );
    match (1..=chunks.len().max(1)).find(|number| !chunks.contains_key(number)) {
        Some(number) => bail!("the archive lacks the samples `{prefix}-{number}`"),
        None => Ok(chunks.into_values().collect()),
    }
}

impl Samples for Session {
    fn play(&mut self, sink: &mut Sink<'_>) -> Result<()> {
        let (size, bits, period) = (self.sample_bytes, self.bits, self.period);
        let mut mask = vec![0; size];
        bits.iter().for_each(|bit| mask[bit / 8] |= 1 << (bit % 8));
        let mask = mask.repeat(BLOCK);

        let mut progress = Progress::new(Some(self.chunks.iter().map(|(_, size)| size).sum()));
        let mut buffer = vec![0; 1 << 16];
        let (mut filled, mut count, mut last) = (0, 0_u64, None);
        for (number, &(index, mut left)) in (1..).zip(&self.chunks) {
            let damaged = || format!("chunk {number} of the samples is damaged");
            let mut chunk = self.archive.by_index(index).with_context(damaged)?;
            while let read @ 1.. = chunk.read(&mut buffer[filled..]).with_context(damaged)? {
                // The limit was checked against the size that the archive claims.
                left = left.checked_sub(read as u64).with_context(damaged)?;
                progress.advance(read);
                filled += read;
                let whole = filled - filled % size;
                for block in buffer[..whole].chunks(mask.len()) {
                    let steps = block.iter().zip(&block[size..]).zip(&mask);
                    let moved = steps.fold(0, |moved, ((a, b), mask)| moved | (a ^ b) & mask);
                    let to_read = if moved == 0 { &block[..size] } else { block };
                    for (count, sample) in (count..).zip(to_read.chunks_exact(size)) {
                        let [sck, sdata, sl] =
                            bits.map(|bit| sample[bit / 8] >> (bit % 8) & 1 == 1);
                        let pins = Pins { sck, sdata, sl };
                        if last.replace(pins) != Some(pins) {
                            let time_ps = period.map(|period| period.times(count)).transpose()?;
                            sink(Sample { time_ps, resolution_ps: period.map(Tick::picos), pins })?;
                        }
                    }
                    count += (block.len() / size) as u64;
                }
                // A sample can straddle two reads, or two chunks.
                buffer.copy_within(whole..filled, 0);
                filled -= whole;
            }
        }
        ensure!(filled == 0, "the data ends inside a sample of {size} bytes");
        Ok(())
    }
}
