//! A config as bytes, and its registers by name.

use core::marker::PhantomData;

use afe_common::internal::adi::Regions;
use afe_common::internal::adi::edge::{self, PixelClock};
use afe_common::internal::burst::Field;
use afe_common::internal::check::{self, Unit};
use afe_common::internal::{Access, Shadow as _, named, saved, serde_as_saved};
use afe_common::{Invalid, NamedRegister, Signal};

use crate::registers::{self, *};
use crate::shadow::Shadow;
use crate::{Ad984x, Config, Edge, FieldParity};

/// A record has a byte for each of these addresses. That can never change.
fn addresses() -> impl Iterator<Item = u16> {
    (0x00..0x0B).chain(0x16..0x20).chain(0x64..0xF2)
}

const LEN: usize = saved::len(8 * (11 + 10 + 142));

/// Saving and restoring, in a format that every later release reads.
impl<P: Ad984x> Config<P> {
    /// The length of [`to_bytes`](Self::to_bytes): 184.
    pub const SAVED_LEN: usize = LEN;

    /// These settings, with the part, a format version and a checksum.
    pub fn to_bytes(&self) -> [u8; LEN] {
        saved::write::<P, LEN>(self.pixel_clock(), |writer| {
            for address in addresses() {
                let data = match word_at(address) {
                    Some(FIELDVAL) => self.next_field as u16,
                    word => word.map_or(0, |word| self.image.get(word)),
                };
                writer.put(data.into(), 8);
            }
        })
    }

    /// The settings at the start of `bytes`, if they pass the builder's checks. Erased memory, a
    /// torn write, another part's bytes and a newer version are each refused by name.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Invalid> {
        let config = Self::from_bytes_lenient(bytes)?;
        config.check_rules(|_, _| true)?;
        Ok(config)
    }

    /// As [`from_bytes`](Self::from_bytes), but it takes whatever a
    /// [raw write](crate::FrontEnd::write_register) can set, for a board that must break a rule.
    pub fn from_bytes_lenient(bytes: &[u8]) -> Result<Self, Invalid> {
        let (rate, mut reader) = saved::read::<P>(bytes, LEN)?;
        edge::check_pixel_clock(rate, P::MAX_PIXEL_CLOCK)?;
        let (clock, next_field) = (PixelClock::new(rate), FieldParity::Even);
        let mut config = Self { clock, next_field, image: DEFAULTS, part: PhantomData };
        for address in addresses() {
            let (word, data) = (word_at(address), reader.take(8) as u16);
            let fits = check::at_most("register data", data, word.map_or(0, Field::max));
            check::indexed(fits, address.into())?;
            match word {
                Some(FIELDVAL) if data == 0 => config.next_field = FieldParity::Odd,
                Some(FIELDVAL) | None => {}
                Some(word) => config.image.set(word, data),
            }
        }
        Ok(config)
    }

    /// What the builder would refuse, of the rules whose first and last register `applies` takes.
    fn check_rules(&self, applies: impl Fn(Field, Field) -> bool) -> Result<(), Invalid> {
        use Edge::*;
        for field in [H1Rise, H1Fall, RgRise, RgFall, Shp, Shd, DataOut].map(registers::edge) {
            let code = self.image.get(field);
            if applies(field, field) && edge::code(edge::position(code)) != Ok(code) {
                let rule = "it is in a gap; each 16 codes have 12 positions";
                return Err(check::bad_value("edge code", code.into(), Unit::Count, rule));
            }
        }
        let covers = |block: Block| applies(block.dir, block.sptr(Regions::MAX - 1));
        for signal in [Signal::ObClamp, Signal::DummyClamp, Signal::PreBlank] {
            if let Some(regions) = self.pulse_regions(signal).filter(|_| covers(block(signal))) {
                Regions::of_pulses(signal, &regions)?;
            }
        }
        if let Some(regions) = self.blanking_regions().filter(|_| covers(HBLK)) {
            Regions::of_blankings(&regions)?;
        }
        if applies(SAMPLING[0], SAMPLING[1]) { self.check() } else { Ok(()) }
    }
}

serde_as_saved!(Config<P: Ad984x>, LEN);

impl<P: Ad984x> Access for Shadow<P> {
    type Saved = [u8; LEN];
    const REGISTERS: usize = NAMES.len();

    fn save(&self) -> Result<[u8; LEN], Invalid> {
        let config = self.config();
        config.check_rules(|_, _| true).map(|()| config.to_bytes())
    }

    fn restore(&mut self, bytes: &[u8]) -> Result<(), Invalid> {
        self.load(&Config::from_bytes(bytes)?)
    }

    #[inline]
    fn register(&self, index: usize) -> Option<NamedRegister> {
        let &(name, field) = NAMES.get(index)?;
        let address = LAYOUT.slot(field.slot.into()).address();
        Some(named::register(name, address, field.width, Some(self.words.get(field))))
    }

    fn set_register(&mut self, index: usize, value: u16) -> Result<(), Invalid> {
        let mut config = self.config();
        if let Some(&(_, field)) = NAMES.get(index) {
            config.image.set(field, value);
            config.check_rules(|first, last| (first.slot..=last.slot).contains(&field.slot))?;
        }
        self.load(&config)
    }
}
