//! The shadow of the parts that take one word a serial frame.

use afe_common::internal::check;
use afe_common::internal::word::{Field, Table, WordShadow, bit, bits, word};

const MIDDLE: Field = bits(1, 6, 4);
const TOP: Field = bit(3, 9);
/// Address 2 is reserved.
const TABLE: Table<4> = Table::new(&[
    (0, 0x001, 0x3FF, "First"),
    (1, 0x3AF, 0x070, "Second"),
    (3, 0x000, 0x200, "Last"),
]);

/// The next word, with address 1 linked.
fn poll(shadow: &mut WordShadow<4>) -> Option<(u8, u16)> {
    if shadow.round == 0 {
        shadow.begin_round(TABLE.present);
    }
    shadow.next_word(MIDDLE.register())
}

fn drain(shadow: &mut WordShadow<4>) -> Vec<(u8, u16)> {
    let words = std::iter::from_fn(|| poll(shadow)).take(9).collect();
    assert!(shadow.is_clean(false));
    words
}

fn running() -> WordShadow<4> {
    let mut shadow = WordShadow::new(&TABLE.defaults);
    assert!(!shadow.is_clean(false));
    assert_eq!(drain(&mut shadow), [(0, 0x001), (1, 0x3AF), (3, 0)]);
    shadow
}

#[test]
fn a_field_replaces_only_its_own_bits() {
    assert_eq!((TOP.address(), MIDDLE.register(), MIDDLE.max(), word(0).max()), (3, 0b10, 7, 1023));
    assert_eq!(
        (MIDDLE.of(0x3AF), MIDDLE.put(0x3AF, 0b101), TOP.put(0, u16::MAX)),
        (2, 0x3DF, 0x200)
    );
}

#[test]
fn only_what_differs_from_the_chip_goes_out() {
    let mut shadow = running();
    shadow.set(TOP, 1);
    shadow.set(TOP, 1);
    shadow.set(MIDDLE, 7);
    assert_eq!((shadow.get(MIDDLE), shadow.committed(MIDDLE)), (7, 2));
    shadow.set(MIDDLE, 2);
    assert_eq!(drain(&mut shadow), [(3, 0x200)]);

    shadow.load(&shadow.image(), &TABLE.defaults);
    assert_eq!((shadow.image(), drain(&mut shadow)), (TABLE.defaults, vec![(3, 0)]));
}

#[test]
fn a_raw_word_goes_out_once_even_if_unchanged() {
    let mut shadow = running();
    shadow.write(word(3), 0);
    shadow.set(TOP, 0);
    shadow.load(&shadow.image(), &TABLE.defaults);
    assert_eq!((shadow.image(), drain(&mut shadow)), (TABLE.defaults, vec![(3, 0)]));
    shadow.set(TOP, 0);
    assert_eq!(drain(&mut shadow), []);
}

#[test]
fn a_register_that_keeps_changing_gets_one_turn_a_round() {
    let mut shadow = running();
    shadow.set(TOP, 1);
    let words = [5, 6, 7].map(|value| {
        shadow.set(word(0), value);
        poll(&mut shadow).unwrap()
    });
    assert_eq!(words, [(0, 5), (3, 0x200), (0, 7)]);
}

#[test]
fn a_newer_value_joins_the_round_unless_it_sets_a_bit_of_a_linked_register() {
    for (newer, words) in [(1, &[(1, 0x39F)][..]), (4, &[(1, 0x3BF), (1, 0x3CF)])] {
        let mut shadow = running();
        shadow.set(MIDDLE, 3);
        shadow.set(word(0), 0);
        shadow.begin_round(TABLE.present);
        shadow.set(MIDDLE, newer);
        shadow.set(word(0), 9);
        assert_eq!(drain(&mut shadow), [&[(0, 9)], words].concat());
    }
}

#[test]
fn a_hold_keeps_changes_back_from_a_recovery_too() {
    let mut shadow = running();
    shadow.is_held = true;
    shadow.set(TOP, 1);
    assert!(shadow.is_clean(true));
    shadow.forget();
    assert_eq!(drain(&mut shadow), [(0, 0x001), (1, 0x3AF), (3, 0)]);
    shadow.is_held = false;
    assert_eq!(drain(&mut shadow), [(3, 0x200)]);
    assert!(!shadow.is_clean(true));
}

#[test]
fn a_raw_write_needs_a_register_and_ten_bits() {
    let present = (0..=u16::MAX).filter(|&address| TABLE.check_write(address, 1023).is_ok());
    assert!(present.eq([0, 1, 3]));
    assert_eq!(TABLE.check_write(3, 0), Ok(word(3)));
    assert!(TABLE.check_write(3, 1024).is_err());
}

#[test]
fn a_bit_that_is_no_setting_may_only_stay_or_return_to_its_default() {
    let mut odd = TABLE.defaults;
    odd.set(word(1), 0x3AE);
    assert_eq!(TABLE.check_bits(&odd, &TABLE.defaults).unwrap_err().setting(), "Second");
    assert!(
        TABLE.check_bits(&odd, &odd).is_ok() && TABLE.check_bits(&TABLE.defaults, &odd).is_ok()
    );
}

#[test]
fn a_builder_keeps_its_first_refusal() {
    let (mut image, mut refused) = (TABLE.defaults, None);
    image.put(MIDDLE, Ok(5), &mut refused);
    for setting in ["first", "second"] {
        image.put(TOP, check::at_most(setting, 2, 1), &mut refused);
    }
    assert_eq!((image.get(word(1)), refused.unwrap().setting()), (0x3DF, "first"));
}
