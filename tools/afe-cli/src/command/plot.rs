//! `afe plot`

use std::fs;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::arguments::Plot;
use crate::capture::Capture;
use crate::console::Console;
use crate::input::{self, Input};
use crate::script;
use crate::target::Target;

pub fn run(arguments: &Plot, console: &mut Console) -> Result<()> {
    let Plot { input: path, device, output, probes, system } = arguments;
    for source in device.map.iter().chain([path]) {
        ensure!(!is_same_file(source, output), "the picture would overwrite {}", source.display());
    }
    let mut target = Target::new(device, system, Some(path), console)?;
    let name = input::name(path);
    match Input::open(path).with_context(|| name.clone())? {
        Input::Text(text) if !Capture::is_in(&text) => {
            script::play(&name, text, &mut target, console)?;
        }
        input => {
            Capture::open(&name, input, probes, device.part)?.play(
                &mut target.chip,
                console,
                |_, _, _| Ok(()),
            )?;
        }
    }

    let title = path.file_name().filter(|_| !input::is_standard_stream(path));
    let svg = afe_sim::plot(&target.chip, &title.unwrap_or_default().to_string_lossy());
    if input::is_standard_stream(output) {
        return Ok(console.write_all(svg.as_bytes())?);
    }
    fs::write(output, svg).with_context(|| format!("cannot write {}", output.display()))
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    let real = |path: &Path| path.canonicalize().ok().filter(|path| path.is_file());
    real(one).is_some_and(|one| Some(one) == real(other))
}
