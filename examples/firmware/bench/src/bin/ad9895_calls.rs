//! Every live call of the AD989x driver, at the arguments that cost most.

#![no_std]
#![no_main]

use ad989x::*;
use bench_afe::budgets::*;
use bench_afe::configs::ad9895::{CONFIG, PREVIEW, READOUT, STILL, WITH_SHUTTER};
use bench_afe::{Sink, finish, front_end, measure, opaque, require, start};
use core::ops::Range;

/// Each of these moves H1's register and H3's.
const PAIRS: [(Edge, u8); 2] = [(Edge::HRise, 5), (Edge::HFall, 30)];
const EDGES: [(Edge, u8); 7] = [
    (Edge::H1Rise, 3),
    (Edge::H1Fall, 27),
    (Edge::RgRise, 2),
    (Edge::RgFall, 14),
    (Edge::Shp, 26),
    (Edge::Shd, 47),
    (Edge::DataOut, 40),
];
/// The second differs from the first in every word.
const WINDOWS: [Range<Position>; 2] = [
    Position::new(0, 30, 5)..Position::new(0, 400, 9),
    Position::new(65, 520, 700)..Position::new(130, 524, 599),
];
const TIMES: [Nanos; 5] =
    [Nanos::us(43), Nanos::us(9_011), Nanos::us(710), Nanos::us(16_977), Nanos::us(810)];
const LONG_TIMES: [Micros; 8] = [
    Micros::ms(5),
    Micros::ms(100),
    Micros::ms(1_109),
    Micros::ms(50_123),
    Micros::ms(17_060),
    Micros::ms(69_800),
    Micros::ms(34_980),
    Micros::ms(60_000),
];
/// These are among the slowest to find and check.
const SLOWEST_NAMES: [(&str, u16); 5] = [
    ("CLPOBSPOL_0", 0),
    ("CLPOBTOG1_1", 700),
    ("VTPRCP_1", 24),
    ("SUBCK1TOG1", 41),
    ("SUBCKNUM", 9),
];
/// These have the clamps and the shutter checked against new lines.
const LINE_LENGTHS: [(&str, u16); 3] = [("HDLEN_0", 781), ("HDLASTLEN", 610), ("VTPREGPTR_7", 0)];
const OUTPUTS: [Output; 5] = [Output::H1, Output::H2, Output::H3, Output::H4, Output::Rg];

fn a_step_earlier((edge, position): (Edge, u8)) -> (Edge, Picos) {
    (edge, Picos::new(868 * (i32::from(position) - 1)))
}

type Afe = Driver<Ad9895, Spi<Sink>>;

fn exposures(afe: &mut Afe) {
    measure!(ONE_REGISTER, afe.set_exposure(time).send(), time in TIMES);
    measure!(ONE_REGISTER, afe.set_exposure_lines(lines).send(), lines in [1, 24, 25, 300, 525]);
    measure!(ONE_REGISTER, afe.set_shutter_count(count).send(), count in [1, 500, 524]);
    measure!(GROUP, afe.update(|c| c.exposure(time).gain(gain)).send(), (time, (gain, _)) in TIMES.into_iter().cycle().zip(front_end::gains_and_levels()));
    for time in TIMES {
        require(afe.set_gain_code(time.get() as u16 % 1_000).queue());
        measure!(GROUP, afe.set_exposure(after_a_queued_gain).send(), after_a_queued_gain in [time]);
    }

    measure!(GROUP, afe.set_long_exposure(time).send(), time in LONG_TIMES);

    // From one mode to another, every register of the shutter changes.
    for (time, long) in TIMES.into_iter().cycle().zip(LONG_TIMES) {
        measure!(GROUP, afe.set_precise_exposure(time).send(), time in [time]);
        measure!(GROUP, afe.set_long_exposure(time).send(), time in [long]);
        require(afe.set_precise_exposure(time).send());
        measure!(GROUP, afe.set_long_exposure_lines(lines).send(), lines in [long.get() as u32 / 33]);
    }
    measure!(GROUP, afe.set_exposure(after_a_long_one).send(), after_a_long_one in [Nanos::ms(3)]);
    require(afe.set_precise_exposure(TIMES[0]).send());
    measure!(NONE, afe.update(|c| c.exposure(after_a_precise_one).gain_code(9)).send(), after_a_precise_one in [TIMES[1]]);
}

fn pins(afe: &mut Afe) {
    measure!(ONE_REGISTER, afe.set_pin_on(pin, true).send(), pin in [ShutterPin::Vsub, ShutterPin::MechanicalShutter]);
    measure!(GROUP, afe.update(|c| c.pin_on(pin, false).gain_code(3)).send(), pin in [ShutterPin::Vsub]);
    measure!(ONE_REGISTER, afe.set_vsub_line(line).send(), line in [70, 200]);
    measure!(GROUP, afe.set_mechanical_shutter_pulse(window).send(), window in WINDOWS);
    measure!(GROUP, afe.set_strobe_pulse(window).send(), window in WINDOWS);
    require(afe.set_long_exposure_lines(600_000).send());
    measure!(GROUP, afe.trigger(everything).send(), everything in [Trigger::new().vsub().strobe().mechanical_shutter()]);
    require(afe.set_exposure(Nanos::ms(1)).send());
    measure!(ONE_REGISTER, afe.trigger(exposure).send(), exposure in [Trigger::new().exposure()]);
}

