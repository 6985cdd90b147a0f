//! A VSP2265: power-up, then gain, exposure, an edge and the drive mode.

use defmt::info;
use vsp226x::*;

const CONFIG: Config<Vsp2265> = checked!(
    Config::builder(Hertz::mhz(24), FieldTiming::new(525, Nanos::us(64)))
        .black_level(Lsb::new(40))
        .build()
);

pub fn run<T: Transport>(transport: T) -> Result<(), Error<T::Error>> {
    let mut afe = Driver::new(transport, CONFIG);
    afe.power_up().send()?;

    afe.set_gain(Gain::from_db(20)).send()?;
    let exposure = afe.set_exposure(Nanos::us(6400)).send()?;
    afe.set_edge_offset(Edge::Shd, Picos::new(-1200)).send()?;
    afe.update(|c| c.drive_mode(DriveMode::MONITOR)).send()?;
    info!("VSP2265: exposure {}, {}", exposure, afe.config());
    Ok(())
}
