//! The live setters of the electronic shutter.

use afe_common::internal::change;
use afe_common::{Change, Invalid, Micros, Nanos};

use super::{Hook, Shutter, Timing, on_event};
use crate::registers::*;
use crate::shadow::Shadow;
use crate::{Ad989x, Driver};

/// # Electronic shutter
///
/// These need a config with a [`field`](crate::Builder::field) and a
/// [`shutter_pulse`](crate::Builder::shutter_pulse). Each returns the exposure achieved, and takes
/// effect as the [`Builder`](crate::Builder)'s setting of the same name does: at the end of the next
/// sensor-gate line, so in the picture that the gates after those read out. Each ends any other mode.
impl<P: Ad989x, T> Driver<P, T> {
    /// Sets the shutter to the nearest line, up to one field.
    pub fn set_exposure(&mut self, time: Nanos) -> Change<'_, Self, Nanos> {
        let outcome = self.link.shadow.expose(&[], |timing| timing.for_time(time, false));
        change(self, outcome)
    }

    /// As [`set_exposure`](Self::set_exposure), in lines of integration.
    pub fn set_exposure_lines(&mut self, lines: u16) -> Change<'_, Self, Nanos> {
        let outcome =
            self.link.shadow.expose(&[], |timing| timed(timing, timing.for_lines(lines)?));
        change(self, outcome)
    }

    /// As [`set_exposure`](Self::set_exposure), as a count of SUBCK pulses.
    #[doc(alias = "SUBCKNUM")]
    pub fn set_shutter_count(&mut self, count: u16) -> Change<'_, Self, Nanos> {
        let outcome =
            self.link.shadow.expose(&[], |timing| timed(timing, timing.for_count(count)?));
        change(self, outcome)
    }

    /// As [`set_exposure`](Self::set_exposure), to a part of a line.
    #[doc(alias("SUBCK2TOG", "high precision"))]
    pub fn set_precise_exposure(&mut self, time: Nanos) -> Change<'_, Self, Nanos> {
        let needs = &[SUBCK2TOG1, SUBCK2TOG2];
        let outcome = self.link.shadow.expose(needs, |timing| timing.for_time(time, true));
        change(self, outcome)
    }

    /// Sets an exposure of up to 4,096 fields, to the nearest line. Each
    /// [`Trigger::exposure`](crate::Trigger::exposure) then gives one.
    #[doc(alias("EXPOSURE", "low speed"))]
    pub fn set_long_exposure(&mut self, time: Micros) -> Change<'_, Self, Micros> {
        let outcome = self.link.shadow.expose(&[EXPOSURE], |timing| {
            let (shutter, _, achieved) = timing.for_long_time(time)?;
            Ok((shutter, achieved))
        });
        change(self, outcome)
    }

    /// As [`set_long_exposure`](Self::set_long_exposure), in lines, as a
    /// [`LongExposure`](crate::LongExposure) has them.
    pub fn set_long_exposure_lines(&mut self, lines: u32) -> Change<'_, Self, Micros> {
        let outcome = self.link.shadow.expose(&[EXPOSURE], |timing| {
            let shutter = timing.for_long_lines(lines)?;
            Ok((shutter, timing.long_time(&shutter)))
        });
        change(self, outcome)
    }
}

#[inline(always)]
fn timed(timing: &Timing, shutter: Shutter) -> Result<(Shutter, Nanos), Invalid> {
    Ok((shutter, timing.time(&shutter)))
}

impl<P: Ad989x> Shadow<P> {
    #[inline(always)]
    fn expose<V>(
        &mut self,
        needs: &[Register],
        solve: impl FnOnce(&Timing) -> Result<(Shutter, V), Invalid>,
    ) -> Result<V, Invalid> {
        needs.iter().try_for_each(|&register| self.check_mapped(register))?;
        self.admit_exposure()?;
        let (shutter, achieved) = solve(&self.timing)?;
        self.stage_shutter(&shutter);
        Ok(achieved)
    }

    #[inline(always)]
    pub(crate) fn admit_exposure(&mut self) -> Result<(), Invalid> {
        self.still.refuse_if_under_way("exposure")?;
        self.know_train()
    }

    /// Makes sure that `timing` is up to date and can give an exposure.
    #[inline(always)]
    pub(crate) fn know_train(&mut self) -> Result<(), Invalid> {
        if self.timing.has_train { Ok(()) } else { self.work_out(true) }
    }

    /// The same for its raster alone.
    #[inline(always)]
    pub(super) fn know_raster(&mut self) -> Result<(), Invalid> {
        if self.timing.is_known() { Ok(()) } else { self.work_out(false) }
    }

    /// The hook keeps `timing` up to date, so this is needed only at first and after a raw write.
    #[cold]
    #[inline(never)]
    fn work_out(&mut self, needs_train: bool) -> Result<(), Invalid> {
        // Without the hook, the next change would leave it wrong.
        self.hook = Hook(self.hook.0.or(Some(on_event)));
        let rate = self.clock.rate();
        let (view, timing) = self.view_and_timing();
        if needs_train {
            timing.measure_train(&view, rate)
        } else {
            timing.measure(&view, rate).map(drop)
        }
    }

    /// A register that the map lacks is one that `shutter` leaves unused.
    #[inline(always)]
    pub(crate) fn stage_shutter(&mut self, shutter: &Shutter) {
        self.put_wide(SUBCKNUM, shutter.count);
        if !(self.timing.is_plain && shutter.is_plain()) {
            self.stage_mode(shutter.extra, shutter.fields);
            self.timing.is_plain = shutter.is_plain();
        }
        self.words.end_group();
    }

    #[inline(never)]
    fn stage_mode(&mut self, [first, second]: [u16; 2], fields: u16) {
        self.put_wide(SUBCK2TOG1, first);
        self.put_wide(SUBCK2TOG2, second);
        self.put_wide(EXPOSURE, fields);
    }
}
