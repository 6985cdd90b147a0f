//! Which channels are the clock, the data and the latch.

use anyhow::{Result, bail, ensure};

use crate::arguments::Probes;
use crate::console::quoted;
use crate::name::folded;

const MAX_LISTED: usize = 40;

/// A one-bit signal in a capture. Channels with the same `source` are one signal.
pub struct Channel<S> {
    /// The VCD scopes that hold it, each followed by a dot.
    pub scope: String,
    pub name: String,
    pub source: S,
}

impl<S> Channel<S> {
    pub fn new(name: &str, source: S) -> Self {
        Self { scope: String::new(), name: name.into(), source }
    }

    fn path(&self) -> String {
        format!("{}{}", self.scope, self.name)
    }
}

struct Wire {
    role: &'static str,
    flag: &'static str,
    /// The datasheets' names, which outrank the others: beside SCK, CLK is the pixel clock.
    pins: &'static [&'static str],
    others: &'static [&'static str],
}

const WIRES: [Wire; 3] = [
    Wire { role: "clock", flag: "--sck", pins: &["sck", "sclk"], others: &["clk", "clock"] },
    Wire {
        role: "data",
        flag: "--sdata",
        pins: &["sdata", "sdin"],
        others: &["mosi", "copi", "pico", "sdi", "din", "data"],
    },
    Wire {
        role: "latch",
        flag: "--sl",
        pins: &["sl", "sload"],
        others: &["cs", "ncs", "csn", "csb", "ss", "nss", "ssn", "load", "latch", "enable"],
    },
];

/// The sources and the names of clock, data and latch.
pub fn find<S: Copy + Eq>(
    channels: &[Channel<S>],
    probes: &Probes,
) -> Result<([S; 3], [String; 3])> {
    let asked = [&probes.sck, &probes.sdata, &probes.sl];
    let found = [0, 1, 2].map(|wire| WIRES[wire].find(channels, asked[wire].as_deref()));
    let [Ok(sck), Ok(sdata), Ok(sl)] = found else {
        let (mut causes, mut flags) = (Vec::new(), Vec::new());
        for (wire, cause) in WIRES.iter().zip(found).filter_map(|(w, f)| Some((w, f.err()?))) {
            causes.push(cause);
            flags.push(format!("{} NAME", wire.flag));
        }
        let names = listed(channels.iter().map(|channel| channel.name.clone()));
        bail!("{}. The channels are {names}. Choose with {}", causes.join("; "), flags.join(" "));
    };
    for (one, other) in [(sck, sdata), (sdata, sl), (sl, sck)] {
        ensure!(one.source != other.source, "{} cannot be two of the wires", quoted(&one.name));
    }
    let found = [sck, sdata, sl];
    Ok((found.map(|channel| channel.source), found.map(|channel| channel.name.clone())))
}

impl Wire {
    fn find<'a, S: Eq>(
        &self,
        channels: &'a [Channel<S>],
        asked: Option<&str>,
    ) -> Result<&'a Channel<S>, String> {
        let ranks: Vec<_> = channels.iter().map(|channel| self.rank(channel, asked)).collect();
        let Some(&best) = ranks.iter().flatten().min() else {
            return Err(match asked {
                Some(name) => format!("no channel is named {}", quoted(name)),
                None => format!("no channel has a usual name for the {}", self.role),
            });
        };
        let tied = channels.iter().zip(ranks).filter(|(_, rank)| *rank == Some(best));
        let tied: Vec<_> = tied.map(|(channel, _)| channel).collect();
        if tied.iter().all(|channel| channel.source == tied[0].source) {
            return Ok(tied[0]);
        }
        let paths = listed(tied.iter().map(|channel| channel.path()));
        Err(format!("the {} could be any of {paths}", self.role))
    }

    /// How well a channel fits, if at all. The best is 0.
    fn rank<S>(&self, channel: &Channel<S>, asked: Option<&str>) -> Option<usize> {
        let Some(asked) = asked else {
            let name = folded(&channel.name);
            let name = name.trim_start_matches("afe").trim_start_matches("spi");
            let name = name.trim_start_matches(|c: char| c.is_ascii_digit());
            return [self.pins, self.others].iter().position(|names| names.contains(&name));
        };
        let is_alike = !folded(asked).is_empty() && folded(asked) == folded(&channel.name);
        [channel.path() == asked, channel.name == asked, is_alike].iter().position(|&fits| fits)
    }
}

fn listed(names: impl ExactSizeIterator<Item = String>) -> String {
    let count = names.len();
    let list = names.take(MAX_LISTED).map(|name| quoted(&name)).collect::<Vec<_>>().join(", ");
    match count {
        0 => "missing".into(),
        1..=MAX_LISTED => list,
        _ => format!("{list} and {} more", count - MAX_LISTED),
    }
}
