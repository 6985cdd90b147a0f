//! What the timing generator remembers from field to field.

use std::fmt;
use std::time::Duration;

use super::capture::{Capture, CapturePhase};
use super::shutter::{self, Shutter};
use super::sync;
use super::timed::{Timed, Windows};
use super::vertical::Field;
use crate::model::{Log, Stage, Stimulus, View};

#[derive(Clone, Debug, Default)]
pub(super) struct Generator {
    pub capture: Capture,
    pub shutter: Shutter,
    pub timed: Timed,
}

impl Generator {
    pub fn react(&mut self, stimulus: Stimulus, view: View<'_>, log: &mut Log) {
        match stimulus {
            Stimulus::Reset => *self = Self::default(),
            Stimulus::Vd | Stimulus::HeldVd => self.vd(view, log),
            Stimulus::SensorGate => self.shutter.sensor_gate(view, self.capture.phase),
            _ => {}
        }
    }

    fn vd(&mut self, view: View<'_>, log: &mut Log) {
        self.shutter.vd();
        self.capture.count(view);
        self.timed.count(self.capture.phase);
        self.capture.take(view, log);
        self.timed.take(self.capture.phase, view, log);

        // The shutter's rules now rest, so that the fields of the readout need not suit it.
        let chosen = View { stage: Stage::Chosen, ..view };
        if self.capture.phase == CapturePhase::Exposure(0)
            && let Ok(field) = Field::read(chosen)
        {
            shutter::check(chosen, &field, log);
        }
    }

    pub fn is_sync_stopped(&self, view: View<'_>) -> bool {
        !self.capture.phase.fires_gates() && sync::stops_in_exposure(view)
    }
}

/// The field that an AD9891 or AD9895 is in, from [`Chip::ad989x`](crate::Chip::ad989x).
///
/// Our pages of the datasheet end before its shutter chapter, so all of this is derived from the
/// AD9991, AD9995, AD9925 and AD9923A, or assumed. Call [`Chip::vd`](crate::Chip::vd) once for
/// each field. In slave mode, give that field's lines first.
#[derive(Clone, Copy)]
pub struct Ad989xState<'a> {
    pub(crate) view: View<'a>,
}

impl Ad989xState<'_> {
    fn generator(&self) -> Generator {
        self.view.memory.get()
    }

    /// Whether this field belongs to a triggered exposure or readout.
    pub fn phase(&self) -> CapturePhase {
        self.generator().capture.phase
    }

    /// The exposure that this field's sensor gates ended, in pixel periods: from the end of the
    /// last SUBCK pulse, or else of the last gate pulse, to the end of the first unmasked gate's.
    ///
    /// `None` before the sensor-gate line, in a field without gate pulses, in the first field
    /// after a reset, and while the shutter's registers or the field's length are unknown.
    pub fn exposure_pixels(&self) -> Option<u64> {
        self.generator().shutter.exposure
    }

    /// The same to the nearest nanosecond, if the pixel clock was given.
    pub fn exposure(&self) -> Option<Duration> {
        let ps = self.exposure_pixels()? as f64 * self.view.system.pixel_ps()?;
        Duration::try_from_secs_f64(ps / 1e12).ok()
    }

    /// The lines of this field: a master's VDLEN, or else what
    /// [`Chip::set_field_lines`](crate::Chip::set_field_lines) gave.
    pub fn field_lines(&self) -> Option<u32> {
        sync::field_lines(self.view)
    }

    /// The length of this field in pixel periods, from the line lengths of its regions.
    pub fn field_pixels(&self) -> Option<u64> {
        let lines = self.field_lines()?;
        let field = sync::with_vdlen(self.view, Field::read).ok()?;
        Some(field.pixel_at(lines, 0).unsigned_abs())
    }

    /// Whether VDHDOFF keeps this field's VD and HD from the pins, so that no VD interrupt came.
    pub fn is_sync_stopped(&self) -> bool {
        self.generator().is_sync_stopped(self.view)
    }

    pub(crate) fn is_master(&self) -> bool {
        sync::is_master(self.view)
    }

    /// Whether any trigger is in force.
    pub(crate) fn is_triggered(&self) -> bool {
        let Generator { capture, timed, .. } = self.generator();
        capture.phase != CapturePhase::Preview || timed != Timed::default()
    }

    /// Equal for fields of an exposure that look the same, which saves drawing thousands.
    pub(crate) fn likeness(&self) -> (CapturePhase, Windows) {
        let Generator { capture, timed, .. } = self.generator();
        let phase = match capture.phase {
            // Field 1 may still have pulses of field 0's train.
            CapturePhase::Exposure(field) => CapturePhase::Exposure(field.min(2)),
            other => other,
        };
        (phase, timed.windows(self.view, capture.phase))
    }
}

impl fmt::Debug for Ad989xState<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ad989xState")
            .field("phase", &self.phase())
            .field("exposure_pixels", &self.exposure_pixels())
            .finish_non_exhaustive()
    }
}
