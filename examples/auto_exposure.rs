//! One auto-exposure loop, generic over the part, on each chip model as it digitises a grey ramp.
//!
//! ```text
//! cargo run --example auto_exposure
//! ```

use std::ops::RangeInclusive;

use afe_common::{Exposure, FrontEnd, Gain, Hertz, Lsb, Nanos, Part, Spi};
use afe_sim::{Bench, Chip};
use anyhow::{Context, Result, bail, ensure};

type Bus = Spi<afe_sim::BenchSpi>;

const PIXEL_CLOCK: Hertz = Hertz::mhz(20);
const FIELD_LINES: u16 = 1000;
const LINE_PIXELS: u16 = 2000;
const SHUTTER_LINES: RangeInclusive<u16> = 2..=FIELD_LINES - 1;
const MAX_FIELDS: u32 = 12;

/// Each scene's mean signal for one line of integration, where 1.0 is full scale at 0 dB.
const SCENES: [(&str, f64); 3] = [("indoors", 1e-3), ("dusk", 2e-5), ("sunlight", 5e-2)];

/// A front end, and whatever drives the sensor's electronic shutter.
trait Camera: FrontEnd<Transport = Bus> {
    /// Where the shutter belongs to the user's own timing generator, the front end has no part in it.
    fn set_shutter(&mut self, _lines: u16) -> Result<()> {
        Ok(())
    }
}

impl<P: vsp226x::Vsp226x> Camera for vsp226x::Driver<P, Bus> {
    fn set_shutter(&mut self, lines: u16) -> Result<()> {
        self.set_exposure_lines(lines).send()?;
        Ok(())
    }
}

impl<P: ad989x::Ad989x> Camera for ad989x::Driver<P, Bus> {
    fn set_shutter(&mut self, lines: u16) -> Result<()> {
        self.set_exposure_lines(lines).send()?;
        Ok(())
    }
}

impl Camera for tlv990::Driver<Bus> {}
impl<P: ad984x::Ad984x> Camera for ad984x::Driver<P, Bus> {}

/// Adjusts the exposure once a field until the picture's mean is within 1 % of a quarter of full
/// scale. `meter` waits for a field that was exposed for so many lines, and gives its mean.
fn auto_expose<C: Camera>(
    camera: &mut C,
    mut exposure: Exposure,
    mut meter: impl FnMut(u16) -> Result<Lsb>,
) -> Result<Exposure> {
    let black = camera.black_level()?;
    let target = Lsb::new(1 << (C::Part::ADC_BITS - 2));
    let barely_lit = Lsb::from_quarters(black.quarters() + 1);
    // Below 0 dB the sensor would saturate before the converter does.
    let gains = Gain::from_db(0).max(*camera.gain_range().start())..=*camera.gain_range().end();

    for _ in 0..MAX_FIELDS {
        camera.set_shutter(exposure.lines())?;
        let (lines, gain) = (exposure.lines(), camera.set_gain(exposure.gain()).send()?);
        let mean = meter(lines)?;
        println!("  {lines:>4} lines at {gain:>9}: mean {mean:>11}, target {target}");
        if 100 * mean.quarters().abs_diff(target.quarters()) <= target.quarters() {
            return Ok(exposure);
        }
        let needed = gain.retarget(mean.max(barely_lit), target, black)?;
        exposure = Exposure::new(lines, needed).split_saturating(SHUTTER_LINES, gains.clone())?;
    }
    bail!("the exposure did not settle in {MAX_FIELDS} fields")
}

/// The mean output for a ramp from black to twice `signal`, with the chip's active settings.
fn digitise_ramp(chip: &Chip, signal: f64) -> Result<Lsb> {
    const PIXELS: u32 = 256;
    let pixel = |i| chip.digitise(2.0 * signal * (f64::from(i) + 0.5) / f64::from(PIXELS));
    let sum: Option<u32> = (0..PIXELS).map(|i| pixel(i).map(u32::from)).sum();
    Ok(Lsb::from_quarters(4 * sum.context("the chip gives no picture")? / PIXELS))
}

