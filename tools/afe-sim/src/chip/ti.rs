//! The pins and the behaviour that only the TI parts have.

use super::Chip;
use crate::model::{Stage, Stimulus};
use crate::parts::PartId;
use crate::parts::tlv990::Tlv990State;
use crate::parts::vsp226x::{StillPhase, Vsp226xState};

/// An input beside the serial port. Each starts high, and does nothing on a part that lacks it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Control {
    /// The TLV990-40's RESET: while it is low, every register holds its reset value.
    Reset,
    /// The TLV990-40's STBY: while it is low, the chip is powered down but takes writes.
    Stby,
    /// The TLV990-40's SCKP: high if the clock idles low. Low inverts the clock, so that data is
    /// taken as it falls. On a chip with no [`Bench`](crate::Bench), until this pin is set, it
    /// follows from the clock's level at the start of each frame.
    Sckp,
    /// The VSP2265's TRG, whose edges step a still capture.
    Trg,
}

/// # TI parts
impl Chip {
    /// Drives an input beside the serial port.
    pub fn set_control(&mut self, pin: Control, high: bool) {
        self.set_control_at(None, pin, high);
    }

    pub(crate) fn set_control_at(&mut self, time_ps: Option<u64>, pin: Control, high: bool) {
        match (pin, self.part) {
            (Control::Reset, PartId::Tlv990) => {
                self.system.is_reset_low = !high;
                if !high {
                    self.reset();
                }
            }
            (Control::Stby, PartId::Tlv990) => self.system.is_stby_low = !high,
            (Control::Sckp, PartId::Tlv990) => self.wire.sckp = Some(high),
            (Control::Trg, PartId::Vsp2265) if self.system.is_trg_low == high => {
                self.system.is_trg_low = !high;
                let was_reading = self.is_reading_first_field();
                self.react_at(time_ps, Stimulus::Trg { high });
                self.awaits_sensor_gate |= !was_reading && self.is_reading_first_field();
            }
            _ => {}
        }
    }

    fn is_reading_first_field(&self) -> bool {
        self.vsp226x().is_some_and(|state| state.still_phase() == StillPhase::FirstField)
    }

    /// The timing generator's state, if this is a VSP2264 or VSP2265.
    pub fn vsp226x(&self) -> Option<Vsp226xState<'_>> {
        let (part, view) = (self.part, self.view(Stage::Active));
        matches!(part, PartId::Vsp2264 | PartId::Vsp2265).then_some(Vsp226xState { part, view })
    }

    /// The commands carried out and the DACs' state, if this is a TLV990-40.
    pub fn tlv990(&self) -> Option<Tlv990State<'_>> {
        let view = self.view(Stage::Active);
        (self.part == PartId::Tlv990).then_some(Tlv990State { view })
    }

    /// Whether the chip is awake and its output can be trusted at a time in picoseconds. A VSP226x
    /// needs 300 ms from the write that ended its standby, if that came with a time.
    pub fn is_settled_at(&self, time_ps: u64) -> bool {
        self.is_awake() && self.model.is_settled(self.view(Stage::Active), time_ps)
    }
}
