//! A VSP2264 goes from preview to a still capture and back.

use afe_sim::{Bench, PartId, StillPhase};
use vsp226x::*;

const FIELD: FieldTiming = FieldTiming::new(1037, Nanos::new(124_800));

const PREVIEW: Config<Vsp2264> = checked!(
    Config::builder(Hertz::mhz(25), FIELD)
        .drive_mode(DriveMode::MONITOR)
        .gain(Gain::from_db(20))
        .exposure(Nanos::ms(30))
        .build()
);

const STILL: Config<Vsp2264> = checked!(
    PREVIEW
        .to_builder()
        .drive_mode(DriveMode::FRAME)
        .gain(Gain::from_db(0))
        .exposure(Nanos::ms(10))
        .subsw_position(40)
        .build()
);

/// Takes one picture, and says whether it is whole.
fn capture<T: Transport>(
    afe: &mut Driver<Vsp2264, T>,
    mut wait_for_vd: impl FnMut(),
) -> Result<bool, Error<T::Error>> {
    // The shutter must be set a field before the capture starts.
    afe.set_config(&STILL).send()?;
    wait_for_vd();
    afe.start_still().send()?;
    while afe.still_step().is_under_way() {
        wait_for_vd();
        afe.report_vd().send()?;
    }
    Ok(afe.still_step() == StillStep::Complete)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let bench = Bench::new(PartId::Vsp2264);
    bench.chip_mut().set_field_lines(FIELD.lines());

    let mut afe = Driver::new(Spi::new(bench.spi()), PREVIEW);
    afe.power_up().send()?;
    bench.chip_mut().vd();

    let mut fields = Vec::new();
    let whole = capture(&mut afe, || {
        let mut chip = bench.chip_mut();
        chip.vd();
        let generator = chip.vsp226x().unwrap();
        fields.push((generator.still_phase(), generator.subsw_line()));
    })?;
    println!("phase and SUBSW line of each field: {fields:?}");

    assert!(whole);
    let expected = [
        (StillPhase::Off, None),
        (StillPhase::FirstField, Some(40)),
        (StillPhase::SecondField, Some(40)),
        (StillPhase::Off, None),
    ];
    assert_eq!(fields, expected);
    // 10 ms / 124.8 µs = 80.1 lines, and the data manual has 0 dB at code 128.
    assert_eq!(bench.chip().vsp226x().unwrap().integration_lines(), Some(80));
    assert_eq!(bench.chip().active("PGA gain"), Some(128));

    afe.set_config(&PREVIEW).send()?;
    bench.chip_mut().vd();

    // 30 ms / 124.8 µs = 240.4 lines, and 20 dB is at code 544.
    let chip = bench.chip();
    assert_eq!(chip.vsp226x().unwrap().integration_lines(), Some(240));
    assert_eq!(chip.active("PGA gain"), Some(0b10_0010_0000));
    assert_eq!(chip.findings().next(), None);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
