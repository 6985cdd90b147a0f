//! A whole field of an interline CCD on an AD9895: sweep, sensor gates, readout and shutter. It
//! runs the driver on the chip model and writes the clocks as `field.vcd` and `field.svg`.
//!
//! The CCD is made up, and so are most of the register addresses. For a board, take the timing
//! from its CCD's datasheet and the map from the AD9895's.
//!
//! ```text
//! cargo run --example interline_field [-- DIRECTORY]
//! ```

use std::fs::{self, File};
use std::io::BufWriter;
use std::path::PathBuf;

use ad989x::*;
use afe_sim::{Ad989xMap, Bench, Chip};
use anyhow::{Context, Result, ensure};

const PIXEL_CLOCK: Hertz = Hertz::khz(24_570);
const LINE: u16 = 780;

const CCD: CcdLayout = CcdLayout::new(640, 480, 0..96, Level::High)
    .dummy_pixels(16)
    .black_pixels(4, 24)
    .dummy_lines(25)
    .black_lines(8, 2);

/// Four-phase clocks from one pulse: V3 and V4 are V1 and V2 inverted.
const fn four_phase(pulse: Sequence, start: u16, step: u16) -> [Sequence; 4] {
    let (v1, v2) = (pulse.starting_at(start), pulse.starting_at(start + step));
    [v1, v2, v1.inverted(), v2.inverted()]
}

/// Empties the vertical registers with 490 quick shifts.
const SWEEP: Region = Region::new(LINE, four_phase(Sequence::low(0..18).repeated(490, 36), 0, 9))
    .sweep()
    .blanking(CCD.blanking());

/// Shifts one line into the horizontal register while its clocks are stopped.
const READOUT: Region =
    Region::new(LINE, four_phase(Sequence::low(0..40), 16, 20)).blanking(CCD.blanking());

/// Moves the picture under V1 while V3 is raised to receive it too.
const GATES: SensorGates = SensorGates::on_line(24)
    .pulse(1, 400..460, Polarity::ActiveLow)
    .pulse(2, 480..540, Polarity::ActiveLow)
    .second_sequences([
        Sequence::steady(Level::High).starting_at(360),
        Sequence::steady(Level::High).starting_at(360),
        Sequence::high(0..220).starting_at(360),
        Sequence::steady(Level::Low).starting_at(360),
    ]);

const FIELD: Field = Field::new(525, &[(0, SWEEP), (23, READOUT)]).sensor_gates(GATES);

fn config(map: &'static Map) -> Result<Config<Ad9895>, Invalid> {
    let outputs = [Output::H1, Output::H2, Output::H3, Output::H4, Output::Rg];
    let builder = Config::builder(PIXEL_CLOCK, map)
        .gain(Gain::from_db(12))
        .black_level(Lsb::new(128))
        .edge(Edge::HRise, 0)
        .edge(Edge::HFall, 24)
        .edge(Edge::RgRise, 0)
        .edge(Edge::RgFall, 12)
        .edge(Edge::Shp, 24)
        .edge(Edge::Shd, 0)
        .h1_inverted(false)
        .h3_inverted(false)
        .rg_inverted(false)
        .ccd_layout(CCD)
        .field(&FIELD)
        .master(9, 60)
        .vd_hd_polarity(Polarity::ActiveLow)
        .designator(Designator::Line)
        .shutter_pulse(40..80, Polarity::ActiveLow)
        .exposure(Nanos::ms(10));
    outputs.iter().fold(builder, |c, &output| c.drive(output, Microamps::ma(14))).build()
}

fn main() -> Result<()> {
    let map = Ad989xMap::placeholder_never_flash();
    let mut chip = Chip::with_map(afe_sim::PartId::Ad9895, &map)?;
    chip.set_pixel_clock_hz(PIXEL_CLOCK.get());
    let bench = Bench::new(chip);
    let config = config(map.leak()?)?;
    Driver::new(Spi::new(bench.spi()), config).power_up().send()?;

    let mut chip = bench.chip_mut();
    chip.finish();
    chip.vd();
    let broken: Vec<_> = chip.findings().map(ToString::to_string).collect();
    ensure!(broken.is_empty(), "rules broken: {broken:#?}");

    let directory = PathBuf::from(std::env::args_os().nth(1).unwrap_or_default());
    std::fs::create_dir_all(&directory)
        .with_context(|| format!("cannot create {}", directory.display()))?;
    let (vcd, svg) = (directory.join("field.vcd"), directory.join("field.svg"));
    let file = File::create(&vcd).with_context(|| format!("cannot write {}", vcd.display()))?;
    chip.field_waveform()?.write_vcd(BufWriter::new(file))?;
    fs::write(&svg, afe_sim::plot(&chip, "An interline field"))?;

    let (pixels, rate) = (FIELD.pixels()?, FIELD.rate_millihertz(PIXEL_CLOCK)?);
    let (time, writes) = (FIELD.duration(PIXEL_CLOCK)?, chip.writes().count());
    println!("{pixels} pixels in {time}: {}.{:03} fields a second", rate / 1000, rate % 1000);
    println!("{} SUBCK pulses leave {}", config.shutter_count()?, config.exposure()?);
    println!("{writes} words sent; wrote {} and {}", vcd.display(), svg.display());
    Ok(())
}
