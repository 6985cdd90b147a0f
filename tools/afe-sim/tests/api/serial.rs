//! Frames and their timing, pin by pin.

use afe_sim::{Chip, FindingKind, NoteKind, PartId, Pins};

use crate::support::{CLEAN, burst, findings, notes, verdict, writes};

/// A sender's intervals in nanoseconds. The default just meets the AD9848's table.
#[derive(Clone, Copy)]
struct Pace {
    latch_setup: u64,
    data_setup: u64,
    data_hold: u64,
    period: u64,
    latch_hold: u64,
}

const TIGHT: Pace =
    Pace { latch_setup: 10, data_setup: 10, data_hold: 10, period: 100, latch_hold: 10 };

/// The pin levels of one frame, by time. Data is valid only around the rising edge.
fn samples(bits: &[bool], pace: Pace) -> Vec<(u64, Pins)> {
    type Line = fn(&mut Pins) -> &mut bool;
    let (sck, sdata, sl): (Line, Line, Line) = (|p| &mut p.sck, |p| &mut p.sdata, |p| &mut p.sl);
    let mut changes = vec![(0, sl, true), (1000 - pace.latch_setup, sl, false)];
    let mut rise = 1000;
    for &bit in bits {
        changes.push((rise - pace.data_setup, sdata, bit));
        changes.extend([(rise, sck, true), (rise + 50, sck, false)]);
        changes.push((rise + pace.data_hold, sdata, !bit));
        rise += pace.period;
    }
    changes.push((rise - pace.period + pace.latch_hold, sl, true));
    changes.sort_by_key(|&(time, ..)| time);
    let mut pins = Pins::IDLE;
    let apply = |(ns, line, level): (u64, Line, bool)| {
        *line(&mut pins) = level;
        (ns * 1000, pins)
    };
    changes.into_iter().map(apply).collect()
}

fn fed(part: PartId, samples: &[(u64, Pins)]) -> Chip {
    let mut chip = Chip::new(part);
    for &(time, pins) in samples {
        chip.pins(time, pins);
    }
    chip
}

fn send(chip: &mut Chip, bits: &[bool]) {
    for (_, pins) in samples(bits, TIGHT) {
        chip.pins_untimed(pins);
    }
}

fn after(part: PartId, frames: &[Vec<bool>]) -> Chip {
    let mut chip = Chip::new(part);
    for frame in frames {
        send(&mut chip, frame);
    }
    chip.finish();
    chip
}

fn padded(mut bits: Vec<bool>) -> Vec<bool> {
    bits.resize(bits.len().next_multiple_of(8), false);
    bits
}

#[test]
fn address_then_data_each_lsb_first() {
    let bits = |text: &str| text.bytes().filter(|&c| c != b' ').map(|c| c == b'1').collect();
    let chip = after(PartId::Ad9848, &[bits("11100000 101100")]);
    assert_eq!(writes(&chip), [(0x07, 0x0D)]);
    let chip = after(PartId::Ad9891, &[bits("1000011100 110000 001000")]);
    assert_eq!(writes(&chip), [(0x0E1, 3), (0x0E2, 4)]);
    assert_eq!((chip.clocks(), chip.frames()), (22, 1));
}

#[test]
fn the_tables_minima_pass_and_a_nanosecond_less_does_not() {
    let bits = burst(8, 0x07, &[0x15]);
    let mut chip = fed(PartId::Ad9849, &samples(&bits, TIGHT));
    assert_eq!(verdict(&mut chip), CLEAN);
    assert_eq!(chip.writes().next().unwrap().time_ps(), Some(2_300_000));

    for (pace, message) in [
        (
            Pace { latch_setup: 9, ..TIGHT },
            "latch-to-clock setup time is 9 ns; the minimum is 10 ns",
        ),
        (Pace { data_setup: 9, ..TIGHT }, "data setup time is 9 ns; the minimum is 10 ns"),
        (Pace { data_hold: 9, ..TIGHT }, "data hold time is 9 ns; the minimum is 10 ns"),
        (Pace { period: 99, ..TIGHT }, "clock period is 99 ns; the minimum is 100 ns"),
        (Pace { latch_hold: 9, ..TIGHT }, "clock-to-latch hold time is 9 ns; the minimum is 10 ns"),
    ] {
        let mut chip = fed(PartId::Ad9849, &samples(&bits, pace));
        assert_eq!(verdict(&mut chip), [message]);
        assert_eq!(writes(&chip), [(0x07, 0x15)]);
    }
}

#[test]
fn timing_is_judged_no_finer_than_the_resolution() {
    for (resolution_ns, expected) in [(20, &[][..]), (19, &[FindingKind::Timing])] {
        let mut chip = Chip::new(PartId::Ad9849);
        chip.set_resolution_ps(resolution_ns * 1000);
        for (time, pins) in samples(&burst(8, 0x07, &[1]), Pace { period: 80, ..TIGHT }) {
            chip.pins(time, pins);
        }
        assert_eq!(findings(&chip), expected);
    }
}

