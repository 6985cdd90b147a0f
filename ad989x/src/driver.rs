//! The driver, and the live setters that only this family has.

use afe_common::internal::adi::{drive, pxga, setters};
use afe_common::internal::{Link, change, front_end};
use afe_common::{Change, FrontEnd, Gain};

use crate::registers;
use crate::shadow::Shadow;
use crate::{Ad989x, Builder, Config, Edge, Field, PowerMode};

/// An AD9891 or AD9895 on the transport `T`.
///
/// Power-up, gain, black level and standby are in [`FrontEnd`]. For a setting with no setter of
/// its own, or for several in one field, use [`FrontEnd::update`].
#[derive(Debug)]
pub struct Driver<P, T> {
    pub(crate) link: Link<Shadow<P>, T>,
}

impl<P: Ad989x, T> Driver<P, T> {
    /// A driver that will bring the chip to `config`. No pin moves until
    /// [`power_up`](FrontEnd::power_up).
    #[inline(always)]
    pub const fn new(transport: T, config: Config<P>) -> Self {
        Self { link: Link::new(Shadow::new(&config), transport) }
    }

    setters!();

    /// Moves to other vertical timing, writing only the registers that differ. All of them change
    /// at the same VD. It is refused as [`Builder::field`] is, and keeps the count of SUBCK pulses:
    /// to change the exposure with it, use [`FrontEnd::update`].
    pub fn set_field(&mut self, field: &Field<'_>) -> Change<'_, Self> {
        let outcome = self.link.shadow.set_field(field);
        change(self, outcome)
    }

    /// Sets a whole register, the driver's or your own, by its name in the map.
    pub fn set_register(&mut self, name: &'static str, value: u16) -> Change<'_, Self> {
        let outcome = self.link.shadow.set_named(name, value);
        change(self, outcome)
    }

    /// Writes one word to an address that the map lacks, after any other changes, and forgets it.
    ///
    /// This is for a register that acts when written and that is no [`trigger`](Self::trigger). Unlike
    /// a setting, it is not sent again after a bus error or by [`power_up`](FrontEnd::power_up). If
    /// the error came before its own frame, it is still waiting, and the same call sends it once.
    pub fn write_once(&mut self, address: u16, data: u16) -> Change<'_, Self> {
        let outcome = self.link.shadow.write_once(address, data);
        change(self, outcome)
    }
}

#[cfg(feature = "defmt")]
impl<P: Ad989x, T> defmt::Format for Driver<P, T> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Driver {{ is_synced: {}, config: {} }}", self.is_synced(), self.config());
    }
}

front_end!(P where P: Ad989x);
