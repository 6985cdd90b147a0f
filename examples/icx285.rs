//! A Sony ICX285AL on an AD9895, from the sensor's timing chart to its clamps and vertical clocks.
//! It runs the driver on the chip model and draws what comes out as `icx285.svg`.
//!
//! The timing is what the Afalina_tvk camera's firmware gives this sensor. **Most of the register
//! addresses are made up**: for a board, take the map from the AD9895's datasheet.
//!
//! ```text
//! cargo run --example icx285 [-- DIRECTORY]
//! ```

use std::path::PathBuf;

use ad989x::*;
use afe_sim::{Ad989xMap, Bench, Chip};
use anyhow::{Context, Result, ensure};

const TITLE: &str = "Sony ICX285AL";
const PIXEL_CLOCK: Hertz = Hertz::khz(28_640);
const LINE: u16 = 1790;

/// The last 16 active pixels of a line, and its 40 black ones, come after the next HD.
///
/// The chip makes every clock that the sensor sees, so the chart's positions stand as they are.
/// That camera's timing does not say where the picture starts or at which level H1 stops: this
/// starts it after the sensor-gate line. Check both against your sensor's datasheet.
const CCD: CcdLayout = CcdLayout::new(1392, 1040, 56..392, Level::High)
    .dummy_pixels(20)
    .black_pixels(2, 40)
    .dummy_lines(2);

/// Shifts one line into the horizontal register, with V1 falling at `v1_end`.
const fn shift(v1_end: u16) -> Region {
    let (v1, v4) = (Sequence::high(140..v1_end), Sequence::high(56..266));
    Region::new(LINE, [v1, Sequence::low(98..224), Sequence::low(182..308), v4])
        .blanking(CCD.blanking())
}

/// On line 1, V1 stays high until the sensor gate has opened.
///
/// That camera's timing gives the gate's place, but neither its pin nor its polarity: this assumes
/// VSG1, active low. Check both against your board's vertical driver.
const FIELD: Field = Field::new(1068, &[(0, shift(350)), (1, shift(802)), (2, shift(350))])
    .sensor_gates(SensorGates::on_line(1).pulse(1, 800..900, Polarity::ActiveLow));

/// The model of the chip in the first field after power-up.
pub fn running_chip() -> Result<Chip> {
    let map = Ad989xMap::placeholder_never_flash();
    let config = Config::<Ad9895>::builder(PIXEL_CLOCK, map.leak()?).ccd_layout(CCD).field(&FIELD);

    let mut chip = Chip::with_map(afe_sim::PartId::Ad9895, &map)?;
    chip.set_pixel_clock_hz(PIXEL_CLOCK.get());
    chip.set_field_lines(FIELD.lines());
    let bench = Bench::new(chip);
    Driver::new(Spi::new(bench.spi()), config.build()?).power_up().send()?;

    let mut chip = bench.chip().clone();
    chip.finish();
    chip.vd();
    let broken: Vec<_> = chip.findings().map(ToString::to_string).collect();
    ensure!(broken.is_empty(), "rules broken: {broken:#?}");
    Ok(chip)
}

fn main() -> Result<()> {
    let directory = PathBuf::from(std::env::args_os().nth(1).unwrap_or_default());
    std::fs::create_dir_all(&directory)
        .with_context(|| format!("cannot create {}", directory.display()))?;
    let svg = directory.join("icx285.svg");
    std::fs::write(&svg, afe_sim::plot(&running_chip()?, TITLE))
        .with_context(|| format!("cannot write {}", svg.display()))?;
    println!("a field takes {}; wrote {}", FIELD.duration(PIXEL_CLOCK)?, svg.display());
    Ok(())
}

#[test]
fn the_picture_in_the_docs_is_current() -> Result<()> {
    let committed = include_str!("../docs/icx285.svg").replace('\r', "");
    let is_current = afe_sim::plot(&running_chip()?, TITLE) == committed;
    ensure!(is_current, "redraw it with `cargo run --example icx285 -- docs`");
    Ok(())
}
