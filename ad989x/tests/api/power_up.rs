//! Frames on the wire, and the order of a power-up.

use ad989x::*;
use embedded_hal_mock::eh1::spi::{Mock, Transaction};

use crate::bus::*;

fn expect(frames: &[&[u8]]) -> Mock<u8> {
    let mut transactions = Vec::new();
    for bytes in frames {
        transactions.push(Transaction::transaction_start());
        transactions.push(Transaction::write_vec(bytes.to_vec()));
        transactions.push(Transaction::transaction_end());
    }
    Mock::new(&transactions)
}

#[test]
fn a_frame_is_ten_address_bits_then_six_bit_words_each_lsb_first() {
    let mut spi = expect(&[
        // 0x031 is 1000110000, 1 is 100000, and 2 is 010000.
        &[0b1000_1100, 0b0010_0000, 0b0100_0000],
        // 0x0E8 is 0001011100, and 6 is 011000.
        &[0b0001_0111, 0b0001_1000],
    ]);
    let config = on(&SHIPPED).drive_code(Output::Rg, 6).build().unwrap();
    Driver::new(Spi::new(&mut spi), config).power_up().send().unwrap();
    spi.done();
}

#[test]
fn four_words_are_never_one_frame_over_spi() {
    let outputs = [Output::H1, Output::H2, Output::H3, Output::H4];
    let (mut afe, sent) = running(on(&SHIPPED));
    afe.update(|c| outputs.iter().fold(c, |c, &output| c.drive_code(output, 5))).send().unwrap();
    let frames = sent.frames();
    assert_eq!(frames.len(), 2);
    assert_eq!(frames.concat(), [(0x0E1, 5), (0x0E2, 5), (0x0E3, 5), (0x0E4, 5)]);
}

#[test]
fn a_users_registers_go_between_the_steps_of_the_sequence() {
    use Stage::*;
    let stages = [Last, AfterEnable, AfterConfigure, Configure, AfterReset, First];
    let mut entries: Vec<_> = (stages.into_iter().zip(0x200..))
        .map(|(stage, at)| Entry::custom(format!("{stage:?}").leak(), at, 0, 6, stage))
        .map(|entry| entry.with_default(9))
        .collect();
    // The reset values that a listing would give must not stop the chip.
    entries.extend([
        Entry::new("OUT_CONT", 0x100, 0, 1).with_default(0),
        Entry::new("PREVENTUPDATE", 0x110, 1, 1).with_default(1),
        Entry::new("TGCORE_RSTB", 0x120, 2, 1).with_default(1),
        Entry::new("OPRMODE", 0x000, 0, 8).with_default(0b0100_0111),
    ]);
    let map = Box::leak(Box::new(Map::new(&entries).unwrap()));
    #[rustfmt::skip]
    assert_eq!(power_up(on(map)), [
        (0x000, 0b00_0100), (0x001, 1), (0x205, 9),
        (0x120, 0), (0x120, 4), (0x204, 9),
        (0x110, 2), (0x031, 1), (0x032, 2), (0x203, 9), (0x202, 9),
        (0x100, 1), (0x201, 9),
        (0x110, 0), (0x200, 9),
    ]);
}

#[test]
fn registers_that_share_a_word_share_a_stage() {
    for (at, stage) in [(0x001, Stage::Configure), (0x01E, Stage::Last)] {
        let error = Map::new(&[Entry::custom("A", at, 5, 1, stage)]).unwrap_err();
        assert_eq!(error.to_string(), "A: it shares an address across power-up stages");
    }
    assert!(Map::new(&[Entry::custom("A", 0x001, 5, 1, Stage::First)]).is_ok());

    // OUT_CONT takes its neighbours with it.
    for (at, offset, words) in [(0x010, 0, [3, 0]), (0x011, 5, [2, 32])] {
        let neighbour = Entry::new("SGMASK", 0x010, 1, 8).with_default(1);
        let map = leak(&[Entry::new("OUT_CONT", at, offset, 1), neighbour]);
        assert!(power_up(on(map)).ends_with(&[(0x032, 2), (0x010, words[0]), (0x011, words[1])]));
    }
    let beside_gain = leak(&[Entry::new("OUT_CONT", 0x003, 5, 1)]);
    assert!(power_up(on(beside_gain).gain_code(1)).ends_with(&[(0x002, 1), (0x003, 32)]));
}

/// Two runs of rising addresses, one of a length that byte-wide SPI cannot send whole.
const RECORDED: &[(u16, u16)] = &[
    (0x3FF, 63),
    (0x000, 0x2C),
    (0x001, 3),
    (0x002, 8),
    (0x003, 1),
    (0x250, 1),
    (0x250, 0),
    (0x251, 7),
];

#[test]
fn a_script_replays_with_no_map() {
    let mut decoder = Decoder::default();
    Script::new::<Ad9891>(RECORDED).unwrap().send(&mut decoder).unwrap();
    let frames = decoder.frames();
    assert_eq!(frames.concat(), RECORDED);
    assert_eq!(frames.iter().map(Vec::len).collect::<Vec<_>>(), [1, 3, 1, 1, 2]);
}

