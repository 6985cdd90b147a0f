//! The AD989x's electronic shutter, triggers and sync generator. The addresses are made up.
//!
//! Every time is worked out by hand from [`PREVIEW`], where a pixel takes 1 µs. Lines 0 to 3 have
//! 400 pixels, lines 4 to 38 have 200 and line 39 has 120, which makes 8,720. Line n starts at 400 n
//! up to line 4, and at 800 + 200 n from there. The gate pulse ends at 1,140, and so at 9,860 in the
//! next field. The last of N SUBCK pulses ends at pixel 30 of line 2 + N.

use std::sync::LazyLock;

use ad989x::*;
use afe_sim::{Ad989xMap, Bench, Chip, Fault, Moment, Waveform};
use fastrand::Rng;

use crate::rig::*;

pub const fn idle(pixels: u16) -> Region {
    Region::new(pixels, [Sequence::steady(Level::High); 4])
}

pub const PREVIEW: Field = Field::new(40, &[(0, idle(400)), (4, idle(200))])
    .last_line(120)
    .sensor_gates(SensorGates::on_line(2).pulse(1, 300..340, Polarity::ActiveLow));

/// The trigger bits are together in one word.
pub static PLAIN: LazyLock<&Map> =
    LazyLock::new(|| Ad989xMap::placeholder_never_flash().leak().unwrap());

/// A register's place in [`PLAIN`].
pub fn address(name: &str) -> u16 {
    PLAIN.entries().find(|entry| entry.name() == name).unwrap().address()
}

/// They are in four words, and three of those have settings.
pub static SCATTERED: LazyLock<&Map> = LazyLock::new(|| {
    let moved = [
        Entry::new(names::TRIGGER_EXPOSURE, address(names::CCDGAIN) + 1, 5, 1),
        Entry::new(names::TRIGGER_READOUT, 0x3F0, 5, 1),
        Entry::new(names::READOUT, 0x3F0, 0, 3),
        Entry::new(names::TRIGGER_MSHUT, 0x3F1, 2, 1),
        Entry::new(names::MSHUT_MAN, 0x3F1, 0, 1),
    ];
    let others = PLAIN.entries().filter(|entry| moved.iter().all(|m| m.name() != entry.name()));
    let entries: Vec<_> = others.chain(moved).collect();
    Box::leak(Box::new(Map::assuming_ad9848_front_end(&entries).unwrap()))
});

pub fn settings(map: &'static Map) -> Builder<Ad9895> {
    Config::builder(Hertz::mhz(1), map)
        .gain_code(100)
        .black_level_code(10)
        .clamp_regions(&[(0, Pulse::active(40..60))])
        .pre_blank_regions(&[(0, Pulse::NEVER)])
        .field(&PREVIEW)
        .master(3, 8)
        .vd_hd_polarity(Polarity::ActiveLow)
        .designator(Designator::Line)
        .shutter_pulse(10..30, Polarity::ActiveLow)
        .pin_polarity(ShutterPin::Vsub, Polarity::ActiveHigh)
        .pin_polarity(ShutterPin::Strobe, Polarity::ActiveHigh)
        .pin_polarity(ShutterPin::MechanicalShutter, Polarity::ActiveHigh)
}

pub struct Camera {
    pub bench: Bench,
    pub afe: Driver<Ad9895, Wires>,
}

impl Camera {
    pub fn new(settings: Builder<Ad9895>) -> Self {
        Self::with_bursts(settings, u8::MAX)
    }

    pub fn with_bursts(settings: Builder<Ad9895>, max_burst: u8) -> Self {
        let config = settings.build().unwrap();
        let mut chip = Chip::with_map(afe_sim::PartId::Ad9895, &config.map().into()).unwrap();
        chip.set_pixel_clock_hz(config.pixel_clock().get());
        let bench = Bench::new(chip);
        bench.set_recording(false);
        let mut afe = Driver::new(Via::Spi.wires(&bench, max_burst), config);
        afe.power_up().send().unwrap();
        let camera = Self { bench, afe };
        camera.vd();
        camera
    }

