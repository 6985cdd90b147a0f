//! Which channels are the clock, the data and the latch.

use anyhow::{Result, bail, ensure};

use crate::arguments::Probes;
use crate::console::quoted;
use crate::name::folded;

const MAX_LISTED: usize = 40;
/// The most signals that are followed to see whether they are one wire.
const MAX_TWINS: usize = 16;

/// A signal in a capture. Channels with the same `source` are one signal.
pub struct Channel<S> {
    /// The VCD scopes that hold it, each followed by a dot.
    pub scope: String,
    pub name: String,
    /// The numbers of a vector's first and last bit, as it is written.
    pub bits: Option<(i32, i32)>,
    pub source: S,
}

/// The signal that a wire is, and its place in a vector, counted from the last bit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Tap<S> {
    pub source: S,
    pub bit: u32,
}

/// Who chose the names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    /// Someone who put a few probes on a board.
    Probes,
    /// The author of a logic design, in which a bare `clk` or `data` is rarely the serial port's.
    Design,
}

impl<S> Channel<S> {
    pub fn new(name: &str, source: S) -> Self {
        Self { scope: String::new(), name: name.into(), bits: None, source }
    }

    /// Takes `afe[2:0]` for a vector.
    pub fn maybe_vector(name: &str, source: S) -> Self {
        let range = |name: &'_ str| {
            let (base, range) = name.strip_suffix(']')?.rsplit_once('[')?;
            let (first, last) = range.split_once(':')?;
            let bits: (i32, i32) = (first.trim().parse().ok()?, last.trim().parse().ok()?);
            (bits.0 != bits.1).then(|| (base.trim_end().to_owned(), bits))
        };
        match range(name) {
            Some((name, bits)) => Self { name, bits: Some(bits), ..Self::new("", source) },
            None => Self::new(name, source),
        }
    }

    fn label(&self) -> String {
        let bits = self.bits.map(|(first, last)| format!("[{first}:{last}]"));
        format!("{}{}", self.name, bits.unwrap_or_default())
    }

    /// The place of the bit that `afe[1]` names, and the name without it.
    fn bit_named<'a>(&self, asked: &'a str) -> Option<(u32, &'a str)> {
        let Some((first, last)) = self.bits else { return Some((0, asked)) };
        let (base, bit) = asked.strip_suffix([']', ')'])?.rsplit_once(['[', '('])?;
        let bit: i32 = bit.trim().parse().ok()?;
        (first.min(last)..=first.max(last))
            .contains(&bit)
            .then(|| (bit.abs_diff(last), base.trim()))
    }

    /// How well it fits the name that a flag gives, if at all. The best is 0.
    fn rank_as(&self, asked: &str) -> Option<(usize, u32)> {
        let (bit, asked) = self.bit_named(asked)?;
        let (path, key) = (format!("{}{}", self.scope, self.name), folded(asked));
        let fits = [
            path == asked,
            self.name == asked,
            !key.is_empty() && key == folded(&self.name),
            path.to_lowercase()
                .strip_suffix(&asked.to_lowercase())
                .is_some_and(|scope| scope.ends_with(SCOPE_MARKS)),
            input_name(asked).is_some_and(|input| Some(input) == input_name(&self.name)),
        ];
        Some((fits.iter().position(|&fits| fits)?, bit))
    }
}

const SCOPE_MARKS: [char; 3] = ['.', '/', '|'];
/// What designs put around a name to tell a port's direction, a net's kind or its polarity.
const AFFIXES: &[&str] =
    &["i", "o", "io", "in", "out", "r", "w", "s", "q", "n", "b", "reg", "pin", "pad", "tb", "obuf"];
const GENERIC: &[&str] = &["clk", "clock", "din", "data", "load", "latch", "enable"];

