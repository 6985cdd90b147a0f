//! The driver, and the live setters that only this family has.

use afe_common::internal::{Link, change, front_end, update_and_read};
use afe_common::{Change, FrontEnd, Invalid, Level, Nanos, Picos};

use crate::shadow::Shadow;
use crate::{Builder, Config, Edge, PowerSave, StillStep, TrgRole, Vsp226x, Vsp2265};

/// A VSP2264 or VSP2265 on the transport `T`.
///
/// Power-up, gain, black level and standby are in [`FrontEnd`]. For a setting with no setter of
/// its own, use [`FrontEnd::update`].
#[derive(Debug)]
pub struct Driver<P, T> {
    link: Link<Shadow<P>, T>,
}

impl<P: Vsp226x, T> Driver<P, T> {
    /// A driver that will bring the chip to `config`. No pin moves until
    /// [`power_up`](FrontEnd::power_up).
    #[inline(always)]
    pub const fn new(transport: T, config: Config<P>) -> Self {
        let mut driver = Self { link: Link::new(Shadow::new(&config), transport) };
        driver.link.shadow.words.fill(&config.image);
        driver
    }

    /// Sets the shutter to the nearest line, and returns the integration time. At readout: see
    /// [`Builder::exposure`].
    pub fn set_exposure(&mut self, time: Nanos) -> Change<'_, Self, Nanos> {
        update_and_read(self, |c| c.exposure(time), Config::exposure)
    }

    /// As [`set_exposure`](Self::set_exposure), in lines of integration.
    pub fn set_exposure_lines(&mut self, lines: u16) -> Change<'_, Self, Nanos> {
        update_and_read(self, |c| c.exposure_lines(lines), Config::exposure)
    }

    /// As [`set_exposure`](Self::set_exposure), as a count of SUB pulses.
    #[doc(alias = "ES")]
    pub fn set_shutter_count(&mut self, count: u16) -> Change<'_, Self, Nanos> {
        update_and_read(self, |c| c.shutter_count(count), Config::exposure)
    }

    /// Sets an edge's register code, and returns its offset. At readout.
    pub fn set_edge_code(&mut self, edge: Edge, code: u16) -> Change<'_, Self, Picos> {
        update_and_read(self, |c| c.edge_code(edge, code), |c| c.edge_offset(edge))
    }

    /// As [`set_edge_code`](Self::set_edge_code), to the step nearest to an offset from the typical position.
    pub fn set_edge_offset(&mut self, edge: Edge, offset: Picos) -> Change<'_, Self, Picos> {
        update_and_read(self, |c| c.edge_offset(edge, offset), |c| c.edge_offset(edge))
    }

    /// Stops or restarts the clocks, and leaves the front end as it is. At readout.
    #[doc(alias("PWSV1", "PWSV2"))]
    pub fn set_power_save(&mut self, mode: PowerSave) -> Change<'_, Self> {
        self.update(|c| c.power_save(mode))
    }
}

/// # Still capture
///
/// ```
/// # use vsp226x::*;
/// fn capture<T: Transport>(
///     afe: &mut Driver<Vsp2264, T>,
///     mut wait_for_vd: impl FnMut(),
/// ) -> Result<bool, Error<T::Error>> {
///     wait_for_vd();
///     afe.update(|c| c.drive_mode(DriveMode::FRAME).subsw_position(40)).queue()?;
///     afe.start_still().send()?;
///     while afe.still_step().is_under_way() {
///         wait_for_vd();
///         afe.report_vd().send()?;
///     }
///     Ok(afe.still_step() == StillStep::Complete)
/// }
/// ```
impl<P: Vsp226x, T> Driver<P, T> {
    /// Starts a capture that the electronic shutter and VD time. It is refused with zoom, in standby
    /// or power save, and during another.
    ///
    /// Call it early in a field, so that it is clear which VD follows the write. That VD starts the
    /// readout, so the picture is this field's: send its shutter and strobe a field earlier. SUBSW
    /// and the fast transfer need only be set before the call. For every pixel of the sensor, select
    /// [`DriveMode::FRAME`](crate::DriveMode::FRAME).
    #[doc(alias = "STILL")]
    pub fn start_still(&mut self) -> Change<'_, Self> {
        self.start(None)
    }

    /// Tells the driver that VD has come, and returns the step that the capture is now at. Call it
    /// at each VD before you send anything else, and send its change within the field. With no
    /// capture under way it does nothing.
    pub fn report_vd(&mut self) -> Change<'_, Self, StillStep> {
        self.advance(|shadow| {
            shadow.still.vd(&mut shadow.words);
            Ok(())
        })
    }

    /// Gives up the capture under way, if any. Keep reporting VD until it is
    /// [`Aborted`](StillStep::Aborted).
    pub fn abort_still(&mut self) -> Change<'_, Self> {
        let shadow = &mut self.link.shadow;
        shadow.still.abort(&mut shadow.words);
        self.flush()
    }

    /// How far the last capture had come at the last send or report.
    pub fn still_step(&self) -> StillStep {
        self.link.shadow.still.step
    }

    fn start(&mut self, trg: Option<TrgRole>) -> Change<'_, Self> {
        let shadow = self.link.informed_shadow();
        let outcome = shadow.still.start(trg, &shadow.words);
        change(self, outcome)
    }

    fn advance(
        &mut self,
        event: impl FnOnce(&mut Shadow<P>) -> Result<(), Invalid>,
    ) -> Change<'_, Self, StillStep> {
        let outcome = event(self.link.informed_shadow()).map(|()| self.still_step());
        change(self, outcome)
    }
}

/// # Still capture by the TRG pin
///
/// The VSP2264 has no such pin:
///
/// ```compile_fail,E0599
/// # use vsp226x::*;
/// fn capture<T>(afe: &mut Driver<Vsp2264, T>) {
///     let _ = afe.start_triggered_still(TrgRole::Both);
/// }
/// ```
impl<T> Driver<Vsp2265, T> {
    /// As [`start_still`](Self::start_still), with TRG timing part of the capture.
    #[doc(alias("STLSUB", "EDGSL"))]
    pub fn start_triggered_still(&mut self, role: TrgRole) -> Change<'_, Self> {
        self.start(Some(role))
    }

    /// Tells the driver that TRG has gone to `level`, and returns the step that the capture is now
    /// at. After the rise that starts the readout, send the change at once: it belongs in the fast
    /// transfer.
    ///
    /// An edge with no role in this capture does nothing. One out of order is refused; if the pin
    /// did move then, [`abort_still`](Self::abort_still).
    #[doc(alias = "TRG")]
    pub fn report_trg(&mut self, level: Level) -> Change<'_, Self, StillStep> {
        self.advance(|shadow| match level {
            Level::Low => shadow.still.trg_fell(),
            Level::High => shadow.still.trg_rose(&mut shadow.words),
        })
    }
}

front_end!(P where P: Vsp226x);
