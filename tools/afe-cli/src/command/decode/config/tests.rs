//! Random states, from the writes to a config and back into a fresh model. That the printed text
//! compiles and does the same is tested in `tests/cli/config.rs`.

use afe_common::adi::Pulse;
use afe_common::{Hertz, Polarity};
use afe_sim::{Ad989xMap, Bench, Chip, PartId};
use fastrand::Rng;

use super::board::{Board, Traffic, addresses};
use super::chain::Settings;
use super::module::Module;
use super::parts;
use crate::arguments::System;
use crate::driver::{Driver, Word};
use crate::map::MapFile;
use crate::target::Target;

const CLOCK: Hertz = Hertz::mhz(20);
const SEEDS: u64 = 12;

/// A part, and what is needed to clone it and to power it up.
struct Rig<C: Settings> {
    part: PartId,
    map: Option<&'static ad989x::Map>,
    clone: fn(&Board<'_>) -> Result<Module<C>, afe_common::Invalid>,
    power_up: fn(C, &Bench),
}

macro_rules! rig {
    ($driver:ident, $part:ident, $clone:expr, $map:expr) => {
        Rig {
            part: PartId::$part,
            map: $map,
            clone: $clone,
            power_up: |config, bench| {
                $driver::Driver::new(Spi::new(bench.spi()), config).power_up().send().unwrap()
            },
        }
    };
}

impl<C: Settings> Rig<C> {
    fn chip(&self) -> Chip {
        match self.map {
            Some(map) => Chip::with_map(self.part, &map.into()).unwrap(),
            None => Chip::new(self.part),
        }
    }

    fn powered(&self, config: C) -> Chip {
        let bench = Bench::new(self.chip());
        (self.power_up)(config, &bench);
        bench.chip().clone()
    }

    /// Clones what `writes` leave, and checks every word but for the bits of the commands.
    fn round_trip(&self, writes: &[Word], field_lines: Option<u16>, seed: u64) -> Module<C> {
        let mut chip = self.chip();
        let mut traffic = Traffic::new(&chip);
        for &(address, data) in writes {
            chip.write(address, data);
            traffic.take((address, data));
        }
        let file = |map: &ad989x::Map| MapFile {
            map: Box::new(map.clone()),
            entries: map.entries().collect(),
        };
        let target = Target {
            chip,
            driver: Driver::of(self.part).unwrap(),
            map: self.map.map(file),
            pixel_clock: None,
        };
        let system = &System { field_lines, ..System::default() };
        let board = Board { target, traffic, pixel_clock: CLOCK, system };
        let module =
            (self.clone)(&board).unwrap_or_else(|e| panic!("{}, seed {seed}: {e}", self.part));

        let (captured, cloned) = (&board.target.chip, self.powered(module.recipe.config));
        let written = writes.iter().map(|write| write.0);
        for address in captured.registers().iter().flat_map(addresses).chain(written) {
            let Some(wanted) = captured.pending_word(address) else { continue };
            let mask = !command_bits(captured, address);
            let found = cloned.pending_word(address).map_or(0, |data| data & mask);
            assert_eq!(found, wanted & mask, "{}, seed {seed}, at {address:#X}", self.part);
        }
        module
    }

    /// Any bits in any of the registers, and in some unlisted addresses.
    fn keeps_raw_contents(&self, seeds: u64) {
        let chip = self.chip();
        for seed in 0..seeds {
            let mut rng = Rng::with_seed(seed);
            let share = [100, 60, 10][seed as usize % 3];
            let mut writes = vec![(0x0F, 1)];
            for register in chip.registers() {
                if rng.u8(..100) < share {
                    let data = |address| (address, rng.u16(..1 << chip.word_bits()));
                    writes.extend(addresses(register).map(data));
                }
            }
            let field_lines = rng.bool().then(|| rng.u16(91..=2047));
            self.round_trip(&writes, field_lines, seed);
        }
    }

