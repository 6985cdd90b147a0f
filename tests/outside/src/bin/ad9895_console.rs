//! An AD9895 that runs a Bayer CCD alone: a console, auto exposure, white balance, and a
//! calibration that outlives a power cut.

use std::error::Error;

use ad989x::{
    Ad9895, Config, Driver, Exposure, Field, FrontEnd, Gain, Hertz, Level, Lsb, Polarity, Region,
    SensorGates, Sequence, Spi, Steering,
};
use afe_sim::{Ad989xMap, Bench, BenchSpi, Chip, PartId};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// At 20 MHz, a line lasts 100 µs.
const PIXEL_CLOCK: Hertz = Hertz::mhz(20);
const LINE: Region = Region::new(2000, [Sequence::steady(Level::High); 4]);
const FIELD: Field = Field::new(500, &[(0, LINE)]).sensor_gates(SensorGates::on_line(10).pulse(
    1,
    40..80,
    Polarity::ActiveLow,
));
const BLACK: Lsb = Lsb::new(128);
const TARGET: Lsb = Lsb::new(1500);

/// R, Gr, Gb and B of a grey card under dim, warm light, in volts a second.
const GREY_CARD: [f64; 4] = [1.8, 2.0, 2.0, 1.0];

struct Camera {
    bench: Bench,
    afe: Driver<Ad9895, Spi<BenchSpi>>,
    flash: [u8; Config::<Ad9895>::SAVED_LEN],
}

impl Camera {
    fn boot(flash: [u8; Config::<Ad9895>::SAVED_LEN]) -> Outcome<Self> {
        // Made-up addresses: a board needs those of its datasheet.
        let map = Ad989xMap::placeholder_never_flash();
        let config = Config::builder(PIXEL_CLOCK, map.leak()?)
            .gain(Gain::from_db(6))
            .black_level(BLACK)
            .steering(Steering::MosaicSeparate)
            .pxga_gains([Gain::from_db(4); 4])
            .field(&FIELD)
            .master(9, 60)
            .shutter_pulse(40..80, Polarity::ActiveLow)
            .exposure_lines(20)
            .build()?;

        let bench = Bench::new(Chip::with_map(PartId::Ad9895, &map)?);
        bench.chip_mut().set_pixel_clock_hz(PIXEL_CLOCK.get());
        let mut afe = Driver::new(Spi::new(bench.spi()), config);
        if let Err(why) = afe.restore(&flash).queue() {
            println!("factory settings: {why}");
        }
        afe.power_up().send()?;
        Ok(Self { bench, afe, flash })
    }

    /// Answers one line of the console.
    fn command(&mut self, line: &str) -> Outcome<String> {
        let (word, rest) = line.split_once(' ').unwrap_or((line, ""));
        Ok(match word {
            "gain" => self.afe.set_gain(rest.parse()?).send()?.to_string(),
            "exposure" => self.afe.set_exposure(rest.parse()?).send()?.to_string(),
            "save" => {
                self.flash = self.afe.save()?;
                "saved".into()
            }
            register => {
                if !rest.is_empty() {
                    self.afe.write_named(register, rest.parse()?).send()?;
                }
                self.afe.read_named(register)?.to_string()
            }
        })
    }

    /// The card's four codes, in the first field that was exposed with the present settings.
    fn meter(&self) -> Outcome<[u32; 4]> {
        self.bench.vd();
        self.bench.vd();
        let path = self.bench.chip().signal_path()?;
        let code = |i: u32| path.exposed_code(i % 2, i / 2, GREY_CARD[i as usize]).unwrap().into();
        Ok([0, 1, 2, 3].map(code))
    }

    /// One pass of white balance, and one of auto exposure on green.
    fn adjust(&mut self) -> Outcome {
        let above_black = self.meter()?.map(|code| code - BLACK.quarters() / 4);
        self.afe.white_balance_saturating(above_black).send()?;

        let (green, config) = (Lsb::new(self.meter()?[1].try_into()?), self.afe.config());
        let needed = config.gain()?.retarget(green, TARGET, BLACK)?;
        let next = Exposure::new(config.exposure_lines()?, needed)
            .split_saturating(config.exposure_lines_range()?, self.afe.gain_range())?;
        Ok(self.afe.update(|c| c.exposure_lines(next.lines()).gain(next.gain())).send()?)
    }
}

fn main() -> Outcome {
    let mut camera = Camera::boot([0xFF; _])?;

    assert_eq!(camera.command("exposure 16,5 MS")?, "16500 us");
    camera.meter()?;
    assert_eq!(camera.bench.chip().signal_path()?.exposure().unwrap().as_micros(), 16_500);
    assert_eq!(camera.command("h1drv 3")?, "3");
    assert_eq!(camera.bench.chip().active("H1DRV"), Some(3));

    let frames = camera.bench.frames();
    for wrong in ["gain 3 ms", "gain 99", "gain", "exposure 1 s", "h1drv 8", "focus 2"] {
        println!("{wrong}: {}", camera.command(wrong).unwrap_err());
    }
    assert_eq!(camera.bench.frames(), frames);

    (0..3).try_for_each(|_| camera.adjust())?;
    let settled = camera.meter()?;
    println!("grey card: {settled:?}");
    // One PxGA step is 6 / 31 dB, or 2.3 % of the 1372 codes above black.
    assert!(settled.iter().all(|code| code.abs_diff(1500) <= 32));
    camera.command("save")?;
    assert_eq!(camera.bench.chip().findings().next(), None);

    assert_eq!(Camera::boot(camera.flash)?.meter()?, settled);

    // The power failed half way through a save.
    let mut torn = camera.flash;
    torn[Config::<Ad9895>::SAVED_LEN / 2..].fill(0xFF);
    assert_eq!(Camera::boot(torn)?.meter()?, Camera::boot([0xFF; _])?.meter()?);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
