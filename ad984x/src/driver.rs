//! The driver, and the live setters that only this family has.

use afe_common::adi::{Output, Steering};
use afe_common::internal::adi::pxga;
use afe_common::internal::{Link, change, front_end, update_and_read};
use afe_common::{Change, FrontEnd, Gain, Microamps, Picos};

use crate::registers::STEERING;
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
        let mut driver = Self { link: Link::new(Shadow::new(&config), transport) };
        driver.link.shadow.words.fill(&config.image);
        driver
    }

    /// Moves one edge to a position, 0 to 47, and returns its time. At once, but
    /// [`Edge::DataOut`] at VD. [`Config::legal_positions`] lists where it may go.
    pub fn set_edge(&mut self, edge: Edge, position: u8) -> Change<'_, Self, Picos> {
        update_and_read(self, |c| c.edge(edge, position), |c| c.edge_time(edge))
    }

    /// As [`set_edge`](Self::set_edge), to the position nearest to a time within the pixel period.
    pub fn set_edge_time(&mut self, edge: Edge, time: Picos) -> Change<'_, Self, Picos> {
        update_and_read(self, |c| c.edge_time(edge, time), |c| c.edge_time(edge))
    }

    /// Sets an output's drive to the nearest 3.5 mA, and returns that current. At once.
    pub fn set_drive(&mut self, output: Output, current: Microamps) -> Change<'_, Self, Microamps> {
        update_and_read(self, |c| c.drive(output, current), |c| c.drive(output))
    }

    /// Enables the PxGA, sets its gains to the nearest codes, and returns those gains. All four
    /// change at the same VD.
    pub fn set_pxga_gains(&mut self, gains: [Gain; 4]) -> Change<'_, Self, [Gain; 4]> {
        update_and_read(self, |c| c.pxga_gains(gains), Config::pxga_gains)
    }

    /// Sets the PxGA gains so that a grey scene reads the same in all four channels, and returns
    /// them. All four change at the same VD.
    ///
    /// `means` are the channels' levels above black, in any one unit, measured at the present
    /// gains. The new gains are centred in the PxGA's range, so the picture's overall level can
    /// move. It is refused without a [`steering`](Builder::steering) mode, and for channels more
    /// than the PxGA's 12 dB apart.
    pub fn white_balance(&mut self, means: [u32; 4]) -> Change<'_, Self, [Gain; 4]> {
        let config = self.config();
        let is_steered = config.image.get(STEERING) != Steering::Off as u16;
        match pxga::white_balance(P::PXGA, is_steered, config.pxga_gains(), means) {
            Ok(gains) => self.set_pxga_gains(gains),
            Err(invalid) => change(self, Err(invalid)),
        }
    }

    /// Sets how much of the front end is powered. At once.
    pub fn set_power_mode(&mut self, mode: PowerMode) -> Change<'_, Self> {
        self.update(|c| c.power_mode(mode))
    }

    /// Tells the chip which field comes next. This is written even if it is the value written
    /// last, since the chip's field has moved on. At once.
    #[doc(alias = "fieldval")]
    pub fn set_next_field(&mut self, field: FieldParity) -> Change<'_, Self> {
        self.link.shadow.write_next_field(field);
        self.flush()
    }
}

front_end!(P where P: Ad984x);
