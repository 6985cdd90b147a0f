//! The AD9891 and AD9895. Most addresses here are made up.

use std::ops::Range;

use ad989x::*;
use afe_sim::{Ad989xMap, Bench, Chip};
use fastrand::Rng;

use crate::rig::*;

/// TGCORE_RSTB's address.
pub const CORE_RESET: u16 = 0x100;
const TRIGGER: u16 = 0x0F5;
const UNMAPPED: u16 = 0x0F8;

/// All of `Map::REGISTERS` with a default, and a trigger that shares its word with a setting. After
/// the first 15, one-bit registers go in pairs at an address.
static MAP: Map = checked!(Map::assuming_ad9848_front_end(&{
    const FRONT_END: usize = 8;
    let mut entries = [Entry::custom("SUBCK", 0x0F0, 1, 10, Stage::Last).with_default(77);
        Map::REGISTERS.len() - FRONT_END + 4];
    let own = Map::REGISTERS.len() - FRONT_END;
    entries[own] = Entry::new("EXPOSURE", 0x0F3, 0, 12).with_default(0);
    entries[own + 1] = Entry::new("TRIGGER_EXPOSURE", TRIGGER, 0, 1);
    entries[own + 2] = Entry::new("STROBE_MAN", TRIGGER, 1, 1).with_default(0);
    let (mut i, mut next, mut has_room) = (FRONT_END, CORE_RESET, false);
    while i < Map::REGISTERS.len() {
        let (name, width) = Map::REGISTERS[i];
        let can_share = width == 1 && i >= 15;
        let entry = if can_share && has_room {
            Entry::new(name, next - 1, 3, width)
        } else {
            next += width.div_ceil(6) as u16;
            Entry::new(name, next - width.div_ceil(6) as u16, 0, width)
        };
        has_room = can_share && !has_room;
        entries[i - FRONT_END] = entry.with_default(0);
        i += 1;
    }
    entries
}));

const CCD: CcdLayout = CcdLayout::new(640, 480, 0..100, Level::Low)
    .dummy_pixels(16)
    .black_pixels(4, 40)
    .dummy_lines(25);
const HIGH: Sequence = Sequence::steady(Level::High);
const IDLE: Region = Region::new(800, [HIGH; 4]);

const fn four_phase(pulse: Sequence, step: u16) -> [Sequence; 4] {
    [pulse, pulse.starting_at(step), pulse.inverted(), pulse.starting_at(step).inverted()]
}

const READOUT: Region =
    Region::new(800, four_phase(Sequence::low(10..50), 20)).blanking(CCD.blanking());
const SWEEP: Region =
    Region::new(800, four_phase(Sequence::low(0..18).repeated(500, 36), 9)).sweep();
const GATES: SensorGates = SensorGates::on_line(24).pulse(5, 400..460, Polarity::ActiveLow);
const FIELD: Field = Field::new(525, &[(0, SWEEP), (23, READOUT)]).sensor_gates(GATES);

