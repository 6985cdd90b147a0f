//! The frame of docs/saved-settings.md: a header, a family's bits, padding and a checksum.

use crate::error::check::{self, Unit};
use crate::{Hertz, Invalid, Part};

const MAGIC: [u8; 4] = *b"CAFE";
const VERSION: u16 = 1;
/// The magic, the version and the part.
const HEADER: usize = 8;
const CLOCK: usize = 4;
const CHECKSUM: usize = 4;

/// The length of a record with this many bits of a family's. Flash is written in up to 8 bytes.
pub const fn len(bits: usize) -> usize {
    (HEADER + CLOCK + bits.div_ceil(8) + CHECKSUM).next_multiple_of(8)
}

/// The CRC-32 of zip and Ethernet.
pub fn crc(bytes: impl IntoIterator<Item = u8>) -> u32 {
    let step = |crc: u32, _| (crc >> 1) ^ (0xEDB8_8320 * (crc & 1));
    !bytes.into_iter().fold(!0, |crc, byte| (0..8).fold(crc ^ u32::from(byte), step))
}

/// The first digits of a part's name: 990 for the TLV990-40.
const fn part_number(name: &str) -> u16 {
    let (mut rest, mut number) = (name.as_bytes(), 0);
    while let [byte, tail @ ..] = rest {
        match byte {
            b'0'..=b'9' => number = 10 * number + (*byte - b'0') as u16,
            _ if number > 0 => break,
            _ => {}
        }
        rest = tail;
    }
    number
}

/// Packs numbers, lowest bit first.
#[derive(Debug)]
pub struct Writer<'a> {
    bytes: &'a mut [u8],
    at: usize,
}

impl Writer<'_> {
    /// Appends the low `bits` of `value`.
    pub fn put(&mut self, value: u32, bits: u8) {
        for bit in 0..bits {
            if let Some(byte) = self.bytes.get_mut(self.at / 8) {
                *byte |= (value >> bit & 1).to_le_bytes()[0] << (self.at % 8);
            }
            self.at += 1;
        }
    }
}

/// A record of the part `P` with the bits that `fill` puts. `LEN` comes from [`len`].
pub fn write<P: Part, const LEN: usize>(
    pixel_clock: Hertz,
    fill: impl FnOnce(&mut Writer<'_>),
) -> [u8; LEN] {
    let mut bytes = [0; LEN];
    if let Some((body, checksum)) = bytes.split_last_chunk_mut() {
        let mut writer = Writer { bytes: body, at: 0 };
        writer.put(u32::from_le_bytes(MAGIC), 32);
        writer.put(VERSION.into(), 16);
        writer.put(const { part_number(P::NAME) }.into(), 16);
        writer.put(pixel_clock.get(), 32);
        fill(&mut writer);
        *checksum = crc(body.iter().copied()).to_le_bytes();
    }
    bytes
}

/// Unpacks what a [`Writer`] packed.
#[derive(Debug)]
pub struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Reader<'_> {
    /// The next `bits`.
    pub fn take(&mut self, bits: u8) -> u32 {
        (0..bits).fold(0, |value, bit| {
            let byte = self.bytes.get(self.at / 8).map_or(0, |byte| byte >> (self.at % 8));
            self.at += 1;
            value | u32::from(byte & 1) << bit
        })
    }
}

/// The pixel clock and the family's bits, if `bytes` begin with a whole record of the part `P`.
pub fn read<P: Part>(bytes: &[u8], len: usize) -> Result<(Hertz, Reader<'_>), Invalid> {
    let mut reader = open(bytes, len, const { part_number(P::NAME) })?;
    Ok((Hertz::new(reader.take(32)), reader))
}