    /// Starts a field, and returns the exposure in pixels that its gates end.
    #[track_caller]
    pub fn vd(&self) -> Option<u64> {
        let mut chip = self.bench.chip_mut();
        chip.vd();
        let broken: Vec<_> = chip.findings().map(ToString::to_string).collect();
        assert_eq!(broken, Vec::<String>::new());
        chip.ad989x().unwrap().exposure_pixels()
    }

    /// The exposure once a change has come through.
    #[track_caller]
    pub fn exposure(&self) -> u64 {
        self.vd();
        self.vd().unwrap()
    }

    pub fn waveform(&self) -> Waveform {
        self.bench.chip().field_waveform().unwrap()
    }

    /// Triggers an exposure, and returns the fields without gates and its length.
    fn triggered(&mut self) -> (usize, u64) {
        self.afe.trigger(Trigger::new().exposure()).send().unwrap();
        self.vd();
        (0..5000).find_map(|fields| Some((fields, self.vd()?))).unwrap()
    }
}

pub fn edges(waveform: &Waveform, pin: &str) -> (bool, Vec<u64>) {
    let trace = waveform.trace(pin).unwrap();
    (trace.level_at(0), trace.edges().to_vec())
}

#[track_caller]
pub fn refusal<A: FrontEnd, V: std::fmt::Debug>(change: Change<'_, A, V>) -> String {
    change.queue().unwrap_err().to_string()
}

/// SUBCKNUM, the lines of integration, and the exposure.
const NORMAL: [(u16, u16, u32); 6] = [
    (0, 40, 8720),
    (1, 39, 9860 - 1230),
    (10, 30, 9860 - 3230),
    (37, 3, 9860 - 8630),
    (38, 2, 1140 - 30),
    (39, 1, 1140 - 430),
];

#[test]
fn a_normal_exposure_runs_from_the_last_pulse_to_the_gate_over_the_real_lines() {
    let mut camera = Camera::new(settings(&PLAIN));
    for (count, lines, micros) in NORMAL {
        let time = Nanos::us(micros);
        assert_eq!(camera.afe.set_shutter_count(count).send(), Ok(time));
        assert_eq!(camera.exposure(), micros.into());
        let config = camera.afe.config();
        assert_eq!((config.exposure(), config.exposure_lines()), (Ok(time), Ok(lines)));

        for near in [micros - 40, micros + 40].map(Nanos::us) {
            assert_eq!(camera.afe.set_exposure(near).queue(), Ok(time));
            assert_eq!(settings(&PLAIN).exposure(near).build(), Ok(config));
        }
        assert_eq!(camera.afe.set_exposure_lines(lines).queue(), Ok(time));
        assert_eq!(settings(&PLAIN).exposure_lines(lines).build(), Ok(config));
        assert!(camera.afe.is_synced());
    }
}

#[test]
fn the_pulses_have_their_place_and_polarity() {
    let high = settings(&PLAIN).shutter_pulse(50..70, Polarity::ActiveHigh).shutter_count(3);
    let camera = Camera::new(high);
    assert_eq!(camera.exposure(), 9860 - 1870);
    let pulses = vec![1250, 1270, 1650, 1670, 1850, 1870];
    assert_eq!(edges(&camera.waveform(), "SUBCK"), (false, pulses));
    assert_eq!(camera.afe.config().shutter_pulse(), Ok((50..70, Polarity::ActiveHigh)));
}

#[test]
fn an_exposure_out_of_range_is_refused_with_the_range() {
    let Camera { mut afe, .. } = Camera::new(settings(&PLAIN));
    let allowed = "allowed: 710 us to 8720 us";
    assert_eq!(refusal(afe.set_exposure(Nanos::us(100))), format!("exposure is 100 us; {allowed}"));
    assert_eq!(refusal(afe.set_exposure(Nanos::ms(9))), format!("exposure is 9000 us; {allowed}"));
    assert_eq!(refusal(afe.set_shutter_count(40)), "shutter count is 40; allowed: 0 to 39");
    assert!(refusal(afe.set_exposure_lines(41)).ends_with("allowed: 1 line to 40 lines"));
    assert!(refusal(afe.set_exposure_lines(0)).starts_with("exposure is 0 lines"));
    // 4,096 fields.
    assert!(refusal(afe.set_long_exposure(Micros::secs(36))).ends_with("0.71 ms to 35717.12 ms"));
    for time in [0, u64::MAX] {
        assert!(refusal(afe.set_long_exposure(Micros::new(time))).starts_with("exposure is"));
    }
    assert!(afe.is_synced());
}

