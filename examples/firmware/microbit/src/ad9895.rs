//! An AD9895: every register of the shipped map and of its assumed front end.
//!
//! That is not enough for a picture. Add the rest of the addresses from your datasheet.

use ad989x::*;
use defmt::info;

static MAP: Map = checked!(Map::assuming_ad9848_front_end(&[]));

const CONFIG: Config<Ad9895> = checked!(
    Config::builder(Hertz::mhz(24), &MAP)
        .gain(Gain::from_db(6))
        .black_level(Lsb::new(128))
        .edge(Edge::DataOut, 5)
        .output_delay(OutputDelay::Ns4)
        .data_clock_fixed(false)
        .clock_divided(false)
        .sync_polarity_bit(Level::Low)
        .sync_suspends_clocks(true)
        .drive(Output::H1, Microamps::ma(14))
        .drive(Output::H2, Microamps::ma(14))
        .drive(Output::H3, Microamps::ma(14))
        .drive(Output::H4, Microamps::ma(14))
        .drive(Output::Rg, Microamps::ma(14))
        .build()
);

pub fn run<T: Transport>(transport: T) -> Result<(), Error<T::Error>> {
    let mut afe = Driver::new(transport, CONFIG);
    afe.power_up().send()?;

    let gain = afe.set_gain(Gain::from_db(21)).send()?;
    afe.set_drive(Output::Rg, Microamps::ma(7)).send()?;
    let refusal = afe.set_edge(Edge::RgRise, 0).queue();
    info!("AD9895: gain {}, RG's edge gives {}, {}", gain, refusal, MAP);
    Ok(())
}
