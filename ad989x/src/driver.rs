//! The driver, and the live setters that only this family has.

use afe_common::adi::{Output, Steering};
use afe_common::internal::adi::pxga;
use afe_common::internal::{Link, Shadow as _, change, front_end};
use afe_common::{Change, FrontEnd, Gain, Invalid, Microamps, Picos};

use crate::registers::CTLMODE;
use crate::registers::assumed::STEERING;
use crate::shadow::Shadow;
use crate::{Ad989x, Builder, Config, Edge, Field, PowerMode};

/// An AD9891 or AD9895 on the transport `T`.
///
/// Power-up, gain, black level and standby are in [`FrontEnd`]. For a setting with no setter of
/// its own, or for several in one field, use [`FrontEnd::update`].
#[derive(Debug)]
pub struct Driver<P, T> {
    link: Link<Shadow<P>, T>,
}

impl<P: Ad989x, T> Driver<P, T> {
    /// A driver that will bring the chip to `config`. No pin moves until
    /// [`power_up`](FrontEnd::power_up).
    #[inline(always)]
    pub const fn new(transport: T, config: Config<P>) -> Self {
        let mut driver = Self { link: Link::new(Shadow::new(&config), transport) };
        driver.link.shadow.words.fill(&config.values.image);
        driver
    }

    /// Moves one edge to a position, 0 to 47, and returns its time. At once, but
    /// [`Edge::DataOut`] at VD. [`Config::legal_positions`] lists where it may go.
    pub fn set_edge(&mut self, edge: Edge, position: u8) -> Change<'_, Self, Picos> {
        self.update_and_read(|c| c.edge(edge, position), |c| c.edge_time(edge))
    }

    /// As [`set_edge`](Self::set_edge), to the position nearest to a time within the pixel period.
    pub fn set_edge_time(&mut self, edge: Edge, time: Picos) -> Change<'_, Self, Picos> {
        self.update_and_read(|c| c.edge_time(edge, time), |c| c.edge_time(edge))
    }

    /// Sets an output's drive to the nearest 3.5 mA, and returns that current. At once.
    pub fn set_drive(&mut self, output: Output, current: Microamps) -> Change<'_, Self, Microamps> {
        self.update_and_read(|c| c.drive(output, current), |c| c.drive(output))
    }

    /// Sets the PxGA's gains to the nearest codes, as [`Builder::pxga_gains`] does, and returns
    /// those gains. At VD, and all four together if the map has PREVENTUPDATE.
    pub fn set_pxga_gains(&mut self, gains: [Gain; 4]) -> Change<'_, Self, [Gain; 4]> {
        self.update_and_read(|c| c.pxga_gains(gains), Config::pxga_gains)
    }

    /// Sets the PxGA gains so that a grey scene reads the same in all four channels, and returns
    /// them. It takes effect as [`set_pxga_gains`](Self::set_pxga_gains) does.
    ///
    /// `means` are the channels' levels above black, in any one unit, measured at the present
    /// gains. The new gains are centred in the PxGA's range, so the picture's overall level can
    /// move. It is refused if [`steering`](Builder::steering) is known to be off, and for channels
    /// more than the PxGA's 12 dB apart.
    pub fn white_balance(&mut self, means: [u32; 4]) -> Change<'_, Self, [Gain; 4]> {
        let config = self.config();
        let is_off = |ctlmode| ctlmode == STEERING.replaced(ctlmode, Steering::Off as u16);
        let is_steered =
            !(config.map.assumes_ad9848_front_end() && config.get(CTLMODE).is_ok_and(is_off));
        let balance = |now| pxga::white_balance(P::PXGA, is_steered, now, means);
        match config.pxga_gains().and_then(balance) {
            Ok(gains) => self.set_pxga_gains(gains),
            Err(invalid) => change(self, Err(invalid)),
        }
    }

    /// Sets how much of the chip is powered. At once.
    pub fn set_power_mode(&mut self, mode: PowerMode) -> Change<'_, Self> {
        self.update(|c| c.power_mode(mode))
    }

    /// Moves to other vertical timing, writing only the registers that differ. All of them change
    /// at the same VD.
    pub fn set_field(&mut self, field: &Field<'_>) -> Change<'_, Self> {
        self.update(|c| c.field(field))
    }

    /// Sets a whole register, the driver's or your own, by its name in the map.
    pub fn set_register(&mut self, name: &'static str, value: u16) -> Change<'_, Self> {
        self.update(|c| c.register(name, value))
    }

    /// Writes one word to an address that the map lacks, after any other changes, and forgets it.
    ///
    /// This is for a register that acts when written, such as an exposure trigger. Unlike a
    /// setting, it is not sent again after a bus error or by [`power_up`](FrontEnd::power_up). If
    /// the error came before its own frame, it is still waiting, and the same call sends it once.
    pub fn write_once(&mut self, address: u16, data: u16) -> Change<'_, Self> {
        let outcome = self.link.shadow.write_once(address, data);
        change(self, outcome)
    }

    /// This family's getters can fail, though not for what has just been set.
    fn update_and_read<V>(
        &mut self,
        edit: impl FnOnce(Builder<P>) -> Builder<P>,
        read: impl FnOnce(&Config<P>) -> Result<V, Invalid>,
    ) -> Change<'_, Self, V> {
        let shadow = &mut self.link.shadow;
        let outcome =
            shadow.edited(edit).and_then(|config| shadow.load(&config).and(read(&config)));
        change(self, outcome)
    }
}

front_end!(P where P: Ad989x);
