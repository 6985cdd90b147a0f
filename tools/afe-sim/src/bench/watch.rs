//! Calls into a test from the middle of the traffic.

use std::fmt;

use super::Bench;
use crate::chip::Chip;

/// When [`Bench::watch`] calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Every {
    /// After each clock that the chip takes.
    Clock,
    /// After each word: on an ADI part at its sixth bit, with the latch still low.
    Word,
    /// After the latch has risen to end a serial frame, whole or broken.
    Frame,
}

impl Every {
    fn count(self, chip: &Chip) -> u64 {
        match self {
            Self::Clock => chip.clocks(),
            Self::Word => chip.words,
            Self::Frame => chip.frames(),
        }
    }
}

pub(super) struct Watcher {
    socket: usize,
    every: Every,
    seen: u64,
    call: Box<dyn FnMut(&Bench) + Send>,
}

impl fmt::Debug for Watcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Watcher").field("every", &self.every).finish_non_exhaustive()
    }
}

impl Bench {
    /// Calls `watcher` in the middle of the traffic, whichever device sends it, until
    /// [`clear_watchers`](Self::clear_watchers). It may look at the chip, and make VD, a readout
    /// or a reset fall there.
    ///
    /// ```
    /// use afe_sim::{Bench, Every, PartId};
    /// use embedded_hal::spi::SpiDevice;
    ///
    /// let bench = Bench::new(PartId::Ad9849);
    /// bench.watch(Every::Clock, |bench| {
    ///     if bench.clocks() == 14 {
    ///         bench.vd();
    ///     }
    /// });
    /// // Two PxGA gains in one burst, with VD between them.
    /// bench.spi().write(&[0xE0, 0x81, 0x00]).unwrap();
    /// assert_eq!(bench.chip().active("pxga gain0"), Some(1));
    /// assert_eq!(bench.chip().active("pxga gain1"), Some(0));
    /// assert_eq!(bench.chip().pending("pxga gain1"), Some(2));
    /// ```
    ///
    /// # Panics
    ///
    /// If a watcher calls this or `clear_watchers`.
    pub fn watch(&self, every: Every, watcher: impl FnMut(&Self) + Send + 'static) {
        let seen = every.count(&self.chip());
        let watcher = Watcher { socket: self.socket, every, seen, call: Box::new(watcher) };
        self.change_watchers(|watchers| watchers.push(watcher));
    }

    /// Drops this chip's watchers.
    pub fn clear_watchers(&self) {
        self.change_watchers(|watchers| watchers.retain(|watcher| watcher.socket != self.socket));
    }

    fn change_watchers(&self, change: impl FnOnce(&mut Vec<Watcher>)) {
        let mut board = self.board();
        let mut watchers = self.shared.watchers.try_lock().expect("a watcher is running");
        change(&mut watchers);
        board.is_watched = !watchers.is_empty();
    }

    /// Calls the watchers that are due. Pins that a watcher moves do not call them again.
    pub(super) fn notify(&self) {
        let _turn = self.shared.board.turn();
        let Some(mut watchers) = self.shared.watchers.try_lock() else { return };
        for watcher in watchers.iter_mut() {
            let bench = Self { socket: watcher.socket, ..self.clone() };
            let count = watcher.every.count(&bench.chip());
            if std::mem::replace(&mut watcher.seen, count) != count {
                (watcher.call)(&bench);
            }
        }
    }
}
