//! Powers an AD9849 up from a Linux board, then sets each gain that arrives on standard input.

use std::io;

use ad984x::*;
use anyhow::{Context, Result};
use linux_embedded_hal::SpidevDevice;
use linux_embedded_hal::spidev::{SpiModeFlags, SpidevOptions};

const CONFIG: Config<Ad9849> = checked!(
    Config::builder(Hertz::mhz(24))
        .gain(Gain::from_db(12))
        .pulse(Signal::ObClamp, Pulse::active(14..43))
        .build()
);

fn open(path: &str) -> Result<SpidevDevice> {
    let mut device = SpidevDevice::open(path)?;
    device.configure(
        SpidevOptions::new()
            .mode(SpiModeFlags::SPI_MODE_0)
            .bits_per_word(8)
            .max_speed_hz(Ad9849::MAX_SPI_CLOCK.get()),
    )?;
    Ok(device)
}

fn main() -> Result<()> {
    let path = std::env::args().nth(1).context("usage: linux-afe /dev/spidevB.C")?;
    let device = open(&path).with_context(|| format!("cannot set {path} up for SPI"))?;

    let mut afe = Driver::new(Spi::new(device), CONFIG);
    afe.power_up().send()?;
    println!("Powered up at {}. Enter a gain in dB on each line.", afe.gain()?);

    for line in io::stdin().lines() {
        // After a refusal or a bus error the driver is fit for the next line.
        match line?.parse().map_err(Error::from).and_then(|gain| afe.set_gain(gain).send()) {
            Ok(achieved) => println!("{achieved}"),
            Err(error) => eprintln!("{error}"),
        }
    }
    Ok(())
}
