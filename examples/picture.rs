//! A colour chart under a dim, warm lamp, seen by a Bayer sensor through an AD9849's model. The
//! driver runs auto exposure and white balance, and the first and the settled picture are saved.
//!
//! ```text
//! cargo run --example picture -- DIR
//! ```

use std::fs::{self, File};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use ad984x::{Ad9849, Config, Driver, FrontEnd, Gain, Hertz, Lsb, Spi, Steering, checked};
use afe_common::Exposure;
use afe_sim::{Bench, Chip, PartId};
use anyhow::{Context, Result, ensure};
use clap::Parser;

const BLACK: u16 = 128;
const TOP_CODE: u16 = 4095;
/// Where the grey card belongs: 18 % of the way from black to white.
const TARGET: u16 = BLACK + 714;
/// A PxGA step is 2.2 %, so half a step in each of two channels is as good as it gets.
const TOLERANCE: f64 = 0.025;

const CONFIG: Config<Ad9849> = checked!(
    Config::builder(Hertz::mhz(24))
        .black_level(Lsb::new(BLACK))
        .steering(Steering::MosaicSeparate)
        .pxga_enabled(true)
        .build()
);

/// The AD9849 has no shutter. These are the lines that the camera's own timing generator offers.
const SHUTTER_LINES: RangeInclusive<u16> = 1..=500;
const FIELDS: u32 = 6;

/// The chart, in patches. Its last row is grey, from black to white.
const COLUMNS: u32 = 6;
const ROWS: u32 = 4;
const GREYS: [f64; COLUMNS as usize] = [0.02, 0.08, 0.18, 0.35, 0.6, 0.9];
const GREY_CARD: u32 = 2;
/// The side of a patch, in Bayer tiles of 2 x 2 pixels.
const PATCH: u32 = 48;
const BORDER: u32 = 3;

/// What red, green and blue pixels gain in a line of exposure, looking at white.
const LAMP_VOLTS: [f64; 3] = [4.2e-4, 2.8e-4, 1.4e-4];
/// The filters on a tile's four pixels, in the PxGA's order: R, Gr, Gb, B.
const FILTERS: [usize; 4] = [0, 1, 1, 2];

/// The share of red, green and blue light that the chart reflects at a tile.
fn reflectance(x: u32, y: u32) -> [f64; 3] {
    let (column, row) = (x / PATCH, y / PATCH);
    if [x, y].iter().any(|at| !(BORDER..PATCH - BORDER).contains(&(at % PATCH))) {
        return [0.01; 3];
    }
    if row == ROWS - 1 {
        return [GREYS[column as usize]; 3];
    }
    // Six hues, paler in each row.
    let (weak, strong) = [(0.02, 0.3), (0.08, 0.6), (0.35, 0.8)][row as usize];
    [0, 2, 4].map(|primary| if (column + 7 - primary) % 6 < 3 { strong } else { weak })
}

/// One field's codes, tile by tile.
struct Picture(Vec<[u16; 4]>);

impl Picture {
    fn take(chip: &Chip, shutter_lines: u16) -> Result<Self> {
        let path = chip.signal_path()?;
        let tile = |x: u32, y: u32| {
            [0, 1, 2, 3].map(|pixel: u32| {
                let colour = FILTERS[pixel as usize];
                let volts = reflectance(x, y)[colour] * LAMP_VOLTS[colour];
                path.code(2 * x + pixel % 2, 2 * y + pixel / 2, volts * f64::from(shutter_lines))
            })
        };
        let rows = (0..ROWS * PATCH).flat_map(|y| (0..COLUMNS * PATCH).map(move |x| tile(x, y)));
        Ok(Self(rows.collect()))
    }

    /// The four channels above black, in the middle of a grey patch.
    fn grey(&self, column: u32) -> [u32; 4] {
        let [x, y] = [column, ROWS - 1].map(|patch| patch * PATCH + PATCH / 2);
        self.0[(y * COLUMNS * PATCH + x) as usize].map(|code| code.saturating_sub(BLACK).into())
    }

