//! The chip that a command is about: its model and its driver.

use std::path::Path;

use afe_sim::{Ad989xMap, Chip, PartId};
use anyhow::{Context, Result, ensure};

use crate::arguments::{Device, System};
use crate::console::Console;
use crate::driver::Driver;
use crate::input;
use crate::map::MapFile;

pub struct Target {
    pub chip: Chip,
    pub driver: Driver,
    pub map: Option<MapFile>,
    pub pixel_clock: Option<u32>,
}

impl Target {
    /// `input` is the other file that the command reads.
    pub fn new(
        &Device { part, ref map }: &Device,
        system: &System,
        input: Option<&Path>,
        console: &mut Console,
    ) -> Result<Self> {
        let (mut chip, map) = match map {
            None => (Chip::new(part), None),
            Some(path) => {
                ensure!(
                    matches!(part, PartId::Ad9891 | PartId::Ad9895),
                    "the {part} takes no --map"
                );
                ensure!(
                    !(input::is_standard_stream(path)
                        && input.is_some_and(input::is_standard_stream)),
                    "only one file can be standard input"
                );
                let map = MapFile::read(path, console)?;
                let chip = Chip::with_map(part, &Ad989xMap::from(&*map.map));
                (chip.with_context(|| input::name(path))?, Some(map))
            }
        };
        chip.set_pixel_clock_hz(system.pixel_clock.unwrap_or(0));
        chip.set_line_pixels(system.line_pixels.unwrap_or(0));
        chip.set_field_lines(system.field_lines.unwrap_or(0));
        Ok(Self { chip, driver: Driver::of(part)?, map, pixel_clock: system.pixel_clock })
    }
}