#[test]
fn suppression_delays_the_pulses() {
    let mut camera = Camera::new(settings(&PLAIN).shutter_suppression(5));
    // The fifth pulse is in line 12.
    assert_eq!(camera.afe.set_exposure_lines(30).send(), Ok(Nanos::us(6630)));
    assert_eq!((camera.exposure(), camera.afe.config().shutter_count()), (6630, Ok(5)));
    assert_eq!(camera.afe.config().exposure_lines_range(), Ok(1..=34));
    // Between the first pulse, in line 8, and none, there is nothing.
    assert_eq!(camera.afe.set_exposure(Nanos::us(8000)).queue(), Ok(Nanos::us(9860 - 2430)));
    assert_eq!(camera.afe.set_exposure(Nanos::us(8100)).queue(), Ok(Nanos::us(8720)));
    assert_eq!(camera.afe.set_exposure_lines(40).queue(), Ok(Nanos::us(8720)));
}

#[test]
fn a_precise_exposure_ends_one_more_pulse_on_the_pixel() {
    let mut camera = Camera::new(settings(&PLAIN));
    // In line 12, from 3,200, a second pulse can end at pixels 51 to 199.
    for (wanted, achieved) in [(6500, 6500), (6609, 6609), (6615, 6609), (6625, 6630), (6450, 6461)]
    {
        let time = camera.afe.set_precise_exposure(Nanos::us(wanted)).send();
        assert_eq!((time, camera.exposure()), (Ok(Nanos::us(achieved)), achieved.into()));
        assert_eq!(
            settings(&PLAIN).precise_exposure(Nanos::us(wanted)).build(),
            Ok(camera.afe.config())
        );
    }
    // The last pixel before the gate line.
    camera.afe.set_precise_exposure(Nanos::us(341)).send().unwrap();
    assert_eq!(camera.exposure(), 341);
    camera.afe.set_shutter_count(10).send().unwrap();
    assert_eq!(camera.exposure(), 6630);
}

#[test]
fn a_long_exposure_adds_whole_fields_once_for_each_trigger() {
    for map in [&PLAIN, &SCATTERED] {
        let mut camera = Camera::new(settings(map));
        for (wanted, fields, achieved) in [
            (6650, 0, 6630),
            (8720 + 100, 0, 8720),
            (8720 + 600, 1, 8720 + 710),
            (3 * 8720 + 6650, 3, 3 * 8720 + 6630),
            (3 * 8720, 2, 3 * 8720),
        ] {
            let time = camera.afe.set_long_exposure(Micros::new(wanted)).queue();
            assert_eq!((time, camera.triggered()), (Ok(Micros::new(achieved)), (fields, achieved)));
            assert_eq!(camera.afe.config().long_exposure(), time);
            assert_eq!(camera.exposure(), achieved - 8720 * fields as u64);
        }
        let time = camera.afe.set_long_exposure_lines(2 * 40 + 30).queue();
        assert_eq!((time, camera.triggered()), (Ok(Micros::new(24_070)), (2, 24_070)));
        assert_eq!(camera.afe.config().long_exposure_lines(), Ok(110));
        camera.afe.set_shutter_count(10).queue().unwrap();
        assert_eq!(camera.triggered(), (0, 6630));
    }
}

#[test]
fn the_longest_exposure_is_4096_fields() {
    let longest = Micros::new(4096 * 8720);
    let mut camera = Camera::new(settings(&PLAIN).long_exposure(longest));
    assert_eq!(camera.triggered(), (4095, longest.get()));
}