macro_rules! subject {
    ($part:ident) => {
        impl Subject for $part {
            type Config = Config<$part>;
            type Driver<T> = Driver<$part, T>;

            const CONFIG: Config<$part> = checked!(
                Config::builder($part::MAX_PIXEL_CLOCK, &MAP)
                    .gain(Gain::from_db(12))
                    .black_level(Lsb::new(32))
                    .edge(Edge::Shp, 24)
                    .steering(Steering::MosaicSeparate)
                    .ccd_layout(CCD)
                    .field(&FIELD)
                    .build()
            );
            const STREAM: Stream = stream!(<$part as Subject>::CONFIG);
            const GAIN_WAITS_FOR_VD: bool = true;

            fn chip() -> Chip {
                // Copying a model is much quicker than making one.
                thread_local!(static CHIP: Chip = chip::<$part>(afe_sim::PartId::$part, &MAP));
                CHIP.with(Chip::clone)
            }

            fn driver<T>(transport: T, config: Config<$part>) -> Driver<$part, T> {
                Driver::new(transport, config)
            }

            fn random_change<T>(afe: &mut Driver<$part, T>, rng: &mut Rng) -> Result<(), Invalid> {
                random_change(afe, rng)
            }

            fn set_levels<T>(afe: &mut Driver<$part, T>, gain: u16, black: u16) -> Result<(), Invalid> {
                afe.update(|c| c.gain_code(gain).black_level_code(black)).queue()
            }

            fn command<T>(
                afe: &mut Driver<$part, T>,
                nth: usize,
            ) -> Result<Option<Command>, Invalid> {
                let (change, command) = match nth % 2 {
                    0 => (afe.write_once(UNMAPPED, 1), Command::WriteOnce),
                    _ => (afe.trigger(Trigger::new().exposure()), Command::Trigger),
                };
                change.queue().map(|()| Some(command))
            }

            fn command_in(address: u16, data: u16) -> Option<Command> {
                match (address, data) {
                    (UNMAPPED, _) => Some(Command::WriteOnce),
                    (CORE_RESET, 0) => Some(Command::CoreReset),
                    (TRIGGER, _) if data & 1 == 1 => Some(Command::Trigger),
                    _ => None,
                }
            }
        }
    };
}

subject!(Ad9891);
subject!(Ad9895);

pub fn chip<P: Ad989x>(part: afe_sim::PartId, map: &Map) -> Chip {
    let mut chip = Chip::with_map(part, &Ad989xMap::from(map)).unwrap();
    chip.set_pixel_clock_hz(P::MAX_PIXEL_CLOCK.get());
    chip
}

fn random_sequence(rng: &mut Rng, is_multiplied: bool) -> Sequence {
    let toggles = [rng.u16(..3), rng.u16(2..6) * 4, 22];
    let level = [Level::Low, Level::High][rng.usize(..2)];
    let sequence = Sequence::toggling(level, &toggles[..rng.usize(..4)]);
    match rng.u8(..8) {
        _ if is_multiplied => sequence.multiplied(30),
        0 => sequence.repeated(rng.u16(..40), rng.u16(18..30)),
        _ => sequence.starting_at(10),
    }
}

fn random_region(rng: &mut Rng, pixels: Range<u16>) -> Region {
    let is_multiplied = rng.u8(..6) == 0;
    let mut clocks = || [(); 4].map(|()| random_sequence(rng, is_multiplied));
    let (first, second) = (clocks(), clocks());
    let region = Region::new(rng.u16(pixels), first);
    match rng.u8(..5) {
        0 => region.sweep(),
        1 => region.alternating_with(second),
        2 => region.blanking(Blanking::new(rng.u16(..60)..rng.u16(50..700), Level::Low)),
        _ => region,
    }
}

fn random_change<P: Ad989x, T>(afe: &mut Driver<P, T>, rng: &mut Rng) -> Result<(), Invalid> {
    use Edge::*;
    let edge = rng.choice([HRise, HFall, H1Rise, H3Fall, RgRise, RgFall, Shp, Shd, DataOut]);
    let mut pulse = || Pulse::active(rng.u16(..60)..rng.u16(40..120));
    let (a, b) = (pulse(), pulse());
    match rng.u8(..14) {
        0 => afe.set_edge(edge.unwrap(), rng.u8(..52)).queue().map(drop),
        1 => afe.set_drive(Output::H3, Microamps::ma(rng.u32(..28))).queue().map(drop),
        2 => afe.white_balance([(); 4].map(|()| rng.u32(..900))).queue().map(drop),
        3 => afe.update(|c| c.edge(Shp, rng.u8(..48)).edge(Shd, rng.u8(..48))).queue(),
        4 => afe.set_register("SUBCK", rng.u16(..1100)).queue(),
        5 => afe.set_power_mode(PowerMode::PowerDown3).queue(),
        6 => afe.update(|c| c.clamp_regions(&[(0, a), (rng.u16(..9), b)])).queue(),
        7 => afe.update(|c| c.separate_clamp_regions(&[(0, a, b)]).gain_code(7)).queue(),
        8 => afe.set_edge([Shp, Shd][rng.usize(..2)], rng.u8(..48)).queue().map(drop),
        9 => afe.update(|c| c.clock_divided(rng.bool())).queue(),
        _ => {
            // Either every line reaches the layout's clamp, or none does.
            let pixels = if rng.u8(..6) == 0 { 600..760 } else { 770..900 };
            let areas = [0, rng.u16(..30), rng.u16(20..600)]
                .map(|line| (line, random_region(rng, pixels.clone())));
            let field = Field::new(525, &areas[..rng.usize(..=3)]);
            let gates = GATES.second_sequences([random_sequence(rng, false); 4]);
            afe.set_field(&match rng.u8(..3) {
                0 => field.sensor_gates(gates),
                1 => field.sensor_gates(GATES).frame_transfer(),
                _ => field,
            })
            .queue()
        }
    }
}

