//! Every live call of the AD989x driver, at the arguments that cost most.

#![no_std]
#![no_main]

use ad989x::*;
use bench_afe::budgets::*;
use bench_afe::configs::ad9895::{CONFIG, STILL, WITH_SHUTTER};
use bench_afe::{Sink, finish, front_end, measure, opaque, require, start};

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
const OUTPUTS: [Output; 5] = [Output::H1, Output::H2, Output::H3, Output::H4, Output::Rg];

fn a_step_earlier((edge, position): (Edge, u8)) -> (Edge, Picos) {
    (edge, Picos::new(868 * (i32::from(position) - 1)))
}

fn shutter(afe: &mut Driver<Ad9895, Spi<Sink>>) {
    require(afe.set_config(&WITH_SHUTTER).send());
    measure!(ONE_REGISTER, afe.set_exposure(time).send(), time in [40, 700, 800, 9_000, 17_000].map(Nanos::us));
    measure!(ONE_REGISTER, afe.set_exposure_lines(lines).send(), lines in [1, 24, 25, 300, 525]);
    measure!(ONE_REGISTER, afe.set_shutter_count(count).send(), count in [1, 500, 524]);
    measure!(GROUP, afe.set_precise_exposure(time).send(), time in [40, 700, 9_000].map(Nanos::us));
    measure!(OVER_GROUP, afe.set_long_exposure(time).send(), time in [5, 100, 60_000].map(Micros::ms));
    measure!(OVER_GROUP, afe.set_long_exposure_lines(lines).send(), lines in [100, 2_000_000]);
    measure!(GROUP, afe.set_exposure(after_a_long_one).send(), after_a_long_one in [Nanos::ms(3)]);
    measure!(ONE_REGISTER, afe.set_pin_on(pin, true).send(), pin in [ShutterPin::Vsub, ShutterPin::MechanicalShutter]);
    measure!(ONE_REGISTER, afe.trigger(&exposure).send(), exposure in [Trigger::new().exposure()]);
    measure!(OVER_GROUP, afe.trigger(&strobe).send(), strobe in [Trigger::new().strobe(Position::new(0, 30, 5), Position::new(0, 400, 9))]);

    // A capture's steps cost what they change, which is up to a whole field.
    measure!(NONE, afe.start_still(&still).send(), still in [STILL]);
    while afe.still_step().is_under_way() {
        measure!(NONE, afe.report_vd().send());
    }
    measure!(ONE_REGISTER, afe.report_vd().queue());
    require(afe.start_still(&STILL).send());
    measure!(NONE, afe.abort_still().send());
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
    shutter(afe);
    finish()
}
