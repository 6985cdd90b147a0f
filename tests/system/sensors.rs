//! Two real CCDs, whose lines wrap past HD, on the models of both ADI families.
//!
//! The timing is what the Afalina_tvk camera's firmware gives a Sony ICX285AL, and what TQ Systems'
//! Linux camera driver gives a Sony ICX424AL.

use std::ops::Range;

use ad989x::{Field, Region, Sequence};
use afe_common::adi::CcdLayout;
use afe_common::{FrontEnd, Hertz, Level, Spi};
use afe_sim::{Ad989xMap, Bench, Chip, PartId, Waveform};

#[allow(dead_code)]
#[path = "../../examples/icx285.rs"]
mod icx285;

#[derive(Clone, Debug)]
struct Sensor {
    line: u16,
    field: u16,
    stopped: Range<u16>,
    /// Dummy, black, active and black.
    pixels: [u16; 4],
    lines: [u16; 4],
}

// Neither source says how many lines come before the picture, so those counts are arbitrary.
const ICX285: Sensor = Sensor {
    line: 1790,
    field: 1068,
    stopped: 56..392,
    pixels: [20, 2, 1392, 40],
    lines: [2, 0, 1040, 0],
};
const ICX424: Sensor = Sensor {
    line: 780,
    field: 525,
    stopped: 35..107,
    pixels: [16, 2, 659, 31],
    lines: [9, 8, 494, 2],
};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Pixel {
    Nothing,
    Black,
    Picture,
}

impl Sensor {
    /// What the sensor puts out at each clock of a field.
    fn output(&self) -> Vec<Pixel> {
        use Pixel::*;
        let spread = |counts: [u16; 4], active| {
            let runs = counts.into_iter().zip([Nothing, Black, active, Black]);
            runs.flat_map(|(count, kind)| std::iter::repeat_n(kind, count.into()))
        };
        let mut output = vec![Nothing; self.stopped.start.into()];
        for kind in spread(self.lines, Picture) {
            output.extend(self.stopped.clone().map(|_| Nothing));
            output
                .extend(spread(self.pixels, kind).map(|p| if kind == Nothing { kind } else { p }));
        }
        output.resize(usize::from(self.line) * usize::from(self.field), Nothing);
        output
    }

    /// The layout, for a pixel counter that is `lag` clocks behind HD.
    fn layout(&self, lag: u16) -> CcdLayout {
        let Self { pixels, lines, stopped, .. } = self;
        CcdLayout::new(pixels[2], lines[2], stopped.start - lag..stopped.end - lag, Level::High)
            .dummy_pixels(pixels[0])
            .black_pixels(pixels[1], pixels[3])
            .dummy_lines(lines[0])
            .black_lines(lines[1], lines[3])
    }

    /// A field from an AD9849, then one from an AD9895.
    fn fields(&self, ccd: CcdLayout) -> [Waveform; 2] {
        let (clock, map) = (Hertz::khz(28_640), Ad989xMap::placeholder_never_flash());
        let chips = [Chip::new(PartId::Ad9849), Chip::with_map(PartId::Ad9895, &map).unwrap()];
        let benches = chips.map(Bench::new);

        let config = ad984x::Config::<ad984x::Ad9849>::builder(clock).ccd_layout(ccd);
        let mut afe = ad984x::Driver::new(Spi::new(benches[0].spi()), config.build().unwrap());
        afe.power_up().send().unwrap();
        benches[0].chip_mut().set_line_pixels(self.line);

        let region = Region::new(self.line, [Sequence::steady(Level::Low); 4]);
        let config = ad989x::Config::<ad989x::Ad9895>::builder(clock, map.leak().unwrap())
            .ccd_layout(ccd)
            .field(&Field::new(self.field, &[(0, region.blanking(ccd.blanking()))]));
        let mut afe = ad989x::Driver::new(Spi::new(benches[1].spi()), config.build().unwrap());
        afe.power_up().send().unwrap();

        benches.each_ref().map(|bench| {
            let mut chip = bench.chip_mut();
            chip.set_field_lines(self.field);
            chip.finish();
            chip.vd();
            assert_eq!(chip.findings().next().map(ToString::to_string), None, "{self:?}");
            chip.field_waveform().unwrap()
        })
    }