#[test]
fn any_exposure_of_any_field_is_what_the_model_measures() {
    let mut rng = Rng::with_seed(12);
    let mut camera = Camera::new(settings(&PLAIN).pixel_clock(Hertz::mhz(20)));
    for _ in 0..60 {
        let areas = [0, rng.u16(1..5), rng.u16(5..10)].map(|line| (line, idle(rng.u16(90..300))));
        let (lines, pixel) = (rng.u16(10..20), rng.u16(..60));
        let gates = SensorGates::on_line(rng.u16(..lines - 1))
            .pulse(2, 5..20, Polarity::ActiveLow)
            .pulse(3, 50..80, Polarity::ActiveLow)
            .masked(rng.u8(1..3));
        let field = Field::new(lines, &areas).last_line(rng.u16(20..200)).sensor_gates(gates);
        let pulse = |c: Builder<_>| c.shutter_pulse(pixel..pixel + 9, Polarity::ActiveLow);
        let suppression = rng.u16(..3);
        let edit = |c| pulse(c).field(&field).shutter_suppression(suppression).shutter_count(0);
        camera.afe.update(edit).send().unwrap();

        let possible: Vec<_> = (0..lines)
            .map_while(|count| camera.afe.set_shutter_count(count).queue().ok())
            .collect();
        let wanted = rng.u32(possible.last().unwrap().get()..=possible[0].get()) / 50 * 50;
        let miss = |time: &Nanos| time.get().abs_diff(wanted);
        let least = possible.iter().map(miss).min().unwrap();
        let whole = camera.afe.set_exposure(Nanos::new(wanted)).send().unwrap();
        assert_eq!((miss(&whole), 50 * camera.exposure()), (least, whole.get().into()));
        let precise = camera.afe.set_precise_exposure(Nanos::new(wanted)).send().unwrap();
        assert_eq!(50 * camera.exposure(), precise.get().into());
        assert!(miss(&precise) <= least);
        let long = Micros::new(u64::from(wanted + 2 * possible[0].get()) / 1000);
        let long = camera.afe.set_long_exposure(long).queue().unwrap();
        assert_eq!((camera.triggered().1 + 10) / 20, long.get());
    }
}

#[test]
fn a_new_field_must_have_room_for_the_pulses_on_every_road() {
    const GATES: SensorGates = SensorGates::on_line(2).pulse(1, 0..20, Polarity::ActiveLow);
    const SHORT: Field = Field::new(20, &[(0, idle(100))]).sensor_gates(GATES);
    let no_room = "shutter count is 30; allowed: 0 to 19";
    let before = settings(&PLAIN).shutter_count(30);
    assert_eq!(before.field(&SHORT).build().unwrap_err().to_string(), no_room);

    let mut camera = Camera::new(before);
    let only_a_field = Config::builder(Hertz::mhz(1), &PLAIN).field(&SHORT).build().unwrap();
    assert_eq!(refusal(camera.afe.set_field(&SHORT)), no_room);
    assert_eq!(refusal(camera.afe.update(|c| c.field(&SHORT))), no_room);
    assert_eq!(refusal(camera.afe.set_config(&only_a_field)), no_room);
    assert_eq!(refusal(camera.afe.set_register(names::VDLEN, 20)), no_room);
    // The last line is too short for a pulse, and the 17 lines from 3 to 19 are not.
    let cut = Field::new(21, &const { [(0, idle(100))] }).last_line(30).sensor_gates(GATES);
    assert_eq!(refusal(camera.afe.set_field(&cut)), "shutter count is 30; allowed: 0 to 17");
    assert!(camera.afe.is_synced());

    camera.afe.update(|c| c.field(&SHORT).exposure_lines(5)).send().unwrap();
    assert_eq!(camera.exposure(), 500 - 30 + 20);
    assert_eq!(camera.afe.set_exposure_lines(7).send(), Ok(Nanos::us(690)));
}

