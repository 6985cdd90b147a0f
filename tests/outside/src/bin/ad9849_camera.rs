//! An AD9849 behind a Bayer CCD: clamps from the CCD's layout, then white balance on a grey card.

use ad984x::{
    Ad9849, CcdLayout, Config, Driver, FrontEnd, Gain, Hertz, Level, Lsb, Spi, Steering, checked,
};
use afe_sim::{Bench, Chip, PartId};

const CCD: CcdLayout = CcdLayout::new(640, 480, 0..100, Level::High)
    .dummy_pixels(12)
    .black_pixels(2, 40)
    .dummy_lines(10)
    .black_lines(8, 2);

const CONFIG: Config<Ad9849> = checked!(
    Config::builder(Hertz::mhz(24))
        .ccd_layout(CCD)
        .steering(Steering::MosaicSeparate)
        .pxga_gains([Gain::from_db(4); 4])
        .gain(Gain::from_db(20))
        .black_level(Lsb::new(100))
        .build()
);

/// R, Gr, Gb and B of a grey card under warm light, before the PxGA.
const GREY_CARD: [f64; 4] = [900.0, 1000.0, 1000.0, 500.0];

/// The channels' means. The PxGA is -2 dB at code -32, 4 dB at 0 and 10 dB at 31.
fn means(chip: &Chip) -> [u32; 4] {
    std::array::from_fn(|channel| {
        let code = f64::from(chip.active(&format!("pxga gain{channel}")).unwrap());
        let db = 4.0 + 6.0 * if code < 32.0 { code / 31.0 } else { (code - 64.0) / 32.0 };
        (GREY_CARD[channel] * 10_f64.powf(db / 20.0)).round() as u32
    })
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let bench = Bench::new(PartId::Ad9849);
    bench.chip_mut().randomise(1);

    let mut afe = Driver::new(Spi::new(bench.spi()), CONFIG);
    afe.power_up().send()?;
    bench.chip_mut().vd();

    let before = means(&bench.chip());
    afe.white_balance(before).send()?;
    bench.chip_mut().vd();

    let chip = bench.chip();
    let after = means(&chip);
    println!("grey card: {before:?}, balanced: {after:?}");

    // One PxGA step is 6 / 31 dB, or 2.3 %.
    let (low, high) = (after.into_iter().min().unwrap(), after.into_iter().max().unwrap());
    assert!(f64::from(high) / f64::from(low) < 1.023);
    // Mosaic Separate, with the PxGA enabled.
    assert_eq!(chip.active("ctlmode"), Some(0b1001));
    // (20 dB + 0.04 dB) / 0.0354 dB = 566.1
    assert_eq!(chip.active("ccdgain"), Some(566));
    assert_eq!(chip.active("refblack"), Some(100));

    // Both clamps are on the trailing black, which starts at 100 + 12 + 2 + 640.
    let line = chip.line_waveform(200)?;
    assert_eq!(line.trace("HBLK").unwrap().edges(), [100]);
    assert_eq!(line.trace("CLPDM").unwrap().edges(), [754, 794]);
    assert_eq!(line.trace("CLPOB").unwrap().edges(), [754, 794]);

    assert_eq!(chip.never_written().count(), 0);
    assert_eq!(chip.findings().next(), None);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
