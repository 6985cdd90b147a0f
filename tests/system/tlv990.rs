//! The TLV990-40.

use afe_sim::{Chip, Control, Fault, Moment};
use fastrand::Rng;
use tlv990::OffsetCorrection::{Automatic, FineOnly, Manual};
use tlv990::*;

use crate::rig::*;

impl Subject for Tlv990 {
    type Config = Config;
    type Driver<T> = Driver<T>;

    const CONFIG: Config = checked!(
        Config::builder(Tlv990::MAX_PIXEL_CLOCK)
            .gain(Gain::from_db(12))
            .offset_correction(FineOnly { coarse: -7 })
            .ob_pixels(48)
            .user_dac_code(UserDac::Dac2, 99)
            .build()
    );
    const STREAM: Stream = stream!(<Tlv990 as Subject>::CONFIG);
    const GAIN_WAITS_FOR_VD: bool = false;

    fn chip() -> Chip {
        let mut chip = Chip::new(afe_sim::PartId::Tlv990);
        chip.set_pixel_clock_hz(Tlv990::MAX_PIXEL_CLOCK.get());
        chip
    }

    fn driver<T>(transport: T, config: Config) -> Driver<T> {
        Driver::new(transport, config)
    }

    fn random_change<T>(afe: &mut Driver<T>, rng: &mut Rng) -> Result<(), Invalid> {
        let edge = rng.choice([Edge::Adcclk, Edge::Sr, Edge::Sv]).unwrap();
        let (output, supply) = (Millivolts::new(rng.u32(..3500)), Millivolts::new(3000));
        match rng.u8(..6) {
            0 => afe.set_edge_offset(edge, Picos::new(rng.i32(-500..11_000))).queue().map(drop),
            1 => afe.set_user_dac(UserDac::Dac1, output, supply).queue().map(drop),
            2 => {
                afe.update(|c| c.ob_pixels(rng.u16(..9)).filter_divisor(1 << rng.u8(..10))).queue()
            }
            _ => afe.set_offset_correction(random_correction(rng)).queue(),
        }
    }

    fn set_levels<T>(afe: &mut Driver<T>, gain: u16, black: u16) -> Result<(), Invalid> {
        afe.update(|c| c.gain_code(gain).black_level_code(black)).queue()
    }

    fn command<T>(afe: &mut Driver<T>, nth: usize) -> Result<Option<Command>, Invalid> {
        let (change, command) = match nth % 3 {
            0 => (afe.reset(), Command::SystemReset),
            1 => (afe.reset_averager(), Command::AveragerReset),
            _ => (afe.start_frame(), Command::StartFrame),
        };
        change.queue().map(|()| Some(command))
    }

    fn command_in(address: u16, data: u16) -> Option<Command> {
        match address {
            0x0 if data & 0b01 != 0 => Some(Command::SystemReset),
            0x0 if data & 0b10 != 0 => Some(Command::AveragerReset),
            0xA if data & 0x200 != 0 => Some(Command::StartFrame),
            _ => None,
        }
    }
}

/// Few values, so that a DAC often returns to the one that its register holds.
fn random_correction(rng: &mut Rng) -> OffsetCorrection {
    let [coarse, fine] = [(); 2].map(|()| rng.choice([-255, 0, 12]).unwrap());
    rng.choice([Automatic, FineOnly { coarse }, Manual { coarse, fine }]).unwrap()
}

#[test]
fn the_defaults_are_the_models_reset_values_but_for_the_filter_weight() {
    let as_printed = Config::builder(Hertz::mhz(20)).filter_divisor(1);
    assert_powers_up_to_reset_values::<Tlv990>(as_printed.build().unwrap());
}

#[test]
fn the_dacs_take_their_values_whatever_is_queued_between_polls() {
    let rng = &mut Rng::with_seed(1);
    let (bench, mut afe) = running::<Tlv990>(Via::Spi);
    for _ in 0..3000 {
        _ = Tlv990::random_change(&mut afe, rng);
        if rng.u8(..3) == 0 {
            Tlv990::command(&mut afe, rng.usize(..)).unwrap();
        }
        if (0..rng.u8(..20)).any(|_| afe.poll().is_ok()) {
            assert_no_rule_broken(&bench);
            let expected = match afe.config().offset_correction() {
                FineOnly { coarse } => (Some(coarse), None),
                Manual { coarse, fine } => (Some(coarse), Some(fine)),
                _ => (None, None),
            };
            let chip = bench.chip();
            let dacs = chip.tlv990().unwrap();
            assert_eq!((dacs.coarse_offset(), dacs.fine_offset()), expected);
        }
    }
}

#[test]
fn each_command_acts_once_wherever_the_bus_fails() {
    // A reset is 15 frames, and each of the other two is 2.
    for skip in 0..19 {
        let (bench, mut afe) = running::<Tlv990>(Via::Spi);
        afe.start_frame().queue().unwrap();
        afe.reset_averager().queue().unwrap();
        bench.inject(skip, Fault::Fail(Moment::After));
        afe.reset().send().unwrap_err();
        afe.flush().send().unwrap();
        afe.power_up().send().unwrap();
        assert_holds::<Tlv990>(&bench, Tlv990::CONFIG);

        let chip = bench.chip();
        let seen = chip.tlv990().unwrap();
        assert_eq!([seen.system_resets(), seen.averager_resets(), seen.frame_starts()], [1; 3]);
    }
}

#[test]
fn the_data_pins_give_back_a_manual_offset() {
    let (bench, mut afe) = running::<Tlv990>(Via::Spi);
    afe.set_offset_correction(Manual { coarse: -200, fine: 31 }).send().unwrap();
    for (output, value) in [(OutputMux::CoarseDac, -200), (OutputMux::FineDac, 31)] {
        afe.update(|c| c.output_mux(output)).send().unwrap();
        let pins = bench.chip().digitise(0.0).unwrap();
        assert_eq!(DacReading::decode(pins).unwrap().value(), value);
    }
}

#[test]
fn the_reset_and_standby_pins() {
    let (bench, mut afe) = running::<Tlv990>(Via::Spi);
    let in_reset = afe.hold_reset(bench.control(Control::Reset)).unwrap();
    assert_eq!(bench.chip().gain_db(), Some(0.0));
    in_reset.release().unwrap().send().unwrap();

    let mut pin = StandbyPin::new(bench.control(Control::Stby));
    pin.standby().unwrap();
    assert!(!bench.chip().is_awake());
    pin.wake().unwrap();
    assert!(bench.chip().is_awake());
    assert_holds::<Tlv990>(&bench, Tlv990::CONFIG);
}

#[test]
fn bit_bang_suits_both_levels_of_sckp() {
    for (sckp, idle) in [(true, Level::Low), (false, Level::High)] {
        let bench = warm_bench::<Tlv990>(1);
        bench.chip_mut().set_control(Control::Sckp, sckp);
        let pins = BitBang::new(bench.sck(), bench.sdata(), bench.sl(), bench.delay());
        Driver::new(pins.with_idle_clock(idle), Tlv990::CONFIG).power_up().send().unwrap();
        assert_eq!(bench.pins().sck, idle == Level::High);
        assert_no_rule_broken(&bench);
        assert_holds::<Tlv990>(&bench, Tlv990::CONFIG);
    }
}
