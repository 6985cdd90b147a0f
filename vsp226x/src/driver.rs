//! The driver, and the live setters that only this family has.

use afe_common::internal::{Link, change, front_end};

use crate::shadow::Shadow;
use crate::*;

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
        Self { link: Link::new(Shadow::new(&config), transport) }
    }

    /// Sets the shutter to the nearest line, and returns the integration time. At readout: see
    /// [`Builder::exposure`].
    pub fn set_exposure(&mut self, time: Nanos) -> Change<'_, Self, Nanos> {
        self.set_shutter(self.link.shadow.field.count_for_time::<P>(time))
    }

    /// As [`set_exposure`](Self::set_exposure), in lines of integration.
    pub fn set_exposure_lines(&mut self, lines: u16) -> Change<'_, Self, Nanos> {
        self.set_shutter(self.link.shadow.field.count_for_lines::<P>(lines))
    }

    /// As [`set_exposure`](Self::set_exposure), as a count of SUB pulses.
    #[doc(alias = "ES")]
    pub fn set_shutter_count(&mut self, count: u16) -> Change<'_, Self, Nanos> {
        self.set_shutter(self.link.shadow.field.check_count::<P>(count))
    }

    /// Sets an edge's register code, and returns its offset. At readout.
    pub fn set_edge_code(&mut self, edge: Edge, code: u16) -> Change<'_, Self, Picos> {
        self.set_edge(edge, edge.check_code(code))
    }

    /// As [`set_edge_code`](Self::set_edge_code), to the step nearest to an offset from the typical
    /// position.
    pub fn set_edge_offset(&mut self, edge: Edge, offset: Picos) -> Change<'_, Self, Picos> {
        self.set_edge(edge, edge.code(offset))
    }

    /// Stops or restarts the clocks, and leaves the front end as it is. At readout.
    ///
    /// The front end takes its registers on ADCCK, so what it is sent while the clocks are stopped
    /// acts when they restart. To add standby, send the two in one [`update`](FrontEnd::update).
    #[doc(alias("PWSV1", "PWSV2"))]
    pub fn set_power_save(&mut self, mode: PowerSave) -> Change<'_, Self> {
        let outcome = self.link.shadow.set_power_save(mode);
        change(self, outcome)
    }

    /// Tells the driver of another pixel rate: see [`Builder::pixel_clock`]. Nothing is sent for it.
    pub fn set_pixel_clock(&mut self, rate: Hertz) -> Change<'_, Self> {
        let shadow = &mut self.link.shadow;
        let field = shadow.field.rescaled(shadow.pixel_clock, rate);
        let outcome =
            field.check::<P>(rate).map(|()| (shadow.field, shadow.pixel_clock) = (field, rate));
        change(self, outcome)
    }

    #[inline(always)]
    fn set_shutter(&mut self, count: Result<u16, Invalid>) -> Change<'_, Self, Nanos> {
        let shadow = &mut self.link.shadow;
        let outcome = count.and_then(|count| {
            shadow.set_shutter_count(count)?;
            Ok(shadow.field.duration(shadow.field.complement(count)))
        });
        change(self, outcome)
    }

    #[inline(always)]
    fn set_edge(&mut self, edge: Edge, code: Result<u16, Invalid>) -> Change<'_, Self, Picos> {
        let outcome = code.map(|code| {
            self.link.shadow.words.set(edge.field(), code);
            edge.offset(code)
        });
        change(self, outcome)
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
    /// Starts a capture that the electronic shutter and VD time. It is refused during another, with
    /// long integration, and until the chip has been sent the end of any zoom, standby or power
    /// save. The first field after those is not valid, so let it pass.
    ///
    /// The chip takes STILL at its next readout, and the VD after that starts the first field. The
    /// picture is exposed by then: send its shutter and strobe a field earlier. SUBSW and the fast
    /// transfer need only be set before the call. For every pixel of the sensor, select
    /// [`DriveMode::FRAME`](crate::DriveMode::FRAME).
    #[doc(alias = "STILL")]
    pub fn start_still(&mut self) -> Change<'_, Self> {
        self.start(None)
    }

    /// Tells the driver that VD has come, and returns the step that the capture is now at. Call it
    /// at each VD before you send anything else, and send its change within the field. With no
    /// capture under way it does nothing.
    #[inline(always)]
    pub fn report_vd(&mut self) -> Change<'_, Self, StillStep> {
        let step = self.link.informed_shadow().vd();
        change(self, Ok(step))
    }

    /// Tells the driver that the chip has taken its registers, as it does a line before each
    /// readout, and returns the step that the capture is now at. Use a CH pin's interrupt, or count
    /// HD pulses from VD. Send its change before the next readout.
    ///
    /// You can do without it if each send is done before the readout of its field. A readout that
    /// comes soon after VD may be too early for that, and the chip would run a field behind the
    /// driver. Once you have called this, VD no longer stands for a readout: so call it before you
    /// start a capture, and at each readout until that ends.
    pub fn report_readout(&mut self) -> Change<'_, Self, StillStep> {
        let step = self.link.informed_shadow().readout();
        change(self, Ok(step))
    }

    /// Gives up the capture under way, if any. Keep reporting VD until it is
    /// [`Aborted`](StillStep::Aborted).
    pub fn abort_still(&mut self) -> Change<'_, Self> {
        self.link.shadow.abort_still();
        self.flush()
    }

    /// How far the last capture had come at the last send or report.
    pub fn still_step(&self) -> StillStep {
        self.link.shadow.still.step
    }

    fn start(&mut self, trg: Option<TrgRole>) -> Change<'_, Self> {
        let outcome = self.link.informed_shadow().start_still(trg);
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
    /// That rise also starts the first field, which the next VD ends. So **restart your VD generator
    /// there**, with no pulse until a whole field later: an earlier one cuts the picture short.
    ///
    /// An edge with no role in this capture does nothing. One out of order is refused; if the pin
    /// did move then, [`abort_still`](Self::abort_still).
    #[doc(alias = "TRG")]
    pub fn report_trg(&mut self, level: Level) -> Change<'_, Self, StillStep> {
        let outcome = self.link.informed_shadow().trg(level);
        change(self, outcome)
    }
}

#[cfg(feature = "defmt")]
impl<P: Vsp226x, T> defmt::Format for Driver<P, T> {
    fn format(&self, f: defmt::Formatter<'_>) {
        let (synced, step, config) = (self.is_synced(), self.still_step(), self.config());
        defmt::write!(f, "Driver {{ is_synced: {}, still: {}, config: {} }}", synced, step, config);
    }
}

front_end!(P where P: Vsp226x);
