//! The README's picture is what the command in the example script draws today.

use std::path::Path;
use std::process::Command;

#[test]
fn the_picture_in_the_docs_is_current() {
    let mut comments = include_str!("../examples/ad9849.txt").lines();
    let command = comments.find_map(|line| line.strip_prefix("#   afe ")).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_afe"))
        .args(command.replace("timing.svg", "-").split(' '))
        .current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples"))
        .output()
        .unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    let committed = include_str!("../../../docs/timing.svg").replace('\r', "");
    assert!(output.stdout == committed.as_bytes(), "redraw docs/timing.svg with `afe {command}`");
}
