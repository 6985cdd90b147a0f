//! Results to standard output, and everything else to standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};

use afe_sim::Event;

use crate::progress;

/// Standard output, and a count of the broken rules reported beside it.
pub struct Console {
    out: BufWriter<StdoutLock<'static>>,
    findings: u64,
}

impl Console {
    pub fn new() -> Self {
        let out = io::stdout().lock();
        let capacity = if out.is_terminal() { 0 } else { 1 << 16 };
        Self { out: BufWriter::with_capacity(capacity, out), findings: 0 }
    }

    pub fn findings(&self) -> u64 {
        self.findings
    }

    pub fn count_finding(&mut self, is_one: bool) {
        self.findings += u64::from(is_one);
    }

    /// Reports an event that happened at `place`, unless it is a plain write.
    pub fn report(&mut self, place: impl Display, event: &Event) {
        if !matches!(event, Event::Write(_)) {
            self.count_finding(matches!(event, Event::Finding(_)));
            self.remark(format_args!("{place}: {event}"));
        }
    }

    /// Prints a line on standard error, after the results that came before it.
    pub fn remark(&mut self, message: impl Display) {
        progress::erase();
        // A failed flush fails again at the next write, and a failed remark has nowhere to go.
        let _ = self.out.flush();
        let _ = io::stderr().write_all((printable(&message.to_string()) + "\n").as_bytes());
    }
}

impl Write for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.out.capacity() == 0 {
            progress::erase();
        }
        self.out.write(bytes).map_err(explain)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush().map_err(explain)
    }
}

fn explain(error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write the result: {error}"))
}

/// Spells out the characters that a reader could not see, or that a terminal would act on.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            ' '..='~' => shown.push(c),
            _ => shown.extend(c.escape_debug()),
        }
    }
    shown
}

/// Quotes text from a file in a message, shortened if it is long.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("`{}...`", &text[..end]),
        None => format!("`{text}`"),
    }
}
