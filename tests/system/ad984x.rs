//! The AD9848 and AD9849.

use ad984x::*;
use afe_sim::{Bench, Chip};
use fastrand::Rng;

use crate::rig::*;

const CCD: CcdLayout = CcdLayout::new(640, 480, 10..110, Level::Low)
    .dummy_pixels(16)
    .black_pixels(4, 40)
    .dummy_lines(3)
    .black_lines(6, 2);

macro_rules! subject {
    ($part:ident) => {
        impl Subject for $part {
            type Config = Config<$part>;
            type Driver<T> = Driver<$part, T>;

            const CONFIG: Config<$part> = checked!(
                Config::builder($part::MAX_PIXEL_CLOCK)
                    .gain(Gain::from_db(12))
                    .steering(Steering::MosaicSeparate)
                    .ccd_layout(CCD)
                    .build()
            );
            const STREAM: Stream = stream!(<$part as Subject>::CONFIG);
            const GAIN_WAITS_FOR_VD: bool = true;

            fn chip() -> Chip {
                let mut chip = Chip::new(afe_sim::PartId::$part);
                chip.set_pixel_clock_hz($part::MAX_PIXEL_CLOCK.get());
                chip
            }

            fn driver<T>(transport: T, config: Config<$part>) -> Driver<$part, T> {
                Driver::new(transport, config)
            }

            fn random_change<T>(afe: &mut Driver<$part, T>, rng: &mut Rng) -> Result<(), Invalid> {
                random_change(afe, rng)
            }

            fn set_levels<T>(
                afe: &mut Driver<$part, T>,
                gain: u16,
                black: u16,
            ) -> Result<(), Invalid> {
                afe.update(|c| c.gain_code(gain).black_level_code(black)).queue()
            }

            fn command<T>(
                afe: &mut Driver<$part, T>,
                nth: usize,
            ) -> Result<Option<Command>, Invalid> {
                let field = [FieldParity::Odd, FieldParity::Even][nth % 2];
                afe.set_next_field(field).queue().map(|()| Some(Command::NextField))
            }

            fn command_in(address: u16, data: u16) -> Option<Command> {
                match (address, data) {
                    (0x1E, _) => Some(Command::NextField),
                    (0x26, 0) => Some(Command::CoreReset),
                    _ => None,
                }
            }
        }
    };
}

subject!(Ad9848);
subject!(Ad9849);

fn random_change<P: Ad984x, T>(afe: &mut Driver<P, T>, rng: &mut Rng) -> Result<(), Invalid> {
    use Edge::*;
    let edge = rng.choice([H1Rise, H1Fall, RgRise, RgFall, Shp, Shd, DataOut]).unwrap();
    let output = rng.choice([Output::H1, Output::H2, Output::H3, Output::H4, Output::Rg]).unwrap();
    let signal = rng.choice([Signal::ObClamp, Signal::DummyClamp, Signal::PreBlank]).unwrap();
    let mut pixels = || rng.u16(..60)..rng.u16(40..120);
    let (first, second, third) = (pixels(), pixels(), pixels());
    match rng.u8(..10) {
        0 => afe.set_edge(edge, rng.u8(..52)).queue().map(drop),
        1 => afe.set_edge_time(edge, Picos::ns(rng.i32(-2..55))).queue().map(drop),
        2 => afe.set_drive(output, Microamps::ma(rng.u32(..28))).queue().map(drop),
        3 => afe.white_balance([(); 4].map(|()| rng.u32(..900))).queue().map(drop),
        4 => afe.update(|c| c.edge(Shp, rng.u8(..48)).edge(Shd, rng.u8(..48))).queue(),
        5 => afe.set_edge([Shp, Shd][rng.usize(..2)], rng.u8(..48)).queue().map(drop),
        6 => afe
            .update(|c| c.update_line(rng.u16(..5000)).pulse_external(signal, Polarity::ActiveHigh))
            .queue(),
        7 => afe
            .update(|c| c.blanking(Blanking::new(first, Level::High)).gain_code(rng.u16(..1100)))
            .queue(),
        8 => afe
            .update(|c| {
                c.gain_code(rng.u16(..999))
                    .edge(DataOut, rng.u8(..48))
                    .dc_restore_in_blanking(rng.bool())
            })
            .queue(),
        _ => {
            let regions = [(0, Pulse::active(second)), (rng.u16(..9), Pulse::active(third))];
            afe.update(|c| c.pulse_regions(signal, &regions)).queue()
        }
    }
}

#[test]
fn a_grouped_update_reaches_one_field_wherever_vd_falls() {
    let (bench, afe) = running::<Ad9849>(Via::Spi);
    let mut afe = Driver::new(Via::Spi.wires(&bench, 1), afe.config());
    afe.power_up().send().unwrap();
    let state =
        || ["ccdgain", "refblack", "pxga gain3"].map(|name| bench.chip().active(name).unwrap());
    let old = state();

    afe.update(|c| c.gain_code(999).black_level_code(77).pxga_codes([0, 0, 0, 5])).queue().unwrap();
    while afe.poll().is_err() {
        bench.chip_mut().vd();
        assert_eq!(state(), old);
    }
    bench.chip_mut().vd();
    assert_eq!(state(), [999, 77, 5]);
}

#[test]
fn the_defaults_are_the_models_reset_values() {
    let bench = Bench::new(afe_sim::PartId::Ad9848);
    let config = Config::<Ad9848>::builder(Hertz::mhz(20)).build().unwrap();
    Driver::new(Spi::new(bench.spi()), config).power_up().send().unwrap();
    assert_no_rule_broken(&bench);
    let chip = bench.chip();
    let changed: Vec<_> = (chip.registers().iter())
        .filter(|register| chip.active(register.name()) != register.reset_value())
        .map(|register| (register.name(), chip.active(register.name()).unwrap()))
        .collect();
    assert_eq!(changed, [("oprmode", 0x10), ("out_cont", 1), ("tgcore_rstb", 1)]);
}

#[test]
fn a_ccd_layout_clamps_and_blanks_the_right_pixels() {
    let (bench, _) = running::<Ad9849>(Via::Spi);
    bench.chip_mut().set_line_pixels(800);
    let edges = |line, name| {
        bench.chip().line_waveform(line).unwrap().trace(name).unwrap().edges().to_vec()
    };

    // Dummy pixels at 110, black at 126, active at 130, and black again from 770 round to 10.
    assert_eq!(edges(100, "HBLK"), [10, 110]);
    assert_eq!(edges(100, "PBLK"), [10, 110]);
    assert_eq!(edges(100, "CLPDM"), [770]);
    assert_eq!(edges(100, "CLPOB"), [770]);
    // Dummy lines at 0, black at 3, active at 9, and nothing from 491.
    let clamp_starts = [2, 3, 8, 9, 490, 491].map(|line| edges(line, "CLPOB").first().copied());
    assert_eq!(clamp_starts, [None, Some(126), Some(126), Some(770), Some(770), None]);
}
