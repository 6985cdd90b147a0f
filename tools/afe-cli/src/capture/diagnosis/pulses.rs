//! Finding a pulse that is far shorter than its neighbours.

use crate::capture::sample::When;

pub const FAR_SHORTER: u64 = 3;
/// How many pulses count as neighbours. A frame can be any length, and memory cannot.
const WINDOW: usize = 32;

#[derive(Clone, Copy)]
pub struct Pulse {
    pub start: When,
    pub width: u64,
}

impl Pulse {
    pub fn between(start: When, end: When) -> Option<Self> {
        Some(Self { start, width: end.since(start)? })
    }

    pub fn shorter(one: Option<Self>, other: Option<Self>) -> Option<Self> {
        one.into_iter().chain(other).min_by_key(|pulse| pulse.width)
    }
}

#[derive(Clone, Copy)]
pub struct Glitch {
    pub pulse: Pulse,
    /// The width of its neighbours.
    pub usual: u64,
}

impl Glitch {
    pub fn ratio(&self) -> u64 {
        self.usual / self.pulse.width.max(1)
    }

    pub fn worse(one: Option<Self>, other: Option<Self>) -> Option<Self> {
        other.into_iter().chain(one).max_by_key(Self::ratio)
    }
}

/// The pulses of one level. A bit-banged clock's high and low times have nothing in common.
#[derive(Default)]
pub struct Pulses {
    /// The last ones, in a ring.
    widths: [u64; WINDOW],
    count: usize,
    /// Since the ring was last judged.
    shortest: Option<Pulse>,
    worst: Option<Glitch>,
}

impl Pulses {
    pub fn push(&mut self, pulse: Pulse) {
        self.widths[self.count % WINDOW] = pulse.width;
        self.count += 1;
        if self.shortest.is_none_or(|shortest| pulse.width < shortest.width) {
            self.shortest = Some(pulse);
        }
        if self.count.is_multiple_of(WINDOW) {
            self.finish();
        }
    }

    /// The usual width, and the worst glitch so far.
    pub fn finish(&mut self) -> (Option<u64>, Option<Glitch>) {
        let mut widths = self.widths;
        let widths = &mut widths[..self.count.min(WINDOW)];
        widths.sort_unstable();
        // The upper median, since ringing on every edge makes half of them short.
        let usual = widths.get(widths.len() / 2).copied();
        let glitch = self.shortest.take().zip(usual).map(|(pulse, usual)| Glitch { pulse, usual });
        // Of two pulses, the longer may as well be a pause.
        let glitch = glitch.filter(|glitch| widths.len() > 2 && glitch.ratio() >= FAR_SHORTER);
        self.worst = Glitch::worse(self.worst, glitch);
        (usual, self.worst)
    }
}