fn open(bytes: &[u8], len: usize, part: u16) -> Result<Reader<'_>, Invalid> {
    let refusal = |rule| check::broken_rule("saved settings", rule);
    let torn = check::broken_rule("saved checksum", "the write was torn, or the bytes are damaged");
    let short =
        check::bad_value("saved length", bytes.len() as i64, Unit::Count, "it is cut short");

    let record = bytes.get(..len).unwrap_or(bytes);
    let header = record.first_chunk::<HEADER>().ok_or(short)?;
    if [0x00, 0xFF].iter().any(|blank| record.iter().all(|byte| byte == blank)) {
        return Err(refusal("there are none; the memory is erased"));
    }
    // No header has 0xFF in it or ends in zero, so these are bytes that a write did not reach.
    let is_ours = header.iter().zip(MAGIC).all(|(&byte, magic)| [magic, 0, 0xFF].contains(&byte));
    let [m0, m1, m2, m3, v0, v1, p0, p1] = *header;
    if is_ours && ([m0, m1, m2, m3] != MAGIC || header.contains(&0xFF) || p1 == 0) {
        return Err(torn);
    }
    if !is_ours {
        return Err(refusal("these bytes are something else"));
    }
    let (version, saved_part) = (u16::from_le_bytes([v0, v1]), u16::from_le_bytes([p0, p1]));
    if version > VERSION {
        let rule = "it is newer than this driver";
        return Err(check::bad_value("saved version", version.into(), Unit::Count, rule));
    }
    check::range("saved part", saved_part.into(), part.into(), part.into(), Unit::Count)?;
    let (body, checksum) = bytes.get(..len).and_then(<[u8]>::split_last_chunk).ok_or(short)?;
    if version != VERSION || crc(body.iter().copied()) != u32::from_le_bytes(*checksum) {
        return Err(torn);
    }
    Ok(Reader { bytes: body, at: 8 * HEADER })
}

/// Reads a record from `serde`, as bytes or as a sequence of them, and gives it to `restore`.
#[cfg(feature = "serde")]
pub fn deserialize<'de, D: serde::Deserializer<'de>, C, const LEN: usize>(
    deserializer: D,
    restore: impl FnOnce(&[u8]) -> Result<C, Invalid>,
) -> Result<C, D::Error> {
    use serde::de::{Error, SeqAccess, Visitor};

    struct Record<F, const LEN: usize>(F);

    impl<'de, C, F, const LEN: usize> Visitor<'de> for Record<F, LEN>
    where
        F: FnOnce(&[u8]) -> Result<C, Invalid>,
    {
        type Value = C;

        fn expecting(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
            f.write_str("the bytes of saved settings")
        }

        fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<C, E> {
            self.0(bytes).map_err(E::custom)
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<C, A::Error> {
            let (mut bytes, mut len) = ([0; LEN], 0);
            while let Some(item) = items.next_element()? {
                if let Some(byte) = bytes.get_mut(len) {
                    (*byte, len) = (item, len + 1);
                }
            }
            self.visit_bytes(bytes.get(..len).unwrap_or_default())
        }
    }

    deserializer.deserialize_bytes(Record::<_, LEN>(restore))
}

/// `Serialize` and `Deserialize` for a `Config`, through its `to_bytes` and `from_bytes`. The crate
/// that calls this must have a `serde` feature.
#[doc(hidden)]
#[macro_export]
macro_rules! __serde_as_saved {
    (Config$(<$p:ident: $family:ident>)?, $len:expr) => {
        /// As the bytes of [`Config::to_bytes`].
        #[cfg(feature = "serde")]
        impl$(<$p: $family>)? ::serde::Serialize for Config$(<$p>)? {
            fn serialize<S: ::serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_bytes(&self.to_bytes())
            }
        }

        /// Through the checks of [`Config::from_bytes`].
        #[cfg(feature = "serde")]
        impl<'de $(, $p: $family)?> ::serde::Deserialize<'de> for Config$(<$p>)? {
            fn deserialize<D: ::serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                $crate::internal::saved::deserialize::<_, _, { $len }>(from, Self::from_bytes)
            }
        }
    };
}
