//! DSView's `.dsl`. Each channel is a folder of chunks, with eight samples a byte.

use std::collections::BTreeSet;

use afe_sim::Pins;
use anyhow::{Context, Result, ensure};

use super::lane::Lane;
use super::{Archive, numbered, period};
use crate::arguments::Probes;
use crate::capture::sample::{Opened, Sample, Samples, Sink, When};
use crate::capture::time::Tick;
use crate::capture::wires::{self, Channel, Naming};
use crate::progress::Progress;

const BATCH_BYTES: usize = 16 << 10;

pub fn open(mut archive: Archive, probes: &Probes) -> Result<Opened> {
    let keys = archive.keys("header", "[header]")?;
    let folder = |name: &str| name.strip_prefix("L-")?.split_once('/')?.0.parse().ok();
    let folders: BTreeSet<usize> =
        archive.index.file_names().filter_map(|name| folder(&name.ok()?)).collect();
    ensure!(
        !folders.is_empty(),
        "this DSView file has no logic channels, or is of its first format; \
         in DSView, choose File > Export and save a CSV"
    );
    // Some versions number the probes that were on, and their folders by the input.
    let named = numbered(&keys, "probe");
    let channels: Vec<_> = match named.len() == folders.len() {
        true => named.values().zip(folders).map(|(name, n)| Channel::new(name, n)).collect(),
        false => named.iter().map(|(&n, name)| Channel::new(name, n)).collect(),
    };
    let (taps, names) = wires::find(&channels, probes, Naming::Probes)?;
    let [sck, sdata, sl] = taps.map(|tap| archive.lane(&format!("L-{}/", tap.source), 0));
    let samples = keys.get("total samples").and_then(|count| count.parse::<u64>().ok());
    let planes = Planes {
        lanes: [sck?, sdata?, sl?],
        samples: samples.context("header: `total samples` is not a number")?,
        period: period(&keys, probes)?,
    };
    Ok(Opened::new(planes, names))
}

struct Planes {
    lanes: [Lane; 3],
    samples: u64,
    period: Option<Tick>,
}

impl Samples for Planes {
    fn play(&mut self, sink: &mut Sink<'_>) -> Result<()> {
        let size = self.lanes[0].size();
        ensure!(self.lanes.iter().all(|lane| lane.size() == size), "the channels differ in length");
        let mut progress = Progress::new(Some(size));
        let [mut a, mut b, mut c] = [(); 3].map(|()| vec![0; BATCH_BYTES]);
        let [sck, sdata, sl] = &mut self.lanes;
        // The bytes that would repeat the last levels.
        let (mut count, mut resting) = (0, None);
        while let sck @ [_, ..] = sck.fill(&mut a)? {
            progress.advance(sck.len());
            for ((&sck, &sdata), &sl) in sck.iter().zip(sdata.fill(&mut b)?).zip(sl.fill(&mut c)?) {
                let bytes = [sck, sdata, sl];
                let end = if resting == Some(bytes) { count } else { self.samples.min(count + 8) };
                for (bit, count) in (count..end).enumerate() {
                    let levels = bytes.map(|byte| (byte >> bit & 1).wrapping_neg());
                    if resting.replace(levels) != Some(levels) {
                        let [sck, sdata, sl] = levels.map(|level| level != 0);
                        let when = When::of_sample(count as i64, self.period)?;
                        sink(Sample { when, pins: Pins { sck, sdata, sl } })?;
                    }
                }
                count += 8;
            }
        }
        Ok(())
    }
}
