//! The shadow of the parts that take one word a frame.

use std::num::NonZeroU8;

use afe_common::internal::word::{Draft, Field, Table, WordShadow, bit, bits, word};
use afe_common::internal::{FrameBuffer, Recording, check};

const MIDDLE: Field = bits(1, 6, 4);
const TOP: Field = bit(3, 9);
/// Address 2 is reserved, and a power-up writes address 1 last.
const TABLE: Table<4> = Table::new(&[(0, 0x001), (1, 0x3AF), (3, 0x000)], &[MIDDLE]);

fn frames(shadow: &mut WordShadow<4>) -> Vec<u16> {
    let mut buffer = FrameBuffer::new();
    let next = || {
        let bytes = shadow.next_frame(&mut buffer).then(|| buffer.frame().bytes())?;
        Some(u16::from_be_bytes(bytes.try_into().unwrap()))
    };
    std::iter::from_fn(next).take(9).collect()
}

fn running() -> WordShadow<4> {
    let mut shadow = WordShadow::new();
    shadow.fill(&TABLE.defaults);
    shadow.forget(&TABLE);
    assert_eq!((shadow.is_clean(), shadow.held(MIDDLE)), (false, None));
    assert_eq!(frames(&mut shadow), [0x0001, 0x0C00, 0x07AF]);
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
    assert_eq!((shadow.get(MIDDLE), shadow.held(MIDDLE)), (7, Some(2)));
    shadow.set(MIDDLE, 2);
    assert_eq!(frames(&mut shadow), [0x0E00]);
    assert!(shadow.is_clean());

    shadow.load(&TABLE.defaults);
    assert_eq!((shadow.image(), frames(&mut shadow)), (TABLE.defaults, vec![0x0C00]));
}

#[test]
fn resent_words_go_out_unchanged_with_the_late_ones_last() {
    let mut shadow = running();
    for field in [word(0), MIDDLE, TOP, TOP] {
        shadow.resend(field);
    }
    shadow.set(TOP, 0);
    shadow.send_last(word(0).register());
    assert_eq!(frames(&mut shadow), [0x07AF, 0x0C00, 0x0001]);
}

#[test]
fn a_recording_holds_a_length_and_two_bytes_for_each_register() {
    assert_eq!(TABLE.record(&TABLE.defaults, Recording::<0>::new(NonZeroU8::MAX)).size(), 9);
}

#[test]
fn a_raw_write_needs_a_register_and_ten_bits() {
    let present = (0..=u16::MAX).filter(|&address| TABLE.check_write(address, 1023).is_ok());
    assert!(present.eq([0, 1, 3]));
    assert_eq!(TABLE.check_write(3, 0), Ok(word(3)));
    assert!(TABLE.check_write(3, 1024).is_err());
}

#[test]
fn a_draft_keeps_its_first_refusal() {
    let mut draft = Draft::new(TABLE.defaults);
    draft.put(MIDDLE, Ok(5));
    assert_eq!(draft.finish().unwrap().get(word(1)), 0x3DF);
    for setting in ["first", "second"] {
        draft.put(TOP, check::at_most(setting, 2, 1));
    }
    assert_eq!(draft.finish().unwrap_err().setting(), "first");
}
