//! From an oscilloscope's voltages to levels, by thresholds that a first pass finds.

use anyhow::{Result, ensure};

use super::sample::{Changes, Opened, Sample, Samples, Sink, When};
use crate::arguments::Probes;
use crate::console::quoted;

/// The hysteresis on each side of the threshold, as a share of the swing.
const HYSTERESIS: f32 = 0.1;
/// Scopes write a huge number, or infinity, where the trace leaves the screen.
const OFF_SCREEN_VOLTS: f32 = 1e6;
/// The samples at each extreme that may be spikes.
const SPIKES: u64 = 8;

pub type See<'a> = dyn FnMut(When, [f32; 3]) -> Result<()> + 'a;

/// The voltages of clock, data and latch. NaN is a missing one.
pub trait Trace {
    /// Goes through every sample, as often as it is called.
    fn scan(&mut self, see: &mut See<'_>) -> Result<()>;
}

/// A wire that is not analog has the values 0 and 1.
pub fn open(
    mut trace: impl Trace + 'static,
    channels: [String; 3],
    is_analog: [bool; 3],
    probes: &Probes,
) -> Result<Opened> {
    let asked = &probes.threshold;
    ensure!(matches!(asked.len(), 0 | 1 | 3), "give --threshold once, or once for each wire");
    let mut histograms = [(); 3].map(|()| Histogram::new());
    trace.scan(&mut |_, volts| {
        histograms.iter_mut().zip(volts).for_each(|(histogram, volts)| histogram.add(volts));
        Ok(())
    })?;

    let swings = histograms.map(|histogram| histogram.swing());
    let analog = (0..3).filter(|&wire| is_analog[wire]).map(|wire| swings[wire]);
    let widest = analog.max_by(|a, b| a.size().total_cmp(&b.size())).unwrap_or_default();
    ensure!(widest.size() > 0.0, "the voltage of no wire ever changes");
    let mut notes = Vec::new();
    let slicers = [0, 1, 2].map(|wire| {
        if !is_analog[wire] {
            return Slicer { threshold: 0.5, hysteresis: 0.0 };
        }
        let (swing, name) = (swings[wire], quoted(&channels[wire]));
        let (swing, levels) = match swing.is_noise_beside(widest) {
            true => (widest, format!("stays at {:.2} V", swing.middle())),
            false => (swing, format!("swings from {:.2} V to {:.2} V", swing.low, swing.high)),
        };
        let slicer = swing.slicer(asked.get(wire).or(asked.first()).copied());
        let Slicer { threshold, hysteresis } = slicer;
        notes.push(format!(
            "{name} {levels}; its threshold is {threshold:.2} V ± {hysteresis:.2} V"
        ));
        slicer
    });
    Ok(Opened { notes, ..Opened::new(Sliced { trace, slicers }, channels) })
}

/// How often each voltage came, to within 1 %.
struct Histogram {
    /// By a float's upper 16 bits, so the range need not be known beforehand.
    counts: Vec<u64>,
    /// Below the screen, and above it.
    off_screen: [u64; 2],
}

impl Histogram {
    fn new() -> Self {
        Self { counts: vec![0; 1 << 16], off_screen: [0; 2] }
    }

    fn add(&mut self, volts: f32) {
        if volts.abs() < OFF_SCREEN_VOLTS {
            self.counts[(volts.to_bits() as usize + 0x8000) >> 16] += 1;
        } else if !volts.is_nan() {
            self.off_screen[usize::from(volts > 0.0)] += 1;
        }
    }

    fn bins(&self) -> impl Iterator<Item = (f32, u64)> {
        let bins = (0_u32..).zip(&self.counts).filter(|&(_, &count)| count > 0);
        bins.map(|(bin, &count)| (f32::from_bits(bin << 16), count))
    }

    /// The latch may be low for a millionth of a capture, so the two levels are the medians on each
    /// side of the middle, and not percentiles of the whole.
    fn swing(&self) -> Swing {
        // What is off the screen counts as at its edge, or at 0 V and 1 V if no sample shows that.
        let edges = self.bins().fold([0.0, 1.0], |[low, high], (v, _)| [v.min(low), v.max(high)]);
        let mut bins: Vec<_> = self.bins().chain(edges.into_iter().zip(self.off_screen)).collect();
        bins.sort_by(|a, b| a.0.total_cmp(&b.0));
        let total = |bins: &[(f32, u64)]| bins.iter().map(|(_, count)| count).sum::<u64>();
        let nth = |bins: &[(f32, u64)], n: u64| {
            let mut seen = 0;
            bins.iter().find_map(|&(volts, count)| {
                seen += count;
                (seen > n).then_some(volts)
            })
        };
        let (all, median) = (total(&bins), |bins| nth(bins, total(bins) / 2));
        let spikes = SPIKES.min(all / 100);
        let [low, high] =
            [spikes, all.saturating_sub(spikes + 1)].map(|n| nth(&bins, n).unwrap_or(0.0));
        let mut swing = Swing { low, high, range: high - low };
        // Twice, since overshoot pulls the first middle to one side.
        for _ in 0..2 {
            let (below, above) = bins.split_at(bins.partition_point(|bin| bin.0 <= swing.middle()));
            swing.low = median(below).unwrap_or(low);
            swing.high = median(above).unwrap_or(high);
        }
        swing
    }
}

#[derive(Clone, Copy, Default)]
struct Swing {
    low: f32,
    high: f32,
    /// From extreme to extreme.
    range: f32,
}

impl Swing {
    fn size(self) -> f32 {
        self.high - self.low
    }

    fn middle(self) -> f32 {
        self.low.midpoint(self.high)
    }

    /// A tenth of the swing may be a probe at the wrong ratio, if it has two clear levels.
    fn is_noise_beside(self, widest: Self) -> bool {
        let has_two_levels = self.range < 2.0 * self.size();
        self.size() * if has_two_levels { 15.0 } else { 3.0 } < widest.size()
    }

    fn slicer(self, asked: Option<f32>) -> Slicer {
        let threshold = asked.unwrap_or(self.middle());
        let room = (threshold - self.low).abs().min((self.high - threshold).abs());
        Slicer { threshold, hysteresis: (HYSTERESIS * self.size()).min(room / 2.0) }
    }
}

#[derive(Clone, Copy)]
struct Slicer {
    threshold: f32,
    hysteresis: f32,
}

impl Slicer {
    fn level(self, volts: f32, before: Option<bool>) -> Option<bool> {
        let over = volts - self.threshold;
        let is_clear = over.abs() > self.hysteresis || (before.is_none() && !volts.is_nan());
        if is_clear { Some(over > 0.0) } else { before }
    }
}

struct Sliced<T> {
    trace: T,
    slicers: [Slicer; 3],
}

impl<T: Trace> Samples for Sliced<T> {
    fn play(&mut self, sink: &mut Sink<'_>) -> Result<()> {
        let (mut levels, mut changes) = ([None; 3], Changes::default());
        self.trace.scan(&mut |when, volts| {
            levels = [0, 1, 2].map(|wire| self.slicers[wire].level(volts[wire], levels[wire]));
            if levels.contains(&None) {
                return Ok(());
            }
            changes.take(levels)?.map_or(Ok(()), |pins| sink(Sample { when, pins }))
        })
    }
}
