//! What only the AD9891 and AD9895 have.

use super::Chip;
use crate::model::Stage;
use crate::parts::PartId;
use crate::parts::ad989x::{Ad989xState, CapturePhase};

/// # AD9891 and AD9895
impl Chip {
    /// The exposure and the state of a still capture, if this is an AD9891 or AD9895.
    pub fn ad989x(&self) -> Option<Ad989xState<'_>> {
        let view = self.view(Stage::Active);
        matches!(self.part, PartId::Ad9891 | PartId::Ad9895).then_some(Ad989xState { view })
    }

    pub(super) fn is_capturing(&self) -> bool {
        self.ad989x().is_some_and(|state| state.phase() != CapturePhase::Preview)
    }
}
