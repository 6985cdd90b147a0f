//! Cross-builds, emulator runs and benchmarks.

fn main() {}