/// With the shutter in use, these check its rules too.
fn fields(afe: &mut Afe) {
    measure!(AD989X_BY_NAME, afe.set_register(with_rules, value).send(), (with_rules, value) in SLOWEST_NAMES);
    measure!(NONE, afe.set_register(line_length, value).send(), (line_length, value) in LINE_LENGTHS);
    measure!(AD989X_FIELD, afe.set_field(field).send(), field in [&READOUT[0], &PREVIEW]);
    measure!(NONE, afe.update(|c| c.shutter_suppression(lines)).send(), lines in [2]);
    measure!(NONE, afe.set_config(with_shutter).send(), with_shutter in [&WITH_SHUTTER]);
    let last_line =
        require(afe.config().map().entries().find(|e| e.name() == "HDLASTLEN").ok_or(()));
    require(afe.write_register(last_line.address(), 30).send());
    measure!(NONE, afe.set_exposure(after_a_raw_line_length).send(), after_a_raw_line_length in [Nanos::ms(5)]);
    require(afe.set_config(&WITH_SHUTTER).send());
}

/// The field's length is known and its lines are not, as with the timing of a boot script.
#[inline(never)]
fn without_a_field() {
    const LENGTH_ONLY: Config<Ad9895> = checked!(
        Config::builder(Hertz::mhz(24), CONFIG.map())
            .gain_code(0)
            .black_level_code(0)
            .field_lines(525)
            .build()
    );
    let mut driver = Driver::new(Spi::new(Sink), LENGTH_ONLY);
    let afe = opaque(&mut driver);
    require(afe.power_up().send());
    measure!(GROUP, afe.update(|c| c.gain_code(no_field).black_level_code(9)).send(), no_field in [100, 777]);
}

fn still(afe: &mut Afe) {
    // A capture's steps cost what they change, which is up to a whole field.
    measure!(AD989X_FIELD, afe.start_still(&still).send(), still in [STILL]);
    while afe.still_step().is_under_way() {
        measure!(AD989X_FIELD, afe.report_vd().send());
    }
    measure!(ONE_REGISTER, afe.report_vd().queue());
    require(afe.start_still(&STILL).send());
    measure!(AD989X_FIELD, afe.abort_still().send());
}

#[cortex_m_rt::entry]
fn main() -> ! {
    start();
    let mut driver = Driver::new(Spi::new(Sink), CONFIG);
    let afe = opaque(&mut driver);
    front_end::measure_all(afe);
    measure!(GROUP, afe.update(|c| c.gain(gain).black_level(level)).send(), (gain, level) in front_end::gains_and_levels());
    measure!(GROUP, afe.set_edge(pair, position).send(), (pair, position) in PAIRS);
    measure!(GROUP, afe.set_edge_time(pair, time).send(), (pair, time) in PAIRS.map(a_step_earlier));
    measure!(AD989X_EDGE, afe.set_edge(edge, position).send(), (edge, position) in EDGES);
    measure!(AD989X_EDGE, afe.set_edge(edge, position).send(), edge in [Edge::DataOut], position in 0..48);
    measure!(AD989X_EDGE, afe.set_edge_time(edge, time).send(), (edge, time) in EDGES.map(a_step_earlier));
    measure!(ONE_REGISTER, afe.set_drive(output, current).send(), output in OUTPUTS, current in [3_000, 24_500].map(Microamps::new));
    measure!(ONE_REGISTER, afe.set_power_mode(mode).send(), mode in [PowerMode::PowerDown2, PowerMode::Normal]);
    measure!(GROUP, afe.set_pxga_gains(gains).send(), gains in [[9, 8, 7, 6], [-2, -1, 0, 1], [3, 4, 5, 2]].map(|db| db.map(Gain::from_db)));
    measure!(GROUP, afe.white_balance(means).send(), means in [[900, 1_100, 1_300, 700], [70_000, 61_000, 52_000, 99_000]]);
    measure!(GROUP, afe.set_power_mode(deepest_and_back).send(), deepest_and_back in [PowerMode::PowerDown3, PowerMode::Normal]);
    measure!(AD989X_BY_NAME, afe.set_register(name, value).send(), name in ["CCDGAIN", "VTPREP_11", "V4START_4", "SGMASK"], value in [1, 2]);
    measure!(ONE_REGISTER, afe.write_register(address, data).send(), address in [0x102, 0x103, 0x10A], data in [1]);
    measure!(ONE_REGISTER, afe.write_once(address, data).send(), address in [0x0FF], data in [1]);
    measure!(GROUP, afe.white_balance_saturating(means).send(), means in [[9, 1_100, 70_000, 700]]);
    measure!(ONE_REGISTER, afe.hold_updates().send());
    require(afe.set_gain_code(7).send());
    measure!(ONE_REGISTER, afe.release_updates().send());
    measure!(NONE, afe.set_pixel_clock(rate).queue(), rate in [20, 24].map(Hertz::mhz));
    require(afe.set_config(&WITH_SHUTTER).send());
    exposures(afe);
    pins(afe);
    fields(afe);
    still(afe);
    without_a_field();
    finish()
}
