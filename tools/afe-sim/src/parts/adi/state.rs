//! What the chip does beyond holding values: the field flag and the timing core's reset.

use crate::model::{Layout, Log, Memory, NoteKind, Register, Stage, Stimulus, View};

#[derive(Clone, Copy, Debug, Default)]
struct State {
    is_field_even: Option<bool>,
    /// FIELDVAL has been written in this serial frame.
    is_flag_unlatched: bool,
    /// The next VD takes FIELDVAL instead of alternating.
    is_flag_due: bool,
    is_divider_late: bool,
    core_resets: u64,
}

/// The registers whose writes do something, where the part or its map has them.
pub(super) struct Commands {
    field_flag: Option<Register>,
    core_reset: Option<Register>,
    divider: Option<Register>,
}

impl Commands {
    pub fn of(layout: &Layout) -> Self {
        let [field_flag, core_reset, divider] =
            ["fieldval", "tgcore_rstb", "clidivide"].map(|name| layout.find(name).cloned());
        Self { field_flag, core_reset, divider }
    }

    pub fn react(&self, stimulus: Stimulus, view: View<'_>, memory: &mut Memory) {
        memory.update(|state: &mut State| match stimulus {
            Stimulus::Reset => {
                *state = State { core_resets: state.core_resets, ..State::default() }
            }
            Stimulus::Write { address, value } => self.write(address, value, view, state),
            Stimulus::Latch => state.is_flag_due |= std::mem::take(&mut state.is_flag_unlatched),
            Stimulus::Vd | Stimulus::HeldVd => {
                let flag = self.field_flag.as_ref().and_then(|flag| view.value(flag));
                state.is_field_even = match state.is_field_even {
                    Some(is_even) if !state.is_flag_due => Some(!is_even),
                    _ => flag.map(|flag| flag == 1),
                };
                state.is_flag_due = false;
            }
            _ => {}
        });
    }

    fn write(&self, address: u16, bits: u32, view: View<'_>, state: &mut State) {
        let Some(slot) = view.layout.slot_at(address) else { return };
        let before = View { stage: Stage::Chosen, ..view };
        let written = |register: &Option<Register>| {
            let index = register.as_ref()?.index;
            view.layout.split(slot, bits).find(|(other, _)| other.index == index)
        };
        state.is_flag_unlatched |= written(&self.field_flag).is_some();
        if let Some((divider, value)) = written(&self.divider) {
            let is_running = self.core_reset.as_ref().and_then(|reset| before.value(reset));
            state.is_divider_late |= is_running == Some(1) && before.value(divider) != Some(value);
        }
        if let Some((_, 0)) = written(&self.core_reset) {
            state.core_resets += 1;
            state.is_divider_late = false;
        }
    }
}

/// Our pages of the AD989x's datasheet give no order, so this is a note and not a rule.
pub(super) fn check_divider(view: View<'_>, log: &mut Log) {
    if view.memory.get::<State>().is_divider_late {
        let message = "CLIDIVIDE changed the timing core's clock after its reset; write it before";
        log.note(NoteKind::LateClockDivider, message);
    }
}

/// The field flag and the timing core of an AD984x or AD989x. From [`Chip::adi`](crate::Chip::adi).
///
/// ```
/// use afe_sim::{Chip, PartId};
///
/// let mut chip = Chip::new(PartId::Ad9849);
/// chip.write(0x1E, 0); // FIELDVAL: the next field is odd
/// for is_even in [false, true, false] {
///     chip.vd();
///     assert_eq!(chip.adi().unwrap().is_field_even(), Some(is_even));
/// }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct AdiState<'a> {
    pub(crate) view: View<'a>,
}

impl AdiState<'_> {
    /// Whether the present field is even. The first VD after a reset or a write of FIELDVAL takes
    /// that bit, and each later one alternates, also under PREVENTUPDATE. It is unknown before the
    /// first VD, and on an AD989x whose map has no FIELDVAL.
    #[doc(alias = "FIELDVAL")]
    pub fn is_field_even(&self) -> Option<bool> {
        self.view.memory.get::<State>().is_field_even
    }

    /// How many writes have cleared TGCORE_RSTB. The count runs on through resets.
    #[doc(alias = "TGCORE_RSTB")]
    pub fn timing_core_resets(&self) -> u64 {
        self.view.memory.get::<State>().core_resets
    }
}
