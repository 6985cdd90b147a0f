//! RTSY, RTOB and SOF.

use tlv990::*;

use crate::bus::*;

const RTSY: Word = (0x0, 0b01);
const RTOB: Word = (0x0, 0b10);
const SOF: Word = (0xA, 0b10_0000_0111);

#[test]
fn a_command_is_its_bit_set_and_then_clear_among_the_wanted_bits() {
    assert_sends(&[(0x0, 0b100), (0x0, 0b110), (0x0, 0b100)], |afe| {
        afe.update(|c| c.sampling_polarity(Polarity::ActiveHigh)).queue().unwrap();
        afe.reset_averager().send().unwrap();
    });
    assert_sends(&[SOF, (0xA, 7), SOF, (0xA, 7)], |afe| {
        afe.start_frame().send().unwrap();
        afe.start_frame().send().unwrap();
    });
}

#[test]
fn queued_commands_leave_the_driver_out_of_step_until_they_are_sent() {
    type Command = fn(&mut Afe) -> Change<'_, Afe>;
    let reset = [&[RTSY], &RESET_VALUES[..]].concat();
    let commands: [(Command, &[Word]); 3] = [
        (Afe::reset, &reset),
        (Afe::reset_averager, &[RTOB, (0x0, 0)]),
        (Afe::start_frame, &[SOF, (0xA, 7)]),
    ];
    for (command, words) in commands {
        assert_sends(words, |afe| {
            command(afe).queue().unwrap();
            for _ in words {
                assert!(!afe.is_synced());
                _ = afe.poll();
            }
            assert_eq!((afe.is_synced(), afe.config()), (true, CONFIG));
        });
    }
}

#[test]
fn a_reset_goes_first_and_the_other_commands_last() {
    let mut words = [&[RTSY], &RESET_VALUES[..], &[RTOB, (0x0, 0), SOF, (0xA, 7)]].concat();
    words[2] = (0x1, 9);
    assert_sends(&words, |afe| {
        afe.start_frame().queue().unwrap();
        afe.reset_averager().queue().unwrap();
        afe.set_gain_code(9).queue().unwrap();
        afe.reset().send().unwrap();
    });
}

#[test]
fn rtsy_always_makes_a_rising_edge() {
    assert_sends(&[&[RTSY, (0x0, 0), RTSY], &RESET_VALUES[..]].concat(), |afe| {
        afe.reset().queue().unwrap();
        _ = afe.poll();
        afe.reset().send().unwrap();
    });
}

/// Counts the frames with a command bit, and fails the first of them.
struct FailsOnCommand(u32);

impl Transport for FailsOnCommand {
    type Error = ();

    fn send(&mut self, frame: Frame<'_>) -> Result<(), ()> {
        let is_command = matches!(frame.bytes(), [0x00, 1 | 2] | [0x2A, _]);
        self.0 += u32::from(is_command);
        if is_command && self.0 == 1 { Err(()) } else { Ok(()) }
    }
}

#[test]
fn a_recovery_never_repeats_a_command() {
    for command in [Driver::reset, Driver::reset_averager, Driver::start_frame] {
        let mut afe = Driver::new(FailsOnCommand(0), CONFIG);
        assert_eq!(command(&mut afe).send(), Err(Error::Bus(())));
        afe.flush().send().unwrap();
        afe.power_up().send().unwrap();
        assert_eq!(afe.release().0, 1);
    }
}

#[test]
fn a_raw_write_cannot_put_a_command_in_the_shadow() {
    assert_sends(&[], |afe| {
        for (address, data) in [RTSY, RTOB, SOF] {
            let error = afe.write_register(address.into(), data).queue().unwrap_err();
            assert!(error.to_string().ends_with("are commands, which have calls of their own"));
        }
    });
}