#[test]
fn a_raw_write_is_counted_and_stands_in_the_way_of_nothing_else() {
    let mut camera = Camera::new(settings(&PLAIN).shutter_count(10));
    // The last line goes from 120 pixels to 64.
    camera.afe.write_register(address(names::HDLASTLEN), 0).send().unwrap();
    assert_eq!(camera.afe.set_shutter_count(10).send(), Ok(Nanos::us(6630 - 56)));
    assert_eq!(camera.exposure(), 6630 - 56);

    camera.afe.write_register(address(names::SUBCKNUM), 63).queue().unwrap();
    camera.afe.update(|c| c.gain_code(5).master(2, 9)).queue().unwrap();
    assert_eq!(
        refusal(camera.afe.update(|c| c.master(40, 9))),
        "VD width is 40 lines; allowed: 1 line to 39 lines"
    );
}

#[test]
fn a_master_makes_vd_and_hd_for_its_field() {
    let sync = settings(&PLAIN).vd_hd_polarity(Polarity::ActiveHigh).designator(Designator::Field);
    let mut camera = Camera::new(sync);
    let waveform = camera.waveform();
    assert_eq!(edges(&waveform, "VD"), (true, vec![1200]));
    assert_eq!(edges(&waveform, "HD").1[..3], [8, 400, 408]);
    assert_eq!(camera.bench.chip().ad989x().unwrap().field_pixels(), Some(8720));
    assert_eq!(camera.bench.chip().active("LDFD_SEL"), Some(1));
    let config = camera.afe.config();
    assert_eq!((config.master(), config.field_lines()), (Ok(Some((3, 8))), Ok(40)));
    assert_eq!(config.vd_hd_polarity(), Ok(Polarity::ActiveHigh));
    assert_eq!(config.designator(), Ok(Designator::Field));
    let too_wide = refusal(camera.afe.update(|c| c.master(3, 120)));
    assert_eq!(too_wide, "HD width is 120 px; allowed: 1 px to 119 px");

    let stops = |c: Builder<_>| c.long_exposure_stops_sync(true).long_exposure_lines(60);
    camera.afe.update(stops).queue().unwrap();
    camera.afe.trigger(Trigger::new().exposure()).send().unwrap();
    let stopped = [(); 3].map(|()| {
        camera.vd();
        camera.bench.chip().ad989x().unwrap().is_sync_stopped()
    });
    assert_eq!(stopped, [false, true, false]);
}

#[test]
fn a_slaves_field_length_survives_a_save() {
    let entries: Vec<_> = PLAIN.entries().filter(|entry| entry.name() != names::VDLEN).collect();
    let map = Box::leak(Box::new(Map::assuming_ad9848_front_end(&entries).unwrap()));
    let slave = Config::<Ad9895>::builder(Hertz::mhz(1), map).slave().field(&PREVIEW);
    let config =
        slave.shutter_pulse(10..30, Polarity::ActiveLow).shutter_count(10).build().unwrap();

    let bench = Bench::new(Chip::with_map(afe_sim::PartId::Ad9895, &(&*map).into()).unwrap());
    bench.chip_mut().set_field_lines(40);
    let blank = Config::<Ad9895>::builder(Hertz::mhz(1), map).build().unwrap();
    let mut camera = Camera { afe: Driver::new(Via::Spi.wires(&bench, 9), blank), bench };
    camera.afe.restore(&config.to_bytes()).send().unwrap();
    assert_eq!((camera.exposure(), camera.afe.config().master()), (6630, Ok(None)));
    assert_eq!(camera.afe.set_exposure_lines(2).send(), Ok(Nanos::us(1110)));
    assert!(camera.afe.update(|c| c.field_lines(30)).queue().is_err());
}

