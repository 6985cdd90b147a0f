//! The burst planner against a search of every way to cut the words into frames.

use std::num::NonZeroU8;

use afe_common::Limits;
use afe_common::internal::FrameBuffer;
use afe_common::internal::burst::{BurstShadow, Field, Image, Layout, Slot};
use proptest::prelude::*;

const WORDS: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Single,
    Double,
    /// Must not be written unless it changed.
    Trigger,
    /// Has no wanted value.
    Unset,
    /// An address with no register.
    Hole,
}

#[derive(Clone, Copy, Debug)]
struct Word {
    address: u16,
    is_upper: bool,
    may_fill: bool,
    changed: bool,
}

#[derive(Debug)]
struct Case {
    words: Vec<Word>,
    address_bits: usize,
    whole_bytes: bool,
    cap: u8,
}

impl Case {
    fn clocks(&self, words: usize) -> Option<usize> {
        let bits = self.address_bits + 6 * words;
        let sent = if self.whole_bytes { bits.next_multiple_of(8) } else { bits };
        (sent - bits < 6 && words <= self.cap.into()).then_some(sent)
    }

    /// Tries skipping the word at `at` and every frame that starts there. `known` only saves
    /// repeating a search that has been made.
    fn least(&self, at: usize, sent_previous: bool, known: &mut [[Option<usize>; 2]]) -> usize {
        let Some(word) = self.words.get(at) else {
            return 0;
        };
        if let Some(clocks) = known[at][usize::from(sent_previous)] {
            return clocks;
        }
        let mut best = usize::MAX;
        if !(word.changed || word.is_upper && sent_previous) {
            best = self.least(at + 1, false, known);
        }
        if !word.is_upper || sent_previous {
            let run = self.words[at..].iter().zip(word.address..);
            let run =
                run.take_while(|(w, address)| w.address == *address && (w.changed || w.may_fill));
            for words in 1..=run.count() {
                if let Some(clocks) = self.clocks(words) {
                    best = best.min(clocks.saturating_add(self.least(at + words, true, known)));
                }
            }
        }
        known[at][usize::from(sent_previous)] = Some(best);
        best
    }
}

fn check(registers: &[(Kind, bool)], address_bits: u8, whole_bytes: bool, cap: u8) {
    let mut case = Case { words: Vec::new(), address_bits: address_bits.into(), whole_bytes, cap };
    let mut layout = Layout { address_bits, hold_and_release: None, slots: [Slot::new(0); WORDS] };
    let mut image = Image::UNSET;
    let field = |slot: usize| Field { slot: slot as u16, shift: 0, width: 6 };
    let mut address = 200;
    for &(kind, changed) in registers {
        for is_upper in [false, true].into_iter().take(if kind == Kind::Double { 2 } else { 1 }) {
            address += 1;
            if kind == Kind::Hole {
                continue;
            }
            let slot = case.words.len();
            layout.slots[slot] = match kind {
                Kind::Trigger => Slot::new(address).with_side_effect(),
                _ if is_upper => Slot::new(address).upper_half(),
                _ => Slot::new(address),
            };
            if kind != Kind::Unset {
                image.set(field(slot), slot as u16);
            }
            let may_fill = matches!(kind, Kind::Single | Kind::Double);
            case.words.push(Word {
                address,
                is_upper,
                may_fill,
                changed: changed && kind != Kind::Unset,
            });
        }
    }

    let mut shadow = BurstShadow::new(image);
    for slot in (0..case.words.len()).rev().filter(|&slot| case.words[slot].changed) {
        shadow.write(&layout, field(slot), slot as u16);
    }
    let wanted = shadow.image();
    let limits = if whole_bytes { Limits::WHOLE_BYTES } else { Limits::EXACT_BITS };
    let limits = limits.with_max_burst(NonZeroU8::new(cap).unwrap());

    let (mut buffer, mut clocks, mut sent) = (FrameBuffer::new(), 0, Vec::new());
    while let words @ 1.. = shadow.next_frame(&layout, limits, &mut buffer) {
        let bits: Vec<bool> = buffer.frame().bits().collect();
        let number =
            |bits: &[bool]| bits.iter().rev().fold(0, |sum, &bit| 2 * sum + u16::from(bit));
        let (address, data) = bits.split_at(address_bits.into());
        assert_eq!(data.len(), 6 * usize::from(words));
        clocks += case.clocks(words.into()).expect("a frame of a length that cannot be sent");
        for (data, address) in data.chunks(6).zip(number(address)..) {
            let slot = usize::from(number(data));
            assert_eq!(case.words[slot].address, address);
            sent.push(slot);
        }
        assert!(sent.len() <= WORDS);
        assert_eq!(shadow.image(), wanted, "a half-sent plan shows in the config");
    }

    assert!(shadow.is_clean() && sent.is_sorted());
    for (slot, word) in case.words.iter().enumerate() {
        assert!(word.may_fill && !word.changed || sent.contains(&slot) == word.changed, "{case:?}");
        assert!(!word.is_upper || sent.contains(&slot) == sent.contains(&(slot - 1)), "{case:?}");
    }
    assert_eq!(clocks, case.least(0, false, &mut [[None; 2]; WORDS]), "{case:?}");
}

fn registers() -> impl Strategy<Value = Vec<(Kind, bool)>> {
    let kind = prop_oneof![
        14 => Just(Kind::Single),
        10 => Just(Kind::Double),
        1 => Just(Kind::Trigger),
        1 => Just(Kind::Unset),
        1 => Just(Kind::Hole),
    ];
    (0.05..1.0).prop_flat_map(move |density| {
        prop::collection::vec((kind.clone(), prop::bool::weighted(density)), 1..=WORDS / 2)
    })
}

proptest! {
    #![proptest_config(crate::seeded(4000))]

    #[test]
    fn any_update_takes_the_fewest_clocks(
        registers in registers(),
        address_bits in prop::sample::select(&[8, 10][..]),
        whole_bytes in prop::bool::weighted(0.8),
        cap in prop_oneof![3 => 1..=13_u8, 1 => Just(255)],
    ) {
        check(&registers, address_bits, whole_bytes, cap);
    }
}

#[test]
fn every_pattern_of_changes_in_ten_words_takes_the_fewest_clocks() {
    for pattern in 0..1 << 10 {
        let registers: Vec<_> =
            (0..10).map(|bit| (Kind::Single, pattern >> bit & 1 == 1)).collect();
        for (address_bits, cap) in [(8, 4), (8, 255), (10, 5), (10, 255)] {
            check(&registers, address_bits, true, cap);
        }
    }
}

#[test]
fn two_runs_with_any_gap_take_the_fewest_clocks() {
    let run = |words| vec![(Kind::Single, true); words];
    for (doubles, singles) in (1..=8).flat_map(|words| [(0, words), (words / 2, words % 2)]) {
        let gap = [vec![(Kind::Double, false); doubles], vec![(Kind::Single, false); singles]];
        for (before, after) in (1..=8).flat_map(|a| (1..=8).map(move |b| (a, b))) {
            for address_bits in [8, 10] {
                check(&[run(before), gap.concat(), run(after)].concat(), address_bits, true, 255);
            }
        }
    }
}

#[test]
fn a_change_in_the_last_slot_is_planned() {
    let mut registers = vec![(Kind::Single, false); WORDS];
    registers[WORDS - 3..].fill((Kind::Single, true));
    check(&registers, 8, true, 255);
}