/// The exposure by the model's own count, on a part that has a shutter.
fn exposed_lines(chip: &Chip) -> Option<f64> {
    match chip.vsp226x() {
        Some(generator) => generator.integration_lines().map(f64::from),
        None => Some(chip.ad989x()?.exposure_pixels()? as f64 / f64::from(LINE_PIXELS)),
    }
}

fn run<C: Camera>(chip: impl Into<Chip>, driver: impl FnOnce(Bus) -> C) -> Result<()> {
    let bench = Bench::new(chip);
    bench.chip_mut().set_field_lines(FIELD_LINES);
    let mut camera = driver(Spi::new(bench.spi()));
    camera.power_up().send()?;

    let mut exposure = Exposure::new(100, Gain::from_db(6));
    for (scene, signal) in SCENES {
        println!("{}, {scene}", C::Part::NAME);
        exposure = auto_expose(&mut camera, exposure, |lines| {
            let mut chip = bench.chip_mut();
            // One field to take the shutter, and one to read out what it exposed.
            chip.vd();
            chip.vd();
            digitise_ramp(&chip, signal * exposed_lines(&chip).unwrap_or(lines.into()))
        })?;
    }
    let broken: Vec<_> = bench.chip().findings().map(ToString::to_string).collect();
    ensure!(broken.is_empty(), "rules broken: {broken:?}");
    Ok(())
}

fn vsp226x<P: vsp226x::Vsp226x>(model: afe_sim::PartId) -> Result<()> {
    let field = vsp226x::FieldTiming::new(FIELD_LINES, Nanos::us(100));
    let config = vsp226x::Config::<P>::builder(PIXEL_CLOCK, field).build()?;
    run(model, |bus| vsp226x::Driver::new(bus, config))
}

fn ad984x<P: ad984x::Ad984x>(model: afe_sim::PartId) -> Result<()> {
    let config = ad984x::Config::<P>::builder(PIXEL_CLOCK).build()?;
    run(model, |bus| ad984x::Driver::new(bus, config))
}

fn ad989x<P: ad989x::Ad989x>(model: afe_sim::PartId) -> Result<()> {
    use ad989x::{Field, Level, Polarity, Region, SensorGates, Sequence};

    const LINES: Region = Region::new(LINE_PIXELS, [Sequence::steady(Level::High); 4]);
    const FIELD: Field = Field::new(FIELD_LINES, &[(0, LINES)])
        .sensor_gates(SensorGates::on_line(10).pulse(1, 40..80, Polarity::ActiveLow));
    // Made-up addresses: a board needs those of its datasheet.
    let map = afe_sim::Ad989xMap::placeholder_never_flash();
    let config = ad989x::Config::<P>::builder(PIXEL_CLOCK, map.leak()?)
        .black_level(Lsb::new(32))
        .field(&FIELD)
        .shutter_pulse(40..80, Polarity::ActiveLow)
        .build()?;
    run(Chip::with_map(model, &map)?, |bus| ad989x::Driver::new(bus, config))
}

fn main() -> Result<()> {
    use afe_sim::PartId;

    vsp226x::<vsp226x::Vsp2264>(PartId::Vsp2264)?;
    vsp226x::<vsp226x::Vsp2265>(PartId::Vsp2265)?;
    let config = tlv990::Config::builder(PIXEL_CLOCK).build()?;
    run(PartId::Tlv990, |bus| tlv990::Driver::new(bus, config))?;
    ad984x::<ad984x::Ad9848>(PartId::Ad9848)?;
    ad984x::<ad984x::Ad9849>(PartId::Ad9849)?;
    ad989x::<ad989x::Ad9891>(PartId::Ad9891)?;
    ad989x::<ad989x::Ad9895>(PartId::Ad9895)
}

#[test]
fn the_loop_settles_on_every_part_in_every_scene() -> Result<()> {
    main()
}
