//! The VSP2264 and VSP2265.

use afe_sim::{Bench, Chip};
use fastrand::Rng;
use vsp226x::*;

use crate::rig::*;

/// Long enough for the VSP2264's eleventh shutter bit, and short enough for every limit to bind.
const FIELD: FieldTiming = FieldTiming::new(1037, Nanos::new(124_800));
const LINE_PIXELS: u16 = 3120;

const fn builder<P: Vsp226x>() -> Builder<P> {
    Config::builder(P::MAX_PIXEL_CLOCK, FIELD)
}

macro_rules! subject {
    ($part:ident, $settings:expr, $own_edit:ident) => {
        impl Subject for $part {
            type Config = Config<$part>;
            type Driver<T> = Driver<$part, T>;

            const CONFIG: Config<$part> =
                checked!($settings.gain(Gain::from_db(12)).subsw_position(25).build());
            const STREAM: Stream = stream!(<$part as Subject>::CONFIG);
            const GAIN_WAITS_FOR_VD: bool = false;

            fn chip() -> Chip {
                let mut chip = Chip::new(afe_sim::PartId::$part);
                chip.set_pixel_clock_hz($part::MAX_PIXEL_CLOCK.get());
                chip.set_line_pixels(LINE_PIXELS);
                chip.set_field_lines(FIELD.lines());
                chip
            }

            fn driver<T>(transport: T, config: Config<$part>) -> Driver<$part, T> {
                Driver::new(transport, config)
            }

            fn random_change<T>(afe: &mut Driver<$part, T>, rng: &mut Rng) -> Result<(), Invalid> {
                let edit = if rng.bool() { $own_edit } else { shared_edit };
                afe.update(|c| edit(c, rng)).queue()
            }

            fn set_levels<T>(
                afe: &mut Driver<$part, T>,
                gain: u16,
                black: u16,
            ) -> Result<(), Invalid> {
                afe.update(|c| c.gain_code(gain).black_level_code(black)).queue()
            }

            /// A capture takes a sequence of calls, which `still.rs` makes.
            fn command<T>(_: &mut Driver<$part, T>, _: usize) -> Result<Option<Command>, Invalid> {
                Ok(None)
            }

            fn command_in(address: u16, data: u16) -> Option<Command> {
                (address == 0x05 && data & 0b100 != 0).then_some(Command::Still)
            }
        }
    };
}

subject!(Vsp2264, builder().shutter_count(1030).field_index(true), vsp2264_edit);
subject!(Vsp2265, builder().ccd_model(CcdModel::Ccd2B).strobe(300, 8), vsp2265_edit);

/// A line near the end of the field, where the limits are.
fn late_line(rng: &mut Rng) -> u16 {
    rng.u16(930..1045)
}

fn shared_edit<P: Vsp226x>(c: Builder<P>, rng: &mut Rng) -> Builder<P> {
    use Edge::*;
    let edge = rng.choice([H1, H2, RFall, Shp, Shd, Adcck]).unwrap();
    match rng.u8(..7) {
        0 => c.shutter_count(late_line(rng)),
        1 => c.exposure(Nanos::us(rng.u32(..140_000))).drive_mode(DriveMode::FRAME),
        2 => c.subsw_position(late_line(rng)).fast_transfer_delay(rng.u16(..70)),
        3 => c.edge_offset(edge, Picos::new(rng.i32(-6000..8000))),
        4 => {
            c.power_save(rng.choice([PowerSave::Off, PowerSave::Mode1, PowerSave::Mode2]).unwrap())
        }
        5 => c.routing(Clock::SHD, Routing::Monitored).test_pins(TestPins::ShpAndShd),
        _ => c
            .field_select(FieldSelect::Even)
            .long_integration(rng.bool())
            .adc_phase(AdcPhase::Deg270),
    }
}

fn vsp2264_edit(c: Builder<Vsp2264>, rng: &mut Rng) -> Builder<Vsp2264> {
    match rng.u8(..3) {
        0 => c.shutter_count(rng.u16(1010..1040)),
        1 => c.subsw_position(997 - rng.u16(..40)).fast_transfer_delay(rng.u16(..40)),
        _ => c
            .vertical_ob_clamp(rng.bool())
            .continuous_dummy_clamp(rng.bool())
            .field_index(rng.bool()),
    }
}

fn vsp2265_edit(c: Builder<Vsp2265>, rng: &mut Rng) -> Builder<Vsp2265> {
    match rng.u8(..6) {
        0 | 1 => c.strobe(rng.u16(1000..1030), rng.u16(..34)),
        2 => c.zoom(rng.u16(..130) * rng.u16(1..=5)),
        3 => c.zoom_off().strobe_off(),
        4 => c.ccd_model(if rng.bool() { CcdModel::Ccd2A } else { CcdModel::Ccd2B }),
        _ => c.subsw2(Subsw2::High).sub_position(SubPosition::C).drive_mode(DriveMode::X2),
    }
}

fn the_defaults_are_the_models_reset_values<S: Subject<Config = Config<S>> + Vsp226x>() {
    assert_powers_up_to_reset_values::<S>(builder().build().unwrap());
}

fn every_exposure_is_the_time_reported<S: Subject<Config = Config<S>> + Vsp226x>() {
    let bench = Bench::new(S::chip());
    let mut afe = Driver::new(Spi::new(bench.spi()), S::CONFIG);
    for lines in S::CONFIG.exposure_lines_range() {
        let time = afe.set_exposure_lines(lines).send().unwrap();
        assert_no_rule_broken(&bench);
        let seconds = bench.chip().vsp226x().unwrap().integration_seconds().unwrap();
        assert!((seconds * 1e9 - f64::from(time.get())).abs() < 1.0);
    }
}

fn the_chip_has_settled_when_wake_returns<S: Subject>() {
    let (bench, mut afe) = running::<S>(Via::Spi);
    afe.standby().send().unwrap();
    assert_no_rule_broken(&bench);
    afe.wake().send(&mut bench.delay()).unwrap();
    assert_no_rule_broken(&bench);
    assert!(bench.is_settled());
}

for_each_part!(
    @vsp226x
    the_defaults_are_the_models_reset_values
    every_exposure_is_the_time_reported
    the_chip_has_settled_when_wake_returns
);