#[test]
fn the_pins_follow_their_manual_levels_and_their_triggers() {
    let at = Position::new;
    let mut camera =
        Camera::new(settings(&PLAIN).pin_polarity(ShutterPin::Vsub, Polarity::ActiveLow));
    camera.afe.set_pin_on(ShutterPin::MechanicalShutter, true).queue().unwrap();
    camera.afe.set_strobe_pulse(at(0, 1, 5)..at(0, 10, 0)).queue().unwrap();
    camera.afe.trigger(Trigger::new().strobe()).send().unwrap();
    camera.vd();
    let pins = ["VSUB", "MSHUT", "STROBE"].map(|pin| edges(&camera.waveform(), pin));
    assert_eq!(pins, [(true, vec![]), (true, vec![]), (false, vec![405, 2800])]);
    camera.vd();
    assert_eq!(edges(&camera.waveform(), "STROBE"), (false, vec![]));

    camera.afe.set_pin_on(ShutterPin::MechanicalShutter, false).queue().unwrap();
    camera.afe.set_long_exposure_lines(60).queue().unwrap();
    camera.afe.set_vsub_line(4).queue().unwrap();
    camera.afe.set_mechanical_shutter_pulse(at(0, 5, 0)..at(1, 0, 7)).queue().unwrap();
    camera.afe.trigger(Trigger::new().vsub().mechanical_shutter()).send().unwrap();
    camera.vd();
    let mut waveform = camera.waveform();
    for _ in 0..2 {
        camera.vd();
        waveform.append(&camera.waveform()).unwrap();
    }
    assert_eq!(edges(&waveform, "MSHUT"), (false, vec![1800, 8727]));
    assert_eq!(edges(&waveform, "VSUB"), (true, vec![1600, 2 * 8720]));
}

#[test]
fn a_configs_pulses_are_kept_and_each_trigger_is_one_word() {
    let (at, all) = (Position::new, Trigger::new().vsub().strobe().mechanical_shutter());
    let (strobe, shutter) = (at(0, 1, 5)..at(0, 10, 0), at(0, 5, 0)..at(0, 39, 119));
    let pulses = settings(&PLAIN).strobe_pulse(strobe.clone()).vsub_line(4);
    let config = pulses.mechanical_shutter_pulse(shutter.clone()).build().unwrap();
    assert_eq!((config.strobe_pulse(), config.vsub_line()), (Ok(strobe), Ok(4)));
    assert_eq!(config.mechanical_shutter_pulse(), Ok(shutter));
    let off = config.mechanical_shutter_pulse().unwrap().end;
    assert_eq!((off.field(), off.line(), off.pixel()), (0, 39, 119));

    let mut camera = Camera::new(settings(&PLAIN));
    camera.afe.restore(&config.to_bytes()).send().unwrap();
    for _ in 0..2 {
        camera.afe.trigger(all).queue().unwrap();
        camera.afe.poll().unwrap();
        assert!(camera.afe.is_synced());
        camera.vd();
        let pins = ["VSUB", "MSHUT", "STROBE"].map(|pin| edges(&camera.waveform(), pin).1);
        assert_eq!(pins, [vec![1600], vec![1800, 8719], vec![405, 2800]]);
        camera.exposure();
    }
}

#[test]
fn a_pulse_that_the_exposure_would_not_show_whole_is_refused() {
    let at = Position::new;
    let Camera { mut afe, .. } = Camera::new(settings(&PLAIN).long_exposure_lines(60));
    let no_value = "neither the config nor the map gives it a value";
    assert_eq!(refusal(afe.trigger(Trigger::new().strobe())), format!("STROBEON_FD: {no_value}"));
    assert_eq!(refusal(afe.trigger(Trigger::new().vsub())), format!("VSUBON_LN: {no_value}"));

    let backwards = "STROBE: a pulse must go on before it goes off";
    assert_eq!(refusal(afe.set_strobe_pulse(at(0, 2, 0)..at(0, 1, 9))), backwards);
    let built = settings(&PLAIN).strobe_pulse(at(0, 1, 9)..at(0, 1, 9)).build();
    assert_eq!(built.unwrap_err().to_string(), backwards);
    let too_wide = refusal(afe.set_mechanical_shutter_pulse(at(0, 0, 0)..at(0, 4096, 0)));
    assert_eq!(too_wide, "line of a pulse is 4096; allowed: 0 to 4095");
    assert_eq!(refusal(afe.set_vsub_line(4096)), "VSUB's line is 4096; allowed: 0 to 4095");

    let (alone, with_exposure) = (Trigger::new().strobe(), Trigger::new().strobe().exposure());
    for (off, trigger, why) in [
        (at(1, 0, 0), alone, "field of a pulse is 1; allowed: 0"),
        (at(2, 0, 0), with_exposure, "field of a pulse is 2; allowed: 0 to 1"),
        (at(0, 40, 0), alone, "line of a pulse is 40; allowed: 0 to 39"),
        (at(0, 39, 120), alone, "pixel of a pulse is 120 px; allowed: 0 px to 119 px"),
    ] {
        afe.set_strobe_pulse(at(0, 0, 0)..off).send().unwrap();
        assert_eq!(refusal(afe.trigger(trigger)), why);
        assert!(afe.is_synced());
    }
    afe.set_vsub_line(40).send().unwrap();
    assert_eq!(refusal(afe.trigger(Trigger::new().vsub())), "VSUB's line is 40; allowed: 0 to 39");
}

