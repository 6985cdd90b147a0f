//! Faults on the wire are named, and clean traffic raises none.

use fastrand::Rng;
use serde_json::Value;

use crate::analyser::{CLOCK, DATA, FORMATS, Recording, SELECT, Save, ti_frame};
use crate::run::{Outcome, decode};

const KINDS: [&str; 6] = [
    "clock_glitch",
    "latch_glitch",
    "clock_phase",
    "latch_polarity",
    "surplus_bits",
    "undersampled",
];

/// Each family, and a write of it: the gain, or RGDRV with and without padding.
const FAMILIES: [(&str, &str); 4] = [
    ("vsp2265", "000001 1010100101"),
    ("tlv990", "000001 1010100101"),
    ("ad9849", "11110111 001000"),
    ("ad9895", "0001011100 101000"),
];

/// Three frames on a 1 MHz clock, at 50 MHz. The first run and each pause are 25 samples too.
fn traffic(frame: &str) -> Recording {
    Recording::new(50, 25, 25, &[frame; 3])
}

fn faults(outcome: &Outcome) -> Vec<(String, Value)> {
    let events = outcome.json()["events"].as_array().unwrap().clone();
    let fault = |event: Value| Some((event["kind"].as_str()?.to_owned(), event["time_ps"].clone()));
    events.into_iter().filter_map(fault).filter(|(kind, _)| KINDS.contains(&&**kind)).collect()
}

/// In levels and in volts, it is the one fault, at a time in nanoseconds.
#[track_caller]
fn assert_fault(part: &str, recording: &Recording, kind: &str, nanos: Option<u64>) {
    for (name, save) in FORMATS.into_iter().chain([("scope", Recording::tektronix as Save)]) {
        let outcome = decode(part, save(recording));
        let [(found, time_ps)] = &faults(&outcome)[..] else {
            panic!("{part}, {name}: {}", outcome.err)
        };
        assert_eq!((&**found, outcome.status), (kind, 1), "{part}, {name}");
        assert!(
            time_ps.as_u64().is_some_and(|ps| nanos.is_none_or(|nanos| ps == 1000 * nanos)),
            "{time_ps}"
        );
    }
}

/// Inverts a wire for one sample, ten samples into a run.
fn spiked(mut recording: Recording, run: usize, wire: u8) -> Recording {
    let (levels, count) = recording.runs[run];
    recording.runs.splice(run..=run, [(levels, 10), (levels ^ wire, 1), (levels, count - 11)]);
    recording
}

/// What an analyser sees that takes one sample in `step`.
fn resampled(recording: &Recording, step: usize) -> Recording {
    let runs = recording.samples().step_by(step).map(|levels| (levels, 1)).collect();
    Recording { megahertz: recording.megahertz / step as u64, runs }
}

#[test]
fn a_spike_on_the_clock_is_named_with_its_time() {
    for (part, frame) in FAMILIES {
        for run in [1, 13, 14] {
            let time = 500 * run as u64 + 200;
            assert_fault(part, &spiked(traffic(frame), run, CLOCK), "clock_glitch", Some(time));
        }
    }
}

#[test]
fn a_spike_is_found_in_a_long_burst_and_in_a_file_with_no_times() {
    let burst = traffic(&format!("0000000001{}", "101010".repeat(40)));
    assert_fault("ad9895", &spiked(burst, 201, CLOCK), "clock_glitch", Some(100_700));
    let outcome = decode("vsp2265", spiked(traffic(FAMILIES[0].1), 47, CLOCK).vivado());
    assert!(
        outcome.err.contains("clock glitch: at serial frame 2, a clock pulse is 1/25"),
        "{outcome:?}"
    );
}

#[test]
fn ringing_on_every_edge_is_no_second_word() {
    let mut ringing = Recording::new(50, 25, 25, &[FAMILIES[0].1]);
    let ring = |(levels, count): (u8, u64)| match levels & CLOCK {
        0 => vec![(levels, count)],
        _ => vec![(levels, 1), (levels ^ CLOCK, 1), (levels, count - 2)],
    };
    ringing.runs = ringing.runs.into_iter().flat_map(ring).collect();
    assert_fault("vsp2265", &ringing, "clock_glitch", Some(1000));
}

#[test]
fn a_spike_on_the_latch_is_named_with_its_time() {
    for (part, frame) in FAMILIES {
        // Before the first frame, after three bits, and after a whole byte.
        for run in [0, 7, 17] {
            let time = 500 * run as u64 + 200;
            assert_fault(part, &spiked(traffic(frame), run, SELECT), "latch_glitch", Some(time));
        }
    }
}

#[test]
fn data_that_changes_on_the_sampling_edge_is_the_wrong_mode() {
    for (part, frame) in FAMILIES {
        for lag in [0, 1, 3] {
            // The data is half a clock late, as in mode 1.
            let samples: Vec<_> = traffic(frame).samples().collect();
            let data = std::iter::repeat_n(0, 25 + lag).chain(samples.iter().map(|s| s & DATA));
            let mut late = Recording { megahertz: 50, runs: Vec::new() };
            // An odd start shows the sample rate to a reader that has only the times.
            late.runs.extend([(SELECT | DATA, 1), (SELECT, 1)]);
            for run in samples
                .iter()
                .zip(data)
                .map(|(s, data)| s & !DATA | data)
                .collect::<Vec<_>>()
                .chunk_by(u8::eq)
            {
                late.runs.push((run[0], run.len() as u64));
            }
            assert_fault(part, &late, "clock_phase", None);
        }
    }
}