    /// No clamp is on anything but black, each picture line is clamped, and PBLK hides nothing.
    fn check(&self, lag: u16) {
        let output = self.output();
        for field in self.fields(self.layout(lag)) {
            let when_low = |name| {
                let trace = field.trace(name).unwrap();
                let clocks = output.iter().enumerate().skip(lag.into());
                clocks.filter(move |&(at, _)| !trace.level_at(at as u64 - u64::from(lag)))
            };
            assert_eq!(when_low("PBLK").find(|&(_, &p)| p != Pixel::Nothing), None, "{self:?}");
            for clamp in ["CLPOB", "CLPDM"] {
                let mut is_clamped = vec![false; self.field.into()];
                for (at, &pixel) in when_low(clamp) {
                    assert_eq!(pixel, Pixel::Black, "{clamp} at {at} of {self:?}");
                    is_clamped[(at - usize::from(self.stopped.start)) / usize::from(self.line)] =
                        true;
                }
                let lines = self.lines[0].into()..self.lines.iter().sum::<u16>().into();
                assert!(!is_clamped[lines].contains(&false), "{clamp} of {self:?}");
            }
        }
    }

    /// The pixels of a line at which a signal has a level. They must be one run.
    fn run(&self, field: &Waveform, name: &str, is_high: bool, line: u64) -> Range<u16> {
        let (trace, start) = (field.trace(name).unwrap(), line * u64::from(self.line));
        let at_level = |&pixel: &u16| trace.level_at(start + u64::from(pixel)) == is_high;
        let pixels: Vec<_> = (0..self.line).filter(at_level).collect();
        let run = pixels.first().map_or(0..0, |&first| first..first + pixels.len() as u16);
        assert!(run.clone().eq(pixels), "{name} on line {line}");
        run
    }
}

#[test]
fn the_clamps_are_on_the_long_black_run_of_the_next_line() {
    for (sensor, black, first, last) in [(ICX285, 16..56, 3, 1042), (ICX424, 4..35, 17, 513)] {
        for field in sensor.fields(sensor.layout(0)) {
            for clamp in ["CLPOB", "CLPDM"] {
                let lines = [0, first, last, last + 1].map(|n| sensor.run(&field, clamp, false, n));
                assert_eq!(lines, [0..0, black.clone(), black.clone(), 0..0]);
            }
            assert_eq!(sensor.run(&field, "PBLK", false, last), sensor.stopped);
            assert_eq!(sensor.run(&field, "PBLK", false, last + 1), 0..sensor.line);
            assert_eq!(sensor.run(&field, "HBLK", true, first), sensor.stopped);
        }
    }
}

#[test]
fn clpdm_can_be_on_the_dummy_pixels() {
    for (sensor, dummy) in [(ICX285, 392..412), (ICX424, 107..123)] {
        for field in sensor.fields(sensor.layout(0).clamp_dummy_pixels()) {
            assert_eq!(sensor.run(&field, "CLPDM", false, 100), dummy);
        }
    }
}

#[test]
fn every_clamped_pixel_is_black_with_or_without_the_counters_lag() {
    ICX285.check(8);
    for lag in [0, 6] {
        ICX424.check(lag);
    }
}

#[test]
fn so_it_is_wherever_hd_cuts_the_line() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..100 {
        let mut pixels = [rng.u16(..6), rng.u16(..12), rng.u16(1..20), rng.u16(..12)];
        pixels[rng.choice([1, 3]).unwrap()] += 7;
        let (total, stop) = (pixels.iter().sum::<u16>(), rng.u16(1..9));
        let lines = [rng.u16(..3), rng.u16(..3), rng.u16(1..4), rng.u16(..2)];
        let start = rng.u16(..=total);
        Sensor { line: total + stop, field: 12, stopped: start..start + stop, pixels, lines }
            .check(0);
    }
}

#[test]
fn the_icx285_example_gives_the_sensor_its_vertical_clocks() {
    let chip = icx285::running_chip().unwrap();
    let field = chip.field_waveform().unwrap();
    assert_eq!(field.steps(), 1790 * 1068);
    for line in [0, 1, 2, 1067] {
        let outputs = [("V1", true), ("V2", false), ("V3", false), ("V4", true), ("VSG1", false)];
        let (v1, gate) = if line == 1 { (140..802, 800..900) } else { (140..350, 0..0) };
        assert_eq!(
            outputs.map(|(name, is_high)| ICX285.run(&field, name, is_high, line)),
            [v1, 98..224, 182..308, 56..266, gate]
        );
    }
    assert_eq!(ICX285.run(&field, "CLPOB", false, 500), 16..56);
}
