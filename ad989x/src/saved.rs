//! A config as bytes, and its registers by name.

use afe_common::internal::adi::edge;
use afe_common::internal::{Access, Shadow as _, check, named, saved};
use afe_common::{Invalid, NamedRegister};

use crate::registers::{REGISTERS, Register, SINGLE_CLAMP};
use crate::shadow::Shadow;
use crate::{Ad989x, Config, Map};

/// A record has a cell for every address, so no register that a release adds can change it.
const ADDRESSES: u16 = 1024;
/// Six bits of data, and one that says that they are a value.
const CELL_BITS: u8 = 7;
const HAS_VALUE: u16 = 1 << 6;
const LINES_BITS: u8 = 12;
const LEN: usize = saved::len(32 + ADDRESSES as usize * CELL_BITS as usize + LINES_BITS as usize);

/// Stands for the names and places of a map's entries, in whatever order they come.
fn fingerprint(map: &Map) -> u32 {
    let of_entry = |entry: crate::Entry| {
        let [low, high] = entry.address().to_le_bytes();
        let name = entry.name().bytes().map(|byte| byte.to_ascii_uppercase());
        saved::crc(name.chain([low, high, entry.offset(), entry.width()]))
    };
    map.entries().map(of_entry).fold(0, u32::wrapping_add)
}

/// Saving and restoring, in a format that every later release reads.
impl<P: Ad989x> Config<P> {
    /// The length of [`to_bytes`](Self::to_bytes): 920.
    pub const SAVED_LEN: usize = LEN;

    /// These settings, with the part, the map's fingerprint, a format version and a checksum. The
    /// [`boot_script`](Self::boot_script) is left out, but not the values that it gave.
    pub fn to_bytes(&self) -> [u8; LEN] {
        let image = &self.values.image;
        saved::write::<P, LEN>(self.pixel_clock(), |writer| {
            writer.put(fingerprint(self.map), 32);
            for address in 0..ADDRESSES {
                let word = self.map.places.word_at(address);
                let word = word.filter(|word| !word.is_sequenced && image.is_set(word.slot.into()));
                let cell =
                    word.map(|word| HAS_VALUE + (image.get(word.field()) & u16::from(word.bits)));
                writer.put(cell.unwrap_or(0).into(), CELL_BITS);
            }
            writer.put(self.values.lines.into(), LINES_BITS);
        })
    }

    /// The settings at the start of `bytes`, if they pass the builder's checks. Erased memory, a
    /// torn write, another part's bytes, a newer version and another map are each refused by name.
    ///
    /// The config has no boot script. A driver that has one keeps it through
    /// [`restore`](crate::FrontEnd::restore).
    pub fn from_bytes(bytes: &[u8], map: &'static Map) -> Result<Self, Invalid> {
        Self::read(bytes, map, Self::check)
    }

    /// As [`from_bytes`](Self::from_bytes), but it takes whatever a
    /// [raw write](crate::FrontEnd::write_register) can set, for a board that must break a rule.
    pub fn from_bytes_lenient(bytes: &[u8], map: &'static Map) -> Result<Self, Invalid> {
        Self::read(bytes, map, Self::check_whole)
    }

    fn read(
        bytes: &[u8],
        map: &'static Map,
        check_rules: fn(&Self) -> Result<(), Invalid>,
    ) -> Result<Self, Invalid> {
        let (rate, mut reader) = saved::read::<P>(bytes, LEN)?;
        if reader.take(32) != fingerprint(map) {
            return Err(check::broken_rule(
                "saved map",
                "they were saved with another register map",
            ));
        }
        edge::check_pixel_clock(rate, P::MAX_PIXEL_CLOCK)?;
        let mut config = Self::builder(rate, map).config;
        let (values, places) = (&mut config.values, &map.places);
        for address in 0..ADDRESSES {
            let cell = reader.take(CELL_BITS) as u16;
            if let Some(data) = cell.checked_sub(HAS_VALUE) {
                values.image.set(map.writable(address, data)?.field(), data);
            }
        }
        values.lines = reader.take(LINES_BITS) as u16;
        let mut next = 0;
        while let Some((register, field)) = places.next_placed(&mut next) {
            let is_set = |slot: u16| values.image.is_set(slot.into());
            if is_set(field.slot) && is_set(field.last_slot()) && !register.is_command() {
                values.known.insert(register);
            }
        }
        values.gives_single_clamp =
            values.get(places, SINGLE_CLAMP) != places.default(SINGLE_CLAMP);
        check_rules(&config)?;
        config.finish();
        Ok(config)
    }
}

/// As the bytes of [`Config::to_bytes`].
#[cfg(feature = "serde")]
impl<P: Ad989x> serde::Serialize for Config<P> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(&self.to_bytes())
    }
}

/// Through the checks of [`Config::from_bytes`]. The seed gives the map and the boot script.
#[cfg(feature = "serde")]
impl<'de, P: Ad989x> serde::de::DeserializeSeed<'de> for &Config<P> {
    type Value = Config<P>;

    fn deserialize<D: serde::Deserializer<'de>>(self, from: D) -> Result<Config<P>, D::Error> {
        saved::deserialize::<_, _, LEN>(from, |bytes| {
            Ok(Config { boot_script: self.boot_script, ..Config::from_bytes(bytes, self.map)? })
        })
    }
}

impl<P: Ad989x> Access for Shadow<P> {
    type Saved = [u8; LEN];
    const REGISTERS: usize = REGISTERS;

    fn save(&self) -> Result<[u8; LEN], Invalid> {
        self.still.refuse_if_under_way("saved settings")?;
        let config = self.config();
        config.check().map(|()| config.to_bytes())
    }

    fn restore(&mut self, bytes: &[u8]) -> Result<(), Invalid> {
        self.load(&Config::from_bytes(bytes, self.map)?)
    }

    #[inline]
    fn register(&self, index: usize) -> Option<NamedRegister> {
        let (register, places) = (Register(index), &self.map.places);
        let field = places.field(register).filter(|_| !register.is_command())?;
        let address = places.layout.slot(field.slot.into()).address();
        Some(named::register(self.map.name(register), address, field.width, self.value(register)))
    }

    fn likely_index(name: &str) -> Option<usize> {
        Register::named(name).map(|register| register.0)
    }

    fn set_register(&mut self, index: usize, value: u16) -> Result<(), Invalid> {
        self.set_checked(Register(index), value)
    }
}