    fn save(&self, file: &Path) -> Result<()> {
        let for_display = |code: u16| {
            let level = f64::from(code.saturating_sub(BLACK)) / f64::from(TOP_CODE - BLACK);
            (255.0 * level.powf(1.0 / 2.2)).round() as u8
        };
        let rgb =
            self.0.iter().flat_map(|&[r, gr, gb, b]| [r, gr.midpoint(gb), b].map(for_display));
        let out = File::create(file).with_context(|| format!("cannot write {}", file.display()))?;
        let mut png = png::Encoder::new(out, COLUMNS * PATCH, ROWS * PATCH);
        png.set_color(png::ColorType::Rgb);
        let mut png = png.write_header()?;
        png.write_image_data(&rgb.collect::<Vec<_>>())?;
        Ok(png.finish()?)
    }
}

/// The firmware's work in one field: both loops meter the grey card.
fn adjust(
    afe: &mut Driver<Ad9849, Spi<afe_sim::BenchSpi>>,
    exposure: Exposure,
    card: [u32; 4],
) -> Result<Exposure> {
    afe.white_balance_saturating(card).send()?;
    let mean = Lsb::from_quarters(card.iter().sum::<u32>() + 4 * u32::from(BLACK));
    let needed = exposure.gain().retarget(mean, Lsb::new(TARGET), Lsb::new(BLACK))?;
    let wanted = Exposure::new(exposure.lines(), needed);
    let next = wanted.split_saturating(SHUTTER_LINES, afe.gain_range())?;
    Ok(Exposure::new(next.lines(), afe.set_gain(next.gain()).send()?))
}

/// The first and the last picture.
fn run_camera() -> Result<[Picture; 2]> {
    let bench = Bench::new(PartId::Ad9849);
    let mut afe = Driver::new(Spi::new(bench.spi()), CONFIG);
    afe.power_up().send()?;
    let mut exposure = Exposure::new(150, afe.set_gain(Gain::from_db(6)).send()?);

    let next_field = |exposure: Exposure| {
        bench.vd();
        let picture = Picture::take(&bench.chip(), exposure.lines())?;
        let (lines, gain, card) = (exposure.lines(), exposure.gain(), picture.grey(GREY_CARD));
        println!("{lines:>3} lines at {gain:>9}: the grey card reads {card:?}");
        anyhow::Ok(picture)
    };
    let first = next_field(exposure)?;
    exposure = adjust(&mut afe, exposure, first.grey(GREY_CARD))?;
    for _ in 2..FIELDS {
        exposure = adjust(&mut afe, exposure, next_field(exposure)?.grey(GREY_CARD))?;
    }
    let last = next_field(exposure)?;

    let broken: Vec<_> = bench.chip().findings().map(ToString::to_string).collect();
    ensure!(broken.is_empty(), "rules broken: {broken:?}");
    Ok([first, last])
}

/// Every channel of every grey must be where the grey card's target puts it.
fn check_greys(picture: &Picture) -> Result<()> {
    for (column, grey) in (0..).zip(GREYS) {
        let expected = f64::from(TARGET - BLACK) * grey / GREYS[GREY_CARD as usize];
        let levels = picture.grey(column);
        let is_right = |&level: &u32| (f64::from(level) / expected - 1.0).abs() <= TOLERANCE;
        ensure!(levels.iter().all(is_right), "grey {grey} reads {levels:?}, not {expected:.0}");
    }
    Ok(())
}

#[derive(Parser)]
struct Arguments {
    /// Where to write picture-first.png and picture-settled.png
    dir: PathBuf,
}

fn main() -> Result<()> {
    let Arguments { dir } = Arguments::parse();
    fs::create_dir_all(&dir).with_context(|| format!("cannot create {}", dir.display()))?;
    let [first, settled] = run_camera()?;
    first.save(&dir.join("picture-first.png"))?;
    settled.save(&dir.join("picture-settled.png"))?;
    check_greys(&settled)
}

#[test]
fn the_greys_start_wrong_and_come_out_right() -> Result<()> {
    let [first, settled] = run_camera()?;
    assert!(check_greys(&first).is_err());
    check_greys(&settled)
}
