//! The rules that span settings.

use afe_common::Invalid;
use afe_common::internal::attempt;
use afe_common::internal::check::{self, Unit};
use afe_common::internal::word::Field;

use crate::registers::*;
use crate::{CcdModel, Config, Vsp226x};

/// The lines that a VSP2264 needs of the field after the fast transfer starts.
pub const FAST_TRANSFER_LINES: u16 = 40;
/// Position 0 is two lines after one readout, and STO must be low two before the next.
pub const STROBE_MARGIN: u16 = 4;

impl<P: Vsp226x> Config<P> {
    /// Gives the first fault: in the timing, from a builder's setter, or against a rule. An edit
    /// answers only for the rules in which it differs from `before`, so a raw write blocks no other.
    #[inline]
    pub(crate) const fn check(
        &self,
        refused: Option<Invalid>,
        before: Option<&Self>,
    ) -> Result<(), Invalid> {
        let (old, is_new) = match before {
            Some(before) => (before, false),
            None => (self, true),
        };
        let resized = is_new || self.field.lines() != old.field.lines();
        if resized
            || self.field.line_time().get() != old.field.line_time().get()
            || self.pixel_clock.get() != old.pixel_clock.get()
        {
            attempt!(self.field.check::<P>(self.pixel_clock));
        }
        if let Some(invalid) = refused {
            return Err(invalid);
        }
        if resized || self.shutter_count() != old.shutter_count() {
            attempt!(self.field.check_count::<P>(self.shutter_count()));
        }

        let (subsw, position) = (self.image.get(SUBSW), self.image.get(ST));
        if P::IS_VSP2264 {
            if resized || self.differs(old, SUBSW) || self.differs(old, STVV) {
                let (name, start) =
                    ("SUBSW position + fast transfer delay", subsw + self.image.get(STVV));
                attempt!(self.check_line(name, start, FAST_TRANSFER_LINES));
            }
            return Ok(());
        }
        if resized || self.differs(old, SUBSW) {
            attempt!(self.check_line("SUBSW position", subsw, 2));
        }
        if resized || self.differs(old, ST) || self.differs(old, SWT) {
            attempt!(self.check_line("strobe position", position, 2));
            if let width @ 1.. = self.image.get(SWT) {
                let name = "strobe position + width";
                attempt!(self.check_line(name, position + width, STROBE_MARGIN));
            }
        }
        if is_new || self.differs(old, EZ) || self.differs(old, CCD) {
            attempt!(self.check_zoom());
        }
        Ok(())
    }

    /// For settings that came as whole words.
    pub(crate) const fn refuse_command(&self) -> Result<(), Invalid> {
        match self.image.get(STILL) {
            0 => Ok(()),
            _ => Err(check::broken_rule("STILL", "it is a command, which is never kept")),
        }
    }

    #[inline(always)]
    const fn differs(&self, old: &Self, field: Field) -> bool {
        self.image.get(field) != old.image.get(field)
    }

    /// Refuses a line that leaves less than `margin` of the field.
    const fn check_line(&self, name: &'static str, line: u16, margin: u16) -> Result<(), Invalid> {
        check::range(name, line as i64, 0, self.field.lines() as i64 - margin as i64, Unit::Lines)
    }

    /// "Electronic Zoom Function", note 4.
    const fn check_zoom(&self) -> Result<(), Invalid> {
        let stages = self.image.get(EZ);
        let (max, is_on_step, rule) = if self.image.get(CCD) == CcdModel::Ccd2B as u16 {
            (610, stages % 5 == 0, "a 2B CCD needs a multiple of 5")
        } else {
            (640, stages % 2 == 0, "a 2A CCD needs a multiple of 2")
        };
        attempt!(check::at_most("zoom", stages, max));
        if is_on_step {
            Ok(())
        } else {
            Err(check::bad_value("zoom", stages as i64, Unit::Count, rule))
        }
    }
}
