//! An AD9849: power-up, a grouped update, an edge moved live, and a gain that is refused.

use ad984x::*;
use defmt::info;

const CONFIG: Config<Ad9849> = checked!(
    Config::builder(Hertz::mhz(24))
        .steering(Steering::MosaicSeparate)
        .pxga_gains([Gain::from_db(10), Gain::from_db(4), Gain::from_db(4), Gain::from_db(-2)])
        .drive(Output::H1, Microamps::ma(21))
        .pulse(Signal::ObClamp, Pulse::active(100..130))
        .build()
);

pub fn run<T: Transport>(transport: T) -> Result<(), Error<T::Error>> {
    let mut afe = Driver::new(transport, CONFIG);
    afe.power_up().send()?;

    afe.update(|c| c.gain(Gain::from_db(24)).black_level(Lsb::new(200))).send()?;
    let shp = afe.set_edge(Edge::Shp, 26).send()?;
    let refusal = afe.set_gain(Gain::from_db(40)).queue();
    info!("AD9849: SHP at {}, 40 dB gives {}, {}", shp, refusal, afe.config());
    Ok(())
}
