//! Powers each part up with its real driver on its chip model, and prints what the chip saw.
//!
//! ```text
//! cargo run --example bringup
//! cargo run --example bringup -- ad9849 --via bitbang --vcd out.vcd
//! ```

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use afe_common::{BitBang, FrontEnd, Gain, Hertz, Lsb, Part as _, Spi, Transport};
use afe_sim::{Bench, BusError, Chip, PartId};
use anyhow::{Context, Result, bail};
use clap::{Parser, ValueEnum};

/// Powers a CCD front end up on its chip model, and prints the writes and the resulting state.
#[derive(Parser)]
struct Arguments {
    /// vsp2264, vsp2265, tlv990, ad9848, ad9849, ad9891 or ad9895 [default: a line for each]
    part: Option<PartId>,
    /// What moves the pins
    #[arg(long, value_enum, default_value_t = Via::Spi)]
    via: Via,
    /// Record the wires in FILE. Without a part, each part's name is added to FILE's
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Via {
    /// A byte-wide, mode 0 SPI controller
    Spi,
    /// Three GPIOs
    Bitbang,
}

/// Either transport, so that each part is set up once.
type Wires<'a> = &'a mut dyn Transport<Error = BusError>;

const GAIN: Gain = Gain::from_db(12);

fn ad984x<P: ad984x::Ad984x>(wires: Wires<'_>) -> Result<()> {
    use ad984x::{CcdLayout, Config, Driver, Level, Steering};

    let ccd = CcdLayout::new(1600, 1200, 0..200, Level::High)
        .dummy_pixels(24)
        .black_pixels(4, 48)
        .dummy_lines(4)
        .black_lines(8, 2);
    let config = Config::<P>::builder(P::MAX_PIXEL_CLOCK)
        .gain(GAIN)
        .black_level(Lsb::new(32))
        .steering(Steering::MosaicSeparate)
        .pxga_gains([6, 4, 4, 7].map(Gain::from_db))
        .ccd_layout(ccd)
        .build()?;
    Ok(Driver::new(wires, config).power_up().send()?)
}

static AD989X_MAP: ad989x::Map = ad989x::checked!(ad989x::Map::assuming_ad9848_front_end(&[]));
const AD989X_CAVEAT: &str = "Only the shipped addresses and the front end assumed from the AD9848 \
    were written.\nA full power-up needs your register map: see `afe map --template`.";

fn ad989x<P: ad989x::Ad989x>(wires: Wires<'_>) -> Result<()> {
    use ad989x::{Config, Driver, Edge, Level, Microamps, Output, Steering};

    let builder = Config::<P>::builder(P::MAX_PIXEL_CLOCK, &AD989X_MAP)
        .gain(GAIN)
        .black_level(Lsb::new(32))
        .steering(Steering::MosaicSeparate)
        .pxga_gains([6, 4, 4, 7].map(Gain::from_db))
        .edge(Edge::DataOut, 0)
        .data_clock_fixed(false)
        .clock_divided(false)
        .sync_polarity_bit(Level::Low)
        .sync_suspends_clocks(false);
    let outputs = [Output::H1, Output::H2, Output::H3, Output::H4, Output::Rg];
    let config = outputs.iter().fold(builder, |c, &pin| c.drive(pin, Microamps::ma(14))).build()?;
    Ok(Driver::new(wires, config).power_up().send()?)
}

fn tlv990(wires: Wires<'_>) -> Result<()> {
    use tlv990::{Config, Driver, Millivolts, Tlv990, UserDac};

    let config = Config::builder(Tlv990::MAX_PIXEL_CLOCK)
        .gain(GAIN)
        .black_level(Lsb::new(32))
        .ob_pixels(24)
        .hot_cold_filter(true)
        .user_dac(UserDac::Dac1, Millivolts::new(1200), Millivolts::new(3000))
        .build()?;
    Ok(Driver::new(wires, config).power_up().send()?)
}

/// The VSP2264 data manual's line for the 5A CCD, and the field that its shutter example implies.
const VSP226X_LINE_PIXELS: u16 = 3120;
const VSP226X_FIELD_LINES: u16 = 1037;

fn vsp226x<P: vsp226x::Vsp226x>(wires: Wires<'_>) -> Result<()> {
    use vsp226x::{Config, DriveMode, Driver, FieldTiming, Nanos};

    let line =
        Nanos::new(u32::from(VSP226X_LINE_PIXELS) * (1_000_000_000 / P::MAX_PIXEL_CLOCK.get()));
    let config =
        Config::<P>::builder(P::MAX_PIXEL_CLOCK, FieldTiming::new(VSP226X_FIELD_LINES, line))
            .gain(GAIN)
            .black_level(Lsb::new(32))
            .drive_mode(DriveMode::FRAME)
            .exposure(Nanos::ms(20))
            .build()?;
    Ok(Driver::new(wires, config).power_up().send()?)
}

fn vsp226x_chip(part: PartId) -> Chip {
    let mut chip = Chip::new(part);
    chip.set_line_pixels(VSP226X_LINE_PIXELS);
    chip.set_field_lines(VSP226X_FIELD_LINES);
    chip
}

/// A part's model, its top pixel rate, and the firmware that powers it up at that rate.
type Board = (Chip, Hertz, fn(Wires<'_>) -> Result<()>);

fn board(part: PartId) -> Result<Board> {
    use ad984x::{Ad9848, Ad9849};
    use ad989x::{Ad9891, Ad9895};
    use tlv990::Tlv990;
    use vsp226x::{Vsp2264, Vsp2265};

    let mapped = || Chip::with_map(part, &(&AD989X_MAP).into());
    Ok(match part {
        PartId::Vsp2264 => (vsp226x_chip(part), Vsp2264::MAX_PIXEL_CLOCK, vsp226x::<Vsp2264>),
        PartId::Vsp2265 => (vsp226x_chip(part), Vsp2265::MAX_PIXEL_CLOCK, vsp226x::<Vsp2265>),
        PartId::Tlv990 => (Chip::new(part), Tlv990::MAX_PIXEL_CLOCK, tlv990),
        PartId::Ad9848 => (Chip::new(part), Ad9848::MAX_PIXEL_CLOCK, ad984x::<Ad9848>),
        PartId::Ad9849 => (Chip::new(part), Ad9849::MAX_PIXEL_CLOCK, ad984x::<Ad9849>),
        PartId::Ad9891 => (mapped()?, Ad9891::MAX_PIXEL_CLOCK, ad989x::<Ad9891>),
        PartId::Ad9895 => (mapped()?, Ad9895::MAX_PIXEL_CLOCK, ad989x::<Ad9895>),
        _ => bail!("there is no driver for the {part}"),
    })
}

/// Returns the bench one VD after the power-up, and the pixel rate.
fn bring_up(part: PartId, via: Via, vcd: Option<&Path>) -> Result<(Bench, Hertz)> {
    let (mut chip, pixel_clock, power_up) = board(part)?;
    chip.set_pixel_clock_hz(pixel_clock.get());
    let bench = Bench::new(chip);
    match via {
        Via::Spi => power_up(&mut Spi::new(bench.spi()))?,
        Via::Bitbang => {
            power_up(&mut BitBang::new(bench.sck(), bench.sdata(), bench.sl(), bench.delay()))?;
        }
    }
    if let Some(path) = vcd {
        File::create(path)
            .map(BufWriter::new)
            .and_then(|mut file| bench.write_vcd(&mut file).and_then(|()| file.flush()))
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    bench.chip_mut().finish();
    bench.chip_mut().vd();
    Ok((bench, pixel_clock))
}

/// Prints every write and register of one part, and returns the number of rules broken.
fn detail(part: PartId, via: Via, vcd: Option<&Path>, out: &mut impl Write) -> Result<usize> {
    let (bench, pixel_clock) = bring_up(part, via, vcd)?;
    let chip = bench.chip();
    writeln!(out, "== {part} at {pixel_clock}: writes")?;
    for event in chip.events() {
        writeln!(out, "{event}")?;
    }
    writeln!(out, "\n== State after the next VD\n{chip}\n")?;
    if matches!(part, PartId::Ad9891 | PartId::Ad9895) {
        writeln!(out, "{AD989X_CAVEAT}\n")?;
    }
    let (writes, broken) = (chip.writes().count(), chip.findings().count());
    let (frames, clocks) = (chip.frames(), chip.clocks());
    writeln!(
        out,
        "{part}: {writes} writes in {frames} frames and {clocks} clocks; {broken} rules broken\n"
    )?;
    Ok(broken)
}

const OVERVIEW_HEAD: &str = "\
Each driver powers up a model of its chip, and asks for 12 dB and a black level of 32 LSB.

Part       Writes  Frames  Clocks  Rules broken  State after the next VD";

const OVERVIEW_FOOT: &str = "
The AD9891 and AD9895 get only the shipped addresses and the front end assumed from the AD9848.
A full power-up needs your register map: see `afe map --template`.

Every write and register:  cargo run --example bringup -- ad9849
The wires, for PulseView:  cargo run --example bringup -- ad9849 --vcd out.vcd";

/// Prints a line for each part, and returns the number of rules broken.
fn overview(via: Via, vcd: Option<&Path>, out: &mut impl Write) -> Result<usize> {
    writeln!(out, "{OVERVIEW_HEAD}")?;
    let mut total = 0;
    for &part in PartId::ALL {
        let (bench, _) = bring_up(part, via, vcd.map(|path| named_for(path, part)).as_deref())?;
        let chip = bench.chip();
        let (name, writes, broken) =
            (part.to_string(), chip.writes().count(), chip.findings().count());
        let (frames, clocks) = (chip.frames(), chip.clocks());
        let power = if chip.is_awake() { "awake" } else { "not awake" };
        let gain = chip.gain_db().context("the gain is unknown")?;
        let black = chip.black_level().context("the black level is unknown")?;
        write!(out, "{name:<9}  {writes:>6}  {frames:>6}  {clocks:>6}  {broken:>12}  ")?;
        writeln!(out, "{power}, {gain:.3} dB, black {black} LSB")?;
        total += broken;
    }
    writeln!(out, "{OVERVIEW_FOOT}")?;
    Ok(total)
}

fn named_for(path: &Path, part: PartId) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{}.vcd", part.id()));
    path.with_file_name(name)
}

fn main() -> Result<ExitCode> {
    let Arguments { part, via, vcd } = Arguments::parse();
    let mut report = Vec::new();
    let broken = match part {
        Some(part) => detail(part, via, vcd.as_deref(), &mut report)?,
        None => overview(via, vcd.as_deref(), &mut report)?,
    };
    match io::stdout().write_all(&report) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ if broken > 0 => Ok(ExitCode::FAILURE),
        _ => Ok(ExitCode::SUCCESS),
    }
}

#[test]
fn the_overview_is_one_screen_with_a_line_for_each_part() -> Result<()> {
    for via in [Via::Spi, Via::Bitbang] {
        let mut screen = Vec::new();
        assert_eq!(overview(via, None, &mut screen)?, 0);
        let screen = String::from_utf8(screen)?;
        assert!(screen.lines().count() <= 30 && screen.lines().all(|line| line.len() <= 100));
        for part in ["VSP2264", "VSP2265", "TLV990-40", "AD9848", "AD9849", "AD9891", "AD9895"] {
            assert!(screen.lines().any(|line| line.starts_with(part) && line.contains(" awake")));
        }
        // 14 registers of one 16-bit word each, and code 267 of 45 mdB.
        assert!(
            screen.contains("14      14     224             0  awake, 12.015 dB, black 32 LSB")
        );
    }
    Ok(())
}

#[test]
fn a_named_part_shows_every_write() -> Result<()> {
    let mut report = Vec::new();
    assert_eq!(detail(PartId::Tlv990, Via::Spi, None, &mut report)?, 0);
    let report = String::from_utf8(report)?;
    assert_eq!(report.lines().filter(|line| line.starts_with("0x")).count(), 14);
    assert!(report.ends_with("14 writes in 14 frames and 224 clocks; 0 rules broken\n\n"));
    Ok(())
}