#[test]
fn an_inverted_latch_is_named() {
    for (part, frame) in FAMILIES {
        let mut inverted = traffic(frame);
        inverted.runs.iter_mut().for_each(|(levels, _)| *levels ^= SELECT);
        assert_fault(part, &inverted, "latch_polarity", None);
    }
}

#[test]
fn words_that_run_together_are_named() {
    let merged = Recording::new(50, 25, 25, &[ti_frame(0x01, 0x111) + &ti_frame(0x01, 0x222)]);
    for (part, kept) in [("vsp2265", 0x222), ("tlv990", 0x111)] {
        assert_fault(part, &merged, "surplus_bits", Some(33_000));
        assert_eq!(decode(part, merged.logic2_table()).each("finding", "kind")[0], "surplus_bits");
        assert_eq!(decode(part, merged.vcd()).words(), [(0x01, kept)]);
    }
}

#[test]
fn what_may_be_padding_before_a_word_is_at_most_a_note() {
    for (padding, notes) in [("00000000", 0), ("00001010", 1), ("0000000000000000", 1)] {
        let outcome = decode(
            "vsp2265",
            Recording::new(2, 1, 4, &[format!("{padding}{}", FAMILIES[0].1)]).vcd(),
        );
        assert_eq!(
            (outcome.status, outcome.each("note", "kind")),
            (0, vec!["surplus_bits".into(); notes])
        );
    }
}

#[test]
fn too_few_samples_a_clock_are_named() {
    for (part, frame) in FAMILIES {
        // 1.8, 1.4, 1.1 and 0.7 samples a clock.
        for half_clock in [18, 14, 11, 7] {
            let fast = Recording::new(400, half_clock, 203, &[frame; 6]);
            assert_fault(part, &resampled(&fast, 20), "undersampled", None);
        }
    }
}

#[test]
fn a_slow_analyser_may_see_changes_together() {
    for (part, frame) in FAMILIES {
        let words = decode(part, traffic(frame).vcd()).words();
        // Data, the clock's rise and, after the last bit, the latch's rise are in one sample.
        let mut runs = vec![(SELECT, 4)];
        for _ in 0..3 {
            let mut data = 0;
            for bit in frame.bytes().filter(|&bit| bit != b' ') {
                runs.push((data, 2));
                data = DATA * (bit - b'0');
                runs.push((data | CLOCK, 2));
            }
            runs.last_mut().unwrap().0 |= SELECT;
            runs.push((SELECT, 4));
        }
        let outcome = decode(part, Recording { megahertz: 1, runs }.session());
        assert_eq!((outcome.words(), &*outcome.err), (words, ""), "{part}");
    }
}

#[test]
fn a_clock_that_is_parked_as_the_latch_rises_is_no_bit() {
    let mut parked = Recording::new(2, 1, 4, &[FAMILIES[0].1]);
    parked.runs.last_mut().unwrap().0 |= CLOCK;
    assert_eq!(decode("vsp2265", parked.session()).words(), [(0x01, 0x2A5)]);
}

/// Bit-banged at 100 MHz by a processor with interrupts, on a bus that a faster chip shares.
fn uneven(random: &mut Rng, frame: &str) -> Recording {
    let scale = [12, 40, 300].map(|most| random.u64(10..most));
    let [setup, high, low] = [(); 3].map(|()| scale[random.usize(..3)]);
    let mut runs = vec![(SELECT, 50)];
    for _ in 0..4 {
        if random.bool() {
            runs.extend((0..49).map(|n| (SELECT | (n % 2) | (random.u8(..2) * DATA), 1)));
        }
        // The latch may be high for just one instruction.
        runs.push((SELECT, 2));
        for bit in frame.bytes().filter(|&bit| bit != b' ') {
            let data = DATA * (bit - b'0');
            for (levels, least) in [(data, setup), (data | CLOCK, high), (data, low)] {
                let interrupt = if random.u8(..12) == 0 { random.u64(..3000) } else { 0 };
                runs.push((levels, random.u64(least..4 * least) + interrupt));
            }
        }
    }
    runs.push((SELECT, 50));
    Recording { megahertz: 100, runs }
}

#[test]
fn uneven_clocks_and_other_chips_raise_nothing() {
    let mut random = Rng::with_seed(14);
    for (part, frame) in FAMILIES {
        for _ in 0..6 {
            let recording = uneven(&mut random, frame);
            for capture in [recording.vcd(), recording.saleae_csv()] {
                let outcome = decode(part, capture);
                assert_eq!((outcome.words().len(), &*outcome.err), (4, ""), "{part}");
            }
        }
    }
}

#[test]
fn two_samples_a_clock_or_more_raise_nothing() {
    for (part, frame) in FAMILIES {
        for half_clock in [20, 21, 25, 33, 47] {
            let recording = resampled(&Recording::new(200, half_clock, 77, &[frame; 5]), 20);
            let outcome = decode(part, recording.session());
            assert_eq!((outcome.words().len(), &*outcome.err), (5, ""), "{part}, {half_clock}");
        }
    }
}

#[test]
fn traffic_for_another_chip_alone_is_no_inverted_latch() {
    let mut other = traffic(FAMILIES[0].1);
    other.runs.iter_mut().for_each(|(levels, _)| *levels |= SELECT);
    assert_eq!(decode("vsp2265", other.session()).status, 0);
}

#[test]
fn swapped_wires_get_a_hint() {
    let outcome = decode("vsp2265 --sck MOSI --sdata CLK", traffic(FAMILIES[0].1).session());
    assert!(outcome.err.contains("`CLK` changes more often than `MOSI`"), "{outcome:?}");
}
