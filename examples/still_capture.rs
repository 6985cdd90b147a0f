//! A VSP2265 takes a flash picture behind a mechanical shutter, on its chip model.
//!
//! ```text
//! cargo run --example still_capture
//! ```

use afe_sim::{Bench, Control};
use anyhow::{Context, Result, ensure};
use vsp226x::*;

const FIELD: FieldTiming = FieldTiming::new(640, Nanos::us(100));

const PREVIEW: Config<Vsp2265> = checked!(
    Config::builder(Hertz::mhz(18), FIELD)
        .ccd_model(CcdModel::Ccd2A)
        .drive_mode(DriveMode::MONITOR)
        .exposure(Nanos::ms(10))
        .build()
);

const FLASH_PICTURE: Config<Vsp2265> = checked!(
    PREVIEW
        .to_builder()
        .drive_mode(DriveMode::FRAME)
        .strobe(200, 10)
        // The mechanical shutter takes 3 ms to close after TRG rises.
        .subsw_position(30)
        .fast_transfer_delay(2)
        .build()
);

/// The firmware. On a board, `Board`'s calls would be the VD interrupt and a GPIO.
fn take_picture(
    afe: &mut Driver<Vsp2265, Spi<afe_sim::BenchSpi>>,
    board: &mut Board,
) -> Result<()> {
    board.wait_for_vd()?;
    afe.set_config(&FLASH_PICTURE).queue()?;
    afe.start_triggered_still(TrgRole::Both).send()?;

    board.wait_for_vd()?;
    afe.report_vd().send()?;
    // The chip has taken the strobe for this field, and would fire it again in each one after.
    afe.update(|c| c.strobe_off()).send()?;

    // The mechanical shutter is open from before the strobe until after it.
    for level in [Level::Low, Level::High] {
        board.set_trg(level)?;
        afe.report_trg(level).send()?;
    }

    while afe.still_step().is_under_way() {
        board.wait_for_vd()?;
        afe.report_vd().send()?;
    }
    ensure!(afe.still_step() == StillStep::Complete, "the picture was lost");
    Ok(afe.set_config(&PREVIEW).send()?)
}

/// The chip model, which tells what it does after each event.
struct Board {
    bench: Bench,
    flashes: u32,
}

impl Board {
    fn wait_for_vd(&mut self) -> Result<()> {
        self.bench.chip_mut().vd();
        self.flashes += u32::from(self.show("VD")?);
        Ok(())
    }

    fn set_trg(&mut self, level: Level) -> Result<()> {
        self.bench.chip_mut().set_control(Control::Trg, level == Level::High);
        self.show(&format!("TRG {level:?}")).map(drop)
    }

    /// Returns whether the strobe fires in this field.
    fn show(&self, event: &str) -> Result<bool> {
        let mut chip = self.bench.chip_mut();
        ensure!(chip.findings().next().is_none(), "{:?}", chip.findings().collect::<Vec<_>>());
        chip.drain_events().for_each(|write| println!("    {write}"));

        let generator = chip.vsp226x().context("the chip has no timing generator")?;
        let subsw = if generator.is_subsw_high() { "high" } else { "low" };
        let strobe = generator.strobe_lines();
        let flash = strobe.as_ref().map_or("off".into(), |lines| format!("on lines {lines:?}"));
        println!("{event}: still {:?}, SUBSW {subsw}, strobe {flash}", generator.still_phase());
        Ok(strobe.is_some())
    }
}

fn main() -> Result<()> {
    let mut board = Board { bench: Bench::new(afe_sim::PartId::Vsp2265), flashes: 0 };
    board.bench.chip_mut().set_field_lines(FIELD.lines());
    let mut afe = Driver::new(Spi::new(board.bench.spi()), PREVIEW);
    afe.power_up().send()?;

    take_picture(&mut afe, &mut board)?;
    board.wait_for_vd()?;
    ensure!(board.flashes == 1, "the strobe fired {} times", board.flashes);
    Ok(())
}

#[test]
fn the_capture_completes_with_one_flash() -> Result<()> {
    main()
}
