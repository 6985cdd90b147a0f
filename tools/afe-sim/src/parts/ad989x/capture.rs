//! The counters of a triggered exposure and of the readout that follows it.

use std::fmt;

use super::names::borrowed;
use crate::model::FindingKind::IllegalCombination;
use crate::model::{Log, View};

/// What an AD989x does in a field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CapturePhase {
    /// No trigger is in force: the sensor gates fire, and SUBCK follows them.
    #[default]
    Preview,
    /// A field of a triggered exposure. Field 0 is an ordinary one and starts the last SUBCK
    /// pulses. Fields 1 to EXPOSURE have no sensor gates.
    Exposure(u16),
    /// A field of a triggered readout, from 1 to READOUT: the sensor gates fire, without SUBCK.
    Readout(u16),
}

impl CapturePhase {
    pub(super) fn fires_gates(self) -> bool {
        !matches!(self, Self::Exposure(1..))
    }

    pub(super) fn starts_train(self) -> bool {
        matches!(self, Self::Preview | Self::Exposure(0))
    }
}

impl fmt::Display for CapturePhase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Preview => f.write_str("preview"),
            Self::Exposure(field) => write!(f, "exposure field {field}"),
            Self::Readout(field) => write!(f, "readout field {field}"),
        }
    }
}

/// Whether this VD has taken a trigger bit. Under a hold none is active.
pub(super) fn is_triggered(view: View<'_>, name: &str) -> bool {
    borrowed(view, &format!("TRIGGER_{name}")) == Some(1)
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Capture {
    pub phase: CapturePhase,
    is_readout_due: bool,
    /// READOUT as it was in the last field.
    last_readout: Option<u32>,
}

impl Capture {
    /// Moves on by a field, as far as earlier triggers decide it.
    pub fn count(&mut self, view: View<'_>) {
        use CapturePhase::{Exposure, Preview, Readout};
        let is_below = |field: u16, name| u32::from(field) < borrowed(view, name).unwrap_or(0);
        self.phase = match self.phase {
            Exposure(field) if is_below(field, "EXPOSURE") => Exposure(field + 1),
            Exposure(_) if self.is_readout_due && is_below(0, "READOUT") => Readout(1),
            Readout(field) if is_below(field, "READOUT") => Readout(field + 1),
            _ => Preview,
        };
    }

    pub fn take(&mut self, view: View<'_>, log: &mut Log) {
        use CapturePhase::{Exposure, Preview, Readout};
        let (exposes, reads_out) = (is_triggered(view, "EXPOSURE"), is_triggered(view, "READOUT"));
        let readout = borrowed(view, "READOUT");
        if std::mem::replace(&mut self.last_readout, readout) != readout && (exposes || reads_out) {
            let message = "READOUT changes with the trigger; it must be written a field before";
            log.broken(IllegalCombination, message);
        }
        match self.phase {
            _ if !exposes => {}
            Preview => (self.phase, self.is_readout_due) = (Exposure(0), false),
            phase => ignore("EXPOSURE", phase, log),
        }
        match self.phase {
            _ if !reads_out => {}
            Exposure(_) => self.is_readout_due = true,
            Preview if readout > Some(0) => self.phase = Readout(1),
            Preview | Readout(1) => {}
            phase => ignore("READOUT", phase, log),
        }
    }
}

pub(super) fn ignore(trigger: &str, phase: CapturePhase, log: &mut Log) {
    log.broken(IllegalCombination, format!("TRIGGER_{trigger} does nothing in {phase}"));
}