#[test]
fn the_longest_frame_fills_63_bytes() {
    struct Lengths(Vec<(usize, usize)>);
    impl Transport for Lengths {
        type Error = ();
        fn send(&mut self, frame: Frame<'_>) -> Result<(), ()> {
            self.0.push((frame.bit_len(), frame.bytes().len()));
            Ok(())
        }
    }
    let writes: Vec<_> = (0..171).map(|address| (address, 63)).collect();
    let (script, mut lengths) = (Script::new::<Ad9895>(&writes).unwrap(), Lengths(Vec::new()));
    script.send(&mut lengths).unwrap();
    assert_eq!(lengths.0, [(10 + 82 * 6, 63), (10 + 82 * 6, 63), (10 + 7 * 6, 7)]);

    let mut decoder = Decoder::default();
    script.send(&mut decoder).unwrap();
    assert_eq!(decoder.writes(), writes);
}

#[test]
fn a_cloned_boot_sequence_can_be_adjusted_and_is_replayed_after_an_error() {
    let cloned = on(&ASSUMED).boot_script(RECORDED);
    assert!(power_up(cloned).starts_with(RECORDED));
    let (mut afe, sent) = running(cloned);
    assert_eq!(afe.config().register("CCDGAIN"), Ok(72));

    afe.standby().send().unwrap();
    assert_eq!(sent.writes(), [(0x000, 0x2E), (0x001, 3)]);
    sent.fail_next();
    afe.set_gain_code(5).send().unwrap_err();
    assert_eq!(afe.poll(), Err(nb::Error::WouldBlock));
    afe.flush().send().unwrap();
    let writes = sent.writes();
    assert!(writes.starts_with(&[RECORDED, &[(0, 0x2E), (1, 3), (2, 5), (3, 0)]].concat()));
}

#[test]
fn a_boot_script_does_not_disturb_the_steps_of_the_sequence() {
    let map = leak(&[Entry::new("TGCORE_RSTB", 0x250, 0, 1)]);
    let writes = power_up(on(map).boot_script(&[(0x250, 1)]));
    assert!(writes.starts_with(&[(0x250, 1), (0, 0x10), (1, 0), (0x250, 0), (0x250, 1)]));
}

#[test]
fn a_boot_script_gives_no_value_to_a_register_that_it_misses() {
    let custom = |name, address, offset| Entry::custom(name, address, offset, 1, Stage::Configure);
    let map =
        leak(&[custom("SET", 0x200, 0), custom("UNSET", 0x200, 1), custom("OTHER", 0x201, 0)]);
    for writes in [&[(0x201, 1)], &[(0x031, 1)]] {
        let builder = on(map).register("SET", 1).boot_script(writes);
        assert!(refusal(builder).starts_with("UNSET: it goes out with a word that is set"));
    }
}

#[test]
fn another_boot_script_is_a_new_power_up() {
    let (mut afe, sent) = running(on(&SHIPPED));
    afe.update(|c| c.boot_script(&[(0x200, 1)])).queue().unwrap();
    afe.flush().send().unwrap();
    assert_eq!(sent.writes(), [(0x200, 1), (0x031, 1), (0x032, 2)]);

    afe.set_config(&on(&SHIPPED).build().unwrap()).send().unwrap();
    assert_eq!(sent.writes(), []);
    afe.power_up().send().unwrap();
    assert_eq!(sent.writes()[0], (0x200, 1));
}

#[test]
fn a_bad_boot_script_is_refused() {
    let cloned = |writes| refusal(on(&ASSUMED).boot_script(writes));
    assert_eq!(cloned(&[(0, 0), (0x400, 0)]), "script address[1] is 1024; allowed: 0 to 1023");
    assert_eq!(cloned(&[(0x100, 64)]), "script data[0] is 64; allowed: 0 to 63");
    for half in [&[(0x002, 1)], &[(0x003, 1)]] {
        assert!(cloned(half).starts_with("CCDGAIN: it goes out with a word that is set"));
    }
}

#[test]
fn a_stream_holds_the_drivers_frames() {
    const CONFIG: Config<Ad9891> = checked!(
        Config::builder(Hertz::mhz(20), &ASSUMED).boot_script(RECORDED).gain_code(700).build()
    );
    let (mut by_stream, by_driver) = (Decoder::default(), Decoder::default());
    stream!(CONFIG).send(&mut by_stream).unwrap();
    Driver::new(by_driver.clone(), CONFIG).power_up().send().unwrap();
    assert_eq!(by_stream.frames(), by_driver.frames());
}

#[test]
fn raw_words_lie_over_the_settings_but_never_hold_a_command() {
    let at = |name| address(&FULL, name);
    let raw = builder().edge(Edge::Shp, 0).build_with_raw(&[(at("SHDPOSLOC"), 1)]);
    assert_eq!(raw.unwrap().edge(Edge::Shd), Ok(1));
    for word in [(0x0FF, 0), (0x0E8, 8), (at("PREVENTUPDATE"), 1), (at("HDLEN_0"), 1)] {
        assert!(builder().build_with_raw(&[word]).is_err(), "{word:?}");
    }
    let map = leak(&[Entry::new("TRIGGER_VSUB", 0x100, 0, 1)]);
    assert!(on(map).build_with_raw(&[(0x100, 1)]).is_err());
}
