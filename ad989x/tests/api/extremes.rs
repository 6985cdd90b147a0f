//! Fields in which a few numbers are at a limit, or at the end of their type.

use ad989x::*;
use fastrand::Rng;

use crate::bus::*;

/// The pixel and line counters have 12 bits.
const LAST_COUNT: u16 = 4095;

struct Numbers {
    rng: Rng,
    largest: u16,
}

impl Numbers {
    fn or_extreme(&mut self, usual: u16) -> u16 {
        let extremes = [0, 1, 1023, 1024, LAST_COUNT, LAST_COUNT + 1, u16::MAX - 1, u16::MAX];
        let number = *extremes.get(self.rng.usize(..200)).unwrap_or(&usual);
        self.largest = self.largest.max(number);
        number
    }

    fn range(&mut self) -> std::ops::Range<u16> {
        self.or_extreme(10)..self.or_extreme(20)
    }

    fn clocks(&mut self, start: u16, is_multiplied: bool) -> [Sequence; 4] {
        let clock = Sequence::low(self.range()).starting_at(self.or_extreme(start));
        let clock = match is_multiplied {
            true => clock.multiplied(self.or_extreme(4)),
            false => clock.repeated(self.or_extreme(2), self.or_extreme(30)),
        };
        [clock, HIGH, clock.inverted(), HIGH]
    }

    /// A region, and the length of its lines.
    fn region(&mut self) -> (Region, u32) {
        let (pixels, is_multiplied) = (self.or_extreme(1000), self.rng.u8(..4) == 0);
        let region = Region::new(pixels, self.clocks(5, is_multiplied));
        let region = match self.rng.u8(..5) {
            0 => region.sweep(),
            1 => region.alternating_with(self.clocks(5, is_multiplied)),
            2 => region.freeze_image(self.range()).freeze_storage(self.range()),
            _ => region.blanking(Blanking::new(self.range(), Level::High)),
        };
        (region, pixels.into())
    }

    fn gates(&mut self) -> SensorGates {
        let [pulsed, masked] = [5, 8].map(|gate| self.or_extreme(gate).min(255) as u8);
        SensorGates::on_line(self.or_extreme(3))
            .pulse(pulsed, self.range(), Polarity::ActiveLow)
            .masked(masked)
            .second_sequences(self.clocks(500, false))
    }
}

#[test]
fn a_field_is_refused_or_fits_its_counters() {
    let mut accepted = 0;
    for seed in 0..10_000 {
        let numbers = &mut Numbers { rng: Rng::with_seed(seed), largest: 0 };
        let [(first, first_pixels), (second, second_pixels)] = [(); 2].map(|()| numbers.region());
        let [start, change, lines, last_line] = [0, 9, 99, 700].map(|n| numbers.or_extreme(n));
        let areas = [(start, first), (change, second)];
        let field = Field::new(lines, &areas).last_line(last_line).frame_transfer();
        let field = field.sensor_gates(numbers.gates());

        let fits = field.pixels().is_ok();
        assert_eq!(field.duration(Hertz::new(u32::MAX)).is_ok(), fits, "seed {seed}");
        assert_eq!(field.rate_millihertz(Hertz::new(u32::MAX)).is_ok(), fits, "seed {seed}");
        if builder().field(&field).build().is_ok() {
            accepted += 1;
            assert!(numbers.largest <= LAST_COUNT, "seed {seed}");
            let [change, lines, last_line] = [change, lines, last_line].map(u32::from);
            let pixels = change * first_pixels + (lines - change - 1) * second_pixels + last_line;
            assert_eq!(field.pixels(), Ok(pixels), "seed {seed}");
        }
    }
    assert!((1000..9000).contains(&accepted), "{accepted} accepted");
}
