//! Passing addresses to and from the `ad989x` driver. What they mean is not shared.

use ::ad989x::{Entry, Map, Stage};

use super::map::{Ad989xMap, MapError, entry};
use super::names::Named;
use crate::model::{Register, folded};

/// The map that your firmware gives the driver. An entry with a stage stays your own: the model
/// gives it no meaning, even if it has the name of a shutter, capture or sync register.
impl From<&Map> for Ad989xMap {
    fn from(map: &Map) -> Self {
        let mut ours = Self::new();
        if map.assumes_ad9848_front_end() {
            ours = ours.assume_ad9848_front_end();
        }
        map.entries().fold(ours, |ours, given| {
            let register = entry(given.name(), given.address(), given.offset(), given.width());
            let is_namesake = Named::of(&register).is_some_and(|named| named.is_borrowed);
            let is_custom = is_namesake && given.stage().is_some();
            ours.with_entry(if is_custom { register.custom() } else { register })
        })
    }
}

impl Ad989xMap {
    /// The same addresses for the `ad989x` driver, which wants its map for good: each call leaks
    /// one. Registers that the driver does not know become custom ones at [`Stage::Configure`].
    ///
    /// ```
    /// use afe_sim::{Ad989xMap, Chip, PartId};
    ///
    /// let map = Ad989xMap::placeholder_never_flash();
    /// let chip = Chip::with_map(PartId::Ad9895, &map)?;
    /// let builder = ad989x::Config::<ad989x::Ad9895>::builder(ad989x::Hertz::mhz(30), map.leak()?);
    /// # Ok::<(), afe_sim::MapError>(())
    /// ```
    pub fn leak(&self) -> Result<&'static Map, MapError> {
        let entry = |register: &Register| {
            let (address, offset, width) =
                (register.address(), register.offset(), register.width());
            let key = folded(register.name());
            let known = Map::REGISTERS
                .iter()
                .chain(Map::SHUTTER_REGISTERS)
                .find(|(name, _)| folded(name) == key);
            match known.filter(|_| Named::of(register).is_some()) {
                Some((name, _)) => Entry::new(name, address, offset, width),
                None => {
                    let name = register.name().to_owned().leak();
                    Entry::custom(name, address, offset, width, Stage::Configure)
                }
            }
        };
        let entries: Vec<_> = self.entries().iter().map(entry).collect();
        let map = if self.assumes_ad9848 {
            Map::assuming_ad9848_front_end(&entries)
        } else {
            Map::new(&entries)
        };
        Ok(Box::leak(Box::new(map.map_err(|invalid| MapError(invalid.to_string()))?)))
    }
}