/// An AD9895 on the model's own placeholder map, running `field`.
fn generating(field: &Field<'_>) -> Chip {
    let map = Ad989xMap::placeholder_never_flash();
    let mut chip = Chip::with_map(afe_sim::PartId::Ad9895, &map).unwrap();
    chip.randomise(3);
    chip.set_field_lines(field.lines());
    let bench = Bench::new(chip);
    let config = Config::<Ad9895>::builder(Hertz::mhz(25), map.leak().unwrap());
    let config = config.field(field).build().unwrap();
    Driver::new(Spi::new(bench.spi()), config).power_up().send().unwrap();
    assert_no_rule_broken(&bench);
    bench.chip().clone()
}

/// A signal's level at the start of a line, and its edges.
fn line(chip: &Chip, number: u32, name: &str) -> (bool, Vec<u64>) {
    let waveform = chip.line_waveform(number).unwrap();
    let trace = waveform.trace(name).unwrap();
    (trace.level_at(0), trace.edges().to_vec())
}

fn clocks(chip: &Chip, number: u32) -> [(bool, Vec<u64>); 4] {
    ["V1", "V2", "V3", "V4"].map(|name| line(chip, number, name))
}

#[test]
fn driver_and_model_ship_the_same_addresses_and_know_the_same_registers() {
    let places = |map: Ad989xMap| {
        let place = |r: &afe_sim::Register| (r.name().to_owned(), r.address(), r.width());
        map.entries().iter().map(place).collect::<std::collections::BTreeSet<_>>()
    };
    let assumed = Map::assuming_ad9848_front_end(&[]).unwrap();
    assert_eq!(places((&Map::new(&[]).unwrap()).into()), places(Ad989xMap::new()));
    assert_eq!(places((&assumed).into()), places(Ad989xMap::new().assume_ad9848_front_end()));

    let everything = Ad989xMap::placeholder_never_flash().leak().unwrap();
    let known = Map::REGISTERS.iter().chain(Map::SHUTTER_REGISTERS).map(|r| (r.0, None));
    assert!(everything.entries().map(|e| (e.name(), e.stage())).eq(known));
}

#[test]
fn multiplier_mode_puts_toggles_2_and_9_at_length_4_on_pixels_8_and_36() {
    let wide = Sequence::high(2..9).multiplied(4);
    let chip = generating(&Field::new(9, &[(0, Region::new(100, [wide, HIGH, HIGH, HIGH]))]));
    assert_eq!(line(&chip, 0, "V1"), (false, vec![8, 36]));
}

#[test]
fn one_sequence_and_inversion_give_four_phases() {
    let chip = generating(&FIELD);
    let (early, late) = (vec![10, 50], vec![30, 70]);
    let expected = [(true, early.clone()), (true, late.clone()), (false, early), (false, late)];
    assert_eq!(clocks(&chip, 100), expected);
    let pointers = ["V1", "V2", "V3", "V4"].map(|v| chip.active(&format!("{v}SPTRFIRST_1")));
    assert_eq!(pointers, [Some(1); 4]);
    assert_eq!(line(&chip, 100, "HBLK").1, [100]);
    assert_eq!([24, 25].map(|n| line(&chip, n, "VSG5").1), [vec![400, 460], vec![]]);
}