    /// What typed calls made comes back as the same words, and in typed calls alone.
    fn keeps_typed_configs(&self, seeds: u64, random: fn(&mut Rng, &Self) -> C::Builder) {
        for seed in 0..seeds {
            let mut rng = Rng::with_seed(seed);
            let config = (0..100).find_map(|_| C::build(random(&mut rng, self), &[]).ok()).unwrap();
            let writes: Vec<_> =
                self.powered(config).writes().map(|w| (w.address(), w.data())).collect();
            let recipe = self.round_trip(&writes, None, seed).recipe;
            assert_eq!(recipe.config.words(), config.words(), "{}, seed {seed}", self.part);
            assert_eq!(recipe.raw, [], "{}, seed {seed}", self.part);
            let by_name = recipe.calls.iter().find(|call| call.is_by_name);
            assert_eq!(by_name.map(|call| &call.text), None, "{}, seed {seed}", self.part);
        }
    }
}

/// From the datasheets.
fn command_bits(chip: &Chip, address: u16) -> u16 {
    match (chip.part(), address) {
        (PartId::Tlv990, 0x0) => 0b11,
        (PartId::Tlv990, 0xA) => 0x200,
        (PartId::Vsp2264 | PartId::Vsp2265, 0x05) => 0b100,
        _ => {
            let here = chip.registers().iter().filter(|register| register.address() == address);
            let commands = here.filter(|register| {
                let name = register.name().to_uppercase();
                ["TGCORE_RSTB", "PREVENTUPDATE", "TRIGGER"].iter().any(|c| name.starts_with(c))
            });
            commands.map(|register| 1 << register.offset()).sum()
        }
    }
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

fn polarity(rng: &mut Rng) -> Polarity {
    pick(rng, &[Polarity::ActiveLow, Polarity::ActiveHigh])
}

fn pulse(rng: &mut Rng) -> Pulse {
    let (start, end) = (rng.u16(4..900), rng.u16(904..4000));
    let (from, until) = (Pulse::active_from(start), Pulse::active_until(start));
    let (active, inactive) = (Pulse::active(start..end), Pulse::inactive(start..end));
    pick(rng, &[Pulse::NEVER, Pulse::ALWAYS, from, until, active, inactive])
}

fn regions<T>(rng: &mut Rng, make: impl Fn(u16, &mut Rng) -> T) -> Vec<T> {
    (0..rng.u16(1..=4)).map(|n| make(n * rng.u16(90..120), rng)).collect()
}

macro_rules! adi {
    ($builder:expr, $rng:ident, $edge:path) => {{
        use $edge as Edge;
        let output = pick($rng, &[Output::H1, Output::H2, Output::H3, Output::H4, Output::Rg]);
        let edge = pick($rng, &[Edge::H1Rise, Edge::H1Fall, Edge::RgRise, Edge::DataOut]);
        $builder
            .gain_code($rng.u16(..1024))
            .black_level_code($rng.u16(..256))
            .pxga_codes([(); 4].map(|()| $rng.u16(..64)))
            .pxga_enabled($rng.bool())
            .steering(pick($rng, &[Steering::Off, Steering::MosaicSeparate, Steering::FourColor]))
            .black_clamp($rng.bool())
            .outputs_enabled($rng.bool())
            .rg_inverted($rng.bool())
            .drive_code(output, $rng.u16(..8))
            .edge(edge, $rng.u8(..48))
            .edge(Edge::Shp, $rng.u8(..48))
            .edge(Edge::Shd, $rng.u8(..48))
    }};
}

#[test]
fn a_tlv990_comes_back() {
    use tlv990::*;
    let rig = rig!(tlv990, Tlv990, parts::tlv990, None);
    rig.keeps_raw_contents(10 * SEEDS);
    rig.keeps_typed_configs(10 * SEEDS, |rng, _| {
        let (coarse, fine) = (rng.i16(-255..=255), rng.i16(-255..=255));
        let by_hand =
            [OffsetCorrection::FineOnly { coarse }, OffsetCorrection::Manual { coarse, fine }];
        Config::builder(Hertz::mhz(rng.u16(1..=40).into()))
            .gain_code(rng.u16(..768))
            .black_level_code(rng.u16(..1024))
            .user_dac_code(UserDac::Dac2, rng.u8(..))
            .user_dac_enabled(UserDac::Dac1, rng.bool())
            .offset_correction(pick(rng, &by_hand))
            .ob_pixels(rng.u16(1..=3) << rng.u16(..6))
            .filter_divisor(1 << rng.u16(..=8))
            .sampling_polarity(polarity(rng))
            .edge_code(pick(rng, &[Edge::Adcclk, Edge::Sr, Edge::Sv]), rng.u16(..16))
            .hysteresis(rng.bool())
    });
}

#[test]
fn a_vsp226x_comes_back() {
    use vsp226x::*;
    fn shared<P: Vsp226x>(rng: &mut Rng) -> Builder<P> {
        let edge = pick(rng, &[Edge::H1, Edge::H2, Edge::RFall, Edge::Shp, Edge::Shd, Edge::Adcck]);
        let routing = pick(rng, &[Routing::Internal, Routing::Monitored, Routing::External]);
        Config::builder(CLOCK, FieldTiming::new(rng.u16(91..=2047), Nanos::us(100)))
            .gain_code(rng.u16(..1024))
            .black_level_code(rng.u16(..16))
            .shutter_count(rng.u16(..=P::MAX_SHUTTER_COUNT))
            .subsw_position(rng.u16(..1024))
            .fast_transfer_delay(rng.u16(..64))
            .drive_mode(pick(rng, &[DriveMode::FRAME, DriveMode::MONITOR]))
            .sync_polarity(polarity(rng))
            .edge_code(edge, rng.u16(..32))
            .routing(pick(rng, &[Clock::SHP, Clock::SHD, Clock::ADCCK]), routing)
    }
    let rig = rig!(vsp226x, Vsp2264, parts::vsp2264, None);
    rig.keeps_raw_contents(4 * SEEDS);
    rig.keeps_typed_configs(4 * SEEDS, |rng, _| shared(rng).field_index(rng.bool()));
    let rig = rig!(vsp226x, Vsp2265, parts::vsp2265, None);
    rig.keeps_raw_contents(4 * SEEDS);
    rig.keeps_typed_configs(4 * SEEDS, |rng, _| {
        let (model, step) = pick(rng, &[(CcdModel::Ccd2A, 2), (CcdModel::Ccd2B, 5)]);
        shared(rng)
            .ccd_model(model)
            .zoom(step * rng.u16(..120))
            .strobe(rng.u16(..900), rng.u16(..32))
    });
}

#[test]
fn an_ad984x_comes_back() {
    use ad984x::*;
    fn random<P: Ad984x>(rng: &mut Rng, _: &Rig<Config<P>>) -> Builder<P> {
        let signal = pick(rng, &[Signal::ObClamp, Signal::DummyClamp, Signal::PreBlank]);
        let blanking = |line, rng: &mut Rng| {
            (
                line,
                Blanking::new(
                    rng.u16(..50)..rng.u16(50..4096),
                    pick(rng, &[Level::Low, Level::High]),
                ),
            )
        };
        adi!(Config::builder(CLOCK), rng, ad984x::Edge)
            .next_field(pick(rng, &[FieldParity::Odd, FieldParity::Even]))
            .update_line(rng.u16(..4096))
            .pulse_regions(signal, &regions(rng, |line, rng| (line, pulse(rng))))
            .blanking_regions(&regions(rng, blanking))
    }
    let rig = rig!(ad984x, Ad9848, parts::ad984x::<Ad9848>, None);
    rig.keeps_raw_contents(SEEDS);
    rig.keeps_typed_configs(SEEDS, random);
    let rig = rig!(ad984x, Ad9849, parts::ad984x::<Ad9849>, None);
    rig.keeps_raw_contents(SEEDS);
    rig.keeps_typed_configs(SEEDS, random);
}

#[test]
fn an_ad989x_comes_back() {
    use ad989x::*;
    rig!(ad989x, Ad9891, parts::ad989x::<Ad9891>, None).keeps_raw_contents(SEEDS);
    let map = Ad989xMap::placeholder_never_flash().assume_ad9848_front_end().leak().unwrap();
    let rig = rig!(ad989x, Ad9895, parts::ad989x::<Ad9895>, Some(map));
    rig.keeps_raw_contents(3);
    let defaults = [("OPRMODE", 0x10), ("CTLMODE", 0)];
    let entries: Vec<_> = map
        .entries()
        .map(|e| defaults.iter().find(|d| d.0 == e.name()).map_or(e, |d| e.with_default(d.1)))
        .collect();
    let map = Box::leak(Box::new(Map::assuming_ad9848_front_end(&entries).unwrap()));
    Rig { map: Some(map), ..rig }.keeps_typed_configs(SEEDS / 2, |rng, rig| {
        let builder = adi!(Config::builder(CLOCK, rig.map.unwrap()), rng, ad989x::Edge)
            .pre_blank_regions(&regions(rng, |line, rng| (line, pulse(rng))));
        match rng.bool() {
            true => builder.clamp_regions(&regions(rng, |line, rng| (line, pulse(rng)))),
            false => builder
                .separate_clamp_regions(&regions(rng, |line, rng| (line, pulse(rng), pulse(rng)))),
        }
    });
}
