//! Sessions that are zip archives of an INI file and numbered chunks of raw samples.

mod dsview;
mod lane;
mod sigrok;

use std::collections::{BTreeMap, HashMap};
use std::fs::File;
use std::io::{BufReader, Read};
use std::rc::Rc;

use anyhow::{Context, Result, bail, ensure};
use zip::{CompressionMethod, ZipArchive};

use super::sample::Opened;
use super::time::Tick;
use crate::arguments::Probes;
use crate::input::{MAX_UNPACKED_GIB, closed};
use crate::number;
use lane::{Chunk, Lane};

const MAX_METADATA_MIB: u64 = 1;
const DAMAGED: &str = "the archive is damaged";

pub fn open(file: File, probes: &Probes) -> Result<Opened> {
    let index = ZipArchive::new(BufReader::new(file.try_clone()?)).context(DAMAGED)?;
    let has = |name| index.index_for_name(name).is_some();
    let open = match () {
        () if has("metadata") => sigrok::open,
        () if has("header") => dsview::open,
        () if has("meta.json") => bail!(closed::SALEAE_SESSION),
        () if has("[Content_Types].xml") || has("content.xml") => {
            bail!("this is a spreadsheet or a document; save it as CSV")
        }
        () => {
            bail!("this archive is not a sigrok session, nor DSView's; unpack it, or export a CSV")
        }
    };
    open(Archive { index, file: Rc::new(file) }, probes)
}

struct Archive {
    index: ZipArchive<BufReader<File>>,
    file: Rc<File>,
}

/// The keys of one section of an INI file.
type Keys = HashMap<String, String>;

impl Archive {
    fn keys(&mut self, name: &'static str, section: &str) -> Result<Keys> {
        let (mut bytes, limit) = (Vec::new(), MAX_METADATA_MIB << 20);
        let entry = self.index.by_name(name).context(name)?;
        let size = entry.take(limit + 1).read_to_end(&mut bytes).context(name)?;
        ensure!(size as u64 <= limit, "the {name} is over the limit of {MAX_METADATA_MIB} MiB");
        let text = String::from_utf8_lossy(&bytes);
        let lines = text.lines().map(str::trim).skip_while(|&line| line != section).skip(1);
        let pairs =
            lines.take_while(|line| !line.starts_with('[')).filter_map(|l| l.split_once('='));
        Ok(pairs.map(|(key, value)| (key.trim().into(), value.trim().into())).collect())
    }

    /// The chunks named `prefix` and a number, which counts from `first`. Sigrok's old files have
    /// one, with no number and no dash.
    fn lane(&mut self, prefix: &str, first: usize) -> Result<Lane> {
        let (mut chunks, mut total) = (BTreeMap::new(), 0_u64);
        for index in 0..self.index.len() {
            let entry = self.index.by_index_raw(index).context(DAMAGED)?;
            let name = String::from_utf8_lossy(entry.name_raw());
            let number = name.strip_prefix(prefix).and_then(|number| number.parse().ok());
            let Some(number) =
                number.or((prefix.strip_suffix('-') == Some(&name)).then_some(first))
            else {
                continue;
            };
            let chunk = Chunk {
                start: entry.data_start().context(DAMAGED)?,
                packed: entry.compressed_size(),
                is_deflated: entry.compression() != CompressionMethod::Stored,
                size: entry.size(),
                checksum: entry.crc32(),
            };
            ensure!(chunks.insert(number, chunk).is_none(), "the archive has chunk {number} twice");
            total = total.saturating_add(entry.size());
        }
        ensure!(
            total <= MAX_UNPACKED_GIB << 30,
            "the samples unpack to over the limit of {MAX_UNPACKED_GIB} GiB"
        );
        match (first..).take(chunks.len().max(1)).find(|number| !chunks.contains_key(number)) {
            Some(number) => bail!("the archive lacks the samples `{prefix}{number}`"),
            None => Ok(Lane::new(self.file.clone(), chunks.into_iter().collect())),
        }
    }
}

/// The channels that keys such as `probe3` name, by their numbers.
fn numbered<'a>(keys: &'a Keys, prefix: &str) -> BTreeMap<usize, &'a str> {
    let number = |key: &str| key.strip_prefix(prefix)?.parse().ok();
    keys.iter().filter_map(|(key, name)| Some((number(key)?, &**name))).collect()
}

fn period(keys: &Keys, probes: &Probes) -> Result<Option<Tick>> {
    let stated = keys.get("samplerate").filter(|rate| !rate.starts_with("0 "));
    let rate = match probes.sample_rate {
        None => stated.map(|rate| number::hertz(rate)).transpose().context("metadata")?,
        rate => rate,
    };
    Ok(rate.map(Tick::of_rate))
}