#[test]
fn lines_alternate_from_the_first_of_their_area() {
    let [first, second] = [20..30, 40..60].map(|pixels| [Sequence::low(pixels); 4]);
    let areas = [(0, IDLE), (3, Region::new(100, first).alternating_with(second))];
    let chip = generating(&Field::new(9, &areas));
    let edges = [2, 3, 4, 5].map(|number| line(&chip, number, "V2").1);
    assert_eq!(edges, [vec![], vec![20, 30], vec![40, 60], vec![20, 30]]);
}

#[test]
fn a_sweep_crosses_23_lines() {
    let chip = generating(&FIELD);
    let waveform = chip.field_waveform().unwrap();
    let edges = waveform.trace("V2").unwrap().edges();
    let sweep: Vec<_> = (0..1000).map(|n| 9 + 18 * n).collect();
    assert_eq!(edges[..1000], sweep);
    assert!(sweep[999] > 22 * 800);
    assert_eq!(edges[1000..1002], [23 * 800 + 30, 23 * 800 + 70]);
    assert_eq!(Ok(waveform.steps()), FIELD.pixels().map(u64::from));
}

#[test]
fn a_frame_transfer_field_freezes_each_half() {
    let region = Region::new(200, [Sequence::low(10..20).repeated(4, 40); 4]);
    let areas = [(0, region.freeze_image(45..105).freeze_storage(0..30))];
    let chip = generating(&Field::new(9, &areas).frame_transfer());
    assert_eq!(line(&chip, 1, "V1").1, [10, 20, 130, 140]);
    assert_eq!(line(&chip, 1, "V8").1, [50, 60, 90, 100, 130, 140]);
}

/// The edges are from the VSP2264's datasheet, section 4.4, in master clocks: two to a pixel.
#[test]
fn the_mn39594s_frame_and_monitor_lines_are_reproduced() {
    let (long, short) = (Sequence::low(0..200), Sequence::high(0..120));
    let frame = [
        long.starting_at(104),
        long.starting_at(184),
        short.starting_at(144),
        short.starting_at(224),
    ];
    let [long, short] = [Sequence::low(0..65), Sequence::high(0..39)].map(|s| s.repeated(4, 104));
    let monitor =
        [long.starting_at(47), long.starting_at(73), short.starting_at(60), short.starting_at(86)];
    let areas = [(0, Region::new(3120, frame)), (1, Region::new(3120, monitor))];
    let chip = generating(&Field::new(2, &areas));

    let printed = |number| {
        clocks(&chip, number).map(|(_, edges)| edges.iter().map(|e| 2 * e).collect::<Vec<_>>())
    };
    assert_eq!(printed(0), [[208, 608], [368, 768], [288, 528], [448, 688]]);
    assert_eq!(
        printed(1),
        [
            [94, 224, 302, 432, 510, 640, 718, 848],
            [146, 276, 354, 484, 562, 692, 770, 900],
            [120, 198, 328, 406, 536, 614, 744, 822],
            [172, 250, 380, 458, 588, 666, 796, 874],
        ]
    );
}

#[test]
fn new_timing_reaches_one_field_wherever_vd_falls() {
    let (bench, mut afe) = running::<Ad9895>(Via::Spi);
    let old = clocks(&bench.chip(), 100);
    afe.set_field(&Field::new(525, &[(0, READOUT), (50, IDLE)])).queue().unwrap();
    while afe.poll().is_err() {
        bench.chip_mut().vd();
        assert_eq!(clocks(&bench.chip(), 100), old);
    }
    assert_no_rule_broken(&bench);
    assert_eq!(line(&bench.chip(), 100, "V1"), (true, vec![]));
}
