//! An AD9895 leaves its preview, takes a flash picture behind a mechanical shutter, reads out both
//! fields of an interlaced CCD, and returns. It runs on the chip model and writes `still.vcd`.
//!
//! The CCD is made up, and so are most of the register addresses. For a board, take the timing
//! from its CCD's datasheet and the map from the AD9895's.
//!
//! ```text
//! cargo run --example ad9895_still [-- DIRECTORY]
//! ```

use std::fs::File;
use std::io::BufWriter;
use std::path::PathBuf;

use ad989x::*;
use afe_sim::{Ad989xMap, Bench, Chip, Waveform};
use anyhow::{Context, Result, ensure};

const PIXEL_CLOCK: Hertz = Hertz::mhz(24);

const CCD: CcdLayout = CcdLayout::new(1024, 384, 0..160, Level::High).black_pixels(4, 24);

/// Lines in each of which four-phase clocks shift so many rows into the horizontal register.
const fn shifting(rows: u16) -> Region {
    let pulse = Sequence::low(0..24).repeated(rows, 48);
    let (v1, v2) = (pulse.starting_at(8), pulse.starting_at(20));
    Region::new(1250, [v1, v2, v1.inverted(), v2.inverted()]).blanking(CCD.blanking())
}

const fn gate(number: u8) -> SensorGates {
    SensorGates::on_line(4).pulse(number, 400..460, Polarity::ActiveLow)
}

/// The preview adds three rows into each line, for about 125 fields a second.
const PREVIEW: Field = Field::new(154, &[(0, shifting(3))]).sensor_gates(gate(1));

/// The odd rows, then the even ones.
const READOUT: [Field; 2] = [
    Field::new(400, &[(0, shifting(1))]).sensor_gates(gate(1)),
    Field::new(400, &[(0, shifting(1))]).sensor_gates(gate(2)),
];

fn config(map: &'static Map) -> Result<Config<Ad9895>, Invalid> {
    Config::builder(PIXEL_CLOCK, map)
        .gain(Gain::from_db(12))
        .ccd_layout(CCD)
        .field(&PREVIEW)
        .master(3, 100)
        .vd_hd_polarity(Polarity::ActiveLow)
        .designator(Designator::Line)
        .shutter_pulse(100..140, Polarity::ActiveLow)
        .exposure(Nanos::ms(4))
        .pin_polarity(ShutterPin::Vsub, Polarity::ActiveHigh)
        .pin_polarity(ShutterPin::Strobe, Polarity::ActiveHigh)
        .pin_polarity(ShutterPin::MechanicalShutter, Polarity::ActiveHigh)
        .pin_on(ShutterPin::MechanicalShutter, true)
        .build()
}

/// The firmware. On a board, `wait_for_vd` would wait for the VD pin's interrupt.
fn take_picture(
    afe: &mut Driver<Ad9895, Spi<afe_sim::BenchSpi>>,
    mut wait_for_vd: impl FnMut() -> Result<()>,
) -> Result<()> {
    let still = Still::new(&afe.config(), &PREVIEW, &READOUT)?
        .exposure(Micros::ms(20))
        .strobe(Micros::ms(1)..Micros::ms(2))
        .mechanical_shutter(Micros::ms(3))
        .vsub_from_readout(0);

    println!("exposure: {}", afe.start_still(&still).send()?);
    while afe.still_step().is_under_way() {
        wait_for_vd()?;
        println!("VD: {:?}", afe.report_vd().send()?);
    }
    ensure!(afe.still_step() == StillStep::Complete, "the picture was lost");
    Ok(())
}

fn record() -> Result<Waveform> {
    let map = Ad989xMap::placeholder_never_flash();
    let mut chip = Chip::with_map(afe_sim::PartId::Ad9895, &map)?;
    chip.set_pixel_clock_hz(PIXEL_CLOCK.get());
    let bench = Bench::new(chip);
    let mut afe = Driver::new(Spi::new(bench.spi()), config(map.leak()?)?);
    afe.power_up().send()?;

    let next_field = || {
        let mut chip = bench.chip_mut();
        chip.vd();
        chip.field_waveform()
    };
    let mut waveform = next_field()?;
    take_picture(&mut afe, || Ok(waveform.append(&next_field()?)?))?;

    let broken: Vec<_> = bench.chip().findings().map(ToString::to_string).collect();
    ensure!(broken.is_empty(), "rules broken: {broken:#?}");
    Ok(waveform)
}

fn main() -> Result<()> {
    let directory = PathBuf::from(std::env::args_os().nth(1).unwrap_or_default());
    std::fs::create_dir_all(&directory)
        .with_context(|| format!("cannot create {}", directory.display()))?;
    let path = directory.join("still.vcd");
    let waveform = record()?;
    let file = File::create(&path).with_context(|| format!("cannot write {}", path.display()))?;
    waveform.write_vcd(BufWriter::new(file))?;
    println!("wrote {}", path.display());
    Ok(())
}

#[test]
fn the_strobe_fires_for_a_millisecond_before_the_shutter_closes() -> Result<()> {
    let waveform = record()?;
    let edges = |pin| waveform.trace(pin).map(|trace| trace.edges()).unwrap_or_default();
    let (&[on, off], &[closes, opens], &[raised, lowered]) =
        (edges("STROBE"), edges("MSHUT"), edges("VSUB"))
    else {
        anyhow::bail!("a pin does not pulse once");
    };
    assert_eq!((off - on, raised - closes, lowered), (24_000, 72_000, opens));
    assert!(off < closes);
    Ok(())
}
