//! The moments in a field at which pending values become active.

use super::Chip;
use crate::model::Stimulus;

/// # Fields
///
/// Each of these may fall inside a serial frame: see [`Bench::watch`](crate::Bench::watch).
impl Chip {
    /// Starts a field: pending values become active and the rules that span registers are judged,
    /// unless PREVENTUPDATE is set.
    ///
    /// On an AD989x this is [`vd_edge`](Self::vd_edge) and then [`sensor_gate`](Self::sensor_gate),
    /// so the writes that follow come after the field's sensor-gate line.
    ///
    /// A VSP226x loads its registers at its readout, and VD only steps a still capture. If you have
    /// not called `sensor_gate` since the last VD, the readout comes just before this one.
    pub fn vd(&mut self) {
        self.vd_at(None);
    }

    /// Starts a field and stops short of its sensor-gate line, for writes that come between the two.
    pub fn vd_edge(&mut self) {
        self.vd_edge_at(None);
    }

    /// Passes the line where the sensor is read out. A VSP226x loads its timing generator's
    /// registers there, and an AD989x its SUBCK registers unless PREVENTUPDATE is set. That happens
    /// once in a field: just before the next VD, if this is not called. A TRG edge that starts a
    /// still's first field starts a field.
    ///
    /// ```
    /// use afe_sim::{Chip, PartId};
    ///
    /// let mut chip = Chip::new(PartId::Vsp2265);
    /// chip.vd();
    /// chip.sensor_gate(); // this camera reads out just after VD
    /// chip.write(0x07, 100);
    /// chip.vd();
    /// assert_eq!(chip.active("E-shutter"), Some(473));
    /// chip.sensor_gate();
    /// assert_eq!(chip.active("E-shutter"), Some(100));
    /// ```
    #[doc(alias = "readout")]
    pub fn sensor_gate(&mut self) {
        if self.pass_sensor_gate() && self.model.loads_at_readout() {
            self.is_unjudged = true;
            self.judge_combinations();
        }
    }

    pub(crate) fn vd_at(&mut self, time_ps: Option<u64>) {
        self.vd_edge_at(time_ps);
        if !self.model.loads_at_readout() {
            self.sensor_gate();
        }
    }

    fn vd_edge_at(&mut self, time_ps: Option<u64>) {
        let has_loaded = self.pass_sensor_gate() || !self.model.loads_at_readout();
        self.awaits_sensor_gate = true;
        // Some rules rest during a capture, so they are due again at its end.
        let was_capturing = self.is_capturing();
        let is_held = self.holds_updates();
        if !is_held {
            self.bank.vd(self.model.layout());
        }
        self.react_at(time_ps, if is_held { Stimulus::HeldVd } else { Stimulus::Vd });
        self.is_unjudged |= was_capturing && !self.is_capturing();
        if is_held {
            return;
        }
        self.bank.clear_triggers(self.model.layout());
        if has_loaded {
            self.judge_combinations();
        }
    }

    /// Returns whether it was still to come.
    fn pass_sensor_gate(&mut self) -> bool {
        if !std::mem::take(&mut self.awaits_sensor_gate) {
            return false;
        }
        if !self.holds_updates() {
            self.bank.sensor_gate(self.model.layout());
        }
        self.react(Stimulus::SensorGate);
        true
    }
}
