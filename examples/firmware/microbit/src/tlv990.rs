//! A TLV990-40: power-up, then a gain and a command, polled out a frame at a time.

use defmt::info;
use tlv990::*;

const CONFIG: Config =
    checked!(Config::builder(Hertz::mhz(40)).black_level(Lsb::new(32)).ob_pixels(16).build());

pub fn run<T: Transport>(transport: T) -> Result<(), Error<T::Error>> {
    let mut afe = Driver::new(transport, CONFIG);
    afe.power_up().send()?;

    let gain = afe.set_gain(Gain::from_db(18)).queue()?;
    afe.start_frame().queue()?;
    nb::block!(afe.poll())?;
    info!("TLV990-40: gain {}, {}", gain, afe.config());
    Ok(())
}