/// The `1` of `CH1`, `C1`, `CH1(V)` or `Channel 1`, or the `a` of `Channel A`.
fn input_name(name: &str) -> Option<String> {
    let name = folded(name);
    let number = ["channel", "kanal", "chan", "ch"].iter().find_map(|p| name.strip_prefix(p));
    let number =
        number.or(name.strip_prefix('c').filter(|rest| rest.starts_with(char::is_numeric)));
    let number = number.unwrap_or(&name);
    let number = number.strip_suffix("mv").or(number.strip_suffix('v')).unwrap_or(number);
    (number.len() == 1 || number.parse::<u8>().is_ok()).then(|| number.into())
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

/// A signal that fits a wire as well as any other does.
pub struct Candidate<S> {
    pub tap: Tap<S>,
    pub name: String,
    pub path: String,
}

/// The taps and the names of clock, data and latch.
pub fn find<S: Copy + Eq>(
    channels: &[Channel<S>],
    probes: &Probes,
    naming: Naming,
) -> Result<([Tap<S>; 3], [String; 3])> {
    let found = find_at_most(1, channels, probes, naming)?;
    Ok((found.each_ref().map(|tied| tied[0].tap), found.map(|tied| tied[0].name.clone())))
}

/// As [`find`], for a reader that can check whether several candidates are one wire.
pub fn find_with_twins<S: Copy + Eq>(
    channels: &[Channel<S>],
    probes: &Probes,
    naming: Naming,
) -> Result<[Vec<Candidate<S>>; 3]> {
    find_at_most(MAX_TWINS, channels, probes, naming)
}

/// The message for candidates that are not one wire.
pub fn choose_between<S>(wire: usize, tied: &[Candidate<S>]) -> String {
    format!("{}. Choose with {} NAME", WIRES[wire].could_be(tied), WIRES[wire].flag)
}

fn find_at_most<S: Copy + Eq>(
    most: usize,
    channels: &[Channel<S>],
    probes: &Probes,
    naming: Naming,
) -> Result<[Vec<Candidate<S>>; 3]> {
    let asked = [&probes.sck, &probes.sdata, &probes.sl].map(Option::as_deref);
    let found = [0, 1, 2].map(|wire| WIRES[wire].best(channels, asked[wire], naming));
    let (mut causes, mut flags) = (Vec::new(), Vec::new());
    for ((wire, tied), asked) in WIRES.iter().zip(&found).zip(asked) {
        causes.push(match (tied.len(), asked) {
            (0, Some(name)) => format!("no channel is named {}", quoted(name)),
            (0, None) => format!("no channel has a usual name for the {}", wire.role),
            (count, _) if count > most => wire.could_be(tied),
            _ => continue,
        });
        flags.push(format!("{} NAME", wire.flag));
    }
    if !causes.is_empty() {
        let names = listed(channels.iter().map(Channel::label));
        bail!("{}. The channels are {names}. Choose with {}", causes.join("; "), flags.join(" "));
    }
    for (one, other) in [(0, 1), (1, 2), (2, 0)].map(|(a, b)| (&found[a][0], &found[b][0])) {
        ensure!(one.tap != other.tap, "{} cannot be two of the wires", quoted(&one.name));
    }
    Ok(found)
}

impl Wire {
    fn best<S: Copy + Eq>(
        &self,
        channels: &[Channel<S>],
        asked: Option<&str>,
        naming: Naming,
    ) -> Vec<Candidate<S>> {
        let rank = |channel: &Channel<S>| match asked {
            Some(asked) => channel.rank_as(asked),
            None if channel.bits.is_some() => None,
            None => Some((self.rank(&channel.name, naming)?, 0)),
        };
        let ranked: Vec<_> = channels.iter().filter_map(|c| Some((c, rank(c)?))).collect();
        let best = ranked.iter().map(|&(_, (rank, _))| rank).min();
        let mut tied: Vec<Candidate<S>> = Vec::new();
        for (channel, (rank, bit)) in ranked {
            let tap = Tap { source: channel.source, bit };
            if Some(rank) == best && tied.len() < MAX_LISTED && tied.iter().all(|c| c.tap != tap) {
                let index = asked.and_then(|asked| Some(&asked[asked.rfind(['[', '('])?..]));
                let name = channel.name.clone() + channel.bits.and(index).unwrap_or_default();
                tied.push(Candidate { tap, path: format!("{}{name}", channel.scope), name });
            }
        }
        tied
    }

    /// How well a name fits with no flag, if at all. The best is 0.
    fn rank(&self, name: &str, naming: Naming) -> Option<usize> {
        let leaf = name.rsplit(SCOPE_MARKS).next()?.to_lowercase();
        let words: Vec<_> =
            leaf.trim_end_matches("[0:0]").split(|c: char| !c.is_alphanumeric()).collect();
        let bare: String = words.iter().filter(|word| !AFFIXES.contains(word)).copied().collect();
        let whole = folded(name);

        let is_one_of = |names: &[&str], name: &str| {
            let name = name.trim_start_matches("afe").trim_start_matches("spi");
            names.contains(&name.trim_start_matches(|c: char| c.is_ascii_digit()))
        };
        let has_one_of = |names| !leaf.ends_with(']') && words.iter().any(|w| is_one_of(names, w));
        let is_generic = naming == Naming::Design && GENERIC.contains(&&*bare);
        let fits = [
            is_one_of(self.pins, &whole),
            is_one_of(self.others, &whole) && !is_generic,
            is_one_of(self.pins, &bare),
            is_one_of(self.others, &bare) && !is_generic,
            has_one_of(self.pins),
            is_one_of(self.others, &whole),
            is_one_of(self.others, &bare),
            has_one_of(self.others),
        ];
        fits.iter().position(|&fits| fits)
    }

    fn could_be<S>(&self, tied: &[Candidate<S>]) -> String {
        let paths = listed(tied.iter().map(|candidate| candidate.path.clone()));
        format!("the {} could be any of {paths}", self.role)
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
