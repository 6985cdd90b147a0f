//! Every live call of the VSP226x driver, at the arguments that cost most.

#![no_std]
#![no_main]

use bench_afe::budgets::*;
use bench_afe::configs::vsp2265::CONFIG;
use bench_afe::{Sink, finish, front_end, measure, opaque, require, start};
use vsp226x::*;

const EDGES: [Edge; 6] = [Edge::H1, Edge::H2, Edge::RFall, Edge::Shp, Edge::Shd, Edge::Adcck];

#[cortex_m_rt::entry]
fn main() -> ! {
    start();
    let mut driver = Driver::new(Spi::new(Sink), CONFIG);
    let afe = opaque(&mut driver);
    front_end::measure_all(afe);
    measure!(GROUP, afe.update(|c| c.gain(gain).black_level(level)).send(), (gain, level) in front_end::gains_and_levels());
    measure!(ONE_REGISTER, afe.set_exposure(time).send(), time in [130, 6_400, 33_000].map(Nanos::us));
    measure!(GROUP, afe.update(|c| c.gain(gain).black_level(level).exposure(time)).send(), (gain, level) in front_end::gains_and_levels(), time in [2, 9].map(Nanos::ms));
    measure!(ONE_REGISTER, afe.set_exposure_lines(lines).send(), lines in [2, 500]);
    measure!(ONE_REGISTER, afe.set_shutter_count(count).send(), count in [1, 500]);
    measure!(ONE_REGISTER, afe.set_edge_code(edge, code).send(), edge in EDGES, code in [1, 3]);
    measure!(ONE_REGISTER, afe.set_edge_offset(edge, offset).send(), edge in EDGES, offset in [-1_800, 4_200].map(Picos::new));
    measure!(ONE_REGISTER, afe.set_power_save(mode).send(), mode in [PowerSave::Mode2, PowerSave::Off]);
    measure!(ONE_REGISTER, afe.write_register(address, data).send(), address in [0x01, 0x06, 0x09], data in [40]);
    measure!(ONE_REGISTER, afe.set_pixel_clock(rate).queue(), rate in [12, 25, 24].map(Hertz::mhz));
    measure!(GROUP, afe.update(|c| c.edge_offset(edge, offset).exposure(time)).send(), edge in EDGES, offset in [Picos::new(1_200)], time in [Nanos::ms(3)]);
    measure!(ONE_REGISTER, afe.hold_updates().queue());
    require(afe.set_gain_code(7).send());
    measure!(ONE_REGISTER, afe.release_updates().send());

    measure!(ONE_REGISTER, afe.start_still().send());
    measure!(ONE_REGISTER, afe.report_vd().send(), _ in 0..3);
    measure!(ONE_REGISTER, afe.start_triggered_still(role).send(), role in [TrgRole::Both]);
    measure!(ONE_REGISTER, afe.report_vd().send());
    measure!(ONE_REGISTER, afe.report_trg(level).send(), level in [Level::Low, Level::High]);
    measure!(ONE_REGISTER, afe.write_register(address, data).send(), address in [0x06], data in [41]);
    measure!(ONE_REGISTER, afe.abort_still().send());
    require(afe.report_vd().send());
    require(afe.start_still().send());
    require(afe.report_vd().send());
    measure!(ONE_REGISTER, afe.report_readout().send());
    finish()
}