#[test]
fn an_update_works_out_an_exposure_from_the_lines_and_the_clock_that_hold_then() {
    let mut camera = Camera::new(settings(&PLAIN).precise_exposure(Nanos::us(6500)));
    let count = |camera: &Camera| camera.afe.config().shutter_count().unwrap();
    camera.afe.update(|c| c.exposure(Nanos::us(6630)).gain_code(7)).send().unwrap();
    assert_eq!((camera.exposure(), camera.bench.chip().active("CCDGAIN")), (6630, Some(7)));

    // The last line grows from 120 pixels to 312, which is nearly a line more.
    camera.afe.write_register(address(names::HDLASTLEN) + 1, 4).send().unwrap();
    camera.afe.update(|c| c.exposure(Nanos::us(6630))).send().unwrap();
    assert_eq!((count(&camera), camera.exposure()), (11, 6622));

    // Before a new field or clock, and after it.
    camera.afe.update(|c| c.exposure(Nanos::us(6422)).field(&PREVIEW)).send().unwrap();
    assert_eq!((count(&camera), camera.exposure()), (12, 6230));
    let faster = |c: Builder<_>| c.pixel_clock(Hertz::mhz(2)).exposure(Nanos::us(3315));
    camera.afe.update(faster).send().unwrap();
    assert_eq!(count(&camera), 10);
    assert_eq!(camera.afe.set_shutter_count(1).send(), Ok(Nanos::us(4315)));

    // A refused change leaves no trace in later exposures.
    assert!(camera.afe.set_register("HDLASTLEN", 5).queue().is_err());
    assert!(camera.afe.update(|c| c.gain_code(9).exposure(Nanos::ms(9))).queue().is_err());
    assert_eq!(camera.afe.set_shutter_count(10).send(), Ok(Nanos::us(3315)));
    assert_eq!(camera.bench.chip().active("CCDGAIN"), Some(7));
}

#[test]
fn a_trigger_is_never_kept_saved_or_replayed() {
    for (map, max_burst) in [(&PLAIN, 9), (&SCATTERED, 9), (&SCATTERED, 1)] {
        let mut camera = Camera::with_bursts(settings(map).long_exposure_lines(60), max_burst);
        let (config, saved) = (camera.afe.config(), camera.afe.save());
        camera.afe.trigger(Trigger::new().exposure()).queue().unwrap();
        assert_eq!((camera.afe.config(), camera.afe.save()), (config, saved));
        camera.afe.flush().send().unwrap();
        assert_eq!([(); 3].map(|()| camera.vd().is_some()), [true, false, true]);

        camera.afe.set_gain_code(1000).send().unwrap();
        camera.afe.power_up().send().unwrap();
        camera.afe.trigger(Trigger::new().exposure()).queue().unwrap();
        camera.bench.inject(0, Fault::Fail(Moment::Before));
        camera.afe.flush().send().unwrap_err();
        camera.afe.flush().send().unwrap();
        assert_eq!([(); 3].map(|()| camera.vd().is_some()), [true; 3]);
    }
}

#[test]
fn a_model_map_with_a_shutter_register_of_its_own_width_still_gives_a_drivers_map() {
    let map = Ad989xMap::new().with("SUBCKNUM", 0x200, 0, 9).leak().unwrap();
    let config = Config::<Ad9895>::builder(Hertz::mhz(1), map).register("SUBCKNUM", 511).build();
    assert_eq!(config.unwrap().register("SUBCKNUM"), Ok(511));
}
