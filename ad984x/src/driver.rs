//! The driver, and the live setters that only this family has.

use afe_common::internal::adi::{drive, pxga, setters};
use afe_common::internal::{Link, change, front_end};
use afe_common::{Change, FrontEnd, Gain};

use crate::registers;
use crate::shadow::Shadow;
use crate::{Ad984x, Builder, Config, Edge, FieldParity, PowerMode};

/// An AD9848 or AD9849 on the transport `T`.
///
/// Power-up, gain, black level and standby are in [`FrontEnd`]. For a setting with no setter of
/// its own, or for several in one field, use [`FrontEnd::update`].
#[derive(Debug)]
pub struct Driver<P, T> {
    link: Link<Shadow<P>, T>,
}

impl<P: Ad984x, T> Driver<P, T> {
    /// A driver that will bring the chip to `config`. No pin moves until
    /// [`power_up`](FrontEnd::power_up).
    #[inline(always)]
    pub const fn new(transport: T, config: Config<P>) -> Self {
        Self { link: Link::new(Shadow::new(&config), transport) }
    }

    setters!();

    /// Tells the chip which field comes next. At once, so send it in the field that it is meant for.
    ///
    /// It is a command, written once even if it is the value written last. From then on the field is
    /// yours to keep in step: no power-up, recovery or new config writes it. After a bus error, call
    /// it again with the field that is next by then.
    #[doc(alias = "fieldval")]
    pub fn set_next_field(&mut self, field: FieldParity) -> Change<'_, Self> {
        self.link.shadow.command_field(field as u8);
        self.flush()
    }
}

front_end!(P where P: Ad984x);

#[cfg(feature = "defmt")]
impl<P: Ad984x, T> defmt::Format for Driver<P, T> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Driver {{ is_synced: {}, config: {} }}", self.is_synced(), self.config());
    }
}
