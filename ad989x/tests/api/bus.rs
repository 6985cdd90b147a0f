//! Seeing what the driver sends.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::LazyLock;

use ad989x::*;

pub static SHIPPED: Map = checked!(Map::new(&[]));
pub static ASSUMED: Map = checked!(Map::assuming_ad9848_front_end(&[]));
pub static FULL: LazyLock<&Map> = LazyLock::new(|| full_map(|_, width| Some(width)));

pub fn leak(entries: &[Entry]) -> &'static Map {
    Box::leak(Box::new(Map::assuming_ad9848_front_end(entries).unwrap()))
}

/// Each register that is not shipped at an address of its own, with the width that `width` gives.
pub fn full_map(width: impl Fn(&str, u8) -> Option<u8>) -> &'static Map {
    let entries: Vec<_> = (Map::REGISTERS.iter().zip((0x100..).step_by(2)))
        .filter(|((name, _), _)| ASSUMED.entries().all(|entry| entry.name() != *name))
        .filter_map(|(&(name, usual), at)| Some(Entry::new(name, at, 0, width(name, usual)?)))
        .collect();
    leak(&entries)
}

pub fn on(map: &'static Map) -> Builder<Ad9895> {
    Config::builder(Hertz::mhz(30), map)
}

pub fn builder() -> Builder<Ad9895> {
    on(&FULL)
}

type Writes = Vec<(u16, u16)>;

/// Reads frames as the chip does: an address, then every whole word, padding and all.
#[derive(Clone, Default)]
pub struct Decoder {
    frames: Rc<RefCell<Vec<Writes>>>,
    fail_next: Rc<RefCell<bool>>,
}

impl Decoder {
    pub fn frames(&self) -> Vec<Writes> {
        self.frames.take()
    }

    pub fn writes(&self) -> Vec<(u16, u16)> {
        self.frames().concat()
    }

    pub fn fail_next(&self) {
        self.fail_next.replace(true);
    }
}

impl Transport for Decoder {
    type Error = ();

    fn send(&mut self, frame: Frame<'_>) -> Result<(), ()> {
        if self.fail_next.take() {
            return Err(());
        }
        let bits_of = |&byte: &u8| (0..8).rev().map(move |i| u16::from(byte >> i & 1));
        let bits: Vec<u16> = frame.bytes().iter().flat_map(bits_of).collect();
        let number = |bits: &[u16]| bits.iter().rev().fold(0, |sum, bit| 2 * sum + bit);
        let words = (number(&bits[..10])..).zip(bits[10..].chunks_exact(6).map(number));
        self.frames.borrow_mut().push(words.collect());
        assert!(self.frames.borrow().len() < 2000, "the driver does not stop");
        Ok(())
    }
}

pub fn power_up<P: Ad989x>(builder: Builder<P>) -> Vec<(u16, u16)> {
    let decoder = Decoder::default();
    Driver::new(decoder.clone(), builder.build().unwrap()).power_up().send().unwrap();
    decoder.writes()
}

/// A driver that has powered up, and a view of what it sends from now on.
pub fn running(builder: Builder<Ad9895>) -> (Driver<Ad9895, Decoder>, Decoder) {
    let decoder = Decoder::default();
    let mut afe = Driver::new(decoder.clone(), builder.build().unwrap());
    afe.power_up().send().unwrap();
    decoder.frames();
    (afe, decoder)
}

pub fn address(map: &Map, name: &str) -> u16 {
    map.entries().find(|entry| entry.name() == name).unwrap().address()
}

/// What a power-up leaves in each register that it writes.
pub fn registers<P: Ad989x>(builder: Builder<P>) -> BTreeMap<&'static str, u16> {
    let words: BTreeMap<_, _> = power_up(builder).into_iter().collect();
    let value = |entry: Entry| {
        let upper = words.get(&(entry.address() + 1)).unwrap_or(&0);
        let pair = words.get(&entry.address())? + 64 * upper;
        Some((entry.name(), (pair >> entry.offset()) % (1 << entry.width())))
    };
    builder.build().unwrap().map().entries().filter_map(value).collect()
}

/// Asserts the values in `expected`, written as `NAME=value NAME=value`.
#[track_caller]
pub fn assert_sends<P: Ad989x>(builder: Builder<P>, expected: &str) {
    let sent = registers(builder);
    for pair in expected.split_whitespace() {
        let (name, value) = pair.split_once('=').unwrap();
        assert_eq!(sent.get(name), Some(&value.parse().unwrap()), "{name}");
    }
}

/// The registers that some settings change from the defaults, as for [`assert_sends`].
pub fn changes(edit: impl FnOnce(Builder<Ad9895>) -> Builder<Ad9895>) -> String {
    let defaults = registers(builder());
    let changed = registers(edit(builder()))
        .into_iter()
        .filter(|(name, value)| defaults.get(name) != Some(value));
    changed.map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(" ")
}

#[track_caller]
pub fn refusal<P: Ad989x>(builder: Builder<P>) -> String {
    builder.build().unwrap_err().to_string()
}

pub fn missing(builder: Builder<Ad9895>) -> String {
    builder.missing().collect::<Vec<_>>().join(" ")
}

pub const HIGH: Sequence = Sequence::steady(Level::High);
pub const IDLE: Region = Region::new(1000, [HIGH; 4]);

/// A region in which only V1 moves.
pub const fn v1(clock: Sequence) -> Region {
    Region::new(1000, [clock, HIGH, HIGH, HIGH])
}

/// A field of 100 lines.
pub fn with_areas(areas: &[(u16, Region)]) -> Builder<Ad9895> {
    builder().field(&Field::new(100, areas))
}

pub fn with_region(region: Region) -> Builder<Ad9895> {
    with_areas(&[(0, region)])
}
