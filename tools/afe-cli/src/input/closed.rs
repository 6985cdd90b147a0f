//! Files that only the program that made them can read.

use std::path::Path;

pub const SALEAE_SESSION: &str = "this is a Saleae Logic 2 session, whose format is closed; \
    in Logic 2, choose File > Export Data and save the raw data as CSV";

struct Closed {
    extension: Option<&'static str>,
    /// Bytes near its start.
    mark: Option<&'static [u8]>,
    advice: &'static str,
}

const CLOSED: [Closed; 4] = [
    Closed { extension: Some("sal"), mark: None, advice: SALEAE_SESSION },
    Closed {
        extension: Some("logicdata"),
        mark: Some(b"Data save2"),
        advice: "this is a Saleae Logic 1 session, whose format is closed; \
            in Logic 1, choose Options > Export Data and save a CSV or a VCD",
    },
    Closed {
        extension: None,
        mark: Some(b"<SALEAE>"),
        advice: "this is one channel of a binary export from Saleae Logic 2; \
            in Logic 2, choose File > Export Data and save the raw data as CSV",
    },
    Closed {
        extension: Some("sla"),
        mark: None,
        advice: "this is a session of the SUMP Logic Analyzer; open it in the OLS LogicSniffer \
            client, choose File > Export and save a Value Change Dump (VCD)",
    },
];

/// What to do instead, if a file's first bytes or its name show that it is one of these.
pub fn advice(path: &Path, head: &[u8]) -> Option<&'static str> {
    let start = &head[..head.len().min(32)];
    let is_marked = |mark: &[u8]| start.windows(mark.len()).any(|bytes| bytes == mark);
    let is_named = |name| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(name));
    let marked = CLOSED.iter().find(|closed| closed.mark.is_some_and(is_marked));
    let named = || CLOSED.iter().find(|closed| closed.extension.is_some_and(is_named));
    let other_binary = is_named("bin").then_some(
        "a `.bin` file has no one format; from Saleae Logic choose Export Data, \
         or from an oscilloscope its Save menu, and save all three wires as one CSV",
    );
    marked.or_else(named).map(|closed| closed.advice).or(other_binary)
}
