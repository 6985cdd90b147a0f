//! A VSP2265 on a NUCLEO-F411RE, over async SPI with DMA. The blue button takes a still picture.

#![no_std]
#![no_main]

use defmt::{info, warn};
use embassy_executor::Spawner;
use embassy_stm32::exti::{self, ExtiInput};
use embassy_stm32::gpio::{self, Pull, Speed};
use embassy_stm32::mode::Async;
use embassy_stm32::{bind_interrupts, dma, interrupt, peripherals, spi, time};
use vsp226x::*;
use {defmt_rtt as _, panic_probe as _};

bind_interrupts!(struct Irqs {
    DMA2_STREAM3 => dma::InterruptHandler<peripherals::DMA2_CH3>;
    EXTI9_5 => exti::InterruptHandler<interrupt::typelevel::EXTI9_5>;
    EXTI15_10 => exti::InterruptHandler<interrupt::typelevel::EXTI15_10>;
});

/// Half the 16 MHz reset clock. Embassy picks the nearest divider, which can be above a limit.
const SPI_CLOCK: Hertz = Hertz::mhz(8);
const _: () = assert!(SPI_CLOCK.get() <= Vsp2265::MAX_SPI_CLOCK.get());

/// Put the VD and HD of your own sync generator here.
const FIELD: FieldTiming = FieldTiming::new(525, Nanos::us(64));

const PREVIEW: Config<Vsp2265> = checked!(
    Config::builder(Hertz::mhz(24), FIELD)
        .drive_mode(DriveMode::MONITOR)
        .gain(Gain::from_db(12))
        .exposure(Nanos::ms(5))
        .build()
);

const STILL: Config<Vsp2265> = checked!(
    PREVIEW
        .to_builder()
        .drive_mode(DriveMode::FRAME)
        .gain(Gain::from_db(0))
        .exposure(Nanos::ms(20))
        .subsw_position(40)
        .build()
);

/// Takes one picture. Every word goes out just after a VD, so that its field is beyond doubt.
async fn capture<T: AsyncTransport>(
    afe: &mut Driver<Vsp2265, T>,
    vd: &mut ExtiInput<'_, Async>,
) -> Result<StillStep, Error<T::Error>> {
    vd.wait_for_rising_edge().await;
    afe.set_config(&STILL).queue()?;
    afe.start_still().send_async().await?;
    finish(afe, vd).await
}

/// Follows the capture under way, if any, to its end, and returns to the preview.
async fn finish<T: AsyncTransport>(
    afe: &mut Driver<Vsp2265, T>,
    vd: &mut ExtiInput<'_, Async>,
) -> Result<StillStep, Error<T::Error>> {
    while afe.still_step().is_under_way() {
        vd.wait_for_rising_edge().await;
        afe.report_vd().send_async().await?;
    }
    afe.set_config(&PREVIEW).send_async().await?;
    Ok(afe.still_step())
}

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = embassy_stm32::init(Default::default());
    let mut vd = ExtiInput::new(p.PA9, p.EXTI9, Pull::Down, Irqs);
    let mut button = ExtiInput::new(p.PC13, p.EXTI13, Pull::Up, Irqs);

    let mut bus_config = spi::Config::default();
    bus_config.mode = spi::MODE_0;
    bus_config.frequency = time::Hertz(SPI_CLOCK.get());
    let bus = spi::Spi::new_txonly(p.SPI1, p.PA5, p.PA7, p.DMA2_CH3, Irqs, bus_config);
    let latch = gpio::Output::new(p.PB6, gpio::Level::High, Speed::Medium);

    let mut afe = Driver::new(LatchedSpi::new(bus, latch), PREVIEW);
    let mut outcome = afe.power_up().send_async().await.map(|()| afe.still_step());
    loop {
        outcome = match outcome {
            Ok(step) => {
                info!("Previewing. The last capture: {}", step);
                button.wait_for_falling_edge().await;
                capture(&mut afe, &mut vd).await
            }
            // The next send aborts the capture and rewrites every register.
            Err(error) => {
                warn!("{}", error);
                finish(&mut afe, &mut vd).await
            }
        };
    }
}
