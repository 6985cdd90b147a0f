//! Every live call of the TLV990-40 driver, at the arguments that cost most.

#![no_std]
#![no_main]

use bench_afe::budgets::*;
use bench_afe::configs::tlv990::CONFIG;
use bench_afe::{Sink, finish, front_end, measure, opaque, require, start};
use tlv990::*;

const EDGES: [Edge; 3] = [Edge::Adcclk, Edge::Sr, Edge::Sv];
const DACS: [UserDac; 2] = [UserDac::Dac1, UserDac::Dac2];
const CORRECTIONS: [OffsetCorrection; 3] = [
    OffsetCorrection::Manual { coarse: -200, fine: 100 },
    OffsetCorrection::FineOnly { coarse: 30 },
    OffsetCorrection::Automatic,
];

#[cortex_m_rt::entry]
fn main() -> ! {
    start();
    let mut driver = Driver::new(Spi::new(Sink), CONFIG);
    let afe = opaque(&mut driver);
    front_end::measure_all(afe);
    measure!(GROUP, afe.update(|c| c.gain(gain).black_level(level)).send(), (gain, level) in front_end::gains_and_levels());
    measure!(ONE_REGISTER, afe.set_user_dac(dac, output, supply).send(), dac in DACS, output in [20, 2_990].map(Millivolts::new), supply in [Millivolts::new(3_000)]);
    measure!(ONE_REGISTER, afe.set_user_dac_code(dac, code).send(), dac in DACS, code in [1, 255]);
    measure!(GROUP, afe.set_offset_correction(correction).send(), correction in CORRECTIONS);
    measure!(ONE_REGISTER, afe.set_edge_code(edge, code).send(), edge in EDGES, code in [1, 15]);
    measure!(ONE_REGISTER, afe.set_edge_offset(edge, delay).send(), edge in EDGES, delay in [700, 10_000].map(Picos::new));
    measure!(ONE_REGISTER, afe.write_register(address, data).send(), address in [0x1, 0x2, 0x6], data in [40]);
    measure!(ONE_REGISTER, afe.set_pixel_clock(rate).send(), rate in [20, 40].map(Hertz::mhz));
    measure!(ONE_REGISTER, afe.hold_updates().queue());
    require(afe.set_gain_code(7).send());
    measure!(ONE_REGISTER, afe.release_updates().send());
    measure!(ONE_REGISTER, afe.start_frame().send());
    measure!(ONE_REGISTER, afe.reset_averager().send());
    measure!(NONE, afe.reset().send());
    finish()
}