#[test]
fn a_capture_may_start_anywhere_in_a_frame() {
    let samples = samples(&burst(8, 0x07, &[1, 2, 3, 4]), TIGHT);
    for start in 1..samples.len() - 8 {
        let mut chip = fed(PartId::Ad9848, &samples[start..]);
        // The low half of this register may have been in the frame that was missed.
        send(&mut chip, &burst(8, 0x03, &[1]));
        assert_eq!(verdict(&mut chip), CLEAN);
        assert_eq!(notes(&chip), [NoteKind::StartedMidFrame]);
        assert_eq!(writes(&chip), [(0x03, 1)]);
    }
}

#[test]
fn a_capture_may_end_in_a_frame() {
    let mut samples = samples(&burst(8, 0x02, &[1, 2]), TIGHT);
    samples.truncate(samples.len() - 10);
    let mut chip = fed(PartId::Ad9848, &samples);
    assert_eq!(verdict(&mut chip), CLEAN);
    assert_eq!(notes(&chip), [NoteKind::EndedMidFrame]);
    assert_eq!(writes(&chip), [(0x02, 1)]);
}

#[test]
fn a_latch_pulse_without_clocks_is_nothing() {
    let mut chip = Chip::new(PartId::Ad9848);
    for (time, sl) in [false, true, false, true].into_iter().enumerate() {
        chip.pins(time as u64, Pins { sl, ..Pins::IDLE });
    }
    chip.finish();
    assert!(chip.events().is_empty());
    assert_eq!(chip.frames(), 0);
}

#[test]
fn a_word_that_is_cut_short_changes_nothing() {
    let bits = burst(8, 0x07, &[1, 2]);
    for (length, written) in [(13, 0), (8, 0), (19, 1)] {
        let chip = after(PartId::Ad9848, &[bits[..length].to_vec()]);
        assert_eq!(findings(&chip), [FindingKind::ShortFrame]);
        assert_eq!(writes(&chip).len(), written);
    }
}

#[test]
fn padding_under_six_bits_is_dropped() {
    for words in [&[1][..], &[1, 2], &[1, 2, 3, 4]] {
        let chip = after(PartId::Ad9848, &[padded(burst(8, 0x07, words))]);
        assert_eq!(chip.events().len(), words.len());
    }
}

#[test]
fn padding_that_cannot_have_been_meant_is_a_finding() {
    let chip = after(PartId::Ad9848, &[padded(burst(8, 0x08, &[1, 2, 3]))]);
    assert_eq!(findings(&chip), [FindingKind::ReservedAddress, FindingKind::Padding]);
    let chip = after(PartId::Ad9848, &[padded(burst(8, 0x64, &[1, 0, 1]))]);
    assert_eq!(findings(&chip), [FindingKind::Padding]);
}

#[test]
fn padding_that_looks_like_a_write_is_a_note() {
    let chip = after(PartId::Ad9848, &[padded(burst(8, 0xE8, &[1, 2, 3]))]);
    assert_eq!(chip.active("h4drv"), Some(0));
    assert_eq!((findings(&chip), notes(&chip)), (vec![], vec![NoteKind::PossiblePadding]));

    let chip = after(PartId::Ad9891, &[padded(burst(10, 0x0E1, &[1, 2, 3, 4]))]);
    assert_eq!(chip.pending_word(0x0E5), Some(0));
    assert_eq!((findings(&chip), notes(&chip)), (vec![], vec![NoteKind::PossiblePadding]));
}

#[test]
fn whole_bytes_that_end_in_a_meant_zero_are_clean() {
    let release = [burst(8, 0x19, &[1]), burst(8, 0x16, &[1, 0, 0, 0])];
    let split_pair = [burst(8, 0x64, &[1, 0, 1, 0]), burst(8, 0x68, &[0])];
    for frames in [release, split_pair] {
        let chip = after(PartId::Ad9848, &frames);
        assert_eq!(chip.events().len(), writes(&chip).len());
    }
}

#[test]
fn a_register_updated_by_sl_waits_for_the_end_of_its_burst() {
    let samples = samples(&burst(8, 0xE8, &[7, 7]), TIGHT);
    let mut chip = fed(PartId::Ad9848, &samples[..samples.len() - 8]);
    assert_eq!((chip.pending("h1drv"), chip.active("h1drv")), (Some(7), Some(3)));
    chip.pins_untimed(Pins::IDLE);
    assert_eq!(chip.active("h1drv"), Some(7));
}

#[test]
fn any_pin_noise_is_survived() {
    let mut rng = fastrand::Rng::with_seed(1);
    for &part in &[PartId::Ad9848, PartId::Ad9895] {
        let mut chip = Chip::new(part);
        for _ in 0..20_000 {
            let pins = Pins { sck: rng.bool(), sdata: rng.bool(), sl: rng.u8(..) < 3 };
            chip.pins(rng.u64(..), pins);
        }
        chip.write(u16::MAX, u16::MAX);
        chip.finish();
        assert!(chip.writes().count() > 100);
        assert!(chip.drain_events().all(|event| !event.to_string().is_empty()));
        assert!(chip.events().is_empty());
    }
}

#[test]
fn parts_parse_from_both_of_their_names() {
    for &part in PartId::ALL {
        assert_eq!(part.to_string().parse(), Ok(part));
        assert_eq!(part.id().parse(), Ok(part));
    }
    let error = "ad9850".parse::<PartId>().unwrap_err().to_string();
    assert!(error.contains("ad9850") && error.contains("ad9849"), "{error}");
}
