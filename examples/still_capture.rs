//! A VSP2265 takes a flash picture behind a mechanical shutter, on its chip model. It does so twice:
//! with the readout just after VD, and late in the field.
//!
//! ```text
//! cargo run --example still_capture
//! ```

use afe_sim::{Bench, Control};
use anyhow::{Context, Result, ensure};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use vsp226x::*;

const FIELD: FieldTiming = FieldTiming::new(640, Nanos::us(100));
const LINE_PIXELS: u16 = 1800;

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

/// The lines for which the mechanical shutter is open: from before the strobe until after it.
const OPEN_LINES: u16 = 220;

type Afe = Driver<Vsp2265, Spi<afe_sim::BenchSpi>>;

/// The firmware. The chip takes its registers at the readout, so each step is timed from one.
fn take_picture(afe: &mut Afe, board: &mut Board) -> Result<()> {
    wait_for_readout(afe, board)?;
    afe.set_config(&FLASH_PICTURE).queue()?;
    afe.start_triggered_still(TrgRole::Both).send()?;

    wait_for_readout(afe, board)?;
    // The chip has taken the strobe for this field, and would fire it again in each one after.
    afe.update(|c| c.strobe_off()).send()?;

    board.set_trg(Level::Low)?;
    afe.report_trg(Level::Low).send()?;
    for _ in 0..OPEN_LINES {
        wait_a_line(afe, board)?;
    }
    board.set_trg(Level::High)?;
    // The first field starts here, and the next VD would end it.
    board.restart_vd();
    afe.report_trg(Level::High).send()?;

    while afe.still_step().is_under_way() {
        wait_a_line(afe, board)?;
    }
    ensure!(afe.still_step() == StillStep::Complete, "the picture was lost");
    Ok(afe.set_config(&PREVIEW).send()?)
}

fn wait_for_readout(afe: &mut Afe, board: &mut Board) -> Result<()> {
    while wait_a_line(afe, board)? != Some(Interrupt::Readout) {}
    Ok(())
}

/// On a board, the two reports are the handlers of the VD and CH1 pins.
fn wait_a_line(afe: &mut Afe, board: &mut Board) -> Result<Option<Interrupt>> {
    let interrupt = board.next_line()?;
    match interrupt {
        Some(Interrupt::Vd) => _ = afe.report_vd().send()?,
        Some(Interrupt::Readout) => _ = afe.report_readout().send()?,
        None => {}
    }
    Ok(interrupt)
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Interrupt {
    Vd,
    Readout,
}

/// A sync generator and the chip model, which tells what it does after each event.
struct Board {
    bench: Bench,
    line: u16,
    readout_line: u16,
}

impl Board {
    fn next_line(&mut self) -> Result<Option<Interrupt>> {
        self.bench.delay().delay_ns(FIELD.line_time().get());
        self.line = (self.line + 1) % FIELD.lines();
        let interrupt = if self.line == 0 {
            self.bench.vd();
            Interrupt::Vd
        } else if self.line == self.readout_line {
            self.bench.chip_mut().sensor_gate();
            Interrupt::Readout
        } else {
            return Ok(None);
        };
        self.show(&format!("{interrupt:?}")).map(|()| Some(interrupt))
    }

    fn restart_vd(&mut self) {
        self.line = 0;
    }

    fn set_trg(&mut self, level: Level) -> Result<()> {
        let moved = self.bench.control(Control::Trg).set_state((level == Level::High).into());
        ensure!(moved.is_ok(), "TRG did not move");
        self.show(&format!("TRG {level:?}"))
    }

    fn show(&self, event: &str) -> Result<()> {
        let mut chip = self.bench.chip_mut();
        ensure!(chip.findings().next().is_none(), "{:?}", chip.findings().collect::<Vec<_>>());
        ensure!(chip.notes().next().is_none(), "{:?}", chip.notes().collect::<Vec<_>>());
        chip.drain_events().for_each(|write| println!("    {write}"));

        let generator = chip.vsp226x().context("the chip has no timing generator")?;
        let subsw = if generator.is_subsw_high() { "high" } else { "low" };
        let flash = generator.strobe_lines().map_or("off".into(), |on| format!("on lines {on:?}"));
        println!("{event}: still {:?}, SUBSW {subsw}, strobe {flash}", generator.still_phase());
        Ok(())
    }
}

fn run(readout_line: u16) -> Result<()> {
    println!("With the readout on line {readout_line}:");
    let mut board = Board { bench: Bench::new(afe_sim::PartId::Vsp2265), line: 0, readout_line };
    board.bench.chip_mut().set_pixel_clock_hz(PREVIEW.pixel_clock().get());
    board.bench.chip_mut().set_line_pixels(LINE_PIXELS);
    board.bench.chip_mut().set_field_lines(FIELD.lines());
    let mut afe = Driver::new(Spi::new(board.bench.spi()), PREVIEW);
    afe.power_up().send()?;
    board.bench.chip_mut().drain_events().for_each(drop);

    take_picture(&mut afe, &mut board)?;
    wait_for_readout(&mut afe, &mut board)?;

    let chip = board.bench.chip();
    let seen = chip.vsp226x().context("the chip has no timing generator")?;
    let counts = (seen.captures(), seen.strobes(), seen.still_readouts());
    ensure!(counts == (1, 1, 2), "captures, flashes and fields read out: {counts:?}");
    Ok(())
}

fn main() -> Result<()> {
    run(2).and_then(|()| run(600))
}

#[test]
fn one_flash_and_two_fields_wherever_the_readout_falls() -> Result<()> {
    (1..FIELD.lines()).try_for_each(run)
}
