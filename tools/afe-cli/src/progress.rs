//! One line on a terminal that says how far a long read has come.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

const INTERVAL: Duration = Duration::from_millis(500);

/// The width of the line that is showing.
static SHOWN: AtomicUsize = AtomicUsize::new(0);

pub struct Progress {
    done: u64,
    total: Option<u64>,
    /// When to draw next, if there is a terminal to draw on.
    due: Option<Instant>,
}

impl Progress {
    pub fn new(total_bytes: Option<u64>) -> Self {
        let due = io::stderr().is_terminal().then(|| Instant::now() + INTERVAL);
        Self { done: 0, total: total_bytes, due }
    }

    pub fn advance(&mut self, bytes: usize) {
        self.done += bytes as u64;
        if self.due.is_none_or(|due| Instant::now() < due) {
            return;
        }
        self.due = Some(Instant::now() + INTERVAL);
        let of = self.total.map(|total| format!(" of {}", total / 1_000_000)).unwrap_or_default();
        let line = format!("Read {}{of} MB", self.done / 1_000_000);
        SHOWN.store(line.len(), Ordering::Relaxed);
        let _ = write!(io::stderr(), "\r{line}");
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        erase();
    }
}

/// Makes way for other output.
pub fn erase() {
    if let width @ 1.. = SHOWN.swap(0, Ordering::Relaxed) {
        let _ = write!(io::stderr(), "\r{:width$}\r", "");
    }
}
