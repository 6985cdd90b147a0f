//! The `afe` command.

fn main() {}
