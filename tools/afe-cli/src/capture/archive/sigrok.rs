//! Sigrok's `.sr`. The logic channels are the bits of one stream, and each analog one is a stream of
//! floats.

use afe_sim::Pins;
use anyhow::{Context, Result, bail, ensure};

use super::lane::Lane;
use super::{Archive, Keys, numbered, period};
use crate::arguments::Probes;
use crate::capture::sample::{Opened, Sample, Samples, Sink, When};
use crate::capture::time::Tick;
use crate::capture::volts::{self, See, Trace};
use crate::capture::wires::{self, Channel, Naming};
use crate::progress::Progress;

const MAX_SAMPLE_BYTES: usize = 128;
/// The samples compared in one go, to skip where the three wires rest.
const BLOCK: usize = 32;
/// The samples unpacked in one go.
const BATCH: usize = 256 * BLOCK;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Source {
    Bit(usize),
    Analog(usize),
}

pub fn open(mut archive: Archive, probes: &Probes) -> Result<Opened> {
    let keys = archive.keys("metadata", "[device 1]")?;
    let (analog, period) = (numbered(&keys, "analog"), period(&keys, probes)?);
    let logic = keys.get("capturefile").map(|name| name.clone() + "-");
    ensure!(logic.is_some() || !analog.is_empty(), "the session has no channels");
    let size = if logic.is_some() { sample_bytes(&keys)? } else { 0 };

    let bits = numbered(&keys, "probe").into_iter().filter(|(n, _)| (1..=8 * size).contains(n));
    let mut channels: Vec<_> =
        bits.map(|(n, name)| Channel::new(name, Source::Bit(n - 1))).collect();
    // A probe that is sampled both ways is taken as the analyser saw it.
    let (taps, names) = wires::find(&channels, probes, Naming::Probes).or_else(|_| {
        channels.extend(analog.iter().map(|(&n, name)| Channel::new(name, Source::Analog(n))));
        wires::find(&channels, probes, Naming::Probes)
    })?;
    let mut lane = |source| match source {
        Source::Bit(_) => archive.lane(logic.as_deref().unwrap_or_default(), 1),
        Source::Analog(number) => archive.lane(&format!("analog-1-{number}-"), 1),
    };
    let sources = taps.map(|tap| tap.source);
    if let [Source::Bit(sck), Source::Bit(sdata), Source::Bit(sl)] = sources {
        let logic = Logic { lane: lane(sources[0])?, size, bits: [sck, sdata, sl], period };
        return Ok(Opened::new(logic, names));
    }
    let lanes = [lane(sources[0])?, lane(sources[1])?, lane(sources[2])?];
    let is_analog = sources.map(|source| matches!(source, Source::Analog(_)));
    volts::open(Mixed { lanes, sources, logic_size: size, period }, names, is_analog, probes)
}

fn sample_bytes(keys: &Keys) -> Result<usize> {
    match keys.get("unitsize").and_then(|size| size.parse().ok()) {
        Some(size @ 1..=MAX_SAMPLE_BYTES) => Ok(size),
        _ => bail!("metadata: `unitsize` must be 1 to {MAX_SAMPLE_BYTES}"),
    }
}

#[inline]
fn level(sample: &[u8], bit: usize) -> bool {
    sample[bit / 8] >> (bit % 8) & 1 == 1
}

fn check_whole(batch: &[u8], size: usize) -> Result<()> {
    ensure!(batch.len().is_multiple_of(size), "the data ends inside a sample of {size} bytes");
    Ok(())
}

struct Logic {
    lane: Lane,
    /// The bytes of a sample.
    size: usize,
    /// Where clock, data and latch are in it.
    bits: [usize; 3],
    period: Option<Tick>,
}

impl Samples for Logic {
    fn play(&mut self, sink: &mut Sink<'_>) -> Result<()> {
        let Self { size, bits, period, .. } = *self;
        let mut mask = vec![0; size];
        bits.iter().for_each(|bit| mask[bit / 8] |= 1 << (bit % 8));
        let mask = mask.repeat(BLOCK);

        let mut progress = Progress::new(Some(self.lane.size()));
        let (mut buffer, mut count, mut last) = (vec![0; size * BATCH], 0, None);
        while let batch @ [_, ..] = self.lane.fill(&mut buffer)? {
            progress.advance(batch.len());
            for block in batch[..batch.len() - batch.len() % size].chunks(mask.len()) {
                let steps = block.iter().zip(&block[size..]).zip(&mask);
                let moved = steps.fold(0, |moved, ((a, b), mask)| moved | (a ^ b) & mask);
                let to_read = if moved == 0 { &block[..size] } else { block };
                for (count, sample) in (count..).zip(to_read.chunks_exact(size)) {
                    let [sck, sdata, sl] = bits.map(|bit| level(sample, bit));
                    let pins = Pins { sck, sdata, sl };
                    if last.replace(pins) != Some(pins) {
                        sink(Sample { when: When::of_sample(count, period)?, pins })?;
                    }
                }
                count += (block.len() / size) as i64;
            }
            check_whole(batch, size)?;
        }
        Ok(())
    }
}

/// Wires of which at least one is analog.
struct Mixed {
    lanes: [Lane; 3],
    sources: [Source; 3],
    logic_size: usize,
    period: Option<Tick>,
}

impl Trace for Mixed {
    fn scan(&mut self, see: &mut See<'_>) -> Result<()> {
        let sizes = self.sources.map(|source| match source {
            Source::Bit(_) => self.logic_size,
            Source::Analog(_) => size_of::<f32>(),
        });
        let mut progress = Progress::new(Some(self.lanes.iter().map(Lane::size).sum()));
        let (mut buffer, mut batches) = (Vec::new(), [const { Vec::new() }; 3]);
        self.lanes.iter_mut().for_each(Lane::rewind);
        let mut counts = 0..;
        loop {
            for wire in 0..3 {
                buffer.resize(sizes[wire] * BATCH, 0);
                let batch = self.lanes[wire].fill(&mut buffer)?;
                check_whole(batch, sizes[wire])?;
                progress.advance(batch.len());
                let value = |sample: &[u8]| match self.sources[wire] {
                    Source::Bit(bit) => Ok(f32::from(level(sample, bit))),
                    Source::Analog(_) => sample.try_into().map(f32::from_le_bytes),
                };
                let values: Result<_, _> = batch.chunks(sizes[wire]).map(value).collect();
                batches[wire] = values.context("an analog sample")?;
            }
            let [sck, sdata, sl] = &batches;
            for (((&sck, &sdata), &sl), count) in sck.iter().zip(sdata).zip(sl).zip(&mut counts) {
                see(When::of_sample(count, self.period)?, [sck, sdata, sl])?;
            }
            if batches.iter().any(|batch| batch.len() < BATCH) {
                return Ok(());
            }
        }
    }
}
