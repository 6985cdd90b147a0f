//! The offset DACs.

use tlv990::OffsetCorrection::*;
use tlv990::*;

use crate::bus::*;

const ACD: u16 = 1 << 6;
const AFD: u16 = 1 << 5;
const MINUS: u16 = 1 << 8;

fn assert_walk_sends(words: &[Word], modes: &[OffsetCorrection]) {
    assert_sends(words, |afe| {
        for &mode in modes {
            afe.set_offset_correction(mode).send().unwrap();
            assert_eq!(afe.config().offset_correction(), mode);
        }
    });
}

#[test]
fn the_mode_goes_first_and_values_are_sign_and_magnitude() {
    assert_walk_sends(
        &[(0x0, ACD + AFD), (0x4, MINUS + 255), (0x5, 255), (0x5, MINUS + 1)],
        &[Manual { coarse: -255, fine: 255 }, Manual { coarse: -255, fine: -1 }],
    );
}

#[test]
fn a_dac_that_leaves_the_automatic_mode_is_written_even_if_unchanged() {
    let manual = Manual { coarse: 3, fine: 0 };
    assert_walk_sends(
        &[
            (0x0, ACD),
            (0x4, 3),
            (0x0, ACD + AFD),
            (0x5, 0),
            (0x0, 0),
            (0x0, ACD + AFD),
            (0x4, 3),
            (0x5, 0),
        ],
        &[FineOnly { coarse: 3 }, manual, Automatic, manual],
    );
    // AFD alone stops both calibrations.
    assert_sends(&[(0x0, AFD), (0x4, 0), (0x5, 0)], |afe| {
        afe.write_register(0x0, AFD).send().unwrap();
        assert_eq!(afe.config().offset_correction(), Manual { coarse: 0, fine: 0 });
    });
}

#[test]
fn a_value_is_at_most_255_either_way() {
    for value in [i16::MIN, -256, 256, i16::MAX] {
        let refusal = |mode| refusal(builder().offset_correction(mode));
        assert_eq!(
            refusal(FineOnly { coarse: value }),
            format!("coarse offset is {value}; allowed: -255 to 255")
        );
        assert!(refusal(Manual { coarse: 0, fine: value }).starts_with("fine offset"));
    }
}

fn split(gain_code: u16, offset: i32) -> Result<OffsetCorrection, Invalid> {
    builder().gain_code(gain_code).build().unwrap().split_offset(offset)
}

#[test]
fn the_fine_dac_alone_takes_up_to_255() {
    for fine in [-255, 0, 255] {
        assert_eq!(split(0, fine.into()), Ok(Manual { coarse: 0, fine }));
    }
    // At 0 dB a coarse step is 4 LSB.
    assert_eq!(split(0, 256), Ok(Manual { coarse: 64, fine: 0 }));
    assert_eq!(split(0, -259), Ok(Manual { coarse: -65, fine: 1 }));
    assert_eq!(split(0, 1275), Ok(Manual { coarse: 255, fine: 255 }));
    for offset in [i32::MIN, -1276, 1276, i32::MAX] {
        assert_eq!(split(0, offset).unwrap_err().allowed(), Some(-1275..=1275));
    }
}

/// The datasheet's own example, 8 LSB a step at 6 dB, uses an n of 4 where its table has 1.
#[test]
fn a_coarse_step_is_the_linear_gain_times_the_tables_n() {
    for (gain_code, n) in [(63, 4.0), (64, 1.5), (95, 1.5), (96, 1.0), (133, 1.0), (767, 1.0)] {
        let step = n * 10_f64.powf(f64::from(gain_code) * 0.045 / 20.0);
        let reach = (255.0 * step).round() as i32 + 255;
        assert!(split(gain_code, reach + 1).is_err());
        for offset in (256..reach).step_by(7).chain([reach, -reach]) {
            let Ok(Manual { coarse, fine }) = split(gain_code, offset) else { panic!("{offset}") };
            let error = f64::from(coarse) * step + f64::from(fine) - f64::from(offset);
            assert!(error.abs() < 0.51, "{offset} at code {gain_code}");
            assert!(f64::from(fine.abs()) < step / 2.0 + 1.0 || coarse.abs() == 255);
            assert!(coarse.abs() <= 255 && fine.abs() <= 255);
        }
    }
}

#[test]
fn the_data_pins_carry_a_flag_a_sign_and_a_value() {
    let read =
        |pins| DacReading::decode(pins).map(|reading| (reading.correcting(), reading.value()));
    assert_eq!(read(0b00_1111_1111), Ok((OffsetDac::Coarse, 255)));
    assert_eq!(read(0b01_0000_0000), Ok((OffsetDac::Coarse, 0)));
    assert_eq!(read(0b10_0000_0101), Ok((OffsetDac::Fine, 5)));
    assert_eq!(read(0b11_1111_1111), Ok((OffsetDac::Fine, -255)));
    assert!(read(1024).is_err() && read(u16::MAX).is_err());
}
